"""Gives the locations in layouts and rules their meaning on the project's site."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from qaplayout.files.joining.facilities import index_of
from qaplayout.files.tables.contents import Entry, LayoutContent, RuleEntry, RulesContent
from qaplayout.files.tables.table import CellError, Table, blaming
from qaplayout.model.addresses import location_label, parse_locations
from qaplayout.model.facility_edits import with_rules
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.site import Grid, Site


def _locations(site: Site, table: Table, entries: Sequence[Entry]) -> Cells:
    found: set[int] = set()
    for entry in entries:
        with blaming(table.sheet, entry.position):
            found.update(parse_locations(site, entry.text))
    return tuple(sorted(found))


def listed_layout(problem: Problem, table: Table, content: LayoutContent) -> Layout:
    """A facility may have several rows."""
    site, free = problem.site, set(problem.site.free.tolist())
    occupants: dict[int, int] = {}
    for placement in content.placements:
        facility = index_of(problem, table, placement.facility)
        entries = [entry for entry in placement.locations if entry.text != "-" or not isinstance(site, Grid)]
        for cell in _locations(site, table, entries):
            if cell not in free or occupants.setdefault(cell, facility) != facility:
                fault = (
                    f"already has {problem.names[occupants[cell]]}" if cell in free else "is not a free cell"
                )
                raise CellError(
                    table.sheet,
                    entries[0].position,
                    f"{location_label(site, cell)} {fault}.",
                    placement.facility.text,
                )
    cells: list[list[int]] = [[] for _ in range(problem.size)]
    for cell, facility in sorted(occupants.items()):
        cells[facility].append(cell)
    return with_doors(problem, Layout(tuple(map(tuple, cells))), table, content)


def with_doors(problem: Problem, layout: Layout, table: Table, content: LayoutContent) -> Layout:
    """A door that is no longer on its facility, which has been moved by hand, goes back to the default."""
    for placement in content.placements:
        for door in _locations(problem.site, table, [placement.door] if placement.door else [])[:1]:
            if layout.occupants.get(door) == index_of(problem, table, placement.facility):
                layout = layout.with_door(door)
    return layout


def with_covered_areas(project: Project, exempt: Collection[int] = ()) -> Project:
    """A facility on several cells, whose area nobody gave, needs as much as it has."""
    problem, site = project.problem, project.problem.site
    if not isinstance(site, Grid):
        return project
    facilities = tuple(
        replace(facility, area=len(cells) * site.cell_size**2)
        if facility.area is None and len(cells) > 1 and index not in exempt
        else facility
        for index, (facility, cells) in enumerate(zip(problem.facilities, project.layout.cells, strict=True))
    )
    return project.with_problem(replace(problem, facilities=facilities))


def with_listed_rules(project: Project, table: Table, content: RulesContent) -> Project:
    """Adds to the project's rules. A new pin takes the place of its facility's old one."""
    rules = [_rule(project, table, entry) for entry in content.rules]
    pinned = {rule.facility for rule in rules if rule.kind == RuleKind.PIN}
    kept = [
        rule
        for rule in project.problem.rules
        if rule not in rules and not (rule.kind == RuleKind.PIN and rule.facility in pinned)
    ]
    return with_rules(project, [*kept, *rules])


def _rule(project: Project, table: Table, entry: RuleEntry) -> Rule:
    problem = project.problem
    facility = index_of(problem, table, entry.facility)
    other = index_of(problem, table, entry.other) if entry.other else None
    cells = _locations(problem.site, table, entry.locations)
    if entry.kind == RuleKind.PIN and not cells:
        if not (cells := (project.today or project.layout).cells[facility]):
            raise CellError(
                table.sheet,
                entry.facility.position,
                f"a pin with no value keeps {entry.facility.text} where it is today, but today’s "
                "layout does not have it. Give that layout, or a cell such as A1.",
            )
        return Rule(RuleKind.PIN, facility, cells=cells, exact=True)
    if entry.exact and not set(problem.site.free.tolist()).issuperset(cells):
        raise CellError(
            table.sheet, entry.locations[0].position, f"“{entry.locations[0].text}” is not all free cells."
        )
    with blaming(table.sheet, entry.facility.position):
        return Rule(entry.kind, facility, other, cells, entry.distance, entry.exact)
