"""One branch and bound, which runs a few milliseconds at a time."""

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.solver.kernels.branch import UNEXPANDED, Matching, Stack, Subproblem, advance

SLICE = 2_000_000
"""Work for a few milliseconds."""
NO_CUTOFF = 1e290
"""Above every cost, and below the inf of a place that is not allowed."""


def new_matching(rows: int, columns: int) -> Matching:
    return Matching(
        np.empty(rows), np.empty(columns), _ints(columns), np.empty(columns), _ints(columns), _ints(columns)
    )


def _ints(*shape: int) -> Ints:
    return np.empty(shape, dtype=np.int64)


def others_in_order(table: Floats) -> Ints:
    """For each row the other columns, smallest entry first, and last the row's own."""
    keys = table.copy()
    keys.flat[:: len(keys) + 1] = np.inf
    return keys.argsort(axis=1)


class Tree:
    """Has room for subproblems up to a size, and takes them one after the other."""

    def __init__(self, rows: int, columns: int) -> None:
        levels = rows + 1
        self._matching = new_matching(rows, columns)
        self._stack = Stack(
            linear=np.empty((levels, rows, columns)),
            facilities=_ints(levels, rows),
            locations=_ints(levels, columns),
            fixed=np.empty(levels),
            spare_moves=_ints(levels),
            children=_ints(levels, columns, 2),
            bounds=np.empty((levels, columns)),
            left=_ints(levels),
            place=_ints(rows),
            taken=_ints(columns),
            best=_ints(rows),
            costs=np.empty((rows, columns)),
            weights=np.empty(rows),
            lengths=np.empty((2, rows, columns)),
        )

    def open(
        self, problem: Subproblem, cutoff: float, least_gain: float, orders: tuple[Ints, Ints] | None = None
    ) -> None:
        """Begins to seek placements that cost `cutoff` or less. `orders` saves sorting the tables again."""
        self._problem, self._least_gain = problem, least_gain
        self._orders = orders or (others_in_order(-problem.flow), others_in_order(problem.distance))
        self._stack.left[0] = UNEXPANDED
        self._depth = 0
        self.cutoff = min(cutoff, NO_CUTOFF)
        self.best: Ints | None = None

    @property
    def done(self) -> bool:
        return self._depth < 0

    def advance(self, work: int = SLICE, by_facility: bool = False) -> None:
        before = self.cutoff
        self._depth, self.cutoff = advance(
            self._problem, *self._orders, self._stack, self._matching,
            self._depth, before, self._least_gain, work, by_facility,
        )  # fmt: skip
        if self.cutoff < before:
            self.best = self._stack.best[: len(self._problem.flow)].copy()

    def fork(self, by_facility: bool) -> tuple[Ints, list[tuple[float, int, int]]]:
        """Goes down to the first real choice: the placement so far, and each bound, facility and location."""
        stack = self._stack
        while not self.done and stack.left[self._depth] < 2:
            self.advance(1, by_facility)
        depth = self._depth
        choices = [
            (
                float(stack.bounds[depth, child]),
                int(stack.facilities[depth, row]),
                int(stack.locations[depth, column]),
            )
            for child, (row, column) in enumerate(
                stack.children[depth, : 0 if self.done else stack.left[depth]]
            )
        ]
        return stack.place[: len(self._problem.flow)].copy(), choices
