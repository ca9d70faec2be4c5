import re

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QDesktopServices, QImage
from PySide6.QtWidgets import QWidget

from qaplayout.app.help import Manual, show_manual
from qaplayout.assets import asset_folder

DOCS = asset_folder("docs")


@pytest.fixture
def manual(qtbot, tmp_path):
    (tmp_path / "images").mkdir()
    picture = QImage(3000, 300, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.red)
    picture.save(str(tmp_path / "images" / "wide.png"))
    (tmp_path / "tutorial.md").write_text(
        "# Start\n\n[onwards](a.md#the-far-end) or [outside](https://example.org/)\n\n![](images/wide.png)\n\n"
        "| Name | Use |\n|---|---|\n| `<b>` | text |\n\n```\n" + "a long command " * 30 + "\n```\n"
    )
    (tmp_path / "a.md").write_text("# The `other` page\n" + "\nA line.\n" * 200 + "\n## The far end!\n")
    qtbot.addWidget(manual := Manual(tmp_path))
    manual.open_page("tutorial.md")
    with qtbot.waitExposed(manual):
        manual.show()
    return manual


def click_text(qtbot, browser, text):
    cursor = browser.document().find(text)
    cursor.setPosition(cursor.selectionStart() + 2)
    where = browser.cursorRect(cursor).center() + QPoint(1, 0)
    qtbot.mouseClick(browser.viewport(), Qt.MouseButton.LeftButton, pos=where)


def test_a_link_opens_its_page_at_its_heading_and_back_returns(qtbot, manual):
    click_text(qtbot, manual.browser, "onwards")
    bar = manual.browser.verticalScrollBar()
    assert manual.contents.currentItem().text() == "The other page"
    assert bar.value() > 0.9 * bar.maximum() > 0
    qtbot.keyClick(manual.browser, Qt.Key.Key_Left, Qt.KeyboardModifier.AltModifier)
    assert manual.contents.currentItem().text() == "Start"


def test_a_web_link_goes_to_the_browser(qtbot, manual, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    click_text(qtbot, manual.browser, "outside")
    assert [url.toString() for url in opened] == ["https://example.org/"]
    assert "<b>" in manual.browser.toPlainText()


def test_the_list_opens_a_page(qtbot, manual):
    where = manual.contents.visualItemRect(manual.contents.item(1)).center()
    qtbot.mouseClick(manual.contents.viewport(), Qt.MouseButton.LeftButton, pos=where)
    assert manual.browser.toPlainText().startswith("The other page")


@pytest.mark.parametrize("width", [600, 1400])
def test_pictures_and_code_fit_the_page(qtbot, manual, width):
    manual.resize(width, 600)
    qtbot.waitUntil(lambda: manual.browser.width() > width - 260 and manual.browser.width() < width)
    shot = manual.browser.viewport().grab().toImage()
    edge = [shot.pixelColor(shot.width() - 80, y).name() for y in range(shot.height())]
    assert "#ff0000" in edge
    assert manual.browser.horizontalScrollBar().maximum() == 0


def test_a_window_has_one_manual(qtbot):
    qtbot.addWidget(window := QWidget())
    first = show_manual(window, "project-file.md")
    assert show_manual(window, "installing.md") is first
    assert first.isVisible()
    assert first.browser.source().fileName() == "installing.md"


@pytest.mark.parametrize("page", sorted(path.name for path in DOCS.glob("*.md")))
def test_every_link_and_picture_of_the_manual_works_offline(qtbot, page):
    qtbot.addWidget(manual := Manual(DOCS))
    manual.open_page(page)
    for link in re.findall(r'(?:href|src)="(?!https?:)([^"]+)"', manual.browser.toHtml()):
        name, _, anchor = link.partition("#")
        assert (DOCS / (name or page)).resolve().is_relative_to(DOCS), link
        assert (DOCS / (name or page)).is_file(), link
        if anchor:
            manual.open_page(name or page)
            assert f'name="{anchor}"' in manual.browser.toHtml(), link
