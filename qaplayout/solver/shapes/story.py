"""Tells the observer how a search goes, and keeps the steps that lead to its result."""

from qaplayout.model.cost import layout_cost
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.project import Project
from qaplayout.model.run import Outcome, Progress, Run, Stage, Step, StepKind
from qaplayout.solver.control import Control
from qaplayout.solver.shapes.annealer import Draft


class Story:
    def __init__(self, project: Project, control: Control, phase: str) -> None:
        self.project, self.control, self.phase = project, control, phase
        self.layout = project.layout
        self.steps: list[Step] = []
        self._latest: Draft | None = None

    def follow(self, best: Draft, fraction: float) -> None:
        """Shows each new best at once, unless that would undo a chosen door, which no step can bring back."""
        if best is not self._latest and not best.fault:
            self._latest = best
            if self.arrived_at(best.layout).doors == self.layout.doors:
                self.go_to(best.layout, self.phase if best.valid else "rules")
        cost = self.steps[-1].cost if self.steps else None
        self.control.observer.on_progress(Progress(self.phase, fraction, cost))

    def go_to(self, layout: Layout, phase: str) -> None:
        self.add(StepKind.JUMP if self.layout.complete else StepKind.PLACE, phase, layout)

    def arrived_at(self, layout: Layout) -> Layout:
        """The layout with the chosen doors of the departments that stay."""
        return self.layout.with_moves(self._changes(layout))

    def add(self, kind: StepKind, phase: str, layout: Layout, block: Cells = ()) -> None:
        if changes := self._changes(layout):
            self.layout = self.layout.with_moves(changes)
            cost = layout_cost(self.project.problem, self.layout)
            self.steps.append(Step(kind, phase, tuple(changes.items()), cost, block))
            self.control.observer.on_step(self.steps[-1])

    def outcome(self) -> Outcome:
        cost, control = layout_cost(self.project.problem, self.layout), self.control
        stages, stopped = (Stage(self.phase, cost),), control.observer.stop.is_set()
        run = Run(self.layout, cost, self.project.settings, stages, control.elapsed, stopped=stopped)
        return Outcome(run, tuple(self.steps))

    def _changes(self, layout: Layout) -> dict[int, Cells]:
        return {index: cells for index, cells in enumerate(layout.cells) if cells != self.layout.cells[index]}
