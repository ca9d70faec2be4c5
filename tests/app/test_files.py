import subprocess
import sys

import pytest
from pypdf import PdfReader

from qaplayout.files.project_file import load_project
from tests.app.driver import PATIENCE
from tests.data import INPUTS, ROOT
from tests.model.builders import drawn, picture

EDIT_AND_WAIT = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from qaplayout.app.window import MainWindow
from tests.model.builders import drawn
app = QApplication([])
window = MainWindow(Path(sys.argv[1]))
window.add_editor()
window.document.open(drawn("AB."), Path("hall.qapl"))
window.document.commit("Move", drawn("A.B"))
app.exec()
"""


def test_an_example_opens_from_the_welcome_screen_without_its_path(user):
    user.click(user.window.welcome.cards["clinic.qapl"])
    assert (user.window.is_editing(), user.document.path) == (True, None)
    assert user.project.layout.complete


@pytest.mark.parametrize(("reply", "closes", "saved"), [("Cancel", False, "AB"), ("Save", True, "BA")])
def test_closing_asks_before_changes_are_lost(user, tmp_path, reply, closes, saved):
    user.open(drawn("AB"))
    user.answer(tmp_path / "Hall 2.1")
    user.keys("Ctrl+S")
    user.drag("A1", "B1")
    user.answer(reply)
    assert user.window.close() == closes
    assert picture(load_project(tmp_path / "Hall 2.1.qapl")) == saved
    assert user.window.preferences.recent_files == [tmp_path / "Hall 2.1.qapl"]


def test_a_failed_save_says_so_and_the_work_stays_unsaved(user, tmp_path):
    user.document.open(drawn("AB"), tmp_path / "gone" / "hall.qapl")
    user.settle()
    user.drag("A1", "B1")
    user.keys("Ctrl+S")
    assert "hall.qapl" in user.dismiss_message()
    assert user.document.modified


@pytest.mark.parametrize(("name", "text"), [("cut.qapl", '{"format": "qap'), ("cut.dat", "3\n0 1 2\n1 0")])
def test_a_damaged_file_gets_a_message_and_the_project_stays(user, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    user.open(drawn("AB"))
    user.window.files.open(tmp_path / name)
    assert name in user.dismiss_message()
    assert picture(user.project) == "AB"


def test_a_table_named_at_launch_opens_at_once_and_exports(user, tmp_path):
    user.window.files.open(INPUTS / "shop-chart.csv", preview=False)
    user.keys("F5")
    user.finish_run()
    user.answer(tmp_path / "report")
    user.click_tool("export.pdf")
    assert user.editor.strip.cost.text() in PdfReader(tmp_path / "report.pdf").pages[0].extract_text()


def test_work_comes_back_after_a_kill(launch, qtbot, tmp_path):
    folder = tmp_path / "home" / "recovery"
    with subprocess.Popen([sys.executable, "-c", EDIT_AND_WAIT, str(folder.parent)], cwd=ROOT) as other:
        try:
            qtbot.waitUntil(lambda: any(folder.glob("*.qapl")), timeout=PATIENCE)
            user = launch()
            assert user.window.recovery.leftovers() == []
        finally:
            other.kill()
    user.answer("Recover")
    user.window.files.offer_recovery(user.window.recovery)
    assert (picture(user.project), user.document.path.name, user.document.modified) == (
        "A.B",
        "hall.qapl",
        True,
    )
    qtbot.waitUntil(lambda: user.window.recovery.leftovers() == [], timeout=PATIENCE)
    assert len(list(folder.glob("*.qapl"))) == 1


def test_a_clean_exit_leaves_nothing_to_recover_and_the_panels_are_remembered(launch):
    user = launch()
    user.open(drawn("AB"))
    user.drag("A1", "B1")
    user.window.recovery.save_now()
    user.keys("F9")
    user.document.undo_stack.setClean()
    user.window.close()
    user = launch()
    user.open(drawn("AB"))
    assert user.window.recovery.leftovers() == []
    assert not user.editor.docks.bottom_shown()
