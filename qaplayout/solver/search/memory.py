"""The kernels' working memory. They allocate nothing themselves."""

from math import prod
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from qaplayout.model.arrays import Floats
from qaplayout.solver.kernels.annealing import Chain
from qaplayout.solver.kernels.lanes import LANES
from qaplayout.solver.kernels.swap_table import Workspace
from qaplayout.solver.kernels.swaps import Slots, Tables, Terms
from qaplayout.solver.kernels.tabu import Guard

CACHE_LINE = 64


def aligned(shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """Zeros on cache lines of their own. A vector that straddles two lines takes twice as long."""
    size = prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 2 * CACHE_LINE, dtype=np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return memory[start : start + size].view(dtype).reshape(shape)


def tabu_memory(tables: Tables) -> tuple[Workspace, Guard]:
    layers, rows, width = tables.flow.shape
    number, pairs = tables.flow.dtype, (rows - 1) * width
    workspace = Workspace(
        p=aligned((width,), np.uint32),
        delta=aligned((pairs,), number),
        until=aligned((pairs,), np.int32),
        left=aligned(tables.barred.shape, np.int32),
        u=aligned((layers, width), number),
        v=aligned((layers, width), number),
        w=aligned((width,), number),
        rows=aligned((5, width), number),
        stamps=aligned((4, width), np.int32),
        terms=_terms(tables),
    )
    return workspace, Guard(aligned(tables.barred.shape, np.int32), aligned((width,), np.float64))


def annealing_chain(tables: Tables, layout: Slots, luck: Floats, seed: int) -> Chain:
    number, width = tables.flow.dtype, tables.flow.shape[2]
    chain = Chain(
        p=aligned(layout.shape, np.uint32),
        occupant=aligned(layout.shape, np.uint32),
        table=aligned(tables.linear.shape, number),
        own=aligned((width,), number),
        v=aligned((width,), number),
        terms=_terms(tables),
        luck=luck,
        cursor=aligned((3,), np.int64),
    )
    chain.p[:], chain.occupant[:], chain.cursor[2] = layout, np.argsort(layout), seed
    return chain


def _terms(tables: Tables) -> Terms:
    shape = (len(tables.linear) + LANES,)
    return Terms(aligned(shape, np.int64), aligned(shape, tables.flow.dtype))
