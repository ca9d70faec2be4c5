"""Random numbers that belong to one annealer, so that no thread disturbs another's."""

from qaplayout.solver.kernels.shapes.records import State
from qaplayout.solver.kernels.shapes.routines import routine


@routine
def below(state: State, limit: int) -> int:
    """One of 0 … limit − 1, from the high bits of Knuth's 64-bit congruential generator."""
    state.seed = state.seed * 6364136223846793005 + 1442695040888963407
    return (((state.seed >> 33) & 0x7FFFFFFF) * limit) >> 31


@routine
def percent(state: State, chance: int) -> bool:
    return below(state, 100) < chance
