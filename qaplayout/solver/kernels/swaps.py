"""What tabu search and annealing share: the problem's tables, and what a swap does to costs and rules.

A layout `p` is a permutation of all m locations. Its first n slots are the facilities that matter. The rest
are idle facilities and spare locations, so that a move to a spare location is a swap like any other.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Floats, Ints
from qaplayout.solver.kernels.jit import inlined
from qaplayout.solver.kernels.lanes import LANES, load, plain_loops, spread, store

Numbers = NDArray[Any]
"""int32 where the data are whole and no swap can overflow, else float64."""
Slots = NDArray[np.uint32]
"""Unsigned, which spares every look-up the test for a negative index."""
Stamps = NDArray[np.int32]

NEVER = 2**31 - 1

wide = cast("Callable[[Any], int]", np.int64)
"""Gives an argument the usual type, so that the part it is passed to is compiled only once."""


class Tables(NamedTuple):
    """Facility i on location l costs linear[i, l] + Σ flow[k, i, j] · distance[k, l, p[j]] over k and j.

    There is one symmetric layer k, or two that are each other's transpose. Rows are padded to whole lanes.
    Row n of `flow` and `linear` is zero, and stands for every idle slot.
    """

    flow: Numbers
    distance: Numbers
    linear: Numbers
    kind: Stamps
    """Of each slot. Nothing tells two facilities of one kind apart, so they are never swapped."""
    barred: Stamps
    """kinds × m: NEVER where a kind may not stand, else 0."""
    tolerance: float
    """Costs that are closer than this differ only by rounding."""


class Limits(NamedTuple):
    """The spacings and the move limit. A layout's excess is its broken spacings plus its moves too many."""

    first: Ints
    """Slot i has the spacings from first[i] up to first[i + 1]. Each stands under both its facilities."""
    partner: Ints
    span: Floats
    """The least and the most distance of each."""
    shorter: Floats
    longer: Floats
    """Of the two ways between two locations."""
    home: Ints
    binding: bool


class Terms(NamedTuple):
    """Scratch space for the rows of distances that take part in a sum, and their weights."""

    rows: Ints
    weights: Numbers


@inlined
def next_random(state: int) -> int:
    """Knuth's 64-bit congruential generator, of which only the high bits may be used."""
    return state * 6364136223846793005 + 1442695040888963407


@inlined
def below(state: int, count: int) -> int:
    return (((state >> 33) & 0x7FFFFFFF) * count) >> 31


@inlined
def cost_difference(tables: Tables, p: Slots, r: int, s: int, terms: Terms, out: Numbers) -> None:
    """out[l] = the cost of r on location l, less that of s there."""
    plain_loops()
    distance, weights, rows = tables.distance, terms.weights, terms.rows
    layers, _, width = distance.shape
    n = len(tables.linear) - 1
    r, s = min(r, n), min(s, n)
    for column in range(0, width, LANES):
        store(out, column, load(tables.linear[r], column) - load(tables.linear[s], column))
    for k in range(layers):
        of_r, of_s, layer = tables.flow[k, r], tables.flow[k, s], distance[layers - 1 - k]
        count = np.uint64(0)
        for j in range(n):
            weight = of_r[j] - of_s[j]
            weights[count], rows[count] = weight, p[j] * width
            count += np.uint64(weight != 0)
        store(weights, count, spread(weights, 0))
        for t in range(0, wide(count), 4):
            a, row_a = _term(terms, t)
            b, row_b = _term(terms, t + 1)
            c, row_c = _term(terms, t + 2)
            d, row_d = _term(terms, t + 3)
            for column in range(0, width, LANES):
                first = a * load(layer, row_a + column) + b * load(layer, row_b + column)
                second = c * load(layer, row_c + column) + d * load(layer, row_d + column)
                store(out, column, load(out, column) + (first + second))


@inlined
def _term(terms: Terms, t: int) -> tuple[Any, int]:
    return spread(terms.weights, terms.weights[np.uint64(t)]), terms.rows[np.uint64(t)]


@inlined
def is_moved(limits: Limits, i: int, location: int) -> int:
    return 1 if limits.home[i] >= 0 and limits.home[i] != location else 0


@inlined
def breaks(limits: Limits, rule: int, location: int, other: int) -> bool:
    too_near = limits.shorter[location, other] < limits.span[rule, 0]
    return too_near | (limits.longer[location, other] > limits.span[rule, 1])


@inlined
def broken_spacings(limits: Limits, p: Slots, i: int, location: int, ignored: int) -> int:
    """How many spacings i would break on `location`, but for those with the slot `ignored`."""
    plain_loops()
    broken = 0
    for rule in range(limits.first[i], limits.first[i + 1]):
        if limits.partner[rule] != ignored:
            broken += breaks(limits, rule, location, wide(p[limits.partner[rule]]))
    return broken


@inlined
def rule_state(limits: Limits, p: Slots, max_moves: int) -> tuple[int, int]:
    """The layout's excess, and its surplus of moves, which is negative while there are moves to spare."""
    plain_loops()
    broken, surplus = 0, -max_moves
    for i in range(len(limits.home)):
        broken += broken_spacings(limits, p, i, p[i], i)
        surplus += is_moved(limits, i, p[i])
    return broken // 2 + max(surplus, 0), surplus


@inlined
def rule_change(limits: Limits, p: Slots, r: int, s: int, surplus: int) -> tuple[int, int]:
    """What a swap adds to the excess, and the surplus of moves after it."""
    plain_loops()
    change, after = 0, surplus
    for i, j in ((r, s), (s, r)):
        change += broken_spacings(limits, p, i, p[j], j) - broken_spacings(limits, p, i, p[i], j)
        after += is_moved(limits, i, p[j]) - is_moved(limits, i, p[i])
    return change + max(after, 0) - max(surplus, 0), after
