"""Assignments to start from, which keep the zones."""

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.solver.qap import Qap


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
