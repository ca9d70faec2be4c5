"""A layout in the making, with the method's two building blocks: the subproblem and pairwise exchange."""

from collections.abc import Callable, Iterator

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.solver.exact.tree import Tree
from qaplayout.solver.kernels.branch import Subproblem
from qaplayout.solver.kernels.exchange import Tables, cut_out, first_swap, move
from qaplayout.solver.qap import Qap

MOST_SWAPS = 10
LARGEST_SUBPROBLEM = 10
_MOVES_AT_ONCE = 32


def tables_of(qap: Qap) -> Tables:
    """The kernels take one type for each field, so that each is compiled once."""
    flow, distance, linear = (
        np.require(table, np.float64, ["C", "W"]) for table in (*qap.balanced, qap.linear)
    )
    limited = qap.home is not None and qap.max_moves is not None
    return Tables(
        flow,
        distance,
        linear,
        np.ones(linear.shape, dtype=bool)
        if qap.allowed is None
        else np.require(qap.allowed, bool, ["C", "W"]),
        np.array([(spacing.first, spacing.second) for spacing in qap.spacings], np.int64).reshape(-1, 2),
        np.array([(spacing.least, spacing.most) for spacing in qap.spacings], np.float64).reshape(-1, 2),
        np.array(qap.home, np.int64) if limited else np.full(len(flow), -1, np.int64),
        int(qap.max_moves or 0) if limited else len(flow) + 2,
    )


class Arrangement:
    """Starts empty. Whatever it finds keeps the rules, provided that they held before."""

    def __init__(self, qap: Qap, tables: Tables) -> None:
        self.qap, self._tables = qap, tables
        self.at: Ints = np.full(qap.facility_count, -1, dtype=np.int64)
        self.occupant: Ints = np.full(qap.location_count + 1, -1, dtype=np.int64)
        """The facility on each location, or -1. The extra last entry stands for "off the plan"."""
        self.standing = tables.linear.copy()
        """What each facility would cost on each location, with the placed ones where they are."""
        self.objective = qap.constant
        self._tree = Tree(LARGEST_SUBPROBLEM, LARGEST_SUBPROBLEM)

    def put(self, facilities: Ints, locations: Ints) -> None:
        self.occupant[self.at[facilities]] = -1
        self.occupant[locations] = facilities
        self.objective = self.qap.constant + move(self._tables, self.at, self.standing, facilities, locations)

    def go_to(self, assignment: Ints, interrupted: Callable[[], bool] = lambda: False) -> bool:
        """Takes on another assignment. False if it was interrupted, which leaves the arrangement useless."""
        changed = np.flatnonzero(assignment != self.at)
        for first in range(0, len(changed), _MOVES_AT_ONCE):
            if first and interrupted():
                return False
            some = changed[first : first + _MOVES_AT_ONCE]
            self.put(some, assignment[some])
        self.occupant[:] = -1
        self.occupant[self.at] = np.arange(len(self.at))
        return True

    def placed(self, facilities: Ints) -> Ints:
        return facilities[self.at[facilities] >= 0]

    def vacant(self, locations: Ints) -> Ints:
        return locations[self.occupant[locations] < 0]

    def facilities_on(self, locations: Ints) -> Ints:
        occupants = self.occupant[locations]
        return occupants[occupants >= 0]

    def subproblem(self, facilities: Ints, locations: Ints) -> tuple[Subproblem, float]:
        """QAP(Sf, Sd), and its present cost, which is inf while Sf is not placed."""
        fields, present = cut_out(self._tables, self.at, self.standing, facilities, locations)
        return Subproblem(*fields), present

    def best_places(self, facilities: Ints, locations: Ints, interrupted: Callable[[], bool]) -> Ints | None:
        """Solves a small QAP(Sf, Sd), unless interrupted. None if nothing beats the present places."""
        if not len(facilities):
            return None
        problem, present = self.subproblem(facilities, locations)
        tree, least_gain = self._tree, self.qap.least_gain
        tree.open(problem, present - least_gain, least_gain)
        tree.advance()
        while not tree.done and not interrupted():
            tree.advance()
        return None if tree.best is None else locations[tree.best]

    def exchange(self, order: Ints, dummies: Ints) -> Iterator[None]:
        """Makes the first swap that lowers the cost and scans again, at most 10 times. Pauses after each.

        `order` has all placed facilities, and `dummies` the vacant locations that they may move to.
        """
        dummies = dummies.copy()
        for _ in range(MOST_SWAPS):
            first, second = first_swap(
                self._tables, self.at, self.standing, order, dummies, self.qap.least_gain
            )
            if first < 0:
                return
            if second < len(order):
                self.put(order[[first, second]], self.at[order[[second, first]]])
            else:
                dummy = second - len(order)
                target, dummies[dummy] = dummies[[dummy]], self.at[order[first]]
                self.put(order[[first]], target)
            yield
