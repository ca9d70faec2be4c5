"""A chart whose points can be chosen by mouse and keyboard. Import it late, as it needs pyqtgraph."""

from collections.abc import Callable, Sequence

import numpy as np
import pyqtgraph
from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QRubberBand, QToolTip

from qaplayout.app.plots import Plot
from qaplayout.app.theme import current_ink, plain
from qaplayout.model.arrays import Floats

_REACH = 12
"""How many pixels from a point a click may land."""
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}


class PointChart(Plot):
    chosen = Signal(list)
    """The indices of the points that the user chose."""

    def __init__(
        self, x_label: str, y_label: str, describe: Callable[[int], str], joined: bool = False
    ) -> None:
        """A joined chart is a curve over whole numbers, of which one point is chosen at a time."""
        super().__init__(x_label, y_label)
        self.setAccessibleName(f"{y_label} against {x_label.lower()}")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(180, 90)
        self._describe, self._joined = describe, joined
        self._points = np.zeros((0, 2))
        self.marked: list[int] = []
        self._line, self._dots, self._marks = (
            pyqtgraph.PlotCurveItem(),
            pyqtgraph.ScatterPlotItem(),
            pyqtgraph.ScatterPlotItem(),
        )
        for item in (self._line, self._dots, self._marks):
            self.addItem(item)
        self._band = QRubberBand(QRubberBand.Shape.Rectangle, self.viewport())
        self._pressed_at: QPoint | None = None
        self.theme_changed.connect(self._draw)

    def show_points(self, x: Floats, y: Floats) -> None:
        """The arrow keys go through the points in this order."""
        self._points, self.marked = np.column_stack([x, y]), []
        for set_range, values in ((self.setXRange, x), (self.setYRange, y)):
            low, high = values.min(initial=0.0), values.max(initial=0.0)
            set_range(low, high if high > low else low + 1, padding=0.07)
        if self._joined:
            # Left to itself, the axis would count in halves.
            self.getAxis("bottom").setTickSpacing(levels=[(1, 0)] if x.max() <= 12 else None)
        self._draw()

    def mark(self, indices: Sequence[int]) -> None:
        self.marked = list(indices)
        ink = current_ink()
        self._marks.setData(
            pos=self._points[self.marked], size=13, brush=ink.bad, pen=pyqtgraph.mkPen(ink.text, width=1.5)
        )

    def _draw(self) -> None:
        colour = QColor(current_ink().accent)
        if self._joined:
            self._line.setData(*self._points.T, pen=pyqtgraph.mkPen(colour, width=2))
        else:
            colour.setAlphaF(0.6)
        crowded = len(self._points) > (15 if self._joined else 300)
        self._dots.setData(pos=self._points, size=6 if crowded else 9, brush=colour, pen=None)
        self.mark(self.marked)

    def pixels(self) -> Floats:
        """Where each point is in the viewport."""
        box = self.getViewBox()
        origin, unit = (self.viewportTransform().map(box.mapViewToScene(QPointF(at, at))) for at in (0, 1))
        return self._points * (unit - origin).toTuple() + origin.toTuple()

    def _points_at(self, position: QPoint) -> list[int]:
        """The nearest point, with those that it hides."""
        away = np.hypot(*(self.pixels() - position.toTuple()).T)
        if not len(away) or away.min() > _REACH:
            return []
        return np.flatnonzero((self._points == self._points[away.argmin()]).all(axis=1)).tolist()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at = event.position().toPoint()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position = event.position().toPoint()
        if self._pressed_at is None or self._joined:
            self.viewport().setCursor(
                Qt.CursorShape.PointingHandCursor if self._points_at(position) else Qt.CursorShape.ArrowCursor
            )
        elif (position - self._pressed_at).manhattanLength() > _REACH:
            self._band.setGeometry(QRect(self._pressed_at, position).normalized())
            self._band.show()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            return
        found = self._points_at(self._pressed_at)
        if self._band.isVisible():
            box, pixels = self._band.geometry(), self.pixels()
            inside = (pixels >= box.topLeft().toTuple()) & (pixels <= box.bottomRight().toTuple())
            found = np.flatnonzero(inside.all(axis=1)).tolist()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and not self._joined:
            found = sorted(set(found) ^ set(self.marked))
        self._band.hide()
        self._pressed_at = None
        self.chosen.emit(found)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step, last = _STEPS.get(Qt.Key(event.key())), len(self._points) - 1
        if step is None or last < 0:
            event.ignore()
            return
        index = min(max(self.marked[-1] + step, 0), last) if self.marked else 0
        extending = event.modifiers() & Qt.KeyboardModifier.ShiftModifier and not self._joined
        self.chosen.emit([*(each for each in self.marked if extending and each != index), index])
        self.setAccessibleDescription(self._describe(index))
        self._tell(QPoint(*self.pixels()[index].astype(int).tolist()), [index])

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            self._tell(event.pos(), self._points_at(event.pos()))
            return True
        return bool(super().viewportEvent(event))

    def _tell(self, position: QPoint, indices: Sequence[int]) -> None:
        lines = [
            *map(self._describe, indices[:5]),
            *([f"and {len(indices) - 5:,} more"] if len(indices) > 5 else []),
        ]
        QToolTip.showText(
            self.viewport().mapToGlobal(position), plain("\n".join(lines)) if lines else "", self
        )
