"""Between sets of cells and the runs that the kernels work on."""

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Ints
from qaplayout.model.layout import Cells
from qaplayout.solver.kernels.shapes.records import Run, zeros


def to_runs(sets: Sequence[Sequence[int]], columns: int) -> tuple[NDArray[Any], Ints]:
    """The runs of sorted sets of cells, one set after another, and how many runs each set has."""
    cells = np.fromiter(chain.from_iterable(sets), dtype=np.int64)
    members = np.repeat(np.arange(len(sets)), [len(each) for each in sets])
    opens = (np.diff(cells, prepend=-2) != 1) | (cells % columns == 0) | (np.diff(members, prepend=-1) != 0)
    firsts = np.flatnonzero(opens)
    runs = zeros(len(firsts), Run)
    runs["row"], runs["start"] = np.divmod(cells[firsts], columns)
    runs["end"] = runs["start"] + np.diff(firsts, append=len(cells))
    return runs, np.bincount(members[firsts], minlength=len(sets))


def to_cells(pool: NDArray[Any], regions: NDArray[Any], columns: int) -> tuple[Cells, ...]:
    runs = pool[spans(regions["first"], regions["length"])]
    cells = spans(runs["row"] * columns + runs["start"], runs["end"] - runs["start"]).tolist()
    return tuple(tuple(cells[start:end]) for start, end in pairwise([0, *np.cumsum(regions["size"])]))


def spans(firsts: Ints, lengths: Ints) -> Ints:
    """The ranges that start at `firsts`, joined."""
    return np.repeat(firsts - offsets(lengths), lengths) + np.arange(lengths.sum())


def offsets(lengths: Ints) -> Ints:
    """Where each item starts when they are laid end to end."""
    return np.cumsum(lengths) - lengths
