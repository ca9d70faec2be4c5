"""Cools layouts from a melt, which finds the broad plan of a large problem sooner than tabu search can."""

from functools import partial

import numpy as np

from qaplayout.solver.kernels.annealing import ROW_WORK, Chain, anneal
from qaplayout.solver.kernels.lanes import LANES
from qaplayout.solver.kernels.swaps import Slots
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.memory import annealing_chain
from qaplayout.solver.search.records import Records
from qaplayout.solver.search.tables import Encoding

WORK_SECONDS = 1.3e-9
"""About what a unit of the kernel's work takes."""
SLICE_WORK = 4_000_000
FEWEST_SLICES = 16
DRAWS = 2_000
SAMPLED_SWAPS = 400
HOT, COLD = 0.16, 0.016
"""The first and the last temperature, as shares of a typical swap's change of cost."""
USUAL_SIZE, USUAL_SWAPS = 120, 400
"""Those suit so many facilities, each of which is swapped so many times."""
GLANCES = 20
"""How often a layout on its way down is offered as the best so far."""


def annealed(crew: Crew, records: Records, layouts: Slots, share: float) -> Slots:
    """Cools all the layouts together, in this share of the whole budget."""
    encoding, budget = crew.encoding, crew.budget
    seeds = crew.random.integers(2**62, size=len(layouts)).tolist()
    luck = crew.random.exponential(size=DRAWS + encoding.width)
    chains = [
        annealing_chain(encoding.tables, layout, luck, seed)
        for layout, seed in zip(layouts, seeds, strict=True)
    ]
    work_per_iteration = encoding.iteration_seconds / WORK_SECONDS
    chain_work = share * budget.total * work_per_iteration / len(chains)
    slice_work = int(np.clip(chain_work / FEWEST_SLICES, 1, SLICE_WORK))
    typical = _typical_change(encoding, layouts[0], crew.random)
    hot, cold = _temperatures(encoding, chain_work)
    threads = min(crew.threads, len(chains))

    def cool(some: list[Chain], temperature: float) -> None:
        for chain in some:
            if not budget.control.over:
                anneal(encoding.tables, encoding.limits, encoding.max_moves, chain, temperature, slice_work)

    began, glances = budget.used, GLANCES // 2
    while not budget.over and (progress := (budget.used - began) / share) < 1:
        temperature = typical * hot * (cold / hot) ** progress
        crew.run(
            [partial(cool, chains[thread::threads], temperature) for thread in range(threads)], brief=True
        )
        budget.spent += 1 + int(len(chains) * slice_work / work_per_iteration)
        if slice_work == SLICE_WORK and (progress * GLANCES >= glances or budget.over):
            records.offer(encoding.assignment(chains[0].p))
            glances += 1
    return np.array([chain.p for chain in chains])


def _temperatures(encoding: Encoding, work: float) -> tuple[float, float]:
    """A large problem freezes later. One that can afford few swaps must not spend them on melting."""
    flow, size = encoding.tables.flow, encoding.size
    rows_changed = min(2 * np.count_nonzero(flow) / size, len(flow) * size)
    swaps_each = work / (size + rows_changed * (ROW_WORK + encoding.width / LANES)) / size
    hot = HOT * np.clip(np.sqrt(swaps_each / USUAL_SWAPS), 0.25, 1.5)
    return float(hot), COLD * min(1.0, (USUAL_SIZE / size) ** 0.45)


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
