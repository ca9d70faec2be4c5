"""When a run must end, and how many cores it may use."""

import os
import time

from qaplayout.model.run import Observer
from qaplayout.model.settings import Settings


class Control:
    """The clock and stop flag of one run. Kernels return every few milliseconds to ask it."""

    def __init__(self, settings: Settings, observer: Observer) -> None:
        self.observer = observer
        self.threads = settings.threads or available_cores()
        self.time_limit = settings.time_limit
        self._started = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def over(self) -> bool:
        """The user stopped the run, or its time is up."""
        return self.observer.stop.is_set() or (
            self.time_limit is not None and self.elapsed >= self.time_limit
        )


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
