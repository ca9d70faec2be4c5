"""Paints flows: arrows as wide as their traffic, and walks along the aisles."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen, QPolygonF

from qaplayout.drawing.surface import Surface, pen
from qaplayout.model.flows import Flows


@dataclass(frozen=True)
class Arrow:
    """All that passes between two facilities, pointing the way that most of it goes."""

    source: int
    target: int
    amount: float
    share: float
    """Of the heaviest arrow's amount, from 0 to 1."""
    heads: int
    """0 for a flow without direction, 2 for flows both ways."""


def heaviest_arrows(flows: Flows, most: int, touching: Collection[int] | None = None) -> list[Arrow]:
    """The heaviest pairs, or the heaviest of those with an end among `touching`. Lightest first."""
    amounts = np.triu(flows.weights + flows.weights.T, 1)
    firsts, seconds = np.nonzero(amounts)
    sizes = np.abs(amounts[firsts, seconds])
    if touching is not None:
        sizes = sizes * (np.isin(firsts, list(touching)) | np.isin(seconds, list(touching)))
    heaviest = sizes.max(initial=0.0)
    chosen = np.argpartition(-sizes, most)[:most] if most < len(sizes) else np.arange(len(sizes))
    arrows = []
    for index in sorted(chosen[sizes[chosen] > 0].tolist(), key=lambda index: (sizes[index], index)):
        first, second = int(firsts[index]), int(seconds[index])
        there, back = abs(flows.one_way[first, second]), abs(flows.one_way[second, first])
        ends = (first, second) if there >= back else (second, first)
        heads = int(there > 0) + int(back > 0)
        arrows.append(Arrow(*ends, float(amounts[first, second]), float(sizes[index] / heaviest), heads))
    return arrows


def arrow_width(surface: Surface, share: float) -> float:
    span = surface.transform.mapRect(surface.geometry.bounds)
    widest = min(
        max(math.sqrt(span.width() * span.height()) / 75, 3.0), 9.0, max(surface.cell_pixels / 9, 5.0)
    )
    return max(0.8, widest * share)


def paint_arrow(
    surface: Surface,
    source: QRectF,
    target: QRectF,
    width: float,
    heads: int,
    colour: QColor,
    dashed: bool = False,
) -> None:
    """From one name to another, in a curve, so that arrows along one row do not hide each other."""
    line = QLineF(source.center(), target.center())
    length = line.length()
    if length < 4:
        return
    along = (line.p2() - line.p1()) / length
    # Between wide names that stand side by side, only an arch over them has room.
    crowded = length - _way_out(source, along) - _way_out(target, along) < 14 + 3 * width
    bend = line.center() + QPointF(along.y(), -along.x()) * min(length * (0.42 if crowded else 0.13), 60)
    ends, tips = [], []
    for box, pointed in ((source, heads == 2), (target, heads >= 1)):
        reach = QLineF(box.center(), bend).length()
        inward = (bend - box.center()) / reach
        gap = min(_way_out(box, inward) + 3, 0.6 * reach)
        tip, head = box.center() + inward * gap, min(4 + 1.6 * width, 0.7 * (reach - gap))
        ends.append(tip + inward * head if pointed else tip)
        if pointed:
            wing = QPointF(inward.y(), -inward.x()) * (2 + 0.85 * width)
            tips.append(QPolygonF([tip, ends[-1] + wing, ends[-1] - wing]))
    curve = QPainterPath(ends[0])
    curve.quadTo(bend, ends[1])
    shaft = pen(colour, width, dashed)
    if not heads and not dashed:
        shaft.setCapStyle(Qt.PenCapStyle.RoundCap)
    surface.painter.strokePath(curve, shaft)
    surface.painter.setPen(Qt.PenStyle.NoPen)
    surface.painter.setBrush(colour)
    for polygon in tips:
        surface.painter.drawPolygon(polygon)


def _way_out(box: QRectF, direction: QPointF) -> float:
    """How far it is from the middle of a box to its edge."""
    return min(box.width() / (abs(direction.x()) + 1e-9), box.height() / (abs(direction.y()) + 1e-9)) / 2


def paint_walk(surface: Surface, cells: Sequence[int], colour: QColor) -> None:
    """A line through the cells of a walk, dotted where it changes floor, with a head at its end."""
    points = [surface.centre(cell) for cell in cells]
    width = min(max(surface.cell_pixels * 0.16, 2.5), 6)
    level, climbs = QPainterPath(points[0]), QPainterPath()
    for before, point in pairwise(points):
        if QLineF(before, point).length() > 1.5 * surface.cell_pixels:
            climbs.moveTo(before)
            climbs.lineTo(point)
            level.moveTo(point)
        else:
            level.lineTo(point)
    rounded = Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    surface.painter.strokePath(level, QPen(colour, width, Qt.PenStyle.SolidLine, *rounded))
    surface.painter.strokePath(climbs, QPen(colour, width / 2, Qt.PenStyle.DotLine, *rounded))
    along = (points[-1] - points[-2]) / surface.cell_pixels * width * 1.6
    wing = QPointF(along.y(), -along.x())
    surface.painter.setPen(Qt.PenStyle.NoPen)
    surface.painter.setBrush(colour)
    surface.painter.drawPolygon(QPolygonF([points[-1] + along * 1.5, points[-1] + wing, points[-1] - wing]))
