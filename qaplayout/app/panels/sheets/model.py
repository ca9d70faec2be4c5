"""What a table shows in each cell, and what typing, pasting and deleting there do."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from qaplayout.app.theme import plain

Index = QModelIndex | QPersistentModelIndex
Block = Sequence[Sequence[str]]
"""Rows of texts, all of one length."""

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter

# Qt asks for these many thousand times while a table scrolls, and looking up an enum is slow.
_TEXT_ROLES = (Qt.ItemDataRole.DisplayRole.value, Qt.ItemDataRole.AccessibleTextRole.value)
_TIP_ROLE = Qt.ItemDataRole.ToolTipRole.value
_ALIGNMENT_ROLE = Qt.ItemDataRole.TextAlignmentRole.value
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsDragEnabled
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_ROOT = QModelIndex()


class Cell(NamedTuple):
    text: str = ""
    source: str | None = None
    """What an editor and the clipboard get, where that is not the text."""
    align: Qt.AlignmentFlag = LEFT
    colour: str = ""
    fill: str = ""
    bold: bool = False
    swatch: str = ""
    icons: tuple[str, ...] = ()
    bar: float = 0.0
    """The share of the cell's width that a bar takes."""
    tip: str = ""

    @property
    def content(self) -> str:
        return self.text if self.source is None else self.source


class Area(NamedTuple):
    rows: range
    columns: range


class SheetModel(QAbstractTableModel):
    """Its edits raise an InputError to refuse an entry."""

    import_requested = Signal()
    """What was pasted is a table of its own, which the import dialog should read."""

    def __init__(self) -> None:
        super().__init__()
        self._rows = self._columns = 0

    def cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def heading(self, section: int, across: bool) -> Cell:
        raise NotImplementedError

    def editable(self, row: int, column: int) -> bool:
        return False

    def choices(self, column: int) -> Sequence[str]:
        """The texts that an editor completes to."""
        return ()

    def enter(self, row: int, column: int, text: str) -> None:
        """Takes what was typed into an editable cell."""

    def paste(self, row: int, column: int, block: Block, selected: Sequence[Area]) -> None:
        """Takes the clipboard's cells at the top left corner of the selection."""

    def delete(self, selected: Sequence[Area]) -> None:
        """Answers the Delete key."""

    def copied(self, rows: Sequence[int], columns: Sequence[int], headings: bool) -> Block:
        block = [[self.cell(row, column).content for column in columns] for row in rows]
        return [[self.heading(column, True).content for column in columns], *block] if headings else block

    def reshape(self, rows: int, columns: int) -> None:
        """Announces new contents. Unlike a reset, it leaves the scroll position and the current cell."""
        if rows != self._rows:
            grows = rows > self._rows
            begin = self.beginInsertRows if grows else self.beginRemoveRows
            begin(_ROOT, min(rows, self._rows), max(rows, self._rows) - 1)
            self._rows = rows
            (self.endInsertRows if grows else self.endRemoveRows)()
        if columns != self._columns:
            grows = columns > self._columns
            begin = self.beginInsertColumns if grows else self.beginRemoveColumns
            begin(_ROOT, min(columns, self._columns), max(columns, self._columns) - 1)
            self._columns = columns
            (self.endInsertColumns if grows else self.endRemoveColumns)()
        if rows and columns:
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.editable(index.row(), index.column()) else _READ_ONLY

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if index.isValid() and (role in _TEXT_ROLES or role == _TIP_ROLE):
            return _told(self.cell(index.row(), index.column()), role)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role not in (*_TEXT_ROLES, _TIP_ROLE, _ALIGNMENT_ROLE):
            return None
        across = orientation == Qt.Orientation.Horizontal
        if not 0 <= section < (self._columns if across else self._rows):
            return None
        heading = self.heading(section, across)
        return heading.align if role == _ALIGNMENT_ROLE else _told(heading, role)


def _told(cell: Cell, role: int) -> str | None:
    if role != _TIP_ROLE:
        return cell.text
    return plain(cell.tip) if cell.tip else None
