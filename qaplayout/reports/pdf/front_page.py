"""Page one answers the manager: what it costs, what it saves, and how it looks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from qaplayout.drawing.colours import LIGHT, mixed
from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.text import counted, number
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import NOTE, SMALL, TITLE, Lettering
from qaplayout.reports.pdf.pages import Pages
from qaplayout.reports.pdf.plan_grid import add_plans
from qaplayout.reports.plans import Plan, floor_names, moved_marks

_KICKER = Lettering(11, LIGHT.accent, bold=True)
_LEAD = Lettering(13)
_ALERT = Lettering(12, LIGHT.bad, bold=True)
_CARD_HEIGHT = 82.0
_CARD_GAP = 10.0


@dataclass(frozen=True)
class _Figure:
    label: str
    value: str
    remark: str
    colour: str = LIGHT.text


def front_page(pages: Pages, findings: Findings) -> None:
    problem = findings.problem
    pages.add(_KICKER.leading + 6, _paint_kicker)
    pages.paragraph(findings.title, TITLE, most_lines=2)
    pages.skip(2)
    pages.paragraph(f"{wording.facilities(problem.size)} on {wording.site_words(problem)}", NOTE)
    pages.skip(16)
    pages.paragraph(" ".join(wording.verdict(findings)), _LEAD, most_lines=8)
    if faults := [violation.message for violation in findings.violations]:
        pages.skip(6)
        others = f" See “Rules and checks” for {len(faults) - 1:,} more." if len(faults) > 1 else ""
        pages.paragraph(faults[0] + others, _ALERT, most_lines=3)
    pages.skip(8)
    for figures in _rows([*_cost_figures(findings), *_travel_figures(findings), *_move_figures(findings)]):
        pages.skip(_CARD_GAP)
        pages.add(_CARD_HEIGHT, partial(_paint_figures, figures))
    if findings.project.today is not None and not findings.is_today:
        _before_and_after(pages, findings)


def _paint_kicker(painter: QPainter, box: QRectF) -> None:
    today = date.today()
    _KICKER.write(painter, box.left(), box.top(), "LAYOUT REPORT")
    NOTE.write(painter, box.right(), box.top(), f"{today.day} {today:%B %Y}", anchor=1)


def _cost_figures(findings: Findings) -> Iterator[_Figure]:
    unit = findings.problem.site.unit
    measure = "flow × distance" + (f" in {unit}" if unit else "")
    saving, run = findings.saving, findings.project.current_run
    if saving is not None and findings.baseline is not None:
        yield _Figure("Cost today", number(findings.baseline), measure)
        yield _Figure("Proposed cost", number(findings.cost), measure)
        share = findings.saving_percent
        yield _Figure(
            "Saving" if saving >= 0 else "Extra cost",
            number(abs(saving)) if share is None else wording.percent(abs(share)),
            f"{number(abs(saving))} {'less' if saving >= 0 else 'more'} than today",
            _tone(saving),
        )
        return
    yield _Figure("Cost today" if findings.is_today else "Cost", number(findings.cost), measure, LIGHT.accent)
    placed = f"{len(findings.layout.placed):,}"
    if findings.unplaced:
        yield _Figure("Facilities placed", placed, f"of {findings.problem.size:,}", LIGHT.bad)
    else:
        yield _Figure("Facilities", placed, f"with {counted(len(findings.ledger), 'flow')}")
    if run is not None and run.optimal:
        yield _Figure("Quality", "Optimal", "proved")
    elif run is not None and (gap := wording.most_above_optimum(run)):
        yield _Figure("Above the optimum", gap, "at the very most")


def _travel_figures(findings: Findings) -> Iterator[_Figure]:
    economics, saving = findings.project.economics, findings.saving
    amount = abs(saving) if saving else findings.cost
    hours, worth = economics.hours(amount), economics.money(amount)
    if hours is None or not 0 < hours < math.inf:
        return
    change = "of travel" if not saving else "saved" if saving > 0 else "added"
    colour, period = _tone(saving or 0), f"per {economics.period}"
    yield _Figure(f"Hours {change}", wording.rounded(hours), period, colour)
    if worth is not None:
        label = f"Money {change}" if saving else "Cost of travel"
        yield _Figure(label, wording.money(economics, worth), period, colour)


def _move_figures(findings: Findings) -> Iterator[_Figure]:
    economics = findings.project.economics
    if findings.moved and (findings.move_cost or economics.speed):
        yield _Figure("Facilities moved", f"{len(findings.moved):,}", f"of {findings.problem.size:,}")
    if findings.move_cost and findings.saving is not None:
        time = "Never" if findings.payback is None else wording.periods(economics, findings.payback)
        yield _Figure("Payback", time, f"moving costs {wording.money(economics, findings.move_cost)}")


def _tone(saving: float) -> str:
    return LIGHT.good if saving > 0 else LIGHT.bad if saving < 0 else LIGHT.text


def _rows(figures: list[_Figure]) -> list[list[_Figure]]:
    return [figures] if len(figures) <= 4 else [figures[:3], figures[3:]]


def _paint_figures(figures: list[_Figure], painter: QPainter, box: QRectF) -> None:
    width = (box.width() + _CARD_GAP) / len(figures) - _CARD_GAP
    sizes = range(25, 7, -1)
    size = next(
        (
            each
            for each in sizes
            if all(Lettering(each, bold=True).width(f.value) <= width - 28 for f in figures)
        ),
        sizes[-1],
    )
    for index, figure in enumerate(figures):
        card = QRectF(box.left() + index * (width + _CARD_GAP), box.top(), width, box.height())
        tinted = figure.colour != LIGHT.text
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(mixed(LIGHT.floor, figure.colour, 0.09) if tinted else LIGHT.paper))
        painter.drawRoundedRect(card, 6, 6)
        left, value = card.left() + 14, Lettering(size, figure.colour, bold=True)
        NOTE.write(painter, left, card.top() + 9, figure.label)
        value.write(painter, left, card.top() + 41 - value.leading / 2, figure.value)
        SMALL.write(painter, left, card.top() + 58, SMALL.wrapped(figure.remark, width - 20, most=1)[0])


def _before_and_after(pages: Pages, findings: Findings) -> None:
    """Without a today's layout, the floor plans that follow take this place."""
    project, floors = findings.project, floor_names(findings.project)
    assert project.today is not None
    style = PlanStyle(arrows=0, headers=False, numbered=True, marked=moved_marks(findings))
    layouts = ("Today", project.today), ("Proposed", project.layout)
    shown = floors if 1 < len(floors) <= 4 else {None: ""}
    plans = [
        (
            f"{caption}, {name.lower()}" if name else caption,
            Plan(project, layout, replace(style, floor=floor)),
        )
        for floor, name in shown.items()
        for caption, layout in layouts
    ]
    pages.skip(26)
    scale = add_plans(pages, plans, pages.room - 3 * SMALL.leading, (2, 1) if len(plans) == 2 else (2,))
    remarks = ["Facilities that move are outlined in blue."] if style.marked else []
    if any(plan.unnamed_at(scale) for _, plan in plans):
        remarks.append("Where a name does not fit, its number from “Cost per facility” stands in.")
    pages.skip(8)
    pages.paragraph(" ".join(remarks), SMALL)
