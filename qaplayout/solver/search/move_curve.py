"""The best layout for every number of moves from today's."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.settings import Settings
from qaplayout.solver.control import Control
from qaplayout.solver.exact.few_moves import best_of_few_moves, countable_moves
from qaplayout.solver.exact.proof import SMALL, prove
from qaplayout.solver.qap import Qap
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.compiling import encoded
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.feasibility import find_feasible
from qaplayout.solver.search.schedule import search
from qaplayout.solver.symmetry import invariant_mirrors

FREE_PATIENCE = 0.1
"""Of the search without a move limit, which gives the curve its far end."""
MOST_SECONDS = 3.0
TABU_ITERATIONS = 4
"""Per facility, in each round."""
FEWEST_ITERATIONS = 300
"""Shorter searches would take less time than setting them up."""
LIMITS_PER_ROUND = 32


def best_by_moves(qap: Qap, most: int, settings: Settings, control: Control) -> list[Ints | None]:
    """At index K, the best assignment with at most K moved, or None if none was found to keep the rules."""
    free = replace(qap, max_moves=None)
    curve = _Curve(free, most)
    if qap.location_count < SMALL:
        _prove_limits(curve, settings, control)
        return curve.best
    counted = min(countable_moves(qap), most)
    for assignment in best_of_few_moves(qap, counted, control):
        curve.offer(assignment)
    if counted < min(most, qap.facility_count):
        fewest = find_feasible(replace(qap, max_moves=most), qap.home, settings, control)
        if not fewest.proved:
            curve.offer(fewest.assignment)
            _search_limits(curve, fewest.assignment, counted + 1, settings, control)
    return curve.best


class _Curve:
    """Never rises, since a layout also counts under every higher limit."""

    def __init__(self, qap: Qap, most: int) -> None:
        self.qap = qap
        self.best: list[Ints | None] = [None] * (most + 1)
        self.objectives = np.full(most + 1, np.inf)

    def offer(self, assignment: Ints) -> None:
        if self.qap.keeps_rules(assignment):
            objective, moved = self.qap.objective(assignment), self.qap.moved(assignment)
            for limit in moved + np.flatnonzero(objective < self.objectives[moved:] - self.qap.noise):
                self.best[limit], self.objectives[limit] = assignment, objective


def _prove_limits(curve: _Curve, settings: Settings, control: Control) -> None:
    for limit in range(len(curve.best)):
        qap = replace(curve.qap, max_moves=limit)
        if (start := find_feasible(qap, curve.best[limit], settings, control)).feasible:
            curve.offer(prove(qap, start.assignment, control).best)


def _search_limits(curve: _Curve, start: Ints, lowest: int, settings: Settings, control: Control) -> None:
    """Tabu searches under many limits, each from the best layout of a limit nearby or from the far end."""
    qap = curve.qap
    patient = replace(settings, iterations=settings.iterations and settings.iterations // 4)
    unlimited = search(
        qap, [start], patient, control.share(0.25), lambda *_: None, patience=FREE_PATIENCE
    ).best
    far_ends = invariant_mirrors(qap)[:, unlimited]
    for image in far_ends:
        curve.offer(image)
    encoding = encoded(replace(qap, max_moves=0), control)
    limits = np.arange(lowest, min(len(curve.best) - 1, qap.facility_count) + 1)
    patience = min(1.0, MOST_SECONDS / Budget.usual_seconds(encoding))
    with closing(Crew(encoding, Budget.of(encoding, settings, control, patience), settings.seed)) as crew:
        random = crew.random
        latest: dict[int, Ints] = {}
        while not crew.budget.over:
            chosen = random.choice(limits, LIMITS_PER_ROUND)
            starts = []
            for limit, draw in zip(chosen.tolist(), random.random(len(chosen)), strict=True):
                nearby = curve.best[
                    int(np.clip(limit + random.normal(0, 2 + limit / 8), 0, len(curve.best) - 1))
                ]
                if draw < 0.1:
                    starts.append(random.choice(far_ends))
                else:
                    starts.append(latest.get(limit, start) if draw < 0.4 or nearby is None else nearby)
            layouts = np.array([encoding.layout(assignment) for assignment in starts])
            tenures = 3 + (chosen * random.uniform(0.3, 3.0, len(chosen))).astype(np.int64)
            batch = crew.improve(
                layouts, max(TABU_ITERATIONS * encoding.size, FEWEST_ITERATIONS), tenures, chosen
            )
            for member in np.flatnonzero(batch.excess == 0):
                limit = int(chosen[member])
                latest[limit] = encoding.assignment(batch.layouts[member])
                if encoding.objective(batch.costs[member]) < curve.objectives[limit] - qap.noise:
                    curve.offer(latest[limit])
