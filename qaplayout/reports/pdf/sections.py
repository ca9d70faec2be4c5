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
from qaplayout.reports.lettering import NOTE, SMALL, Lettering
from qaplayout.reports.method import method_facts, phase_costs
from qaplayout.reports.pdf.pages import Pages
from qaplayout.reports.pdf.plan_grid import NUMBERS_REMARK, add_plans
from qaplayout.reports.pdf.tables import add_table
from qaplayout.reports.plans import Plan, floors_of

_MOST_FLOWS = 12
_MOST_SCENARIO_PLANS = 8
_FACT = Lettering(11)
_LINE = 17.0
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
    numbered = False
    for start in range(0, len(plans), across):
        pages.skip(18)
        numbered |= add_plans(pages, plans[start : start + across], 280, (across,))
    remarks = {
        "The floors run from left to right.": len(floors_of(findings.project)) > 1,
        NUMBERS_REMARK: numbered,
    }
    if plans and any(remarks.values()):
        pages.skip(10)
        pages.paragraph(wording.those_that_apply(remarks), SMALL)


def closing(pages: Pages, findings: Findings) -> None:
    """Method, phases and notes stay together, so that the report never ends on a page of a few lines."""
    width = pages.body(landscape=False).width()
    notes = [
        line
        for paragraph in findings.project.notes.strip().splitlines()
        for line in _FACT.wrapped(paragraph, width)
    ]
    parts: dict[str, list[tuple[str | None, str]]] = {
        "Method and settings": _fact_lines(method_facts(findings).items(), width),
        "Cost after each phase": [(phase, number(cost)) for phase, cost in phase_costs(findings)],
        "Notes": [(None, line) for line in notes],
    }
    parts = {title: lines for title, lines in parts.items() if lines}
    height = sum(len(lines) * _LINE + pages.heading_height("") for lines in parts.values())
    pages.start_section(
        "", min(height - pages.heading_height(""), 0.7 * pages.body(landscape=False).height())
    )
    for title, lines in parts.items():
        pages.start_section("", min(len(lines), 3) * _LINE)
        pages.heading(title)
        for label, text in lines:
            pages.add(_LINE, partial(_paint_line, label, text))


def _fact_lines(facts: Iterable[tuple[str, str]], width: float) -> list[tuple[str | None, str]]:
    return [
        ("" if index else label, line)
        for label, text in facts
        for index, line in enumerate(_FACT.wrapped(text, width - _LABEL_WIDTH))
    ]


def _paint_line(label: str | None, text: str, painter: QPainter, box: QRectF) -> None:
    """A line without a label starts at the margin."""
    if label:
        NOTE.write(painter, box.left(), box.top(), label)
    _FACT.write(painter, box.left() + (0 if label is None else _LABEL_WIDTH), box.top(), text)
