"""What an import will do, or why it cannot be made, and all that was assumed on the way."""

import html
from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QTextBrowser

from qaplayout.app.panels.panel import named
from qaplayout.app.theme import current_ink
from qaplayout.files.options import Reading
from qaplayout.model.project import Project
from qaplayout.model.text import counted, listed
from qaplayout.reports.wording import facilities


class Notes(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        named(self, "Warnings").setFixedHeight(6 * self.fontMetrics().height() + 12)

    def show_error(self, error: str, warnings: Sequence[str]) -> None:
        self._show(_alarming(error), warnings)

    def show_outcome(self, before: Project | None, reading: Reading) -> None:
        """`before` is the project that is updated, if one is."""
        problem = reading.project.problem
        if before is None:
            outcome = f"The new project has {facilities(problem.size)}: {listed(problem.names, 8)}."
        else:
            outcome = _changes(before, reading.project)
        self._show(html.escape(outcome), reading.warnings)

    def _show(self, first_line: str, warnings: Sequence[str]) -> None:
        self.setHtml(
            "<br>".join([first_line, *(f"{_alarming('Note:')} {html.escape(each)}" for each in warnings)])
        )


def _alarming(text: str) -> str:
    return f"<b style='color: {current_ink().bad}'>{html.escape(text)}</b>"


def _changes(before: Project, after: Project) -> str:
    """Says above all what an update takes away."""
    old, new = before.problem, after.problem
    added = [name for name in new.names if old.find(name) is None]
    flows = old.flows.reindexed([old.find(name) for name in new.names])
    replaced = [
        counted(count, noun)
        for noun, count, same in (
            ("flow", int(np.count_nonzero(flows.chart)), np.array_equal(flows.chart, new.flows.chart)),
            ("routing", len(flows.routings), flows.routings == new.flows.routings),
            ("relationship", len(flows.relationships), flows.relationships == new.flows.relationships),
        )
        if count and not same
    ]
    sentences = (
        f"This adds {facilities(len(added))}: {listed(added, 8)}." if added else "",
        f"The project's {listed(replaced)} will be replaced." if replaced else "",
        "Its site will be replaced." if new.site != old.site else "",
        "Its layout will be replaced." if after.layout.cells[: old.size] != before.layout.cells else "",
        "The import can be undone." if after != before else "The project holds all of this already.",
    )
    return " ".join(filter(None, sentences))
