"""Every swap's change of cost, kept up to date in vector loops.

The pair i < j has its place in a strip of sixteen columns j, in which the rows i follow each other, so that
one pass from the first entry to the last updates the table and finds the best swap.
"""

from typing import NamedTuple

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.solver.kernels.jit import inlined
from qaplayout.solver.kernels.lanes import (
    LANES,
    lane_numbers,
    least,
    load,
    plain_loops,
    spread,
    store,
    where,
)
from qaplayout.solver.kernels.swaps import (
    NEVER,
    Numbers,
    Slots,
    Stamps,
    Tables,
    Terms,
    cost_difference,
    wide,
)


class Workspace(NamedTuple):
    """One thread's memory."""

    p: Slots
    delta: Numbers
    """What each swap adds to the cost."""
    until: Stamps
    """The last iteration in which each swap is tabu."""
    left: Stamps
    """kinds × m: the last iteration in which a kind may not return to a location."""
    u: Numbers
    v: Numbers
    """For each layer, how the last swap changed every slot's flow to a location and its distance from one."""
    w: Numbers
    rows: Numbers
    stamps: Stamps
    terms: Terms
    """These four are scratch space."""


@inlined
def place_of(n: int, i: int, j: int) -> np.uint64:
    low, high = min(i, j), max(i, j)
    return np.uint64(((high >> 4) * n + low) * LANES + (high & (LANES - 1)))


@inlined
def largest(numbers: Numbers) -> float:
    return NEVER if numbers.itemsize == 4 else np.inf


@inlined
def _tabu_until(tables: Tables, work: Workspace, i: int, j: int) -> int:
    """A swap is tabu while both facilities would return to locations that they left lately."""
    slot, other = np.uint64(i), np.uint64(j)
    kind, other_kind = tables.kind[slot], tables.kind[other]
    there, back = work.left[kind, work.p[other]], work.left[other_kind, work.p[slot]]
    return NEVER if (max(there, back) == NEVER) | (kind == other_kind) else min(there, back)


@inlined
def fill_table(tables: Tables, work: Workspace, halt: Ints) -> float:
    """Fills the tables for the layout work.p, and returns its cost, unless it is halted."""
    plain_loops()
    flow, distance, p, delta, w = tables.flow, tables.distance, work.p, work.delta, work.w
    layers, m, width = distance.shape
    n = flow.shape[1] - 1
    for kind in range(len(work.left)):
        for location in range(m):
            work.left[kind, location] = tables.barred[kind, location]
    for place in range(len(delta)):
        delta[place] = 0
        work.until[place] = NEVER
    for k in range(layers):
        for j in range(width):
            work.u[k, j] = 0
    cost = 0.0
    for i in range(n):
        if halt[0]:
            break
        cost_difference(tables, p, i, n, work.terms, w)
        here = p[i]
        cost += (float(w[here]) + float(tables.linear[i, here])) / 2
        for j in range(i):
            delta[place_of(n, i, j)] += w[p[j]] - w[here]
        for j in range(i + 1, m):
            both_ways = flow[0, i, j] + (layers - 1) * flow[-1, i, j]
            pair = both_ways * (distance[0, here, p[j]] + distance[-1, here, p[j]])
            delta[place_of(n, i, j)] = w[p[j]] - w[here] + pair
            work.until[place_of(n, i, j)] = _tabu_until(tables, work, i, j)
    return cost


@inlined
def _read_swaps(delta: Numbers, n: int, i: int, out: Numbers) -> None:
    """out[j] = the entry of the pair i, j. Those of two idle slots are zero."""
    plain_loops()
    own = i & -LANES
    for column in range(own, len(out), LANES):
        store(out, column, load(delta, column * n + i * LANES) if i < n else spread(out, 0))
    if i >= n:
        for column in range(n & -LANES, own, LANES):
            store(out, column, spread(out, 0))
    for j in range(min(i, n)):
        out[j] = delta[np.uint64(own * n + i - own + j * LANES)]


@inlined
def _write_swaps(
    tables: Tables, work: Workspace, i: int, changes: Numbers, there: Stamps, back: Stamps
) -> None:
    """Stores the swaps of i, given the `left` of i on each slot's location and of each slot on that of i."""
    plain_loops()
    delta, until, kind = work.delta, work.until, tables.kind
    n, m, own = len(tables.linear) - 1, tables.distance.shape[1], i & -LANES
    forever, own_kind = spread(until, NEVER), spread(kind, kind[i])
    for column in range(0, len(changes), LANES):
        one, other = load(there, column), load(back, column)
        stamp = where(where(one < other, other, one) == forever, forever, where(one < other, one, other))
        stamp = where(load(kind, column) == own_kind, forever, stamp)
        store(there, column, stamp)
        if column >= own and i < n:
            j = spread(until, column) + lane_numbers()
            stamp = where(spread(until, i) < j, where(j < spread(until, m), stamp, forever), forever)
            store(until, column * n + i * LANES, stamp)
            store(delta, column * n + i * LANES, load(changes, column))
    for j in range(min(i, n)):
        place = np.uint64(own * n + i - own + j * LANES)
        delta[place], until[place] = changes[j], there[j]


@inlined
def make_swap(tables: Tables, work: Workspace, r: int, s: int) -> None:
    """Swaps r < s, and leaves every entry of `delta` right but for the term -(u[i] - u[j])·(v[i] - v[j]).

    The new swaps of r follow from the old ones of s, whose location it takes, and the other way round.
    """
    plain_loops()
    p, u, v, w, left, stamps = work.p, work.u, work.v, work.w, work.left, work.stamps
    layers, m, width = tables.distance.shape
    n = len(tables.linear) - 1
    with_r, with_s, w_of, to_a, to_b = work.rows[0], work.rows[1], work.rows[2], work.rows[3], work.rows[4]
    undo = -work.delta[place_of(n, r, s)]
    _read_swaps(work.delta, n, s, with_r)
    _read_swaps(work.delta, n, r, with_s)
    cost_difference(tables, p, r, s, work.terms, w)
    a, b = p[r], p[s]
    p[r], p[s] = b, a
    left_r, left_s = left[tables.kind[r]], left[tables.kind[s]]
    for j in range(m):
        there = p[j]
        w_of[j], stamps[0, j], stamps[1, j] = w[there], left_r[there], left_s[there]
    for j in range(m):
        kind = np.uint32(tables.kind[j])
        stamps[2, j], stamps[3, j] = left[kind, b], left[kind, a]
    for k in range(layers):
        from_a, from_b = tables.distance[k, a], tables.distance[k, b]
        for j in range(m):
            there = p[j]
            to_a[j], to_b[j] = from_a[there], from_b[there]
        for column in range(0, width, LANES):
            store(u[k], column, load(tables.flow[k, r], column) - load(tables.flow[k, min(s, n)], column))
            store(v[k], column, load(to_b, column) - load(to_a, column))
            of_r, of_s = tables.flow[layers - 1 - k, r], tables.flow[layers - 1 - k, min(s, n)]
            weight = load(u[k], column) + load(of_r, column) - load(of_s, column)
            store(with_r, column, load(with_r, column) + weight * load(to_b, column))
            store(with_s, column, load(with_s, column) - weight * load(to_a, column))
        undo += (u[k, r] - u[k, s]) * (v[k, r] - v[k, s])
    for column in range(0, width, LANES):
        store(with_r, column, load(with_r, column) + load(w_of, column) - spread(w, w[b]))
        store(with_s, column, load(with_s, column) - load(w_of, column) + spread(w, w[a]))
    _write_swaps(tables, work, r, with_r, stamps[0], stamps[2])
    _write_swaps(tables, work, s, with_s, stamps[1], stamps[3])
    work.delta[place_of(n, r, s)] = undo


@inlined
def sweep(work: Workspace, n: int, k: int, iteration: int) -> int:
    """Adds layer k's term to `delta`, and returns the place of the best swap, or NEVER if all are tabu.

    The pass only notes which column holds the best swap, since looking for its row afterwards is quicker.
    """
    plain_loops()
    delta, until, u, v = work.delta, work.until, work.u, work.v
    width = u.shape[1]
    now, forever, worst = spread(until, iteration), spread(until, NEVER), spread(delta, largest(delta))
    best, best_place = worst, forever
    for column in range(0, width, LANES):
        u_j, v_j = load(u, k * width + column), load(v, k * width + column)
        start, lowest = column * n, worst
        for i in range(min(n, column + LANES - 1)):
            at = start + i * LANES
            change = load(delta, at) - (spread(u, u[k, i]) - u_j) * (spread(v, v[k, i]) - v_j)
            store(delta, at, change)
            offer = where(load(until, at) < now, change, worst)
            lowest = where(lowest < offer, lowest, offer)
        best_place = where(lowest < best, spread(until, start) + lane_numbers(), best_place)
        best = where(best < lowest, best, lowest)
    least_change = least(best)
    place = wide(least(where(spread(delta, least_change) < best, forever, best_place)))
    if place != NEVER:
        while (delta[np.uint64(place)] != least_change) | (until[np.uint64(place)] >= iteration):
            place += LANES
    return place


@inlined
def pair_at(n: int, place: int) -> tuple[int, int]:
    row = place >> 4
    strip = wide(np.uint32(row) // np.uint32(n))
    return row - strip * n, strip * LANES + (place & (LANES - 1))


@inlined
def stand_still(work: Workspace) -> None:
    """Makes the next sweep change nothing."""
    plain_loops()
    for k in range(len(work.u)):
        for j in range(work.u.shape[1]):
            work.u[k, j] = 0
