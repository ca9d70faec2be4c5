"""The quadratic assignment problem that the solvers of one-cell facilities work on."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.solver.units import common_unit


@dataclass(frozen=True)
class Spacing:
    """Two facilities whose distance, in both directions, lies from `least` to `most` (tolerance included)."""

    first: int
    second: int
    least: float = -np.inf
    most: float = np.inf

    def holds(self, there: Floats, back: Floats) -> Bools:
        return (np.minimum(there, back) >= self.least) & (np.maximum(there, back) <= self.most)


@dataclass(frozen=True, eq=False)
class Qap:
    """n facilities on m ≥ n locations. An assignment gives each facility's location, or -1 for none yet.

    Its objective is constant + Σ flow[i, j] · distance[p[i], p[j]] + Σ linear[i, p[i]]. Pinned facilities are
    no part of it: their flows are in `linear` and `constant`, and the rules that name them in `allowed`.
    """

    flow: Floats
    """n × n, with a zero diagonal: a facility's flow with itself is in `linear`."""
    distance: Floats
    """m × m, finite, with a zero diagonal."""
    linear: Floats
    """n × m, move penalties included."""
    constant: float = 0.0
    allowed: Bools | None = None
    """n × m: where each facility may stand. None means anywhere."""
    spacings: tuple[Spacing, ...] = ()
    home: Ints | None = None
    """Today's assignment. A facility with -1 here does not count as moved."""
    max_moves: int | None = None
    positions: Ints | None = None
    """m × 3: the floor, row and column of each location, on a grid."""

    @property
    def facility_count(self) -> int:
        return len(self.flow)

    @property
    def location_count(self) -> int:
        return len(self.distance)

    def objective(self, assignment: Ints) -> float:
        placed = np.flatnonzero(assignment >= 0)
        at = assignment[placed]
        flow = self.flow if len(placed) == len(assignment) else self.flow[placed].take(placed, axis=1)
        pairs = np.einsum("ij,ij->i", flow, self.distance[at].take(at, axis=1))
        return float(self.constant + pairs.sum() + self.linear[placed, at].sum())

    def faults(self, assignment: Ints) -> int:
        """Among the placed facilities: those outside `allowed`, broken spacings and moves too many."""
        count = 0 if self.max_moves is None else max(self.moved(assignment) - self.max_moves, 0)
        if self.allowed is not None:
            placed = np.flatnonzero(assignment >= 0)
            count += int((~self.allowed[placed, assignment[placed]]).sum())
        for spacing in self.spacings:
            one, other = assignment[spacing.first], assignment[spacing.second]
            if one >= 0 and other >= 0:
                count += not spacing.holds(self.distance[one, other], self.distance[other, one])
        return count

    def keeps_rules(self, assignment: Ints) -> bool:
        return not self.faults(assignment)

    def moved(self, assignment: Ints) -> int:
        if self.home is None:
            return 0
        return int(np.count_nonzero((self.home >= 0) & (assignment >= 0) & (assignment != self.home)))

    @cached_property
    def ruled(self) -> Bools:
        """The facilities that a rule or the move limit can keep from a location."""
        ruled = np.zeros(self.facility_count, dtype=bool)
        if self.allowed is not None:
            ruled |= ~self.allowed.all(axis=1)
        for spacing in self.spacings:
            ruled[[spacing.first, spacing.second]] = True
        if self.home is not None and self.max_moves is not None and self.max_moves < (self.home >= 0).sum():
            ruled |= self.home >= 0
        return ruled

    @cached_property
    def balanced(self) -> tuple[Floats, Floats]:
        """Flow and distance with the same objective, both symmetric if one is. That tightens bounds."""
        if np.array_equal(self.distance, self.distance.T):
            return (self.flow + self.flow.T) / 2, self.distance
        if not self.spacings and np.array_equal(self.flow, self.flow.T):
            return self.flow, (self.distance + self.distance.T) / 2
        return self.flow, self.distance

    @cached_property
    def noise(self) -> float:
        """More than the rounding error of any objective."""
        pairs = np.abs(self.flow).sum() * np.abs(self.distance).max(initial=0.0)
        linear = np.abs(self.linear).max(axis=1, initial=0.0).sum()
        return max(1e-13 * float(abs(self.constant) + pairs + linear), 1e-200)

    @cached_property
    def step(self) -> float:
        """Every objective is `constant` plus a multiple of this. 0 where the data has no such unit."""
        flow, distance = self.balanced
        both_ways = 2 if np.array_equal(flow, flow.T) and np.array_equal(distance, distance.T) else 1
        of_flow, of_distance, of_linear = map(common_unit, (flow, distance, self.linear))
        if of_flow is None or of_distance is None or of_linear is None:
            return 0.0
        of_pairs = both_ways * of_flow * of_distance
        scale = of_pairs.denominator * of_linear.denominator
        return math.gcd(int(of_pairs * scale), int(of_linear * scale)) / scale

    @cached_property
    def least_gain(self) -> float:
        """An objective that is not lower by this much is no better."""
        return max(self.step - self.noise, self.noise)
