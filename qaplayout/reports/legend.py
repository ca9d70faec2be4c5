"""What goes under a plan: the scale bar, and a legend of just what the plan shows."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from qaplayout.drawing.arrows import arrow_width, heaviest_arrows
from qaplayout.drawing.colours import LIGHT, facility_colours, mixed
from qaplayout.drawing.departments import paint_pin
from qaplayout.drawing.geometry import Footprint
from qaplayout.drawing.plan import PlanStyle
from qaplayout.drawing.surface import Surface, pen, translucent
from qaplayout.model.rules import RuleKind
from qaplayout.model.site import Grid, Kind, Metric
from qaplayout.model.text import name_key, number
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import SMALL
from qaplayout.reports.wording import NOT_TO_SCALE, to_scale

Symbol = Callable[[Surface, QRectF], None]
ROW = 19.0
SCALE_BAR_HEIGHT = 30.0
_MOST_GROUPS = 24
_KINDS = (
    (Kind.AISLE, "Aisle", LIGHT.aisle),
    (Kind.LIFT, "Lift or stairs", LIGHT.lift),
    (Kind.BLOCKED, "Blocked or outside", LIGHT.blocked),
)


@dataclass(frozen=True)
class Entry:
    label: str
    symbol: Symbol
    width: float = 12.0


class Legend:
    """Entries in rows no wider than `width`."""

    def __init__(self, findings: Findings, style: PlanStyle, width: float) -> None:
        self._placed: list[tuple[QPointF, Entry, str]] = []
        x = y = 0.0
        for entry in (
            *_groups(findings),
            *_site(findings),
            *_marks(findings, style),
            *_flows(findings, style),
        ):
            label = SMALL.wrapped(entry.label, 280, most=1)[0]
            span = entry.width + 6 + SMALL.width(label)
            if x and x + span > width:
                x, y = 0.0, y + ROW
            self._placed.append((QPointF(x, y), entry, label))
            x += span + 18
        self.height = y + ROW if self._placed else 0.0

    def paint(self, surface: Surface, corner: QPointF) -> None:
        for offset, entry, label in self._placed:
            box = QRectF(0, 1.5, entry.width, 12).translated(corner + offset)
            entry.symbol(surface, box)
            SMALL.write(surface.painter, box.right() + 6, box.top() - 1.5, label)


def paint_swatch(painter: QPainter, box: QRectF, colour: str) -> None:
    painter.setBrush(QColor(colour))
    painter.setPen(pen(mixed(colour, LIGHT.text, 0.3), 0.6))
    painter.drawRoundedRect(box, 2, 2)


def _swatch(colour: str) -> Symbol:
    return lambda surface, box: paint_swatch(surface.painter, box, colour)


def _frame(colour: str, dashed: bool = False) -> Symbol:
    def paint(surface: Surface, box: QRectF) -> None:
        surface.painter.setBrush(QColor(LIGHT.floor))
        surface.painter.setPen(pen(colour, 1.5, dashed))
        surface.painter.drawRect(box)

    return paint


def _groups(findings: Findings) -> list[Entry]:
    facilities, groups = findings.problem.facilities, {}
    for facility, colour in zip(facilities, facility_colours(facilities), strict=True):
        if facility.group:
            groups[name_key(facility.group), colour] = Entry(facility.group, _swatch(colour))
    return list(groups.values()) if len(groups) <= _MOST_GROUPS else []


def _site(findings: Findings) -> Iterator[Entry]:
    site = findings.problem.site
    if not isinstance(site, Grid):
        return
    yield from (Entry(label, _swatch(colour)) for kind, label, colour in _KINDS if kind in site.cells)
    if site.metric == Metric.AISLE:
        yield Entry(
            "Door",
            lambda surface, box: surface.painter.fillRect(box.adjusted(0, 4, 0, -4), QColor(LIGHT.wall)),
        )


def _marks(findings: Findings, style: PlanStyle) -> Iterator[Entry]:
    if style.marked:
        yield Entry("Moves", _frame(LIGHT.accent))
    if findings.problem.pinned:
        yield Entry("Pinned", _pin)
    if any(rule.kind == RuleKind.ZONE for rule in findings.problem.rules):
        yield Entry("Zone", _frame(LIGHT.good, dashed=True))
    if findings.violations:
        yield Entry("Broken rule or fault", _frame(LIGHT.bad))


def _pin(surface: Surface, box: QRectF) -> None:
    paint_pin(
        surface, Footprint.of_box(surface.transform.inverted()[0].mapRect(box.adjusted(-3, -3, 36, 26)))
    )


def _flows(findings: Findings, style: PlanStyle) -> Iterator[Entry]:
    arrows = heaviest_arrows(findings.problem.flows, style.arrows)
    if drawing := [arrow for arrow in arrows if arrow.amount > 0]:
        lightest, heaviest = drawing[0], drawing[-1]
        for arrow in (heaviest, lightest) if lightest.share < 0.6 * heaviest.share else (heaviest,):
            symbol = partial(_stroke, arrow.share, LIGHT.arrow, False)
            yield Entry(f"Flow of {number(arrow.amount)}", symbol, 26)
    if len(drawing) < len(arrows):
        yield Entry("Better kept apart", partial(_stroke, 0.25, LIGHT.bad, True), 26)


def _stroke(share: float, colour: str, dashed: bool, surface: Surface, box: QRectF) -> None:
    surface.painter.setPen(pen(translucent(colour, 0.5), arrow_width(surface, share), dashed))
    surface.painter.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()))


def paint_scale_bar(surface: Surface, corner: QPointF, remark: str = "") -> None:
    site, painter = surface.geometry.site, surface.painter
    if not to_scale(site):
        SMALL.write(painter, corner.x(), corner.y(), f"{NOT_TO_SCALE} {remark}".strip())
        return
    scale = surface.transform.m11()
    length = max(step for step in round_numbers(160 / scale, (1, 2, 5)) if step * scale <= 160)
    bar = QRectF(corner.x(), corner.y() + 5, length * scale, 5)
    painter.fillRect(bar.adjusted(0, 0, -bar.width() / 2, 0), QColor(LIGHT.wall))
    painter.setBrush(QColor(0, 0, 0, 0))
    painter.setPen(pen(LIGHT.wall, 0.8))
    painter.drawRect(bar)
    SMALL.write(painter, bar.right() + 8, corner.y(), f"{number(length)} {site.unit}    {remark}".strip())


def round_numbers(near: float, digits: tuple[float, ...]) -> list[float]:
    """`digits` times each power of ten around `near`, in rising order."""
    power = math.floor(math.log10(near))
    return [digit * 10.0**exponent for exponent in range(power - 1, power + 2) for digit in digits]
