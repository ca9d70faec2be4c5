"""The facilities whose pins leave them no choice, and what they mean for the others."""

from collections import defaultdict

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.distance import distances, facility_spots, location_spots
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import DISTANCE_TOLERANCE, Rule, RuleKind
from qaplayout.model.site import Points

_PAIRS_AT_ONCE = 1_000_000


def pinned_layout(project: Project) -> Layout:
    """Only the facilities that are pinned on all of their cells. Of two pins on one cell, the first holds."""
    problem = project.problem
    wanted: dict[int, set[int]] = defaultdict(set)
    for rule in problem.rules:
        if rule.kind == RuleKind.PIN:
            wanted[rule.facility].update(rule.cells)
    vacant = set(problem.site.free.tolist()) if wanted else set()
    moves: dict[int, set[int]] = {facility: set() for facility in range(problem.size)}
    for facility, cells in wanted.items():
        if len(cells) == problem.cell_counts[facility] and cells <= vacant:
            moves[facility] = cells
            vacant -= cells
    return project.layout.with_moves(moves)


def has_shapes(project: Project) -> bool:
    """Whether a facility of several cells still has to be placed."""
    counts = project.problem.cell_counts
    if max(counts, default=1) == 1:
        return False
    return any(
        count > 1 and not cells for count, cells in zip(counts, pinned_layout(project).cells, strict=True)
    )


def distance_limits(rule: Rule) -> tuple[float, float]:
    if rule.kind == RuleKind.APART:
        return rule.distance - DISTANCE_TOLERANCE, np.inf
    return -np.inf, rule.distance + DISTANCE_TOLERANCE


def pin_distances(
    problem: Problem, pins: Layout, pinned: list[int], locations: Ints
) -> tuple[Floats, Floats]:
    """From pinned facilities to locations, and back. Both have a row for each facility."""
    site = problem.site
    sources, targets = facility_spots(site, pins, pinned), location_spots(site, locations)
    outward = distances(site, sources, targets)
    return outward, distances(site, targets, sources).T if isinstance(site, Points) else outward


def pin_costs(problem: Problem, pins: Layout, sent: Floats, received: Floats, locations: Ints) -> Floats:
    """What flows with the pinned facilities cost from each location. The flows have a column per facility."""
    costs = np.zeros((len(sent), len(locations)))
    partners = [pinned for pinned in pins.placed if sent[:, pinned].any() or received[:, pinned].any()]
    batch = max(1, _PAIRS_AT_ONCE // max(len(locations), 1))
    for start in range(0, len(partners), batch):
        some = partners[start : start + batch]
        outward, inward = pin_distances(problem, pins, some, locations)
        for row in np.flatnonzero(np.isinf(outward).any(axis=1))[:1]:
            raise InputError(
                f"{problem.names[some[row]]} is pinned where no aisle or lift leads to the free locations."
            )
        costs += sent[:, some] @ inward + received[:, some] @ outward
    return costs


def allowed_locations(problem: Problem, pins: Layout, usable: Ints) -> dict[int, Bools]:
    """For each facility that has a zone, or a distance to keep from a pinned one: where it may stand."""
    allowed: dict[int, Bools] = {}
    for rule in problem.rules:
        movable = [facility for facility in rule.facilities if not pins.cells[facility]]
        if len(movable) != 1:
            continue
        if rule.kind == RuleKind.ZONE:
            may = np.isin(usable, rule.cells)
        elif rule.kind == RuleKind.PIN:
            may = np.isin(usable, rule.cells) & (len(rule.cells) == 1)
        else:
            pinned = [facility for facility in rule.facilities if pins.cells[facility]]
            both_ways = np.concatenate(pin_distances(problem, pins, pinned, usable))
            least, most = distance_limits(rule)
            may = (least <= both_ways.min(axis=0)) & (both_ways.max(axis=0) <= most)
        allowed[movable[0]] = may & allowed.get(movable[0], True)
    return allowed
