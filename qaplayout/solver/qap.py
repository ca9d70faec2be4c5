"""The quadratic assignment problem that the solvers of one-cell facilities work on."""

from dataclasses import dataclass

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Spacing:
    """Two facilities whose distance, in both directions, lies from `least` to `most` (tolerance included)."""

    first: int
    second: int
    least: float = -np.inf
    most: float = np.inf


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
        pairs = self.flow[np.ix_(placed, placed)] * self.distance[np.ix_(at, at)]
        return float(self.constant + pairs.sum() + self.linear[placed, at].sum())
