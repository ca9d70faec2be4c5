"""What the canvas shows under its tools: the layout with the selection's flows, or a moment of a replay."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEasingCurve, QRectF, Qt
from PySide6.QtGui import QColor

from qaplayout.app.document import Document, Selection
from qaplayout.app.running.playback import Playback
from qaplayout.drawing import plan
from qaplayout.drawing.arrows import Arrow, heaviest_arrows, paint_walk
from qaplayout.drawing.departments import paint_outline
from qaplayout.drawing.geometry import Footprint
from qaplayout.drawing.surface import Surface, translucent
from qaplayout.model.distance import door_of
from qaplayout.model.layout import Cells
from qaplayout.model.project import Project
from qaplayout.model.site import Grid, Metric
from qaplayout.model.walkways import walkways

_MOST_SELECTED_ARROWS = 60
_LIGHTING_UP = 0.25
"""The share of a step in which its block lights up, before anything slides."""
_RESTING = 0.15


def paint_layout(surface: Surface, document: Document, style: plan.PlanStyle) -> None:
    project, selection = document.project, document.selection
    problem, footprints = project.problem, plan.footprints_of(surface.geometry, project.layout)
    legs = _selected_legs(project, selection)
    plan.paint_ground(surface, project, project.layout, style)
    plan.paint_shapes(surface, problem, footprints)
    faded = legs or selection.facilities
    plan.paint_arrows(
        surface,
        problem,
        footprints,
        heaviest_arrows(problem.flows, style.arrows),
        surface.ink.arrow,
        0.13 if faded else 0.5,
    )
    if legs:
        _paint_legs(surface, project, footprints, legs)
    elif selection.facilities:
        arrows = heaviest_arrows(problem.flows, _MOST_SELECTED_ARROWS, selection.facilities)
        plan.paint_arrows(surface, project.problem, footprints, arrows, surface.ink.accent, 0.9)
    plan.paint_names(surface, problem, footprints)
    plan.paint_doors(surface, project.layout, footprints)
    flagged = {facility for violation in document.figures.violations for facility in violation.facilities}
    plan.paint_rules(surface, problem, footprints, flagged)
    if selection.routing is not None:
        _paint_stops(surface, footprints, problem.flows.routings[selection.routing].route)
    for facility in footprints.keys() & {*selection.facilities, *(end for leg in legs for end in leg)}:
        paint_outline(surface, footprints[facility], surface.ink.accent, 2.5)


def _selected_legs(project: Project, selection: Selection) -> Sequence[tuple[int, int]]:
    if selection.routing is not None:
        return project.problem.flows.routings[selection.routing].legs
    return [leg for leg in selection.flows[:_MOST_SELECTED_ARROWS] if leg[0] != leg[1]]


def _paint_legs(
    surface: Surface, project: Project, footprints: dict[int, Footprint], legs: Sequence[tuple[int, int]]
) -> None:
    site, layout = project.problem.site, project.layout
    for source, target in legs:
        if source not in footprints or target not in footprints:
            continue
        walk = []
        if isinstance(site, Grid) and site.metric == Metric.AISLE:
            walk = walkways(site).path(door_of(site, layout, source), door_of(site, layout, target))
        if walk:
            paint_walk(surface, walk, QColor(surface.ink.accent))
        else:
            plan.paint_arrows(
                surface,
                project.problem,
                footprints,
                [Arrow(source, target, 1.0, 0.7, heads=1)],
                surface.ink.accent,
                0.95,
            )


def _paint_stops(surface: Surface, footprints: dict[int, Footprint], route: Sequence[int]) -> None:
    """Numbers a route's stops, as its path alone does not tell their order."""
    for facility in footprints.keys() & set(route):
        text = ", ".join(str(stop) for stop, visited in enumerate(route, 1) if visited == facility)
        room = surface.transform.mapRect(footprints[facility].label_box)
        box = QRectF(room.left() + 2, room.bottom() - 18, 9 + 6 * len(text), 16)
        surface.painter.setPen(Qt.PenStyle.NoPen)
        surface.painter.setBrush(QColor(surface.ink.accent))
        surface.painter.drawRoundedRect(box, 8, 8)
        surface.text(box, text, surface.ink.floor, 11, bold=True)


def paint_block(surface: Surface, cells: Cells, strength: float = 1.0) -> None:
    footprint = replace(surface.geometry.footprint(cells), is_box=False)
    surface.painter.fillPath(
        surface.transform.map(footprint.path), translucent(surface.ink.accent, 0.2 * strength)
    )
    paint_outline(surface, footprint, surface.ink.accent, 3 * strength)


def paint_moment(surface: Surface, project: Project, playback: Playback, arrows: Sequence[Arrow]) -> None:
    """The step in progress: its block lights up, then its facilities slide to their new places."""
    problem, shown = project.problem, playback.shown
    footprints = plan.footprints_of(surface.geometry, playback.layouts[shown])
    step, part = playback.steps[shown - 1] if shown else None, 1 - (shown - playback.position)
    sliding = min(max((part - _LIGHTING_UP) / (1 - _LIGHTING_UP - _RESTING), 0.0), 1.0)
    eased = QEasingCurve(QEasingCurve.Type.InOutCubic).valueForProgress(sliding)
    movers = {}
    for facility, cells in step.moves if step else ():
        footprints.pop(facility, None)
        if footprint := _between(surface, playback.layouts[shown - 1].cells[facility], cells, eased):
            movers[facility] = footprint
    plan.paint_shapes(surface, problem, footprints)
    if step and step.block:
        paint_block(surface, step.block, min(part / _LIGHTING_UP, 1.0))
    plan.paint_shapes(surface, problem, movers)
    for footprint in movers.values():
        paint_outline(surface, footprint, surface.ink.accent, 2)
    plan.paint_arrows(surface, project.problem, footprints | movers, arrows, surface.ink.arrow, 0.35)
    plan.paint_names(surface, problem, footprints | movers)
    plan.paint_rules(surface, problem, footprints | movers, ())


def _between(surface: Surface, before: Cells, after: Cells, part: float) -> Footprint | None:
    """A facility that enters the plan grows from a point, and one that leaves shrinks to one."""
    if part in (0, 1) or not (before or after):
        cells = after if part else before
        return surface.geometry.footprint(cells) if cells else None
    start, end = (
        surface.geometry.footprint(cells).path.boundingRect() for cells in (before or after, after or before)
    )
    if not before:
        start = QRectF(end.center(), end.center())
    if not after:
        end = QRectF(start.center(), start.center())
    return Footprint.of_box(
        QRectF(
            start.topLeft() * (1 - part) + end.topLeft() * part, start.size() * (1 - part) + end.size() * part
        )
    )
