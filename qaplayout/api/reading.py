"""Makes a project from files, or from matrices in memory."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from qaplayout.api.arguments import amounts, chosen, given, grid_shape
from qaplayout.files.placement import place_points
from qaplayout.files.problem import ReadOptions, read_project
from qaplayout.model.arrays import Floats
from qaplayout.model.errors import InputError
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import Grid, Metric, Points, Site, near_square_grid

File = Path | str


def read(
    path: File,
    *,
    grid: tuple[int, int] | str | None = None,
    plan: File | None = None,
    distances: File | None = None,
    cell_size: float | None = None,
    metric: str | None = None,
    floor_distance: float | None = None,
    unit: str | None = None,
    facilities: File | None = None,
    rules: File | None = None,
    between: bool | None = None,
    layout: File | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    speed: float | None = None,
    rate: float | None = None,
    currency: str | None = None,
    period: str | None = None,
    horizon: float | None = None,
    title: str | None = None,
    on_warning: Callable[[str], object] | None = None,
) -> Project:
    """Reads a project, a workbook, a flow table or a QAPLIB file. Options override what it holds.

    Whatever had to be assumed goes to `on_warning`, or else becomes a Python warning.
    """
    unit = unit and unit.lower()
    if unit not in (None, "m", "ft"):
        raise InputError(f"The unit is m or ft, not “{unit}”.")
    options = ReadOptions(
        grid=grid_shape(grid),
        plan=_path(plan),
        distances=_path(distances),
        metric=chosen(Metric, metric),
        unit=unit,
        facilities=_path(facilities),
        rules=_path(rules),
        between=between,
        layout=_path(layout),
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
        **amounts(cell_size=cell_size, floor_distance=floor_distance),
    )
    reading = read_project(Path(path), options)
    project, notes = reading.project, list(reading.warnings)
    economics = replace(
        project.economics,
        **amounts(speed=speed, rate=rate, horizon=horizon),
        **given(currency=currency, period=period),
    )
    if rate is not None and economics.speed is None:
        notes.append("The rate has no effect without a speed, which turns distance into hours.")
    for note in notes:
        if on_warning is None:
            warnings.warn(note, stacklevel=2)
        else:
            on_warning(note)
    # The last run's proof spoke of the moves from that baseline, at those prices.
    outdated = layout is not None or (economics != project.economics and _has_move_costs(project))
    return replace(project, economics=economics, run=None if outdated else project.run, **given(title=title))


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)


def _has_move_costs(project: Project) -> bool:
    return any(facility.move_cost for facility in project.problem.facilities)


def from_matrix(
    flows: ArrayLike,
    *,
    names: Sequence[str] | None = None,
    grid: tuple[int, int] | str | None = None,
    distances: ArrayLike | None = None,
    between: bool = False,
) -> Project:
    """A project from a from-to matrix, on a grid of unit cells or on locations with these distances.

    With neither, the site is the smallest near-square grid that fits.
    """
    chart = _square(flows, "flows")
    labels = [str(name) for name in (range(1, len(chart) + 1) if names is None else names)]
    if len(labels) != len(chart):
        raise InputError(f"There are {len(labels)} names for the {len(chart)} rows of flows.")
    traffic = Flows(chart).counted_once(labels) if between else Flows(chart)
    site = _site(len(chart), grid_shape(grid), distances)
    return Project.of(Problem(site, tuple(map(Facility, labels)), traffic))


def _site(count: int, shape: tuple[int, int] | None, distances: ArrayLike | None) -> Site:
    if distances is None:
        return Grid(*shape) if shape else near_square_grid(count)
    if shape:
        raise InputError("Give the site in just one way, not as grid and as distances.")
    table = _square(distances, "distances")
    return Points(tuple(str(index + 1) for index in range(len(table))), place_points(table), table, unit="")


def _square(values: ArrayLike, label: str) -> Floats:
    try:
        table = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {label} must be a square matrix of numbers: {error}") from error
    if table.ndim != 2 or not 0 < table.shape[0] == table.shape[1]:
        raise InputError(f"The {label} must be a square matrix, not one of shape {table.shape}.")
    for row, column in np.argwhere(~np.isfinite(table))[:1]:
        raise InputError(f"The {label} hold {table[row, column]} at [{row}, {column}], which is no number.")
    return table
