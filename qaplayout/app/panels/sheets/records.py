"""Tables with a record in each row, whose columns are declared as data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtWidgets import QHeaderView, QTableView

from qaplayout.app.document import Document
from qaplayout.app.panels.sheets.model import LEFT, RIGHT, Area, Block, Cell, SheetModel
from qaplayout.app.panels.sheets.table import Table
from qaplayout.app.panels.typed import exact
from qaplayout.app.theme import current_ink
from qaplayout.drawing.colours import facility_colours
from qaplayout.model.errors import InputError
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.text import counted, number

Entries = Mapping[int, str]
"""The text that was entered in each row of one column."""

_WHOLE_RECORD = 3
"""A pasted block with this many columns is a table of its own, not new values for some cells."""


@dataclass(frozen=True)
class Column:
    title: str
    cell: Callable[[int], Cell]
    enter: Callable[[Project, Entries], Project] | None = None
    width: int = 0
    """In digits. Columns without one share the room that is left."""
    numeric: bool = False
    applies: Callable[[int], bool] = lambda row: True
    """Whether this row's cell can be edited."""
    choices: Callable[[], Sequence[str]] = tuple


def row_by_row(enter: Callable[[Project, int, str], Project]) -> Callable[[Project, Entries], Project]:
    def enter_all(project: Project, entries: Entries) -> Project:
        for row, text in entries.items():
            project = enter(project, row, text)
        return project

    return enter_all


def figure(value: float | None, muted: bool = False) -> Cell:
    if value is None:
        return Cell(align=RIGHT)
    return Cell(number(value), exact(value), RIGHT, current_ink().muted if muted else "")


def name_cells(problem: Problem) -> Callable[[int], Cell]:
    """Makes the cell that shows a facility by its colour and name."""
    names, colours = problem.names, facility_colours(problem.facilities)
    return lambda facility: Cell(
        names[facility], swatch=current_ink().fill(colours[facility]), tip=names[facility]
    )


class Records(SheetModel):
    def __init__(
        self,
        document: Document,
        noun: str,
        columns: Sequence[Column],
        remove: Callable[[list[int]], object] | None = None,
    ) -> None:
        super().__init__()
        self._document, self._noun, self._remove = document, noun, remove
        self.columns = columns
        self.marks: dict[int, str] = {}
        """What follows a column's title, such as the arrow of the one that sorts."""
        self.editing = False
        """The change that is under way was typed or pasted here."""
        self.reshape(0, len(columns))

    def show_rows(self, count: int) -> None:
        self.reshape(count, len(self.columns))

    def cell(self, row: int, column: int) -> Cell:
        return self.columns[column].cell(row)

    def heading(self, section: int, across: bool) -> Cell:
        if not across:
            return Cell()
        column = self.columns[section]
        return Cell(
            column.title + self.marks.get(section, ""), column.title, RIGHT if column.numeric else LEFT
        )

    def editable(self, row: int, column: int) -> bool:
        return self.columns[column].enter is not None and self.columns[column].applies(row)

    def choices(self, column: int) -> Sequence[str]:
        return self.columns[column].choices()

    def enter(self, row: int, column: int, text: str) -> None:
        self._change({column: {row: text}})

    def paste(self, row: int, column: int, block: Block, selected: Sequence[Area]) -> None:
        if len(block[0]) >= _WHOLE_RECORD:
            self.import_requested.emit()
        elif len(block) == len(block[0]) == 1 and selected:
            self._change({column: {each: block[0][0] for area in selected for each in area.rows}})
        elif row + len(block) > self.rowCount() or column + len(block[0]) > self.columnCount():
            size = f"{counted(len(block), 'row')} and {counted(len(block[0]), 'column')}"
            raise InputError(f"The clipboard has {size}, which do not fit here.")
        else:
            texts = enumerate(zip(*block, strict=True), column)
            self._change({each: dict(enumerate(cells, row)) for each, cells in texts})

    def delete(self, selected: Sequence[Area]) -> None:
        if self._remove is not None:
            self._remove(sorted({row for area in selected for row in area.rows}))

    def _change(self, by_column: Mapping[int, Entries]) -> None:
        project = self._document.project
        for index, entries in by_column.items():
            column = self.columns[index]
            if column.enter is None or not all(map(column.applies, entries)):
                raise InputError(f"“{column.title}” cannot be changed here.")
            project = column.enter(project, entries)
        self.editing = True
        try:
            self._document.commit(f"Change {self._noun}", project)
        finally:
            self.editing = False


class RecordTable(Table):
    def __init__(self, records: Records, name: str) -> None:
        super().__init__(records, name, editing=any(column.enter for column in records.columns))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        header, digit = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setSectionsClickable(False)
        header.setMinimumSectionSize(7 * digit)
        for index, column in enumerate(records.columns):
            if column.width:
                header.resizeSection(index, column.width * digit + 12)
            else:
                header.setSectionResizeMode(index, QHeaderView.ResizeMode.Stretch)

    def act_as_list(self, on_enter: Callable[[], object]) -> None:
        """Enter acts on the row, Tab leaves the table, and typing finds a name instead of replacing it."""
        self.on_enter = on_enter
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableView.EditTrigger.DoubleClicked)

    def edit_current(self) -> None:
        if self.on_enter is not None:
            self.setCurrentIndex(self.currentIndex().siblingAtColumn(0))
        super().edit_current()
