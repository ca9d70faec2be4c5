"""Builds a slicing tree for each bay, from a rough place for each department."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.solver.kernels.shapes.records import BAY, CUT, MAX_BAYS, MAX_NODES, PLAIN, SPARE, Node, zeros
from qaplayout.solver.shapes.runs import offsets, to_runs
from qaplayout.solver.shapes.sketch import cell_points, halve
from qaplayout.solver.shapes.spaces import bays
from qaplayout.solver.shapes.task import Task

_MOST_SPARE_LEAVES = 48


@dataclass(frozen=True)
class Forest:
    nodes: NDArray[Any]
    """The first nodes are the bays."""
    runs: NDArray[Any]
    bay_lengths: Ints

    def regions(self, first: int) -> tuple[Ints, Ints]:
        """Where each bay's runs start, and how many they are, when all of them start at `first`."""
        return first + offsets(self.bay_lengths), self.bay_lengths


def plant(
    task: Task, departments: Ints, points: Floats, space: Bools, random: np.random.Generator
) -> Forest | None:
    """None when no bay of the space can hold any of the departments."""
    smallest = task.needs[departments].min()
    pieces = [piece for piece in bays(task.grid, space) if len(piece) >= smallest][:MAX_BAYS]
    if not pieces:
        return None
    points = _obeying_rules(task, points, random)
    cells = [cell_points(task.grid, piece) for piece in pieces]
    chosen = _choose_bays(task, departments, points, cells)
    builder = _Builder(len(pieces), random)
    for bay, piece in enumerate(cells):
        members = departments[chosen == bay]
        builder.fill_bay(bay, piece, members, task.needs[members], points[members])
    return Forest(
        builder.nodes[: builder.count].copy(),
        *to_runs([piece.tolist() for piece in pieces], task.grid.columns),
    )


def _obeying_rules(task: Task, points: Floats, random: np.random.Generator) -> Floats:
    points = points.copy()
    for facility, cells in {**task.zones, **task.pins}.items():
        allowed = cell_points(task.grid, np.fromiter(cells, np.int64))
        if len(allowed) and np.abs(allowed - points[facility]).sum(axis=1).min() > 1:
            points[facility] = random.choice(allowed)
    return points


def _choose_bays(task: Task, departments: Ints, points: Floats, cells: list[Floats]) -> Ints:
    """Those that rules tie down choose first, and then the largest: the nearest bay that still has room."""
    lows, highs = (np.array([end(piece, axis=0) for piece in cells]) for end in (np.min, np.max))
    left = np.array([len(piece) for piece in cells])
    unbound = [index not in task.zones and index not in task.pins for index in departments]
    chosen = np.zeros(len(departments), dtype=np.int64)
    for position in np.lexsort((-task.needs[departments], np.array(unbound))):
        point, need = points[departments[position]], task.needs[departments[position]]
        gaps = np.abs(np.clip(point, lows, highs) - point).sum(axis=1)
        chosen[position] = np.lexsort((gaps, np.maximum(need - left, 0)))[0]
        left[chosen[position]] -= need
    return chosen


class _Builder:
    def __init__(self, bay_count: int, random: np.random.Generator) -> None:
        self.nodes = zeros(MAX_NODES, Node)
        self.count = self.bay_count = bay_count
        self.random = random

    def fill_bay(self, bay: int, cells: Floats, members: Ints, needs: Ints, points: Floats) -> None:
        """Spare space becomes a few leaves of its own, as far from the departments as can be."""
        spare = max(0, len(cells) - int(needs.sum()))
        count = min(len(needs) // 4 + 3, 2 * len(needs), _MOST_SPARE_LEAVES)
        count = min(count, 1 + int(4 * spare / needs.mean())) if count else 1
        if not spare and self.bay_count == 1:
            count = 0
        padding = max(0.5, spare / max(count, 1))
        leaves = [self._leaf(index, need, 0.0) for index, need in zip(members, needs, strict=True)]
        samples = self.random.choice(cells, 30 * count)
        for options in samples.reshape(count, 30, 2):
            gaps = np.abs(options[:, None] - points).sum(axis=2).min(axis=1, initial=np.inf)
            points = np.vstack([points, options[gaps.argmax()]])
            leaves.append(self._leaf(SPARE, 0, padding))
        root = self._join(np.array(leaves), points, np.ptp(cells, axis=0) + 1)
        self.nodes[["room", "parent", "low", "high"]][bay] = BAY, -1, root, -1
        self.nodes["parent"][root] = bay

    def _leaf(self, room: int, need: int, padding: float) -> int:
        style = PLAIN | int(self.random.integers(PLAIN))
        return self._add(room=room, need=need, padding=padding, style=style, width=max(1, round(need**0.5)))

    def _join(self, leaves: Ints, points: Floats, sides: Floats) -> int:
        if len(leaves) == 1:
            return int(leaves[0])
        needs, paddings = self.nodes["need"][leaves], self.nodes["padding"][leaves]
        upright = int(sides[1] > sides[0])
        low, high, share = halve(np.arange(len(leaves)), points[:, upright], needs + paddings)
        children = [
            self._join(leaves[part], points[part], sides * np.where(np.arange(2) == upright, portion, 1))
            for part, portion in ((low, share), (high, 1 - share))
        ]
        joint = self._add(room=CUT, low=children[0], high=children[1], upright=upright, straight=1)
        self.nodes[["need", "padding"]][joint] = needs.sum(), paddings.sum()
        self.nodes["parent"][children] = joint
        return joint

    def _add(self, **fields: float) -> int:
        node = self.nodes[self.count]
        for name, value in fields.items():
            node[name] = value
        self.count += 1
        return self.count - 1
