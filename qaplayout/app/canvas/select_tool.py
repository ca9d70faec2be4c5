"""The main tool: pick, move and resize facilities, and select blocks."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from qaplayout.app.canvas.carry import Carry
from qaplayout.app.canvas.shape_tools import Resize
from qaplayout.app.canvas.tool import Gesture, Pointer, Tool
from qaplayout.app.document import Selection
from qaplayout.drawing.site import HEADER
from qaplayout.drawing.surface import Surface, around, pen
from qaplayout.model.layout import Cells
from qaplayout.model.site import Grid

_HANDLE = 8


class BlockTool(Tool):
    hint = "Drag over cells to select a block. Ctrl adds or removes. Headers select rows and columns."

    def press(self, pointer: Pointer) -> Gesture | None:
        return _Band(self, pointer)

    def press_key(self, pointer: Pointer) -> Gesture | None:
        return super().press_key(replace(pointer, control=True))

    def header_cells(self, pointer: Pointer) -> Cells:
        """The row or column whose header is under the pointer."""
        geometry, grid = self.viewport.geometry, self.viewport.geometry.site
        if not isinstance(grid, Grid):
            return ()
        for floor, plan_box in geometry.floor_boxes.items():
            box = self.viewport.transform.mapRect(plan_box)
            cell = geometry.nearest_cell(floor, pointer.point)
            if QRectF(box.left(), box.top() - HEADER, box.width(), HEADER).contains(pointer.pixel):
                return grid.rectangle(cell, cell + (grid.rows - 1) * grid.columns)
            if QRectF(box.left() - HEADER, box.top(), HEADER, box.height()).contains(pointer.pixel):
                return grid.rectangle(cell, cell + grid.columns - 1)
        return ()


class SelectTool(BlockTool):
    hint = "Drag to move or swap. Shift-drag selects a block. Double-click names. Keyboard: arrows and Space."
    cursor = Qt.CursorShape.ArrowCursor

    def press(self, pointer: Pointer) -> Gesture | None:
        if corners := self._handle_at(pointer):
            return Resize(self, pointer, *corners)
        facility = self._facility_at(pointer)
        if facility is None or pointer.shift or pointer.control:
            return super().press(pointer)
        self.document.select(Selection(facilities=(facility,)))
        return Carry(self.document, facility, pointer)

    def press_key(self, pointer: Pointer) -> Gesture | None:
        facility = self._facility_at(pointer)
        if facility is None or pointer.control:
            return super().press_key(pointer)
        self.document.select(Selection(facilities=(facility,)))
        carry = Carry(self.document, facility, pointer)
        carry.lift(pointer)
        return carry

    def cursor_at(self, pointer: Pointer) -> Qt.CursorShape:
        if self._handle_at(pointer):
            return Qt.CursorShape.SizeAllCursor
        if self._facility_at(pointer) is not None:
            return Qt.CursorShape.OpenHandCursor
        return Qt.CursorShape.PointingHandCursor if self.header_cells(pointer) else self.cursor

    def paint(self, surface: Surface) -> None:
        surface.painter.setPen(pen(surface.ink.accent, 1.5))
        surface.painter.setBrush(QColor(surface.ink.floor))
        for corner, _ in self._handles():
            surface.painter.drawRect(around(corner, _HANDLE - 1, _HANDLE - 1))

    def _facility_at(self, pointer: Pointer) -> int | None:
        return (
            None if pointer.location is None else self.document.project.layout.occupants.get(pointer.location)
        )

    def _handles(self) -> list[tuple[QPointF, tuple[int, int]]]:
        """The selected facility's corners on the canvas, each with the opposite corner's cell and its own."""
        project, selected, geometry = (
            self.document.project,
            self.document.selection.facilities,
            self.viewport.geometry,
        )
        cells = project.layout.cells[selected[0]] if len(selected) == 1 else ()
        if not cells or not isinstance(geometry.site, Grid):
            return []
        box = geometry.footprint(cells).path.boundingRect()
        on_canvas, floor = self.viewport.transform.mapRect(box), geometry.site.position(cells[0])[0]
        if min(on_canvas.width(), on_canvas.height()) < 3 * _HANDLE:
            return []
        inset = geometry.pitch / 2
        inner = [
            geometry.nearest_cell(floor, corner)
            for corner in _corners(box.adjusted(inset, inset, -inset, -inset))
        ]
        return [
            (corner, (inner[index - 2], inner[index])) for index, corner in enumerate(_corners(on_canvas))
        ]

    def _handle_at(self, pointer: Pointer) -> tuple[int, int] | None:
        near = (
            cells
            for corner, cells in self._handles()
            if (corner - pointer.pixel).manhattanLength() <= _HANDLE
        )
        return next(near, None)


def _corners(box: QRectF) -> list[QPointF]:
    return [box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft()]


class _Band(Gesture):
    """A rubber band, which from a header takes whole rows or columns. A click is a band of no size."""

    def __init__(self, tool: BlockTool, start: Pointer) -> None:
        self._tool, self._start, self._end = tool, start, start
        self._header = tool.header_cells(start)
        selection, layout = tool.document.selection, tool.document.project.layout
        selected = selection.cells or [
            cell for facility in selection.facilities for cell in layout.cells[facility]
        ]
        self._kept = set(selected) if start.control or (start.shift and self._header) else set()
        self.move(start)

    def move(self, pointer: Pointer) -> None:
        self._end = pointer
        geometry, layout = self._tool.viewport.geometry, self._tool.document.project.layout
        area = QRectF(self._start.point, pointer.point).normalized().adjusted(0, 0, 1e-9, 1e-9)
        if self._header:
            area |= geometry.footprint(self._header).label_box.adjusted(
                *(side * geometry.pitch for side in (0.1, 0.1, -0.1, -0.1))
            )
        cells = set(geometry.locations_in(area))
        clicked = len(cells) == 1 or set(self._header) == cells
        if len(cells) == 1 and (facility := layout.occupants.get(min(cells))) is not None:
            cells = set(layout.cells[facility])
        cells = self._kept - cells if clicked and cells <= self._kept else self._kept | cells
        self._tool.document.select(Selection(cells=tuple(sorted(cells))))

    def paint(self, surface: Surface) -> None:
        surface.painter.setPen(pen(surface.ink.accent, 1, dashed=True))
        surface.painter.setBrush(Qt.BrushStyle.NoBrush)
        surface.painter.drawRect(
            QRectF(surface.transform.map(self._start.point), self._end.pixel).normalized()
        )
