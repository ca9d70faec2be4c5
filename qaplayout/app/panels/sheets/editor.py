"""Typing into a cell: the keys of a spreadsheet, and an editor that stays open on a refused entry."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from qaplayout.app.panels.fields import ENTER_KEYS, offer_names
from qaplayout.app.panels.panel import named
from qaplayout.app.panels.sheets.model import LEFT, Index
from qaplayout.app.panels.sheets.painter import paint_cell

if TYPE_CHECKING:
    from qaplayout.app.panels.sheets.table import Table

_LEAVING_KEYS = (*ENTER_KEYS, Qt.Key.Key_Tab, Qt.Key.Key_Backtab, Qt.Key.Key_Up, Qt.Key.Key_Down)
_SIDEWAYS_KEYS = (Qt.Key.Key_Left, Qt.Key.Key_Right)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table
        self._editor: QLineEdit | None = None
        self._position, self._original = (0, 0), ""
        self.overtyping = False
        """The edit began with a typed character, so that the left and right keys leave a number's cell."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        table = self._table
        paint_cell(painter, option, table.sheet.cell(index.row(), index.column()), table.on_enter is None)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        sheet = self._table.sheet
        self._position = index.row(), index.column()
        cell = sheet.cell(*self._position)
        self._original = cell.content
        self.overtyping &= cell.align != LEFT
        self._editor = named(QLineEdit(cell.content, parent), "Cell editor")
        self._editor.setAlignment(cell.align)
        if choices := sheet.choices(index.column()):
            offer_names(self._editor, choices)
        return self._editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The editor got its text when it was made."""

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect.adjusted(-1, -1, 1, 1))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        self._submit()

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if editor is self._editor:
            self._editor, self.overtyping = None, False
        super().destroyEditor(editor, index)

    def cancel(self) -> None:
        """Drops what is being typed."""
        if self._editor is not None:
            self.closeEditor.emit(self._editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _submit(self) -> bool:
        editor = self._editor
        if editor is None or editor.text() == self._original:
            return True
        # Taken away meanwhile, so that the edit's own echo neither cancels it nor enters it twice.
        self._editor = None
        accepted = self._table.attempt(lambda: self._table.sheet.enter(*self._position, editor.text()))
        self._editor = editor
        if accepted:
            self._original = editor.text()
        else:
            editor.selectAll()
        return accepted

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            key = event.key()
            if key in _LEAVING_KEYS or (self.overtyping and key in _SIDEWAYS_KEYS):
                if self._submit():
                    self.cancel()
                    self._table.leave_cell(event)
                return True
        return super().eventFilter(watched, event)
