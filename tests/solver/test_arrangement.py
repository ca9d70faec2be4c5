from itertools import combinations

import numpy as np
import pytest

from qaplayout.solver.arrangement import MOST_SWAPS, Arrangement, tables_of
from tests.solver.problems import best_objective, random_qap


def arranged(qap, assignment):
    arrangement = Arrangement(qap, tables_of(qap))
    arrangement.go_to(assignment)
    return arrangement


def first_paying_swap(qap, assignment, dummies):
    places = np.concatenate([assignment, dummies])
    for first, second in combinations(range(len(places)), 2):
        swapped = places.copy()
        swapped[[first, second]] = places[[second, first]]
        mine = swapped[: len(assignment)]
        if qap.keeps_rules(mine) and qap.objective(mine) <= qap.objective(assignment) - qap.least_gain:
            return mine, swapped[len(assignment) :]
    return None, None


def test_the_running_cost_equals_a_fresh_one():
    for seed in range(60):
        (qap, start), random = random_qap(seed), np.random.default_rng(seed)
        arrangement = arranged(qap, start)
        for _ in range(10):
            assignment = random.permutation(qap.location_count)[: qap.facility_count]
            assignment[random.random(qap.facility_count) < 0.2] = -1
            arrangement.go_to(assignment)
            assert arrangement.objective == pytest.approx(qap.objective(assignment), abs=qap.noise)


def test_a_block_is_placed_as_well_as_by_brute_force():
    for seed in range(300):
        (qap, start), random = random_qap(seed), np.random.default_rng(seed)
        block = random.permutation(qap.location_count)[: random.integers(2, 8)]
        arrangement = arranged(qap, start)
        facilities = arrangement.facilities_on(block)
        if (places := arrangement.best_places(facilities, block, lambda: False)) is not None:
            arrangement.put(facilities, places)
            assert arrangement.objective < qap.objective(start)
        assert qap.keeps_rules(arrangement.at)
        assert arrangement.objective == pytest.approx(best_objective(qap, start, block), abs=2 * qap.noise)


def test_pairwise_exchange_makes_the_first_swap_that_pays_and_keeps_the_rules():
    for seed in range(150):
        qap, assignment = random_qap(seed)
        arrangement, swaps = arranged(qap, assignment), 0
        dummies = arrangement.vacant(np.arange(qap.location_count))
        for _ in arrangement.exchange(np.arange(qap.facility_count), dummies):
            assignment, dummies = first_paying_swap(qap, assignment, dummies)
            assert arrangement.at.tolist() == assignment.tolist()
            swaps += 1
        assert swaps == MOST_SWAPS or first_paying_swap(qap, assignment, dummies)[0] is None
