"""The table of facilities, from which they are dragged to the plan and back."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QDrag, QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QTableView

from qaplayout.app.document import Document
from qaplayout.app.dragging import dragged_facility, facility_mime
from qaplayout.app.panels.facilities.edits import renamed
from qaplayout.app.panels.sheets.model import RIGHT, Area, Block, Cell
from qaplayout.app.panels.sheets.records import Column, Records, RecordTable, name_cells, row_by_row
from qaplayout.app.theme import current_ink
from qaplayout.model.addresses import location_label, locations_label
from qaplayout.model.facility_edits import remove_facilities
from qaplayout.model.text import listed, name_key


class RosterModel(Records):
    names_pasted = Signal(object)

    def __init__(self, document: Document) -> None:
        rename = row_by_row(lambda project, row, text: renamed(project, self.facilities[row], text))
        columns = [Column("Facility", self._name_cell, rename), Column("Place", self._place_cell, width=4)]
        super().__init__(document, "the name", columns, self._delete_rows)
        self.facilities: list[int] = []
        """The facility in each row."""
        self._project, self._name = document.project, name_cells(document.project.problem)
        self._faults: dict[int, list[str]] = {}

    def load(self, search: str) -> None:
        self._project, key = self._document.project, name_key(search)
        problem = self._project.problem
        self._name, self._faults = name_cells(problem), {}
        for violation in self._document.figures.violations:
            for facility in violation.facilities:
                self._faults.setdefault(facility, []).append(violation.message)
        self.facilities = [
            index
            for index, each in enumerate(problem.facilities)
            if not key or key in name_key(each.name) or key in name_key(each.group)
        ]
        self.show_rows(len(self.facilities))

    def place_width(self) -> int:
        """In digits: as few as will do, since the names need the room."""
        problem = self._project.problem
        marks = bool(problem.pinned) + bool(self._faults)
        return min(len(location_label(problem.site, problem.site.size - 1)), 8) + 1 + 2 * marks

    def _name_cell(self, row: int) -> Cell:
        return self._name(self.facilities[row])

    def _place_cell(self, row: int) -> Cell:
        facility, problem, ink = self.facilities[row], self._project.problem, current_ink()
        cells, faults = self._project.layout.cells[facility], self._faults.get(facility, [])
        pinned = facility in problem.pinned
        icons = ("warning",) * bool(faults) + ("pin",) * pinned
        if not cells:
            return Cell(
                "–", "", RIGHT, ink.muted, tip="Not placed. Drag it onto the plan, or choose Optimise."
            )
        place = locations_label(problem.site, cells)
        text = location_label(problem.site, cells[0])
        tip = "\n".join([f"{'Pinned' if pinned else 'Placed'} at {place}", *faults])
        return Cell(text, place, RIGHT, ink.bad if faults else ink.muted, icons=icons, tip=tip)

    def paste(self, row: int, column: int, block: Block, selected: Sequence[Area]) -> None:
        self.names_pasted.emit(block)

    def _delete_rows(self, rows: list[int]) -> None:
        project, gone = self._document.project, [self.facilities[row] for row in rows]
        names = listed([project.problem.names[facility] for facility in gone], most=3)
        self._document.commit(f"Delete {names}", remove_facilities(project, set(gone)))


class Roster(RecordTable):
    dropped = Signal(int)
    """A facility was dragged here from the plan."""

    def __init__(self, model: RosterModel) -> None:
        super().__init__(model, "Facilities")
        self._model = model
        self.horizontalHeader().hide()
        self.setAlternatingRowColors(False)
        self.setDragDropMode(QTableView.DragDropMode.DragDrop)
        self.horizontalHeader().setMinimumSectionSize(1)

    def fit_places(self) -> None:
        self.setColumnWidth(1, self._model.place_width() * self.fontMetrics().horizontalAdvance("0") + 12)

    def startDrag(self, actions: Qt.DropAction) -> None:
        current = self.currentIndex().siblingAtColumn(0)
        drag = QDrag(self)
        drag.setMimeData(facility_mime(self._model.facilities[current.row()]))
        drag.setPixmap(self.viewport().grab(self.visualRect(current)))
        # Above the pointer, where it hides neither the cell to land on nor the price of landing there.
        drag.setHotSpot(QPoint(-14, self.rowHeight(current.row()) + 4))
        drag.exec(Qt.DropAction.MoveAction | Qt.DropAction.CopyAction, Qt.DropAction.MoveAction)

    def _arriving(self, event: QDropEvent) -> int | None:
        facility = None if event.source() is self else dragged_facility(event.mimeData())
        event.setAccepted(facility is not None)
        return facility

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self._arriving(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self._arriving(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if (facility := self._arriving(event)) is not None:
            self.dropped.emit(facility)
