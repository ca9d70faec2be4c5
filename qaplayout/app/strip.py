"""The line above the plan: the cost, the saving against today, what moved, and what is broken."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QSizePolicy, QToolButton

from qaplayout.app.controls import button, configured, label
from qaplayout.app.document import Document, Selection
from qaplayout.app.panels.scenario_edits import mark_as_today
from qaplayout.app.running.playback import Playback
from qaplayout.app.theme import icon, plain
from qaplayout.model.checks import shortage
from qaplayout.model.cost import saving_percent
from qaplayout.model.layout import Layout
from qaplayout.model.text import counted, number


class Strip(QFrame):
    """During a replay it speaks of the moment on screen."""

    def __init__(self, document: Document, playback: Playback) -> None:
        super().__init__()
        self.setObjectName("strip")
        self._document, self._playback = document, playback
        self._shown: object = None
        self.cost, self.saving, self.moved = (label(role="figure") for _ in range(3))
        self._cost_words, self._saving_words, self._moved_words = (label(role="muted") for _ in range(3))
        self.mark = button(
            "Mark as today's layout",
            lambda: mark_as_today(document),
            "Savings and moves are counted from today's layout",
        )
        self.faults = configured(
            QToolButton(), icon=icon("warning"), toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
        self.faults.clicked.connect(self._explain_faults)
        row = configured(QHBoxLayout(self), spacing=6)
        row.setContentsMargins(10, 3, 6, 3)
        for figure, words in (
            (self.cost, self._cost_words),
            (self.saving, self._saving_words),
            (self.moved, self._moved_words),
        ):
            words.setContentsMargins(0, 3, 14, 0)
            row.addWidget(figure)
            row.addWidget(words)
        row.addWidget(self.mark)
        row.addStretch()
        row.addWidget(self.faults)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(max(self.mark.sizeHint().height(), self.faults.sizeHint().height()) + 12)
        document.changed.connect(self._refresh)
        playback.moved.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        playback, project, figures = self._playback, self._document.project, self._document.figures
        if (shown := (figures, playback.shown if playback.showing else None)) == self._shown:
            return
        self._shown = shown
        layout = playback.layouts[playback.shown] if playback.showing else project.layout
        cost = playback.cost(playback.shown) if playback.showing else figures.cost
        missing, unit = project.problem.size - len(layout.placed), project.problem.site.unit
        self.cost.setText(number(cost) if layout.placed else "")
        words = (
            f"cost so far, with {missing:,} not placed" if missing else f"cost (flow × {unit or 'distance'})"
        )
        empty = "Choose Optimise, or drag the facilities onto the plan." if missing else "No facilities yet."
        self._cost_words.setText(words if layout.placed else empty)
        self._compare(layout, cost)
        self.mark.setVisible(
            project.today is None and bool(layout.placed) and not missing and not playback.showing
        )
        faults = [] if playback.showing else self._faults()
        rules_only = all(fault.rule for fault in figures.violations) and not shortage(project.problem)
        self.faults.setVisible(bool(faults))
        self.faults.setText(counted(len(faults), "broken rule" if rules_only else "problem"))
        self.faults.setToolTip(plain("\n".join(faults[:15])))

    def _compare(self, layout: Layout, cost: float) -> None:
        project, today_cost = self._document.project, self._document.figures.today_cost
        if project.today is None or today_cost is None or not layout.complete:
            _show(self.saving, self._saving_words, "", "")
            _show(self.moved, self._moved_words, "", "")
            return
        moved = len(layout.moved_from(project.today))
        _show(self.moved, self._moved_words, f"{moved:,}" if moved else "", "moved" if moved else "")
        if not project.today.complete:
            _show(self.saving, self._saving_words, "", "today's layout lacks some facilities")
        elif not math.isfinite(today_cost):
            _show(self.saving, self._saving_words, "", "today's layout has no cost: some flow has no way")
        elif not math.isfinite(cost):
            _show(self.saving, self._saving_words, "", "some flow has no way")
        elif layout == project.today:
            _show(self.saving, self._saving_words, "", "this is today's layout")
        else:
            percent, way = saving_percent(today_cost, cost), "less" if cost <= today_cost else "more"
            figure = number(abs(today_cost - cost)) if percent is None else f"{abs(percent):.1f}%"
            _show(self.saving, self._saving_words, figure, f"{way} than today's {number(today_cost)}")

    def _faults(self) -> list[str]:
        messages = [fault.message for fault in self._document.figures.violations]
        return list(filter(None, [shortage(self._document.project.problem), *messages]))

    def _explain_faults(self) -> None:
        facilities = {
            facility for fault in self._document.figures.violations for facility in fault.facilities
        }
        self._document.select(Selection(facilities=tuple(sorted(facilities))))
        self._document.message.emit("\n".join(self._faults()[:6]))


def _show(figure: QLabel, words: QLabel, figure_text: str, words_text: str) -> None:
    for widget, text in ((figure, figure_text), (words, words_text)):
        widget.setText(text)
        widget.setVisible(bool(text))
