"""Zoom and pan: which part of the plan the canvas shows."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

from qaplayout.drawing.geometry import PlanGeometry
from qaplayout.drawing.plan import plan_area
from qaplayout.drawing.surface import fitted

_LARGEST_FITTED_CELL = 190
_LARGEST_CELL = 500
_KEPT_IN_SIGHT = 40


class Viewport:
    def __init__(self, geometry: PlanGeometry) -> None:
        self.geometry = geometry
        self.box = QRectF(0, 0, 400, 300)
        self._chosen: QTransform | None = None

    @property
    def transform(self) -> QTransform:
        """From the plan to the canvas. Until the user zooms or pans, it keeps the whole plan in sight."""
        return self._fitted() if self._chosen is None else self._chosen

    def _fitted(self) -> QTransform:
        area = plan_area(self.geometry, self.box.adjusted(8, 4, -16, -12))
        return fitted(self.geometry.bounds, area, _LARGEST_FITTED_CELL / self.geometry.pitch)

    def to_plan(self, point: QPointF) -> QPointF:
        return self.transform.inverted()[0].map(point)

    def fit(self) -> None:
        self._chosen = None

    def hold(self) -> None:
        """Keeps the view as it is, whatever happens to the plan's size."""
        self._chosen = self.transform

    def zoom(self, factor: float, about: QPointF) -> None:
        scale, least = self.transform.m11(), self._fitted().m11() / 4
        factor = min(max(scale * factor, least), _LARGEST_CELL / self.geometry.pitch) / scale
        shift = about * (1 - factor)
        self._chosen = self.transform * QTransform(factor, 0, 0, factor, shift.x(), shift.y())

    def pan(self, pixels: QPointF) -> None:
        plan = self.transform.mapRect(self.geometry.bounds)
        x = min(
            max(pixels.x(), _KEPT_IN_SIGHT - plan.right()), self.box.right() - _KEPT_IN_SIGHT - plan.left()
        )
        y = min(
            max(pixels.y(), _KEPT_IN_SIGHT - plan.bottom()), self.box.bottom() - _KEPT_IN_SIGHT - plan.top()
        )
        self._chosen = self.transform * QTransform.fromTranslate(x, y)

    def reveal(self, location: int) -> None:
        cell = self.transform.mapRect(self.geometry.box(location))
        if not self.box.contains(cell):
            self.pan(self.box.center() - cell.center())
