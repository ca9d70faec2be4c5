"""What is wrong with a layout: broken rules, and departments that could not be built or reached."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qaplayout.model.distance import distances, facility_distances, facility_spots
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.rules import DISTANCE_TOLERANCE, Rule, RuleKind
from qaplayout.model.site import Grid, Metric
from qaplayout.model.text import counted, number
from qaplayout.model.walkways import walkways

MIN_FILL = 2 / 3
"""The least share of its bounding box that a department fills."""


@dataclass(frozen=True)
class Violation:
    message: str
    facilities: tuple[int, ...]
    rule: Rule | None = None


def violations(problem: Problem, layout: Layout) -> list[Violation]:
    """Every fault of the placed facilities."""
    return [*broken_rules(problem, layout), *shape_faults(problem, layout), *unreachable(problem, layout)]


def broken_rules(problem: Problem, layout: Layout) -> Iterator[Violation]:
    for rule in problem.rules:
        placed = all(layout.cells[facility] for facility in rule.facilities)
        if placed and (fault := _rule_fault(problem, layout, rule)):
            yield Violation(f"Broken rule: {problem.describe(rule)} ({fault}).", rule.facilities, rule)


def _rule_fault(problem: Problem, layout: Layout, rule: Rule) -> str:
    cells = set(layout.cells[rule.facility])
    if rule.kind == RuleKind.PIN:
        held = cells == set(rule.cells) if rule.exact else cells.issuperset(rule.cells)
        return "" if held else "it stands elsewhere"
    if rule.kind == RuleKind.ZONE:
        return "" if cells.issubset(rule.cells) else "it reaches outside"
    distance = rule_distance(problem, layout, rule)
    excess = rule.distance - distance if rule.kind == RuleKind.APART else distance - rule.distance
    return f"it is {problem.length(distance)}" if excess > DISTANCE_TOLERANCE else ""


def rule_distance(problem: Problem, layout: Layout, rule: Rule) -> float:
    """Between the two facilities of a rule, in the direction that is worse for it."""
    spots = facility_spots(problem.site, layout, rule.facilities)
    table = distances(problem.site, spots, spots)
    return float((min if rule.kind == RuleKind.APART else max)(table[0, 1], table[1, 0]))


def shape_faults(problem: Problem, layout: Layout) -> Iterator[Violation]:
    site = problem.site
    as_pinned = {rule.facility for rule in problem.rules if rule.exact}
    for index, (facility, cells) in enumerate(zip(problem.facilities, layout.cells, strict=True)):
        if not cells or index in as_pinned:
            continue
        if len(cells) != (needed := problem.cell_counts[index]):
            yield Violation(
                f"{facility.name} has {counted(len(cells), 'cell')} and needs {needed:,}.", (index,)
            )
        elif isinstance(site, Grid) and (fault := shape_fault(site, cells, facility.max_aspect)):
            yield Violation(f"{facility.name} {fault}.", (index,))


def shape_fault(grid: Grid, cells: Cells, max_aspect: float) -> str:
    """Why these cells are no shape to build, or nothing."""
    if len(cells) == 1:
        return ""
    if not connected(grid, cells):
        return "is not in one piece"
    _, rows, columns = grid.positions(cells)
    short, long = sorted((int(np.ptp(rows)) + 1, int(np.ptp(columns)) + 1))
    if long > max_aspect * short + 1e-9:
        return f"is {number(long / short)} times as long as wide; its limit is {number(max_aspect)}"
    if len(cells) < MIN_FILL * short * long - 1e-9:
        return "fills less than two thirds of the rectangle around it"
    return ""


def connected(grid: Grid, cells: Cells) -> bool:
    unseen, frontier = set(cells[1:]), list(cells[:1])
    while frontier:
        reached = unseen.intersection(grid.neighbours(frontier.pop()))
        unseen -= reached
        frontier += reached
    return not unseen


def unreachable(problem: Problem, layout: Layout) -> Iterator[Violation]:
    site, names = problem.site, problem.names
    if not isinstance(site, Grid) or (site.metric != Metric.AISLE and site.floors == 1):
        return
    cut_off = np.isinf(facility_distances(site, layout)) & (problem.flows.weights != 0)
    if site.metric == Metric.AISLE:
        touches = walkways(site).touches
        for facility in layout.placed:
            if not touches[list(layout.cells[facility])].any():
                cut_off[facility] = cut_off[:, facility] = False
                yield Violation(f"{names[facility]} touches no aisle.", (facility,))
    ways = "aisle or lift" if site.metric == Metric.AISLE else "lift"
    for source in np.flatnonzero(cut_off.any(axis=1)).tolist():
        target = int(cut_off[source].argmax())
        yield Violation(f"No {ways} leads from {names[source]} to {names[target]}.", (source, target))


def shortage(problem: Problem) -> str:
    """By how much the facilities exceed the site's free space, or nothing when they fit."""
    site, needed, free = problem.site, sum(problem.cell_counts), len(problem.site.free)
    if needed <= free:
        return ""
    if needed == problem.size or not isinstance(site, Grid):
        return (
            f"There {'is' if needed == 1 else 'are'} {counted(needed, 'facility', 'facilities')} and only "
            f"{counted(free, 'location')}. Make the site larger by {counted(needed - free, 'location')}."
        )
    missing = f"{number((needed - free) * site.cell_size**2)} {site.unit or 'unit'}²"
    return (
        f"The {problem.size:,} facilities need {counted(needed, 'cell')} and the site has {free:,} free: "
        f"it is {counted(needed - free, 'cell')} ({missing}) too small."
    )
