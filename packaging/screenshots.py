"""Remakes the pictures in docs/images from the real window: .venv/bin/python packaging/screenshots.py"""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import qaplayout
from qaplayout.app.document import Selection
from qaplayout.app.window import MainWindow
from qaplayout.model.run import StepKind

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "instances"


def wait_until(done: Callable[[], bool]) -> None:
    while not done():
        QApplication.processEvents()


def optimise(window: MainWindow) -> None:
    runner = window.editor.runner
    runner.optimise()
    wait_until(lambda: not runner.running)
    runner.playback.skip_to_end()


def open_workshop(window: MainWindow) -> None:
    window.document.open(
        replace(
            qaplayout.read(
                EXAMPLES / "workshop-flows.csv", plan=EXAMPLES / "workshop-plan.csv", cell_size=10
            ),
            title="Workshop",
        )
    )
    names = window.document.project.problem.names
    window.document.select(Selection(facilities=(names.index("Receiving"), names.index("Shipping"))))
    window.editor.edits.toggle_pin()
    window.document.select(Selection())


def tutorial_drag(window: MainWindow) -> None:
    open_workshop(window)
    canvas, project = window.editor.canvas, window.document.project
    QTest.qWait(100)

    def place(name: str) -> QPointF:
        return canvas.centre_of(project.layout.cells[project.problem.names.index(name)][0])

    QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=place("Timber store").toPoint())
    QTest.mouseMove(canvas, place("Assembly").toPoint())


def tutorial_moves(window: MainWindow) -> None:
    open_workshop(window)
    editor = window.editor
    editor.docks.reveal("Moves")
    editor.runner.find_move_curve()
    wait_until(lambda: not editor.runner.running)
    three = next(option for option in editor.relayout.options if option.moves == 3)
    window.document.commit("Three moves", replace(window.document.project, layout=three.layout))


def relocation(window: MainWindow) -> None:
    window.files.open_example(EXAMPLES / "nugent12.qapl")
    window.editor.docks.reveal("Flows")
    optimise(window)
    playback = window.editor.runner.playback
    playback.position = [step.kind for step in playback.steps].index(StepKind.RELOCATE) + 0.5
    playback.moved.emit()


def hospital(window: MainWindow) -> None:
    window.resize(1600, 940)
    window.files.open_example(EXAMPLES / "hospital.qapl")
    window.editor.docks.share_room()
    optimise(window)
    window.editor.docks.reveal("Charts")


def main() -> None:
    app = QApplication(sys.argv[:1])
    with tempfile.TemporaryDirectory() as home:
        window = MainWindow(Path(home))
        window.add_editor()
        window.choose_theme("light")
        window.showNormal()
        window.resize(1366, 768)
        for scene in (tutorial_drag, tutorial_moves, relocation, hospital):
            scene(window)
            QTest.qWait(300)
            window.grab().save(str(ROOT / "docs" / "images" / f"{scene.__name__.replace('_', '-')}.png"))
            window.editor.canvas.drop_gesture()
            window.document.undo_stack.setClean()
        window.close()
    app.quit()


if __name__ == "__main__":
    main()
