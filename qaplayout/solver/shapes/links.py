"""The flows and distance rules between departments, scaled so that an average department costs about 1."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Floats, Ints
from qaplayout.model.rules import DISTANCE_TOLERANCE, RuleKind
from qaplayout.solver.kernels.shapes.records import PARTNERS, Link, zeros
from qaplayout.solver.shapes.task import Task

_COHESION = 0.01
"""The pull that keeps a department from drifting off, as a share of an average department's flows."""


def cost_unit(task: Task) -> float:
    """A guess at what a movable department costs in a good layout, with distances in cells."""
    weights, sides = np.abs(task.weights[task.movable]), np.sqrt(task.needs)
    lengths = (sides[task.movable, None] + sides) / 2 + 0.1 * np.sqrt(task.needs.sum())
    return float((weights * lengths).sum() / 2 / len(task.movable)) or float(sides.mean())


def link_table(task: Task, unit: float, slack: float) -> tuple[NDArray[Any], Ints]:
    """The links of one department after another, and how many each has."""
    least, most = _limits(task, slack)
    pulls = _cohesion(task)
    linked = (task.weights != 0) | (pulls != 0) | (least > 0) | (most < np.inf)
    linked[np.ix_(list(task.fixed), list(task.fixed))] = False
    linked[task.needs == 0] = linked[:, task.needs == 0] = False
    links = zeros(linked.sum(), Link)
    links["other"] = np.nonzero(linked)[1]
    links["weight"] = (task.weights + pulls)[linked] / unit
    links["has_flow"] = task.weights[linked] != 0
    links["least"], links["most"] = least[linked], most[linked]
    return links, linked.sum(axis=1)


def partners(task: Task) -> Ints:
    """For each department, those that it most wants beside it. The keenest come twice when there are few."""
    wishes = task.weights + _cohesion(task)
    for rule in task.project.problem.rules:
        if rule.kind == RuleKind.NEAR:
            wishes[rule.facility, rule.other] = wishes[rule.other, rule.facility] = np.inf
    ranked = np.argsort(-wishes, axis=1, kind="stable")
    counts = np.maximum((wishes > 0).sum(axis=1, keepdims=True), 1)
    return np.take_along_axis(ranked, np.arange(PARTNERS) % counts, axis=1)


def _limits(task: Task, slack: float) -> tuple[Floats, Floats]:
    least, most = np.zeros_like(task.weights), np.full_like(task.weights, np.inf)
    for rule in task.project.problem.rules:
        pair = rule.facilities, rule.facilities[::-1]
        length = rule.distance / task.grid.cell_size
        margin = min(slack, length / 2) - DISTANCE_TOLERANCE / 2 / task.grid.cell_size
        if rule.kind == RuleKind.APART:
            least[pair] = np.maximum(least[pair], length + margin)
        elif rule.kind == RuleKind.NEAR:
            most[pair] = np.minimum(most[pair], length - margin)
    return least, most


def _cohesion(task: Task) -> Floats:
    """A slight pull towards the busiest department, on all that no chain of flows ties to it."""
    from scipy.sparse.csgraph import connected_components

    traffic = np.abs(task.weights).sum(axis=1)
    hub = int(np.where(task.needs > 0, traffic, -1).argmax())
    groups = connected_components(task.weights > 0, directed=False)[1]
    pulls = np.zeros_like(task.weights)
    pulls[hub] = pulls[:, hub] = (groups != groups[hub]) * _COHESION * (traffic.mean() or 10.0)
    return pulls
