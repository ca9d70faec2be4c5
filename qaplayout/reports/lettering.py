"""Plain text on a QPainter, measured in pixels of 96 to the inch. Also starts Qt where no window has."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QLoggingCategory, QPointF
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QGlyphRun,
    QPainter,
    QTextLayout,
    QTextOption,
)
from PySide6.QtWidgets import QApplication

from qaplayout.drawing.colours import LIGHT
from qaplayout.model.errors import InputError
from qaplayout.reports.wording import one_line

_FAMILIES = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial", "DejaVu Sans")


def start_qt() -> None:
    if QApplication.instance() is None:
        # Windows needs no display, and Qt's offscreen platform finds no fonts there.
        offscreen = [] if sys.platform == "win32" else ["-platform", "offscreen", "-platformtheme", "generic"]
        # A script may open windows later, which a bare QGuiApplication would not allow.
        QApplication(["qaplayout", *offscreen])
        # Qt would print a line for every font that lacks a script. `unwritable` tells of that in one.
        QLoggingCategory.setFilterRules("qt.text.font.db=false")
    if not QFontDatabase.families():
        raise InputError("There are no fonts to write with. Install some, such as the DejaVu fonts.")


@cache
def _font(pixels: int, bold: bool) -> QFont:
    font = QFont(next(filter(QFontDatabase.hasFamily, _FAMILIES), QApplication.font().family()))
    font.setPixelSize(pixels)
    font.setBold(bold)
    # Hinting would space the letters for a screen, and a ligature would hide "flow" from a search.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)
    return font


@cache
def _metrics(pixels: int, bold: bool) -> QFontMetricsF:
    return QFontMetricsF(_font(pixels, bold))


@dataclass(frozen=True)
class Lettering:
    pixels: int
    colour: str = LIGHT.text
    bold: bool = False

    @property
    def font(self) -> QFont:
        return _font(self.pixels, self.bold)

    @property
    def leading(self) -> float:
        """The height of a line."""
        return self.pixels * (1.45 if self.pixels < 18 else 1.25)

    def width(self, text: str) -> float:
        return _metrics(self.pixels, self.bold).horizontalAdvance(one_line(text))

    def wrapped(self, text: str, width: float, most: int | None = None) -> list[str]:
        """The lines of `text`. Past `most` of them, the last ends in an ellipsis."""
        text = one_line(text)
        if self.width(text) <= width:
            return [text]
        layout = QTextLayout(text, self.font)
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        units, lines = text.encode("utf-16-le"), []  # Qt counts in UTF-16.
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start = 2 * line.textStart()
            lines.append(units[start : start + 2 * line.textLength()].decode("utf-16-le").rstrip())
        layout.endLayout()
        if most is not None and len(lines) > most:
            lines[most - 1 :] = [lines[most - 1][:-2] + "…"]
        return lines

    def write(self, painter: QPainter, x: float, top: float, text: str, anchor: float = 0.0) -> None:
        """One line. `anchor` is the share of it that lies left of `x`: 0.5 centres it."""
        painter.setFont(self.font)
        painter.setPen(QColor(self.colour))
        left = x - anchor * self.width(text) if anchor else x
        painter.drawText(QPointF(left, top + self.leading / 2 + 0.36 * self.pixels), one_line(text))

    def write_lines(
        self, painter: QPainter, x: float, top: float, lines: list[str], anchor: float = 0.0
    ) -> None:
        for index, line in enumerate(lines):
            self.write(painter, x, top + index * self.leading, line, anchor)


TITLE = Lettering(28, bold=True)
HEADING = Lettering(17, bold=True)
BODY = Lettering(12)
STRONG = Lettering(12, bold=True)
NOTE = Lettering(11, LIGHT.muted)
SMALL = Lettering(10, LIGHT.muted)


def glyph_runs(text: str) -> list[QGlyphRun]:
    """The text as it would be drawn: in runs of one font each."""
    layout = QTextLayout(one_line(text), BODY.font)
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return layout.glyphRuns()


def unwritable(texts: Iterable[str]) -> list[str]:
    """Those with a letter that no font on this computer has, and that is drawn as a box."""
    foreign = (text for text in dict.fromkeys(texts) if not text.isascii())
    return [text for text in foreign if any(map(_has_boxes, glyph_runs(text)))]


def _has_boxes(run: QGlyphRun) -> bool:
    """Glyph 0 is a font's own box. A script that no font can shape gets a nameless font of boxes."""
    return 0 in run.glyphIndexes() or not run.rawFont().familyName()
