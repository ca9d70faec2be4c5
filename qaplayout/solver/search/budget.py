"""How much searching is left, counted in tabu iterations."""

import numpy as np

from qaplayout.model.run import Progress
from qaplayout.model.settings import Settings
from qaplayout.solver.control import Control
from qaplayout.solver.search.tables import Encoding

USUAL_CORES = 2
PROGRESS_SECONDS = 0.05


class Budget:
    """A number of iterations, or a time limit alone. Only in that case does the clock shape the search."""

    def __init__(self, control: Control, iterations: int | None, iteration_seconds: float) -> None:
        self.control = control
        self.iterations = iterations
        self.spent = 0
        self._began = self._reported = control.elapsed
        self._nominal_rate = control.threads / iteration_seconds

    @classmethod
    def of(cls, encoding: Encoding, settings: Settings, control: Control, patience: float) -> "Budget":
        iterations = settings.iterations
        if iterations is None and control.time_limit is None:
            seconds = patience * cls.usual_seconds(encoding)
            iterations = int(seconds * USUAL_CORES / encoding.iteration_seconds)
        return cls(control, iterations, encoding.iteration_seconds)

    @staticmethod
    def usual_seconds(encoding: Encoding) -> float:
        """How long the search of a problem of this size goes on by itself, on two cores of a desktop."""
        return min(0.7 * (encoding.size / 30) ** 2, 8.0 * (encoding.size / 100) ** 0.5)

    @property
    def used(self) -> float:
        """The share that is gone."""
        if self.iterations is None:
            return self._time_used
        return min(self.spent / self.iterations, 1.0) if self.iterations else 1.0

    @property
    def total(self) -> float:
        """The iterations of the whole search: under a time limit, a forecast."""
        if self.iterations is not None:
            return self.iterations
        if self.spent and self.used > 0.02:
            return self.spent / self.used
        return self._nominal_rate * max((self.control.time_limit or 0.0) - self._began, 1e-3)

    @property
    def over(self) -> bool:
        return self.used >= 1 or self.control.over

    def affordable(self, iterations: int, runs: int) -> int:
        """Shortens some equal runs, so that they end with the budget."""
        if self.iterations is None:
            return iterations
        return int(np.clip(-((self.spent - self.iterations) // runs), 0, iterations))

    def report(self) -> None:
        if self.control.elapsed >= self._reported + PROGRESS_SECONDS:
            self._reported = self.control.elapsed
            self.control.observer.on_progress(Progress("search", max(self.used, self._time_used)))

    @property
    def _time_used(self) -> float:
        limit = self.control.time_limit
        if limit is None:
            return 0.0
        return (
            min((self.control.elapsed - self._began) / (limit - self._began), 1.0)
            if limit > self._began
            else 1.0
        )
