"""How much work a search gets. A unit of work takes some nanoseconds, whatever the size of the problem."""

from qaplayout.solver.control import Control
from qaplayout.solver.shapes.task import Task

_WORK_PER_ITERATION = 1_000
_LANES_FOR_ITERATIONS = 4
"""Fixed, so that the layout does not depend on the number of threads."""
_USUAL_SPEED = 1e8
_EXTENSIONS = 3


class Effort:
    """Work is counted for one lane. All lanes do the same amount in a round."""

    def __init__(
        self, task: Task, control: Control, patience: float = 1.0, *, use_limits: bool = True
    ) -> None:
        """`patience` scales the usual work. With `use_limits`, a time limit is used up; else it is a cap."""
        count, iterations = len(task.movable), task.project.settings.iterations
        self._control = control
        self.lanes = max(2, control.threads) if iterations is None else _LANES_FOR_ITERATIONS
        self.opening = int(min(1.5e5 * count, 6e6))
        """The work of a first attempt, which only has to be sound."""
        self._shortest = min(1e5 * count, 3e6)
        self._longest = max(1e6, (1.5e5 if task.is_tight else 7e4) * count**2)
        """Of an attempt. Many short ones serve a small problem better than a long one."""
        self._speed = _USUAL_SPEED * min(1.0, control.threads / self.lanes)
        self._total = self._usual = patience * min(1.5e6 * count**1.7, 2.4e8 + 1e6 * count, 6e8)
        self._seconds: float | None = None
        """The time limit, if the search is paced by the clock."""
        if iterations is not None:
            self._total = iterations * _WORK_PER_ITERATION / self.lanes * min(patience, 1.0)
        elif control.time_limit is not None and use_limits:
            self._seconds = control.time_limit
        elif control.time_limit is not None:
            self._total = min(self._total, 0.7 * self._speed * max(0.0, control.time_limit - control.elapsed))
        self._spent = self._idle = 0.0
        self._extensions = 0

    @property
    def fraction(self) -> float:
        if self._seconds:
            return min(1.0, self._control.elapsed / self._seconds)
        return min(1.0, self._spent / self._total) if self._total else 1.0

    def fraction_within(self, work: int, seconds: float) -> float:
        """A guess for the progress bar, so many seconds into a round."""
        if self._seconds or not self._total:
            return self.fraction
        return min(1.0, (self._spent + min(work, seconds * self._speed)) / self._total)

    @property
    def stagnant(self) -> bool:
        """Nothing has improved for so long that the rest of a time limit would be wasted."""
        return self._seconds is not None and self._idle > 12 * self._usual

    def portion(self, share: float, *, refining: bool = False) -> int:
        """The work of one attempt."""
        longest = self._longest / 2 if refining else self._longest
        return int(max(min(share * self._expected, longest), min(self._shortest, self._expected / 2), 1e5))

    def rounds_left(self, work: int) -> float:
        return (1 - self.fraction) * self._expected / work

    def spend(self, work: int, seconds: float, *, improved: bool) -> None:
        self._spent += work
        self._idle = 0.0 if improved else self._idle + work
        self._speed = (self._speed + work / max(seconds, 1e-6)) / 2

    def extend(self) -> bool:
        """Grants the usual work once more, unless that has been done often enough."""
        if self._seconds or self._control.over or self._extensions == _EXTENSIONS:
            return False
        self._extensions += 1
        self._spent, self._total = 0.0, self._usual
        return True

    @property
    def _expected(self) -> float:
        return self._speed * self._seconds if self._seconds else self._total
