"""Works the real window by mouse and key events."""

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFileDialog, QLineEdit, QMessageBox, QTabBar

from qaplayout.model.addresses import parse_locations

LEFT = Qt.MouseButton.LeftButton
NONE, SHIFT, CONTROL = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)
PATIENCE = 120_000
"""Milliseconds: the first run may have to compile."""


class Driver:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.document, self.editor = window.document, window.editor
        self.canvas, self.runner = window.editor.canvas, window.editor.runner

    @property
    def project(self):
        return self.document.project

    def open(self, project):
        self.document.open(project)
        self.settle()

    def settle(self):
        QApplication.processEvents()
        QApplication.processEvents()

    def at(self, place):
        """The canvas point of a cell such as "2!B3", a location, or a point as it is."""
        if isinstance(place, QPoint | QPointF):
            return QPointF(place).toPoint()
        location = parse_locations(self.project.problem.site, place)[0] if isinstance(place, str) else place
        return self.canvas.centre_of(location).toPoint()

    def click_cell(self, place, held=NONE):
        QTest.mouseClick(self.canvas, LEFT, held, self.at(place))

    def hold(self, *places, held=NONE):
        QTest.mousePress(self.canvas, LEFT, held, self.at(places[0]))
        for place in places[1:]:
            QTest.mouseMove(self.canvas, self.at(place))
            self.canvas.repaint()

    def drag(self, *places, held=NONE):
        self.hold(*places, held=held)
        QTest.mouseRelease(self.canvas, LEFT, held, self.at(places[-1]))

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT)
        self.settle()

    def click_tool(self, name):
        self.click(self.window.toolbar.widgetForAction(self.window.commands[name]))

    def click_tab(self, title):
        for bar in self.window.findChildren(QTabBar):
            titles = [bar.tabText(index) for index in range(bar.count())]
            if bar.isVisible() and title in titles:
                QTest.mouseClick(bar, LEFT, NONE, bar.tabRect(titles.index(title)).center())
                return self.settle()
        raise AssertionError(f"no tab {title} is in sight")

    def keys(self, *sequences):
        """Shortcuts and keys such as "Ctrl+Z" or "Left", sent to whatever has the focus."""
        for sequence in sequences:
            combination = QKeySequence(sequence)[0]
            QTest.keyClick(
                QApplication.focusWidget() or self.window, combination.key(), combination.keyboardModifiers()
            )
            self.settle()

    def type(self, text):
        for letter in text:
            target = QApplication.focusWidget()
            QTest.keyClick(target, {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}.get(letter, letter))
            self.settle()

    def fill(self, field, text):
        QTest.mouseClick(field, LEFT, NONE, QPoint(8, field.height() // 2))
        field.setFocus()
        self.keys("Ctrl+A")
        self.type(f"{text}\n")

    def finish_run(self):
        self.qtbot.waitUntil(lambda: not self.runner.running, timeout=PATIENCE)
        self.settle()

    def refocus(self):
        """Does what a window manager would when a dialog closes."""
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def answer(self, *replies):
        """Prepares replies to the next dialogs: a button's text, or text to type and confirm."""
        pending, timer = list(replies), QTimer(self.window, interval=10)

        def reply():
            if (dialog := QApplication.activeModalWidget()) is None:
                return
            if not dialog.isActiveWindow():
                dialog.activateWindow()
                return
            text = str(pending.pop(0))
            if not pending:
                timer.stop()
            if isinstance(dialog, QMessageBox):
                QTest.mouseClick(
                    next(each for each in dialog.buttons() if text in each.text().replace("&", "")), LEFT
                )
                return
            field = (
                dialog.findChild(QLineEdit, "fileNameEdit")
                if isinstance(dialog, QFileDialog)
                else dialog.findChild(QLineEdit)
            )
            # Offscreen, the list of completions would stay in the way.
            field.setCompleter(None)
            field.selectAll()
            # Pasted, as a file dialog would select each folder on the way as its name is typed.
            QApplication.clipboard().setText(text)
            QTest.keyClick(field, Qt.Key.Key_V, CONTROL)
            buttons = dialog.findChild(QDialogButtonBox)
            accepting = QDialogButtonBox.ButtonRole.AcceptRole
            QTest.mouseClick(
                next(each for each in buttons.buttons() if buttons.buttonRole(each) == accepting), LEFT
            )

        timer.timeout.connect(reply)
        timer.start()

    def dismiss_message(self):
        """Closes the message box that is open, and returns what it said."""
        (box,) = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        text = box.text()
        QTest.keyClick(box, Qt.Key.Key_Escape)
        self.refocus()
        return text
