"""What a run stands on: a complete assignment that keeps the rules, as near to the user's layout as can be."""

from dataclasses import dataclass, replace

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.checks import broken_rules
from qaplayout.model.distance import distances, facility_spots
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.solver.control import Control
from qaplayout.solver.heuristic.ranking import Ranking
from qaplayout.solver.translation import Translation, translate


@dataclass(frozen=True, eq=False)
class Footing:
    translation: Translation
    ranking: Ranking
    assignment: Ints
    feasible: bool
    proved: bool = False
    """That no assignment is feasible."""


def find_footing(translation: Translation, control: Control) -> Footing:
    """Where the rules cannot be met, its assignment is the least bad that was found."""
    qap, ranking = translation.qap, Ranking.of(translation.qap)
    given = translation.assignment(translation.project.layout)
    if qap.home is not None and qap.max_moves is not None:
        given = np.where((given < 0) & ~np.isin(qap.home, given), qap.home, given)
    assignment, feasible, proved = ranking.filled(given), True, False
    if not qap.keeps_rules(assignment):
        from qaplayout.solver.search import find_feasible

        found = find_feasible(qap, assignment, translation.project.settings, control.with_grace())
        assignment, feasible, proved = (
            found.assignment,
            found.feasible,
            found.proved and translation.whole_site,
        )
    if translation.contradictory:
        feasible, proved = False, True
    return Footing(translation, ranking, assignment, feasible, proved)


def eased(footing: Footing) -> Footing:
    """Eases the rules that a footing breaks just enough for it to keep them, so that a run can go on."""
    project, layout = footing.translation.project, footing.translation.layout(footing.assignment)
    broken = {violation.rule for violation in broken_rules(project.problem, layout)}
    rules = tuple(
        _as_achieved(project, layout, rule) if rule in broken else rule
        for rule in project.problem.rules
        if rule not in broken or rule.other is not None
    )
    settings = project.settings
    if project.today is not None and settings.max_moves is not None:
        settings = replace(settings, max_moves=max(settings.max_moves, len(layout.moved_from(project.today))))
    project = replace(project, problem=replace(project.problem, rules=rules), settings=settings)
    translation = translate(project, including=footing.translation.locations.tolist())
    return Footing(translation, Ranking.of(translation.qap), translation.assignment(layout), feasible=True)


def _as_achieved(project: Project, layout: Layout, rule: Rule) -> Rule:
    spots = facility_spots(project.problem.site, layout, rule.facilities)
    table = distances(project.problem.site, spots, spots)
    shorter, longer = np.nan_to_num(sorted((table[0, 1], table[1, 0]))).clip(min=0.0).tolist()
    return replace(rule, distance=shorter if rule.kind == RuleKind.APART else longer)
