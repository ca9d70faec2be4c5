"""One run of the annealing kernel: loading its memory, keeping it going, and reading its best layout."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Ints
from qaplayout.model.layout import Layout
from qaplayout.model.site import Metric
from qaplayout.solver.kernels.shapes.annealing import anneal
from qaplayout.solver.kernels.shapes.costing import ROUGHNESS_PRICE
from qaplayout.solver.kernels.shapes.records import PACKING, SLICING, UNUSABLE, VACANT, Run, State, zeros
from qaplayout.solver.shapes.boxes import filled
from qaplayout.solver.shapes.forest import Forest
from qaplayout.solver.shapes.runs import offsets, spans, to_cells, to_runs
from qaplayout.solver.shapes.scene import Scene

_WORK_PER_CALL = 500_000
"""A few milliseconds."""


@dataclass(frozen=True)
class Draft:
    """A layout that the search came upon, sound or not."""

    layout: Layout
    fault: float
    breach: float
    energy: float
    """The cost with the moves' penalties and a little for untidy walls, in the scene's unit."""
    untidiness: float
    faulty: Ints
    """The departments that could not be built as they stand."""
    forest: Forest | None = None
    """The trees that it came from, before it was polished."""

    @property
    def valid(self) -> bool:
        return not self.fault and not self.breach

    @property
    def rank(self) -> tuple[float, float, float]:
        return self.fault, self.breach, round(self.energy, 6)

    @property
    def objective(self) -> float:
        return self.energy - self.untidiness


@dataclass(frozen=True)
class Cooling:
    work: int
    hottest: float
    coldest: float = 0.001
    skipped: float = 0.0
    """The share of the way from hottest to coldest that is left out at the start."""


class Annealer:
    """Anneals the rooms of a layout on the floor or, given a forest, the trees over some of them."""

    def __init__(self, scene: Scene, layout: Layout, seed: int, forest: Forest | None = None) -> None:
        self.scene, self.forest = scene, forest
        self.states = zeros(1, State)
        self.state = self.states[0]
        self.state["seed"] = seed
        self._load_site()
        self.runs = self._pool()
        for field, table in {**scene.tables, "runs": self.runs}.items():
            self.state[field] = table.ctypes.data
        self.state["station_count"], self.state["run_count"] = len(scene.ways.walks), len(self.runs)
        self._load_rooms(layout)
        if forest is not None:
            self._load_forest(forest)

    def run(self, cooling: Cooling, interrupted: Callable[[], bool]) -> Draft:
        self._anneal(cooling, interrupted)
        return self._best()

    def pack(self, cooling: Cooling, interrupted: Callable[[], bool]) -> Layout:
        """Anneals the rooms as boxes instead. Some may end up short of cells."""
        self.state["mode"] = PACKING
        self._anneal(cooling, interrupted)
        return filled(self.scene.task, self.state["best_rooms"])

    def _anneal(self, cooling: Cooling, interrupted: Callable[[], bool]) -> None:
        state, budget = self.state, round(cooling.work / (1 - cooling.skipped))
        state["budget"], state["hottest"], state["coldest"] = max(1, budget), cooling.hottest, cooling.coldest
        anneal(self.states, 0)
        state["work"] = budget - cooling.work
        while state["work"] < budget and not interrupted():
            anneal(self.states, min(budget, int(state["work"]) + _WORK_PER_CALL))

    def _load_site(self) -> None:
        scene, grid, state = self.scene, self.scene.grid, self.state
        state["size"], state["bank"], state["max_moves"] = scene.task.size, scene.bank, scene.task.max_moves
        state["floors"], state["rows"], state["columns"] = grid.shape
        state["along_aisles"], state["euclidean"] = (
            grid.metric == Metric.AISLE,
            grid.metric == Metric.EUCLIDEAN,
        )
        state["has_lifts"], state["climb"] = (
            len(scene.ways.route_starts) > 0,
            grid.floor_distance / grid.cell_size,
        )
        state["mean_need"], state["exposure_price"] = scene.mean_need, scene.exposure_price
        state["owners"][: grid.size] = np.where(scene.task.space, VACANT, UNUSABLE)
        state["step_roughness"], state["hollow_roughness"] = scene.roughness_weights
        state["move_strictness"] = 0.3

    def _pool(self) -> NDArray[Any]:
        """The three banks, the scene's regions, the bays, and scratch space for cuts within cuts."""
        scene, first = self.scene, 3 * self.scene.bank
        regions = scene.runs if self.forest is None else np.concatenate([scene.runs, self.forest.runs])
        self.state["scratch"] = first + len(regions)
        depth = 0 if self.forest is None else 80 * int(self.forest.bay_lengths.max())
        pool = zeros(first + len(regions) + depth + scene.grid.size, Run)
        pool[first : first + len(regions)] = regions
        return pool

    def _load_rooms(self, layout: Layout) -> None:
        task = self.scene.task
        briefs, shapes = self.state["briefs"][: task.size], self.state["rooms"]["shape"][: task.size]
        briefs[:] = self.scene.briefs
        briefs["strictness"] = briefs["rule_strictness"] = 1.0
        runs, lengths = to_runs(layout.cells, task.grid.columns)
        shapes["first"], shapes["length"] = offsets(task.needs), lengths
        self.runs[spans(shapes["first"], lengths)] = runs

    def _load_forest(self, forest: Forest) -> None:
        state, nodes = self.state, self.state["nodes"][: len(forest.nodes)]
        state["mode"], state["node_count"] = SLICING, len(nodes)
        nodes[:] = forest.nodes
        nodes["region"] = 0
        bays = nodes["region"][: len(forest.bay_lengths)]
        bays["first"], bays["length"] = forest.regions(3 * self.scene.bank + len(self.scene.runs))
        leaves = np.flatnonzero(nodes["room"] >= 0)
        state["briefs"]["leaf"][nodes["room"][leaves]] = leaves

    def _best(self) -> Draft:
        scene, state, forest = self.scene, self.state, self.forest
        rooms, best = state["best_rooms"][: scene.task.size], state["best"]
        layout = Layout(to_cells(self.runs[2 * scene.bank :], rooms["shape"], scene.grid.columns))
        untidiness = float(ROUGHNESS_PRICE * best["roughness"] + scene.exposure_price * best["exposed"])
        if forest is not None:
            forest = replace(forest, nodes=state["best_nodes"][: len(forest.nodes)].copy())
        fault, breach = round(float(best["fault"]), 5), round(float(best["breach"]), 5)
        energy = float(best["cost"]) + untidiness
        return Draft(layout, fault, breach, energy, untidiness, np.flatnonzero(rooms["fault"]), forest)
