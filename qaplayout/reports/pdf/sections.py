"""The sections that are tables and text."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.text import number
from qaplayout.reports import listings, wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import BODY, NOTE, Lettering
from qaplayout.reports.method import method_facts, phase_costs
from qaplayout.reports.pdf.pages import Pages
from qaplayout.reports.pdf.plan_grid import add_plans
from qaplayout.reports.pdf.tables import add_table
from qaplayout.reports.plans import Plan

_MOST_FLOWS = 12
_MOST_SCENARIO_PLANS = 8
_FACT = Lettering(11)
_LABEL_WIDTH = 110.0


def moves(pages: Pages, findings: Findings) -> None:
    table = listings.moves_table(findings)
    add_table(
        pages, findings, replace(table, note=f"{wording.moves_sentence(findings)} {table.note}".strip())
    )


def rules(pages: Pages, findings: Findings) -> None:
    add_table(pages, findings, listings.rules_table(findings))


def costliest_flows(pages: Pages, findings: Findings) -> None:
    add_table(pages, findings, listings.flows_table(findings, _MOST_FLOWS))


def cost_per_facility(pages: Pages, findings: Findings) -> None:
    add_table(pages, findings, listings.facilities_table(findings))


def scenarios(pages: Pages, findings: Findings) -> None:
    add_table(pages, findings, listings.scenarios_table(findings))
    style = PlanStyle(arrows=0, headers=False, numbered=True)
    layouts = [scenario.layout for scenario in findings.project.scenarios]
    plans = [
        (scenario.name, Plan(findings.project, scenario.layout, style).zoomed(layouts))
        for scenario in findings.project.scenarios[:_MOST_SCENARIO_PLANS]
    ]
    across = 1 if plans and plans[0][1].is_wide else 2
    for start in range(0, len(plans), across):
        pages.skip(18)
        add_plans(pages, plans[start : start + across], 280, (across,))


def method(pages: Pages, findings: Findings) -> None:
    _add_facts(pages, "Method and settings", method_facts(findings).items())
    if costs := phase_costs(findings):
        _add_facts(pages, "Cost after each phase", [(phase, number(cost)) for phase, cost in costs])


def _add_facts(pages: Pages, title: str, facts: Iterable[tuple[str, str]]) -> None:
    width = pages.body(landscape=False).width() - _LABEL_WIDTH
    wrapped = [(label, _FACT.wrapped(text, width)) for label, text in facts]
    heights = [len(lines) * _FACT.leading + 2 for _, lines in wrapped]
    pages.start_section("", sum(heights))
    pages.heading(title)
    for height, (label, lines) in zip(heights, wrapped, strict=True):
        pages.add(height, partial(_paint_fact, label, lines))


def _paint_fact(label: str, lines: list[str], painter: QPainter, box: QRectF) -> None:
    NOTE.write(painter, box.left(), box.top(), label)
    _FACT.write_lines(painter, box.left() + _LABEL_WIDTH, box.top(), lines)


def notes(pages: Pages, findings: Findings) -> None:
    if text := findings.project.notes.strip():
        pages.start_section("", 2 * BODY.leading)
        pages.heading("Notes")
        for paragraph in text.splitlines():
            pages.paragraph(paragraph)
