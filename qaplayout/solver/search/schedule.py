"""The search from start to end: one population after another, each longer-lived than the last."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.settings import Settings
from qaplayout.solver.control import Control
from qaplayout.solver.qap import Qap
from qaplayout.solver.search.alternatives import alternatives
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.compiling import encoded
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.population import Breed, Population
from qaplayout.solver.search.records import Records
from qaplayout.solver.search.starts import random_assignment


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
        life = 1000 * encoding.size
        while not (budget.over or records.proved):
            began = budget.used
            share = life / budget.total
            if began + 3 * share > 1:
                share = 1 - began
            founders = [records.best, *(random_assignment(qap, crew.random) for _ in range(15))]
            population = Population(
                crew,
                records,
                Breed(16, 4, (0.2, 1.0), 0.3),
                np.array([encoding.layout(one) for one in founders]),
            )
            records.keep(population.members)
            while not (budget.over or records.proved) and (progress := (budget.used - began) / share) < 1:
                population.advance(progress)
            records.keep(population.members)
            life *= 2
    return SearchResult(records.best, alternatives(records))
