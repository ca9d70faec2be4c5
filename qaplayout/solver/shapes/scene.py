"""A task in the kernels' terms: all that its annealers share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Floats, Ints
from qaplayout.model.layout import Cells
from qaplayout.model.site import Metric
from qaplayout.model.walkways import walkways
from qaplayout.solver.kernels.shapes.costing import ROUGHNESS_PRICE
from qaplayout.solver.kernels.shapes.records import Brief, Form, Run, dtype_of, zeros
from qaplayout.solver.shapes.forms import packing_boxes, widths
from qaplayout.solver.shapes.links import cost_unit, link_table, partners
from qaplayout.solver.shapes.runs import offsets, to_runs
from qaplayout.solver.shapes.sketch import flow_map
from qaplayout.solver.shapes.spaces import has_pillars
from qaplayout.solver.shapes.task import Task
from qaplayout.solver.shapes.ways import Ways

_ROOM_FOR_SMALL_BOXES = 1.1
_INERTIA = 0.003
"""What any move from today's layout must save, so that nothing moves for nothing."""


class Scene:
    def __init__(self, task: Task, ways: Ways) -> None:
        self.task, self.grid = task, task.grid
        self.unit = cost_unit(task)
        self.mean_need = float(task.needs[task.movable].mean())
        self.bank = int(task.needs.sum())
        self.briefs = zeros(task.size, Brief)
        self.runs: NDArray[Any] = zeros(0, Run)
        """The runs of the zones, pins and present places, which follow the three banks in a pool."""
        links, counts = link_table(task, self.unit, ways.slack)
        self.ways = ways
        self.tables = {
            "links": links,
            "forms": self._forms(),
            "obstacles": self._obstacles(),
            "cells": ways.cells,
            "walks": ways.walks,
            "routes": ways.routes,
            "route_starts": ways.route_starts,
        }
        """The arrays that every state points to, by the name of its field."""
        self.briefs["first_link"], self.briefs["last_link"] = offsets(counts), np.cumsum(counts)
        self._describe_departments()
        self._describe_places()
        self._describe_doors()

    @cached_property
    def flow_map(self) -> Floats:
        return flow_map(self.task)

    @property
    def exposure_price(self) -> float:
        """For one cell's side of wall that faces empty space: a room that stands alone pays about 2%."""
        return 0.005 / math.sqrt(self.mean_need)

    @property
    def roughness_weights(self) -> tuple[float, float]:
        """For steps and for hollows. The fuller a hall, the more walls must be crooked.

        The finer its cells, the less a step of one cell shows. Along aisles crooked walls gain little.
        """
        if self.grid.metric == Metric.AISLE:
            return 2.0, 2.0
        roominess = len(self.grid.free) / sum(self.task.project.problem.cell_counts)
        # With no spare cells at all, a needless step is passed on from neighbour to neighbour.
        ease = float(np.interp(roominess, (1.0, 1.1, 1.35), (0.35, 0.0, 1.0)))
        coarseness = min(0.4, 8 / self.mean_need)
        return max(ease, coarseness, 0.08), max(ease, coarseness, 0.18)

    def _forms(self) -> NDArray[Any]:
        facilities, pillars = self.task.project.problem.facilities, has_pillars(self.task)
        scale = self.task.roominess / _ROOM_FOR_SMALL_BOXES if self.task.is_tight else 1.0
        needs = np.maximum(1, np.rint(self.task.needs * scale)).astype(int).tolist()
        forms = [
            packing_boxes(need, facility.max_aspect, self.grid, roomy=pillars)
            for need, facility in zip(needs, facilities, strict=True)
        ]
        counts = np.array([len(each) for each in forms])
        self.briefs["first_form"], self.briefs["last_form"] = offsets(counts), np.cumsum(counts)
        return np.array(list(chain.from_iterable(forms)), dtype_of(Form))

    def _obstacles(self) -> Ints:
        taken = ~self.task.space.reshape(-1, self.grid.columns)
        return np.pad(taken.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))

    def _describe_departments(self) -> None:
        task, briefs = self.task, self.briefs
        briefs["need"], briefs["partners"], briefs["leaf"] = task.needs, partners(task), -1
        briefs["aspect"] = [facility.max_aspect for facility in task.project.problem.facilities]
        briefs["move_cost"] = task.move_penalties / self.grid.cell_size / self.unit + _INERTIA
        briefs["fixed"][list(task.fixed)] = 1
        traffic = np.abs(task.weights).sum(axis=1)
        briefs["traffic"] = traffic / mean if (mean := traffic[task.movable].mean()) else 1.0
        briefs["door_roughness"] = traffic / self.unit / ROUGHNESS_PRICE
        for brief in briefs:
            possible = widths(int(brief["need"]), float(brief["aspect"])) or [1]
            brief["narrowest"], brief["widest"] = possible[0], possible[-1]

    def _describe_places(self) -> None:
        task, today = self.task, self.task.project.today
        for field, places in (("zone", task.zones), ("pin", task.pins)):
            self._store(field, [tuple(sorted(places.get(index, ()))) for index in range(task.size)])
        if today is not None:
            self.briefs["has_home"] = [bool(cells) for cells in today.cells]
            pairs = zip(today.cells, task.admitted(today).cells, strict=True)
            self._store("home", [cells if cells == admitted else () for cells, admitted in pairs])

    def _describe_doors(self) -> None:
        if self.grid.metric != Metric.AISLE:
            return
        layout = self.task.project.layout
        places: list[Cells] = [()] * self.task.size
        for door in layout.doors:
            if walkways(self.grid).touches[door]:
                facility = layout.occupants[door]
                places[facility] = layout.cells[facility]
                self.briefs["door_station"][facility] = self.ways.cells["station"][door]
        self._store("door", places)

    def _store(self, field: str, places: Sequence[Cells]) -> None:
        runs, lengths = to_runs(places, self.grid.columns)
        self.briefs[field]["first"] = 3 * self.bank + len(self.runs) + offsets(lengths)
        self.briefs[field]["length"] = lengths
        self.runs = np.concatenate([self.runs, runs])
