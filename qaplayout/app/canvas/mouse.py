"""Turns the mouse, and drags from the facility list, into calls on the canvas's tool."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import (
    QDragMoveEvent,
    QDropEvent,
    QHelpEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from qaplayout.app.canvas.carry import Carry
from qaplayout.app.canvas.view import Canvas
from qaplayout.app.document import Selection
from qaplayout.app.dragging import dragged_facility
from qaplayout.app.theme import plain
from qaplayout.model.addresses import location_label
from qaplayout.model.site import Grid, Kind
from qaplayout.model.text import number


class Mouse(QObject):
    double_clicked = Signal()
    """With the select tool, on the cursor's cell."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        canvas.setMouseTracking(True)
        canvas.setAcceptDrops(True)
        canvas.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            self._button(event)
        elif isinstance(event, QWheelEvent):
            self._wheel(event)
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._canvas.zoom(1 + event.value(), event.position())
        elif isinstance(event, QDropEvent) and not event.mimeData().hasUrls():
            self._drag(event)
        elif event.type() == QEvent.Type.DragLeave:
            self._canvas.drop_gesture()
        elif isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self._tip(QPointF(event.pos())), self._canvas)
        else:
            return False
        return True

    def _button(self, event: QMouseEvent) -> None:
        canvas, kind = self._canvas, event.type()
        pointer = canvas.pointer(event.position(), event.modifiers())
        if kind == QEvent.Type.MouseMove:
            if canvas.gesture is None or not event.buttons():
                canvas.setCursor(canvas.tool.cursor_at(pointer))
                return
            canvas.gesture.move(pointer)
        elif kind == QEvent.Type.MouseButtonRelease:
            gesture, canvas.gesture = canvas.gesture, None
            if gesture is not None:
                gesture.release(pointer)
        else:
            self._press(event)
        canvas.update()

    def _press(self, event: QMouseEvent) -> None:
        canvas, pointer = self._canvas, self._canvas.pointer(event.position(), event.modifiers())
        canvas.setFocus()
        canvas.gesture, canvas.cursor_shown = None, False
        tool = canvas.tools["pan"] if event.button() == Qt.MouseButton.MiddleButton else canvas.tool
        if tool.edits and not canvas.may_edit():
            return
        if pointer.location is not None:
            canvas.cursor_cell = pointer.location
        twice = event.type() == QEvent.Type.MouseButtonDblClick and not event.modifiers()
        if event.button() == Qt.MouseButton.RightButton:
            self._select_for_menu(pointer.location)
        elif twice and tool is canvas.tools["select"] and pointer.location is not None:
            self.double_clicked.emit()
        else:
            canvas.gesture = tool.press(pointer)

    def _select_for_menu(self, location: int | None) -> None:
        document = self._canvas.document
        if location is not None and location not in document.selection.cells:
            facility = document.project.layout.occupants.get(location)
            document.select(
                Selection(cells=(location,)) if facility is None else Selection(facilities=(facility,))
            )

    def _wheel(self, event: QWheelEvent) -> None:
        """A wheel zooms. Two fingers on a touchpad pan, and with Ctrl they zoom."""
        swiping = event.phase() != Qt.ScrollPhase.NoScrollPhase and not event.pixelDelta().isNull()
        if swiping and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._canvas.viewport.pan(QPointF(event.pixelDelta()))
            self._canvas.update()
        else:
            self._canvas.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())

    def _drag(self, event: QDropEvent) -> None:
        canvas, facility = self._canvas, dragged_facility(event.mimeData())
        if facility is None or facility >= canvas.document.project.problem.size or canvas.playback.recording:
            event.ignore()
            return
        canvas.playback.skip_to_end()
        if not isinstance(canvas.gesture, Carry) or event.type() == QEvent.Type.DragEnter:
            canvas.choose_tool("select")
            canvas.gesture = Carry(canvas.document, facility, None)
        gesture, pointer = canvas.gesture, canvas.pointer(event.position())
        if isinstance(event, QDragMoveEvent):
            gesture.move(pointer)
        else:
            canvas.gesture = None
            gesture.release(pointer)
        event.acceptProposedAction()
        canvas.update()

    def _tip(self, pixel: QPointF) -> str:
        canvas, location = self._canvas, self._canvas.pointer(pixel).location
        if location is None or canvas.playback.showing or canvas.gesture is not None:
            return ""
        project, figures = canvas.document.project, canvas.document.figures
        site, facility = project.problem.site, project.layout.occupants.get(location)
        lines = [location_label(site, location)]
        if isinstance(site, Grid) and site.cells[location] != Kind.FREE:
            lines[0] += f": {Kind(site.cells[location]).name.lower()}"
            if trips := figures.traffic[location]:
                lines.append(f"{number(trips)} trips pass here")
        if facility is not None:
            lines[0] += f": {project.problem.names[facility]}"
            lines.append(
                f"Its share of the cost: {number(figures.ledger.by_facility(project.problem.size)[facility])}"
            )
            lines += [fault.message for fault in figures.violations if facility in fault.facilities]
        return plain("\n".join(lines))
