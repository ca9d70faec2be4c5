"""Paints the empty site: floors, walls, aisles, lifts, the picture underneath and the headers."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPolygonF

from qaplayout.drawing.labels import label_for, paint_label
from qaplayout.drawing.surface import Surface, around, pen
from qaplayout.model.addresses import column_letters
from qaplayout.model.layout import Cells
from qaplayout.model.project import Backdrop
from qaplayout.model.site import Grid, Kind, Points

HEADER = 20
"""The width of the bands that name rows and columns."""


def paint_site(surface: Surface, backdrops: Sequence[Backdrop] = ()) -> None:
    site, painter, ink = surface.geometry.site, surface.painter, surface.ink
    if isinstance(site, Points):
        paint_backdrops(surface, backdrops)
        _paint_points(surface, site)
        return
    for box in surface.geometry.floor_boxes.values():
        painter.fillRect(surface.transform.mapRect(box), QColor(ink.floor))
    painter.fillPath(_area(surface, site, Kind.AISLE), QColor(ink.aisle))
    paint_backdrops(surface, backdrops)
    _paint_grid_lines(surface, site)
    painter.fillPath(_area(surface, site, Kind.BLOCKED), QColor(ink.blocked))
    painter.fillPath(_area(surface, site, Kind.LIFT), QColor(ink.lift))
    for location in filter(surface.geometry.shows, _cells_of(site, Kind.LIFT)):
        _paint_lift_mark(surface, surface.centre(location))
    painter.strokePath(_area(surface, site, Kind.FREE, Kind.AISLE, Kind.LIFT), pen(ink.wall, 1.5))


@lru_cache(maxsize=8)
def _cells_of(grid: Grid, *kinds: Kind) -> Cells:
    return tuple(np.flatnonzero(np.isin(grid.kinds, kinds)).tolist())


def _area(surface: Surface, grid: Grid, *kinds: Kind) -> QPainterPath:
    return surface.transform.map(surface.geometry.footprint(_cells_of(grid, *kinds)).path)


def _paint_points(surface: Surface, site: Points) -> None:
    for location, name in enumerate(site.names):
        box = surface.transform.mapRect(surface.geometry.box(location)).adjusted(1.5, 1.5, -1.5, -1.5)
        surface.painter.setPen(pen(surface.ink.muted if surface.ink.dark else surface.ink.blocked, 1))
        surface.painter.setBrush(QColor(surface.ink.floor))
        surface.painter.drawRoundedRect(box, 4, 4)
        if label := label_for(surface, box, name, largest=11):
            paint_label(surface, box.center(), label, surface.ink.muted)


def _paint_grid_lines(surface: Surface, grid: Grid) -> None:
    every = 1 if surface.cell_pixels >= 5 else 10
    lines = []
    for plan_box in surface.geometry.floor_boxes.values():
        box, side = surface.transform.mapRect(plan_box), surface.cell_pixels
        for column in range(every, grid.columns, every):
            lines.append(
                QLineF(box.left() + column * side, box.top(), box.left() + column * side, box.bottom())
            )
        for row in range(every, grid.rows, every):
            lines.append(QLineF(box.left(), box.top() + row * side, box.right(), box.top() + row * side))
    surface.painter.save()
    surface.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    surface.painter.setPen(pen(surface.ink.grid, 0.7))
    surface.painter.drawLines(lines)
    surface.painter.restore()


def _paint_lift_mark(surface: Surface, centre: QPointF) -> None:
    size = min(surface.cell_pixels * 0.3, 12)
    if size < 2:
        return
    surface.painter.setPen(Qt.PenStyle.NoPen)
    surface.painter.setBrush(QColor(surface.ink.floor))
    for way in (1, -1):
        corners = (-0.65, 0.2 * way), (0.65, 0.2 * way), (0, way)
        surface.painter.drawPolygon(QPolygonF([centre + QPointF(x, y) * size for x, y in corners]))


@lru_cache(maxsize=8)
def backdrop_image(data: bytes) -> QImage:
    return QImage.fromData(data)


def backdrop_box(origin: QPointF, backdrop: Backdrop) -> QRectF:
    """Where a picture lies in plan coordinates, given its floor's top left corner."""
    size = backdrop_image(backdrop.image).size().toSizeF() * backdrop.scale
    return QRectF(origin + QPointF(backdrop.x, backdrop.y), size)


def paint_backdrops(surface: Surface, backdrops: Sequence[Backdrop]) -> None:
    for backdrop in backdrops:
        if backdrop.floor in surface.geometry.floor_boxes:
            box = backdrop_box(surface.geometry.origin(backdrop.floor), backdrop)
            surface.painter.save()
            surface.painter.setOpacity(backdrop.opacity)
            surface.painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            surface.painter.drawImage(surface.transform.mapRect(box), backdrop_image(backdrop.image))
            surface.painter.restore()


def paint_headers(surface: Surface) -> None:
    """Column letters, row numbers and floor names, outside each floor's top and left edges."""
    grid, side = surface.geometry.site, surface.cell_pixels
    if not isinstance(grid, Grid):
        return
    every = next((step for step in (1, 2, 5, 10, 20, 50, 100) if step * side >= 17), 1000)
    for floor, plan_box in surface.geometry.floor_boxes.items():
        box = surface.transform.mapRect(plan_box)
        for column in range(0, grid.columns, every):
            centre = QPointF(box.left() + (column + 0.5) * side, box.top() - HEADER / 2)
            surface.text(around(centre, side, HEADER), column_letters(column), surface.ink.muted, 10)
        for row in range(0, grid.rows, every):
            centre = QPointF(box.left() - HEADER / 2 - 1, box.top() + (row + 0.5) * side)
            surface.text(around(centre, HEADER, side), str(row + 1), surface.ink.muted, 10)
        if grid.floors > 1:
            title = QRectF(box.left(), box.top() - 2 * HEADER, box.width(), HEADER)
            surface.text(title, f"Floor {floor + 1}", surface.ink.text, 12, bold=True)
