"""The commands that act on what is selected on the plan, or on the cursor's cell."""

from dataclasses import replace

from qaplayout.app.canvas.tool import edit_layout
from qaplayout.app.canvas.view import Canvas
from qaplayout.app.controls import ask_name
from qaplayout.app.document import Selection
from qaplayout.model import facility_edits, site_edits
from qaplayout.model.facility import Facility
from qaplayout.model.layout import Cells
from qaplayout.model.layout_edits import dropped, with_area_following
from qaplayout.model.project import Project
from qaplayout.model.site import Grid, Points
from qaplayout.model.site_edits import Axis
from qaplayout.model.text import unused_name


class PlanEdits:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._document = canvas, canvas.document

    @property
    def on_grid(self) -> bool:
        return isinstance(self._document.project.problem.site, Grid)

    @property
    def cells(self) -> Cells:
        return self._document.selection.cells or (self._canvas.cursor_cell,)

    @property
    def facilities(self) -> list[int]:
        """The placed facilities that are selected, or stand on the selected block or under the cursor."""
        selection, layout = self._document.selection, self._document.project.layout
        cells = self.cells if self._canvas.cursor_shown else selection.cells
        if selection.facilities and not cells:
            return [facility for facility in selection.facilities if layout.cells[facility]]
        return sorted({layout.occupants[cell] for cell in cells if cell in layout.occupants})

    @property
    def all_pinned(self) -> bool:
        return bool(self.facilities) and self._document.project.problem.pinned.issuperset(self.facilities)

    def toggle_pin(self) -> None:
        facilities, pin = self.facilities, not self.all_pinned
        self._document.edit(
            "Pin" if pin else "Unpin", lambda project: facility_edits.set_pinned(project, facilities, pin)
        )

    def take_off(self) -> None:
        moves = dict.fromkeys(self.facilities, ())
        edit_layout(self._document, "Take off the plan", lambda project: project.layout.with_moves(moves))

    def clear_plan(self) -> None:
        """Pinned facilities stay."""
        problem, layout = self._document.project.problem, self._document.project.layout
        moves = dict.fromkeys(set(layout.placed) - problem.pinned, ())
        edit_layout(self._document, "Clear the plan", lambda _: layout.with_moves(moves))

    def require_placed_area(self) -> None:
        def change(project: Project) -> Project:
            problem = project.problem
            for facility in self.facilities:
                problem = with_area_following(problem, project.layout, facility)
            return project if problem is project.problem else project.with_problem(problem)

        self._document.edit("Require the placed area", change)

    def name_facility(self) -> None:
        """Renames the facility on the cursor's cell, or makes a new one there."""
        project, cell = self._document.project, self._canvas.cursor_cell
        problem, index = project.problem, project.layout.occupants.get(cell)
        if index is not None:
            if name := ask_name(self._canvas, "Rename facility", problem.names[index]):
                renamed = replace(problem.facilities[index], name=name)
                self._document.edit(
                    "Rename facility", lambda now: facility_edits.change_facility(now, index, renamed)
                )
        elif cell in problem.site.free and (
            name := ask_name(self._canvas, "New facility", unused_name("Facility", problem.names))
        ):
            self._document.edit(f"Place {name}", lambda now: _with_named_facility_at(now, name, cell))

    def select_all(self) -> None:
        self._document.select(Selection(cells=tuple(range(self._document.project.problem.site.size))))

    def select_lines(self, axis: Axis) -> None:
        grid = site_edits.grid_of(self._document.project)
        cells: set[int] = set()
        for floor, row, column in map(grid.position, self.cells):
            ends = (
                ((row, 0), (row, grid.columns - 1))
                if axis == Axis.ROW
                else ((0, column), (grid.rows - 1, column))
            )
            cells.update(grid.rectangle(*(grid.location(floor, *end) for end in ends)))
        self._document.select(Selection(cells=tuple(sorted(cells))))

    def insert_line(self, axis: Axis, after: bool) -> None:
        index = max(self._lines(axis)) + 1 if after else min(self._lines(axis))
        self._document.edit(
            f"Insert {axis.name.lower()}", lambda project: site_edits.with_line_inserted(project, axis, index)
        )

    def delete_lines(self, axis: Axis) -> None:
        lines = self._lines(axis)
        self._document.edit(
            f"Delete {axis.name.lower()}", lambda project: site_edits.with_lines_deleted(project, axis, lines)
        )

    def add_floor(self) -> None:
        floors = site_edits.grid_of(self._document.project).floors
        self._document.edit("Add floor", lambda project: site_edits.resized(project, Axis.FLOOR, floors + 1))

    def delete_locations(self) -> None:
        site, cells = self._document.project.problem.site, self.cells
        if isinstance(site, Points):
            self._document.edit(
                "Delete locations", lambda project: site_edits.with_points_deleted(project, site, cells)
            )

    def _lines(self, axis: Axis) -> set[int]:
        return set(site_edits.grid_of(self._document.project).positions(self.cells)[axis].tolist())


def _with_named_facility_at(project: Project, name: str, cell: int) -> Project:
    """The name of a facility that exists brings that one here."""
    if project.problem.find(name) is None:
        project = facility_edits.add_facilities(project, [Facility(name)])
    return replace(
        project, layout=dropped(project.problem, project.layout, project.problem.index(name), cell)
    )
