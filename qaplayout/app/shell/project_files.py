"""The File menu's work: start, open, import, save and export, asking before anything is lost."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from qaplayout.app.controls import message_box, show_problem
from qaplayout.app.document import Document
from qaplayout.app.shell.preferences import Preferences
from qaplayout.app.shell.recovery import Recovery
from qaplayout.files.options import NO_SITE, Reading
from qaplayout.files.project_file import load_project, save_project
from qaplayout.model.errors import InputError
from qaplayout.model.flows import Flows
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import Grid

_TABLES = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"
_WHOLE_PROJECTS = (".qapl", ".dat")
_Button = QMessageBox.StandardButton


def blank_project() -> Project:
    return Project.of(Problem(Grid(4, 6, cell_size=5.0), (), Flows.none(0)))


class ProjectFiles(QObject):
    exported = Signal(object, list)
    """The file, and warnings about it."""
    writing = Signal()
    """The project is about to be saved or exported."""

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences

    @property
    def name(self) -> str:
        path = self._document.path
        return path.stem if path else self._document.project.title or "Untitled"

    def may_discard(self) -> bool:
        if not self._document.modified:
            return True
        box = message_box(
            self._window, QMessageBox.Icon.Question, "Unsaved changes", f"Save your changes to “{self.name}”?"
        )
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        answer = box.exec()
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def new(self) -> None:
        if self.may_discard():
            self._document.open(blank_project())

    def choose_and_open(self) -> None:
        if path := self._ask_to_open("Open", f"Projects and tables (*.qapl *.dat {_TABLES})"):
            self.open(path)

    def choose_and_import(self) -> None:
        if path := self._ask_to_open("Import a table", f"Tables and layouts ({_TABLES} *.sln)"):
            self.take(path)

    def open(self, path: Path, preview: bool = True) -> None:
        """Starts from a file. Without `preview`, a table is shown first only if it leaves a doubt."""
        if path.suffix.lower() in _WHOLE_PROJECTS or not path.is_file():
            self._attempt("Cannot open the file", lambda: self._start_from(_read(path), path))
            return
        if not preview:
            with suppress(InputError):
                reading = _read(path)
                if all(warning.startswith(NO_SITE) for warning in reading.warnings):
                    self._start_from(reading, path)
                    return
        self._import(path, update=False)

    def open_example(self, path: Path) -> None:
        """An example has no path, so that saving asks for one and the shipped file stays as it is."""
        if self.may_discard():
            self._attempt("Cannot open the example", lambda: self._document.open(load_project(path)))

    def take(self, path: Path) -> None:
        """A table goes into the open project; a whole project takes its place."""
        if path.suffix.lower() in _WHOLE_PROJECTS:
            self.open(path)
        else:
            self._import(path, update=True)

    def paste(self) -> None:
        self._import(None, update=True)

    def save(self) -> bool:
        path = self._document.path
        return self._save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        path = self._ask_to_save("Save the project", ".qapl", "Layout project")
        return path is not None and self._save_to(path)

    def export(self, suffix: str, title: str) -> None:
        from qaplayout.reports.export import export

        if path := self._ask_to_save(f"Export: {title}", suffix, title):
            self.writing.emit()
            project = self._document.project
            project = replace(project, title=project.title or (self._document.path or path).stem)
            self._write(path, lambda: export(project, path, paper=self.paper))

    def save_template(self) -> None:
        from qaplayout.reports.template import save_template

        if path := self._ask_to_save("Save a template workbook", ".xlsx", "Workbook", "Layout template"):
            self._write(path, lambda: save_template(path))

    @property
    def paper(self) -> str:
        american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        return self._preferences.text("paper", "Letter" if american else "A4")

    def offer_recovery(self, recovery: Recovery) -> None:
        """Until one is taken. A copy that is neither taken nor discarded is offered again next time."""
        for leftover in recovery.leftovers():
            name = f"“{leftover.original.stem}”" if leftover.original else "an unsaved project"
            text = f"qaplayout ended abruptly, but kept your work on {name} ({leftover.time:%d %b %H:%M})."
            box = message_box(self._window, QMessageBox.Icon.Question, "Recover your work", text)
            box.setStandardButtons(_Button.Ok | _Button.Discard | _Button.Cancel)
            box.button(_Button.Ok).setText("Recover")
            box.button(_Button.Discard).setText("Discard")
            box.button(_Button.Cancel).setText("Later")
            answer = box.exec()
            if answer == _Button.Discard:
                leftover.discard()
            elif answer == _Button.Ok and self._attempt("Cannot recover", partial(recovery.adopt, leftover)):
                return

    def _start_from(self, reading: Reading, path: Path) -> None:
        if self.may_discard():
            self._document.open(reading.project, path if path.suffix.lower() == ".qapl" else None)
            self._preferences.remember_file(path)
            if reading.warnings:
                self._document.message.emit("\n".join(reading.warnings))

    def _import(self, path: Path | None, update: bool) -> None:
        """Shows the preview for a file, or with no path for the clipboard."""
        from qaplayout.app.importing.dialog import import_clipboard, import_file

        into = self._document if update and self._document.project != blank_project() else None
        imported = (
            import_clipboard(into, self._window) if path is None else import_file(into, path, self._window)
        )
        if imported is None:
            return
        if imported.updates:
            self._document.commit(f"Import {imported.title}", imported.project)
        elif self.may_discard():
            self._document.open(imported.project)
            self._document.undo_stack.resetClean()
        if path is not None:
            self._preferences.remember_file(path)

    def _save_to(self, path: Path) -> bool:
        self.writing.emit()
        if not self._attempt("Not saved", lambda: save_project(self._document.project, path)):
            return False
        self._document.mark_saved(path)
        self._preferences.remember_file(path)
        return True

    def _write(self, path: Path, write: Callable[[], list[str] | None]) -> None:
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            if self._attempt("Not exported", lambda: self.exported.emit(path, write() or [])):
                self._preferences.set("folder", str(path.parent))
        finally:
            QApplication.restoreOverrideCursor()

    def _attempt(self, failure: str, action: Callable[[], None]) -> bool:
        try:
            action()
        except InputError as error:
            show_problem(self._window, failure, str(error))
            return False
        return True

    def _ask_to_open(self, title: str, kinds: str) -> Path | None:
        chosen, _ = QFileDialog.getOpenFileName(
            self._window, title, self._preferences.text("folder"), f"{kinds};;All files (*)"
        )
        return Path(chosen) if chosen else None

    def _ask_to_save(self, title: str, suffix: str, kind: str, name: str = "") -> Path | None:
        stem = re.sub(r'[\\/:*?"<>|\s]+', " ", name or self.name).strip()
        dialog = QFileDialog(self._window, title, self._preferences.text("folder"), f"{kind} (*{suffix})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix[1:])
        dialog.selectFile(stem + suffix)
        path = _chosen_path(dialog, suffix)
        dialog.deleteLater()
        return path


def _read(path: Path) -> Reading:
    from qaplayout.files.problem import read_project

    return read_project(path)


def _chosen_path(dialog: QFileDialog, suffix: str) -> Path | None:
    while dialog.exec():
        path = Path(dialog.selectedFiles()[0])
        if path.suffix.lower() == suffix:
            return path
        # "Hall 2.1" has no suffix of ours. The dialog must still get to ask before a file is replaced.
        path = path.with_name(path.name + suffix)
        if not path.exists():
            return path
        dialog.selectFile(path.name)
    return None
