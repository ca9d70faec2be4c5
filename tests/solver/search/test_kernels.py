from contextlib import closing
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from qaplayout.solver.kernels.annealing import anneal
from qaplayout.solver.kernels.lanes import LANES
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.memory import annealing_chain
from qaplayout.solver.search.starts import random_assignment
from qaplayout.solver.search.tables import Encoding
from tests.solver.search.problems import NUMBERS, arguments, grid_qap, random_qap, with_rules

SIZES = [(2, 2), (1, 5), (7, 7), (16, 16), (17, 17), (5, 40), (20, 70), (32, 48)]
SYMMETRIES = list(product((False, True), repeat=2))


def improved(encoding, assignments, iterations):
    """The batch, and the workspace as its last search left it."""
    with closing(Crew(encoding, Budget(arguments()[1], 10**9, 1.0), seed=1)) as crew:
        layouts = np.array([encoding.layout(assignment) for assignment in assignments])
        return crew.improve(layouts, iterations, np.full(len(layouts), 9)), crew._workspaces[0][0]


@pytest.mark.parametrize("symmetric", SYMMETRIES)
@pytest.mark.parametrize("numbers", NUMBERS)
def test_running_costs_equal_fresh_ones(numbers, symmetric):
    for seed, (count, locations) in enumerate(SIZES):
        qap = random_qap(seed, count, locations, numbers, symmetric)
        encoding = Encoding(qap)
        batch, workspace = improved(encoding, [np.arange(count)], 500)
        best = qap.objective(encoding.assignment(batch.layouts[0]))
        assert encoding.objective(batch.costs[0]) == pytest.approx(best, rel=1e-11)
        assert best <= qap.objective(np.arange(count))
        assert sorted(workspace.p[:locations]) == list(range(locations))


@pytest.mark.parametrize("symmetric", SYMMETRIES)
@pytest.mark.parametrize("numbers", NUMBERS)
def test_table_of_swaps_stays_right(numbers, symmetric):
    count, locations = 18, 35
    qap = random_qap(3, count, locations, numbers, symmetric)
    encoding = Encoding(qap)
    # The table is complete for the layout before the last swap, which is where a search one shorter ends.
    layout = improved(encoding, [np.arange(count)], 199)[1].p[:locations].copy()
    encoding = Encoding(qap)
    workspace = improved(encoding, [np.arange(count)], 200)[1]
    last = np.flatnonzero(workspace.p[:locations] != layout)
    table = workspace.delta.reshape(-1, count, LANES).transpose(1, 0, 2).reshape(count, -1)
    cost = qap.objective(encoding.assignment(layout))
    for i, j in zip(*np.triu_indices(count, 1, locations), strict=True):
        if i not in last and j not in last:
            swapped = layout.copy()
            swapped[[i, j]] = layout[[j, i]]
            change = qap.objective(encoding.assignment(swapped)) - cost
            assert table[i, j] * encoding.unit == pytest.approx(change, abs=1e-10 * abs(cost))


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [("whole", np.int32), ("negative", np.int32), ("decimal", np.int32), ("huge", float), ("real", float)],
)
def test_number_type_is_the_narrowest_exact_one(numbers, expected):
    assert Encoding(random_qap(0, 20, 20, numbers)).tables.flow.dtype == expected


@pytest.mark.parametrize("scale", [10**5, 10**6, 3 * 10**6, 10**7, 10**8])
def test_nothing_overflows_around_32_bits(scale):
    qap = grid_qap(0, 12, 3, 4)
    qap = replace(qap, flow=qap.flow * scale + (qap.flow > 0))
    encoding = Encoding(qap)
    batch, _ = improved(encoding, [np.arange(12)], 2000)
    assert encoding.objective(batch.costs[0]) == qap.objective(encoding.assignment(batch.layouts[0]))


def test_twins_and_idle_facilities_are_found():
    flow = np.zeros((6, 6))
    flow[1, [2, 3, 4]] = 5, 5, 6
    flow[2, 3] = flow[3, 2] = 1
    encoding = Encoding(replace(grid_qap(0, 6, 2, 4), flow=flow))
    assert encoding.order.tolist() == [1, 2, 3, 4, 0, 5]
    assert encoding.tables.kind[:8].tolist() == [1, 2, 2, 4, 0, 0, 0, 0]


@pytest.mark.parametrize("seed", range(20))
def test_running_excess_equals_a_fresh_count(seed):
    qap = with_rules(grid_qap(seed, 20, 4, 6), seed, spacings=25)
    encoding, random = Encoding(qap), np.random.default_rng(seed)
    batch, _ = improved(encoding, [random_assignment(qap, random) for _ in range(4)], 60)
    for layout, cost, excess in zip(batch.layouts, batch.costs, batch.excess, strict=True):
        assert qap.faults(encoding.assignment(layout)) == excess
        assert qap.objective(encoding.assignment(layout)) == encoding.objective(cost)


@pytest.mark.parametrize("symmetric", SYMMETRIES)
@pytest.mark.parametrize("numbers", ["negative", "real"])
def test_annealing_keeps_its_table_right_and_ends_in_a_local_optimum(numbers, symmetric):
    qap = random_qap(5, 17, 22, numbers, symmetric)
    encoding = Encoding(qap)
    chain = annealing_chain(
        encoding.tables, encoding.layout(np.arange(17)), np.random.default_rng(0).exponential(size=99), seed=3
    )
    for temperature in (50.0, 5.0, 1e-9):
        anneal(encoding.tables, encoding.limits, encoding.max_moves, chain, temperature, 100_000)
    at = encoding.assignment(chain.p)
    fresh = qap.linear + qap.flow @ qap.distance[:, at].T + qap.flow.T @ qap.distance[at]
    assert chain.table[:17, :22] * encoding.unit == pytest.approx(fresh)
    for i, j in zip(*np.triu_indices(17, 1, 22), strict=True):
        swapped = chain.p.copy()
        swapped[[i, j]] = chain.p[[j, i]]
        assert qap.objective(encoding.assignment(swapped)) >= qap.objective(at) - 1e-6
