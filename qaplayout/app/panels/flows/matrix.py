"""A table with a row and a column for each facility: what the flow chart and the letters have in common."""

from collections.abc import Sequence
from itertools import chain, islice
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QKeySequence

from qaplayout.app.document import Document, Selection
from qaplayout.app.panels.flows.edits import with_flows
from qaplayout.app.panels.flows.pasting import TOTAL, Landing, landing
from qaplayout.app.panels.flows.view import MOST_SELECTED, NO_FACILITIES, FlowView
from qaplayout.app.panels.sheets.model import CENTRE, LEFT, Area, Block, Cell, SheetModel
from qaplayout.app.panels.sheets.table import Table
from qaplayout.app.panels.typed import mark_of_paste
from qaplayout.model.arrays import Bools, Ints
from qaplayout.model.errors import InputError
from qaplayout.model.flows import Flows

Value = TypeVar("Value", float, str)


class MatrixModel(SheetModel, Generic[Value]):
    noun = ""
    corner = ""
    """The caption between the headings of a copied range."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.problem = document.project.problem
        self.filled: Bools = np.zeros((0, 0), dtype=bool)
        """The cells that hold something."""

    def load(self) -> None:
        """Takes up the document's problem."""
        raise NotImplementedError

    def parse(self, text: str, decimal: str = "") -> Value:
        """`decimal` is the mark of the numbers around it, if that is known."""
        raise NotImplementedError

    def changed(self, rows: Ints, columns: Ints, values: NDArray[np.generic]) -> Flows:
        """The flows with these cells set."""
        raise NotImplementedError

    def heading(self, section: int, across: bool) -> Cell:
        name = self.problem.names[section] if section < self.problem.size else TOTAL
        return Cell(name, align=CENTRE if across else LEFT, tip=name)

    def editable(self, row: int, column: int) -> bool:
        # A flow to itself is only there to be changed where a file brought one.
        return max(row, column) < self.problem.size and (row != column or bool(self.filled[row, row]))

    def enter(self, row: int, column: int, text: str) -> None:
        self._fill([Area(range(row, row + 1), range(column, column + 1))], text, "Change")

    def delete(self, selected: Sequence[Area]) -> None:
        self._fill(selected, "", "Clear")

    def paste(self, row: int, column: int, block: Block, selected: Sequence[Area]) -> None:
        if len(block) == len(block[0]) == 1:
            self._fill(selected, block[0][0], "Paste")
        elif (found := landing(self.problem, row, column, block, self._is_value)) is None:
            self.import_requested.emit()
        else:
            rows, columns = np.meshgrid(found.rows, found.columns, indexing="ij")
            decimal, assumed = mark_of_paste(chain.from_iterable(found.texts))
            self._commit("Paste", rows.ravel(), columns.ravel(), self._values(found, decimal))
            if assumed:
                self.document.message.emit(assumed)

    def copied(self, rows: Sequence[int], columns: Sequence[int], headings: bool) -> Block:
        block: Block = self.contents(rows, columns)
        if not headings:
            return block
        top = [self.corner, *(self.heading(column, True).text for column in columns)]
        return [
            top,
            *([self.heading(row, False).text, *cells] for row, cells in zip(rows, block, strict=True)),
        ]

    def contents(self, rows: Sequence[int], columns: Sequence[int]) -> Block:
        return super().copied(rows, columns, headings=False)

    def mask(self, areas: Sequence[Area]) -> Bools:
        inside = np.zeros_like(self.filled)
        for rows, columns in areas:
            inside[rows.start : rows.stop, columns.start : columns.stop] = True
        return inside

    def _is_value(self, text: str) -> bool:
        try:
            self.parse(text)
        except InputError:
            return False
        return True

    def _values(self, found: Landing, decimal: str) -> NDArray[np.generic]:
        known: dict[str, Value] = {}
        for row, texts in zip(found.rows, found.texts, strict=True):
            for column, text in zip(found.columns, texts, strict=True):
                if text not in known:
                    try:
                        known[text] = self.parse(text, decimal)
                    except InputError as error:
                        names = self.problem.names
                        raise InputError(
                            f"Nothing was pasted. {names[row]} to {names[column]}: {error}"
                        ) from error
        return np.array([known[text] for texts in found.texts for text in texts])

    def _fill(self, areas: Sequence[Area], text: str, verb: str) -> None:
        inside = self.mask(areas)
        np.fill_diagonal(inside, inside.diagonal() & self.filled.diagonal())
        rows, columns = np.nonzero(inside)
        self._commit(verb, rows, columns, np.full(len(rows), self.parse(text)))

    def _commit(self, verb: str, rows: Ints, columns: Ints, values: NDArray[np.generic]) -> None:
        project = with_flows(self.document.project, self.changed(rows, columns, values))
        self.document.commit(f"{verb} {self.noun}", project)


class MatrixView(FlowView):
    def __init__(self, document: Document, name: str, model: MatrixModel[float] | MatrixModel[str]) -> None:
        super().__init__(document, name, Table(model, name))
        self._model = model
        self._sized_for: tuple[str, ...] = ()
        self.table.add_command("Cut", self._cut, QKeySequence.StandardKey.Cut)
        self.table.picked.connect(self._pass_on)

    def _cut(self) -> None:
        self.table.copy()
        self.table.delete()

    def refresh(self) -> None:
        problem = self.document.project.problem
        if problem is not self._model.problem or not self._model.rowCount():
            self._model.load()
        self.body.set_hint(NO_FACILITIES if problem.size < 2 else "")

    def fit_columns(self, widest_value: str) -> None:
        """Wide enough for the values, and for most names; the user's own widths stay until those change."""
        names, advance = self._model.problem.names, self.fontMetrics().horizontalAdvance
        if not names or (sample := (*names, "0" * len(widest_value))) == self._sized_for:
            return
        self._sized_for = sample
        widths, digit = sorted(map(advance, [*names, TOTAL])), advance("0")
        for_names = min(widths[len(widths) * 3 // 4], 11 * digit)
        self.table.horizontalHeader().setDefaultSectionSize(max(for_names, advance(widest_value)) + 14)
        self.table.verticalHeader().setFixedWidth(min(widths[-1], 22 * digit) + 14)

    def _pass_on(self) -> None:
        model = self._model
        chosen = np.argwhere(model.mask(self.table.areas()) & model.filled)[:MOST_SELECTED]
        self.select(Selection(flows=tuple((source, target) for source, target in chosen.tolist())))

    def follow_selection(self) -> None:
        selection, across = self.document.selection, range(self._model.columnCount())
        cells = [Area(range(row, row + 1), range(column, column + 1)) for row, column in selection.flows]
        rows = (Area(range(row, row + 1), across) for row in selection.facilities)
        self.table.select_areas(cells or list(islice(rows, MOST_SELECTED)))
