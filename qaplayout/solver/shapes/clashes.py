"""Proofs that some rules cannot all be met."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from qaplayout.model.arrays import Floats
from qaplayout.model.checks import MIN_FILL, broken_rules
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import DISTANCE_TOLERANCE, Rule, RuleKind
from qaplayout.model.site import Kind, Metric
from qaplayout.model.text import counted, listed
from qaplayout.solver.shapes.obstacles import Space
from qaplayout.solver.shapes.task import Task


@dataclass(frozen=True)
class Clash:
    rules: tuple[Rule, ...]
    """The first is the one to give up."""
    reason: str

    def message(self, problem: Problem) -> str:
        rules = "; ".join(problem.describe(rule) for rule in dict.fromkeys(self.rules))
        opening = "This rule cannot be met" if len(set(self.rules)) == 1 else "These rules cannot all be met"
        return f"{opening}, and that is proved: {rules}. {self.reason}"


def without_clashes(project: Project) -> tuple[Project, list[str]]:
    """The project less one rule of each clash that can be proved, and those clashes in words."""
    messages = []
    while clash := next(_clashes(Task.whole(project)), None):
        problem = project.problem
        messages.append(clash.message(problem))
        kept = tuple(rule for rule in problem.rules if rule != clash.rules[0])
        project = replace(project, problem=replace(problem, rules=kept))
    return project, messages


def _clashes(task: Task) -> Iterator[Clash]:
    yield from _pin_clashes(task)
    yield from _fixed_clashes(task)
    yield from _zone_clashes(task)
    yield from _chain_clashes(task)
    yield from _reach_clashes(task)


def _placing_rules(task: Task, *facilities: int) -> tuple[Rule, ...]:
    return tuple(
        rule for rule in task.project.problem.rules if rule.other is None and rule.facility in facilities
    )


def _pin_clashes(task: Task) -> Iterator[Clash]:
    problem, kinds = task.project.problem, task.grid.kinds.ravel()
    claims: dict[int, Rule] = {}
    for rule in (rule for rule in problem.rules if rule.kind == RuleKind.PIN):
        if (kinds[list(rule.cells)] != Kind.FREE).any():
            yield Clash((rule,), "No department can stand on a blocked cell, an aisle or a lift.")
        for cell in rule.cells:
            if claims.setdefault(cell, rule).facility != rule.facility:
                yield Clash(
                    tuple(sorted((rule, claims[cell]), key=lambda pin: pin.exact)), "They share a cell."
                )
    for facility, cells in task.pins.items():
        need, name = int(task.needs[facility]), problem.names[facility]
        floors, rows, columns = (int(np.ptp(axis)) + 1 for axis in task.grid.positions(list(cells)))
        short, long = sorted((rows, columns))
        short = max(short, int(np.ceil(long / problem.facilities[facility].max_aspect - 1e-9)))
        if len(cells) > need or floors > 1 or MIN_FILL * short * long > need + 1e-9:
            reason = f"{name} has {counted(need, 'cell')}, and no shape that it may take covers them all."
            yield Clash(_placing_rules(task, facility), reason)
        if not cells <= task.zones.get(facility, cells):
            yield Clash(_placing_rules(task, facility), "The pin is outside the zone.")


def _fixed_clashes(task: Task) -> Iterator[Clash]:
    problem = task.project.problem
    for violation in broken_rules(problem, Layout.empty(task.size).with_moves(task.fixed)):
        if violation.rule is not None:
            pins = tuple(rule for rule in _placing_rules(task, *violation.facilities) if rule.exact)
            yield Clash((violation.rule, *pins), "What is pinned cannot move.")


def _zone_clashes(task: Task) -> Iterator[Clash]:
    problem, usable = task.project.problem, set(np.flatnonzero(task.space).tolist())
    members: dict[frozenset[int], list[int]] = {}
    for facility, cells in task.zones.items():
        members.setdefault(frozenset(cells & usable), []).append(facility)
    for zone, facilities in members.items():
        space = Space(task.grid, np.isin(np.arange(task.grid.size), list(zone)))
        for facility in facilities:
            need = int(task.needs[facility])
            if (most := space.most_in_a_shape(need, problem.facilities[facility].max_aspect)) < need:
                reason = (
                    f"{problem.names[facility]} needs {counted(need, 'cell')}, and only {most:,} fit there."
                )
                yield Clash(
                    (*_placing_rules(task, facility), *_pins_within(task, task.zones[facility])), reason
                )
    overlapping = [one | other for one, other in combinations(list(members)[:20], 2) if one & other]
    for zone in [*members, *overlapping]:
        inside = [
            facility for other, facilities in members.items() if other <= zone for facility in facilities
        ]
        if (need := int(task.needs[inside].sum())) > len(zone):
            names = listed([problem.names[facility] for facility in inside])
            reason = f"{names} need {counted(need, 'cell')}, and there are {len(zone):,} free."
            pins = _pins_within(task, set().union(*(task.zones[facility] for facility in inside)))
            yield Clash((*_placing_rules(task, *inside), *pins), reason)


def _pins_within(task: Task, cells: set[int]) -> list[Rule]:
    return [rule for rule in task.project.problem.rules if rule.exact and not cells.isdisjoint(rule.cells)]


def _chain_clashes(task: Task) -> Iterator[Clash]:
    """Departments that a chain of near rules holds together cannot be farther apart than it is long."""
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

    problem = task.project.problem
    apart = [rule for rule in problem.rules if rule.kind == RuleKind.APART]
    loosest_first = sorted(problem.rules, key=lambda rule: -rule.distance)
    near = {frozenset(rule.facilities): rule for rule in loosest_first if rule.kind == RuleKind.NEAR}
    if not (apart and near):
        return
    lengths = np.full((task.size, task.size), np.inf)
    for rule in near.values():
        lengths[rule.facility, rule.other] = rule.distance
    graph = csgraph_from_dense(lengths, null_value=np.inf)
    for rule in apart:
        reach, previous = dijkstra(graph, directed=False, indices=rule.facility, return_predecessors=True)
        chain = [rule.facilities[1]]
        while previous[chain[-1]] >= 0:
            chain.append(int(previous[chain[-1]]))
        # A door between two aisles is near both of them, and yet no way leads through it.
        holds = len(chain) == 2 or task.grid.metric != Metric.AISLE
        if holds and reach[rule.other] < rule.distance - task.size * DISTANCE_TOLERANCE:
            links = [near[frozenset(pair)] for pair in pairwise(chain)]
            yield Clash((rule, *links), f"They can be at most {problem.length(reach[rule.other])} apart.")


def _reach_clashes(task: Task) -> Iterator[Clash]:
    """Distances that the site, the zones and the pins leave no room for."""
    grid, problem = task.grid, task.project.problem
    direct = grid.metric != Metric.AISLE and (grid.floors == 1 or not (grid.kinds == Kind.LIFT).any())
    for rule in (rule for rule in problem.rules if rule.other is not None):
        (low, high), (other_low, other_high) = (_bounds(task, facility) for facility in rule.facilities)
        rules = (rule, *_placing_rules(task, *rule.facilities))
        least = _length(task, np.maximum(np.maximum(low - other_high, other_low - high), 0))
        most = _length(task, np.maximum(high - other_low, other_high - low))
        if grid.metric == Metric.AISLE:
            least = max(least, 2 * grid.cell_size)
        if rule.kind == RuleKind.NEAR and least > rule.distance + DISTANCE_TOLERANCE:
            yield Clash(rules, f"They are at least {problem.length(least)} apart.")
        if rule.kind == RuleKind.APART and direct and most < rule.distance - DISTANCE_TOLERANCE:
            yield Clash(rules, f"They can be at most {problem.length(most)} apart.")


def _bounds(task: Task, facility: int) -> tuple[Floats, Floats]:
    """The least and the greatest floor, row and column of a department's cells."""
    cells = task.fixed.get(facility) or list(task.zones.get(facility, ())) or task.grid.free
    positions = np.array(task.grid.positions(cells), dtype=float)
    low, high = positions.min(axis=1), positions.max(axis=1)
    if facility in task.pins:
        need, aspect = task.needs[facility], task.project.problem.facilities[facility].max_aspect
        reach = np.array([0, 1, 1]) * (
            min(need, int(np.sqrt(need * min(aspect, need) / MIN_FILL) + 1e-9)) - 1
        )
        pin = np.array(task.grid.positions(list(task.pins[facility])))
        low, high = np.maximum(low, pin.max(axis=1) - reach), np.minimum(high, pin.min(axis=1) + reach)
    return low, high


def _length(task: Task, steps: Floats) -> float:
    grid = task.grid
    level = np.hypot(*steps[1:]) if grid.metric == Metric.EUCLIDEAN else steps[1:].sum()
    return float(level * grid.cell_size + steps[0] * grid.floor_distance)
