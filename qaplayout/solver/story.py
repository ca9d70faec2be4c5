"""Tells a run to its observer, in the project's terms, and keeps the record for the outcome."""

import math
import threading
from dataclasses import dataclass

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.cost import layout_cost
from qaplayout.model.run import Progress, Run, Stage, Step, StepKind
from qaplayout.solver.control import Control
from qaplayout.solver.translation import Translation

_SECONDS_BETWEEN_REPORTS = 0.05


@dataclass(frozen=True)
class Change:
    """A step in the Qap's terms, with the assignment that it leads to."""

    kind: StepKind
    phase: str
    assignment: Ints
    objective: float
    block: Ints | None = None


class Story:
    def __init__(self, translation: Translation, control: Control) -> None:
        self.translation, self.control = translation, control
        self.assignment = translation.assignment(translation.project.layout)
        self.objective = translation.qap.objective(self.assignment)
        self.steps: list[Step] = []
        self.stages: list[Stage] = []
        self._as_given = True
        """No step has yet set right what an assignment cannot express: pins, and wrong sizes."""
        self._reported = ("", -math.inf)
        self._lock = threading.Lock()

    @property
    def cost(self) -> float:
        return self.translation.cost(self.assignment, self.objective)

    def tell(self, change: Change) -> None:
        translation = self.translation
        with self._lock:
            if self._as_given:
                pairs = zip(
                    translation.project.layout.cells, translation.layout(change.assignment).cells, strict=True
                )
                moves = [(facility, new) for facility, (old, new) in enumerate(pairs) if old != new]
            else:
                moves = translation.moves(
                    change.assignment, np.flatnonzero(change.assignment != self.assignment)
                )
            self.assignment, self.objective, self._as_given = change.assignment, change.objective, False
            if moves:
                block = () if change.block is None else translation.cells(change.block)
                self.steps.append(Step(change.kind, change.phase, tuple(moves), self.cost, block))
                self.control.observer.on_step(self.steps[-1])

    def go_to(self, assignment: Ints, kind: StepKind, phase: str) -> None:
        self.tell(Change(kind, phase, assignment.copy(), self.translation.qap.objective(assignment)))

    def end_stage(self, phase: str) -> None:
        self.stages.append(Stage(phase, self.cost))

    def report(self, phase: str, fraction: float | None, lower_bound: float | None = None) -> None:
        """Passes on progress: at once when a phase begins, then a few times a second."""
        now = self.control.elapsed
        if phase != self._reported[0] or now - self._reported[1] >= _SECONDS_BETWEEN_REPORTS:
            with self._lock:
                self._reported = phase, now
                cost = self.cost if (self.assignment >= 0).all() else None
                self.control.observer.on_progress(Progress(phase, fraction, cost, lower_bound))

    def run(self, lower_bound: float | None = None, optimal: bool = False) -> Run:
        """The result, with its cost worked out afresh."""
        project, layout = self.translation.project, self.translation.layout(self.assignment)
        cost = layout_cost(project.problem, layout)
        stages = tuple(
            Stage(stage.phase, cost) if stage.cost == self.cost else stage for stage in self.stages
        )
        if optimal and not self.translation.penalties.any():
            lower_bound = cost
        elif lower_bound is not None:
            lower_bound = min(lower_bound, cost)
        stopped = self.control.observer.stop.is_set()
        return Run(
            layout, cost, project.settings, stages, self.control.elapsed, lower_bound, optimal, stopped
        )
