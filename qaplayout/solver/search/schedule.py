"""The search from start to end.

A few short-lived populations give good layouts at once. The last one has most of the budget.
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
from qaplayout.solver.search.breeds import breed_for
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.compiling import encoded
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.population import Population
from qaplayout.solver.search.records import Records
from qaplayout.solver.search.starts import random_assignment

FIRST_LIFE = 150
"""Iterations per facility."""
LONGEST_LIFE = 600
"""Iterations per pair of facilities. Beyond that, many lives do better than one long one."""
GROWTH = 5
LAST_LIFE = 6
"""The last population has at least this many times the life of the one before."""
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
        _Succession(crew, records, [encoding.layout(assignment) for assignment in starts]).run()
    return SearchResult(records.best, alternatives(records))


class _Succession:
    def __init__(self, crew: Crew, records: Records, starts: list[Slots]) -> None:
        self.crew, self.records, self.starts = crew, records, starts
        self.budget, self.encoding = crew.budget, crew.encoding
        self.breed = breed_for(self.encoding.qap)

    @property
    def over(self) -> bool:
        return self.budget.over or self.records.proved

    def run(self) -> None:
        budget, size = self.budget, self.encoding.size
        life, given, champions = FIRST_LIFE * size, self.starts, list[Slots]()
        while not self.over and (1 + LAST_LIFE) * (share := life / budget.total) < 1 - budget.used:
            champions.append(self._live(share, given))
            # The next ones start afresh, so that they are not drawn to where the first one ended.
            life, given = min(GROWTH * life, LONGEST_LIFE * size**2), []
        while not self.over:
            self._live(1 - budget.used, [self.encoding.layout(self.records.best), *champions[-3:]])

    def _live(self, share: float, given: list[Slots]) -> Slots:
        """A population from its founding to its end, in this share of the budget. Returns its best."""
        budget, breed, end = self.budget, self.breed, self.budget.used + share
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
        return population.members.layouts[0]

    def _newcomers(self, count: int) -> Slots:
        """Random layouts. Where those would break rules, every other one is the best layout so far."""
        qap, random, binding = self.encoding.qap, self.crew.random, self.encoding.limits.binding
        assignments = [
            self.records.best if binding and number % 2 == 0 else random_assignment(qap, random)
            for number in range(count)
        ]
        return np.array([self.encoding.layout(assignment) for assignment in assignments])
