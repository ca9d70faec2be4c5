"""Keeps a copy of unsaved work, and finds the copies that a crash left behind."""

import os
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from qaplayout.app.document import Document
from qaplayout.files.atomic import write_atomically
from qaplayout.files.project_file import load_project, save_project
from qaplayout.model.errors import InputError
from qaplayout.model.project import Project

_DELAY_MS = 700


def _lock(copy: Path) -> QLockFile:
    """A lock is stale only when its process is gone, however old it is."""
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


@dataclass(frozen=True)
class Leftover:
    """The copy of a window that did not close in good order."""

    copy: Path

    @property
    def time(self) -> datetime:
        return datetime.fromtimestamp(self.copy.stat().st_mtime)

    @property
    def original(self) -> Path | None:
        note = self.copy.with_suffix(".origin")
        return Path(os.fsdecode(note.read_bytes())) if note.exists() and note.stat().st_size else None

    def load(self) -> Project:
        return load_project(self.copy)

    def discard(self) -> None:
        for suffix in (".qapl", ".origin"):
            self.copy.with_suffix(suffix).unlink(missing_ok=True)


class Recovery(QObject):
    """Each window has its own copy, written off the window's thread and locked while the window lives."""

    failed = Signal(str)

    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__(document)
        self._document, self._folder = document, folder
        self._own = Leftover(folder / f"{uuid.uuid4().hex}.qapl")
        self._own_lock = _lock(self._own.copy)
        self._writer = ThreadPoolExecutor(max_workers=1)
        self._working = True
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.save_now)
        document.changed.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)

    def leftovers(self) -> list[Leftover]:
        """The newest first. A copy whose window is still open is not among them."""
        found = []
        for copy in self._folder.glob("*.qapl"):
            if copy != self._own.copy and (lock := _lock(copy)).tryLock(0):
                lock.unlock()
                found.append(Leftover(copy))
        return sorted(found, key=lambda leftover: leftover.time, reverse=True)

    def adopt(self, leftover: Leftover) -> None:
        """Opens it as unsaved work. The old copy goes only once this window's own is written."""
        self._document.open(leftover.load(), leftover.original)
        self._document.undo_stack.resetClean()
        self.save_now()
        self._writer.submit(lambda: leftover.discard() if self._working else None)

    def save_now(self) -> None:
        self._timer.stop()
        if self._document.modified:
            self._writer.submit(self._write, self._document.project, self._document.path)
        else:
            self._writer.submit(self._own.discard)

    def close(self) -> None:
        self._timer.stop()
        self._timer.blockSignals(True)
        self._writer.shutdown()
        self._own.discard()
        self._own_lock.unlock()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _write(self, project: Project, original: Path | None) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            if not self._own_lock.isLocked():
                self._own_lock.tryLock(0)
            write_atomically(self._own.copy.with_suffix(".origin"), os.fsencode(original or ""))
            save_project(project, self._own.copy)
            self._working = True
        except (InputError, OSError) as error:
            if self._working:
                self.failed.emit(f"Autosave is not working, so save your work yourself. {error}")
            self._working = False
