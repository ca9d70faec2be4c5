"""Where everything lies on the plan. Plan coordinates are the site's units, with y downwards."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from qaplayout.drawing.outlines import largest_rectangle, outlines
from qaplayout.model.arrays import Floats
from qaplayout.model.layout import Cells
from qaplayout.model.site import Grid, Points, Site


@dataclass(frozen=True)
class Footprint:
    """The shape of a set of locations."""

    path: QPainterPath
    label_box: QRectF
    is_box: bool

    @classmethod
    def of_box(cls, box: QRectF) -> "Footprint":
        path = QPainterPath()
        path.addRect(box)
        return cls(path, box, True)

    def translated(self, offset: QPointF) -> "Footprint":
        return Footprint(self.path.translated(offset), self.label_box.translated(offset), self.is_box)


class PlanGeometry:
    """Lays a site's floors side by side, or shows just one of them."""

    def __init__(self, site: Site, floor: int | None = None) -> None:
        self.site = site
        self.footprint = lru_cache(maxsize=4096)(self._footprint)
        self.floor_boxes: dict[int, QRectF] = {}
        if isinstance(site, Points):
            self.pitch = _box_side(site.coordinates)
            low, high = site.coordinates.min(axis=0), site.coordinates.max(axis=0)
            self.floor_boxes[0] = QRectF(*(low - self.pitch / 2), *(high - low + self.pitch))
        else:
            self.pitch = site.cell_size
            self._arrange(site, list(range(site.floors)) if floor is None else [floor])
        self.bounds = QRectF()
        for box in self.floor_boxes.values():
            self.bounds |= box

    def _arrange(self, grid: Grid, floors: list[int]) -> None:
        width, height = grid.columns * self.pitch, grid.rows * self.pitch
        gap = max(0.9 * self.pitch, 0.12 * max(width, height))
        across = len(floors) if len(floors) <= 3 else math.ceil(math.sqrt(len(floors)))
        for index, floor in enumerate(floors):
            row, column = divmod(index, across)
            self.floor_boxes[floor] = QRectF(column * (width + gap), row * (height + gap), width, height)

    def origin(self, floor: int) -> QPointF:
        """The point from which a floor's own coordinates count."""
        return QPointF() if isinstance(self.site, Points) else self.floor_boxes[floor].topLeft()

    def shows(self, location: int) -> bool:
        return isinstance(self.site, Points) or self.site.position(location)[0] in self.floor_boxes

    def box(self, location: int) -> QRectF:
        side = self.pitch
        if isinstance(self.site, Points):
            x, y = self.site.coordinates[location] - side / 2
            return QRectF(x, y, side, side)
        floor, row, column = self.site.position(location)
        corner = self.floor_boxes[floor].topLeft()
        return QRectF(corner.x() + column * side, corner.y() + row * side, side, side)

    def location_at(self, point: QPointF) -> int | None:
        if isinstance(self.site, Points):
            away = np.abs(self.site.coordinates - (point.x(), point.y())).max(axis=1)
            return int(away.argmin()) if away.min() <= self.pitch / 2 else None
        floor = next((floor for floor, box in self.floor_boxes.items() if box.contains(point)), None)
        return None if floor is None else self.nearest_cell(floor, point)

    def nearest_cell(self, floor: int, point: QPointF) -> int:
        grid = self.site
        assert isinstance(grid, Grid)
        inside = (point - self.floor_boxes[floor].topLeft()) / self.pitch
        row, column = min(max(inside.y(), 0), grid.rows - 1), min(max(inside.x(), 0), grid.columns - 1)
        return grid.location(floor, int(row), int(column))

    def locations_in(self, area: QRectF) -> Cells:
        """The locations that a rectangle touches."""
        if isinstance(self.site, Points):
            return tuple(each for each in range(self.site.size) if self.box(each).intersects(area))
        found: list[int] = []
        for floor, box in self.floor_boxes.items():
            if box.intersects(area):
                corners = (
                    self.nearest_cell(floor, area.topLeft()),
                    self.nearest_cell(floor, area.bottomRight()),
                )
                found += self.site.rectangle(*corners)
        return tuple(found)

    def _footprint(self, cells: Cells) -> Footprint:
        """The part of `cells` that lies on the floors shown."""
        if len(cells) == 1 and self.shows(cells[0]):
            return Footprint.of_box(self.box(cells[0]))
        path, label_box = QPainterPath(), QRectF()
        if isinstance(self.site, Points):
            for location in cells:
                path.addRect(label_box := self.box(location))
            return Footprint(path, label_box, False)
        floors, rows, columns = self.site.positions(cells)
        for floor in sorted(set(floors.tolist()) & set(self.floor_boxes)):
            ys, xs = rows[floors == floor], columns[floors == floor]
            mask = np.zeros((np.ptp(ys) + 1, np.ptp(xs) + 1), dtype=bool)
            mask[ys - ys.min(), xs - xs.min()] = True
            corner = self.box(self.site.location(floor, int(ys.min()), int(xs.min()))).topLeft()
            for loop in outlines(mask):
                path.addPolygon(QPolygonF([corner + QPointF(x, y) * self.pitch for x, y in loop]))
                path.closeSubpath()
            label_box = QRectF(*(side * self.pitch for side in largest_rectangle(mask))).translated(corner)
        area = label_box.width() * label_box.height()
        return Footprint(path, label_box, round(area / self.pitch**2) == len(cells))


def _box_side(coordinates: Floats) -> float:
    """As large as lets nearly all boxes stand clear of each other."""
    distinct = np.unique(coordinates, axis=0)
    if len(distinct) < 2:
        return 1.0
    sample = distinct[:: len(distinct) // 200 + 1]
    nearest = np.array([np.partition(np.abs(distinct - point).max(axis=1), 1)[1] for point in sample])
    return 0.94 * float(max(nearest.min(), 0.5 * np.median(nearest)))
