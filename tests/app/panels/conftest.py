import pytest
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMainWindow

from qaplayout.app.document import Document
from tests.app.driver import Driver
from tests.app.panels.shop import shop


class Desk(Driver):
    """Works one panel in a window of its own, which opens much sooner than the whole editor."""

    def __init__(self, qtbot):
        self.window, self.qtbot = QMainWindow(), qtbot
        self.document = Document(shop(), self.window)
        QShortcut(QKeySequence("Ctrl+Z"), self.window, self.document.undo_stack.undo)
        QShortcut(QKeySequence("Ctrl+Shift+Z"), self.window, self.document.undo_stack.redo)
        qtbot.addWidget(self.window)

    def show(self, kind, project):
        """A new panel of that class, on that project."""
        self.document.open(project)
        self.window.setCentralWidget(panel := kind(self.document))
        self.window.resize(860, 360)
        self.window.show()
        self.refocus()
        self.settle()
        return panel


@pytest.fixture
def desk(qtbot):
    return Desk(qtbot)
