"""Picks near-best layouts that a planner would call different: other facilities are neighbours in them."""

import numpy as np

from qaplayout.model.arrays import Bools, Ints
from qaplayout.solver.kernels.swaps import Slots
from qaplayout.solver.search.records import Records
from qaplayout.solver.search.tables import Encoding

MOST_ALTERNATIVES = 3
MOST_EXTRA_COST = 0.05
LEAST_DIFFERENCE = 0.25
"""The share of pairs of neighbours that two layouts do not have in common."""
NEIGHBOURS = 2
"""A facility's neighbours are those on its two nearest occupied locations, and on any just as near."""
MOST_COMPARISONS = 4_000_000
"""Pairs of facilities, over all the layouts that are looked at. It keeps the answer to Stop quick."""


def alternatives(records: Records) -> tuple[Ints, ...]:
    """The cheapest first."""
    encoding, qap = records.encoding, records.encoding.qap
    if records.faults or not records.archive:
        return ()
    transport = float(np.abs(qap.flow * qap.distance[np.ix_(records.best, records.best)]).sum())
    if not transport:
        return ()
    # Under a move limit, most of the plan must stay as it is.
    least = LEAST_DIFFERENCE * min(1.0, encoding.max_moves / encoding.size if encoding.limits_moves else 1.0)
    ceiling = records.objective + MOST_EXTRA_COST * transport
    by_cost = sorted({cost: layout for cost, layout in records.archive if cost <= ceiling}.items())
    step = 1 + len(by_cost) // int(np.clip(MOST_COMPARISONS // encoding.size**2, 1, 400))
    taken, chosen = [_neighbours(encoding, encoding.layout(records.best))], []
    for _, layout in by_cost[::step]:
        pairs = _neighbours(encoding, layout)
        if all((pairs != other).sum() > least * (pairs.sum() + other.sum()) for other in taken):
            taken.append(pairs)
            chosen.append(encoding.assignment(layout))
            if len(chosen) == MOST_ALTERNATIVES:
                break
    return tuple(chosen)


def _neighbours(encoding: Encoding, layout: Slots) -> Bools:
    """Which kinds of facility stand next to which. Idle facilities do not count."""
    size = encoding.size
    at, kind = layout[:size], encoding.tables.kind[:size]
    apart = encoding.qap.distance[at][:, at]
    apart = apart + apart.T + np.diag(np.full(size, np.inf))
    rank = min(NEIGHBOURS, size) - 1
    one, other = np.nonzero(apart <= np.partition(apart, rank, axis=1)[:, rank, None] * (1 + 1e-9))
    pairs = np.zeros((size + 1, size + 1), dtype=bool)
    pairs[kind[one], kind[other]] = pairs[kind[other], kind[one]] = True
    return pairs
