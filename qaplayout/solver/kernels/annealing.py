"""Simulated annealing over swaps. It weighs a swap in constant time, so it suits problems too large for tabu search."""

import math
from typing import NamedTuple

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.solver.kernels.lanes import LANES, inlined, lean_kernel, load, plain_loops, spread, store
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
)

HOPELESS = 14.0
"""A swap that costs this many temperatures would be taken less than once in a million times."""
PROPOSAL_WORK = 4
"""Weighing a swap takes as long as updating this many vectors."""


class Chain(NamedTuple):
    p: Slots
    table: Numbers
    """What each facility would cost on each location, with all others where they are."""
    own: Numbers
    """What each slot costs where it is."""
    v: Numbers
    terms: Terms
    cursor: Ints
    """The rows of `table` that are filled, the next slot to move, and the random state."""


@inlined
def _swap(tables: Tables, chain: Chain, r: int, s: int) -> int:
    """Returns the work that it took. Only the rows of facilities that trade with r or s change."""
    plain_loops()
    p, table, v = chain.p, chain.table, chain.v
    layers, _, width = tables.distance.shape
    n, work = len(table) - 1, len(table)
    a, b = p[r], p[s]
    p[r], p[s] = b, a
    for k in range(layers):
        of_r, of_s = tables.flow[k, r], tables.flow[k, min(s, n)]
        for column in range(0, width, LANES):
            store(v, column, load(tables.distance[k, b], column) - load(tables.distance[k, a], column))
        for i in range(n):
            if of_r[i] != of_s[i]:
                u, row = spread(v, of_r[i] - of_s[i]), table[i]
                for column in range(0, width, LANES):
                    store(row, column, load(row, column) + u * load(v, column))
                chain.own[i] = row[p[i]]
                work += width // LANES
    chain.own[r], chain.own[s] = table[r, b], table[min(s, n), a]
    return work


@lean_kernel
def anneal(
    tables: Tables, limits: Limits, max_moves: int, chain: Chain, temperature: float, work: int
) -> None:
    """Goes on at one temperature for about `work` vector updates. It never adds to the excess."""
    plain_loops()
    p, table, own, kind, cursor = chain.p, chain.table, chain.own, tables.kind, chain.cursor
    layers, m, width = tables.distance.shape
    n = len(table) - 1
    while cursor[0] < n and work > 0:
        i = cursor[0]
        cost_difference(tables, p, i, n, chain.terms, table[i])
        own[i] = table[i, p[i]]
        cursor[0] += 1
        work -= n * width // LANES
    _, surplus = rule_state(limits, p, max_moves)
    r, state = cursor[1], cursor[2]
    while work > 0:
        r = r + 1 if r + 1 < n else 0
        work -= PROPOSAL_WORK * (m - r)
        row, flows, back_flows = table[r], tables.flow[0, r], tables.flow[layers - 1, r]
        for slot in range(r + 1, m):
            s = np.uint64(slot)
            a, b = p[np.uint64(r)], p[s]
            both_ways = flows[s] + (layers - 1) * back_flows[s]
            pair = both_ways * (tables.distance[0, a, b] + tables.distance[-1, a, b])
            change = row[b] - own[np.uint64(r)] + table[np.uint64(min(slot, n)), a] - own[s] + pair
            if change > HOPELESS * temperature or kind[r] == kind[s]:
                continue
            state = next_random(state)
            if change > 0 and below(state, 1 << 30) >= math.exp(-change / temperature) * (1 << 30):
                continue
            if tables.barred[kind[r], b] or tables.barred[kind[s], a]:
                continue
            if limits.binding:
                added, after = rule_change(limits, p, r, slot, surplus)
                if added > 0:
                    continue
                surplus = after
            work -= _swap(tables, chain, r, slot)
            if work < -n * width:
                break
    cursor[1], cursor[2] = r, state
