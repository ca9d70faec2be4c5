"""A table of facilities that move, from where to where."""

from collections.abc import Sequence

from qaplayout.app.document import Document
from qaplayout.app.panels.sheets.model import Cell
from qaplayout.app.panels.sheets.records import Column, Records, RecordTable, figure, name_cells
from qaplayout.app.theme import current_ink
from qaplayout.model.addresses import locations_label
from qaplayout.model.layout import Cells
from qaplayout.model.moves import Move
from qaplayout.model.problem import Problem


class MoveTable(RecordTable):
    def __init__(self, document: Document) -> None:
        self._records = Records(
            document,
            "moves",
            [
                Column("", lambda row: figure(row + 1, muted=True), width=3, numeric=True),
                Column("Facility", lambda row: self._name(self.moves[row].facility)),
                Column("From", lambda row: self._place(row, self.moves[row].source), width=8),
                Column("To", lambda row: self._place(row, self.moves[row].target), width=8),
                Column("Cost", self._cost, width=7, numeric=True),
            ],
        )
        self.moves: Sequence[Move] = ()
        self._problem = document.project.problem
        self._name = name_cells(self._problem)
        super().__init__(self._records, "Moves")
        self.horizontalHeader().setMinimumSectionSize(1)
        self.setColumnWidth(0, 24)

    def show_moves(self, problem: Problem, moves: Sequence[Move]) -> None:
        self._problem, self._name, self.moves = problem, name_cells(problem), moves
        self._records.show_rows(len(moves))
        self.setColumnHidden(4, not any(facility.move_cost for facility in problem.facilities))

    def _place(self, row: int, cells: Cells) -> Cell:
        if cells:
            text = locations_label(self._problem.site, cells)
            return Cell(text, tip=text)
        if sum(move.facility == self.moves[row].facility for move in self.moves) > 1:
            return Cell(
                "set aside",
                colour=current_ink().muted,
                tip="It waits in a holding area until its place is free.",
            )
        return Cell("off the plan", colour=current_ink().muted)

    def _cost(self, row: int) -> Cell:
        """A facility that is set aside pays for its move once, when it leaves."""
        move = self.moves[row]
        return figure(self._problem.facilities[move.facility].move_cost if move.source else None)
