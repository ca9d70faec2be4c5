"""The plan as SVG or PNG, with its verdict above and its scale and legend below."""

import re

from PySide6.QtCore import QBuffer, QIODevice, QPointF, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from qaplayout.drawing.colours import LIGHT
from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.addresses import locations_label
from qaplayout.reports.findings import Findings
from qaplayout.reports.key import Key
from qaplayout.reports.legend import SCALE_BAR_HEIGHT, Legend, paint_scale_bar
from qaplayout.reports.lettering import BODY, HEADING, start_qt
from qaplayout.reports.plans import Plan, arrow_count, moved_marks
from qaplayout.reports.wording import one_line, verdict

_MARGIN = 28
_LEAST_WIDTH = 560
_SIDES = (1000, 1500, 2200)
_PNG_DENSITY = 2


class _Picture:
    def __init__(self, findings: Findings) -> None:
        start_qt()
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
        height = self._key_top + self._key.height
        self.size = QSize(round(self._width) + 2 * _MARGIN, round(height) + 2 * _MARGIN)

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(QRectF(QPointF(), self.size), QColor(LIGHT.floor))
        painter.translate(_MARGIN, _MARGIN)
        HEADING.write_lines(painter, 0, 0, self._title)
        BODY.write_lines(painter, 0, len(self._title) * HEADING.leading, self._verdict)
        surface = self._plan.paint(painter, QRectF(QPointF(0, self._plan_top), self._plan_size)).surface
        paint_scale_bar(surface, QPointF(0, self._scale_top))
        self._legend.paint(surface, QPointF(0, self._scale_top + SCALE_BAR_HEIGHT))
        self._key.paint(painter, QRectF(0, self._key_top, self._width, self._key.height))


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
    # Qt names just this computer's font, and a reader without it would get a serif one.
    return re.sub(rb'(font-family="[^"]*)"', rb'\1, Arial, sans-serif"', bytes(buffer.data().data()))


def _description(findings: Findings) -> str:
    """The picture in words, for screen readers and for a search: on the plan, a name may be broken in two."""
    site, pairs = findings.problem.site, zip(findings.problem.names, findings.layout.cells, strict=True)
    places = [f"{name} at {locations_label(site, cells)}." for name, cells in pairs if cells]
    return one_line(" ".join([*verdict(findings), *places]))
