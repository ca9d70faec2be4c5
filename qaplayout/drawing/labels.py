"""Fits a name into a box: wrapped, smaller, upright, and only then shortened."""

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics

from qaplayout.drawing.surface import Surface, around

SMALLEST = 8
_WRAPPED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


@dataclass(frozen=True)
class Label:
    text: str
    font: QFont
    width: int
    height: int
    upright: bool = False
    whole: bool = True


@lru_cache(maxsize=8192)
def _fit(text: str, family: str, width: int, height: int, largest: int, stand_in: str) -> Label | None:
    """`stand_in`, if there is one, takes the place of a name that does not fit whole."""
    font = QFont(family)
    font.setWeight(QFont.Weight.Medium)
    # A ligature would hide "Office" from a search of the PDF.
    font.setFeature(QFont.Tag("liga"), 0)
    sizes = range(largest, SMALLEST - 1, -1)
    # Text is turned only where that makes it clearly larger.
    ways = [(size, False) for size in sizes] + [(size, True) for size in sizes if height > 1.3 * width]
    for size, upright in sorted(ways, key=lambda way: 4 * way[1] - way[0]):
        font.setPixelSize(size)
        along, across = (height, width) if upright else (width, height)
        used = QFontMetrics(font).boundingRect(QRect(0, 0, along, across), _WRAPPED, text)
        if used.width() <= along and used.height() <= across + 2:
            return Label(text, font, used.width(), used.height(), upright)
    font.setPixelSize(SMALLEST)
    metrics, upright = QFontMetrics(font), height > 1.3 * width and not stand_in
    along, across = (height, width) if upright else (width, height)
    lines = [stand_in] if stand_in else _shortened(text, metrics, along, across // metrics.height())
    if not any(line.strip("…") for line in lines):
        return None
    longest = max(map(metrics.horizontalAdvance, lines))
    return Label("\n".join(lines), font, longest, len(lines) * metrics.height(), upright, whole=False)


def _shortened(text: str, metrics: QFontMetrics, width: int, most_lines: int) -> list[str]:
    """A word to a line, so that each word keeps its start; the last line takes the rest."""
    words = text.split(maxsplit=most_lines - 1) if most_lines else []
    return [metrics.elidedText(word, Qt.TextElideMode.ElideRight, width) for word in words]


def label_for(surface: Surface, box: QRectF, text: str, largest: int, stand_in: str = "") -> Label | None:
    width, height = round(box.width()) - 4, round(box.height()) - 2
    if min(width, height) < 4:
        return None
    return _fit(" ".join(text.split()), surface.painter.font().family(), width, height, largest, stand_in)


def paint_label(
    surface: Surface, centre: QPointF, label: Label, colour: str, plate: QColor | None = None
) -> None:
    """A `plate` of colour behind the text keeps passing arrows off the letters."""
    painter = surface.painter
    painter.save()
    painter.translate(centre)
    if label.upright:
        painter.rotate(-90)
    if plate is not None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(plate)
        painter.drawRoundedRect(around(QPointF(), label.width + 3, label.height - 1), 3, 3)
    painter.setFont(label.font)
    painter.setPen(QColor(colour))
    flags = (_WRAPPED if label.whole else Qt.AlignmentFlag.AlignCenter) | Qt.TextFlag.TextDontClip
    painter.drawText(around(QPointF(), label.width + 2, label.height), flags, label.text)
    painter.restore()
