"""Simulated annealing over swaps. It weighs a swap in constant time, which suits large problems."""

import math
from typing import NamedTuple

import numpy as np

from qaplayout.model.arrays import Ints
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

HOPELESS = 14.0
"""A swap that costs this many temperatures would be taken less than once in a million times."""
PROPOSAL_WORK = 3
"""Weighing a swap takes as long as updating this many vectors."""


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
                work += width // LANES
    chain.own[r], chain.own[s] = table[min(r, n), b], table[min(s, n), a]
    return work


@bare_kernel
def anneal(
    tables: Tables, limits: Limits, max_moves: int, chain: Chain, temperature: float, work: int
) -> None:
    """Goes on at one temperature for about `work` vector updates. It never adds to the excess."""
    plain_loops()
    p, table, own, kind, cursor = chain.p, chain.table, chain.own, tables.kind, chain.cursor
    layers, m, width = tables.distance.shape
    n, idle = len(table) - 1, np.uint32(len(table) - 1)
    while cursor[0] < n and work > 0:
        i = cursor[0]
        cost_difference(tables, p, i, n, chain.terms, table[i])
        own[i] = table[i, p[i]]
        cursor[0] += 1
        work -= n * width // LANES
    _, surplus = rule_state(limits, p, max_moves)
    a, state = cursor[1], cursor[2]
    while work > 0:
        # Locations take turns in their order, so that one column of the table finds the next in the cache.
        a = a + 1 if a + 1 < m else 0
        work -= PROPOSAL_WORK * (m - a)
        here, away, back = np.uint64(a), tables.distance[0, a], tables.distance[-1, a]
        for location in range(a + 1, m):
            b = np.uint64(location)
            r, s = chain.occupant[here], chain.occupant[b]
            row = min(r, idle)
            both_ways = tables.flow[0, row, s] + (layers - 1) * tables.flow[-1, row, s]
            change = (
                table[row, b] - own[r] + table[min(s, idle), here] - own[s] + both_ways * (away[b] + back[b])
            )
            if change > HOPELESS * temperature or kind[r] == kind[s]:
                continue
            state = next_random(state)
            if change > 0 and below(state, 1 << 30) >= math.exp(-change / temperature) * (1 << 30):
                continue
            if tables.barred[kind[r], b] or tables.barred[kind[s], a]:
                continue
            if limits.binding:
                added, after = rule_change(limits, p, wide(r), wide(s), surplus)
                if added > 0:
                    continue
                surplus = after
            work -= _swap(tables, chain, wide(r), wide(s))
    cursor[1], cursor[2] = a, state
