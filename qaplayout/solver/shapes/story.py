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
        self._held: list[tuple[Draft, float]] = []
        self._latest: Draft | None = None
        self._cost: float | None = None

    def follow(self, best: Draft, fraction: float) -> None:
        """A later draft may be tidier and cost a little more, so each is held back until none can."""
        if best is not self._latest and not best.fault:
            self._latest, self._cost = best, layout_cost(self.project.problem, best.layout)
            self._held.append((best, self._cost))
            while self._held and self._is_overtaken(self._held[0][0], best):
                self._show(*self._held.pop(0))
        self.control.observer.on_progress(Progress(self.phase, fraction, self._cost))

    def conclude(self, layout: Layout) -> None:
        final = layout_cost(self.project.problem, self.arrived_at(layout))
        for draft, cost in self._held:
            if cost > final:
                self._show(draft, cost)
        self._held.clear()
        self.add(StepKind.JUMP if self.layout.placed else StepKind.PLACE, self.phase, layout)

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

    def _is_overtaken(self, draft: Draft, best: Draft) -> bool:
        return not self.layout.complete or not draft.valid or best.energy < draft.objective

    def _show(self, draft: Draft, cost: float) -> None:
        """Leaves out a step that would undo a chosen door, as no later step could bring it back."""
        if self.arrived_at(draft.layout).doors != self.layout.doors:
            return
        if not self.layout.complete:
            self.add(StepKind.PLACE, self.phase, draft.layout)
        elif not self.steps or cost < self.steps[-1].cost or not draft.valid:
            self.add(StepKind.JUMP, self.phase if draft.valid else "rules", draft.layout)

    def _changes(self, layout: Layout) -> dict[int, Cells]:
        return {index: cells for index, cells in enumerate(layout.cells) if cells != self.layout.cells[index]}
