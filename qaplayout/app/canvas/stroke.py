"""A drag that gathers cells, freehand or as a rectangle, for the tools that paint."""

import math
from collections.abc import Callable

from PySide6.QtCore import QLineF, QRectF

from qaplayout.app.canvas.tool import Gesture, Pointer, Tool, paint_tag
from qaplayout.app.document import Selection
from qaplayout.drawing.geometry import PlanGeometry
from qaplayout.drawing.surface import Surface, pen, translucent
from qaplayout.model.layout import Cells


class Stroke(Gesture):
    def __init__(
        self, geometry: PlanGeometry, start: Pointer, colour: str, done: Callable[[Cells], None]
    ) -> None:
        self._geometry, self._start, self._last = geometry, start, start
        self._colour, self._done = colour, done
        self._trail: set[int] = set()
        self.cells: Cells = ()
        self.move(start)

    def move(self, pointer: Pointer) -> None:
        line, self._last = QLineF(self._last.point, pointer.point), pointer
        # A quick hand skips cells between two mouse events.
        count = math.ceil(3 * line.length() / self._geometry.pitch) + 1
        passed = (self._geometry.location_at(line.pointAt(index / count)) for index in range(count + 1))
        self._trail.update(cell for cell in passed if cell is not None)
        area = QRectF(self._start.point, pointer.point).normalized().adjusted(0, 0, 1e-9, 1e-9)
        self.cells = tuple(sorted(self._geometry.locations_in(area) if pointer.shift else self._trail))

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        if self.cells:
            self._done(self.cells)

    def paint(self, surface: Surface) -> None:
        path = self._geometry.footprint(self.cells).path
        surface.painter.setBrush(translucent(self._colour, 0.85))
        surface.painter.setPen(pen(surface.ink.accent, 1.5))
        surface.painter.drawPath(surface.transform.map(path))
        if self._last.shift and self.cells:
            size = path.boundingRect().size()
            text = f"{size.width():g} × {size.height():g} {self._geometry.site.unit}"
            paint_tag(surface, self._last.pixel, text, surface.ink.wall)


class StrokeTool(Tool):
    """With the keyboard, Space paints the selected block, or else the cursor's cell."""

    def colour(self) -> str:
        raise NotImplementedError

    def apply(self, cells: Cells) -> None:
        raise NotImplementedError

    def press(self, pointer: Pointer) -> Gesture | None:
        return Stroke(self.viewport.geometry, pointer, self.colour(), self.apply)

    def press_key(self, pointer: Pointer) -> Gesture | None:
        selection = self.document.selection
        if not selection.cells:
            return super().press_key(pointer)
        self.apply(selection.cells)
        self.document.select(Selection(facilities=selection.facilities))
        return None
