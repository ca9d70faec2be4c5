"""Tabu search over swaps. It may break spacings and the move limit on its way, at a price that adapts."""

from typing import NamedTuple

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.solver.kernels.jit import bare_kernel, inlined
from qaplayout.solver.kernels.lanes import LANES, plain_loops
from qaplayout.solver.kernels.swap_table import (
    Workspace,
    fill_table,
    make_swap,
    pair_at,
    place_of,
    stand_still,
    sweep,
)
from qaplayout.solver.kernels.swaps import (
    NEVER,
    Limits,
    Slots,
    Stamps,
    Tables,
    below,
    breaks,
    broken_spacings,
    is_moved,
    next_random,
    rule_change,
    rule_state,
    wide,
)

PRICE_STEP = 1.25
"""The price of excess rises by this factor while rules are broken, and falls while they hold."""


class Batch(NamedTuple):
    """Layouts to improve in place, each with its own seed, longest tabu tenure and move limit."""

    layouts: Slots
    costs: Floats
    excess: Ints
    seeds: Ints
    tenures: Ints
    max_moves: Ints


class Guard(NamedTuple):
    """One thread's memory for the limits."""

    clashes: Stamps
    """How many spacings each facility would break on each location, but for a partner that stands there."""
    relief: Floats
    """The most that moving each slot can take off the penalty."""


@inlined
def _count_clashes(limits: Limits, guard: Guard, i: int, location: int, sign: int) -> None:
    """Tells the partners of i that it has come to a location, or with the sign -1 that it has left."""
    plain_loops()
    for rule in range(limits.first[i], limits.first[i + 1]):
        clashes = guard.clashes[limits.partner[rule]]
        for other in range(len(clashes)):
            clashes[other] += sign * (breaks(limits, rule, location, other) & (other != location))


@inlined
def _best_under_limits(
    limits: Limits,
    work: Workspace,
    guard: Guard,
    iteration: int,
    record: float,
    price: float,
    excess: int,
    surplus: int,
) -> int:
    """The place of the swap with the least cost + price × excess, or NEVER.

    A swap that keeps the rules and adds less than `record` is free even if it is tabu.
    """
    plain_loops()
    p, clashes, relief = work.p, guard.clashes, guard.relief
    n, m = len(clashes) - 1, len(limits.home)
    for i in range(m):
        faults = broken_spacings(limits, p, i, p[i], i)
        if surplus > 0 and is_moved(limits, i, p[i]):
            faults += 1
        elif surplus >= 0 and limits.home[i] == p[i]:
            faults -= 1
        relief[i] = price * faults
    best, best_place = np.inf, NEVER
    for j in range(1, m):
        first, of_j, there = place_of(n, wide(0), j), clashes[min(j, n)], p[j]
        to_beat = best + relief[j]
        for i in range(min(j, n)):
            place = first + np.uint64(i * LANES)
            change = work.delta[place]
            # Two ever closer bounds rule out nearly all swaps before the rules are looked at.
            hope = change - relief[i]
            if hope >= to_beat or hope + price * (clashes[i, there] + of_j[p[i]]) >= to_beat:
                continue
            if work.until[place] < (NEVER if change < record else iteration):
                added, _ = rule_change(limits, p, i, j, surplus)
                if change + price * added < best and (work.until[place] < iteration or excess + added == 0):
                    best, best_place = change + price * added, wide(place)
                    to_beat = best + relief[j]
    return best_place


@inlined
def _take_up(limits: Limits, work: Workspace, guard: Guard, layout: Slots) -> None:
    plain_loops()
    for i in range(len(layout)):
        work.p[i] = layout[i]
    if limits.binding:
        for i in range(len(guard.clashes)):
            for location in range(len(layout)):
                guard.clashes[i, location] = 0
        for i in range(len(layout)):
            _count_clashes(limits, guard, i, layout[i], wide(1))


@bare_kernel
def improve(
    tables: Tables,
    limits: Limits,
    work: Workspace,
    guard: Guard,
    batch: Batch,
    share: Ints,
    iterations: int,
    halt: Ints,
) -> None:
    """Replaces each layout in `share` by the best of a tabu search from it: least excess, then least cost."""
    plain_loops()
    p, n = work.p, len(tables.linear) - 1
    for member in share:
        best = batch.layouts[member]
        _take_up(limits, work, guard, best)
        cost = fill_table(tables, work, halt)
        if halt[0]:
            return
        excess, surplus = rule_state(limits, p, batch.max_moves[member])
        batch.costs[member], batch.excess[member] = cost, excess
        state, tenure = batch.seeds[member], batch.tenures[member]
        price = usual_price = tables.tolerance + abs(cost) / (n * n)
        for iteration in range(1, iterations + 1):
            place = NEVER
            for k in range(len(tables.flow)):
                place = sweep(work, n, k, iteration)
            if limits.binding:
                price = price * PRICE_STEP if excess else price / PRICE_STEP
                price = min(max(price, usual_price * 1e-3), usual_price * 1e9)
                if excess or place == NEVER or rule_change(limits, p, *pair_at(n, place), surplus)[0]:
                    record = batch.costs[member] - tables.tolerance - cost
                    place = _best_under_limits(limits, work, guard, iteration, record, price, excess, surplus)
            if halt[0]:
                return
            if place == NEVER:
                stand_still(work)
                continue
            r, s = pair_at(n, place)
            if limits.binding:
                added, surplus = rule_change(limits, p, r, s, surplus)
                excess += added
                for slot, other in ((r, s), (s, r)):
                    _count_clashes(limits, guard, slot, p[slot], wide(-1))
                    _count_clashes(limits, guard, slot, p[other], wide(1))
            cost += work.delta[place]
            for slot in (r, s):
                state = next_random(state)
                work.left[tables.kind[slot], p[slot]] = iteration + 1 + below(state, tenure)
            make_swap(tables, work, r, s)
            fewest = batch.excess[member]
            if excess < fewest or (excess == fewest and cost < batch.costs[member] - tables.tolerance):
                batch.costs[member], batch.excess[member] = cost, excess
                for i in range(len(best)):
                    best[i] = p[i]
