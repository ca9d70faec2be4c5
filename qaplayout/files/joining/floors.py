"""Stacks the floors of a plan into one grid, and finds who stands where on it."""

from collections.abc import Sequence

import numpy as np

from qaplayout.files.sheet import CellArray, Sheet, cell_address
from qaplayout.files.tables.contents import PlanContent
from qaplayout.files.tables.plans import plan_name
from qaplayout.files.tables.table import Table
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.site import KIND_MARKS, Grid, Kind, Metric, check_grid_size


def stacked(tables: Sequence[Table], warnings: list[str]) -> CellArray:
    """Marks and names by floor, row and column. Floors keep their offsets, so that lifts stay in line."""
    plans = [table.content for table in tables if isinstance(table.content, PlanContent)]
    floors = [floor for plan in plans for floor in plan.floors]
    source = tables[0].sheet.source
    dotted = any((floor == ".").any() for floor in floors)
    floors = _without_margins(floors, dotted, any(plan.titled for plan in plans), tables[0].sheet, warnings)
    shape = len(floors), max(floor.shape[0] for floor in floors), max(floor.shape[1] for floor in floors)
    try:
        check_grid_size(*shape)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    # A workbook does not keep blank cells at a sheet's end, so there they may well be free ones.
    beyond = "#" if dotted or tables[0].sheet.separator else "."
    if len({floor.shape for floor in floors}) > 1:
        kind = "blocked" if beyond == "#" else "free"
        warnings.append(f"{source}: the floors differ in size. What a smaller one lacks is {kind}.")
    cells = np.full(shape, beyond, dtype=object)
    for level, floor in zip(cells, floors, strict=True):
        level[: floor.shape[0], : floor.shape[1]] = np.where(floor == "", ".", floor)
    return cells


def _without_margins(
    floors: list[CellArray], dotted: bool, titled: bool, sheet: Sheet, warnings: list[str]
) -> list[CellArray]:
    """Blank cells around a plan are free cells, unless the plan shows that it writes those otherwise."""
    written = [np.argwhere(floor != "") for floor in floors]
    if not all(map(len, written)):
        return floors
    top, left = np.min([positions.min(axis=0) for positions in written], axis=0).tolist()
    ends = [positions.max(axis=0) + 1 for positions in written]
    cut = [floor[top:bottom, left:right] for floor, (bottom, right) in zip(floors, ends, strict=True)]
    if all(inner.shape == floor.shape for inner, floor in zip(cut, floors, strict=True)):
        return floors
    source = sheet.source
    # A text shows a margin of free cells on every side. A workbook does not keep it after the last cell.
    offset = (
        top
        and left
        and (
            not sheet.separator
            or all(np.array_equal(end, floor.shape) for end, floor in zip(ends, floors, strict=True))
        )
    )
    if dotted or titled or offset:
        if (top or left) and not titled:
            warnings.append(
                f"{source}: the plan starts at {cell_address(top, left)}, which is the site’s A1."
            )
        return cut
    warnings.append(f"{source}: the blank rows or columns at the plan’s edge were read as free cells.")
    return floors


def plan_grid(cells: CellArray) -> Grid:
    kinds = bytes(
        KIND_MARKS.index(cell) if cell in tuple(KIND_MARKS) else Kind.FREE for cell in cells.ravel()
    )
    floors, rows, columns = cells.shape
    return Grid(
        rows, columns, floors, kinds, metric=Metric.AISLE if Kind.AISLE in kinds else Metric.RECTILINEAR
    )


def plan_layout(problem: Problem, cells: CellArray, source: str) -> Layout:
    site = problem.site
    if not isinstance(site, Grid) or any(np.greater(cells.shape, site.shape)):
        raise InputError(
            f"{source} is a plan of {cells.shape[1]} × {cells.shape[2]} cells, which does not fit the site."
        )
    taken: list[list[int]] = [[] for _ in range(problem.size)]
    for position, cell in np.ndenumerate(cells):
        if cell not in tuple(KIND_MARKS):
            if site.kinds[position] != Kind.FREE:
                raise InputError(
                    f"{source} has “{cell}” on {cell_address(*position[1:])}, which is not a free cell."
                )
            taken[problem.index(plan_name(cell))].append(site.location(*position))
    return Layout(tuple(map(tuple, taken)))
