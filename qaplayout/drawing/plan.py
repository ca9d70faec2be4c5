"""Paints a whole plan, layer by layer."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from qaplayout.drawing import departments
from qaplayout.drawing.arrows import Arrow, arrow_width, heaviest_arrows, paint_arrow
from qaplayout.drawing.colours import LIGHT, Ink, facility_colours
from qaplayout.drawing.geometry import Footprint, PlanGeometry
from qaplayout.drawing.site import HEADER, paint_headers, paint_site
from qaplayout.drawing.surface import Surface, fitted, pen, translucent
from qaplayout.drawing.tints import paint_tint
from qaplayout.model.checks import violations
from qaplayout.model.cost import aisle_traffic
from qaplayout.model.distance import door_of
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import RuleKind
from qaplayout.model.site import Grid, Metric


@dataclass(frozen=True)
class PlanStyle:
    ink: Ink = LIGHT
    arrows: int = 20
    """How many of the heaviest flows are drawn."""
    floor: int | None = None
    """None shows all floors side by side."""
    headers: bool = True
    names: bool = True
    """Names and doors, which a thumbnail goes without."""
    numbered: bool = False
    """A name that does not fit gives way to the facility's number, from 1, instead of being shortened."""
    rules: bool = True
    """Pins, zones, and warnings on what breaks a rule."""
    traffic: bool = False
    backdrop: bool = True
    marked: Collection[int] = ()
    """Facilities that get a strong outline, such as those that moved."""


@dataclass(frozen=True)
class Painted:
    surface: Surface
    shortened: list[int]
    """The facilities whose names are not shown whole."""


def plan_area(geometry: PlanGeometry, box: QRectF, headers: bool = True) -> QRectF:
    """The part of `box` that is left for the floors once the headers have their room."""
    site = geometry.site
    if not headers or not isinstance(site, Grid):
        return box.adjusted(1, 1, -1, -1)
    return box.adjusted(HEADER + 2, HEADER * (2 if site.floors > 1 else 1), -1, -1)


def paint_plan(painter: QPainter, box: QRectF, project: Project, layout: Layout, style: PlanStyle) -> Painted:
    """Fits a layout of the project into `box`, in the painter's font family."""
    problem = project.problem
    geometry = PlanGeometry(problem.site, style.floor)
    surface = Surface(
        painter, geometry, fitted(geometry.bounds, plan_area(geometry, box, style.headers)), style.ink
    )
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    footprints = footprints_of(geometry, layout)
    paint_ground(surface, project, layout, style)
    paint_shapes(surface, problem, footprints)
    for facility in footprints.keys() & set(style.marked):
        departments.paint_outline(surface, footprints[facility], surface.ink.accent, 2.5)
    paint_arrows(
        surface, problem, footprints, heaviest_arrows(problem.flows, style.arrows), surface.ink.arrow, 0.5
    )
    shortened = paint_names(surface, problem, footprints, style.numbered) if style.names else []
    if style.names:
        paint_doors(surface, layout, footprints)
    if style.rules:
        flagged = {facility for violation in violations(problem, layout) for facility in violation.facilities}
        paint_rules(surface, problem, footprints, flagged)
    painter.restore()
    return Painted(surface, shortened)


def footprints_of(geometry: PlanGeometry, layout: Layout) -> dict[int, Footprint]:
    return {
        facility: geometry.footprint(cells)
        for facility, cells in enumerate(layout.cells)
        if cells and geometry.shows(cells[0])
    }


def paint_ground(surface: Surface, project: Project, layout: Layout, style: PlanStyle) -> None:
    paint_site(surface, project.backdrops if style.backdrop else ())
    if style.traffic and (load := aisle_traffic(project.problem, layout)).any():
        paint_tint(surface, 0.85 * load / load.max(), surface.ink.bad)
    if style.headers:
        paint_headers(surface)


def paint_shapes(surface: Surface, problem: Problem, footprints: Mapping[int, Footprint]) -> None:
    colours = facility_colours(problem.facilities)
    for facility, footprint in footprints.items():
        departments.paint_shape(surface, footprint, colours[facility])


def paint_names(
    surface: Surface, problem: Problem, footprints: Mapping[int, Footprint], numbered: bool = False
) -> list[int]:
    """Returns the facilities whose names are not shown whole."""
    colours, shortened = facility_colours(problem.facilities), []
    for facility, footprint in footprints.items():
        stand_in = str(facility + 1) if numbered else ""
        if not departments.paint_name(
            surface, footprint, problem.names[facility], colours[facility], stand_in
        ):
            shortened.append(facility)
    return shortened


def paint_arrows(
    surface: Surface,
    problem: Problem,
    footprints: Mapping[int, Footprint],
    arrows: Sequence[Arrow],
    colour: str,
    opacity: float,
) -> None:
    """A negative flow, which keeps two facilities apart, is dashed and in the warning colour."""
    ends = footprints.keys() & {end for arrow in arrows for end in (arrow.source, arrow.target)}
    boxes = {end: departments.name_box(surface, footprints[end], problem.names[end]) for end in ends}
    for arrow in arrows:
        if arrow.source in boxes and arrow.target in boxes:
            repels, width = arrow.amount < 0, arrow_width(surface, arrow.share)
            shade = translucent(surface.ink.bad if repels else colour, opacity)
            paint_arrow(surface, boxes[arrow.source], boxes[arrow.target], width, arrow.heads, shade, repels)


def paint_doors(surface: Surface, layout: Layout, facilities: Collection[int]) -> None:
    site = surface.geometry.site
    if isinstance(site, Grid) and site.metric == Metric.AISLE:
        for facility in facilities:
            if surface.geometry.shows(door := door_of(site, layout, facility)):
                departments.paint_door(surface, site, door)


def paint_rules(
    surface: Surface, problem: Problem, footprints: Mapping[int, Footprint], flagged: Collection[int]
) -> None:
    zones: dict[tuple[int, ...], list[str]] = {}
    for rule in problem.rules:
        if rule.kind == RuleKind.ZONE:
            zones.setdefault(rule.cells, []).append(problem.names[rule.facility])
    for cells, names in zones.items():
        _paint_zone(surface, surface.geometry.footprint(cells), names)
    for facility in problem.pinned & footprints.keys():
        departments.paint_pin(surface, footprints[facility])
    for facility in footprints.keys() & set(flagged):
        departments.paint_warning(surface, footprints[facility])


def _paint_zone(surface: Surface, footprint: Footprint, names: list[str]) -> None:
    """A dashed line, with a tag on its lower edge that says whose zone it is."""
    if footprint.path.isEmpty():
        return
    painter, box = surface.painter, surface.transform.mapRect(footprint.label_box)
    painter.strokePath(surface.transform.map(footprint.path), pen(surface.ink.good, 2, dashed=True))
    painter.setFont(surface.font(9, bold=True))
    metrics = painter.fontMetrics()
    text = metrics.elidedText(f"Zone: {', '.join(names)}", Qt.TextElideMode.ElideRight, int(box.width()) - 8)
    if len(text) > 4:
        tag = QRectF(box.left(), box.bottom() - 6, metrics.horizontalAdvance(text) + 8, 13)
        painter.fillRect(tag, translucent(surface.ink.good, 1.0))
        surface.text(tag, text, surface.ink.floor, 9, bold=True)
