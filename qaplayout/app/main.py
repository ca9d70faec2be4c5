"""Starts the application and ends it."""

import logging
import os
import sys
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import NoReturn

import platformdirs
from PySide6.QtCore import QDeadlineTimer, QEvent, QEventLoop, QThread, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from qaplayout.app.controls import show_problem
from qaplayout.app.window import MainWindow
from qaplayout.assets import asset_folder


class _Application(QApplication):
    file_opened = Signal(object)
    """macOS hands over a double-clicked file as an event, not as an argument."""
    first_file: Path | None = None
    """One that arrived before anything listened."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.first_file = self.first_file or Path(event.file())
            self.file_opened.emit(Path(event.file()))
        return super().event(event)


def run(path: Path | None) -> NoReturn:
    app = _Application(sys.argv[:1])
    app.setApplicationName("qaplayout")
    app.setDesktopFileName("qaplayout")
    app.setWindowIcon(QIcon(str(asset_folder("resources") / "app-icon.svg")))
    window = MainWindow(platformdirs.user_data_path("qaplayout", appauthor=False))
    sys.excepthook = partial(_report_fault, window)
    window.show()
    _await_first_paint(window)
    window.add_editor()
    app.file_opened.connect(window.files.open)
    QTimer.singleShot(0, window, lambda: _begin(window, path or app.first_file))
    status = app.exec()
    # All is saved and stopped. Python's own shutdown could crash in a thread that is still inside LLVM.
    logging.shutdown()
    os._exit(status)


def _await_first_paint(window: MainWindow) -> None:
    """Clicks and keys wait meanwhile, as there is no editor yet to act on them."""
    deadline = QDeadlineTimer(300)
    while not deadline.hasExpired():
        exposed = window.windowHandle().isExposed()
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if exposed:
            return
        QThread.msleep(2)


def _begin(window: MainWindow, path: Path | None) -> None:
    window.editor.runner.compiler.start()
    window.files.offer_recovery(window.recovery)
    if path is not None and not window.is_editing():
        window.files.open(path, preview=False)


def _report_fault(
    window: MainWindow, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    if issubclass(kind, KeyboardInterrupt):
        QTimer.singleShot(0, window, window.close)
        return
    logging.getLogger(__name__).error("Unexpected error", exc_info=(kind, error, trace))
    if not window.findChildren(QMessageBox):
        text = f"That did not work, through a fault in qaplayout.\n\n{kind.__name__}: {error}"
        show_problem(window, "Something went wrong", text)
