"""How far it is between cells and between facilities. Where there is no way, it is inf."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from qaplayout.model.arrays import Floats, Ints
from qaplayout.model.layout import Layout
from qaplayout.model.site import Grid, Kind, Metric, Points, Site
from qaplayout.model.walkways import walkways


@dataclass(frozen=True)
class Spots:
    """The places that distances are measured between."""

    doors: Ints
    floors: Ints
    x: Floats
    y: Floats
    """Centroids. On a grid they are in cells, and the middle of A1 is (0, 0)."""


def location_spots(site: Site, locations: ArrayLike) -> Spots:
    doors = np.asarray(locations, dtype=np.int64)
    if isinstance(site, Points):
        return Spots(doors, np.zeros_like(doors), site.coordinates[doors, 0], site.coordinates[doors, 1])
    floors, rows, columns = site.positions(doors)
    return Spots(doors, floors, columns.astype(float), rows.astype(float))


def facility_spots(site: Site, layout: Layout, facilities: Sequence[int]) -> Spots:
    """The centroids and doors of placed facilities."""
    spots = location_spots(site, [layout.cells[facility][0] for facility in facilities])
    for index, facility in enumerate(facilities):
        if len(layout.cells[facility]) > 1 and isinstance(site, Grid):
            _, rows, columns = site.positions(layout.cells[facility])
            spots.x[index], spots.y[index] = columns.mean(), rows.mean()
            if site.metric == Metric.AISLE:
                spots.doors[index] = door_of(site, layout, facility)
    return spots


def door_of(grid: Grid, layout: Layout, facility: int) -> int:
    """The chosen door, or else the facility's first cell on an aisle among those nearest its centroid."""
    touches = walkways(grid).touches
    chosen = layout.chosen_door(facility)
    if chosen is not None and touches[chosen]:
        return chosen
    cells = np.array(layout.cells[facility])
    _, rows, columns = grid.positions(cells)
    # Scaled by the cell count, so that ties are exact.
    away = (rows * len(cells) - rows.sum()) ** 2 + (columns * len(cells) - columns.sum()) ** 2
    return int(cells[np.where(touches[cells], away, np.inf).argmin()])


def distances(site: Site, sources: Spots, targets: Spots) -> Floats:
    if isinstance(site, Points):
        if site.table is not None:
            return site.table[np.ix_(sources.doors, targets.doors)]
        return _level(site.metric, sources, targets)
    if site.metric == Metric.AISLE:
        return walkways(site).distances(sources.doors, targets.doors)
    table = _level(site.metric, sources, targets) * site.cell_size
    if site.floors == 1:
        return table
    climbs = np.abs(sources.floors[:, None] - targets.floors)
    lifts, between_lifts = lift_network(site)
    if not len(lifts.doors):
        return table + climbs * site.floor_distance
    by_lift = _shortest(
        _shortest(_same_floor(site, sources, lifts), between_lifts), _same_floor(site, lifts, targets)
    )
    return np.where(climbs == 0, table, by_lift)


def location_distances(site: Site, sources: ArrayLike, targets: ArrayLike) -> Floats:
    return distances(site, location_spots(site, sources), location_spots(site, targets))


def facility_distances(site: Site, layout: Layout) -> Floats:
    """Between all facilities; 0 for one that is off the plan."""
    placed = layout.placed
    spots = facility_spots(site, layout, placed)
    if layout.complete:
        return distances(site, spots, spots)
    table = np.zeros((len(layout.cells),) * 2)
    table[np.ix_(placed, placed)] = distances(site, spots, spots)
    return table


@lru_cache(maxsize=2)
def lift_network(grid: Grid) -> tuple[Spots, Floats]:
    """The lift cells, and the shortest way between each two when floors are crossed freely."""
    lifts = location_spots(grid, np.flatnonzero(grid.kinds == Kind.LIFT))
    if not len(lifts.doors):
        return lifts, np.zeros((0, 0))
    from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

    direct = _same_floor(grid, lifts, lifts)
    direct[np.abs(lifts.doors[:, None] - lifts.doors) == grid.rows * grid.columns] = grid.floor_distance
    return lifts, shortest_path(csgraph_from_dense(direct, null_value=np.inf))


def _level(metric: Metric, sources: Spots, targets: Spots) -> Floats:
    across, down = sources.x[:, None] - targets.x, sources.y[:, None] - targets.y
    return np.hypot(across, down) if metric == Metric.EUCLIDEAN else np.abs(across) + np.abs(down)


def _same_floor(grid: Grid, sources: Spots, targets: Spots) -> Floats:
    table = _level(grid.metric, sources, targets) * grid.cell_size
    return np.where(sources.floors[:, None] == targets.floors, table, np.inf)


def _shortest(first_leg: Floats, second_leg: Floats) -> Floats:
    """The best total over every stop between two legs."""
    best = np.full((first_leg.shape[0], second_leg.shape[1]), np.inf)
    for stop in range(first_leg.shape[1]):
        np.minimum(best, first_leg[:, stop, None] + second_leg[stop], out=best)
    return best
