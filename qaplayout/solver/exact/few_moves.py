"""The best layouts with very few facilities moved, by trying every one of them."""

from collections.abc import Iterator
from itertools import combinations, permutations
from math import comb, perm

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.solver.control import Control
from qaplayout.solver.qap import Qap

MOST_LAYOUTS = 1_500_000
MOST_PATTERNS = 400_000
CHUNK = 20_000


def countable_moves(qap: Qap) -> int:
    """Up to how many moves every layout can be tried in a moment; -1 without a whole layout of today."""
    count, spare = qap.facility_count, qap.location_count - qap.facility_count
    if qap.home is None or len(np.unique(qap.home[qap.home >= 0])) < count:
        return -1
    for moves in range(1, count + 1):
        patterns = perm(moves + spare, moves)
        if patterns > MOST_PATTERNS or comb(count, moves) * patterns > MOST_LAYOUTS:
            return moves - 1
    return count


def is_countable(qap: Qap) -> bool:
    """Whether the move limit leaves so few layouts that all can be tried."""
    return qap.max_moves is not None and qap.max_moves <= countable_moves(qap)


def best_of_few_moves(qap: Qap, most: int, control: Control) -> Iterator[Ints]:
    """For 0 to `most` moves, the best valid assignment that moves just so many, where there is one."""
    if (home := qap.home) is None or most < 0:
        return
    standing = qap.linear + qap.flow @ qap.distance[:, home].T + qap.flow.T @ qap.distance[home]
    for moves in range(most + 1):
        best, least = None, np.inf
        for movers, targets in _relocations(qap, home, moves):
            changes = _cost_changes(qap, home, standing, movers, targets)
            changes[~_keep_rules(qap, home, movers, targets)] = np.inf
            if changes[winner := changes.argmin()] < least:
                best, least = home.copy(), changes[winner]
                best[movers[:, winner]] = targets[:, winner]
            if control.over:
                break
        if best is not None:
            yield best
        if control.over:
            return


def _relocations(qap: Qap, home: Ints, moves: int) -> Iterator[tuple[Ints, Ints]]:
    """Chunks of who moves and where to, with a column for each way."""
    spare = np.setdiff1d(np.arange(qap.location_count), home)
    groups = np.array(list(combinations(range(len(home)), moves)), dtype=np.int64)
    patterns = np.array(list(permutations(range(moves + len(spare)), moves)), dtype=np.int64)
    patterns = patterns[(patterns != np.arange(moves)).all(axis=1)]
    vacated = np.hstack([home[groups], np.broadcast_to(spare, (len(groups), len(spare)))])
    ways = len(groups) * len(patterns)
    for first in range(0, ways, CHUNK):
        group, pattern = np.divmod(np.arange(first, min(first + CHUNK, ways)), len(patterns))
        yield groups.T[:, group], vacated[group, patterns.T[:, pattern]]


def _cost_changes(qap: Qap, home: Ints, standing: Floats, movers: Ints, targets: Ints) -> Floats:
    """`standing` is the cost of each facility on each location with all others at home."""
    sources, distance = home[movers], qap.distance
    changes = (standing[movers, targets] - standing[movers, sources]).sum(axis=0)
    for i, j in permutations(range(len(movers)), 2):
        alone = distance[targets[i], sources[j]] + distance[sources[i], targets[j]]
        together = distance[targets[i], targets[j]] + distance[sources[i], sources[j]]
        changes += qap.flow[movers[i], movers[j]] * (together - alone)
    return changes


def _keep_rules(qap: Qap, home: Ints, movers: Ints, targets: Ints) -> Bools:
    kept = np.ones(movers.shape[1], dtype=bool)
    if qap.allowed is not None:
        misplaced = ~qap.allowed[np.arange(len(home)), home]
        kept &= qap.allowed[movers, targets].all(axis=0) & (misplaced[movers].sum(axis=0) == misplaced.sum())
    for spacing in qap.spacings:
        first, second = (
            home[facility] + ((movers == facility) * (targets - home[facility])).sum(axis=0)
            for facility in (spacing.first, spacing.second)
        )
        kept &= spacing.holds(qap.distance[first, second], qap.distance[second, first])
    return kept
