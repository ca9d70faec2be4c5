"""The sections that are tables and text."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from qaplayout.drawing.plan import PlanStyle
from qaplayout.reports import listings, wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import BODY, NOTE, Lettering
from qaplayout.reports.pdf.pages import Pages
from qaplayout.reports.pdf.plan_grid import add_plans
from qaplayout.reports.pdf.tables import add_table
from qaplayout.reports.plans import Plan

_MOST_FLOWS = 15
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
    plans = [
        (scenario.name, Plan(findings.project, scenario.layout, style))
        for scenario in findings.project.scenarios[:_MOST_SCENARIO_PLANS]
    ]
    across = 1 if plans and plans[0][1].is_wide else 2
    for start in range(0, len(plans), across):
        pages.skip(18)
        add_plans(pages, plans[start : start + across], 280, (across,))


def method(pages: Pages, findings: Findings) -> None:
    width = pages.body(landscape=False).width() - _LABEL_WIDTH
    facts = [(label, _FACT.wrapped(text, width)) for label, text in listings.method_facts(findings).items()]
    heights = [len(lines) * _FACT.leading + 2 for _, lines in facts]
    pages.start_section("", sum(heights))
    pages.heading("Method and settings")
    for height, (label, lines) in zip(heights, facts, strict=True):
        pages.add(height, partial(_paint_fact, label, lines))
    add_table(pages, findings, listings.stages_table(findings))


def _paint_fact(label: str, lines: list[str], painter: QPainter, box: QRectF) -> None:
    NOTE.write(painter, box.left(), box.top(), label)
    _FACT.write_lines(painter, box.left() + _LABEL_WIDTH, box.top(), lines)


def notes(pages: Pages, findings: Findings) -> None:
    if text := findings.project.notes.strip():
        pages.start_section("", 2 * BODY.leading)
        pages.heading("Notes")
        for paragraph in text.splitlines():
            pages.paragraph(paragraph)
