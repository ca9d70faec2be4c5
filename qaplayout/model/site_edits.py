"""Edits of a project's site that keep what stands on it. Each returns a new project."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from enum import IntEnum

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.project import Backdrop, Project
from qaplayout.model.site import Grid, Kind, Metric, Points, Site, check_grid_size, near_square_grid
from qaplayout.model.text import unused_name


class Axis(IntEnum):
    FLOOR = 0
    ROW = 1
    COLUMN = 2


def with_site(project: Project, site: Site) -> Project:
    """For a change that leaves every location where it is, such as another metric."""
    return (
        project if site == project.problem.site else project.with_problem(replace(project.problem, site=site))
    )


def relocated(project: Project, site: Site, new_location: Ints) -> Project:
    """Carries layouts, rules and blocks to a site on which old location i is `new_location[i]`, or -1."""
    usable = set(site.free.tolist())

    def carried(cells: Cells) -> Cells:
        return tuple(sorted(cell for cell in new_location[list(cells)].tolist() if cell >= 0))

    def standing(cells: Cells) -> Cells:
        return tuple(cell for cell in carried(cells) if cell in usable)

    def carried_layout(layout: Layout) -> Layout:
        return Layout(tuple(map(standing, layout.cells)), standing(layout.doors))

    rules = tuple(
        replace(rule, cells=cells)
        for rule in project.problem.rules
        if (cells := (standing if rule.exact else carried)(rule.cells)) or not rule.cells
    )
    project = project.with_problem(replace(project.problem, site=site, rules=rules))
    blocks = tuple(replace(block, cells=cells) for block in project.blocks if (cells := carried(block.cells)))
    return replace(_with_each_layout(project, carried_layout), blocks=blocks)


def _with_each_layout(project: Project, change: Callable[[Layout], Layout]) -> Project:
    return replace(
        project,
        layout=change(project.layout),
        today=project.today and change(project.today),
        scenarios=tuple(replace(scenario, layout=change(scenario.layout)) for scenario in project.scenarios),
    )


def grid_of(project: Project) -> Grid:
    if not isinstance(site := project.problem.site, Grid):
        raise InputError("This site is a list of locations, not a grid.")
    return site


def _with_lines(project: Project, axis: Axis, lines: Sequence[int]) -> Project:
    """`lines` gives the old index of each new row, column or floor, or -1 for an empty one."""
    grid = grid_of(project)
    shape = [len(lines) if each == axis else size for each, size in enumerate(grid.shape)]
    check_grid_size(*shape)
    old = np.pad(np.arange(grid.size).reshape(grid.shape), (0, 1), constant_values=-1)
    picks = [lines if each == axis else range(size) for each, size in enumerate(grid.shape)]
    sources = old[np.ix_(*picks)].ravel()
    kinds = np.append(grid.kinds.ravel(), Kind.FREE).astype(np.uint8)[sources]
    new_location = np.full(grid.size, -1)
    new_location[sources[sources >= 0]] = np.flatnonzero(sources >= 0)
    site = replace(
        grid, floors=shape[0], rows=shape[1], columns=shape[2], cells=kinds.tobytes(), numbering=()
    )
    project = relocated(project, site, new_location)
    if axis != Axis.FLOOR:
        return project
    kept = [backdrop for backdrop in project.backdrops if backdrop.floor in lines]
    return replace(project, backdrops=tuple(replace(each, floor=lines.index(each.floor)) for each in kept))


def resized(project: Project, axis: Axis, size: int) -> Project:
    """Adds or removes rows, columns or floors at the end."""
    old_size = grid_of(project).shape[axis]
    if size == old_size:
        return project
    if axis == Axis.FLOOR and size > old_size:
        return _with_floors_added(project, size - old_size)
    return _with_lines(project, axis, [line if line < old_size else -1 for line in range(size)])


def with_line_inserted(project: Project, axis: Axis, index: int) -> Project:
    """Aisles, walls, zones and departments that the new row or column cuts through grow across it."""
    size = grid_of(project).shape[axis]
    project = _with_lines(project, axis, [*range(index), -1, *range(index, size)])
    if axis == Axis.FLOOR or index in (0, size):
        return project
    grid = grid_of(project)
    step = grid.columns if axis == Axis.ROW else 1
    line = np.arange(grid.size).reshape(grid.shape).take(index, axis=axis).ravel()
    kinds = grid.kinds.ravel().copy()
    kinds[line] = np.where(kinds[line - step] == kinds[line + step], kinds[line - step], Kind.FREE)
    gaps = set(line.tolist())

    def bridged(cells: Cells) -> Cells:
        members = set(cells)
        added = [cell + step for cell in cells if cell + step in gaps and cell + 2 * step in members]
        return tuple(sorted([*cells, *added]))

    rules = tuple(replace(rule, cells=bridged(rule.cells)) for rule in project.problem.rules)
    project = project.with_problem(
        replace(project.problem, site=replace(grid, cells=kinds.tobytes()), rules=rules)
    )
    return _with_each_layout(project, lambda layout: replace(layout, cells=tuple(map(bridged, layout.cells))))


def with_lines_deleted(project: Project, axis: Axis, deleted: Collection[int]) -> Project:
    return _with_lines(
        project, axis, [line for line in range(grid_of(project).shape[axis]) if line not in deleted]
    )


def _with_floors_added(project: Project, count: int) -> Project:
    """New top floors get the walls, aisles and lifts of the one below."""
    grid = grid_of(project)
    cells = grid.cells + grid.kinds[-1].tobytes() * count
    return with_site(project, replace(grid, floors=grid.floors + count, cells=cells, numbering=()))


def on_empty_grid(project: Project) -> Project:
    """Gives up the site for a grid that is just large enough, with nothing placed."""
    old = project.problem.site
    grid = replace(near_square_grid(project.problem.size), unit=old.unit)
    ground_floor = tuple(backdrop for backdrop in project.backdrops if backdrop.floor == 0)
    return replace(relocated(project, grid, np.full(old.size, -1)), backdrops=ground_floor)


def painted(project: Project, cells: Collection[int], kind: Kind) -> Project:
    """Gives cells a kind. A lift is a shaft: it also takes the vacant cells above and below.

    The first aisle switches the site to distance along aisles, and removing the last switches it back.
    """
    grid = grid_of(project)
    kinds = grid.kinds.ravel().copy()
    kinds[list(cells)] = kind
    if kind == Kind.LIFT:
        per_floor = grid.rows * grid.columns
        shaft = {floor * per_floor + cell % per_floor for cell in cells for floor in range(grid.floors)}
        kinds[[cell for cell in shaft - project.layout.occupants.keys() if kinds[cell] != Kind.BLOCKED]] = (
            kind
        )
    if kinds.tobytes() == grid.cells:
        return project
    had_aisles, has_aisles, metric = Kind.AISLE in grid.cells, Kind.AISLE in kinds, grid.metric
    if has_aisles and not had_aisles:
        metric = Metric.AISLE
    elif had_aisles and not has_aisles and metric == Metric.AISLE:
        metric = Metric.RECTILINEAR
    site = replace(grid, cells=kinds.tobytes(), metric=metric, numbering=())
    return relocated(project, site, np.arange(grid.size))


def with_point_moved(project: Project, site: Points, location: int, x: float, y: float) -> Project:
    coordinates = site.coordinates.copy()
    coordinates[location] = x, y
    return with_site(project, replace(site, coordinates=coordinates))


def with_point_added(project: Project, site: Points, x: float, y: float) -> Project:
    if site.table is not None:
        raise InputError(
            "This site's distances come from a table. Add the location there, and import it again."
        )
    names = (*site.names, unused_name("Location", site.names))
    return with_site(project, replace(site, names=names, coordinates=np.vstack([site.coordinates, (x, y)])))


def with_points_deleted(project: Project, site: Points, deleted: Collection[int]) -> Project:
    kept = [location for location in range(site.size) if location not in deleted]
    new_location = np.full(site.size, -1)
    new_location[kept] = range(len(kept))
    table = None if site.table is None else site.table[np.ix_(kept, kept)]
    names = tuple(site.names[location] for location in kept)
    return relocated(
        project, replace(site, names=names, coordinates=site.coordinates[kept], table=table), new_location
    )


def with_backdrop(project: Project, floor: int, backdrop: Backdrop | None) -> Project:
    others = [each for each in project.backdrops if each.floor != floor]
    backdrops = sorted([*others, *filter(None, [backdrop])], key=lambda each: each.floor)
    return replace(project, backdrops=tuple(backdrops))
