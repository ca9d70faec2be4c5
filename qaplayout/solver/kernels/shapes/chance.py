"""Random numbers that belong to one annealer, so that no thread disturbs another's."""

import numpy as np

from qaplayout.solver.kernels.shapes.records import State
from qaplayout.solver.kernels.shapes.routines import routine

_FACTOR, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)


@routine
def scrambled(number: int) -> int:
    """A step of Knuth's 64-bit congruential generator. Unsigned, as signed numbers must never overflow."""
    return int(np.int64(np.uint64(number) * _FACTOR + _INCREMENT))


@routine
def below(state: State, limit: int) -> int:
    """One of 0 … limit − 1."""
    state.seed = scrambled(state.seed)
    return (((state.seed >> 33) & 0x7FFFFFFF) * limit) >> 31


@routine
def percent(state: State, chance: int) -> bool:
    return below(state, 100) < chance
