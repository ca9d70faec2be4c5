"""Finds the grid, if there is one, whose rectilinear distances are exactly a given table."""

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.model.errors import MAX_CELLS
from qaplayout.model.site import Grid, Kind

_MOST_CELLS_PER_LOCATION = 6
"""A grid emptier than this is drawn better as points."""
_MOST_RETRIES = 500


def recover_grid(table: Floats) -> Grid | None:
    """Cells that are no location are blocked, and `numbering` keeps the table's order."""
    size = len(table)
    if size == 1:
        return None if table.any() else Grid(1, 1, unit="")
    apart = table[~np.eye(size, dtype=bool)]
    if apart.min() <= 0 or table.diagonal().any() or not np.array_equal(table, table.T):
        return None
    cell_size = float(apart.min())
    if apart.max() > 2 * size * cell_size:
        return None
    steps = np.rint(table / cell_size).astype(np.int64)
    if not np.array_equal(steps * cell_size, table) or (positions := _embedded(steps)) is None:
        return None
    rows, columns = _upright(positions)
    height, width = int(rows.max()) + 1, int(columns.max()) + 1
    if height * width > min(_MOST_CELLS_PER_LOCATION * size, MAX_CELLS):
        return None
    cells = rows * width + columns
    kinds = np.full(height * width, Kind.BLOCKED, dtype=np.uint8)
    kinds[cells] = Kind.FREE
    numbering = () if np.array_equal(cells, np.arange(len(kinds))) else tuple(cells.tolist())
    return Grid(height, width, cells=kinds.tobytes(), cell_size=cell_size, unit="", numbering=numbering)


def _embedded(steps: Ints) -> Ints | None:
    """The row and column of each location. Each one that is fixed strikes out the others' candidates."""
    size = len(steps)
    # A row can be bent and keep its distances, but is meant straight.
    line = np.column_stack([np.zeros(size, dtype=np.int64), steps[steps[0].argmax()]])
    if _reproduces(line, steps):
        return line
    pending, retries = [_rings(steps[0])], 0
    while pending and retries < _MOST_RETRIES:
        candidates = pending.pop()
        counts = np.bincount(candidates[:, 0], minlength=size)
        if counts.max() == 1 == counts.min() and _reproduces(candidates[:, 1:], steps):
            return candidates[:, 1:]
        if counts.min() == 0 or counts.max() == 1:
            retries += 1
            continue
        undecided = np.where(counts > 1, counts, len(candidates) + 1).argmin()
        options = candidates[candidates[:, 0] == undecided, 1:]
        settled = candidates[counts[candidates[:, 0]] == 1, 1:]
        # The most compact choice goes on the stack last, and so is tried first.
        for position in options[np.argsort(-((options - settled.mean(axis=0)) ** 2).sum(axis=1))]:
            away = np.abs(candidates[:, 1:] - position).sum(axis=1)
            pending.append(candidates[away == steps[undecided, candidates[:, 0]]])
    return None


def _rings(radii: Ints) -> Ints:
    """(location, row, column) of every cell that is as far from the origin as the location must be."""
    rings = [np.zeros((1, 3), dtype=np.int64)]
    for location, radius in enumerate(radii[1:].tolist(), start=1):
        across = np.arange(radius)
        down = radius - across
        rows, columns = np.r_[across, down, -across, -down], np.r_[down, -across, -down, across]
        rings.append(np.column_stack([np.full(4 * radius, location), rows, columns]))
    return np.concatenate(rings)


def _reproduces(positions: Ints, steps: Ints) -> bool:
    return np.array_equal(np.abs(positions[:, None] - positions).sum(axis=2), steps)


def _upright(positions: Ints) -> tuple[Ints, Ints]:
    """Of the eight mirror images, the one whose numbers run most nearly row by row."""
    images = [
        (down * rows - (down * rows).min(), across * columns - (across * columns).min())
        for rows, columns in (positions.T, positions.T[::-1])
        for down in (1, -1)
        for across in (1, -1)
    ]

    def disorder(image: tuple[Ints, Ints]) -> tuple[int, int]:
        rows, columns = image
        return int(np.abs(np.lexsort((columns, rows)) - np.arange(len(rows))).sum()), int(rows.max())

    return min(images, key=disorder)
