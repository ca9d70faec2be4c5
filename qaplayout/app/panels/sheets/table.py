"""The view of every table: a spreadsheet's keys, clipboard and menu."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView, QWidget

from qaplayout.app.panels.fields import ENTER_KEYS
from qaplayout.app.panels.panel import named
from qaplayout.app.panels.refusal import attempt
from qaplayout.app.panels.sheets.clipboard import clipboard_block, put_block
from qaplayout.app.panels.sheets.editor import CellDelegate
from qaplayout.app.panels.sheets.model import Area, SheetModel

_Keys = QKeySequence.StandardKey
_COMMAND = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
_TAB_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_MOVING_KEYS = (
    *ENTER_KEYS,
    *(Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down),
    *(Qt.Key.Key_Home, Qt.Key.Key_End, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown),
)
_STYLE = """
QHeaderView { background: palette(base); }
QHeaderView::section, QTableCornerButton::section {
    background: palette(button); padding: 0 4px; border: none;
    border-right: 1px solid palette(mid); border-bottom: 1px solid palette(mid);
}
QTableView { gridline-color: palette(mid); }
"""


class Table(QTableView):
    picked = Signal()
    """The selection changed."""

    def __init__(self, sheet: SheetModel, name: str, editing: bool = True) -> None:
        super().__init__()
        named(self, f"{name} table")
        self.sheet = sheet
        self.on_enter: Callable[[], object] | None = None
        self._delegate = CellDelegate(self)
        self._commands: list[QAction] = []
        self._tabbed_from: tuple[int, int] | None = None
        self.setModel(sheet)
        self.setItemDelegate(self._delegate)
        self.setTabKeyNavigation(editing)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setMinimumHeight(60)
        self.setStyleSheet(_STYLE)
        self._set_up_headers()
        self._add_commands(editing)
        sheet.dataChanged.connect(self._delegate.cancel)

    def _set_up_headers(self) -> None:
        height = self.fontMetrics().height() + 3
        self.verticalHeader().setMinimumSectionSize(height)
        self.verticalHeader().setDefaultSectionSize(height)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setFixedHeight(height + 2)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
            # A header that knows the selection asks about each selected cell, of a million perhaps.
            header.setSelectionModel(QItemSelectionModel(self.sheet, header))

    def _add_commands(self, editing: bool) -> None:
        self.add_command("Copy", self.copy, _Keys.Copy)
        self.add_command("Copy with headings", lambda: self.copy(headings=True), "Ctrl+Shift+C")
        if editing:
            self.add_command("Paste", self.paste, _Keys.Paste)
            self.add_command("Edit", self.edit_current, "F2")
            self.add_command("Delete", self.delete, _Keys.Delete, "Backspace")
        self.add_command("Select all", self.selectAll, _Keys.SelectAll)

    def add_command(
        self, title: str, run: Callable[[], object], *keys: QKeySequence.StandardKey | str
    ) -> None:
        """An entry of the table's menu. While the table has the focus, its keys win over the window's."""
        action = QAction(title, self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: self.attempt(run))
        self._commands.append(action)

    def attempt(self, action: Callable[[], object]) -> bool:
        """Carries out an edit, or shows at the current cell why it is refused."""
        spot = self.visualRect(self.currentIndex()) & self.viewport().rect()
        return attempt(action, self.viewport(), spot or None)

    def areas(self) -> list[Area]:
        return [
            Area(range(part.top(), part.bottom() + 1), range(part.left(), part.right() + 1))
            for part in self.selectionModel().selection().toList()
        ]

    def selected_rows(self) -> list[int]:
        return _united(area.rows for area in self.areas())

    def select_areas(self, areas: Sequence[Area], column: int | None = None) -> None:
        """Selects cells, and brings the first into view unless the current cell is among them."""
        selection, index = QItemSelection(), self.sheet.index
        for rows, columns in areas:
            selection.select(index(rows[0], columns[0]), index(rows[-1], columns[-1]))
        flag = QItemSelectionModel.SelectionFlag
        if areas and not selection.contains(self.currentIndex()):
            first = index(areas[0].rows[0], areas[0].columns[0] if column is None else column)
            self.selectionModel().setCurrentIndex(first, flag.NoUpdate)
        self.selectionModel().select(selection, flag.ClearAndSelect)

    def select_rows(self, rows: Iterable[int]) -> None:
        across = range(self.sheet.columnCount())
        areas = [Area(range(row, row + 1), across) for row in rows]
        self.select_areas(areas, max(0, self.currentIndex().column()))

    def copy(self, headings: bool = False) -> None:
        rows, columns = self.selected_rows(), _united(area.columns for area in self.areas())
        everything = len(rows) == self.sheet.rowCount() and len(columns) == self.sheet.columnCount()
        if rows:
            put_block(self.sheet.copied(rows, columns, headings or everything))

    def paste(self) -> None:
        areas = self.areas()
        top = min((area.rows[0] for area in areas), default=0)
        left = min((area.columns[0] for area in areas), default=0)
        if self.selectionBehavior() == QTableView.SelectionBehavior.SelectRows:
            left = max(0, self.currentIndex().column())
        self.sheet.paste(top, left, clipboard_block(), areas)

    def delete(self) -> None:
        if areas := self.areas():
            self.sheet.delete(areas)

    def edit_current(self) -> None:
        current = self.currentIndex()
        if current.isValid() and self.sheet.editable(current.row(), current.column()):
            self.edit(current)

    def leave_cell(self, event: QKeyEvent) -> None:
        """Moves on by one key. Enter after some Tabs goes back under the first of them, as in Excel."""
        if self.on_enter is not None:
            return
        row, column = self.currentIndex().row(), self.currentIndex().column()
        key, start = event.key(), self._tabbed_from
        first_column = start[1] if start is not None and start[0] == row else column
        if key in ENTER_KEYS:
            row += -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.setCurrentIndex(self.sheet.index(min(max(row, 0), self.sheet.rowCount() - 1), first_column))
        elif key in _TAB_KEYS:
            step = (
                QTableView.CursorAction.MoveNext
                if key == Qt.Key.Key_Tab
                else QTableView.CursorAction.MovePrevious
            )
            self.setCurrentIndex(self.moveCursor(step, Qt.KeyboardModifier.NoModifier))
            self._tabbed_from = row, first_column
        else:
            super().keyPressEvent(event)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        self._tabbed_from = None
        self.viewport().update()
        self.picked.emit()

    def _command_for(self, event: QKeyEvent) -> QAction | None:
        keys = QKeySequence(event.keyCombination())
        return next((action for action in self._commands if keys in action.shortcuts()), None)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            plain_key = not event.modifiers() & _COMMAND and (_types(event) or event.key() in _MOVING_KEYS)
            if plain_key or self._command_for(event) is not None:
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if (command := self._command_for(event)) is not None:
            command.trigger()
        elif key in _TAB_KEYS and event.modifiers() & _COMMAND:
            QWidget.focusNextPrevChild(self, key == Qt.Key.Key_Tab)
        elif key in ENTER_KEYS and self.on_enter is not None:
            self.on_enter()
        elif key in ENTER_KEYS or (key in _TAB_KEYS and self.tabKeyNavigation()):
            self.leave_cell(event)
        else:
            self._delegate.overtyping = _types(event)
            super().keyPressEvent(event)
            self._delegate.overtyping &= self.state() == QTableView.State.EditingState

    def keyboardSearch(self, search: str) -> None:
        """Typing on a cell that cannot be edited only jumps to a name in a plain list."""
        if self.on_enter is not None:
            super().keyboardSearch(search)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self._commands)
        menu.popup(event.globalPos())


def _types(event: QKeyEvent) -> bool:
    return bool(event.text()) and event.text().isprintable()


def _united(spans: Iterable[range]) -> list[int]:
    return sorted({index for span in spans for index in span})
