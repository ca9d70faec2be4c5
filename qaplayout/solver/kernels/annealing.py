"""Simulated annealing over swaps. It weighs a swap in constant time, which suits large problems."""

from typing import NamedTuple

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.solver.kernels.jit import bare_kernel, inlined
from qaplayout.solver.kernels.lanes import LANES, load, plain_loops, spread, store
from qaplayout.solver.kernels.swaps import (
    Limits,
    Numbers,
    Slots,
    Tables,
    Terms,
    below,
    cost_difference,
    next_random,
    rule_change,
    rule_state,
    wide,
)

PROPOSAL_WORK = 2
ROW_WORK = 5
"""Weighing a swap, and turning to a row of the table, take as long as updating this many vectors."""


class Chain(NamedTuple):
    p: Slots
    occupant: Slots
    """The slot on each location."""
    table: Numbers
    """What each facility would cost on each location, with all others where they are."""
    own: Numbers
    """What each slot costs where it is."""
    v: Numbers
    terms: Terms
    luck: Floats
    """Exponentially distributed draws. A swap is made if it costs fewer temperatures than its draw."""
    cursor: Ints
    """The rows of `table` that are filled, the location whose turn it was, and the random state."""


@inlined
def _swap(tables: Tables, chain: Chain, r: int, s: int) -> int:
    """Returns the work that it took. Only the rows of facilities that trade with r or s change."""
    plain_loops()
    p, table, v = chain.p, chain.table, chain.v
    layers, _, width = tables.distance.shape
    n, work = len(table) - 1, len(table)
    a, b = p[r], p[s]
    p[r], p[s], chain.occupant[a], chain.occupant[b] = b, a, s, r
    for k in range(layers):
        of_r, of_s = tables.flow[k, min(r, n)], tables.flow[k, min(s, n)]
        for column in range(0, width, LANES):
            store(v, column, load(tables.distance[k, b], column) - load(tables.distance[k, a], column))
        for i in range(n):
            if of_r[i] != of_s[i]:
                u, row = spread(v, of_r[i] - of_s[i]), table[i]
                for column in range(0, width, LANES):
                    store(row, column, load(row, column) + u * load(v, column))
                chain.own[i] = row[p[i]]
                work += ROW_WORK + width // LANES
    chain.own[r], chain.own[s] = table[min(r, n), b], table[min(s, n), a]
    return work


@inlined
def _next_taken(tables: Tables, chain: Chain, a: int, first: int, draws: int, temperature: float) -> int:
    """The first location from `first` on whose swap with location a passes its draw, or m."""
    plain_loops()
    table, own, occupant = chain.table, chain.own, chain.occupant
    layers, m, _ = tables.distance.shape
    here, idle = np.uint64(a), np.uint32(len(table) - 1)
    r = occupant[here]
    row = min(r, idle)
    of_r, sent, received, stay = table[row], tables.flow[0, row], tables.flow[-1, row], own[r]
    away, back, luck = tables.distance[0, here], tables.distance[-1, here], chain.luck[draws:]
    for location in range(first, m):
        b = np.uint64(location)
        s = occupant[b]
        other = min(s, idle)
        pair = (sent[s] + (layers - 1) * received[s]) * (away[b] + back[b])
        if (of_r[b] - stay + table[other, here] - own[s] + pair < temperature * luck[b]) & (row != other):
            return location
    return m


@bare_kernel
def anneal(
    tables: Tables, limits: Limits, max_moves: int, chain: Chain, temperature: float, work: int
) -> None:
    """Goes on at one temperature for about `work` vector updates. It never adds to the excess."""
    plain_loops()
    p, table, kind, cursor = chain.p, chain.table, tables.kind, chain.cursor
    _, m, width = tables.distance.shape
    n = len(table) - 1
    while cursor[0] < n and work > 0:
        i = cursor[0]
        cost_difference(tables, p, i, n, chain.terms, table[i])
        chain.own[i] = table[i, p[i]]
        cursor[0] += 1
        work -= n * width // LANES
    _, surplus = rule_state(limits, p, max_moves)
    a, state = cursor[1], cursor[2]
    while work > 0:
        # Locations take turns in their order, so that one column of the table finds the next in the cache.
        a = b = a + 1 if a + 1 < m else 0
        state = next_random(state)
        draws = below(state, len(chain.luck) - m)
        while work > 0:
            b = _next_taken(tables, chain, a, b + 1, draws, temperature)
            if b == m:
                break
            r, s = wide(chain.occupant[a]), wide(chain.occupant[b])
            work -= 2 * ROW_WORK
            if kind[r] == kind[s] or tables.barred[kind[r], b] or tables.barred[kind[s], a]:
                continue
            if limits.binding:
                added, after = rule_change(limits, p, r, s, surplus)
                if added > 0:
                    continue
                surplus = after
            work -= _swap(tables, chain, r, s)
        work -= PROPOSAL_WORK * (m - a) + 4 * ROW_WORK
    cursor[1], cursor[2] = a, state
