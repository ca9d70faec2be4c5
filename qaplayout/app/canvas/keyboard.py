"""Lets the keyboard do on the canvas what the mouse does, through a cursor that moves from cell to cell."""

from dataclasses import replace
from itertools import chain

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent

from qaplayout.app.canvas.carry import Carry
from qaplayout.app.canvas.cursor import on_next_floor, stepped
from qaplayout.app.canvas.site_tools import LocationTool
from qaplayout.app.canvas.tool import Pointer
from qaplayout.app.canvas.view import Canvas
from qaplayout.app.document import Selection

Key = Qt.Key
Held = Qt.KeyboardModifier
_ARROWS: dict[int, tuple[int, int]] = {
    Key.Key_Left: (-1, 0),
    Key.Key_Right: (1, 0),
    Key.Key_Up: (0, -1),
    Key.Key_Down: (0, 1),
}
_PAN_PIXELS = 60


class Keyboard(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._anchor: int | None = None
        canvas.installEventFilter(self)

    def carry(self, facility: int) -> None:
        """Hands a facility to the cursor, to be moved with the arrows and dropped with Space."""
        canvas = self._canvas
        canvas.playback.skip_to_end()
        if canvas.may_edit():
            canvas.choose_tool("select")
            project = canvas.document.project
            vacant = (
                cell for cell in project.problem.site.free.tolist() if cell not in project.layout.occupants
            )
            canvas.gesture = Carry(canvas.document, facility, None)
            self._go_to(next(chain(project.layout.cells[facility], vacant), canvas.cursor_cell))
            canvas.document.message.emit("Move it with the arrow keys, and drop it with Space.")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._canvas.update()
        return (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and self._press(event.key(), event.modifiers())
        )

    def _press(self, key: int, held: Held) -> bool:
        canvas, site = self._canvas, self._canvas.document.project.problem.site
        if key in _ARROWS:
            self._arrow(*_ARROWS[key], held)
        elif key in (Key.Key_PageUp, Key.Key_PageDown):
            self._go_to(on_next_floor(site, canvas.cursor_cell, 1 if key == Key.Key_PageUp else -1))
        elif key in (Key.Key_Space, Key.Key_Return, Key.Key_Enter):
            self._act(held)
        elif key == Key.Key_Escape:
            self._escape()
        else:
            return False
        canvas.update()
        return True

    def _arrow(self, right: int, down: int, held: Held) -> None:
        canvas, geometry = self._canvas, self._canvas.viewport.geometry
        if held & Held.ControlModifier:
            canvas.viewport.pan(QPointF(right, down) * -_PAN_PIXELS)
        elif held & Held.AltModifier:
            if isinstance(canvas.tool, LocationTool):
                canvas.tool.shift(canvas.cursor_cell, QPointF(right, down) * geometry.pitch / 4)
        elif held & Held.ShiftModifier and canvas.gesture is None:
            anchor = canvas.cursor_cell if self._anchor is None or not canvas.cursor_shown else self._anchor
            self._go_to(stepped(geometry.site, canvas.cursor_cell, right, down))
            self._anchor = anchor = min(anchor, geometry.site.size - 1)
            area = QRectF(
                geometry.box(anchor).center(), geometry.box(canvas.cursor_cell).center()
            ).normalized()
            cells = geometry.locations_in(area.adjusted(0, 0, 1e-9, 1e-9))
            canvas.document.select(Selection(canvas.document.selection.facilities, cells))
        else:
            self._go_to(stepped(geometry.site, canvas.cursor_cell, right, down))

    def _go_to(self, location: int) -> None:
        canvas = self._canvas
        canvas.cursor_cell, canvas.cursor_shown, self._anchor = location, True, None
        canvas.viewport.reveal(location)
        canvas.cursor_moved.emit()
        if canvas.gesture is not None:
            canvas.gesture.move(self._pointer(Held.NoModifier))

    def _pointer(self, held: Held) -> Pointer:
        canvas = self._canvas
        return replace(
            canvas.pointer(canvas.centre_of(canvas.cursor_cell), held), location=canvas.cursor_cell
        )

    def _act(self, held: Held) -> None:
        canvas = self._canvas
        canvas.cursor_shown = True
        gesture, canvas.gesture = canvas.gesture, None
        if gesture is not None:
            gesture.release(self._pointer(held))
        elif canvas.playback.showing:
            canvas.playback.toggle()
        elif canvas.may_edit():
            canvas.gesture = canvas.tool.press_key(self._pointer(held))

    def _escape(self) -> None:
        """Backs out one level: the drag, the replay, the selection, the tool."""
        canvas = self._canvas
        if canvas.gesture is not None:
            canvas.drop_gesture()
        elif canvas.playback.showing:
            canvas.playback.skip_to_end()
        elif canvas.document.selection != Selection():
            canvas.document.select(Selection())
        else:
            canvas.choose_tool("select")
