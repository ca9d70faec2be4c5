"""When a run must end, and how many cores it may use."""

from __future__ import annotations

import copy
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from qaplayout.model.run import Observer
from qaplayout.model.settings import Settings

_GRACE_SECONDS = 0.08


@dataclass
class _Clock:
    """A run and all its parts share one."""

    started: float


class Control:
    """The clock and stop flag of one run. Kernels return every few milliseconds to ask it."""

    def __init__(self, settings: Settings, observer: Observer) -> None:
        self.observer = observer
        self.threads = settings.threads or available_cores()
        self.time_limit = settings.time_limit
        self._clock = _Clock(time.perf_counter())
        self._grace = 0.0
        self._ended: float | None = None

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._clock.started

    @property
    def over(self) -> bool:
        """The user stopped the run, or its time is up."""
        now = self.elapsed
        if not self.observer.stop.is_set() and (self.time_limit is None or now < self.time_limit):
            return False
        if self._ended is None:
            self._ended = now
        return not self._grace or now >= self._ended + self._grace

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For loading code, which counts neither in a run's seconds nor against its time limit."""
        elapsed = self.elapsed
        yield
        self._clock.started = time.perf_counter() - elapsed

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
