"""Adds the facilities that tables name, and their flows."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qaplayout.files.kinds import TableKind
from qaplayout.files.spelling import misspelling
from qaplayout.files.tables.contents import Entry, FacilityContent, FlowContent, UnitCostContent
from qaplayout.files.tables.table import CellError, Table, blaming
from qaplayout.model.errors import MAX_FACILITIES, InputError
from qaplayout.model.facility import Facility
from qaplayout.model.facility_edits import add_facilities
from qaplayout.model.flows import Flows
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.text import listed, name_key, suggestion


def index_of(problem: Problem, table: Table, name: Entry) -> int:
    with blaming(table.sheet, name.position):
        return problem.index(name.text)


def with_names(project: Project, table: Table, names: Sequence[Entry], warnings: list[str]) -> Project:
    """A new name that is nearly that of a facility which the table leaves out is taken for a slip."""
    problem = project.problem
    new = {entry.text: entry for entry in names if problem.find(entry.text) is None}
    if not new:
        return project
    if problem.size + len(new) > MAX_FACILITIES:
        count = f"{problem.size + len(new):,} facilities"
        raise InputError(f"{table.sheet.title} makes {count}; the limit is {MAX_FACILITIES:,} facilities.")
    mentioned = {name_key(entry.text) for entry in names}
    left_out = [name for name in problem.names if name_key(name) not in mentioned]
    has_flows = isinstance(table.content, FlowContent)
    if not has_flows and (slip := misspelling(list(new), left_out)):
        raise CellError(
            table.sheet, new[slip[0]].position, f"there is no facility “{slip[0]}”. Did you mean “{slip[1]}”?"
        )
    if problem.size and (left_out or table.kind != TableKind.FACILITIES):
        added = f"{listed([f'“{name}”' for name in new])} {'was' if len(new) == 1 else 'were'} added"
        hint = next(filter(None, (suggestion(name, left_out) for name in list(new)[:4])), "")
        warnings.append(f"{table.sheet.title}: {added}{'' if has_flows else ', with no flows'}.{hint}")
    return add_facilities(project, [Facility(name) for name in new])


def with_flows(
    project: Project, tables: Sequence[Table], roster: Sequence[str], warnings: list[str]
) -> Project:
    """Each form of flows that the tables have replaces the project's. `roster` names a bare chart."""
    named = []
    for table in tables:
        if isinstance(content := table.content, FlowContent):
            names = _labels(table, content, roster, warnings)
            project = with_names(project, table, names, warnings)
            named.append((table.kind, content.flows, names))
    problem = project.problem
    flows, charts = problem.flows, []
    for kind in {kind for kind, *_ in named}:
        parts = [_spread(problem, part, names) for each, part, names in named if each == kind]
        if kind == TableKind.ROUTINGS:
            flows = replace(flows, routings=tuple(routing for part in parts for routing in part.routings))
        elif kind == TableKind.RELATIONSHIPS:
            pairs = {
                frozenset((pair.first, pair.second)): pair for part in parts for pair in part.relationships
            }
            flows = replace(flows, relationships=tuple(pairs.values()))
        else:
            charts += parts
    if len(charts) > 1:
        warnings.append(f"The flows of {len(charts)} tables were added up.")
    return project.with_problem(replace(problem, flows=_with_charts(flows, charts))) if named else project


def _labels(
    table: Table, content: FlowContent, roster: Sequence[str], warnings: list[str]
) -> Sequence[Entry]:
    if content.labelled or not roster or not set(roster).isdisjoint(table.names):
        return content.names
    title, size = table.sheet.title, len(content.names)
    if len(roster) < size:
        raise InputError(f"{title} has no names and is for {size} facilities, but there are {len(roster)}.")
    warnings.append(f"{title} has no names, so its rows were taken to be {listed(roster[:size])}.")
    return [replace(entry, text=name) for entry, name in zip(content.names, roster, strict=False)]


def _spread(problem: Problem, flows: Flows, names: Sequence[Entry]) -> Flows:
    """The table's flows among all of the problem's facilities."""
    index = {problem.index(entry.text): position for position, entry in enumerate(names)}
    sources = [index.get(facility) for facility in range(problem.size)]
    return flows if sources == list(range(flows.size)) else flows.reindexed(sources)


def _with_charts(flows: Flows, charts: Sequence[Flows]) -> Flows:
    if not charts:
        return flows
    chart = np.sum([each.chart for each in charts], axis=0)
    unit_costs = charts[0].unit_costs
    if len(charts) > 1 and any(each.unit_costs is not None for each in charts):
        priced = np.sum([each.weights for each in charts], axis=0)
        unit_costs = np.divide(priced, chart, out=np.ones_like(chart), where=chart != 0)
    return replace(
        flows, chart=chart, unit_costs=flows.unit_costs if unit_costs is None else unit_costs, between=False
    )


def with_unit_costs(project: Project, table: Table, content: UnitCostContent) -> Project:
    problem, given = project.problem, content.unit_costs
    if problem.flows.between:
        given = np.where(np.isnan(given), given.T, given)
    facilities = [index_of(problem, table, name) for name in content.names]
    unit_costs = np.ones((problem.size,) * 2)
    unit_costs[np.ix_(facilities, facilities)] = np.nan_to_num(given, nan=1.0)
    return project.with_problem(replace(problem, flows=replace(problem.flows, unit_costs=unit_costs)))


def with_properties(project: Project, table: Table, content: FacilityContent, warnings: list[str]) -> Project:
    project = with_names(project, table, content.names, warnings)
    problem = project.problem
    facilities = list(problem.facilities)
    for name, fields in zip(content.names, content.properties, strict=True):
        index = problem.index(name.text)
        facilities[index] = replace(facilities[index], **fields)
    listed_keys = {name_key(name.text) for name in content.names}
    unlisted = [
        each.name for each in facilities if each.area is None and name_key(each.name) not in listed_keys
    ]
    if unlisted and any(fields.get("area") for fields in content.properties):
        warnings.append(f"{table.sheet.title} does not list {listed(unlisted)}. No area means one cell.")
    return project.with_problem(replace(problem, facilities=tuple(facilities)))
