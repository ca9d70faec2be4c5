"""Where rules cannot all be met: eases them as little as it can, and the run keeps what is left."""

from dataclasses import replace

import numpy as np

from qaplayout.model.checks import broken_rules, rule_distance
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.solver.control import Control
from qaplayout.solver.footing import Footing, quick_footing
from qaplayout.solver.heuristic.ranking import Ranking
from qaplayout.solver.translation import translate

_HALVINGS = 7


def eased(footing: Footing, control: Control) -> Footing:
    """Broken pins and zones are dropped. Distances and the move limit give way as far as they must."""
    project, layout = footing.translation.project, footing.translation.layout(footing.assignment)
    broken = {violation.rule for violation in broken_rules(project.problem, layout)}
    wanted = [rule for rule in project.problem.rules if rule not in broken or rule.other is not None]
    rules = [_as_achieved(project, layout, rule) if rule in broken else rule for rule in wanted]
    limit = project.settings.max_moves
    if project.today is not None and limit is not None:
        limit = max(limit, len(layout.moved_from(project.today)))
    project = replace(project, settings=replace(project.settings, max_moves=limit))
    locations = footing.translation.locations.tolist()
    for index, rule in enumerate(wanted):
        out_of_reach = rule.distance
        if rule.kind == RuleKind.APART:
            out_of_reach = min(out_of_reach, 2 * footing.translation.qap.distance.max(initial=0.0))
        for _ in range(_HALVINGS if rule in broken else 0):
            if control.over:
                break
            halfway = replace(rule, distance=(rules[index].distance + out_of_reach) / 2)
            tighter = with_rules(
                replace(project, layout=layout), [*rules[:index], halfway, *rules[index + 1 :]]
            )
            if (trial := quick_footing(translate(tighter, locations), control)).feasible:
                layout = trial.translation.layout(trial.assignment)
                rules[index] = _as_achieved(project, layout, rule)
            else:
                out_of_reach = halfway.distance
    translation = translate(with_rules(project, rules), [*locations, *layout.occupants])
    return Footing(translation, Ranking.of(translation.qap), translation.assignment(layout), feasible=True)


def with_rules(project: Project, rules: list[Rule]) -> Project:
    return replace(project, problem=replace(project.problem, rules=tuple(rules)))


def _as_achieved(project: Project, layout: Layout, rule: Rule) -> Rule:
    """The distance rule that this layout just meets."""
    distance = float(np.nan_to_num(rule_distance(project.problem, layout, rule)))
    return replace(rule, distance=max(distance, 0.0))
