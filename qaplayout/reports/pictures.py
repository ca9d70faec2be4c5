"""The plan as SVG or PNG, with its verdict above and its scale, legend, moves and rules below."""

import math
import re

from PySide6.QtCore import QBuffer, QIODevice, QPointF, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from qaplayout.drawing.colours import LIGHT
from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.addresses import locations_label
from qaplayout.reports.annotations import paint_captions
from qaplayout.reports.findings import Findings
from qaplayout.reports.key import Key
from qaplayout.reports.legend import SCALE_BAR_HEIGHT, Legend, paint_scale_bar
from qaplayout.reports.lettering import BODY, HEADING, SMALL, Lettering, start_qt
from qaplayout.reports.listings import drawing_lists
from qaplayout.reports.plans import Plan, arrow_count, moved_marks
from qaplayout.reports.wording import one_line, verdict

_MARGIN = 28
_LEAST_WIDTH = 560
_SIDES = (1000, 1500, 2200)
_PNG_DENSITY = 2
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
"""Qt copies these from a name, and no reader would then open the file."""
_MOST_LINES = 40
_COLUMN_GAP = 20
_LIST_GAP = 8
_LIST_TITLE = Lettering(10, bold=True)


class _List:
    """A few lines under a title, down each of several columns in turn."""

    def __init__(self, title: str, lines: list[str], width: float) -> None:
        if len(lines) > _MOST_LINES:
            lines = [*lines[: _MOST_LINES - 1], f"and {len(lines) - _MOST_LINES + 1:,} more"]
        count = max(1, int(width // (max(map(SMALL.width, lines)) + _COLUMN_GAP)))
        lines = [part for line in lines for part in SMALL.wrapped(line, width, most=3)]
        rows = math.ceil(len(lines) / count)
        self._title, self._pitch = title, width / count
        self._columns = [lines[start : start + rows] for start in range(0, len(lines), rows)]
        self.height = _LIST_GAP + _LIST_TITLE.leading + rows * SMALL.leading

    def paint(self, painter: QPainter, top: float) -> None:
        _LIST_TITLE.write(painter, 0, top + _LIST_GAP, self._title)
        for index, lines in enumerate(self._columns):
            SMALL.write_lines(painter, index * self._pitch, top + _LIST_GAP + _LIST_TITLE.leading, lines)


class _Picture:
    def __init__(self, findings: Findings) -> None:
        start_qt()
        self._findings = findings
        style = PlanStyle(arrows=arrow_count(findings), numbered=True, marked=moved_marks(findings))
        self._plan = Plan(findings.project, findings.layout, style)
        for side in _SIDES:
            scale = self._plan.scale_within(side, side)
            if not (unnamed := self._plan.unnamed_at(scale)):
                break
        self._plan_size = self._plan.size_at(scale)
        self._width = max(self._plan_size.width(), _LEAST_WIDTH)
        self._title = HEADING.wrapped(findings.title, self._width, most=2)
        self._verdict = BODY.wrapped(" ".join(verdict(findings)), self._width)
        self._legend = Legend(findings, style, self._width)
        self._key = Key.of(findings.problem, unnamed, self._width)
        self._plan_top = len(self._title) * HEADING.leading + len(self._verdict) * BODY.leading + 16
        self._scale_top = self._plan_top + self._plan_size.height() + 14
        self._key_top = self._scale_top + SCALE_BAR_HEIGHT + self._legend.height + 6
        self._lists_top = self._key_top + self._key.height
        self._lists = [_List(title, lines, self._width) for title, lines in drawing_lists(findings).items()]
        height = self._lists_top + sum(each.height for each in self._lists)
        self.size = QSize(round(self._width) + 2 * _MARGIN, round(height) + 2 * _MARGIN)

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(QRectF(QPointF(), self.size), QColor(LIGHT.floor))
        painter.translate(_MARGIN, _MARGIN)
        HEADING.write_lines(painter, 0, 0, self._title)
        BODY.write_lines(painter, 0, len(self._title) * HEADING.leading, self._verdict)
        surface = self._plan.paint(painter, QRectF(QPointF(0, self._plan_top), self._plan_size)).surface
        paint_captions(surface, self._findings)
        paint_scale_bar(surface, QPointF(0, self._scale_top))
        self._legend.paint(surface, QPointF(0, self._scale_top + SCALE_BAR_HEIGHT))
        self._key.paint(painter, QRectF(0, self._key_top, self._width, self._key.height))
        top = self._lists_top
        for each in self._lists:
            each.paint(painter, top)
            top += each.height


def png_bytes(findings: Findings) -> bytes:
    picture = _Picture(findings)
    image = QImage(picture.size * _PNG_DENSITY, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.scale(_PNG_DENSITY, _PNG_DENSITY)
        picture.paint(painter)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def svg_bytes(findings: Findings) -> bytes:
    picture, buffer = _Picture(findings), QBuffer()
    svg = QSvgGenerator()
    svg.setOutputDevice(buffer)
    svg.setResolution(96)
    svg.setSize(picture.size)
    svg.setViewBox(QRect(0, 0, picture.size.width(), picture.size.height()))
    svg.setTitle(one_line(findings.title))
    svg.setDescription(_description(findings))
    with QPainter(svg) as painter:
        picture.paint(painter)
    text = _NOT_XML.sub(" ", bytes(buffer.data().data()).decode(errors="replace"))
    # Qt names just this computer's font, and a reader without it would get a serif one.
    return re.sub(r'(font-family="[^"<>]*)"(?=[^<>]*>)', r'\1, Arial, sans-serif"', text).encode()


def _description(findings: Findings) -> str:
    """The picture in words, for screen readers and for a search: on the plan, a name may be broken in two."""
    site, pairs = findings.problem.site, zip(findings.problem.names, findings.layout.cells, strict=True)
    places = [f"{name} at {locations_label(site, cells)}." for name, cells in pairs if cells]
    return one_line(" ".join([*verdict(findings), *places]))
