"""The figures that turn travel into hours and money."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from qaplayout.app.controls import form, label
from qaplayout.app.document import Document
from qaplayout.app.panels.fields import Field
from qaplayout.app.panels.panel import Panel
from qaplayout.app.panels.typed import exact, number_or, optional_number, tidy_name
from qaplayout.model.economics import Economics
from qaplayout.reports.wording import money, rounded

_USUAL = Economics()


def worth_text(economics: Economics, saving: float) -> str:
    """A saving in hours, and in money if there is a rate. Nothing where there is no speed to tell."""
    hours, worth = economics.hours(saving), economics.money(saving)
    if hours is None:
        return ""
    priced = "" if worth is None else f", worth {money(economics, worth)}"
    return f"{rounded(hours)} hours per {economics.period}{priced}"


class EconomicsForm(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Economics")
        self.speed = self._field(
            "speed", optional_number, "How fast people or trucks travel. Walking is about 70 m/min."
        )
        self.rate = self._field("rate", optional_number, "What an hour of travel costs")
        self.currency = self._field("currency", tidy_name, "Such as EUR or $. Move costs are in it too.")
        self.period = self._field(
            "period",
            lambda text: tidy_name(text) or _USUAL.period,
            "The time that the flows are counted over",
        )
        self.horizon = self._field(
            "horizon",
            lambda text: number_or(text, _USUAL.horizon),
            "A move is only made if it pays for itself within this time",
        )
        self._speed_caption, self._horizon_caption = label(), label()
        layout = form(self)
        layout.setVerticalSpacing(2)
        layout.addRow(self._speed_caption, self.speed)
        layout.addRow("Rate per hour", self.rate)
        layout.addRow("Currency", self.currency)
        layout.addRow("Flows are per", self.period)
        layout.addRow(self._horizon_caption, self.horizon)

    def _field(self, name: str, read: Callable[[str], Any], tip: str) -> Field:
        def enter(text: str) -> None:
            project = self.document.project
            economics = replace(project.economics, **{name: read(text)})
            self.document.commit(f"Change the {name}", replace(project, economics=economics))

        return Field(name.capitalize(), enter, tip, width=64)

    def refresh(self) -> None:
        project = self.document.project
        economics, unit = project.economics, project.problem.site.unit
        self.speed.show_value(exact(economics.speed))
        self.rate.show_value(exact(economics.rate))
        self.currency.show_value(economics.currency)
        self.period.show_value(economics.period)
        self.horizon.show_value(exact(economics.horizon))
        self._speed_caption.setText(f"Speed, {unit or 'units'}/min")
        self._horizon_caption.setText(f"Horizon, {economics.period[:10]}s")
