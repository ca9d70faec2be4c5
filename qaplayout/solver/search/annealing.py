"""Cools layouts from a melt, which finds the broad plan of a large problem sooner than tabu search can."""

from functools import partial

import numpy as np

from qaplayout.solver.kernels.annealing import Chain, anneal
from qaplayout.solver.kernels.swaps import Slots
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.memory import annealing_chain
from qaplayout.solver.search.tables import Encoding

WORK_SECONDS = 1e-9
"""About what a unit of the kernel's work takes."""
SLICE_WORK = 10_000_000
FEWEST_SLICES = 100
SAMPLED_SWAPS = 400
HOT = 0.3
COLD = 0.01


def annealed(crew: Crew, layouts: Slots, share: float) -> Slots:
    """Cools all the layouts together, in this share of the whole budget."""
    encoding, budget = crew.encoding, crew.budget
    typical = _typical_change(encoding, layouts[0], crew.random)
    hot, cold = HOT * typical, COLD * typical
    chains = [
        annealing_chain(encoding.tables, layout, int(crew.random.integers(2**62))) for layout in layouts
    ]
    work_per_iteration = encoding.iteration_seconds / WORK_SECONDS
    slice_work = int(
        np.clip(share * budget.total * work_per_iteration / len(chains) / FEWEST_SLICES, 1, SLICE_WORK)
    )

    def advance(chain: Chain, temperature: float) -> None:
        if not budget.control.over:
            anneal(encoding.tables, encoding.limits, encoding.max_moves, chain, temperature, slice_work)

    began = budget.used
    while not budget.over and (progress := (budget.used - began) / share) < 1:
        crew.run([partial(advance, chain, hot * (cold / hot) ** progress) for chain in chains], brief=False)
        budget.spent += 1 + int(len(chains) * slice_work / work_per_iteration)
    return np.array([chain.p for chain in chains])


def _typical_change(encoding: Encoding, layout: Slots, random: np.random.Generator) -> float:
    """About how much a swap changes the cost of a random layout."""
    tables, size = encoding.tables, encoding.size
    places = random.permutation(layout)
    one, other = random.integers(size, size=SAMPLED_SWAPS), random.integers(len(layout), size=SAMPLED_SWAPS)
    here, there, other = places[one], places[other], np.minimum(other, size)
    changes = np.zeros(SAMPLED_SWAPS)
    for flow, distance in zip(tables.flow, tables.distance, strict=True):
        farther = (distance[there].astype(np.float64) - distance[here])[:, places[:size]]
        changes += ((flow[one, :size] - flow[other, :size]) * farther).sum(axis=1)
    return float(np.abs(changes).mean()) or 1.0
