"""A sheet's cells, with the recognised table highlighted and its columns named."""

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu

from qaplayout.app.panels.sheets.model import CENTRE, LEFT, RIGHT, Cell, SheetModel
from qaplayout.app.panels.sheets.table import Table as TableView
from qaplayout.app.theme import current_ink
from qaplayout.drawing.colours import mixed
from qaplayout.files.kinds import ROLES, Role
from qaplayout.files.numbers import is_number
from qaplayout.files.sheet import CellRange, cell_text
from qaplayout.files.tables.table import Table
from qaplayout.model.addresses import column_letters

_LONGEST_TEXT = 300
_FITTED_COLUMNS, _FITTED_ROWS = 60, 30


class _Cells(SheetModel):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table = table

    def has_role_choice(self, column: int) -> bool:
        """A column of a list has a role to choose. One of a matrix has none."""
        kind = self.table.kind
        if kind is None or not ROLES[kind] or not (self.table.roles or self.table.error):
            return False
        area = self.table.area if self.table.roles else None
        return bool(self.table.sheet.filled[area.slices[0] if area else slice(None), column].any())

    def cell(self, row: int, column: int) -> Cell:
        table, area, ink = self.table, self.table.area, current_ink()
        value = table.sheet.cells[row, column]
        text = cell_text(value)[:_LONGEST_TEXT]
        cell = Cell(text, align=RIGHT if is_number(value) else LEFT, tip=text)
        if (row, column) == table.error_cell:
            return cell._replace(fill=ink.bad, colour=ink.floor, bold=True, tip=table.error)
        inside = area is not None and area.top <= row <= area.bottom and area.left <= column <= area.right
        if inside and (column in table.roles or not table.roles):
            return cell._replace(fill=mixed(ink.floor, ink.good, 0.14))
        return cell._replace(colour=ink.muted)

    def heading(self, section: int, across: bool) -> Cell:
        if not across:
            return Cell(str(section + 1), align=CENTRE)
        if not self.has_role_choice(section):
            return Cell(column_letters(section), align=CENTRE)
        text = f"{column_letters(section)}: {self.table.roles.get(section, 'not used')} ▾"
        return Cell(text, align=CENTRE, tip="Click to say what this column holds")


class Preview(TableView):
    role_chosen = Signal(int, object)
    """A column, and its role or None."""

    def __init__(self, table: Table) -> None:
        self._cells = _Cells(table)
        super().__init__(self._cells, "Preview", editing=False)
        self.horizontalHeader().sectionClicked.connect(self._offer_roles)
        self.add_command(
            "Say what this column holds", lambda: self._offer_roles(self.currentIndex().column()), "Alt+Down"
        )

    def show_table(self, table: Table) -> None:
        if table.sheet is not self._cells.table.sheet:
            self._cells.reshape(0, 0)
        self._cells.table = table
        self._cells.reshape(*table.sheet.cells.shape)
        digit = self.fontMetrics().horizontalAdvance("0")
        self.horizontalHeader().setDefaultSectionSize(11 * digit)
        for column in range(min(table.sheet.cells.shape[1], _FITTED_COLUMNS)):
            self.setColumnWidth(column, min(max(self._text_width(column), 3 * digit), 40 * digit) + 3 * digit)
        self.verticalHeader().setFixedWidth((len(str(len(table.sheet.cells))) + 3) * digit)
        if spot := table.error_cell or (table.area and (table.area.top, table.area.left)):
            self.scrollTo(self._cells.index(*spot))

    def _text_width(self, column: int) -> int:
        """Of the heading and the table's first cells. A title above them does not widen its column."""
        table = self._cells.table
        top = table.area.top if table.area else 0
        cells = table.sheet.cells[top : top + _FITTED_ROWS, column].tolist()
        texts = [self._cells.heading(column, True).text + "  ", *(cell_text(cell)[:60] for cell in cells)]
        return max(map(self.fontMetrics().horizontalAdvance, texts))

    def selected_range(self) -> CellRange | None:
        if len(areas := self.areas()) != 1:
            return None
        rows, columns = areas[0]
        return CellRange(rows[0], columns[0], rows[-1], columns[-1]) if len(rows) > 1 else None

    def _offer_roles(self, column: int) -> None:
        table, header = self._cells.table, self.horizontalHeader()
        if table.kind is None or not self._cells.has_role_choice(column):
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        roles: list[Role | None] = [*ROLES[table.kind], None]
        for role in roles:
            action = menu.addAction(role or "Not used")
            action.setCheckable(True)
            action.setChecked(role == table.roles.get(column))
            action.triggered.connect(lambda checked=False, role=role: self.role_chosen.emit(column, role))
        menu.popup(header.mapToGlobal(QPoint(header.sectionViewportPosition(column), header.height())))
