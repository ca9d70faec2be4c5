"""The outlines of sets of cells, in columns and rows."""

from collections import defaultdict

import numpy as np

from qaplayout.model.arrays import Bools

Corner = tuple[int, int]


def outlines(mask: Bools) -> list[list[Corner]]:
    """The closed loops around the true cells, as their corners (x, y). Holes are loops too."""
    padded = np.pad(mask, 1)
    following: defaultdict[Corner, list[Corner]] = defaultdict(list)
    # Each bare side of a cell is an edge that runs clockwise around it.
    for beyond, start, end in (
        (padded[:-2, 1:-1], (0, 0), (1, 0)),
        (padded[1:-1, 2:], (1, 0), (1, 1)),
        (padded[2:, 1:-1], (1, 1), (0, 1)),
        (padded[1:-1, :-2], (0, 1), (0, 0)),
    ):
        for y, x in np.argwhere(mask & ~beyond).tolist():
            following[x + start[0], y + start[1]].append((x + end[0], y + end[1]))
    loops = []
    for first in list(following):
        while following[first]:
            loop = [first]
            while (corner := following[loop[-1]].pop()) != first:
                loop.append(corner)
            loops.append(_turns(loop))
    return loops


def _turns(loop: list[Corner]) -> list[Corner]:
    triples = zip([loop[-1], *loop[:-1]], loop, [*loop[1:], loop[0]], strict=True)
    return [corner for before, corner, after in triples if before[0] != after[0] and before[1] != after[1]]


def largest_rectangle(mask: Bools) -> tuple[int, int, int, int]:
    """The x, y, width and height of the largest rectangle of true cells: where a label goes."""
    rows, columns = mask.shape
    if mask.all():
        return 0, 0, columns, rows
    best = (0, 0, 0, 0)
    heights = np.zeros(columns, dtype=np.int64)
    for row in range(rows):
        heights = np.where(mask[row], heights + 1, 0)
        rising: list[tuple[int, int]] = []
        for column, height in enumerate([*heights.tolist(), 0]):
            left = column
            while rising and rising[-1][1] >= height:
                left, tall = rising.pop()
                if (column - left) * tall > best[2] * best[3]:
                    best = (left, row - tall + 1, column - left, tall)
            rising.append((left, height))
    return best
