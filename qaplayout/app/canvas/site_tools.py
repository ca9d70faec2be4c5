"""Tools that change the site and the view: paint cells, drag locations, line up the picture, pan."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtWidgets import QApplication, QInputDialog

from qaplayout.app.canvas.stroke import StrokeTool
from qaplayout.app.canvas.tool import Gesture, Pointer, Tool, paint_tag
from qaplayout.app.canvas.viewport import Viewport
from qaplayout.app.document import Document
from qaplayout.app.theme import current_ink
from qaplayout.drawing.site import backdrop_box, paint_backdrops
from qaplayout.drawing.surface import Surface, pen
from qaplayout.model import site_edits
from qaplayout.model.layout import Cells
from qaplayout.model.project import Backdrop
from qaplayout.model.site import Kind, Metric, Points
from qaplayout.model.text import listed, number


class KindTool(StrokeTool):
    hint = "Drag to paint cells. Shift-drag paints a rectangle. Keyboard: Shift+arrows select, Space paints."

    def __init__(self, document: Document, viewport: Viewport, kind: Kind) -> None:
        super().__init__(document, viewport)
        self._kind = kind

    def colour(self) -> str:
        ink = current_ink()
        return (ink.floor, ink.blocked, ink.aisle, ink.lift)[self._kind]

    def apply(self, cells: Cells) -> None:
        before = self.document.project
        self.document.edit(
            f"Paint {self._kind.name.lower()} cells",
            lambda project: site_edits.painted(project, cells, self._kind),
        )
        after = self.document.project
        notes = []
        if before.problem.site.metric != after.problem.site.metric:
            along = after.problem.site.metric == Metric.AISLE
            notes.append(
                "Distance is now measured along the aisles." if along else "Distance is rectilinear again."
            )
        if displaced := after.layout.moved_from(before.layout):
            notes.append(f"That took cells from {listed([after.problem.names[each] for each in displaced])}.")
        if notes:
            self.document.message.emit(" ".join(notes))


class _Drag(Gesture):
    """A straight drag, which a tool previews and applies through two functions of its line on the plan."""

    def __init__(
        self, start: Pointer, preview: Callable[[Surface, QLineF], None], done: Callable[[QLineF], None]
    ) -> None:
        self._line, self._preview, self._done = QLineF(start.point, start.point), preview, done

    def move(self, pointer: Pointer) -> None:
        self._line.setP2(pointer.point)

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        if self._line.length() > 0:
            self._done(self._line)

    def paint(self, surface: Surface) -> None:
        surface.painter.setPen(pen(surface.ink.accent, 2.5))
        surface.painter.setBrush(Qt.BrushStyle.NoBrush)
        self._preview(surface, self._line)


class LocationTool(Tool):
    hint = "Drag a location to move it. Click an empty spot to add one. Keyboard: Alt+arrows move a location."
    cursor = Qt.CursorShape.SizeAllCursor

    def press(self, pointer: Pointer) -> Gesture | None:
        site, location = self.document.project.problem.site, pointer.location
        if not isinstance(site, Points):
            return None
        if location is None:
            self.viewport.hold()
            self.document.edit(
                "Add location",
                lambda project: site_edits.with_point_added(
                    project, site, pointer.point.x(), pointer.point.y()
                ),
            )
            return None

        def preview(surface: Surface, line: QLineF) -> None:
            box = surface.geometry.box(location).translated(line.dx(), line.dy())
            surface.painter.drawRect(surface.transform.mapRect(box))
            text = f"{number(box.center().x())}, {number(box.center().y())}"
            text = text if site.table is None else "Only the drawing changes: distances come from the table"
            paint_tag(surface, surface.transform.map(line.p2()), text, surface.ink.wall)

        return _Drag(pointer, preview, lambda line: self.shift(location, line.p2() - line.p1()))

    def shift(self, location: int, offset: QPointF) -> None:
        site = self.document.project.problem.site
        if isinstance(site, Points):
            x, y = (site.coordinates[location] + (offset.x(), offset.y())).tolist()
            self.viewport.hold()
            self.document.edit(
                "Move location", lambda project: site_edits.with_point_moved(project, site, location, x, y)
            )


class _PictureTool(Tool):
    def picture_at(self, pointer: Pointer) -> tuple[Backdrop, QPointF] | None:
        """The picture nearest the pointer, and its floor's origin."""
        geometry = self.viewport.geometry
        pictures = [
            (backdrop, geometry.origin(backdrop.floor)) for backdrop in self.document.project.backdrops
        ]
        return min(
            pictures,
            key=lambda picture: QLineF(backdrop_box(picture[1], picture[0]).center(), pointer.point).length(),
            default=None,
        )

    def commit(self, action: str, backdrop: Backdrop) -> None:
        self.document.edit(
            action, lambda project: site_edits.with_backdrop(project, backdrop.floor, backdrop)
        )


class MovePictureTool(_PictureTool):
    hint = "Drag the picture until it lines up with the grid."
    cursor = Qt.CursorShape.SizeAllCursor

    def press(self, pointer: Pointer) -> Gesture | None:
        if not (found := self.picture_at(pointer)):
            return None
        backdrop, origin = found

        def preview(surface: Surface, line: QLineF) -> None:
            moved = replace(backdrop, x=backdrop.x + line.dx(), y=backdrop.y + line.dy())
            paint_backdrops(surface, [moved])
            surface.painter.drawRect(surface.transform.mapRect(backdrop_box(origin, moved)))

        def done(line: QLineF) -> None:
            self.commit("Move picture", replace(backdrop, x=backdrop.x + line.dx(), y=backdrop.y + line.dy()))

        return _Drag(pointer, preview, done)


class ScalePictureTool(_PictureTool):
    hint = "Drag along something in the picture whose length you know, such as a wall."

    def press(self, pointer: Pointer) -> Gesture | None:
        if not (found := self.picture_at(pointer)):
            return None
        return _Drag(
            pointer,
            lambda surface, line: surface.painter.drawLine(surface.transform.map(line)),
            lambda line: self._scale(*found, line),
        )

    def _scale(self, backdrop: Backdrop, origin: QPointF, line: QLineF) -> None:
        """The start of the line stays where it is."""
        prompt = f"How long is that, in {self.document.project.problem.site.unit or 'units'}?"
        length, accepted = QInputDialog.getDouble(
            QApplication.activeWindow(), "Scale the picture", prompt, line.length(), 0.01, 1e6, 2
        )
        if accepted:
            factor, start = length / line.length(), line.p1() - origin
            corner = start + (QPointF(backdrop.x, backdrop.y) - start) * factor
            self.commit(
                "Scale picture", replace(backdrop, scale=backdrop.scale * factor, x=corner.x(), y=corner.y())
            )


class PanTool(Tool):
    hint = "Drag to move the view. With any tool: the wheel zooms, and the middle button pans."
    cursor = Qt.CursorShape.OpenHandCursor
    edits = False

    def press(self, pointer: Pointer) -> Gesture | None:
        return _Pan(self.viewport, pointer)


class _Pan(Gesture):
    def __init__(self, viewport: Viewport, start: Pointer) -> None:
        self._viewport, self._last = viewport, start.pixel

    def move(self, pointer: Pointer) -> None:
        self._viewport.pan(pointer.pixel - self._last)
        self._last = pointer.pixel
