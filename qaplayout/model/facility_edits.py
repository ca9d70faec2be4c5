"""Edits of a project's facilities and rules. Each returns a new project."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from qaplayout.model.facility import Facility
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind


def with_facilities(
    project: Project, facilities: Sequence[Facility], sources: Sequence[int | None]
) -> Project:
    """Replaces the facilities. Each keeps the flows, rules and places of its old index in `sources`."""
    problem = project.problem
    new_index = {old: new for new, old in enumerate(sources) if old is not None}
    rules = tuple(
        replace(
            rule,
            facility=new_index[rule.facility],
            other=None if rule.other is None else new_index[rule.other],
        )
        for rule in problem.rules
        if all(facility in new_index for facility in rule.facilities)
    )
    flows = problem.flows.reindexed(sources)
    return replace(
        project.with_problem(replace(problem, facilities=tuple(facilities), flows=flows, rules=rules)),
        layout=project.layout.reindexed(sources),
        today=project.today and project.today.reindexed(sources),
        scenarios=tuple(replace(each, layout=each.layout.reindexed(sources)) for each in project.scenarios),
    )


def add_facilities(project: Project, added: Sequence[Facility]) -> Project:
    problem = project.problem
    return with_facilities(
        project, [*problem.facilities, *added], [*range(problem.size), *[None] * len(added)]
    )


def remove_facilities(project: Project, removed: Collection[int]) -> Project:
    kept = [index for index in range(project.problem.size) if index not in removed]
    return with_facilities(project, [project.problem.facilities[index] for index in kept], kept)


def change_facility(project: Project, index: int, facility: Facility) -> Project:
    facilities = list(project.problem.facilities)
    old, facilities[index] = facilities[index], facility
    problem = replace(project.problem, facilities=tuple(facilities))
    only_looks = replace(old, name=facility.name, group=facility.group, colour=facility.colour) == facility
    return replace(project, problem=problem) if only_looks else project.with_problem(problem)


def with_rules(project: Project, rules: Sequence[Rule]) -> Project:
    return project.with_problem(replace(project.problem, rules=tuple(rules)))


def set_pinned(project: Project, facilities: Collection[int], pinned: bool) -> Project:
    """Pins placed facilities exactly where they stand, or frees them."""
    rules = [
        rule for rule in project.problem.rules if rule.kind != RuleKind.PIN or rule.facility not in facilities
    ]
    if pinned:
        cells = project.layout.cells
        rules += [
            Rule(RuleKind.PIN, each, cells=cells[each], exact=True)
            for each in sorted(facilities)
            if cells[each]
        ]
    return with_rules(project, rules)
