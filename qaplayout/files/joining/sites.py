"""Gives a project the site that its tables and options describe."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from qaplayout.files.options import NO_SITE
from qaplayout.files.tables.contents import PointsContent
from qaplayout.files.tables.table import Table
from qaplayout.model.arrays import Ints
from qaplayout.model.errors import MAX_CELLS, InputError
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import Grid, Kind, Metric, Points, Site, near_square_grid
from qaplayout.model.site_edits import relocated
from qaplayout.model.text import counted, name_key

MEASURES = ("cell_size", "metric", "floor_distance", "unit")
"""The fields of a site that settings and options can give."""


def points_of(tables: Sequence[Table]) -> Points | None:
    """Beside a table of distances, coordinates only say where to draw its locations."""
    sites = [table.content.points for table in tables if isinstance(table.content, PointsContent)]
    measured = next((site for site in sites if site.table is not None), None)
    drawn = next((site for site in sites if site.table is None), None)
    if measured is None or drawn is None:
        return measured or drawn
    order = _same_names(measured.names, drawn.names)
    return replace(measured, coordinates=drawn.coordinates[order]) if (order >= 0).all() else measured


def _same_names(names: Sequence[str], others: Sequence[str]) -> Ints:
    index = {name_key(name): position for position, name in enumerate(others)}
    return np.array([index.get(name_key(name), -1) for name in names], dtype=np.int64)


def smallest_grid(problem: Problem, cell_size: float, warnings: list[str]) -> Grid:
    needed = sum(replace(problem, site=Grid(1, 1, cell_size=cell_size)).cell_counts)
    if needed > MAX_CELLS:
        raise InputError(
            f"The facilities need {needed:,} cells; the limit is {MAX_CELLS:,} cells. "
            "Choose a larger cell size."
        )
    grid = near_square_grid(needed)
    warnings.append(
        f"{NO_SITE}, so the smallest near-square grid that fits was used: {grid.rows}x{grid.columns}."
    )
    return grid


def measured(site: Site, measures: Mapping[str, Any], warnings: list[str]) -> Site:
    """The site with these of its `MEASURES`."""
    if measures.get("unit", "") not in ("m", "ft", ""):
        raise InputError(f"The unit must be m or ft, not “{measures['unit']}”.")
    if isinstance(site, Grid):
        if measures.get("metric") == Metric.AISLE != site.metric and not {Kind.AISLE, Kind.LIFT}.intersection(
            site.cells
        ):
            raise InputError("Distance along aisles needs a plan with aisles (~), and this site has none.")
        return replace(site, **measures)
    usable = ("unit",) if site.table is not None else ("unit", "metric")
    for field in measures.keys() - usable:
        warnings.append(f"The {field.replace('_', ' ')} has no effect on a site that is a list of locations.")
    return replace(site, **{field: measures[field] for field in usable if field in measures})


def with_new_site(project: Project, site: Site, warnings: list[str]) -> Project:
    """What is placed keeps its row and column, or its location's name, where the new site has it."""
    old = project.problem.site
    new_location = np.full(old.size, -1)
    if isinstance(old, Grid) and isinstance(site, Grid):
        positions = np.array(old.positions(np.arange(old.size)))
        inside = (site.shape > positions.T).all(axis=1)
        new_location[inside] = np.ravel_multi_index(tuple(positions[:, inside]), site.shape)
    elif isinstance(old, Points) and isinstance(site, Points):
        new_location = _same_names(old.names, site.names)
    moved = relocated(project, site, new_location)
    pairs = zip(project.layout.cells, moved.layout.cells, strict=True)
    if lost := sum(len(after) < len(before) for before, after in pairs):
        warnings.append(f"The new site lacks the place of {counted(lost, 'facility', 'facilities')}.")
    if dropped := len(project.problem.rules) - len(moved.problem.rules):
        warnings.append(f"The new site lacks the cells of {counted(dropped, 'rule')}, now left out.")
    floors = site.floors if isinstance(site, Grid) else 1
    return replace(
        moved,
        today=moved.today if moved.today and moved.today.placed else None,
        backdrops=tuple(backdrop for backdrop in moved.backdrops if backdrop.floor < floors),
    )
