"""Crossover and survival in a population of layouts.

A layout's pattern is the kind of facility on each location. Two layouts are as far apart as the number of
locations on which their patterns differ, in the mirror image that fits best.
"""

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Bools, Ints
from qaplayout.solver.kernels.jit import bare_kernel, inlined
from qaplayout.solver.kernels.lanes import plain_loops
from qaplayout.solver.kernels.swaps import Slots, Stamps, below, next_random, wide

Patterns = NDArray[np.uint16]
"""layouts × mirrors × locations."""


@inlined
def _nearest_image(patterns: Patterns, one: int, other: int) -> tuple[int, int]:
    """How far apart two layouts are, and in which image of the other."""
    _, mirrors, m = patterns.shape
    fewest, nearest = m + 1, 0
    for mirror in range(mirrors):
        differences = np.int32(0)
        for location in range(m):
            differences = np.int32(
                differences + (patterns[one, 0, location] != patterns[other, mirror, location])
            )
        if differences < fewest:
            fewest, nearest = differences, mirror
    return fewest, nearest


@inlined
def _swap_if_allowed(p: Slots, occupant: Ints, kind: Stamps, barred: Stamps, a: int, b: int) -> None:
    i, j = occupant[a], occupant[b]
    if not (barred[kind[i], b] or barred[kind[j], a]):
        p[i], p[j], occupant[a], occupant[b] = b, a, j, i


@bare_kernel
def cross(
    children: Slots,
    patterns: Patterns,
    parents: Ints,
    regions: Bools,
    shakes: Ints,
    kind: Stamps,
    barred: Stamps,
    occupant: Ints,
    state: int,
) -> None:
    """Each child, a copy of one parent, takes the other's facilities in its region, then random swaps."""
    plain_loops()
    n, m = len(barred) - 1, children.shape[1]
    for child in range(len(children)):
        p = children[child]
        _, mirror = _nearest_image(patterns, parents[child, 0], parents[child, 1])
        wanted = patterns[parents[child, 1], mirror]
        for i in range(m):
            occupant[p[i]] = i
        for location in range(m):
            if regions[child, location] and kind[occupant[location]] != wanted[location]:
                state = next_random(state)
                start = below(state, m)
                for step in range(m):
                    source = start + step - (m if start + step >= m else 0)
                    if kind[occupant[source]] == wanted[location] != wanted[source]:
                        _swap_if_allowed(p, occupant, kind, barred, location, source)
                        break
        for _ in range(shakes[child]):
            first = next_random(state)
            state = next_random(first)
            _swap_if_allowed(p, occupant, kind, barred, wide(p[below(first, n)]), below(state, m))


@bare_kernel
def choose_survivors(patterns: Patterns, spacing: float, gaps: Ints, survivors: Ints) -> None:
    """Of layouts in order of merit, takes the best at `spacing` from those taken, or else the farthest."""
    for member in range(len(gaps)):
        gaps[member] = patterns.shape[2]
    for place in range(len(survivors)):
        chosen = wide(0)
        for member in range(len(gaps)):
            if gaps[member] > gaps[chosen]:
                chosen = member
            if gaps[member] >= spacing:
                break
        survivors[place], gaps[chosen] = chosen, -1
        for member in range(len(gaps)):
            if gaps[member] > 0:
                gaps[member] = min(gaps[member], _nearest_image(patterns, chosen, member)[0])
