"""Replays the steps of a run at the user's pace. It only shows layouts; it never changes the project."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from qaplayout.model.layout import Layout
from qaplayout.model.run import Step

_STEP_SECONDS = 1.1
_WHOLE_REPLAY_SECONDS = 9.0


class Playback(QObject):
    """`position` counts steps: at 2.5, two are done and the third is half way."""

    began = Signal()
    moved = Signal()
    recorded = Signal()
    """The list of steps changed."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.steps: list[Step] = []
        self.layouts: list[Layout] = []
        """Before the first step, and after each."""
        self.first_cost = 0.0
        self.position = 0.0
        self.speed: float | None = None
        """None is as fast as ends the replay in a few seconds."""
        self.recording = False
        self._goal = math.inf
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=15, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._timer.isActive() and math.isinf(self._goal)

    @property
    def showing(self) -> bool:
        """The plan shows a moment of the run instead of the project's layout."""
        return bool(self.steps) and (self.recording or self.position < len(self.steps))

    @property
    def shown(self) -> int:
        """The index in `layouts` that the picture is at or moving towards."""
        return math.ceil(self.position)

    def cost(self, index: int) -> float:
        return self.steps[index - 1].cost if index else self.first_cost

    def begin(self, layout: Layout, cost: float) -> None:
        self.steps, self.layouts, self.first_cost, self.recording = [], [layout], cost, True
        self.seek(0)
        self.play()
        self.began.emit()
        self.recorded.emit()

    def extend(self, steps: Sequence[Step]) -> None:
        for step in steps:
            self.steps.append(step)
            self.layouts.append(step.apply(self.layouts[-1]))
        self.recorded.emit()

    def end_recording(self) -> None:
        self.recording = False
        self.recorded.emit()
        self.moved.emit()

    def clear(self) -> None:
        if self.layouts:
            self.steps, self.layouts, self.recording = [], [], False
            self.seek(0)
            self.recorded.emit()

    def play(self) -> None:
        if not self.recording and self.position >= len(self.steps):
            self.position = 0.0
        self._run_to(math.inf)

    def toggle(self) -> None:
        """A pause lets the step in progress finish, so that nothing hangs between two cells."""
        if self.playing:
            self._run_to(self.shown)
        else:
            self.play()

    def freeze(self) -> None:
        """Paints no more frames, which leaves the processor to a run that is ending."""
        self._timer.stop()

    def step_forward(self) -> None:
        self.position = float(self.shown)
        self._run_to(min(self.shown + 1, len(self.steps)))

    def step_back(self) -> None:
        self.seek(self.shown - 1)

    def skip_to_end(self) -> None:
        self.seek(len(self.steps))
        if self.recording:
            self.play()

    def seek(self, index: int) -> None:
        self._timer.stop()
        self.position = float(min(max(index, 0), len(self.steps)))
        self.moved.emit()

    def _run_to(self, goal: float) -> None:
        self._goal = goal
        self._clock.start()
        self._timer.start()
        self.moved.emit()

    def _tick(self) -> None:
        speed = self.speed or max(1.0, len(self.steps) * _STEP_SECONDS / _WHOLE_REPLAY_SECONDS)
        end = min(self._goal, len(self.steps))
        before, seconds = self.position, min(self._clock.restart() / 1000, 0.1)
        self.position = min(before + max(seconds, 0.001) * speed / _STEP_SECONDS, end)
        if self.position >= end and not (self.recording and self.playing):
            self.seek(int(end))
        elif self.position != before:
            self.moved.emit()
