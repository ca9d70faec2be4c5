"""A project as sheets of plain values, which read back to the same problem, layout and cost."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from qaplayout.files.kinds import ROLES, Role, TableKind
from qaplayout.files.tables.plans import plan_text
from qaplayout.files.tables.settings import SETTINGS
from qaplayout.files.vocabulary.labels import EXACT_PIN
from qaplayout.model.addresses import location_label, locations_label
from qaplayout.model.arrays import Floats
from qaplayout.model.flows import DEFAULT_LETTER_WEIGHTS, LETTERS
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import KIND_MARKS, Grid, Points, Site

Row = list[str | float | None]
"""None is a blank cell."""

_RANGES_PER_CELL = 1_000
"""A spreadsheet's cell holds only so much text."""


def problem_sheets(project: Project) -> dict[str, list[Row]]:
    """Each sheet starts at A1. The plan shows the layout, and "Today" the baseline if that differs."""
    problem, site = project.problem, project.problem.site
    sheets = {**_flow_sheets(problem), "Facilities": _facility_rows(problem)}
    if problem.rules:
        sheets["Rules"] = _rule_rows(problem)
    if isinstance(site, Grid):
        sheets |= _plan_sheets(problem, site, project.layout)
    else:
        sheets |= _point_sheets(site) | {"Layout": layout_rows(problem, project.layout)}
    if project.today and project.today != project.layout:
        sheets["Today"] = layout_rows(problem, project.today)
    return sheets | {"Settings": _setting_rows(project)}


def layout_rows(problem: Problem, layout: Layout) -> list[Row]:
    site = problem.site
    rows: list[Row] = [[Role.FACILITY.value, Role.LOCATION.value, Role.DOOR.value]]
    for facility, (name, cells) in enumerate(zip(problem.names, layout.cells, strict=True)):
        door = layout.chosen_door(facility)
        door_label = None if door is None else location_label(site, door)
        rows += [[name, part, door_label] for part in _location_cells(site, cells)] or [[name, None, None]]
    return rows if layout.doors else [row[:2] for row in rows]


def _location_cells(site: Site, cells: Cells) -> list[str]:
    if isinstance(site, Points):
        return [site.names[cell] for cell in cells]
    ranges = locations_label(site, cells).split(", ") if cells else []
    return [
        ", ".join(ranges[start : start + _RANGES_PER_CELL])
        for start in range(0, len(ranges), _RANGES_PER_CELL)
    ]


def _header(kind: TableKind, count: int | None = None) -> Row:
    """The titles of the kind's first columns."""
    return [role.value for role in ROLES[kind][:count]]


def _chart_rows(names: Sequence[str], table: Floats, blank: float | None) -> list[Row]:
    body = table.astype(object)
    body[table == blank] = None
    return [["From \\ To", *names], *([name, *row] for name, row in zip(names, body.tolist(), strict=True))]


def _flow_sheets(problem: Problem) -> dict[str, list[Row]]:
    flows, names = problem.flows, problem.names
    sheets = {"Flows": _chart_rows(names, flows.chart, 0.0)}
    if flows.unit_costs is not None:
        sheets["Unit costs"] = _chart_rows(names, flows.unit_costs, None if flows.between else 1.0)
    if flows.routings:
        # A column for each step, since a name may hold a ">".
        steps = range(1, max(2, *(len(routing.route) for routing in flows.routings)) + 1)
        sheets["Routings"] = [[*_header(TableKind.ROUTINGS, 3), *(f"Step {step}" for step in steps)]] + [
            [routing.product, routing.quantity, routing.unit_load, *(names[step] for step in routing.route)]
            for routing in flows.routings
        ]
    if flows.relationships:
        pairs: list[Row] = [
            [names[pair.first], names[pair.second], pair.letter] for pair in flows.relationships
        ]
        sheets["Relationships"] = [_header(TableKind.RELATIONSHIPS), *pairs]
    return sheets


def _facility_rows(problem: Problem) -> list[Row]:
    rows: list[Row] = [
        [each.name, each.area, each.max_aspect, each.move_cost, each.group or None, each.colour or None]
        for each in problem.facilities
    ]
    return [_header(TableKind.FACILITIES, 6), *rows]


def _rule_rows(problem: Problem) -> list[Row]:
    rows = [_header(TableKind.RULES, 4)]
    for rule in problem.rules:
        word, name = EXACT_PIN if rule.exact else rule.kind.value, problem.names[rule.facility]
        if rule.other is None:
            rows.append([word, name, None, *_location_cells(problem.site, rule.cells)])
        else:
            rows.append([word, name, problem.names[rule.other], rule.distance])
    return rows


def _plan_sheets(problem: Problem, grid: Grid, layout: Layout) -> dict[str, list[Row]]:
    cells = np.array(list(KIND_MARKS), dtype=object)[grid.kinds.ravel()]
    for name, taken in zip(problem.names, layout.cells, strict=True):
        cells[list(taken)] = plan_text(name)
    floors = cells.reshape(grid.shape).tolist()
    sheets = {
        f"Plan {level}" if len(floors) > 1 else "Plan": rows for level, rows in enumerate(floors, start=1)
    }
    if layout.doors:
        doors = [[problem.names[layout.occupants[door]], location_label(grid, door)] for door in layout.doors]
        sheets["Doors"] = [_header(TableKind.DOORS), *doors]
    return sheets


def _point_sheets(site: Points) -> dict[str, list[Row]]:
    points = zip(site.names, site.coordinates.tolist(), strict=True)
    coordinates: list[Row] = [_header(TableKind.LOCATIONS), *([name, *point] for name, point in points)]
    if site.table is None:
        return {"Distances": coordinates}
    return {"Distances": _chart_rows(site.names, site.table, None), "Locations": coordinates}


def _setting_rows(project: Project) -> list[Row]:
    problem, site, flows = project.problem, project.problem.site, project.problem.flows
    values: dict[str, Any] = {
        "title": project.title or None,
        "unit": site.unit or "none",
        **asdict(project.economics),
    }
    values["between"] = "yes" if flows.between else "no"
    if isinstance(site, Grid):
        values |= {"cell_size": site.cell_size, "floor_distance": site.floor_distance}
    if isinstance(site, Grid) or site.table is None:
        values["metric"] = site.metric.value
    if isinstance(site, Grid) and site.numbering:
        values["numbering"] = " ".join(str(cell + 1) for cell in site.numbering)
    if flows.relationships or (flows.letter_weights, flows.blend) != (DEFAULT_LETTER_WEIGHTS, 1.0):
        values |= dict(zip(LETTERS, flows.letter_weights, strict=True)) | {"blend": flows.blend}
    if problem.distances_first:
        values["distances_first"] = "yes"
    rows: list[Row] = [
        [setting.label, None if values[key] == "" else values[key]]
        for key, setting in SETTINGS.items()
        if key in values
    ]
    return [_header(TableKind.SETTINGS), *rows]
