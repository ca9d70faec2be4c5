"""The site's distances, in the form that the kernels look up: routes by lift, and walks between doors."""

from dataclasses import dataclass
from itertools import count, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Floats, Ints
from qaplayout.model.distance import lift_network
from qaplayout.model.site import Grid, Kind, Metric
from qaplayout.model.walkways import walkways
from qaplayout.solver.control import Control
from qaplayout.solver.kernels.shapes.records import Cell, Route, zeros

_MOST_STATIONS = 1_200
_MOST_STEPS = 3_000_000
"""Stations × aisle cells, which is what finding the walks takes."""
_STATIONS_AT_ONCE = 32


@dataclass(frozen=True)
class Ways:
    cells: NDArray[Any]
    walks: Floats
    routes: NDArray[Any]
    route_starts: Ints
    slack: float = 0.0
    """The most that a walk can be out, in cells, where neighbouring doors share a station."""


def ways_of(grid: Grid, control: Control) -> Ways:
    no_routes = zeros(0, Route), np.zeros(0, np.int64)
    if grid.metric != Metric.AISLE:
        has_lifts = grid.floors > 1 and bool((grid.kinds == Kind.LIFT).any())
        return Ways(zeros(0, Cell), np.zeros((0, 0)), *(_lift_routes(grid) if has_lifts else no_routes))
    doors = np.flatnonzero(walkways(grid).touches & (grid.kinds.ravel() == Kind.FREE))
    stations, station_of_door, spread = _stations(grid, doors)
    cells = _door_table(grid, doors, station_of_door)
    return Ways(cells, _walks(grid, stations, control), *no_routes, slack=4.0 * (spread - 1))


def _lift_routes(grid: Grid) -> tuple[NDArray[Any], Ints]:
    """For each two floors, the lifts to enter and leave by, unless walking to another is as good."""
    lifts, between = lift_network(grid)
    on_floor = [np.flatnonzero(lifts.floors == floor) for floor in range(grid.floors)]
    parts = []
    for here, there in product(on_floor, repeat=2):
        lengths = between[np.ix_(here, there)]
        needed = np.isfinite(lengths) & (here is not there)
        needed &= ~_bypassed(between[np.ix_(here, here)], lengths)
        needed &= ~_bypassed(between[np.ix_(there, there)], lengths.T).T
        entries, exits = np.nonzero(needed)
        part = zeros(len(entries), Route)
        part["from_x"], part["from_y"] = lifts.x[here[entries]], lifts.y[here[entries]]
        part["to_x"], part["to_y"] = lifts.x[there[exits]], lifts.y[there[exits]]
        part["length"] = lengths[needed] / grid.cell_size
        parts.append(part)
    return np.concatenate(parts), np.cumsum([0, *map(len, parts)])


def _bypassed(walks: Floats, lengths: Floats) -> NDArray[np.bool_]:
    """Which of the ways begin with a walk to another lift on the same floor."""
    detours = np.full(lengths.shape, np.inf)
    for stop, onward in enumerate(lengths):
        first_leg = np.where(np.arange(len(walks)) == stop, np.inf, walks[:, stop])
        np.minimum(detours, first_leg[:, None] + onward, out=detours)
    return detours <= lengths * (1 + 1e-12)


def _stations(grid: Grid, doors: Ints) -> tuple[Ints, Ints, int]:
    """The doors that walks are measured between: all, or on a vast site one for each square of some side."""
    ways = walkways(grid)
    most = min(_MOST_STATIONS, max(200, _MOST_STEPS // max(1, len(ways.cells))))
    if len(doors) <= most:
        return doors, np.arange(len(doors)), 1
    entrances = ways.entrances[doors].max(axis=1)
    floors, rows, columns = grid.positions(ways.cells[entrances])
    for spread in count(2):
        squares = np.ravel_multi_index((floors, rows // spread, columns // spread), grid.shape)
        keys = squares * len(ways.networks) + ways.networks[entrances]
        _, firsts, station_of_door = np.unique(keys, return_index=True, return_inverse=True)
        if len(firsts) <= most or spread >= max(grid.shape):
            break
    return doors[firsts], station_of_door, spread


def _walks(grid: Grid, stations: Ints, control: Control) -> Floats:
    """A run that is stopped meanwhile makes do with distances that ignore the walls."""
    floors, rows, columns = grid.positions(stations)
    walks = np.zeros((max(1, len(stations)),) * 2)
    for first in range(0, len(stations), _STATIONS_AT_ONCE):
        some = slice(first, first + _STATIONS_AT_ONCE)
        if first and control.observer.stop.is_set():
            walks[some] = sum(np.abs(axis[some, None] - axis) for axis in (floors, rows, columns))
        else:
            walks[some] = walkways(grid).distances(stations[some], stations) / grid.cell_size
    # Two doors that share a station are still a step out and a step in apart.
    np.fill_diagonal(walks, 2.0)
    return walks


def _door_table(grid: Grid, doors: Ints, station_of_door: Ints) -> NDArray[Any]:
    from scipy.ndimage import distance_transform_edt

    stations = np.full(grid.shape, -1)
    stations.flat[doors] = station_of_door
    columns, is_door = np.arange(grid.columns), stations >= 0
    cells = zeros(grid.shape, Cell)
    cells["door_before"] = np.maximum.accumulate(np.where(is_door, columns, -1), axis=2)
    backwards = np.where(is_door, columns, grid.columns)[..., ::-1]
    cells["door_after"] = np.minimum.accumulate(backwards, axis=2)[..., ::-1]
    if len(doors):
        far = grid.rows + grid.columns
        gaps, nearest = distance_transform_edt(~is_door, sampling=(far, 1, 1), return_indices=True)
        cells["aisle_gap"], cells["station"] = gaps, stations[tuple(nearest)]
        cells["door_row"], cells["door_column"] = nearest[0] * grid.rows + nearest[1], nearest[2]
    return cells.ravel()
