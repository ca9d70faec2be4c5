"""The headline figures on page one, as rows of cards."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from qaplayout.drawing.colours import LIGHT, mixed
from qaplayout.model.text import counted, number
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import NOTE, SMALL, Lettering
from qaplayout.reports.pdf.pages import Pages

_CARD_HEIGHT = 82.0
_CARD_GAP = 10.0


@dataclass(frozen=True)
class _Figure:
    label: str
    value: str
    remark: str
    colour: str = LIGHT.text


def add_headline_figures(pages: Pages, findings: Findings) -> None:
    for figures in _rows([*_cost_figures(findings), *_travel_figures(findings), *_move_figures(findings)]):
        pages.skip(_CARD_GAP)
        pages.add(_CARD_HEIGHT, partial(_paint_figures, figures))


def _cost_figures(findings: Findings) -> Iterator[_Figure]:
    unit = findings.problem.site.unit
    measure = "flow × distance" + (f" in {unit}" if unit else "")
    saving = findings.saving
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
    flows = findings.ledger
    amounts = np.where(flows.placed, flows.amounts, 0.0)
    if unit and math.isfinite(findings.cost) and amounts.any() and amounts.min() >= 0:
        trip = np.average(flows.distances, weights=amounts)
        yield _Figure("Average trip", findings.problem.length(float(f"{trip:.3g}")), "weighted by flow")


def _travel_figures(findings: Findings) -> Iterator[_Figure]:
    economics, saving = findings.project.economics, findings.saving
    amount = abs(saving) if saving else findings.cost
    hours, worth = economics.hours(amount), economics.money(amount)
    if hours is None or not 0 < hours < math.inf:
        return
    change = "of travel" if not saving else "saved" if saving > 0 else "added"
    colour, period = _tone(saving or 0), f"per {wording.period_name(economics)}"
    yield _Figure(f"Hours {change}", wording.rounded(hours), period, colour)
    if worth is not None:
        label = f"Money {change}" if saving else "Cost of travel"
        yield _Figure(label, wording.money(economics, worth), period, colour)


def _move_figures(findings: Findings) -> Iterator[_Figure]:
    economics = findings.project.economics
    if findings.moved:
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
            if all(Lettering(each, bold=True).width(card.value) <= width - 28 for card in figures)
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
