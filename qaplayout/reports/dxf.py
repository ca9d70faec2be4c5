"""The plan for CAD, in the site's own units, with floors side by side and y upwards."""

import io
import math
import re
from collections.abc import Iterable

import numpy as np
from ezdxf import colors, units
from ezdxf.enums import MTextEntityAlignment
from ezdxf.filemanagement import new
from PySide6.QtCore import QLineF, QPointF, QRectF
from rich.cells import cell_len

from qaplayout.drawing.arrows import heaviest_arrows
from qaplayout.drawing.colours import facility_colours
from qaplayout.drawing.geometry import Footprint, PlanGeometry
from qaplayout.drawing.plan import footprints_of
from qaplayout.model.distance import door_of
from qaplayout.model.rules import RuleKind
from qaplayout.model.site import Grid, Kind, Metric
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings

LAYERS = {
    "OUTLINE": colors.WHITE,
    "DEPARTMENTS": colors.BLUE,
    "LABELS": colors.WHITE,
    "AISLES": colors.YELLOW,
    "FLOWS": colors.RED,
    "LIFTS": colors.CYAN,
    "DOORS": colors.MAGENTA,
    "ZONES": colors.GREEN,
    "NOTES": colors.GRAY,
}
_UNITS = {"m": units.M, "ft": units.FT}
_MOST_FLOWS = 100


def dxf_bytes(findings: Findings) -> bytes:
    drawing = _Drawing(findings)
    drawing.add_site()
    drawing.add_flows()
    drawing.add_departments()
    drawing.add_notes()
    stream = io.StringIO()
    drawing.document.write(stream)
    return drawing.document.encode(stream.getvalue())


class _Drawing:
    def __init__(self, findings: Findings) -> None:
        self.findings, self.site = findings, findings.problem.site
        self.geometry = PlanGeometry(self.site)
        self.footprints = footprints_of(self.geometry, findings.layout)
        self.document = new("R2010", units=_UNITS.get(self.site.unit, 0))
        self.space = self.document.modelspace()
        # CAD's default font has only Latin letters.
        self.document.styles.get("Standard").dxf.font = "arial.ttf"
        for name, colour in LAYERS.items():
            self.document.layers.add(name, color=colour)
        bounds = self.geometry.bounds
        self.extent = max(bounds.width(), bounds.height())
        self.document.set_modelspace_vport(1.3 * self.extent, self._point(bounds.center()))

    def _point(self, point: QPointF) -> tuple[float, float]:
        """A grid's first floor has its lower left corner at the origin."""
        height = self.geometry.floor_boxes[0].bottom() if isinstance(self.site, Grid) else 0.0
        return point.x(), height - point.y()

    def _outline(self, layer: str, footprint: Footprint, **attributes: object) -> None:
        for polygon in footprint.path.toSubpathPolygons():
            corners = map(self._point, polygon.toList()[:-1])
            self.space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer, **attributes})

    def _cells(self, layer: str, cells: Iterable[int]) -> None:
        self._outline(layer, self.geometry.footprint(tuple(cells)))

    def _text(self, layer: str, text: str, box: QRectF, height: float, align: MTextEntityAlignment) -> None:
        anchor = box.center() if align == MTextEntityAlignment.MIDDLE_CENTER else box.topLeft()
        attributes = {"layer": layer, "char_height": height, "width": box.width()}
        self.space.add_mtext(text, attributes).set_location(self._point(anchor), attachment_point=align)

    def add_site(self) -> None:
        site = self.site
        if not isinstance(site, Grid):
            self._cells("OUTLINE", range(site.size))
            return
        self._cells("OUTLINE", np.flatnonzero(site.kinds != Kind.BLOCKED).tolist())
        self._cells("AISLES", np.flatnonzero(site.kinds == Kind.AISLE).tolist())
        self._cells("LIFTS", np.flatnonzero(site.kinds == Kind.LIFT).tolist())
        for floor, box in self.geometry.floor_boxes.items() if site.floors > 1 else ():
            above = QRectF(box.left(), box.top() - box.width() / 20, box.width(), 0)
            self._text("NOTES", f"Floor {floor + 1}", above, box.width() / 40, MTextEntityAlignment.TOP_LEFT)

    def add_departments(self) -> None:
        problem, layout = self.findings.problem, self.findings.layout
        fills = facility_colours(problem.facilities)
        for facility, footprint in self.footprints.items():
            self._outline("DEPARTMENTS", footprint, true_color=int(fills[facility][1:], 16))
            name, box = wording.one_line(problem.names[facility]), footprint.label_box
            height = min(_label_height(name, box), self.extent / 80)
            self._text("LABELS", _literal(name), box, height, MTextEntityAlignment.MIDDLE_CENTER)
            if isinstance(self.site, Grid) and self.site.metric == Metric.AISLE:
                door = self.geometry.box(door_of(self.site, layout, facility))
                self.space.add_point(self._point(door.center()), {"layer": "DOORS"})
        for cells in {rule.cells for rule in problem.rules if rule.kind == RuleKind.ZONE}:
            self._cells("ZONES", cells)

    def add_flows(self) -> None:
        """Each is a polyline as wide as its traffic. They end below the names, to keep those legible."""
        ends = {
            facility: footprint.label_box.center() + QPointF(0, 0.3 * footprint.label_box.height())
            for facility, footprint in self.footprints.items()
        }
        for arrow in heaviest_arrows(self.findings.problem.flows, _MOST_FLOWS):
            if arrow.source in ends and arrow.target in ends:
                line = QLineF(ends[arrow.source], ends[arrow.target])
                stops = _arrow_stops(arrow.heads, line.length(), self.extent / 250 * max(arrow.share, 0.1))
                points = [(*self._point(line.pointAt(along)), *widths) for along, *widths in stops]
                self.space.add_lwpolyline(points, format="xyse", dxfattribs={"layer": "FLOWS"})

    def add_notes(self) -> None:
        findings, bounds = self.findings, self.geometry.bounds
        lines = [findings.title, *wording.verdict(findings), *(each.message for each in findings.violations)]
        if not wording.to_scale(self.site):
            lines.append("Not to scale: the distances come from a table.")
        below = QRectF(bounds.left(), bounds.bottom() + self.extent / 25, self.extent, 0)
        text = "\\P".join(_literal(wording.one_line(line)) for line in lines)
        self._text("NOTES", text, below, self.extent / 100, MTextEntityAlignment.TOP_LEFT)


def _arrow_stops(heads: int, length: float, width: float) -> list[tuple[float, float, float]]:
    """How far along the line each piece starts, from 0 to 1, and its width at its start and its end."""
    head = min(6 * width / length, 0.3) if length else 0.0
    tail = [(0.0, 0.0, 3 * width), (head, width, width)] if heads == 2 else [(0.0, width, width)]
    return [*tail, *([(1 - head, 3 * width, 0.0)] if heads else []), (1.0, 0.0, 0.0)]


def _label_height(name: str, box: QRectF) -> float:
    """Small enough for the longest word to fit across the box, and for all words to fit into it."""
    longest = max(map(cell_len, name.split()), default=1) or 1
    return min(
        box.width() / longest,
        math.sqrt(box.width() * box.height() / (2.5 * cell_len(name) + 1)),
        box.height() / 3,
    )


def _literal(text: str) -> str:
    """Keeps CAD from reading \\P, {…}, ^J or %%d in users' text as its own codes."""
    text = re.sub(r"[\\{}]", r"\\\g<0>", text).replace("^", "^ ")
    return re.sub("%(?=%)", "%{}", text)
