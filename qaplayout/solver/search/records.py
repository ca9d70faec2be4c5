"""The best layout so far, and the good ones met on the way."""

from collections.abc import Callable

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.solver.kernels.swaps import Slots
from qaplayout.solver.kernels.tabu import Batch
from qaplayout.solver.search.tables import Encoding


class Records:
    def __init__(
        self,
        encoding: Encoding,
        start: Ints,
        on_best: Callable[[Ints, float], None],
        lower_bound: float | None,
    ) -> None:
        self.encoding, self.on_best, self.lower_bound = encoding, on_best, lower_bound
        self.best = start
        self.objective = encoding.qap.objective(start)
        self.faults = encoding.qap.faults(start)
        self.archive: list[tuple[float, Slots]] = []

    @property
    def proved(self) -> bool:
        """No layout can be better."""
        bound = self.lower_bound
        return bound is not None and not self.faults and self.objective < bound + self.encoding.qap.least_gain

    def note(self, batch: Batch) -> None:
        """Takes the batch's best if it is better, by its cost computed afresh."""
        first = np.lexsort((batch.costs, batch.excess))[0]
        claim = int(batch.excess[first]), self.encoding.objective(batch.costs[first])
        if claim < (self.faults, self.objective - self.encoding.qap.noise):
            self.offer(self.encoding.assignment(batch.layouts[first]))

    def offer(self, assignment: Ints) -> None:
        qap = self.encoding.qap
        merit = qap.faults(assignment), qap.objective(assignment)
        if merit < (self.faults, self.objective - qap.noise):
            self.best, (self.faults, self.objective) = assignment, merit
            if not self.faults:
                self.on_best(assignment, self.objective)

    def keep(self, batch: Batch) -> None:
        """Remembers the layouts that keep the rules, as possible alternatives."""
        for member in np.flatnonzero(batch.excess == 0):
            self.archive.append((self.encoding.objective(batch.costs[member]), batch.layouts[member]))
