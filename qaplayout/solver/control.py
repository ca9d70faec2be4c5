"""When a run must end, and how many cores it may use."""

from __future__ import annotations

import copy
import os
import time

from qaplayout.model.run import Observer
from qaplayout.model.settings import Settings

_GRACE_SECONDS = 0.08


class Control:
    """The clock and stop flag of one run. Kernels return every few milliseconds to ask it."""

    def __init__(self, settings: Settings, observer: Observer) -> None:
        self.observer = observer
        self.threads = settings.threads or available_cores()
        self.time_limit = settings.time_limit
        self._started = time.perf_counter()
        self._grace = 0.0
        self._ended: float | None = None

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def over(self) -> bool:
        """The user stopped the run, or its time is up."""
        now = self.elapsed
        if not self.observer.stop.is_set() and (self.time_limit is None or now < self.time_limit):
            return False
        if self._ended is None:
            self._ended = now
        return not self._grace or now >= self._ended + self._grace

    def share(self, fraction: float, seconds: float | None = None) -> Control:
        """For a part of the run, which may take this much of the time that is left, and at most `seconds`."""
        part, now = copy.copy(self), self.elapsed
        allowances = [] if seconds is None else [seconds]
        if self.time_limit is not None:
            allowances.append(fraction * max(self.time_limit - now, 0.0))
        part.time_limit = now + min(allowances) if allowances else None
        return part

    def with_grace(self) -> Control:
        """For work that a valid layout depends on: it may go on for a moment after the end."""
        part = copy.copy(self)
        part._grace, part._ended = _GRACE_SECONDS, None
        return part

    def muted(self) -> Control:
        """For a part of the run whose own progress would mean nothing to the user."""
        part = copy.copy(self)
        part.observer = Observer(stop=self.observer.stop)
        return part


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
