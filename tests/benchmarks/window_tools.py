"""What the benchmarks of the window share."""

import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from qaplayout.app.window import MainWindow
from tests.app.driver import Driver


class Waiter:
    """The two waits of pytest-qt's qtbot that the driver uses."""

    def wait(self, milliseconds):
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()

    def waitUntil(self, condition, timeout=5000):
        deadline = time.monotonic() + timeout / 1000
        while not condition():
            assert time.monotonic() < deadline, "the window did not get there in time"
            self.wait(2)


def open_window(width=1920, height=1080):
    """A driver on a new window with preferences of its own."""
    if QApplication.instance() is None:
        QApplication(sys.argv[:1])
    home = tempfile.TemporaryDirectory()
    window = MainWindow(Path(home.name))
    window.add_editor()
    window.showNormal()
    window.resize(width, height)
    user = Driver(window, Waiter())
    user.home = home
    user.refocus()
    return user
