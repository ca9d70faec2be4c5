"""What one search for shapes is asked to do."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.cost import layout_cost
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.project import Project
from qaplayout.model.rules import RuleKind
from qaplayout.model.site import Grid, Kind

_ROOM_FOR_BOXES = 1.06


@dataclass(frozen=True, eq=False)
class Task:
    project: Project
    fixed: dict[int, Cells]
    """The departments that stay as they are. One with no cells stays off the plan."""
    space: Bools
    """The cells that the others may take."""

    @classmethod
    def whole(cls, project: Project) -> Task:
        """Everything may move but what is pinned to its exact cells."""
        problem = project.problem
        fixed = {rule.facility: rule.cells for rule in problem.rules if rule.exact}
        space = cast(Grid, problem.site).kinds.ravel() == Kind.FREE
        for cells in fixed.values():
            space[list(cells)] = False
        return cls(project, fixed, space)

    @property
    def grid(self) -> Grid:
        return cast(Grid, self.project.problem.site)

    @property
    def size(self) -> int:
        return self.project.problem.size

    @cached_property
    def movable(self) -> Ints:
        return np.array([index for index in range(self.size) if index not in self.fixed], dtype=np.int64)

    @cached_property
    def needs(self) -> Ints:
        counts = enumerate(self.project.problem.cell_counts)
        return np.array([len(self.fixed[index]) if index in self.fixed else count for index, count in counts])

    @cached_property
    def roominess(self) -> float:
        """The space as a multiple of what the movable departments need."""
        return float(self.space.sum() / self.needs[self.movable].sum())

    @property
    def is_tight(self) -> bool:
        """Whole boxes will hardly fit, so smaller ones are packed, and only tell where each room goes."""
        return self.roominess < _ROOM_FOR_BOXES and not self.limits_moves

    @cached_property
    def zones(self) -> dict[int, set[int]]:
        """For each movable department with zones, the cells that all of them share."""
        zones: dict[int, set[int]] = {}
        for facility, cells in self._cells_of_rules(RuleKind.ZONE):
            zones[facility] = zones.get(facility, cells) & cells
        return zones

    @cached_property
    def pins(self) -> dict[int, set[int]]:
        """The cells that movable departments must cover."""
        pins: dict[int, set[int]] = {}
        for facility, cells in self._cells_of_rules(RuleKind.PIN):
            pins[facility] = pins.get(facility, cells) | cells
        return pins

    def _cells_of_rules(self, kind: RuleKind) -> list[tuple[int, set[int]]]:
        rules = (rule for rule in self.project.problem.rules if rule.kind == kind)
        return [(rule.facility, set(rule.cells)) for rule in rules if rule.facility not in self.fixed]

    @cached_property
    def weights(self) -> Floats:
        """What a unit of distance costs for each pair: on a grid it is as far there as back."""
        one_way, present = self.project.problem.flows.weights, self.needs > 0
        weights = (one_way + one_way.T) * np.outer(present, present)
        np.fill_diagonal(weights, 0.0)
        return weights

    @cached_property
    def move_penalties(self) -> Floats:
        project = self.project
        if project.today is None:
            return np.zeros(self.size)
        return np.array(
            [project.economics.move_penalty(each.move_cost) for each in project.problem.facilities]
        )

    @property
    def max_moves(self) -> int:
        limit = self.project.settings.max_moves
        return self.size if limit is None or self.project.today is None else min(limit, self.size)

    @property
    def limits_moves(self) -> bool:
        return self.max_moves < len(self.movable)

    def moved(self, layout: Layout) -> list[int]:
        return [] if self.project.today is None else layout.moved_from(self.project.today)

    def objective(self, layout: Layout) -> float:
        """The cost, and what the moves from today's layout must earn."""
        return layout_cost(self.project.problem, layout) + float(
            self.move_penalties[self.moved(layout)].sum()
        )

    def admitted(self, layout: Layout) -> Layout:
        """The layout with the fixed departments in place, and the others cut down to what they may hold."""
        changes = {
            index: [cell for cell in layout.cells[index] if self.space[cell]][: self.needs[index]]
            for index in self.movable.tolist()
        }
        area = self.grid.rows * self.grid.columns
        on_one_floor = {
            index: [cell for cell in cells if cell // area == cells[0] // area]
            for index, cells in changes.items()
        }
        return layout.with_moves({**on_one_floor, **self.fixed})
