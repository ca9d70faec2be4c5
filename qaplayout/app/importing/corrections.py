"""The row of controls that say how a sheet is read, and let the user say otherwise."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from qaplayout.app.controls import button
from qaplayout.app.importing.draft import Page
from qaplayout.app.importing.preview import Preview
from qaplayout.app.panels.fields import Field
from qaplayout.app.panels.panel import named, row
from qaplayout.files.kinds import Role, TableKind
from qaplayout.files.sheet import CellRange
from qaplayout.model.errors import InputError

_MARKS = {".": "Point: 1,250.5", ",": "Comma: 1.250,5"}
_KINDS = list(TableKind)


class CorrectionBar(QWidget):
    corrected = Signal()

    def __init__(self, page: Page, preview: Preview) -> None:
        super().__init__()
        self._page, self._preview = page, preview
        self.kind, self.decimal = named(QComboBox(), "Kind of table"), named(QComboBox(), "Decimal mark")
        self.kind.setPlaceholderText("Choose…")
        self.kind.setMaxVisibleItems(len(_KINDS))
        self.kind.addItems(_KINDS)
        self.decimal.addItems(list(_MARKS.values()))
        self.cells = Field(
            "Range", self._type_range, "Such as C5:K13. Left empty, the table is looked for.", 100
        )
        self.use_selection = button("Use selected cells", lambda: self._set_range(preview.selected_range()))
        self.use_selection.setAutoDefault(False)
        self.use_selection.setEnabled(False)
        row(
            "Read as",
            self.kind,
            "  Range",
            self.cells,
            self.use_selection,
            None,
            "Decimal mark",
            self.decimal,
            parent=self,
        )
        self.kind.activated.connect(lambda index: self._correct(kind=_KINDS[index], roles=None))
        self.decimal.activated.connect(lambda index: self._correct(decimal=list(_MARKS)[index]))
        preview.picked.connect(self._follow_preview)
        preview.role_chosen.connect(self._set_role)

    def show_page(self, page: Page) -> None:
        self._page, table = page, page.table
        self.kind.setCurrentIndex(-1 if table.kind is None else _KINDS.index(table.kind))
        self.decimal.setCurrentText(_MARKS[table.decimal or "."])
        self.cells.show_value(str(table.area or ""))

    def _follow_preview(self) -> None:
        self.use_selection.setEnabled(self._preview.selected_range() is not None)

    def _correct(self, **changes: object) -> None:
        self._page.correct(**changes)
        self.corrected.emit()

    def _type_range(self, text: str) -> None:
        area = CellRange.parse(text) if text.strip() else None
        if area is not None and not self._page.sheet.filled[area.slices].any():
            raise InputError(f"There is nothing in {area}.")
        self._set_range(area)

    def _set_range(self, area: CellRange | None) -> None:
        self._preview.clearSelection()
        self._page.set_area(area)
        self.corrected.emit()

    def _set_role(self, column: int, role: str | None) -> None:
        self._page.set_role(column, None if role is None else Role(role))
        self.corrected.emit()
