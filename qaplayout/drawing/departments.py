"""Paints one facility: its coloured shape, its name, and the marks on it."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath

from qaplayout.drawing.colours import mixed, text_colour_on
from qaplayout.drawing.geometry import Footprint
from qaplayout.drawing.labels import Label, label_for, paint_label
from qaplayout.drawing.surface import Surface, around, pen, translucent
from qaplayout.model.site import Grid
from qaplayout.model.walkways import walkways


def _inset(surface: Surface, box: QRectF) -> QRectF:
    gap = min(2.0, surface.cell_pixels * 0.03)
    return surface.transform.mapRect(box).adjusted(gap, gap, -gap, -gap)


def shape_path(surface: Surface, footprint: Footprint) -> QPainterPath:
    if not footprint.is_box:
        return surface.transform.map(footprint.path)
    path, radius = QPainterPath(), min(5.0, surface.cell_pixels * 0.06)
    path.addRoundedRect(_inset(surface, footprint.label_box), radius, radius)
    return path


def paint_shape(surface: Surface, footprint: Footprint, colour: str, opacity: float = 1.0) -> None:
    fill = surface.ink.fill(colour)
    surface.painter.setBrush(translucent(fill, opacity))
    surface.painter.setPen(pen(mixed(fill, surface.ink.text, 0.3), 1 if surface.cell_pixels > 2 else 0.5))
    surface.painter.drawPath(shape_path(surface, footprint))


def _label(
    surface: Surface, footprint: Footprint, name: str, stand_in: str = ""
) -> tuple[QPointF, Label | None]:
    box = _inset(surface, footprint.label_box)
    largest = round(min(max(min(box.width(), box.height()) / 7.5, 11), 16))
    return box.center(), label_for(surface, box, name, largest, stand_in)


def name_box(surface: Surface, footprint: Footprint, name: str) -> QRectF:
    """The room that the name takes, which arrows stop short of."""
    centre, label = _label(surface, footprint, name)
    if label is None:
        return around(centre, 0, 0)
    return (
        around(centre, label.height, label.width)
        if label.upright
        else around(centre, label.width, label.height)
    )


def paint_name(
    surface: Surface, footprint: Footprint, name: str, colour: str | None, stand_in: str = ""
) -> bool:
    """Says whether the name was shown whole. `colour` is the facility's, or None where it is not filled."""
    centre, label = _label(surface, footprint, name, stand_in)
    if label is None:
        return False
    if colour is None:
        paint_label(surface, centre, label, surface.ink.text)
    else:
        fill = surface.ink.fill(colour)
        paint_label(surface, centre, label, text_colour_on(fill), translucent(fill, 0.85))
    return label.whole


def paint_outline(
    surface: Surface, footprint: Footprint, colour: str, width: float, dashed: bool = False
) -> None:
    surface.painter.strokePath(shape_path(surface, footprint), pen(colour, width, dashed))


def _badge(surface: Surface, footprint: Footprint, colour: str, right: bool) -> QRectF:
    box = _inset(surface, footprint.label_box)
    side = min(max(min(box.width(), box.height()) * 0.24, 8), 17)
    x = box.right() - side * 0.65 if right else box.left() + side * 0.65
    badge = around(QPointF(x, box.top() + side * 0.65), side, side)
    surface.painter.setPen(Qt.PenStyle.NoPen)
    surface.painter.setBrush(QColor(colour))
    surface.painter.drawEllipse(badge)
    return badge


def paint_pin(surface: Surface, footprint: Footprint) -> None:
    badge = _badge(surface, footprint, surface.ink.wall, right=False)
    side, head = badge.width(), badge.center() - QPointF(0, badge.height() * 0.13)
    surface.painter.setBrush(QColor(surface.ink.floor))
    surface.painter.drawEllipse(head, side * 0.19, side * 0.19)
    surface.painter.setPen(pen(surface.ink.floor, side * 0.1))
    surface.painter.drawLine(QLineF(head, head + QPointF(0, side * 0.48)))


def paint_warning(surface: Surface, footprint: Footprint) -> None:
    paint_outline(surface, footprint, surface.ink.bad, 2.5)
    badge = _badge(surface, footprint, surface.ink.bad, right=True)
    surface.text(badge, "!", surface.ink.floor, round(badge.height() * 0.8), bold=True)


def paint_door(surface: Surface, grid: Grid, door: int) -> None:
    """A bar across each side of the door cell that opens onto an aisle."""
    ways, side = walkways(grid), surface.cell_pixels
    surface.painter.setPen(pen(surface.ink.wall, min(max(side * 0.1, 2), 4)))
    for node in ways.entrances[door][ways.entrances[door] >= 0]:
        inside, outside = surface.centre(door), surface.centre(int(ways.cells[node]))
        middle, outward = (inside + outside) / 2, (outside - inside) / side
        half = QPointF(outward.y(), outward.x()) * min(side * 0.3, 12)
        surface.painter.drawLine(QLineF(middle - half, middle + half))
