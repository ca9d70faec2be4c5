"""The charts: distance against flow, and saving against the number of moves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from qaplayout.drawing.colours import LIGHT
from qaplayout.drawing.surface import pen, translucent
from qaplayout.model.arrays import Floats
from qaplayout.model.cost import Ledger, ledger
from qaplayout.model.text import number
from qaplayout.reports.findings import Findings
from qaplayout.reports.legend import round_numbers
from qaplayout.reports.lettering import SMALL
from qaplayout.reports.listings import move_curve_table
from qaplayout.reports.pdf.pages import Pages, rule
from qaplayout.reports.pdf.tables import add_table
from qaplayout.reports.table import Share

_LEAST_HEIGHT, _MOST_HEIGHT = 180.0, 300.0
_NOTE = "Each dot is a flow. In a good layout the heavy flows, on the right, lie low."


@dataclass(frozen=True)
class _Series:
    name: str
    points: Floats
    """Across and up."""
    hollow: bool = False
    joined: bool = False


def distance_against_flow(pages: Pages, findings: Findings) -> None:
    series = [_Series(findings.plan_title, _points(findings.ledger))]
    if not len(series[0].points):
        return
    if today := findings.other_today:
        series.insert(0, _Series("Today", _points(ledger(findings.problem, today)), hollow=True))
    pages.start_section(_NOTE, _LEAST_HEIGHT)
    pages.heading("Distance against flow", _NOTE)
    unit = findings.problem.site.unit
    pages.add(
        min(pages.room, _MOST_HEIGHT),
        partial(_paint_chart, series, "Flow", f"Distance ({unit})" if unit else "Distance"),
    )


def saving_against_moves(pages: Pages, findings: Findings) -> None:
    table = move_curve_table(findings)
    pairs = zip(table.columns["Moves"], table.columns["Saving"], strict=True)
    points = np.array([(moves, 100 * share) for moves, share in pairs if isinstance(share, Share)])
    add_table(pages, findings, table)
    if len(points) > 1:
        pages.skip(16)
        series = [_Series("", points, joined=True)]
        pages.add(_LEAST_HEIGHT + 30, partial(_paint_chart, series, "Facilities moved", "Saving (%)"))


def _points(flows: Ledger) -> Floats:
    shown = flows.placed & np.isfinite(flows.distances)
    return np.column_stack([flows.amounts * flows.unit_costs, flows.distances])[shown]


def _ticks(values: Floats, most: int) -> list[float]:
    low, high = min(values.min(), 0.0), max(values.max(), 0.0)
    high = high if high > low else 1.0
    least = (high - low) / most
    step = next(step for step in round_numbers(least, (1, 2, 5)) if step >= least)
    return [index * step for index in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _paint_chart(
    series: Sequence[_Series], across_label: str, up_label: str, painter: QPainter, box: QRectF
) -> None:
    points = np.concatenate([each.points for each in series])
    # Moves are counted, so their axis has no fractions.
    most_ticks = min(8, round(points[:, 0].max())) if series[0].joined else 8
    across, up = _ticks(points[:, 0], most_ticks), _ticks(points[:, 1], 6)
    plot = box.adjusted(max(SMALL.width(number(tick)) for tick in up) + 10, 28, -18, -36)
    low, span = np.array([across[0], up[0]]), np.array([across[-1] - across[0], up[-1] - up[0]])
    for tick, y in zip(up, np.linspace(plot.bottom(), plot.top(), len(up)), strict=True):
        rule(painter, plot.left(), plot.right(), y, strong=tick == 0)
        SMALL.write(painter, plot.left() - 8, y - SMALL.leading / 2, number(tick), anchor=1)
    for tick, x in zip(across, np.linspace(plot.left(), plot.right(), len(across)), strict=True):
        SMALL.write(painter, x, plot.bottom() + 5, number(tick), anchor=0.5)
    SMALL.write(painter, box.left(), box.top(), up_label)
    SMALL.write(painter, plot.center().x(), plot.bottom() + 21, across_label, anchor=0.5)
    radius = 3.2 if len(points) < 400 else 2.0
    for each in series:
        spots = (each.points - low) / span * (plot.width(), -plot.height()) + (plot.left(), plot.bottom())
        if each.joined:
            painter.setPen(pen(LIGHT.accent, 1.5))
            painter.drawPolyline([QPointF(x, y) for x, y in spots.tolist()])
        _paint_dots(painter, _thinned(spots, radius), radius, each.hollow)
    right = plot.right()
    for each in reversed(series) if len(series) > 1 else ():
        SMALL.write(painter, right, box.top(), each.name, anchor=1)
        right -= SMALL.width(each.name) + 8
        _paint_dots(painter, np.array([[right, box.top() + SMALL.leading / 2]]), 3.2, each.hollow)
        right -= 20


def _thinned(spots: Floats, radius: float) -> Floats:
    """One of each set of dots that would cover each other, which keeps a million flows to a small file."""
    squares = np.round(spots / (radius if len(spots) < 20_000 else 2 * radius)).astype(np.int64)
    return spots[np.unique(squares[:, 0] * 100_000 + squares[:, 1], return_index=True)[1]]


def _paint_dots(painter: QPainter, spots: Floats, radius: float, hollow: bool) -> None:
    painter.setPen(pen(translucent(LIGHT.muted, 0.7), 0.7) if hollow else Qt.PenStyle.NoPen)
    painter.setBrush(QColor(0, 0, 0, 0) if hollow else translucent(LIGHT.accent, 0.7))
    for x, y in spots.tolist():
        painter.drawEllipse(QPointF(x, y), radius, radius)
