"""From today's layout to a better one: what each further move saves, and the moves in order."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from qaplayout.app.controls import button, label
from qaplayout.app.document import Document, Selection
from qaplayout.app.panels.economics import EconomicsForm, worth_text
from qaplayout.app.panels.move_table import MoveTable
from qaplayout.app.panels.panel import OrHint, Panel, column, row, shrinking
from qaplayout.app.panels.scenario_edits import mark_as_today, saving_text
from qaplayout.model.cost import saving_percent
from qaplayout.model.economics import Economics
from qaplayout.model.moves import MovePlan, move_plan
from qaplayout.model.run import MoveOption
from qaplayout.model.text import counted, number
from qaplayout.reports.wording import money, periods

if TYPE_CHECKING:
    from qaplayout.app.panels.point_chart import PointChart

_NO_TODAY = "Put the facilities where they stand today, and mark that as today's layout."
_NO_CURVE = "Often a few moves bring most of the saving. Find out how much each further one adds."
_NO_COST = "Today's layout has no cost, as some flow has no way there. Mend it and mark it again."
_NO_MOVES = "Once the plan differs from today's layout, the moves are listed here, in an order that works."


class RelayoutPanel(Panel):
    curve_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document, "Re-layout")
        self.chart: PointChart | None = None
        self.options: list[MoveOption] = []
        self._curve: tuple[MoveOption, ...] = ()
        self.find_moves = button(
            "Find the best moves", self.curve_requested.emit, "The best layout for one, two, three… moves"
        )
        self.mark = button("Mark as today's", lambda: mark_as_today(document))
        self._advice = shrinking(label(role="muted"))
        holder = QWidget()
        self._chart_room = column(parent=holder)
        self.curve, self.table = OrHint(holder), MoveTable(document)
        self.moves, self.summary = OrHint(self.table), shrinking(label(wrap=True))
        self.economics = EconomicsForm(document)
        left = column(row(self.mark, self.find_moves, (self._advice, 1)), (self.curve, 1))
        row(
            (left, 2), (column(self.summary, (self.moves, 1)), 3), self.economics, parent=self, margin=3
        ).setSpacing(8)
        self.table.picked.connect(self._pass_on)

    def _show_curve(self, options: tuple[MoveOption, ...]) -> None:
        today_cost = self.document.figures.today_cost
        reachable = today_cost is not None and np.isfinite(today_cost)
        self.options = [option for option in options if reachable and np.isfinite(option.cost)]
        self._curve = options
        if self.options:
            moves = np.array([option.moves for option in self.options], dtype=float)
            percents = [saving_percent(today_cost or 0.0, option.cost) or 0.0 for option in self.options]
            self._made_chart().show_points(moves, np.array(percents))

    def set_busy(self, busy: bool) -> None:
        self.find_moves.setText("Searching…" if busy else "Find the best moves")

    def _made_chart(self) -> PointChart:
        if self.chart is None:
            from qaplayout.app.panels.point_chart import PointChart

            self.chart = PointChart("Facilities moved", "Saving, %", self._describe, joined=True)
            self.chart.chosen.connect(self._choose)
            self._chart_room.addWidget(self.chart)
        return self.chart

    def refresh(self) -> None:
        project = self.document.project
        if self._curve is not project.current_move_curve:
            self._show_curve(project.current_move_curve)
        self.mark.setVisible(project.today is None)
        self.find_moves.setVisible(project.today is not None)
        self.curve.set_hint("" if self.options else self._why_no_curve())
        self._advice.setText("Click a point to see it." if self.options else "")
        if self.chart is not None and self.options:
            shown = [point for point, option in enumerate(self.options) if option.layout == project.layout]
            self.chart.mark([point for point in self.chart.marked if point in shown] or shown[:1])
        self._show_moves()

    def _why_no_curve(self) -> str:
        today_cost = self.document.figures.today_cost
        return _NO_TODAY if today_cost is None else _NO_CURVE if np.isfinite(today_cost) else _NO_COST

    def _show_moves(self) -> None:
        project = self.document.project
        plan = project.today and move_plan(project.problem, project.today, project.layout, project.economics)
        self.table.show_moves(project.problem, plan.moves if plan else ())
        self.moves.set_hint("" if self.table.moves else _NO_MOVES)
        self.summary.setText(self._summary(plan) if plan and plan.moves else "")

    def _summary(self, plan: MovePlan) -> str:
        project, economics = self.document.project, self.document.project.economics
        moving = f"Moving {counted(len(plan.moved), 'facility', 'facilities')}"
        if project.today is None or project.layout.placed != project.today.placed:
            return "The saving is not known, as this layout and today's do not place the same facilities."
        if not np.isfinite(self.document.figures.today_cost or 0.0):
            return _NO_COST
        if not plan.saving > 0:
            rise = f": the cost rises by {number(-plan.saving)}" if -np.inf < plan.saving < 0 else ""
            return f"{moving} saves nothing{rise}."
        saving = saving_text(self.document.figures.today_cost or 0.0, plan.saving)
        worth = worth_text(economics, plan.saving)
        return f"{moving} saves {saving}{f': {worth}' if worth else ''}.{_payback(plan, economics)}"

    def _describe(self, point: int) -> str:
        option, today_cost = self.options[point], self.document.figures.today_cost or 0.0
        saving = saving_text(today_cost, today_cost - option.cost)
        return f"Up to {counted(option.moves, 'move')}: saves {saving}"

    def _choose(self, points: list[int]) -> None:
        if points:
            option = self.options[points[0]]
            self._made_chart().mark(points[:1])
            action = f"Show the best {counted(option.moves, 'move')}"
            self.document.commit(action, replace(self.document.project, layout=option.layout))

    def follow_selection(self) -> None:
        chosen = self.document.selection.facilities
        self.table.select_rows(row for row, move in enumerate(self.table.moves) if move.facility in chosen)

    def _pass_on(self) -> None:
        moves = self.table.moves
        chosen = {moves[row].facility for row in self.table.selected_rows() if row < len(moves)}
        self.select(Selection(facilities=tuple(sorted(chosen))))


def _payback(plan: MovePlan, economics: Economics) -> str:
    if not plan.move_cost or plan.payback is None:
        return ""
    return (
        f" It costs {money(economics, plan.move_cost)} and pays back in {periods(economics, plan.payback)}."
    )
