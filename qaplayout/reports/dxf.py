"""The plan for CAD, in the site's own units, with floors side by side and y upwards."""

import io
import math
import re
from collections.abc import Iterable

import numpy as np
from ezdxf import colors, units
from ezdxf.enums import MTextEntityAlignment as Align
from ezdxf.filemanagement import new
from PySide6.QtCore import QLineF, QMarginsF, QPointF, QRectF
from rich.cells import cell_len

from qaplayout.drawing.arrows import heaviest_arrows
from qaplayout.drawing.colours import LIGHT, facility_colours, mixed
from qaplayout.drawing.geometry import Footprint, PlanGeometry
from qaplayout.drawing.plan import footprints_of
from qaplayout.model.addresses import column_letters
from qaplayout.model.distance import door_of
from qaplayout.model.rules import RuleKind
from qaplayout.model.site import Grid, Kind, Metric
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.listings import move_lines, rule_lines

_AMBER = 42
"""Unlike yellow, it shows on white paper as well as on a black screen."""
LAYERS = {
    "OUTLINE": colors.WHITE,
    "DEPARTMENTS": colors.BLUE,
    "LABELS": colors.WHITE,
    "AISLES": _AMBER,
    "FLOWS": colors.RED,
    "LIFTS": colors.CYAN,
    "DOORS": colors.MAGENTA,
    "ZONES": colors.GREEN,
    "CAPTIONS": colors.GRAY,
    "GRID": colors.GRAY,
    "TODAY": colors.GRAY,
    "NOTES": colors.WHITE,
}
_UNITS = {"m": units.M, "ft": units.FT}
_MOST_FLOWS = 40


def dxf_bytes(findings: Findings) -> bytes:
    drawing = _Drawing(findings)
    drawing.add_site()
    drawing.add_flows()
    drawing.add_departments()
    drawing.add_today()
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

    def _text(self, layer: str, text: str, box: QRectF, height: float, align: Align) -> None:
        anchor = {Align.MIDDLE_CENTER: box.center(), Align.BOTTOM_RIGHT: box.bottomRight()}.get(
            align, box.topLeft()
        )
        attributes = {"layer": layer, "char_height": height, "width": box.width()}
        self.space.add_mtext(text, attributes).set_location(self._point(anchor), attachment_point=align)

    def _name(self, layer: str, facility: int, footprint: Footprint) -> float:
        """Returns the height of its letters."""
        name, box = wording.one_line(self.findings.problem.names[facility]), footprint.label_box
        height = min(_label_height(name, box), self.extent / 80)
        self._text(layer, _literal(name), box, height, Align.MIDDLE_CENTER)
        return height

    def add_site(self) -> None:
        site = self.site
        if not isinstance(site, Grid):
            self._cells("OUTLINE", range(site.size))
            return
        self._cells("OUTLINE", np.flatnonzero(site.kinds != Kind.BLOCKED).tolist())
        self._cells("AISLES", np.flatnonzero(site.kinds == Kind.AISLE).tolist())
        self._cells("LIFTS", np.flatnonzero(site.kinds == Kind.LIFT).tolist())
        for floor, box in self.geometry.floor_boxes.items():
            self._headers(site, floor, box)

    def _headers(self, grid: Grid, floor: int, box: QRectF) -> None:
        """The letters and numbers by which the notes name cells."""
        side, height = grid.cell_size, min(grid.cell_size / 3, self.extent / 100)
        for column in range(grid.columns):
            above = QRectF(box.left() + column * side, box.top() - 3 * height, side, 3 * height)
            self._text("GRID", column_letters(column), above, height, Align.MIDDLE_CENTER)
        for row in range(grid.rows):
            beside = QRectF(box.left() - 4 * height, box.top() + row * side, 4 * height, side)
            self._text("GRID", str(row + 1), beside, height, Align.MIDDLE_CENTER)
        if grid.floors > 1:
            title = QRectF(box.left(), box.top() - 3 * height - box.width() / 20, box.width(), 0)
            self._text("NOTES", f"Floor {floor + 1}", title, box.width() / 40, Align.TOP_LEFT)

    def add_departments(self) -> None:
        problem, layout = self.findings.problem, self.findings.layout
        fills = facility_colours(problem.facilities)
        for facility, footprint in self.footprints.items():
            # The plan's pale fills would vanish as lines.
            ink = mixed(fills[facility], LIGHT.text, 0.35)
            self._outline("DEPARTMENTS", footprint, true_color=int(ink[1:], 16))
            height = self._name("LABELS", facility, footprint)
            if caption := wording.one_line(wording.caption(self.findings, facility)):
                corner = footprint.label_box.marginsRemoved(QMarginsF() + height / 2)
                size = min(0.6 * height, _label_height(caption, corner))
                self._text("CAPTIONS", _literal(caption), corner, size, Align.BOTTOM_RIGHT)
            if isinstance(self.site, Grid) and self.site.metric == Metric.AISLE:
                door = self.geometry.box(door_of(self.site, layout, facility))
                self.space.add_circle(self._point(door.center()), door.width() / 10, {"layer": "DOORS"})
        for cells in {rule.cells for rule in problem.rules if rule.kind == RuleKind.ZONE}:
            self._cells("ZONES", cells)

    def add_today(self) -> None:
        """Where the facilities that move stand today, on a layer that is switched off."""
        self.document.layers.get("TODAY").off()
        today = self.findings.project.today or self.findings.layout
        for facility in self.findings.moved:
            footprint = self.geometry.footprint(today.cells[facility])
            self._outline("TODAY", footprint)
            self._name("TODAY", facility, footprint)

    def add_flows(self) -> None:
        """Each is a polyline as wide as its traffic. They end below the names, to keep those legible."""
        ends = {
            facility: footprint.label_box.center() + QPointF(0, 0.3 * footprint.label_box.height())
            for facility, footprint in self.footprints.items()
        }
        for arrow in heaviest_arrows(self.findings.problem.flows, _MOST_FLOWS):
            if arrow.source in ends and arrow.target in ends:
                line = QLineF(ends[arrow.source], ends[arrow.target])
                self._arrow(line, self.extent / 250 * max(arrow.share, 0.15), arrow.heads)

    def _arrow(self, line: QLineF, width: float, heads: int) -> None:
        if not (length := line.length()):
            return
        head = (line.p2() - line.p1()) * min((3 * width + self.extent / 150) / length, 0.3)
        wing = QPointF(head.y(), -head.x()) * 0.35
        shaft = line.p1() + head * (heads == 2), line.p2() - head * (heads > 0)
        self.space.add_lwpolyline(
            map(self._point, shaft), dxfattribs={"layer": "FLOWS", "const_width": width}
        )
        for tip, base in ((line.p2(), shaft[1]), (line.p1(), shaft[0]))[:heads]:
            self.space.add_solid(
                [self._point(each) for each in (tip, base + wing, base - wing)], {"layer": "FLOWS"}
            )

    def add_notes(self) -> None:
        findings, bounds = self.findings, self.geometry.bounds
        lines = [findings.title, *wording.verdict(findings)]
        if not wording.to_scale(self.site):
            lines.append("Not to scale: the distances come from a table.")
        for title, listed in (
            ("Rules and checks", rule_lines(findings)),
            ("Moves, in order", move_lines(findings)),
        ):
            lines += ["", title, *listed] if listed else []
        below = QRectF(bounds.left(), bounds.bottom() + self.extent / 25, self.extent, 0)
        text = "\\P".join(_literal(wording.one_line(line)) for line in lines)
        self._text("NOTES", text, below, self.extent / 100, Align.TOP_LEFT)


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
