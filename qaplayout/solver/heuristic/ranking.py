"""The two lists that steer the heuristic: Lf of the facilities and Ld of the locations."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.solver.qap import Qap

_RANK_NOISE = 0.2
"""The standard deviation of the noise on a rank, as a share of the number of facilities."""


@dataclass(frozen=True, eq=False)
class Ranking:
    ranks: Floats
    """The mean of each facility's two ranks."""
    remoteness: Floats
    """d(j) of each location."""
    facilities: Ints
    locations: Ints
    """Lf and Ld."""

    @classmethod
    def of(cls, qap: Qap) -> Ranking:
        flow = ranking_flow(qap.flow)
        by_total, by_count = average_ranks(flow_totals(flow)), average_ranks(strong_flow_counts(flow))
        ranks, remoteness = (by_total + by_count) / 2, _remoteness(qap)
        return cls(ranks, remoteness, np.lexsort((by_total, ranks)), np.argsort(remoteness, kind="stable"))

    def shaken(self, random: np.random.Generator) -> Ranking:
        """For another start: noise on the ranks, and equal locations in another order."""
        noisy = self.ranks + random.normal(0.0, _RANK_NOISE * len(self.ranks), len(self.ranks))
        locations = np.lexsort((random.random(len(self.remoteness)), self.remoteness))
        return replace(self, facilities=np.argsort(noisy), locations=locations)

    def filled(self, assignment: Ints) -> Ints:
        """Completes an assignment at once: the rest of Lf on the rest of Ld."""
        unplaced = self.facilities[assignment[self.facilities] < 0]
        complete = assignment.copy()
        complete[unplaced] = self.locations[~np.isin(self.locations, assignment)][: len(unplaced)]
        return complete


def ranking_flow(flow: Floats) -> Floats:
    """The flows as the method expects them: symmetric, none negative, and the smallest 1."""
    mutual = (flow + flow.T).clip(min=0.0)
    if not mutual.any():
        return mutual
    return mutual / max(mutual[mutual > 0].min(), 1e-100 * mutual.max())


def flow_totals(flow: Floats) -> Floats:
    """Σj F(i,j), where F(i,j) = f(i,j) + ½ Σk min(f(i,k), f(j,k)).

    With the flows of k sorted, the sum over j is one pass: smaller ones count in full, the others as f(i,k).
    """
    size = len(flow)
    order = flow.argsort(axis=1)
    rising = np.take_along_axis(flow, order, axis=1)
    shared = rising.cumsum(axis=1) + rising * (size - 2 - np.arange(size))
    return flow.sum(axis=1) + np.bincount(order.ravel(), shared.ravel(), size) / 2


def strong_flow_counts(flow: Floats) -> Floats:
    """How many flows of each facility reach max(1, μ − σ/2) of the flows that are not 0."""
    present = flow[flow > 0]
    threshold = max(1.0, present.mean() - present.std() / 2) if len(present) else 1.0
    return (flow >= threshold * (1 - 1e-12)).sum(axis=1).astype(np.float64)


def average_ranks(values: Floats) -> Floats:
    """1 for the largest. Equal values share the mean of their ranks."""
    _, group, sizes = np.unique(-_levelled(values), return_inverse=True, return_counts=True)
    return (sizes.cumsum() - (sizes - 1) / 2)[group]


def _remoteness(qap: Qap) -> Floats:
    """The summed distance to all other locations. Pins add what they cost an average facility there."""
    summed = (qap.distance.sum(axis=0) + qap.distance.sum(axis=1)) / 2
    if qap.linear.any():
        summed = summed * 2 * qap.flow.clip(min=0.0).sum() / qap.location_count + qap.linear.sum(axis=0)
    return _levelled(summed)


def _levelled(values: Floats) -> Floats:
    """Scaled, so that rounding errors break no ties."""
    return np.round(values / float(np.abs(values).max(initial=0.0) or 1.0), 11).astype(np.float64)
