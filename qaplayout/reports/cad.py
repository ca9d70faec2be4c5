"""Draws outlines, text and arrows into a DXF file. Users' text is never one of CAD's codes."""

import io
import re
from collections.abc import Iterable, Mapping

from ezdxf import units
from ezdxf.enums import MTextEntityAlignment as Align
from ezdxf.filemanagement import new
from ezdxf.lldxf import const
from PySide6.QtCore import QLineF, QPointF, QRectF

from qaplayout.drawing.geometry import Footprint, PlanGeometry
from qaplayout.model.site import Grid
from qaplayout.reports.wording import one_line

_UNITS = {"m": units.M, "ft": units.FT}


class Drawing:
    """Takes plan coordinates, with y downwards."""

    def __init__(self, geometry: PlanGeometry, layers: Mapping[str, int], hidden: Iterable[str]) -> None:
        """`layers` has the colour of each."""
        self.geometry, site, bounds = geometry, geometry.site, geometry.bounds
        self.extent = max(bounds.width(), bounds.height())
        self._origin = geometry.floor_boxes[0].bottom() if isinstance(site, Grid) else 0.0
        self._document = new("R2010", units=_UNITS.get(site.unit, 0))
        self._space = self._document.modelspace()
        # CAD's default font has only Latin letters.
        self._document.styles.get("Standard").dxf.font = "arial.ttf"
        for name, colour in layers.items():
            self._document.layers.add(name, color=colour)
        for name in hidden:
            self._document.layers.get(name).off()
        self._document.set_modelspace_vport(1.3 * self.extent, self._point(bounds.center()))

    def finished(self) -> bytes:
        stream = io.StringIO()
        self._document.write(stream)
        return self._document.encode(stream.getvalue())

    def _point(self, point: QPointF) -> tuple[float, float]:
        """A grid's first floor has its lower left corner at the origin."""
        return point.x(), self._origin - point.y()

    def outline(self, layer: str, cells: Iterable[int], colour: str = "") -> Footprint:
        footprint = self.geometry.footprint(tuple(cells))
        look = {"layer": layer, "true_color": int(colour[1:], 16)} if colour else {"layer": layer}
        for polygon in footprint.path.toSubpathPolygons():
            self._space.add_lwpolyline(map(self._point, polygon.toList()[:-1]), close=True, dxfattribs=look)
        return footprint

    def hatch(self, layer: str, footprint: Footprint) -> None:
        if polygons := footprint.path.toSubpathPolygons():
            hatch = self._space.add_hatch(const.BYLAYER, {"layer": layer})
            # The pattern's own lines are about 3 units apart.
            hatch.set_pattern_fill("ANSI31", const.BYLAYER, scale=self.extent / 400)
            for polygon in polygons:
                hatch.paths.add_polyline_path(map(self._point, polygon.toList()[:-1]))

    def circle(self, layer: str, centre: QPointF, radius: float) -> None:
        self._space.add_circle(self._point(centre), radius, {"layer": layer})

    def text(
        self, layer: str, lines: Iterable[str], box: QRectF, height: float, align: Align = Align.MIDDLE_CENTER
    ) -> None:
        anchors = {
            Align.MIDDLE_CENTER: box.center(),
            Align.TOP_LEFT: box.topLeft(),
            Align.BOTTOM_RIGHT: box.bottomRight(),
        }
        look = {"layer": layer, "char_height": height, "width": box.width()}
        entity = self._space.add_mtext("\\P".join(map(_literal, lines)), look)
        entity.set_location(self._point(anchors[align]), attachment_point=align)

    def arrow(self, layer: str, line: QLineF, width: float, heads: int) -> None:
        if not (length := line.length()):
            return
        head = (line.p2() - line.p1()) * min((3 * width + self.extent / 150) / length, 0.3)
        wing = QPointF(head.y(), -head.x()) * 0.35
        shaft = line.p1() + head * (heads == 2), line.p2() - head * (heads > 0)
        self._space.add_lwpolyline(map(self._point, shaft), dxfattribs={"layer": layer, "const_width": width})
        for tip, base in ((line.p2(), shaft[1]), (line.p1(), shaft[0]))[:heads]:
            corners = tip, base + wing, base - wing
            self._space.add_solid(list(map(self._point, corners)), {"layer": layer})


def _literal(text: str) -> str:
    """Keeps CAD from reading \\P, {…}, ^J or %%d as its own codes."""
    text = re.sub(r"[\\{}]", r"\\\g<0>", one_line(text)).replace("^", "^ ")
    return re.sub("%(?=%)", "%{}", text)
