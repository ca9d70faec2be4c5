"""Makes and changes rules from what the user types."""

from dataclasses import replace

from qaplayout.app.panels.typed import facility_named, required_number
from qaplayout.model.addresses import location_label, parse_locations
from qaplayout.model.errors import InputError
from qaplayout.model.facility_edits import with_rules
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.text import counted

WORDING = {
    RuleKind.PIN: "is pinned at",
    RuleKind.ZONE: "stays within zone",
    RuleKind.APART: "is apart from",
    RuleKind.NEAR: "is near",
}
PAIRED = (RuleKind.APART, RuleKind.NEAR)


def typed_rule(project: Project, kind: RuleKind, name: str, where: str, distance: str) -> Rule:
    """`where` is the other facility, or cells. A pin without cells holds the facility where it stands."""
    problem = project.problem
    facility = facility_named(problem, name)
    if kind in PAIRED:
        return Rule(
            kind, facility, facility_named(problem, where), distance=required_number(distance, "distance")
        )
    if kind == RuleKind.PIN and not where.strip() and project.layout.cells[facility]:
        return Rule(kind, facility, cells=project.layout.cells[facility], exact=True)
    rule = Rule(kind, facility, cells=parse_locations(problem.site, where))
    _check_room(project, rule)
    return rule


def _check_room(project: Project, rule: Rule) -> None:
    problem = project.problem
    name, needed = problem.names[rule.facility], problem.cell_counts[rule.facility]
    unusable = sorted(set(rule.cells).difference(problem.site.free.tolist()))
    if rule.kind == RuleKind.ZONE:
        if (room := len(rule.cells) - len(unusable)) < needed:
            raise InputError(f"{name} needs {counted(needed, 'cell')}, and this zone has {room:,} free.")
    elif unusable:
        raise InputError(f"{location_label(problem.site, unusable[0])} is not a free cell.")
    elif len(rule.cells) > needed:
        raise InputError(
            f"{name} takes {counted(needed, 'cell')} and cannot cover {len(rule.cells):,}. "
            "To keep it somewhere among them, make a zone."
        )


def with_rule(project: Project, rule: Rule, index: int | None = None) -> Project:
    """Adds a rule, or puts it in the place of the one at `index`."""
    rules = list(project.problem.rules)
    if any(rule == other for place, other in enumerate(rules) if place != index):
        raise InputError("There is such a rule already.")
    if index is None:
        return with_rules(project, [*rules, rule])
    if replace(rule, exact=rules[index].exact) == rules[index]:
        return project
    rules[index] = rule
    return with_rules(project, rules)
