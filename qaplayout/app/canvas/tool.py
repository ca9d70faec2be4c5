"""What every canvas tool is. The mouse and the keyboard drive a tool through the same calls."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, Qt

from qaplayout.app.canvas.viewport import Viewport
from qaplayout.app.document import Document
from qaplayout.drawing.surface import Surface, translucent
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project


@dataclass(frozen=True)
class Pointer:
    point: QPointF
    """On the plan."""
    pixel: QPointF
    """On the canvas."""
    location: int | None
    shift: bool = False
    control: bool = False


class Gesture:
    """One drag, from press to release. It changes the project only on release, so Escape can drop it."""

    def move(self, pointer: Pointer) -> None:
        """The pointer moved with the button held."""

    def release(self, pointer: Pointer) -> None:
        """The drag ended here."""

    def paint(self, surface: Surface) -> None:
        """Shows what a release would do."""


class Tool:
    hint = ""
    """How to use it, for the status bar."""
    cursor = Qt.CursorShape.CrossCursor
    edits = True
    """It cannot be used on a moment of a replay."""

    def __init__(self, document: Document, viewport: Viewport) -> None:
        self.document, self.viewport = document, viewport

    def press(self, pointer: Pointer) -> Gesture | None:
        raise NotImplementedError

    def press_key(self, pointer: Pointer) -> Gesture | None:
        """Space on the cursor's cell. A gesture that is returned follows the cursor until the next Space."""
        if gesture := self.press(pointer):
            gesture.release(pointer)
        return None

    def cursor_at(self, pointer: Pointer) -> Qt.CursorShape:
        return self.cursor

    def paint(self, surface: Surface) -> None:
        """Shows the tool's handles, if it has any."""


def edit_layout(document: Document, action: str, change: Callable[[Project], Layout]) -> bool:
    return document.edit(action, lambda project: replace(project, layout=change(project)))


def paint_tag(surface: Surface, at: QPointF, text: str, colour: str) -> None:
    """A short message beside the pointer, kept inside the canvas."""
    painter = surface.painter
    painter.setFont(surface.font(13, bold=True))
    width, window = painter.fontMetrics().horizontalAdvance(text) + 18, painter.window()
    box = QRectF(max(min(at.x() + 14, window.width() - width - 2), 2), at.y() + 18, width, 26)
    if box.bottom() > window.height():
        box.moveBottom(at.y() - 12)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(translucent(colour, 0.96))
    painter.drawRoundedRect(box, 6, 6)
    surface.text(box, text, surface.ink.floor, 13, bold=True)
