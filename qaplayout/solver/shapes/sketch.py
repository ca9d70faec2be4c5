"""A rough place for every department, from which a first slicing tree is built."""

from contextlib import nullcontext
from itertools import chain

import numpy as np
from threadpoolctl import threadpool_limits

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.layout import Layout
from qaplayout.model.site import Grid
from qaplayout.solver.shapes.runs import offsets
from qaplayout.solver.shapes.task import Task

_FEW = 50


def flow_map(task: Task) -> Floats:
    """Two coordinates for each department, close where flows are heavy: the flow graph's spectral drawing."""
    from scipy.linalg import eigh

    if task.size < 3:
        return np.eye(2)[: task.size]
    ties = np.maximum(task.weights, 0.0)
    ties = ties / (ties.mean() or 1.0) + 0.02
    scale = 1 / np.sqrt(ties.sum(axis=1))
    # BLAS threads that wait for a busy core make this many times slower.
    with threadpool_limits(1, "blas") if task.size > _FEW else nullcontext():
        vectors = eigh(ties * scale * scale[:, None], subset_by_index=(task.size - 3, task.size - 2))[1]
    points = vectors * scale[:, None]
    return points / points.std(axis=0)


def cell_points(grid: Grid, cells: Ints) -> Floats:
    """Rows and columns, with the floors so far apart that no cell is nearest to one on another floor."""
    floors, rows, columns = grid.positions(cells)
    return np.column_stack([rows + floors * 2.0 * (grid.rows + grid.columns), columns])


def layout_points(task: Task, layout: Layout, random: np.random.Generator) -> Floats:
    """The middle of each department, and any cell for one that is off the plan."""
    points = cell_points(task.grid, random.choice(np.flatnonzero(task.space), task.size))
    sizes = np.array([len(cells) for cells in layout.cells])
    cells = cell_points(task.grid, np.fromiter(chain.from_iterable(layout.cells), np.int64))
    points[sizes > 0] = np.add.reduceat(cells, offsets(sizes)[sizes > 0]) / sizes[sizes > 0, None]
    return points


def sketch(task: Task, flows: Floats, space: Bools, random: np.random.Generator) -> Floats:
    """Turns the flow map at random and spreads it over the space, by halving both again and again."""
    angle, mirror = random.uniform(0, 2 * np.pi), random.choice([-1, 1])
    turned = flows @ [[np.cos(angle), mirror * np.sin(angle)], [-np.sin(angle), mirror * np.cos(angle)]]
    turned += random.normal(0, 0.05, turned.shape)
    points = np.zeros((task.size, 2))
    pending = [(task.movable, cell_points(task.grid, np.flatnonzero(space)))]
    while pending:
        departments, cells = pending.pop()
        if len(departments) == 1 or len(cells) < 2:
            points[departments] = cells[len(cells) // 2]
            continue
        axis = int(np.ptp(cells[:, 1]) > np.ptp(cells[:, 0]))
        low, high, share = halve(departments, turned[departments, axis], task.needs[departments])
        ordered = cells[np.argsort(cells[:, axis], kind="stable")]
        count = min(max(round(share * len(cells)), 1), len(cells) - 1)
        pending += [(low, ordered[:count]), (high, ordered[count:])]
    return points


def halve(items: Ints, positions: Floats, areas: Floats | Ints) -> tuple[Ints, Ints, float]:
    """Two or more items split by position into parts of about equal area, and the first part's share."""
    order = np.argsort(positions, kind="stable")
    shares = np.cumsum(areas[order]) / areas.sum()
    count = int(np.abs(shares[:-1] - 0.5).argmin()) + 1
    return items[order[:count]], items[order[count:]], float(shares[count - 1])
