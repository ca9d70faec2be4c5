"""How far an assignment is from keeping the rules, and assignments that keep the zones."""

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.solver.qap import Qap, Spacing


def spacing_holds(spacing: Spacing, there: Floats, back: Floats) -> Bools:
    return (np.minimum(there, back) >= spacing.least) & (np.maximum(there, back) <= spacing.most)


def faults(qap: Qap, assignment: Ints) -> int:
    """Facilities outside their zones, broken spacings and moves too many."""
    count = 0 if qap.max_moves is None else max(qap.moved(assignment) - qap.max_moves, 0)
    if qap.allowed is not None:
        count += int((~qap.allowed[np.arange(len(assignment)), assignment]).sum())
    for spacing in qap.spacings:
        first, second = assignment[[spacing.first, spacing.second]]
        count += not spacing_holds(spacing, qap.distance[first, second], qap.distance[second, first])
    return count


def cheapest_assignment(costs: Floats) -> Ints:
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment(costs)[1].astype(np.int64)


def random_assignment(qap: Qap, random: np.random.Generator) -> Ints:
    """It keeps `allowed`, if any assignment does."""
    assignment = np.full(qap.facility_count, -1, dtype=np.int64)
    if qap.allowed is not None:
        zoned = np.flatnonzero(~qap.allowed.all(axis=1))
        barred = ~qap.allowed[zoned]
        assignment[zoned] = cheapest_assignment(random.random(barred.shape) + barred * len(zoned))
    rest = assignment < 0
    vacant = np.ones(qap.location_count, dtype=bool)
    vacant[assignment[~rest]] = False
    assignment[rest] = random.permutation(np.flatnonzero(vacant))[: rest.sum()]
    return assignment
