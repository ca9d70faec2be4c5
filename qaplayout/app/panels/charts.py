"""Why a layout costs what it does: distance against flow, and the cost of each facility."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtWidgets import QWidget

from qaplayout.app.controls import label
from qaplayout.app.document import Document, Selection
from qaplayout.app.panels.panel import OrHint, Panel, column, row, shrinking
from qaplayout.app.panels.sheets.model import RIGHT, Cell
from qaplayout.app.panels.sheets.records import Column, Records, RecordTable, figure, name_cells
from qaplayout.app.theme import current_ink
from qaplayout.drawing.colours import mixed
from qaplayout.model.text import number

if TYPE_CHECKING:
    from qaplayout.app.panels.point_chart import PointChart

_MOST_POINTS = 3_000
_ADVICE = "Points high and to the right cost most. Click or drag to see them on the plan."


class ChartsPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Charts")
        self.chart: PointChart | None = None
        self._entries = self._ranking = np.zeros(0, dtype=np.int64)
        """The ledger's entry of each point, and the facility of each row: the costliest first."""
        self._costs = np.zeros(0)
        self._name = name_cells(document.project.problem)
        self._records = Records(
            document,
            "cost",
            [
                Column("Facility", lambda row: self._name(self._ranking[row])),
                Column("", self._bar),
                Column("Cost", lambda row: figure(self._costs[self._ranking[row]]), width=11, numeric=True),
                Column("Share", self._share, width=6, numeric=True),
            ],
        )
        self.table = RecordTable(self._records, "Cost per facility")
        self.table.act_as_list(self._pass_on)
        self.table.picked.connect(self._pass_on)
        self.caption = shrinking(label(role="muted"))
        self._left = column(self.caption)
        content = QWidget()
        row((self._left, 5), (self.table, 4), parent=content)
        self.body = OrHint(content)
        column(self.body, parent=self, margin=3)

    def _bar(self, row: int) -> Cell:
        cost, ink = self._costs[self._ranking[row]], current_ink()
        if not cost:
            return Cell()
        colour = mixed(ink.accent if cost > 0 else ink.good, ink.floor, 0.3)
        return Cell(
            swatch=colour, bar=abs(cost) / np.abs(self._costs).max(), tip="Half the cost of each of its flows"
        )

    def _share(self, row: int) -> Cell:
        total = np.abs(self._costs).sum()
        return Cell(f"{self._costs[self._ranking[row]] / total:.0%}" if total else "", align=RIGHT)

    def _made_chart(self) -> PointChart:
        if self.chart is None:
            from qaplayout.app.panels.point_chart import PointChart

            self.chart = PointChart("Flow", "Distance", self._describe)
            self.chart.chosen.connect(self._choose)
            self._left.addWidget(self.chart, 1)
        return self.chart

    def refresh(self) -> None:
        problem, ledger = self.document.project.problem, self.document.figures.ledger
        measured = np.flatnonzero(ledger.placed & np.isfinite(ledger.distances))
        costs = ledger.costs[measured]
        self._entries = measured[np.argsort(-np.abs(costs), kind="stable")[:_MOST_POINTS]]
        self._costs = replace(
            ledger, costs=np.where(np.isfinite(ledger.costs), ledger.costs, 0.0)
        ).by_facility(problem.size)
        self._ranking, self._name = np.argsort(-self._costs, kind="stable"), name_cells(problem)
        self._records.show_rows(problem.size)
        if not len(measured):
            missing = (
                "Put the facilities on the plan, or press Optimise," if len(ledger) else "Enter some flows"
            )
            self.body.set_hint(f"{missing} to see which flows and facilities cost most.")
            return
        self.body.set_hint("")
        some = (
            f"The {_MOST_POINTS:,} costliest of {len(measured):,} flows. "
            if len(measured) > _MOST_POINTS
            else ""
        )
        self.caption.setText(some + _ADVICE)
        self._made_chart().show_points(
            (ledger.amounts * ledger.unit_costs)[self._entries], ledger.distances[self._entries]
        )
        self.follow_selection()

    def follow_selection(self) -> None:
        selection = self.document.selection
        self.table.select_rows(np.flatnonzero(np.isin(self._ranking, selection.facilities)).tolist())
        self._mark()

    def _mark(self) -> None:
        if self.chart is None or self.body.hint:
            return
        selection = self.document.selection
        flows, facilities, mutual = (
            set(selection.flows),
            set(selection.facilities),
            self.document.figures.ledger.mutual,
        )
        self.chart.mark(
            [
                point
                for point, pair in enumerate(map(self._pair, self._entries.tolist()))
                if pair in flows
                or facilities.intersection(pair)
                or (pair[::-1] in flows and mutual[self._entries[point]])
            ]
        )

    def _pair(self, entry: int) -> tuple[int, int]:
        ledger = self.document.figures.ledger
        return ledger.sources.item(entry), ledger.targets.item(entry)

    def _describe(self, point: int) -> str:
        problem, ledger, entry = (
            self.document.project.problem,
            self.document.figures.ledger,
            self._entries[point],
        )
        ends = (" ↔ " if ledger.mutual[entry] else " → ").join(
            problem.names[end] for end in self._pair(entry)
        )
        flow = number(ledger.amounts[entry] * ledger.unit_costs[entry])
        return f"{ends}: {flow} × {problem.length(ledger.distances[entry])} = {number(ledger.costs[entry])}"

    def _choose(self, points: list[int]) -> None:
        self.select(Selection(flows=tuple(self._pair(self._entries[point]) for point in points)))
        with self.following():
            self.table.clearSelection()
        self._made_chart().mark(points)

    def _pass_on(self) -> None:
        rows = [row for row in self.table.selected_rows() if row < len(self._ranking)]
        if self.select(Selection(facilities=tuple(self._ranking[rows].tolist()))):
            self._mark()
