"""How much work a search gets. A unit of work takes some nanoseconds, whatever the size of the problem."""

import math

from qaplayout.solver.control import Control
from qaplayout.solver.shapes.task import Task

WORK_PER_ITERATION = 1_000
_LANES_FOR_ITERATIONS = 4
"""Fixed, so that the layout does not depend on the number of threads."""
_USUAL_SPEED = 1.2e8
_EXTENSIONS = 3


class Effort:
    """Work is counted for one lane. All lanes do the same amount in a round."""

    def __init__(
        self, task: Task, control: Control, patience: float = 1.0, *, use_limits: bool = True
    ) -> None:
        """`patience` scales the usual work. With `use_limits`, iterations or a time limit take its place."""
        count, iterations = len(task.movable), task.project.settings.iterations
        self._control = control
        self._usual = patience * min(1.5e6 * count**1.7, 3.2e8 + 5e5 * count, 6e8)
        self._shortest, self._longest = min(1e5 * count, 3e6), max(1e6, (1.5e5 if task.is_tight else 7e4) * count**2)
        """Of an attempt. Many short ones serve a small problem better than a long one."""
        self._timed = use_limits and iterations is None and control.time_limit is not None
        self.lanes = max(2, control.threads) if iterations is None else _LANES_FOR_ITERATIONS
        self._total = self._usual
        if iterations is not None:
            self._total = iterations * WORK_PER_ITERATION / self.lanes * min(patience, 1.0)
        self.opening = int(min(1.5e5 * count, 6e6))
        self._speed = _USUAL_SPEED * min(1.0, control.threads / self.lanes)
        self._spent = self._idle = 0.0
        self._extensions = 0

    @property
    def fraction(self) -> float:
        if self._timed:
            return min(1.0, self._control.elapsed / (self._control.time_limit or math.inf))
        return min(1.0, self._spent / self._total) if self._total else 1.0

    @property
    def stagnant(self) -> bool:
        """Nothing has improved for so long that the rest of a time limit would be wasted."""
        return self._timed and self._idle > 12 * self._usual

    def portion(self, share: float, *, refining: bool = False) -> int:
        """The work of one attempt."""
        longest = self._longest / 2 if refining else self._longest
        return int(max(min(share * self._expected, longest), min(self._shortest, self._expected / 2), 1e5))

    def rounds_left(self, work: int) -> float:
        return (1 - self.fraction) * self._expected / work

    @property
    def _expected(self) -> float:
        return self._speed * (self._control.time_limit or 0.0) if self._timed else self._total

    def spend(self, work: int, seconds: float, *, improved: bool) -> None:
        self._spent += work
        self._idle = 0.0 if improved else self._idle + work
        self._speed = (self._speed + work / max(seconds, 1e-6)) / 2

    def extend(self) -> bool:
        """Grants the usual work once more, unless that has been done often enough."""
        if self._timed or self._control.over or self._extensions == _EXTENSIONS:
            return False
        self._extensions += 1
        self._spent, self._total = 0.0, self._usual
        return True
