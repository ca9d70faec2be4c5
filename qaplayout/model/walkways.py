"""Shortest walks along a grid's aisles and lifts."""

from functools import lru_cache
from typing import Any

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.site import Grid, Kind

_CACHED_NUMBERS = 8_000_000


class Walkways:
    """The graph whose nodes are the aisle and lift cells. Lengths are in the site's units."""

    def __init__(self, grid: Grid) -> None:
        from scipy.sparse.csgraph import connected_components

        self.grid = grid
        self.cells: Ints = np.flatnonzero(grid.kinds >= Kind.AISLE)
        nodes = np.full(grid.shape, -1)
        nodes.flat[self.cells] = np.arange(len(self.cells))
        padded = np.pad(nodes, ((0, 0), (1, 1), (1, 1)), constant_values=-1)
        sides = padded[:, :-2, 1:-1], padded[:, 1:-1, :-2], padded[:, 1:-1, 2:], padded[:, 2:, 1:-1]
        self.entrances: Ints = np.stack(sides, axis=-1).reshape(grid.size, 4)
        """The node on each side of each cell, or -1."""
        self.touches: Bools = self.entrances.max(axis=1) >= 0
        self.graph = self._graph(nodes)
        self.networks: Ints = np.append(connected_components(self.graph, directed=False)[1], -1)
        """The connected network of each node. The extra last entry answers for node -1."""
        self._tree = lru_cache(maxsize=_CACHED_NUMBERS // (len(self.cells) + 1))(self._grow_tree)

    def _graph(self, nodes: Ints) -> Any:
        from scipy.sparse import csr_array

        grid = self.grid
        edges = [
            _joined(nodes[:, :, :-1], nodes[:, :, 1:], grid.cell_size),
            _joined(nodes[:, :-1], nodes[:, 1:], grid.cell_size),
        ]
        lifts = np.where(grid.kinds == Kind.LIFT, nodes, -1)
        if (lifts >= 0).any():
            edges.append(_joined(lifts[:-1], lifts[1:], grid.floor_distance))
        else:
            edges += [self._stairs(nodes[floor], nodes[floor + 1]) for floor in range(grid.floors - 1)]
        first, second, lengths = (np.concatenate(part) for part in zip(*edges, strict=True))
        ends = np.concatenate([first, second]), np.concatenate([second, first])
        return csr_array((np.tile(lengths, 2), ends), shape=(len(self.cells),) * 2)

    def _stairs(self, below: Ints, above: Ints) -> tuple[Ints, Ints, Floats]:
        """Without lifts, floors join wherever their aisles come closest, as a rule right above each other."""
        from scipy.spatial import KDTree

        lower, upper = np.argwhere(below >= 0), np.argwhere(above >= 0)
        if not len(lower) or not len(upper):
            return _joined(below, above, 0.0)
        steps, nearest = KDTree(upper).query(lower, p=1)
        best = steps == steps.min()
        lengths = steps[best] * self.grid.cell_size + self.grid.floor_distance
        return below[below >= 0][best], above[above >= 0][nearest[best]], lengths

    def _grow_tree(self, door: int) -> tuple[Floats, Ints]:
        """From a door: the length to each node (and inf for node -1), and the node before it."""
        from scipy.sparse.csgraph import dijkstra

        starts = self.entrances[door][self.entrances[door] >= 0]
        if not len(starts):
            return np.full(len(self.cells) + 1, np.inf), np.full(len(self.cells), -1)
        lengths, previous, _ = dijkstra(self.graph, indices=starts, min_only=True, return_predecessors=True)
        return np.append(lengths, np.inf), previous

    def served(self) -> Ints:
        """The free cells beside the network that serves the most of them."""
        free = self.grid.free[self.touches[self.grid.free]]
        if not len(free):
            return free
        networks = self.networks[self.entrances[free]]
        cell_and_network = np.unique(np.column_stack([free.repeat(4), networks.ravel()]), axis=0)
        largest = np.bincount(cell_and_network[cell_and_network[:, 1] >= 0, 1]).argmax()
        return free[(networks == largest).any(axis=1)]

    def distances(self, sources: Ints, targets: Ints) -> Floats:
        """From door cell to door cell, with the step out and the step in; inf where there is no way."""
        if len(sources) > len(targets):
            return self.distances(targets, sources).T
        table = np.empty((len(sources), len(targets)))
        entrances = self.entrances[targets].T
        for row, door in enumerate(sources.tolist()):
            table[row] = self._tree(door)[0][entrances].min(axis=0) + 2 * self.grid.cell_size
        table[sources[:, None] == targets] = 0.0
        return table

    def path(self, source: int, target: int) -> list[int]:
        """The cells of a shortest walk, both doors included, or nothing where there is no way."""
        lengths, previous = self._tree(source)
        node = self.entrances[target][lengths[self.entrances[target]].argmin()]
        if np.isinf(lengths[node]):
            return []
        cells = [target]
        while node >= 0:
            cells.append(int(self.cells[node]))
            node = previous[node]
        return [source, *reversed(cells)]

    def traffic(self, source: int, targets: Ints, amounts: Floats) -> Floats:
        """How much of what one door sends to others crosses each node."""
        lengths, previous = self._tree(source)
        entrances = self.entrances[targets]
        nodes = entrances[np.arange(len(targets)), lengths[entrances].argmin(axis=1)]
        walking = np.isfinite(lengths[nodes]) & (targets != source)
        load = np.zeros(len(self.cells))
        while walking.any():
            nodes, amounts = nodes[walking], amounts[walking]
            np.add.at(load, nodes, amounts)
            nodes = previous[nodes]
            walking = nodes >= 0
        return load


def _joined(first: Ints, second: Ints, length: float) -> tuple[Ints, Ints, Floats]:
    both = (first >= 0) & (second >= 0)
    return first[both], second[both], np.full(both.sum(), length)


@lru_cache(maxsize=2)
def walkways(grid: Grid) -> Walkways:
    return Walkways(grid)
