"""A painter together with the view of the plan that it paints."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QTransform

from qaplayout.drawing.colours import Ink
from qaplayout.drawing.geometry import PlanGeometry


@dataclass(frozen=True)
class Surface:
    """Line widths and text sizes are in pixels of a 96 dpi screen: scale the painter for anything else."""

    painter: QPainter
    geometry: PlanGeometry
    transform: QTransform
    """From plan coordinates to the painter's."""
    ink: Ink

    @property
    def cell_pixels(self) -> float:
        return self.geometry.pitch * self.transform.m11()

    def centre(self, location: int) -> QPointF:
        return self.transform.map(self.geometry.box(location).center())

    def font(self, pixels: int, bold: bool = False) -> QFont:
        font = QFont(self.painter.font().families() or [self.painter.font().family()])
        font.setPixelSize(pixels)
        font.setBold(bold)
        return font

    def text(self, box: QRectF, text: str, colour: str, pixels: int, bold: bool = False) -> None:
        """Centred plain text, which may overflow its box."""
        self.painter.setFont(self.font(pixels, bold))
        self.painter.setPen(QColor(colour))
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def pen(colour: str | QColor, width: float, dashed: bool = False) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)


def around(centre: QPointF, width: float, height: float) -> QRectF:
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)


def fitted(bounds: QRectF, box: QRectF, most_scale: float = float("inf")) -> QTransform:
    """The transform that centres `bounds` in `box`, as large as fits."""
    scale = min(max(box.width(), 1) / bounds.width(), max(box.height(), 1) / bounds.height(), most_scale)
    offset = box.center() - bounds.center() * scale
    return QTransform(scale, 0, 0, scale, offset.x(), offset.y())
