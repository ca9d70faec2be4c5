"""The canvas itself: what it paints, and which tool and gesture are at work."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from qaplayout.app.canvas import scene
from qaplayout.app.canvas.layer import Layer
from qaplayout.app.canvas.select_tool import BlockTool, SelectTool
from qaplayout.app.canvas.shape_tools import DoorTool, EraseTool, GrowTool
from qaplayout.app.canvas.site_tools import KindTool, LocationTool, MovePictureTool, PanTool, ScalePictureTool
from qaplayout.app.canvas.tool import Gesture, Pointer, Tool
from qaplayout.app.canvas.viewport import Viewport
from qaplayout.app.document import Document
from qaplayout.app.running.playback import Playback
from qaplayout.app.theme import current_ink
from qaplayout.drawing.arrows import Arrow, heaviest_arrows
from qaplayout.drawing.departments import paint_outline
from qaplayout.drawing.geometry import PlanGeometry
from qaplayout.drawing.plan import PlanStyle, paint_ground
from qaplayout.drawing.surface import Surface
from qaplayout.model.site import Grid, Kind
from qaplayout.model.text import number

_MOST_ANIMATED_ARROWS = 40


class Canvas(QWidget):
    tool_changed = Signal(str)
    cursor_moved = Signal()

    def __init__(self, document: Document, playback: Playback) -> None:
        super().__init__()
        self.setAccessibleName("Floor plan")
        self.setObjectName("canvas")
        self.document, self.playback = document, playback
        self.viewport = Viewport(PlanGeometry(document.project.problem.site))
        self._followed = document.project
        self.tools = _tools(document, self.viewport)
        self.tool = self.tools["select"]
        self.gesture: Gesture | None = None
        self.plan_style = PlanStyle(arrows=15)
        self.cursor_cell = 0
        self.cursor_shown = False
        self._layout_layer, self._ground_layer = Layer(self), Layer(self)
        self._animated_arrows: list[Arrow] | None = None
        self.setMinimumSize(320, 180)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        document.changed.connect(self._follow_edit)
        document.opened.connect(self._start_afresh)
        document.selection_changed.connect(self.update)
        playback.moved.connect(self.update)
        playback.began.connect(self.drop_gesture)

    def choose_tool(self, name: str) -> None:
        self.tool = self.tools[name]
        self.drop_gesture()
        self.setCursor(self.tool.cursor)
        self.setFocus()
        self.tool_changed.emit(name)

    def restyle(self, style: PlanStyle) -> None:
        self.plan_style, self._animated_arrows = style, None
        self.update()

    def toggle_traffic(self) -> None:
        self.restyle(replace(self.plan_style, traffic=not self.plan_style.traffic))
        if self.plan_style.traffic:
            busiest = number(self.document.figures.traffic.max())
            self.document.message.emit(f"The deepest shade is {busiest} trips. Point at a cell for its own.")

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self.viewport.zoom(factor, self.viewport.box.center() if about is None else about)
        self.update()

    def fit(self) -> None:
        self.viewport.fit()
        self.update()

    def drop_gesture(self) -> None:
        self.gesture = None
        self.update()

    def may_edit(self) -> bool:
        """What is on screen must be the project's layout before a hand touches it."""
        if self.playback.recording:
            self.document.message.emit("The solver is at work. Stop it to edit the plan.")
            return False
        if self.playback.showing:
            self.playback.skip_to_end()
            return False
        return True

    def pointer(self, pixel: QPointF, keys: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier) -> Pointer:
        point, held = self.viewport.to_plan(pixel), Qt.KeyboardModifier
        location = self.viewport.geometry.location_at(point)
        return Pointer(
            point, pixel, location, bool(keys & held.ShiftModifier), bool(keys & held.ControlModifier)
        )

    def centre_of(self, location: int) -> QPointF:
        return self.viewport.transform.map(self.viewport.geometry.box(location).center())

    def _follow_edit(self) -> None:
        self._followed = self.document.project
        old, site = self.viewport.geometry.site, self.document.project.problem.site
        if site is not old:
            self.viewport.geometry = PlanGeometry(site)
            self.cursor_cell = min(self.cursor_cell, site.size - 1)
            if type(old) is not type(site):
                self._start_afresh()
            elif (
                isinstance(old, Grid)
                and isinstance(site, Grid)
                and (old.shape, old.cell_size) != (site.shape, site.cell_size)
            ):
                self.viewport.fit()
        self._animated_arrows = None
        self.drop_gesture()

    def _start_afresh(self) -> None:
        self.cursor_cell = 0
        self.fit()
        self.choose_tool("select")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport.box = QRectF(self.rect())

    def paintEvent(self, event: QPaintEvent) -> None:
        # Another listener to an edit can force a repaint, as a progress bar does, before this one has heard.
        if self._followed is not self.document.project:
            self._follow_edit()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            surface = Surface(painter, self.viewport.geometry, self.viewport.transform, current_ink())
            if self.playback.showing:
                self._paint_replay(surface)
            else:
                self._paint_editor(surface)

    def _paint_replay(self, surface: Surface) -> None:
        project, style = self.document.project, replace(self.plan_style, traffic=False)
        if self._animated_arrows is None:
            self._animated_arrows = heaviest_arrows(
                project.problem.flows, min(style.arrows, _MOST_ANIMATED_ARROWS)
            )
        self._ground_layer.draw(
            surface,
            (project.backdrops, style),
            lambda layer: paint_ground(layer, project, project.layout, style),
        )
        scene.paint_moment(surface, project, self.playback, self._animated_arrows)

    def _paint_editor(self, surface: Surface) -> None:
        document, selection = self.document, self.document.selection
        content = document.figures, replace(selection, cells=()), self.plan_style
        self._layout_layer.draw(
            surface, content, lambda layer: scene.paint_layout(layer, document, self.plan_style)
        )
        if selection.cells:
            scene.paint_block(surface, selection.cells)
        (self.gesture or self.tool).paint(surface)
        if self.cursor_shown and self.hasFocus():
            paint_outline(
                surface, surface.geometry.footprint((self.cursor_cell,)), surface.ink.text, 2, dashed=True
            )


def _tools(document: Document, viewport: Viewport) -> dict[str, Tool]:
    plain = {
        "select": SelectTool,
        "block": BlockTool,
        "pan": PanTool,
        "grow": GrowTool,
        "erase": EraseTool,
        "door": DoorTool,
        "location": LocationTool,
        "move picture": MovePictureTool,
        "scale picture": ScalePictureTool,
    }
    tools: dict[str, Tool] = {name: tool(document, viewport) for name, tool in plain.items()}
    return tools | {kind.name.lower(): KindTool(document, viewport, kind) for kind in Kind}
