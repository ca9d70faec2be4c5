"""The Optimise button, what the last run found, and the settings folded away under it."""

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from qaplayout.app.controls import Fold, button, configured, label
from qaplayout.app.running.blocks_panel import BlocksPanel
from qaplayout.app.running.method_settings import MethodSettings
from qaplayout.app.running.runner import Runner
from qaplayout.model.run import PHASE_TITLES, Progress
from qaplayout.model.text import counted, number


class OptimisePanel(QWidget):
    alternatives_kept = Signal()

    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner, self._document = runner, runner.document
        self.optimise = button("Optimise", self._start_or_stop, "Find the layout with the least travel (F5)")
        self.optimise.setObjectName("optimise")
        self._progress = configured(QProgressBar(), objectName="progress", textVisible=False)
        self.status = label(wrap=True)
        self.keep_searching = button("Keep searching", lambda: runner.optimise(keep_searching=True))
        self.alternatives = button(
            "", self._keep_alternatives, "Layouts that are nearly as good, but really different"
        )
        self.blocks = BlocksPanel(runner)
        self.settings = MethodSettings(self._document)
        self.settings_fold = Fold("Settings", self.settings)
        self._notes = label(wrap=True)
        self._about = Fold("About this project", self._notes, opened=True)

        layout = QVBoxLayout(self)
        # The words come last and keep their room, so that no button moves under the pointer.
        for widget in (self.optimise, self._progress, self.keep_searching, self.alternatives, self.status):
            layout.addWidget(widget)
        self.status.setMinimumHeight(5 * self.fontMetrics().lineSpacing())
        self.status.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self.settings_fold)
        layout.addWidget(Fold("Re-solve a block", self.blocks, opened=True))
        layout.addWidget(self._about)
        layout.addStretch()
        runner.changed.connect(self._refresh)
        runner.compiler.changed.connect(self._refresh, Qt.ConnectionType.QueuedConnection)
        runner.progressed.connect(self._show_progress)
        self._document.changed.connect(self._refresh)
        self._refresh()

    def _start_or_stop(self) -> None:
        if self._runner.running:
            self._runner.stop()
        else:
            self._runner.optimise()

    def _keep_alternatives(self) -> None:
        self._runner.keep_alternatives()
        self.alternatives_kept.emit()

    @Slot()
    def _refresh(self) -> None:
        runner, project = self._runner, self._document.project
        run, compiling = project.current_run, runner.compiler.busy
        self.optimise.setText("Stop" if runner.running else "Optimise")
        self.optimise.setEnabled(project.problem.size > 0)
        self._set_bar(None if runner.running or compiling else 0.0)
        self.status.setText(self._status(compiling))
        self.keep_searching.setEnabled(not runner.running and run is not None and not run.optimal)
        kept = counted(len(runner.alternatives), "alternative") if runner.alternatives else "alternatives"
        self.alternatives.setText(f"Keep {kept}")
        self.alternatives.setEnabled(bool(runner.alternatives))
        self._notes.setText(project.notes)
        self._about.setVisible(bool(project.notes))

    def _status(self, compiling: bool) -> str:
        runner, project = self._runner, self._document.project
        if compiling:
            then = "The run starts right after." if runner.running else "You can work meanwhile."
            return f"Compiling the solver. That happens once, and usually takes under a minute. {then}"
        if runner.running:
            return "Working…"
        if not project.problem.size:
            return "Add facilities on the left, or paste a from-to chart from your spreadsheet (Ctrl+V)."
        if not project.problem.flows.weights.any():
            return "There are no flows yet. Enter them in the table below the plan."
        limit = project.settings.max_moves
        within = "" if limit is None else f", moving at most {counted(limit, 'facility', 'facilities')}"
        return runner.summary or f"Finds the layout with the least travel{within}."

    def _set_bar(self, fraction: float | None) -> None:
        # Left to itself, the bar repaints at once, and with it the whole plan.
        self._progress.setUpdatesEnabled(False)
        self._progress.setRange(0, 0 if fraction is None else 1000)
        self._progress.setValue(round(1000 * (fraction or 0)))
        self._progress.setUpdatesEnabled(True)

    def _show_progress(self, progress: Progress) -> None:
        self._set_bar(progress.fraction)
        best = "" if progress.cost is None else f" Best so far: {number(progress.cost)}."
        bound = "" if progress.lower_bound is None else f" No layout is below {number(progress.lower_bound)}."
        self.status.setText(f"Working: {PHASE_TITLES.get(progress.phase, 'solving')}.{best}{bound}")
