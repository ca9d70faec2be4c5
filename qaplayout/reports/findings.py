"""The facts about a project's layout that every report states, worked out once."""

import math
from dataclasses import dataclass
from functools import cached_property

from qaplayout.model.checks import Violation, violations
from qaplayout.model.cost import Ledger, layout_cost, ledger, saving_percent
from qaplayout.model.layout import Layout
from qaplayout.model.moves import MovePlan, move_plan
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.run import MoveOption
from qaplayout.model.site import Grid


@dataclass(frozen=True)
class Findings:
    project: Project

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def layout(self) -> Layout:
        return self.project.layout

    @property
    def title(self) -> str:
        return self.project.title.strip() or "Layout report"

    @cached_property
    def cost(self) -> float:
        return layout_cost(self.problem, self.layout)

    @cached_property
    def baseline(self) -> float | None:
        """Today's cost. A layout with facilities off the plan has none to compare with."""
        today = self.project.today
        return layout_cost(self.problem, today) if today is not None and today.complete else None

    @property
    def is_today(self) -> bool:
        return self.layout == self.project.today

    @property
    def other_today(self) -> Layout | None:
        """Today's layout, where there is one and it is not the one reported."""
        return None if self.is_today else self.project.today

    @property
    def plan_title(self) -> str:
        if self.project.today is None:
            return "Layout"
        return "Today’s layout" if self.is_today else "Proposed layout"

    @property
    def saving(self) -> float | None:
        if self.baseline is None or self.is_today or not self.layout.complete:
            return None
        return saving if math.isfinite(saving := self.baseline - self.cost) else None

    @property
    def saving_percent(self) -> float | None:
        return (
            None if self.saving is None or self.baseline is None else saving_percent(self.baseline, self.cost)
        )

    @cached_property
    def moves(self) -> MovePlan | None:
        """None when there is no today's layout, or nothing changes."""
        today = self.project.today
        if today is None or today.cells == self.layout.cells:
            return None
        return move_plan(self.problem, today, self.layout, self.project.economics)

    @property
    def moved(self) -> tuple[int, ...]:
        return self.moves.moved if self.moves else ()

    @property
    def move_cost(self) -> float:
        return self.moves.move_cost if self.moves else 0.0

    @property
    def payback(self) -> float | None:
        """In periods, where the moves cost something and the saving pays for them."""
        return self.moves.payback if self.moves and self.move_cost and self.saving is not None else None

    @cached_property
    def move_curve(self) -> list[MoveOption]:
        """The limits on the moves at which a layout was found that is better than with fewer."""
        options: list[MoveOption] = []
        for option in self.project.current_move_curve:
            if option.cost < (options[-1].cost if options else math.inf):
                options.append(option)
        return options

    @cached_property
    def violations(self) -> list[Violation]:
        return violations(self.problem, self.layout)

    @cached_property
    def ledger(self) -> Ledger:
        return ledger(self.problem, self.layout)

    @property
    def unplaced(self) -> list[str]:
        return [name for name, cells in zip(self.problem.names, self.layout.cells, strict=True) if not cells]

    @property
    def users_texts(self) -> list[str]:
        """All that users wrote and a report may show."""
        project, site = self.project, self.problem.site
        return [
            *self.problem.names,
            *(facility.group for facility in self.problem.facilities),
            *(() if isinstance(site, Grid) else site.names),
            *(scenario.name for scenario in project.scenarios),
            *(project.title, project.economics.currency, project.economics.period),
            *project.notes.split(),
        ]

    @cached_property
    def has_areas(self) -> bool:
        return isinstance(self.problem.site, Grid) and (
            any(facility.area for facility in self.problem.facilities)
            or any(len(cells) > 1 for cells in self.layout.cells)
        )
