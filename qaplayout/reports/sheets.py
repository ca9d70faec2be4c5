"""Writes tables and plans into an xlsx workbook. Users' text stays text, and is never a formula."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter
from rich.cells import cell_len

from qaplayout.drawing.colours import LIGHT, facility_colours, mixed, text_colour_on
from qaplayout.files.problem_sheets import problem_sheets
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project
from qaplayout.model.site import Grid, Kind
from qaplayout.reports.table import NO_WAY, Share, Table, Value, decimals

_PAPER_CODES = {"A4": 9, "Letter": 1}
_KIND_FILLS: dict[int, str] = {Kind.BLOCKED: LIGHT.blocked, Kind.AISLE: LIGHT.aisle, Kind.LIFT: LIGHT.lift}
_HEADING = {"bold": True, "bg_color": LIGHT.paper, "bottom": 1, "bottom_color": LIGHT.wall}
_MEASURED_ROWS = 200


class Book:
    def __init__(self, paper: str = "A4") -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._paper = _PAPER_CODES[paper]
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def finished(self) -> bytes:
        self._book.close()
        return self._file.getvalue()

    def sheet(self, title: str) -> Any:
        sheet = self._book.add_worksheet(title)
        sheet.set_paper(self._paper)
        sheet.fit_to_pages(1, 0)
        return sheet

    def _style(self, **look: object) -> Any:
        if (key := tuple(look.items())) not in self._formats:
            self._formats[key] = self._book.add_format(look)
        return self._formats[key]

    def write(self, sheet: Any, row: int, column: int, value: Value, **look: object) -> None:
        self._put(sheet, row, column, value, self._style(**look))

    def _put(self, sheet: Any, row: int, column: int, value: Value, style: Any) -> None:
        if value is None or value == "":
            sheet.write_blank(row, column, None, style)
        elif not isinstance(value, str) and math.isfinite(value):
            sheet.write_number(row, column, value, style)
        elif not isinstance(value, str):
            sheet.write_string(row, column, NO_WAY, style)
        elif value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter takes such a string for its own markup, but not when it comes in pieces.
            sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:], style)
        else:
            # A title from a file name in another code page may hold letters that UTF-8 cannot.
            sheet.write_string(row, column, value.encode(errors="replace").decode(), style)

    def add_table(self, title: str, table: Table) -> None:
        if not len(table):
            return
        sheet = self.sheet(title)
        for column, heading in enumerate(table.headings):
            values = table.values(heading)
            digits = number_format(values)
            side = "right" if table.is_numeric(heading) else "left"
            self.write(sheet, 0, column, heading, align=side, indent=1, **_HEADING)
            for row, value in enumerate(values):
                look: dict[str, object] = {"bold": True, "top": 1} if row == len(table) else {}
                if row in table.alerts:
                    look["font_color"] = LIGHT.bad
                self.write(sheet, row + 1, column, value, num_format=digits, align=side, indent=1, **look)
            sheet.set_column(column, column, _width([heading, *values[:_MEASURED_ROWS], values[-1]]) + 2)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)

    def add_problem(self, project: Project, plans: bool) -> None:
        """The sheets that are read back as the problem: either its plans, or all the others."""
        site, floor = project.problem.site, 0
        for title, rows in problem_sheets(project).items():
            if isinstance(site, Grid) and title.startswith("Plan"):
                if plans:
                    self._add_plan(title, rows, project, site, floor)
                floor += 1
            elif not plans:
                self._add_rows(title, rows)

    def _add_rows(self, title: str, rows: Sequence[Sequence[Value]]) -> None:
        sheet, plain = self.sheet(title), self._style(align="left")
        for column, heading in enumerate(rows[0]):
            self.write(sheet, 0, column, heading, **_HEADING)
            sheet.set_column(
                column,
                column,
                _width(values[column] for values in rows[:_MEASURED_ROWS] if column < len(values)),
            )
        for row, values in enumerate(rows[1:], start=1):
            for column, value in enumerate(values):
                if value is not None:
                    self._put(sheet, row, column, value, plain)
        sheet.freeze_panes(1, 1)

    def _add_plan(
        self, title: str, rows: Sequence[Sequence[Value]], project: Project, grid: Grid, floor: int
    ) -> None:
        """The plan's cell B3 is the sheet's cell B3."""
        sheet, colours = self.sheet(title), facility_colours(project.problem.facilities)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                look = _plan_look(grid, project.layout, colours, grid.location(floor, row, column))
                self.write(sheet, row, column, value, **look)
        side = min(max(1500 // grid.columns, 28), 96)
        sheet.set_column_pixels(0, grid.columns - 1, side)
        for row in range(grid.rows):
            sheet.set_row_pixels(row, side)
        sheet.print_row_col_headers()
        sheet.fit_to_pages(1, 1)
        if grid.columns > grid.rows:
            sheet.set_landscape()


def _plan_look(grid: Grid, layout: Layout, colours: Sequence[str], cell: int) -> dict[str, object]:
    """Every cell of a facility holds its name, to be read back, but just one shows it clearly."""
    look: dict[str, object] = {"align": "center", "valign": "vcenter", "text_wrap": True, "font_size": 9}
    if (facility := layout.occupants.get(cell)) is None:
        fill = _KIND_FILLS.get(grid.cells[cell], LIGHT.floor)
        return look | {"bg_color": fill, "font_color": LIGHT.muted}
    fill, cells = colours[facility], layout.cells[facility]
    ink = text_colour_on(fill)
    look |= {
        "bg_color": fill,
        "font_color": ink if cell == cells[len(cells) // 2] else mixed(fill, ink, 0.15),
    }
    inside = {other - cell for other in grid.neighbours(cell) if layout.occupants.get(other) == facility}
    steps = {"left": -1, "right": 1} if grid.columns > 1 else {"left": 0, "right": 0}
    steps |= {"top": -grid.columns, "bottom": grid.columns}
    return look | {side: 1 for side, step in steps.items() if step not in inside}


def number_format(values: Sequence[Value]) -> str:
    if any(isinstance(value, Share) for value in values):
        return "0.0%"
    return f"#,##0.{'0' * decimals(values)}".rstrip(".")


def _width(values: Iterable[Value]) -> int:
    lengths = (cell_len(value if isinstance(value, str) else f"{value or 0:,.2f}") for value in values)
    return min(max(max(lengths, default=0) + 2, 8), 70)
