"""Depth-first branch and bound on the Gilmore-Lawler bound. It can be paused after any node.

In the formulas i and j are facilities, k and h locations, a a row and c a column of a node's own tables.
"""

from typing import NamedTuple

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.solver.kernels.jit import bare_kernel, inner

UNEXPANDED = -1
_NODE_OVERHEAD = 200


class Subproblem(NamedTuple):
    """Facilities and locations numbered from 0. `linear` is inf where a facility may not stand."""

    flow: Floats
    distance: Floats
    linear: Floats
    pairs: Ints
    limits: Floats
    """The least and the most distance within each of `pairs`."""
    home: Ints
    resident: Ints
    """Each facility's location today and each location's facility today, or -1."""
    spare_moves: int


class Matching(NamedTuple):
    """A linear assignment: its duals, the row on each column, and room for a shortest path."""

    u: Floats
    v: Floats
    owner: Ints
    reach: Floats
    via: Ints
    queue: Ints


class Stack(NamedTuple):
    """The open nodes, by depth. A node's tables hold only the free facilities and locations."""

    linear: Floats
    facilities: Ints
    locations: Ints
    fixed: Floats
    spare_moves: Ints
    children: Ints
    bounds: Floats
    """Each child's row and column, and its bound. The most promising comes last."""
    left: Ints
    place: Ints
    taken: Ints
    best: Ints
    costs: Floats
    weights: Floats
    lengths: Floats


@bare_kernel
def advance(
    problem: Subproblem,
    heaviest: Ints,
    nearest: Ints,
    stack: Stack,
    matching: Matching,
    depth: int,
    cutoff: float,
    least_gain: float,
    work: int,
    by_facility: bool,
) -> tuple[int, float]:
    """Seeks placements that cost `cutoff` or less. Returns the depth, -1 when done, and the new cutoff.

    `heaviest` and `nearest` list the others of each facility and location in order.
    """
    n, m = problem.linear.shape
    left, place, taken = stack.left, stack.place, stack.taken
    if depth == 0 and left[0] == UNEXPANDED:
        _open_root(problem, stack)
    while depth >= 0 and work > 0:
        rows, columns = n - depth, m - depth
        if left[depth] == UNEXPANDED:
            work -= rows * rows * columns + _NODE_OVERHEAD
            _least_costs(problem, heaviest, nearest, stack, depth)
            room = cutoff - stack.fixed[depth]
            bound = reduce_costs(stack.costs, rows, columns, matching)
            bound = match_rows(stack.costs, rows - rows, rows, columns, matching, bound, room)
            left[depth] = 0
            if bound <= room:
                _branch(stack, matching, depth, rows, columns, bound, room, by_facility)
        elif left[depth] == 0 or stack.bounds[depth, left[depth] - 1] > cutoff:
            depth -= 1
            if depth >= 0:
                i = stack.facilities[depth, stack.children[depth, left[depth], 0]]
                taken[place[i]] = 0
                place[i] = -1
        else:
            left[depth] -= 1
            _descend(problem, stack, depth)
            depth += 1
            left[depth] = UNEXPANDED if depth < n else 0
            if depth == n and stack.fixed[n] <= cutoff:
                cutoff = float(stack.fixed[n]) - least_gain
                for i in range(n):
                    stack.best[i] = place[i]
    return depth, cutoff


@inner
def _open_root(problem: Subproblem, stack: Stack) -> None:
    n, m = problem.linear.shape
    stack.fixed[0] = 0.0
    stack.spare_moves[0] = problem.spare_moves
    for k in range(m):
        stack.locations[0, k] = k
        stack.taken[k] = 0
    for i in range(n):
        stack.facilities[0, i] = i
        stack.place[i] = -1
        for k in range(m):
            stack.linear[0, i, k] = problem.linear[i, k]


@inner
def _moves(home: Ints, resident: Ints, place: Ints, taken: Ints, i: int, k: int) -> int:
    """How many facilities that could still have stayed must move if i goes to k."""
    if home[i] == k:
        return 0
    leaves = home[i] >= 0 and taken[home[i]] == 0
    displaces = resident[k] >= 0 and place[resident[k]] < 0
    return int(leaves) + int(displaces)


@inner
def _least_costs(problem: Subproblem, heaviest: Ints, nearest: Ints, stack: Stack, depth: int) -> None:
    """The least that each free facility can cost on each free location: heavy flows on short distances."""
    flow, distance, place, taken = problem.flow, problem.distance, stack.place, stack.taken
    costs, weights, lengths = stack.costs, stack.weights, stack.lengths
    n, m = problem.linear.shape
    rows, columns = n - depth, m - depth
    for c in range(columns):
        k = stack.locations[depth, c]
        t = at = 0
        while t < rows - 1:
            h = nearest[k, at]
            lengths[0, t, c] = distance[k, h]
            t += 1 - taken[h]
            at += 1
        # With locations to spare, negative flows take the longest distances of all.
        t, at = rows - 2, m - 2
        while t >= 0 and columns > rows:
            h = nearest[k, at]
            lengths[1, t, c] = distance[k, h]
            t -= 1 - taken[h]
            at -= 1
    for a in range(rows):
        i = stack.facilities[depth, a]
        t = 0
        for at in range(n - 1):
            j = heaviest[i, at]
            weights[t] = flow[i, j]
            t += place[j] < 0
        for c in range(columns):
            costs[a, c] = stack.linear[depth, a, c]
        for t in range(rows - 1):
            weight = weights[t]
            if weight != 0.0:
                side = int(weight < 0.0 and columns > rows)
                for c in range(columns):
                    costs[a, c] += weight * lengths[side, t, c]
        if stack.spare_moves[depth] < 2:
            for c in range(columns):
                k = stack.locations[depth, c]
                if _moves(problem.home, problem.resident, place, taken, i, k) > stack.spare_moves[depth]:
                    costs[a, c] = np.inf


@bare_kernel
def reduce_costs(costs: Floats, rows: int, columns: int, matching: Matching) -> float:
    """Starts a linear assignment, and returns a first bound on it."""
    u, v = matching.u, matching.v
    bound = 0.0
    for c in range(columns):
        matching.owner[c] = -1
        v[c] = np.inf if rows == columns else 0.0
    for a in range(rows):
        least = np.inf
        for c in range(columns):
            least = costs[a, c] if costs[a, c] < least else least
        u[a] = least
        bound += least
        for c in range(columns):
            rest = costs[a, c] - least
            v[c] = rest if rest < v[c] else v[c]
    for c in range(columns):
        bound += v[c]
    return bound


@bare_kernel
def match_rows(
    costs: Floats, first: int, end: int, columns: int, matching: Matching, bound: float, cutoff: float
) -> float:
    """Adds rows to the assignment by shortest paths. Each raises the bound, until it passes `cutoff`."""
    u, v, owner, reach, via, queue = matching
    for row in range(first, end):
        if bound > cutoff:
            break
        for c in range(columns):
            reach[c] = np.inf
            queue[c] = c
        a, last, length, waiting = row, -1, 0.0, columns
        while a >= 0:
            base, length, pick = length - u[a], np.inf, 0
            for t in range(waiting):
                c = queue[t]
                through = base + costs[a, c] - v[c]
                if through < reach[c]:
                    reach[c] = through
                    via[c] = last
                if reach[c] < length or (reach[c] == length and owner[c] < 0):
                    length, pick = reach[c], t
            if bound + length > cutoff:
                return bound + length
            waiting -= 1
            last = queue[pick]
            queue[pick], queue[waiting] = queue[waiting], last
            a = owner[last]
        bound += length
        u[row] += length
        for t in range(waiting + 1, columns):
            c = queue[t]
            u[owner[c]] += length - reach[c]
            v[c] -= length - reach[c]
        while via[last] >= 0:
            owner[last] = owner[via[last]]
            last = via[last]
        owner[last] = row
    return bound


@inner
def _branch(
    stack: Stack,
    matching: Matching,
    depth: int,
    rows: int,
    columns: int,
    bound: float,
    room: float,
    by_facility: bool,
) -> None:
    """Rules out what the reduced costs forbid, and branches on the row or column with the least left open."""
    costs, children, bounds = stack.costs, stack.children, stack.bounds
    slack, open_in_column = room - bound, matching.reach
    per_slack = 1.0 / (slack + 1e-300)
    for c in range(columns):
        open_in_column[c] = 0.0
    least, row, column = np.inf, 0, -1
    for a in range(rows):
        open_in_row = 0.0
        for c in range(columns):
            costs[a, c] -= matching.u[a] + matching.v[c]
            if costs[a, c] > slack:
                stack.linear[depth, a, c] = np.inf
            else:
                # A child's tree grows with the share of the slack that it keeps.
                size = 1.1 - max(costs[a, c], 0.0) * per_slack
                open_in_row += size
                open_in_column[c] += size
        if open_in_row < least:
            least, row = open_in_row, a
    if rows == columns and not by_facility:
        for c in range(columns):
            if open_in_column[c] < least:
                least, column = open_in_column[c], c
    count = 0
    for other in range(columns):
        a, c = (row, other) if column < 0 else (other, column)
        if costs[a, c] <= slack:
            child, t = stack.fixed[depth] + bound + costs[a, c], count
            while t > 0 and bounds[depth, t - 1] <= child:
                bounds[depth, t] = bounds[depth, t - 1]
                children[depth, t, 0], children[depth, t, 1] = (
                    children[depth, t - 1, 0],
                    children[depth, t - 1, 1],
                )
                t -= 1
            bounds[depth, t], children[depth, t, 0], children[depth, t, 1] = child, a, c
            count += 1
    stack.left[depth] = count


@inner
def _descend(problem: Subproblem, stack: Stack, depth: int) -> None:
    """Places the next child's facility, whose flows and spacings join the linear term of the rest."""
    flow, distance, pairs, limits = problem.flow, problem.distance, problem.pairs, problem.limits
    linear, facilities, locations = stack.linear, stack.facilities, stack.locations
    n, m = problem.linear.shape
    row, column = stack.children[depth, stack.left[depth], 0], stack.children[depth, stack.left[depth], 1]
    i, k = facilities[depth, row], locations[depth, column]
    below, columns = depth + 1, m - depth - 1
    moves = _moves(problem.home, problem.resident, stack.place, stack.taken, i, k)
    stack.spare_moves[below] = stack.spare_moves[depth] - moves
    stack.fixed[below] = stack.fixed[depth] + linear[depth, row, column]
    stack.place[i], stack.taken[k] = k, 1
    lengths = stack.lengths
    for c in range(columns):
        h = locations[below, c] = locations[depth, c + (c >= column)]
        lengths[0, 0, c], lengths[1, 0, c] = distance[k, h], distance[h, k]
    for a in range(n - below):
        above = a + (a >= row)
        j = facilities[below, a] = facilities[depth, above]
        sent, received = flow[i, j], flow[j, i]
        for c in range(columns):
            between = sent * lengths[0, 0, c] + received * lengths[1, 0, c]
            linear[below, a, c] = linear[depth, above, c + (c >= column)] + between
        for rule in range(len(pairs)):
            if (pairs[rule, 0] == i and pairs[rule, 1] == j) or (pairs[rule, 0] == j and pairs[rule, 1] == i):
                for c in range(columns):
                    for way in range(2):
                        if not limits[rule, 0] <= lengths[way, 0, c] <= limits[rule, 1]:
                            linear[below, a, c] = np.inf
