"""Tools that change a facility's shape: resize it, paint or erase its cells, and move its door."""

from collections.abc import Collection
from dataclasses import replace

from qaplayout.app.canvas.stroke import StrokeTool
from qaplayout.app.canvas.tool import Gesture, Pointer, Tool, edit_layout, paint_tag
from qaplayout.app.document import Document, Selection
from qaplayout.app.theme import current_ink
from qaplayout.drawing import plan
from qaplayout.drawing.colours import facility_colours
from qaplayout.drawing.departments import paint_outline
from qaplayout.drawing.surface import Surface
from qaplayout.model.layout import Cells
from qaplayout.model.layout_edits import reshaped, with_area_following, with_door_at
from qaplayout.model.project import Project
from qaplayout.model.site import Kind
from qaplayout.model.site_edits import grid_of
from qaplayout.model.text import number


def _reshape(document: Document, facility: int, cells: Collection[int]) -> None:
    """A facility with no stated area takes the area that it is drawn with."""

    def change(project: Project) -> Project:
        layout = reshaped(project.problem, project.layout, facility, cells)
        if project.problem.facilities[facility].area is None:
            project = project.with_problem(with_area_following(project.problem, layout, facility))
        return replace(project, layout=layout)

    document.edit(f"Reshape {document.project.problem.names[facility]}", change)


class Resize(Gesture):
    """Drags one corner of a facility's rectangle while the opposite one stays."""

    def __init__(self, tool: Tool, start: Pointer, fixed: int, corner: int) -> None:
        self._document, self._geometry = tool.document, tool.viewport.geometry
        self._facility = tool.document.selection.facilities[0]
        self._grid, self._fixed, self._pointer = grid_of(tool.document.project), fixed, start
        self._handle_to_cell = self._geometry.box(corner).center() - start.point
        self._cells: Cells = ()

    def move(self, pointer: Pointer) -> None:
        self._pointer, grid = pointer, self._grid
        corner = self._geometry.nearest_cell(
            grid.position(self._fixed)[0], pointer.point + self._handle_to_cell
        )
        self._cells = tuple(
            cell for cell in grid.rectangle(self._fixed, corner) if grid.cells[cell] == Kind.FREE
        )

    def release(self, pointer: Pointer) -> None:
        if self._cells:
            _reshape(self._document, self._facility, self._cells)

    def paint(self, surface: Surface) -> None:
        if not self._cells:
            return
        problem, grid = self._document.project.problem, self._grid
        footprints = {self._facility: surface.geometry.footprint(self._cells)}
        plan.paint_shapes(surface, problem, footprints)
        plan.paint_names(surface, problem, footprints)
        paint_outline(surface, footprints[self._facility], surface.ink.accent, 2.5)
        placed, needed = len(self._cells), problem.cell_counts[self._facility]
        text = f"{number(placed * grid.cell_size**2)} {grid.unit}²" if grid.unit else f"{placed} cells"
        if problem.facilities[self._facility].area is not None:
            text += f" of {number(needed * grid.cell_size**2)} required"
        paint_tag(
            surface, self._pointer.pixel, text, surface.ink.good if placed == needed else surface.ink.wall
        )


class GrowTool(StrokeTool):
    hint = "Drag from a facility, or with one selected, to give it cells. Shift-drag paints a rectangle."

    def colour(self) -> str:
        return facility_colours(self.document.project.problem.facilities)[
            self.document.selection.facilities[0]
        ]

    def press(self, pointer: Pointer) -> Gesture | None:
        occupants = self.document.project.layout.occupants
        if pointer.location in occupants:
            self.document.select(Selection(facilities=(occupants[pointer.location],)))
        return super().press(pointer) if self._has_facility() else None

    def apply(self, cells: Cells) -> None:
        if self._has_facility():
            facility = self.document.selection.facilities[0]
            _reshape(self.document, facility, {*self.document.project.layout.cells[facility], *cells})

    def _has_facility(self) -> bool:
        if len(self.document.selection.facilities) != 1:
            self.document.message.emit("First select the facility whose cells you want to paint.")
        return len(self.document.selection.facilities) == 1


class EraseTool(StrokeTool):
    hint = "Drag over facilities to take cells from them. Shift-drag erases a rectangle."

    def colour(self) -> str:
        return current_ink().floor

    def apply(self, cells: Cells) -> None:
        layout = self.document.project.layout
        touched = {layout.occupants[cell] for cell in cells if cell in layout.occupants}
        moves = {facility: set(layout.cells[facility]).difference(cells) for facility in touched}
        edit_layout(self.document, "Erase cells", lambda _: layout.with_moves(moves))


class DoorTool(Tool):
    hint = "Click a facility's cell beside an aisle to put its door there."

    def press(self, pointer: Pointer) -> Gesture | None:
        if (cell := pointer.location) is not None:
            edit_layout(
                self.document,
                "Move door",
                lambda project: with_door_at(project.problem, project.layout, cell),
            )
        return None
