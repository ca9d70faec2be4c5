"""A facility on its way to a new place, with the price of every place shown before the drop."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPixmap, QTransform

from qaplayout.app.canvas.tool import Gesture, Pointer, edit_layout, paint_tag
from qaplayout.app.document import Document
from qaplayout.drawing import plan
from qaplayout.drawing.arrows import heaviest_arrows
from qaplayout.drawing.departments import paint_name, paint_outline
from qaplayout.drawing.surface import Surface, translucent
from qaplayout.drawing.tints import paint_tint
from qaplayout.model.checks import broken_rules
from qaplayout.model.cost import layout_cost, saving_percent
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.layout_edits import dropped
from qaplayout.model.prospects import cost_changes
from qaplayout.model.text import number

_DRAG_PIXELS = 5


class Carry(Gesture):
    """`start` is where it was picked up on the plan, or None if it comes from the list."""

    def __init__(self, document: Document, facility: int, start: Pointer | None) -> None:
        self._document, self._facility, self._start = document, facility, start
        self._pointer: Pointer | None = None
        self._landing: Layout | None = None
        self.verdict, self.change = "", 0.0
        self._arrows = heaviest_arrows(document.project.problem.flows, 12, [facility])
        self._tints: tuple[QTransform, QPixmap] | None = None

    def move(self, pointer: Pointer) -> None:
        start = self._start
        if (
            self._pointer is None
            and start is not None
            and (pointer.pixel - start.pixel).manhattanLength() < _DRAG_PIXELS
        ):
            return
        self.lift(pointer)

    def lift(self, pointer: Pointer) -> None:
        last, self._pointer = self._pointer, pointer
        if last is None or last.location != pointer.location:
            self._try(pointer.location)

    def _try(self, location: int | None) -> None:
        project, figures = self._document.project, self._document.figures
        problem, layout = project.problem, project.layout
        self._landing, self.change = None, 0.0
        if location is None:
            self._landing, self.verdict = layout.with_moves({self._facility: ()}), "Off the plan"
            return
        try:
            self._landing = dropped(
                problem, layout, self._facility, location, self._start.location if self._start else None
            )
        except InputError as error:
            self.verdict, self.change = str(error), math.inf
            return
        cost = layout_cost(problem, self._landing)
        self.change = cost - figures.cost if math.isfinite(figures.cost) else 0.0
        self.verdict = _price(figures.cost, cost, self._landing.placed == layout.placed)
        broken = {violation.rule for violation in figures.violations}
        if any(violation.rule not in broken for violation in broken_rules(problem, self._landing)):
            self.verdict += ", breaks a rule"

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        name, landing = self._document.project.problem.names[self._facility], self._landing
        if landing is not None:
            edit_layout(self._document, f"Move {name}", lambda _: landing)
        elif self._pointer is not None:
            self._document.message.emit(f"{self.verdict}.")

    def paint(self, surface: Surface) -> None:
        if self._pointer is None:
            return
        self._paint_tints(surface)
        if self._landing is not None:
            self._paint_landing(surface, self._landing)
        ink = surface.ink
        colour = ink.bad if self.change > 0 else ink.good if self.change < 0 else ink.wall
        paint_tag(surface, self._pointer.pixel, self.verdict, colour)

    def _paint_landing(self, surface: Surface, landing: Layout) -> None:
        project = self._document.project
        footprints = plan.footprints_of(surface.geometry, landing)
        movers = {
            each: footprints[each] for each in footprints if landing.cells[each] != project.layout.cells[each]
        }
        for facility in landing.moved_from(project.layout):
            vacated = surface.geometry.footprint(project.layout.cells[facility])
            surface.painter.fillPath(
                surface.transform.map(vacated.path), translucent(surface.ink.floor, 0.85)
            )
            paint_outline(surface, vacated, surface.ink.muted, 1, dashed=True)
        plan.paint_shapes(surface, project.problem, movers)
        plan.paint_arrows(surface, project.problem, footprints, self._arrows, surface.ink.arrow, 0.6)
        plan.paint_names(surface, project.problem, movers)
        for facility, footprint in movers.items():
            paint_outline(surface, footprint, surface.ink.accent, 3, dashed=facility != self._facility)

    def _paint_tints(self, surface: Surface) -> None:
        if self._tints is None or self._tints[0] != surface.transform:
            device = surface.painter.device()
            picture = QPixmap(surface.painter.window().size() * device.devicePixelRatioF())
            picture.setDevicePixelRatio(device.devicePixelRatioF())
            picture.fill(translucent(surface.ink.paper, 0.0))
            with QPainter(picture) as painter:
                painter.setFont(surface.painter.font())
                self._paint_prospects(Surface(painter, surface.geometry, surface.transform, surface.ink))
            self._tints = surface.transform, picture
        surface.painter.drawPixmap(QPointF(), self._tints[1])

    def _paint_prospects(self, surface: Surface) -> None:
        """Blue where the cost falls and orange where it rises; for a newcomer, where it is below average."""
        project, ink = self._document.project, surface.ink
        changes = cost_changes(project.problem, project.layout, self._facility)
        known = np.isfinite(changes)
        if not project.layout.cells[self._facility] and known.any():
            changes -= changes[known].mean()
        changes = np.nan_to_num(changes)
        paint_tint(surface, known * 1.0, ink.floor)
        for gains, colour in ((-changes, ink.accent), (changes, ink.bad)):
            if gains.max() > 1e-9:
                paint_tint(surface, np.where(gains > 1e-9, 0.1 + 0.45 * gains / gains.max(), 0.0), colour)
        surface.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        footprints = plan.footprints_of(surface.geometry, project.layout)
        for facility, footprint in footprints.items():
            if facility in project.problem.pinned:
                surface.painter.fillPath(surface.transform.map(footprint.path), translucent(ink.grid, 1.0))
            paint_outline(surface, footprint, ink.muted, 1)
            paint_name(surface, footprint, project.problem.names[facility], None)
        plan.paint_rules(surface, project.problem, footprints, ())


def _price(before: float, after: float, same_facilities: bool) -> str:
    if not math.isfinite(after):
        return "No way leads there"
    if not math.isfinite(before):
        return f"Cost {number(after)}"
    if math.isclose(before, after):
        return "No change in cost"
    percent = saving_percent(before, after) if same_facilities else None
    share = f" ({abs(percent):.1f}%)" if percent else ""
    return f"{'Saves' if after < before else 'Adds'} {number(abs(after - before))}{share}"
