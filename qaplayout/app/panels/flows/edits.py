"""Changes of a project's flows. Each returns new flows, or raises an InputError that says why not."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.model.errors import InputError
from qaplayout.model.flows import LETTERS, Flows, Relationship
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.text import number


def with_flows(project: Project, flows: Flows) -> Project:
    if flows == project.problem.flows:
        return project
    return project.with_problem(replace(project.problem, flows=flows))


def routed(flows: Flows) -> Floats:
    """What the routings add to each cell of the chart."""
    if not flows.routings:
        return np.broadcast_to(0.0, flows.chart.shape)
    amounts = replace(flows, chart=np.zeros_like(flows.chart), between=False).one_way
    return amounts + amounts.T if flows.between else amounts


def with_amounts(flows: Flows, sources: Ints, targets: Ints, amounts: Floats | float) -> Flows:
    return replace(flows, chart=_written(flows.chart, sources, targets, amounts, flows.between))


def with_unit_costs(flows: Flows, sources: Ints, targets: Ints, costs: Floats | float) -> Flows:
    table = np.ones_like(flows.chart) if flows.unit_costs is None else flows.unit_costs
    table = _written(table, sources, targets, costs, flows.between)
    return replace(flows, unit_costs=None if (table == 1).all() else table)


def _written(table: Floats, rows: Ints, columns: Ints, values: Floats | float, mirror: bool) -> Floats:
    result = table.copy()
    if mirror:
        result[columns, rows] = values
    result[rows, columns] = values
    result.flags.writeable = False
    return result


def with_totals(problem: Problem, sources: Ints, targets: Ints, totals: Floats) -> Flows:
    """Makes cells of the chart, together with the routings, show these amounts. 0 leaves the routings'."""
    flows, names = problem.flows, problem.names
    if flows.between:
        sources, targets, totals = _both_halves(problem, sources, targets, totals)
    from_routings = routed(flows)[sources, targets]
    # The allowance lets a copied total, which has lost its last digit, be pasted back.
    own = np.where((totals == 0) | np.isclose(totals, from_routings, 1e-13, 0), 0.0, totals - from_routings)
    for each in np.flatnonzero((own < 0) & (from_routings > 0))[:1]:
        raise InputError(
            f"The routings alone carry {number(from_routings[each])} from {names[sources[each]]} to "
            f"{names[targets[each]]}. To make it less, change them under Routings."
        )
    return with_amounts(flows, sources, targets, own)


def _both_halves(
    problem: Problem, sources: Ints, targets: Ints, amounts: Floats
) -> tuple[Ints, Ints, Floats]:
    """For a mirrored chart, where a pasted triangle's blanks must not wipe out its other half."""
    table = np.zeros_like(problem.flows.chart)
    table[sources, targets] = amounts
    back = table[targets, sources]
    for each in np.flatnonzero((amounts != back) & (amounts != 0) & (back != 0))[:1]:
        raise InputError(
            f"{problem.names[sources[each]]} to {problem.names[targets[each]]} is {number(amounts[each])} "
            f"and the way back is {number(back[each])}. Switch from “Between” to “From–to” to keep both."
        )
    return sources, targets, np.where(amounts != 0, amounts, back)


def parse_letter(text: str) -> str:
    """One of the relationship letters, or nothing."""
    letter = text.strip().upper().strip("-–")
    if len(letter) > 1 or letter not in LETTERS:
        raise InputError(f"“{text.strip()}” is not one of the letters A, E, I, O, U and X.")
    return letter


def with_letters(flows: Flows, letters: Mapping[tuple[int, int], str]) -> Flows:
    """Sets the letter of pairs, given with the lower index first. No letter removes the pair."""
    old = {(min(each.first, each.second), max(each.first, each.second)): each for each in flows.relationships}
    new = {
        pair: old[pair] if pair in old and old[pair].letter == letter else Relationship(*pair, letter)
        for pair, letter in letters.items()
    }
    return replace(flows, relationships=tuple(each for each in (old | new).values() if each.letter))
