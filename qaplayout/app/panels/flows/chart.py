"""The from-to chart: flows as a matrix with heat colours and totals."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QComboBox

from qaplayout.app.controls import label
from qaplayout.app.document import Document
from qaplayout.app.panels.flows.edits import routed, with_flows, with_totals
from qaplayout.app.panels.flows.matrix import MatrixModel, MatrixView
from qaplayout.app.panels.panel import named, row, shrinking
from qaplayout.app.panels.sheets.model import RIGHT, Block, Cell
from qaplayout.app.panels.typed import decimal_mark, exact
from qaplayout.app.theme import current_ink
from qaplayout.drawing.colours import Ink, mixed
from qaplayout.files.numbers import parse_number
from qaplayout.model.arrays import Ints
from qaplayout.model.flows import Flows
from qaplayout.model.text import counted, number

_HEAT = "#f29a1f"
_HEAT_STEPS = 32
_EMPTY = Cell(align=RIGHT)


def heat(share: float) -> str:
    """The fill for a share of the largest value. What keeps facilities apart is cool, not warm."""
    return _heat(current_ink(), share > 0, round(_HEAT_STEPS * abs(share) ** 0.6))


@cache
def _heat(ink: Ink, warm: bool, step: int) -> str:
    # Light text needs a darker ground than dark text does.
    strongest = 0.5 if ink.dark else 0.7
    return mixed(ink.floor, _HEAT if warm else ink.good, strongest * (0.15 + 0.85 * step / _HEAT_STEPS))


def shaded() -> str:
    """The fill of the cells that take no entry."""
    ink = current_ink()
    return mixed(ink.floor, ink.text, 0.07)


class ChartModel(MatrixModel[float]):
    noun = "flows"
    corner = "From \\ To"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.amounts = self._routed = np.zeros((1, 1))
        """With the totals as a last row and column."""
        self._largest = 0.0

    def load(self) -> None:
        self.problem = self.document.project.problem
        flows, size = self.problem.flows, self.problem.size
        self._routed = routed(flows)
        amounts = flows.chart + self._routed
        self.filled = amounts != 0
        self._largest = np.abs(amounts).max(initial=0.0)
        self.amounts = np.pad(amounts, (0, 1))
        self.amounts[:size, size], self.amounts[size, :size] = amounts.sum(axis=1), amounts.sum(axis=0)
        self.amounts[size, size] = (np.triu(amounts) if flows.between else amounts).sum()
        self.reshape(size + 1, size + 1)

    def cell(self, row: int, column: int) -> Cell:
        amount = self.amounts.item(row, column)
        if max(row, column) == self.problem.size:
            return Cell(number(amount), exact(amount), RIGHT, fill=shaded(), bold=True)
        if not amount:
            return Cell(align=RIGHT, fill=shaded()) if row == column else _EMPTY
        text, names = number(amount), self.problem.names
        tip = f"{names[row]} {'↔' if self.problem.flows.between else '→'} {names[column]}: {text}"
        if from_routings := self._routed.item(row, column):
            tip += f"\n{number(from_routings)} of it comes from routings."
        return Cell(text, exact(amount), RIGHT, fill=heat(amount / self._largest), tip=tip)

    def heading(self, section: int, across: bool) -> Cell:
        heading = super().heading(section, across)
        total = self.amounts.item((-1, section) if across else (section, -1))
        way = "" if self.problem.flows.between else " in" if across else " out"
        return heading._replace(tip=f"{heading.text}\nTotal{way}: {number(total)}")

    def contents(self, rows: Sequence[int], columns: Sequence[int]) -> Block:
        amounts = self.amounts[np.ix_(rows, columns)]
        distinct, places = np.unique(amounts, return_inverse=True)
        texts = np.array([exact(amount or None) for amount in distinct.tolist()], dtype=object)
        return texts[places].reshape(amounts.shape).tolist()

    def parse(self, text: str, decimal: str = "") -> float:
        return parse_number(text, decimal or decimal_mark())

    def changed(self, rows: Ints, columns: Ints, values: NDArray[np.generic]) -> Flows:
        return with_totals(self.problem, rows, columns, values.astype(float))


class ChartView(MatrixView):
    def __init__(self, document: Document) -> None:
        self._chart = ChartModel(document)
        super().__init__(document, "Flow matrix", self._chart)
        self.mode = named(QComboBox(), "Direction of flows")
        self.mode.addItems(["From–to", "Between"])
        self.mode.setToolTip(
            "From–to: each direction has its own cell.\nBetween: one figure for each pair, mirrored."
        )
        self.mode.activated.connect(self._set_mode)
        self.summary = shrinking(label(role="muted"))
        row((self.summary, 1), self.mode, parent=self.tools)

    def refresh(self) -> None:
        super().refresh()
        chart, flows = self._chart, self.document.project.problem.flows
        self.mode.setCurrentIndex(flows.between)
        self.fit_columns(
            number(-round(np.abs(chart.amounts).max())) + ("" if (chart.amounts % 1 == 0).all() else ".00")
        )
        count = int((np.triu(chart.filled) if flows.between else chart.filled).sum())
        reading = "Each pair counts once." if flows.between else "Rows send, columns receive."
        if count:
            included = ", routings included" if flows.routings else ""
            self.summary.setText(
                f"{counted(count, 'flow')}, {number(chart.amounts[-1, -1])} in all{included}. {reading}"
            )
        elif flows.relationships:
            self.summary.setText("No flows here: the layout follows the letters under Relationships.")
        else:
            self.summary.setText(f"Type a flow into a cell, or paste from a spreadsheet. {reading}")

    def _set_mode(self, between: int) -> None:
        project = self.document.project
        flows = project.problem.flows
        changed, note = flows.mirrored(bool(between)), ""
        if between and not flows.between and (np.triu(flows.chart, 1) * flows.chart.T).any():
            note = "The two directions of each pair were added up."
            if np.array_equal(flows.chart, flows.chart.T):
                changed = flows.counted_once(project.problem.names)
                note = "The chart was symmetric. Each pair now counts once, where it counted twice."
        self.document.commit(
            f"Switch to {self.mode.currentText().lower()} flows", with_flows(project, changed)
        )
        if note:
            self.document.message.emit(note)
