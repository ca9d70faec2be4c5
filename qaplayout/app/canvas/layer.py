"""Keeps a painted picture, so that dragging and panning need not paint the plan again."""

import time
from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QPainter, QPixmap, QTransform
from PySide6.QtWidgets import QWidget

from qaplayout.drawing.surface import Surface

_FRAME_SECONDS = 0.015


class Layer:
    """A picture that is slow to paint follows the view as a bitmap, and is painted again when that rests."""

    def __init__(self, widget: QWidget) -> None:
        self._widget = widget
        self._picture = QPixmap()
        self._content: object = None
        self._painted_at = self._last_seen = QTransform()
        self._slow = False
        self._rest = QTimer(widget, singleShot=True, interval=120)
        self._rest.timeout.connect(widget.update)

    def draw(self, surface: Surface, content: object, paint: Callable[[Surface], None]) -> None:
        """`content` must change whenever `paint` would paint something else."""
        widget, view = self._widget, surface.transform
        content = content, surface.geometry, surface.ink, widget.size(), widget.devicePixelRatioF()
        if view != self._last_seen:
            self._last_seen = view
            self._rest.start()
        coasting = self._slow and self._rest.isActive()
        if content != self._content or (view != self._painted_at and not coasting):
            self._content = content
            self._paint(surface, paint)
        surface.painter.save()
        if view != self._painted_at:
            surface.painter.fillRect(widget.rect(), QColor(surface.ink.paper))
            surface.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            surface.painter.setTransform(self._painted_at.inverted()[0] * view)
        surface.painter.drawPixmap(0, 0, self._picture)
        surface.painter.restore()

    def _paint(self, surface: Surface, paint: Callable[[Surface], None]) -> None:
        started, ratio = time.perf_counter(), self._widget.devicePixelRatioF()
        self._picture = QPixmap(self._widget.size() * ratio)
        self._picture.setDevicePixelRatio(ratio)
        self._picture.fill(QColor(surface.ink.paper))
        with QPainter(self._picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self._widget.font())
            paint(Surface(painter, surface.geometry, surface.transform, surface.ink))
        self._painted_at = surface.transform
        self._slow = time.perf_counter() - started > _FRAME_SECONDS
