"""A seeded stream of things that a restless user might do."""

import random

from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QDialog, QMenu, QMessageBox

from qaplayout.app.shell.welcome import EXAMPLES
from qaplayout.assets import asset_folder
from qaplayout.files.project_file import decode, encode
from tests.app.driver import CONTROL, LEFT, NONE, SHIFT

KEYS = [
    "Left",
    "Right",
    "Up",
    "Down",
    "Shift+Right",
    "Shift+Down",
    "Space",
    "Esc",
    "Del",
    "PgUp",
    *"VSABLFGEDPRCK,.",
]
LEFT_ALONE = {"quit", "tutorial", "shortcuts"}


class Monkey:
    def __init__(self, user, seed):
        self.user, self.random = user, random.Random(seed)
        self._closer = QTimer(user.window, interval=5)
        self._closer.timeout.connect(self._close_dialog)
        self._closer.start()
        self.open_example()

    def act(self):
        weights = {
            self.drag: 20,
            self.key: 20,
            self.command: 16,
            self.button: 8,
            self.type_in_table: 10,
            self.reveal_panel: 5,
            self.undo: 8,
            self.run: 4,
            self.wait: 7,
            self.open_example: 2,
        }
        self.user.window.activateWindow()
        self.random.choices(list(weights), list(weights.values()))[0]()
        self.user.qtbot.wait(1)

    def check(self):
        """The project is still whole: it survives a save, which validates every part."""
        assert decode(encode(self.user.project), "monkey.qapl") == self.user.project

    def stop(self):
        self._close_dialog()
        self._closer.stop()

    def _close_dialog(self):
        dialog = QApplication.activePopupWidget() or QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox) and (discard := dialog.button(QMessageBox.StandardButton.Discard)):
            discard.click()
        elif isinstance(dialog, QDialog | QMenu):
            dialog.close()

    def _point(self, widget):
        return QPoint(
            self.random.randrange(max(widget.width(), 1)), self.random.randrange(max(widget.height(), 1))
        )

    def _usable(self, kind):
        return [
            each
            for each in self.user.editor.findChildren(kind)
            if each.isEnabled() and not each.visibleRegion().isEmpty()
        ]

    def open_example(self):
        self.user.window.files.open_example(asset_folder("instances") / self.random.choice(EXAMPLES))

    def drag(self):
        points = [self._point(self.user.canvas) for _ in range(self.random.randint(1, 3))]
        self.user.drag(*points, held=self.random.choice([NONE, NONE, SHIFT, CONTROL]))

    def key(self):
        self.user.canvas.setFocus()
        self.user.keys(self.random.choice(KEYS))

    def command(self):
        actions = [action for menu in self.user.window.findChildren(QMenu) for action in menu.actions()]
        named = sorted({action.objectName() for action in actions if action.isEnabled()} - LEFT_ALONE - {""})
        self.user.window.commands[
            self.random.choice([name for name in named if name in self.user.window.commands])
        ].trigger()
        if not self.user.window.is_editing():
            self.open_example()

    def button(self):
        if buttons := self._usable(QAbstractButton):
            chosen = self.random.choice(buttons)
            if not getattr(chosen, "menu", lambda: None)():
                QTest.mouseClick(chosen, LEFT)

    def type_in_table(self):
        if views := self._usable(QAbstractItemView):
            view = self.random.choice(views)
            QTest.mouseClick(view.viewport(), LEFT, NONE, self._point(view.viewport()))
            view.setFocus()
            for letter in self.random.choice(["12", "0", "-3.5", "A", "x y", "B2"]):
                QTest.keyClick(QApplication.focusWidget() or view, letter)
            self.user.keys("Return", "Esc")

    def reveal_panel(self):
        docks = self.user.editor.docks
        docks.reveal(self.random.choice([name for name, _ in docks.items()]))

    def undo(self):
        self.user.window.commands[self.random.choice(["undo", "undo", "redo"])].trigger()

    def run(self):
        self.user.window.commands[self.random.choice(["optimise", "optimise", "stop", "re-solve"])].trigger()

    def wait(self):
        self.user.qtbot.wait(self.random.choice([10, 40, 150]))
