"""The parts of a site that slicing trees are laid over."""

import numpy as np

from qaplayout.model.arrays import Bools, Ints
from qaplayout.model.layout import Layout
from qaplayout.model.site import Grid, Metric
from qaplayout.model.walkways import walkways
from qaplayout.solver.shapes.sketch import cell_points
from qaplayout.solver.shapes.task import Task


def bays(grid: Grid, space: Bools) -> list[Ints]:
    """The connected pieces of a space, largest first. Along aisles, only those that touch one."""
    from scipy.ndimage import label

    within_a_floor = np.zeros((3, 3, 3), dtype=bool)
    within_a_floor[1, 1, :] = within_a_floor[1, :, 1] = True
    labels = label(space.reshape(grid.shape), within_a_floor)[0].ravel()
    pieces = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])[1:]
    if grid.metric == Metric.AISLE:
        pieces = [piece for piece in pieces if walkways(grid).touches[piece].any()]
    return sorted(pieces, key=len, reverse=True)


def has_pillars(task: Task) -> bool:
    """Whether some obstacles are so small that a department may well be built around one."""
    from scipy.ndimage import label

    sizes = np.bincount(label(~task.space.reshape(-1, task.grid.columns))[0].ravel())[1:]
    return bool((sizes <= task.needs[task.movable].max() / 10).any())


def core(task: Task, centre: int, roominess: float) -> Bools:
    """A compact part of a roomy site around a cell, with the places that zones and pins ask for."""
    grid, cells = task.grid, np.flatnonzero(task.space)
    floors, rows, columns = np.array(grid.positions(cells)) - np.array(grid.position(centre))[:, None]
    away = np.maximum(abs(rows), abs(columns)) + abs(floors) * grid.floor_distance / grid.cell_size
    if grid.metric == Metric.AISLE:
        away += _beyond_reach(task)[cells] * grid.size
    wanted = min(len(cells), int(roominess * task.needs[task.movable].sum()))
    space = np.zeros_like(task.space)
    space[cells[away <= np.partition(away, wanted - 1)[wanted - 1]]] = True
    points = cell_points(grid, cells)
    for facility, pin in task.pins.items():
        gaps = np.abs(points - cell_points(grid, np.array([min(pin)]))).max(axis=1)
        space[cells[gaps <= np.sqrt(task.needs[facility])]] = True
    for zone in task.zones.values():
        if space[list(zone)].mean() < 0.5:
            space[list(zone)] = True
    return space & task.space


def _beyond_reach(task: Task) -> Bools:
    """The cells farther from any aisle than a large department is deep."""
    from scipy.ndimage import maximum_filter

    side = 2 * int(1.2 * np.sqrt(np.percentile(task.needs[task.movable], 75))) + 1
    return ~maximum_filter(walkways(task.grid).touches.reshape(task.grid.shape), (1, side, side)).ravel()


def joint_space(task: Task, layout: Layout, departments: Ints) -> Bools:
    """The cells of some departments, and the empty ones around them."""
    from scipy.ndimage import maximum_filter

    held, taken = np.zeros_like(task.space), np.zeros_like(task.space)
    taken[list(layout.occupants)] = True
    held[[cell for index in departments for cell in layout.cells[index]]] = True
    side = 2 * int(np.sqrt(task.needs[departments].mean())) + 1
    around = maximum_filter(held.reshape(task.grid.shape), (1, side, side)).ravel()
    lacking = (held | (around & ~taken & task.space)).sum() < task.needs[departments].sum()
    return held | ((around | lacking) & ~taken & task.space)
