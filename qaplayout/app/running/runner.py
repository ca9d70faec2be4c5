"""Starts and stops solver runs, and makes each result one step of the project's history."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from qaplayout import solver
from qaplayout.app.document import Document, Selection
from qaplayout.app.running.captions import block_summary, run_summary
from qaplayout.app.running.compiler import Compiler
from qaplayout.app.running.playback import Playback
from qaplayout.app.running.worker import Job, Worker
from qaplayout.model.checks import violations
from qaplayout.model.cost import layout_cost
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.project import Project, Scenario
from qaplayout.model.run import MoveOption, Outcome
from qaplayout.model.text import unused_name


class Runner(QObject):
    changed = Signal()
    """A run began or ended, or there is something new to say of it."""
    progressed = Signal(object)
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.compiler = Compiler(self)
        self.playback = Playback(self)
        self.summary = ""
        self.alternatives: tuple[Layout, ...] = ()
        self._worker: Worker | None = None
        self._committing = False
        document.changed.connect(self._follow_edit)
        document.opened.connect(self._forget)

    @property
    def running(self) -> bool:
        return self._worker is not None

    @property
    def block(self) -> Cells:
        """The selected locations, or else those of the selected facilities."""
        selection, layout = self.document.selection, self.document.project.layout
        return selection.cells or tuple(
            sorted(cell for each in selection.facilities for cell in layout.cells[each])
        )

    def optimise(self, keep_searching: bool = False) -> None:
        job = partial(solver.solve, self.document.project, keep_searching=keep_searching)
        self._start_recorded(job, "Optimise", run_summary)

    def resolve_blocks(self, blocks: Sequence[Cells]) -> None:
        job = partial(solver.resolve_blocks, self.document.project, blocks)
        self._start_recorded(job, "Re-solve block", partial(block_summary, count=len(blocks)))

    def suggest_block(self) -> None:
        self._start(partial(solver.suggest_block, self.document.project), self._show_suggestion)

    def find_move_curve(self) -> None:
        self._start(partial(solver.move_curve, self.document.project), self._commit_curve)

    def stop(self) -> None:
        if self._worker is not None:
            self._worker.stop()
            if self.playback.recording:
                self.playback.freeze()

    def finish_now(self) -> None:
        """Stops a run and takes its best layout, for what must speak of the layout on screen."""
        if self._worker is not None:
            self._worker.finish_now()
        self.playback.skip_to_end()

    def keep_alternatives(self) -> None:
        project, scenarios = self.document.project, list(self.document.project.scenarios)
        for layout in self.alternatives:
            scenarios.append(Scenario(unused_name("Alternative", (each.name for each in scenarios)), layout))
        self.alternatives = ()
        self.document.commit("Keep alternatives", replace(project, scenarios=tuple(scenarios)))
        self.changed.emit()

    def close(self) -> None:
        self._forget()
        self.compiler.close()

    def _start(self, job: Job, done: Callable[[Any], object]) -> Worker | None:
        if self.running:
            return None
        self._worker = worker = Worker(job, self.compiler.ready, self)
        worker.progressed.connect(self.progressed)
        worker.failed.connect(self._fail)
        worker.finished.connect(done)
        worker.finished.connect(self._release)
        worker.start()
        self.changed.emit()
        return worker

    def _start_recorded(
        self, job: Job, label: str, summarise: Callable[[Outcome, Project, float], str]
    ) -> None:
        start, cost = self.document.project, self.document.figures.cost
        done = partial(self._commit, label, lambda outcome: summarise(outcome, start, cost))
        if worker := self._start(job, done):
            self.summary, self.alternatives = "", ()
            self.changed.emit()
            self.playback.begin(start.layout, cost)
            worker.stepped.connect(self.playback.extend)

    def _commit(self, label: str, summarise: Callable[[Outcome], str], outcome: Outcome | None) -> None:
        self.playback.end_recording()
        if self._worker is not None and self._worker.stopped:
            self.playback.skip_to_end()
        if outcome is None:
            return
        self.summary, self.alternatives = (
            "\n".join([summarise(outcome), *outcome.warnings]),
            outcome.alternatives,
        )
        # A run that changed nothing is no step to undo, unless it has news for the report.
        project, known = self.document.project, self.document.project.current_run
        if outcome.run.layout != project.layout or known is None or outcome.run.optimal > known.optimal:
            self._committing = True
            self.document.commit(label, project.with_run(outcome.run))
            self._committing = False
        if outcome.unmet:
            self.playback.skip_to_end()
            self.failed.emit("\n\n".join(outcome.unmet))
        elif not outcome.steps:
            self.document.message.emit(self.summary)

    def _commit_curve(self, options: list[MoveOption] | None) -> None:
        if options:
            self.document.commit("Find the best moves", self.document.project.with_move_curve(options))

    def _show_suggestion(self, block: Cells | None) -> None:
        if block:
            self.document.select(Selection(cells=block))
            self.document.message.emit("This block can be improved: choose Re-solve block.")
        elif self._worker is not None and not self._worker.stopped:
            self.document.message.emit("None of the method's blocks improves this layout.")

    def _fail(self, message: str) -> None:
        self._forget()
        self.failed.emit(message)

    def _release(self) -> None:
        if self._worker is not None:
            self._worker.abandon()
            self._worker.deleteLater()
            self._worker = None
        self.changed.emit()

    def _forget(self) -> None:
        self.summary, self.alternatives = "", ()
        self.playback.clear()
        self._release()

    def _follow_edit(self, before: Project) -> None:
        """A run and its replay speak of the project that they began with, so an edit of that ends them."""
        now = self.document.project
        same = before.problem is now.problem and before.layout is now.layout and before.today is now.today
        if not same and not self._committing:
            if self.running:
                self.document.message.emit("Your edit ended the run. Choose Optimise to start again.")
            if self._worker is not None and self.playback.recording and _same_ground(before, now):
                worker, self._worker = self._worker, None
                worker.wind_up(partial(self._salvage, now))
            self._forget()

    def _salvage(self, edited: Project, outcome: Outcome | None) -> None:
        """Keeps the best layout of a run that an edit ended, if it is also better after the edit."""
        document, problem = self.document, edited.problem
        if outcome is None or document.project is not edited or document.undo_stack.canRedo() or self.running:
            return
        best = outcome.run.layout
        cheaper = not edited.layout.complete or layout_cost(problem, best) < document.figures.cost
        if best.complete and cheaper and not violations(problem, best):
            document.commit("Optimise", replace(edited, layout=best))


def _same_ground(before: Project, now: Project) -> bool:
    """The edit left the site, the facilities and their places alone, so the run's layouts still fit."""
    old, new = before.problem, now.problem
    return before.layout is now.layout and old.site is new.site and old.size == new.size
