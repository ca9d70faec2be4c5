"""Shows what a file or the clipboard was taken to hold, lets the user correct that, and imports it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QWidget,
)

from qaplayout.app.controls import label, show_problem
from qaplayout.app.document import Document
from qaplayout.app.importing.corrections import CorrectionBar
from qaplayout.app.importing.draft import Draft, Page
from qaplayout.app.importing.notes import Notes
from qaplayout.app.importing.preview import Preview
from qaplayout.app.panels.panel import column, named, row
from qaplayout.files.kinds import TableKind
from qaplayout.files.opening import open_sheets, sheet_of_text
from qaplayout.files.sheet import Sheet
from qaplayout.model.errors import InputError
from qaplayout.model.project import Project

_CHECKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


@dataclass(frozen=True)
class Imported:
    project: Project
    updates: bool
    """It is the open project with the tables taken in, not a new one."""
    title: str


def import_file(document: Document | None, path: Path, parent: QWidget) -> Imported | None:
    """None when the user cancels, or has been told why the file cannot be read."""
    return _run(document, lambda: open_sheets(path), path.name, parent)


def import_clipboard(document: Document | None, parent: QWidget) -> Imported | None:
    imported = _run(document, _clipboard_sheets, "the clipboard", parent)
    if imported is None or imported.updates:
        return imported
    return replace(imported, project=replace(imported.project, title=""))


def _clipboard_sheets() -> list[Sheet]:
    text = QGuiApplication.clipboard().text()
    if not text.strip() or not (sheet := sheet_of_text(text)).filled.any():
        raise InputError(
            "There is no table on the clipboard. Select its cells in your spreadsheet and copy them."
        )
    return [sheet]


def _run(
    document: Document | None, read: Callable[[], Sequence[Sheet]], title: str, parent: QWidget
) -> Imported | None:
    try:
        with _waiting():
            dialog = ImportDialog(read(), document, title, parent)
    except InputError as error:
        show_problem(parent, "Nothing was imported", str(error))
        return None
    try:
        return dialog.imported if dialog.exec() else None
    finally:
        dialog.deleteLater()


@contextmanager
def _waiting() -> Iterator[None]:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()


class ImportDialog(QDialog):
    def __init__(
        self, sheets: Sequence[Sheet], document: Document | None, title: str, parent: QWidget
    ) -> None:
        draft = Draft(sheets, document.project if document else None)
        super().__init__(parent)
        self.setWindowTitle(f"Import from {title}")
        self._draft, self._document, self._title = draft, document, title
        self.imported: Imported | None = None
        self.headline, self.sheets = label(role="figure", wrap=True), named(QListWidget(), "Sheets")
        self.preview = Preview(self._first_page().table)
        self.corrections = CorrectionBar(self._first_page(), self.preview)
        self.notes = Notes()
        self.between = named(
            QCheckBox("Count each pair once"),
            "Count each pair once",
            "For a symmetric chart that shows each flow in both halves",
        )
        self.updating = named(
            QRadioButton("Update this project"),
            "Update this project",
            "Its site, layouts and pins stay. It can be undone.",
        )
        self.starting = QRadioButton("Start a new project")
        (self.updating if draft.suits_project() else self.starting).setChecked(True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._arrange()
        self._connect()
        self._show()
        self.confirm.setDefault(True)
        (self.confirm if self.imported else self.preview).setFocus()

    def _first_page(self) -> Page:
        """The sheet with a fault, else the first in use."""
        return min(self._draft.pages, key=lambda page: (not page.used, not (page.used and page.table.error)))

    def _arrange(self) -> None:
        line = self.fontMetrics().height()
        self.sheets.setFixedWidth(11 * line)
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for page in self._draft.pages:
            QListWidgetItem(page.sheet.label, self.sheets).setCheckState(_CHECKS[page.used])
        self.sheets.setCurrentRow(self._draft.pages.index(self._first_page()))
        middle = row(self.sheets, (column(self.corrections, (self.preview, 1)), 1))
        foot = row(self.updating, self.starting, None, self.between, "  ", self.buttons)
        column(self.headline, (middle, 1), self.notes, foot, parent=self, margin=12).setSpacing(8)
        self.sheets.setVisible(len(self._draft.pages) > 1)
        for choice in (self.updating, self.starting):
            choice.setVisible(self._document is not None)
        self.resize(self.screen().availableSize().boundedTo(QSize(64 * line, 38 * line)))

    def _connect(self) -> None:
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.sheets.currentRowChanged.connect(self._show_page)
        self.sheets.itemChanged.connect(self._tick)
        for signal in (self.corrections.corrected, self.between.toggled, self.updating.toggled):
            signal.connect(self._show)
        if self._document is not None:
            self._document.changed.connect(self._show)

    def _tick(self, item: QListWidgetItem) -> None:
        page, ticked = self._draft.pages[self.sheets.row(item)], item.checkState() == Qt.CheckState.Checked
        if ticked != page.used:
            page.used = ticked
            self.sheets.setCurrentItem(item)
            self._show()

    def _show(self) -> None:
        draft, updating = self._draft, self.updating.isChecked()
        for index, page in enumerate(draft.pages):
            self.sheets.item(index).setCheckState(_CHECKS[page.used])
        has_chart = any(page.used and page.table.kind == TableKind.CHART for page in draft.pages)
        self.between.setVisible(has_chart)
        draft.between = has_chart and self.between.isChecked()
        # A solver may finish behind the dialog, and its layout must not be lost.
        draft.project = self._document.project if self._document else None
        try:
            with _waiting():
                reading = draft.reading(updating)
        except InputError as error:
            self.imported = None
            self.notes.show_error(
                str(error), [note for page in draft.pages if page.used for note in page.table.warnings]
            )
        else:
            self.imported = Imported(reading.project, updating, self._title)
            self.notes.show_outcome(draft.project if updating else None, reading)
        self.confirm.setEnabled(self.imported is not None)
        self._show_page()

    def _show_page(self) -> None:
        page = self._draft.pages[self.sheets.currentRow()]
        table = page.table
        self.preview.show_table(table)
        self.corrections.show_page(page)
        found = (
            "No table was recognised"
            if table.kind is None
            else table.kind + (f" in {table.area}" if table.area else "")
        )
        counts = "" if table.error or not table.summary else f": {table.summary}"
        self.headline.setText(
            found + counts + ("" if page.used or len(self._draft.pages) == 1 else " (left out)")
        )
