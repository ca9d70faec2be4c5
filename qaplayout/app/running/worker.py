"""Runs one solver job on a thread of its own."""

import logging
import queue
import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from qaplayout.model.errors import InputError
from qaplayout.model.run import Observer, Progress, Step

Job = Callable[[Observer], object]


class Worker(QObject):
    """The job only fills a queue, which a timer empties: it never waits for the screen or touches Qt."""

    stepped = Signal(list)
    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(str)

    def __init__(self, job: Job, kernels_ready: threading.Event, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._events: queue.SimpleQueue[Step | Progress] = queue.SimpleQueue()
        self._observer = Observer(self._events.put, self._events.put)
        self._result: object = None
        self._failure = ""
        self._last_listener: Callable[[Any], object] | None = None
        self._thread = threading.Thread(
            target=self._work, args=(job, kernels_ready), name="solver", daemon=True
        )
        self._poll = QTimer(self, interval=20)
        self._poll.timeout.connect(self._deliver)

    def start(self) -> None:
        self._thread.start()
        self._poll.start()

    def stop(self) -> None:
        """The job ends with its best so far, or with None if it had not begun."""
        self._observer.stop.set()

    def finish_now(self) -> None:
        """Stops the job, and delivers its result before returning."""
        self.stop()
        self._thread.join()
        self._deliver()

    def wind_up(self, take: Callable[[Any], object]) -> None:
        """Stops the job. Only `take` hears of it from now on, and is given its result."""
        self.stop()
        self.blockSignals(True)
        self._last_listener = take

    @property
    def stopped(self) -> bool:
        return self._observer.stop.is_set()

    def abandon(self) -> None:
        """Stops the job, and nothing more is heard of it."""
        self.stop()
        self._poll.stop()

    def _work(self, job: Job, kernels_ready: threading.Event) -> None:
        while not kernels_ready.wait(0.02):
            if self.stopped:
                return
        try:
            self._result = job(self._observer)
        except InputError as error:
            self._failure = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("The solver failed")
            self._failure = (
                f"The solver failed, and the layout is as it was.\n\n{type(error).__name__}: {error}"
            )

    def _deliver(self) -> None:
        done = not self._thread.is_alive()
        events = [self._events.get() for _ in range(self._events.qsize())]
        if steps := [event for event in events if isinstance(event, Step)]:
            self.stepped.emit(steps)
        if reports := [event for event in events if isinstance(event, Progress)]:
            self.progressed.emit(reports[-1])
        if done:
            self._poll.stop()
            if self._last_listener is not None:
                self._last_listener(self._result)
                self.deleteLater()
            elif self._failure:
                self.failed.emit(self._failure)
            else:
                self.finished.emit(self._result)
