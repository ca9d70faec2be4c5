"""Costing, pairwise exchange and subproblems, on a table of what each facility would cost everywhere.

In the formulas i and j are facilities, k and h locations.
"""

from typing import NamedTuple

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.solver.kernels.jit import inner, kernel


class Tables(NamedTuple):
    """A Qap as plain arrays."""

    flow: Floats
    distance: Floats
    linear: Floats
    allowed: Bools
    pairs: Ints
    limits: Floats
    """The least and the most distance within each of `pairs`."""
    home: Ints
    max_moves: int


@kernel
def move(tables: Tables, at: Ints, standing: Floats, facilities: Ints, targets: Ints) -> float:
    """Puts facilities on locations, or off the plan for -1, and returns the cost of all that are placed.

    standing[j, h] is the linear term of j on h, plus its flows with the placed facilities from there.
    """
    flow, distance = tables.flow, tables.distance
    n, m = standing.shape
    shift = np.empty((2, m))
    for index in range(len(facilities)):
        i, k = facilities[index], targets[index]
        if at[i] == k:
            continue
        for h in range(m):
            shift[0, h] = (distance[k, h] if k >= 0 else 0.0) - (distance[at[i], h] if at[i] >= 0 else 0.0)
            shift[1, h] = (distance[h, k] if k >= 0 else 0.0) - (distance[h, at[i]] if at[i] >= 0 else 0.0)
        for j in range(n):
            sent, received = flow[i, j], flow[j, i]
            if sent != 0.0 or received != 0.0:
                for h in range(m):
                    standing[j, h] += sent * shift[0, h] + received * shift[1, h]
        at[i] = k
    twice = 0.0
    for i in range(n):
        if at[i] >= 0:
            twice += standing[i, at[i]] + tables.linear[i, at[i]]
    return twice / 2


@kernel
def first_swap(
    tables: Tables, at: Ints, standing: Floats, order: Ints, vacant: Ints, least_gain: float
) -> tuple[int, int]:
    """The first two positions in `order` whose swap pays, or -1. The `vacant` locations follow as dummies."""
    flow, distance = tables.flow, tables.distance
    count = len(order)
    spare_moves = tables.max_moves
    present = np.empty(count)
    for first in range(count):
        i = order[first]
        present[first] = standing[i, at[i]]
        spare_moves -= _away(tables.home[i], at[i])
    for first in range(count):
        i = order[first]
        k = at[i]
        for second in range(first + 1, count + len(vacant)):
            j = order[second] if second < count else -1
            h = at[j] if j >= 0 else vacant[second - count]
            change = standing[i, h] - present[first]
            if j >= 0:
                change += standing[j, k] - present[second]
                change += (flow[i, j] + flow[j, i]) * (distance[k, h] + distance[h, k])
            if change <= -least_gain and _may_swap(tables, at, i, j, h, spare_moves):
                return first, second
    return -1, -1


@inner
def _away(home: int, location: int) -> int:
    return int(home >= 0 and location >= 0 and location != home)


@inner
def _spaced(distance: Floats, k: int, h: int, least: float, most: float) -> bool:
    return least <= distance[k, h] <= most and least <= distance[h, k] <= most


@inner
def _may_swap(tables: Tables, at: Ints, i: int, j: int, h: int, spare_moves: int) -> bool:
    k, home = at[i], tables.home
    moves = _away(home[i], h) - _away(home[i], k)
    if j >= 0:
        moves += _away(home[j], k) - _away(home[j], h)
    if moves > spare_moves or not tables.allowed[i, h] or (j >= 0 and not tables.allowed[j, k]):
        return False
    for rule in range(len(tables.pairs)):
        one, other = at[tables.pairs[rule, 0]], at[tables.pairs[rule, 1]]
        if one >= 0 and other >= 0:
            one = h if one == k else k if one == h else one
            other = h if other == k else k if other == h else other
            if not _spaced(tables.distance, one, other, tables.limits[rule, 0], tables.limits[rule, 1]):
                return False
    return True


@kernel
def cut_out(
    tables: Tables, at: Ints, standing: Floats, facilities: Ints, locations: Ints
) -> tuple[tuple[Floats, Floats, Floats, Ints, Floats, Ints, Ints, int], float]:
    """The fields of QAP(facilities, locations) with all else fixed, and its present cost, or inf."""
    n, m = len(facilities), len(locations)
    flow, distance, linear = np.empty((n, n)), np.empty((m, m)), np.empty((n, m))
    home, resident = np.empty(n, np.int64), np.empty(m, np.int64)
    row_of = np.empty(len(at), np.int64)
    spare_moves, present = tables.max_moves, 0.0
    for i in range(len(at)):
        row_of[i] = -1
        spare_moves -= _away(tables.home[i], at[i])
    for c in range(m):
        resident[c] = -1
        for other in range(m):
            distance[c, other] = tables.distance[locations[c], locations[other]]
    for a in range(n):
        i = facilities[a]
        row_of[i], home[a] = a, -1
        for c in range(m):
            linear[a, c] = standing[i, locations[c]] if tables.allowed[i, locations[c]] else np.inf
            if tables.home[i] == locations[c]:
                home[a], resident[c] = c, a
        spare_moves += _away(tables.home[i], at[i]) - int(tables.home[i] >= 0 and home[a] < 0)
        present += standing[i, at[i]] if at[i] >= 0 else np.inf
        for b in range(n):
            j = facilities[b]
            flow[a, b] = tables.flow[i, j]
            if at[j] >= 0:
                present -= flow[a, b] * tables.distance[at[i], at[j]]
                for c in range(m):
                    k = locations[c]
                    linear[a, c] -= flow[a, b] * tables.distance[k, at[j]]
                    linear[a, c] -= tables.flow[j, i] * tables.distance[at[j], k]
    pairs, limits = _cut_spacings(tables, at, row_of, locations, linear)
    return (flow, distance, linear, pairs, limits, home, resident, spare_moves), present


@inner
def _cut_spacings(
    tables: Tables, at: Ints, row_of: Ints, locations: Ints, linear: Floats
) -> tuple[Ints, Floats]:
    """The spacings within a subproblem. Those with a facility outside it close locations in `linear`."""
    pairs, limits = np.empty((len(tables.pairs), 2), np.int64), np.empty((len(tables.pairs), 2))
    count = 0
    for rule in range(len(tables.pairs)):
        least, most = tables.limits[rule, 0], tables.limits[rule, 1]
        for side in range(2):
            i, j = tables.pairs[rule, side], tables.pairs[rule, 1 - side]
            if row_of[i] >= 0 and row_of[j] < 0 and at[j] >= 0:
                for c in range(len(locations)):
                    if not _spaced(tables.distance, locations[c], at[j], least, most):
                        linear[row_of[i], c] = np.inf
            elif row_of[i] > row_of[j] >= 0:
                pairs[count, 0], pairs[count, 1] = row_of[i], row_of[j]
                limits[count, 0], limits[count, 1] = least, most
                count += 1
    return pairs[:count], limits[:count]
