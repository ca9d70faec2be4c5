"""The search from start to end.

No one way of searching suits all problems. Two race each other in ever longer heats, and the winner of the
last heat has the rest of the budget, which is most of it.
"""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.settings import Settings
from qaplayout.solver.control import Control
from qaplayout.solver.kernels.swaps import Slots
from qaplayout.solver.qap import Qap
from qaplayout.solver.search.alternatives import alternatives
from qaplayout.solver.search.annealing import annealed
from qaplayout.solver.search.breeds import ANNEALED, WANDERING, Breed
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.compiling import encoded
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.population import Population
from qaplayout.solver.search.records import Records
from qaplayout.solver.search.starts import random_assignment

FIRST_HEAT = 200
"""Iterations per facility."""
LONGEST_HEAT = 2_000
"""Iterations per pair of facilities. Beyond that, many short lives do better than one long one."""
GROWTH = 4
FINAL = 20
"""A heat is run only if it leaves this many times its length for the final."""
SAMPLES = 8
"""How often in its life a population is looked through for alternatives."""


@dataclass(frozen=True)
class SearchResult:
    best: Ints
    alternatives: tuple[Ints, ...] = ()


def search(
    qap: Qap,
    starts: Sequence[Ints],
    settings: Settings,
    control: Control,
    on_best: Callable[[Ints, float], None],
    *,
    lower_bound: float | None = None,
    patience: float = 1.0,
) -> SearchResult:
    """Improves on complete assignments. `on_best` hears of each better one that keeps the rules.

    Without a time limit or iterations in `settings`, `patience` scales how long the search goes on.
    """
    start = min(starts, key=lambda assignment: (qap.faults(assignment), qap.objective(assignment)))
    if control.over or not qap.facility_count or qap.location_count < 2:
        return SearchResult(start)
    encoding = encoded(qap, control)
    records = Records(encoding, start, on_best, lower_bound)
    budget = Budget.of(encoding, settings, control, patience)
    with closing(Crew(encoding, budget, settings.seed)) as crew:
        _Race(crew, records, [encoding.layout(assignment) for assignment in starts]).run()
    return SearchResult(records.best, alternatives(records))


class _Race:
    def __init__(self, crew: Crew, records: Records, starts: list[Slots]) -> None:
        self.crew, self.records, self.starts = crew, records, starts
        self.budget, self.encoding = crew.budget, crew.encoding

    @property
    def over(self) -> bool:
        return self.budget.over or self.records.proved

    def run(self) -> None:
        budget, size = self.budget, self.encoding.size
        length, leader = FIRST_HEAT * size, ANNEALED
        winners: list[Slots] = []
        while not self.over and (2 + FINAL) * (share := length / budget.total) < 1 - budget.used:
            # Later heats start afresh, so that they are not drawn to where the first ones ended.
            heat = {
                breed: self._live(breed, share, [] if winners else self.starts)
                for breed in (ANNEALED, WANDERING)
            }
            leader = min(heat, key=lambda breed: heat[breed].merit)
            winners.append(heat[leader].members.layouts[0])
            length = min(GROWTH * length, max(LONGEST_HEAT * size**2, length))
        while not self.over:
            self._live(leader, 1 - budget.used, [self.encoding.layout(self.records.best), *winners[-2:]])

    def _live(self, breed: Breed, share: float, given: list[Slots]) -> Population:
        """A population from its founding to its end, in this share of the budget."""
        budget, end = self.budget, self.budget.used + share
        iterations = share * budget.total / self.encoding.size
        founders = self._newcomers(breed.size(iterations))
        if breed.annealing:
            founders = annealed(
                self.crew,
                self.records,
                founders,
                share * breed.annealing_share(iterations, self.encoding.size),
            )
        began, samples = budget.used, 0
        population = Population(self.crew, self.records, breed, founders, given)
        while not self.over and budget.used < end:
            progress = (budget.used - began) / (end - began)
            if progress * SAMPLES >= samples:
                self.records.keep(population.members)
                samples += 1
            population.advance(progress, (end - budget.used) * budget.total)
        self.records.keep(population.members)
        return population

    def _newcomers(self, count: int) -> Slots:
        """Random layouts. Where those would break rules, every other one is the best layout so far."""
        qap, random, binding = self.encoding.qap, self.crew.random, self.encoding.limits.binding
        assignments = [
            self.records.best if binding and number % 2 == 0 else random_assignment(qap, random)
            for number in range(count)
        ]
        return np.array([self.encoding.layout(assignment) for assignment in assignments])
