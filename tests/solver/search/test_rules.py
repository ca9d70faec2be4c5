from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from qaplayout.solver.exact.proof import prove
from qaplayout.solver.qap import Spacing
from qaplayout.solver.search import best_by_moves, find_feasible, move_curve
from tests.solver.search.problems import (
    arguments,
    grid_qap,
    random_qap,
    searched,
    valid_assignments,
    with_rules,
)


def small_problem(seed):
    qap = grid_qap(seed, 5 + seed % 3, 2, 4) if seed % 2 else random_qap(seed, 6, 7, "real")
    return with_rules(qap, seed, spacings=seed % 5)


@pytest.mark.parametrize("seed", range(60))
def test_rules_and_optimum_match_brute_force(seed):
    qap = small_problem(seed)
    _, objectives, _ = valid_assignments(qap)
    found = find_feasible(qap, None, *arguments())
    assert (found.feasible, found.proved) == (len(objectives) > 0, len(objectives) == 0)
    assert len(set(found.assignment)) == qap.facility_count
    if found.feasible:
        result = searched(qap, found.assignment)
        assert all(map(qap.keeps_rules, (found.assignment, result.best, *result.alternatives)))
        assert qap.objective(result.best) == pytest.approx(objectives.min())


@pytest.mark.parametrize("way", ["proving", "counting", "searching"])
@pytest.mark.parametrize("seed", range(12))
def test_move_curve_matches_brute_force(seed, way, monkeypatch):
    if way != "proving":
        monkeypatch.setattr(move_curve, "SMALL", 0)
    if way == "searching":
        monkeypatch.setattr(move_curve, "countable_moves", lambda qap: -1)
    qap = replace(small_problem(seed), max_moves=None)
    _, objectives, moved = valid_assignments(qap)
    curve = best_by_moves(qap, 8, *arguments())
    assert len(curve) == 9
    for limit, best in enumerate(curve):
        if (moved <= limit).any():
            assert replace(qap, max_moves=limit).keeps_rules(best)
            assert qap.objective(best) == pytest.approx(objectives[moved <= limit].min())
        else:
            assert best is None


def test_move_curve_of_a_larger_plant_falls_and_keeps_each_limit():
    qap = replace(grid_qap(1, 30, 5, 7), home=np.arange(30))
    curve = best_by_moves(qap, 15, *arguments(iterations=30_000))
    assert all(qap.moved(best) <= limit for limit, best in enumerate(curve))
    assert (np.diff([qap.objective(best) for best in curve]) < 0).all()


@pytest.mark.parametrize("limit", [2, 3, 4])
def test_tabu_search_under_a_move_limit_finds_what_counting_does(limit):
    qap = replace(grid_qap(limit, 24, 4, 6), home=np.arange(24), max_moves=limit)
    proof = prove(qap, qap.home, arguments()[1])
    assert proof.proved
    assert qap.objective(searched(qap, iterations=50_000).best) == qap.objective(proof.best)


def test_a_valid_start_is_kept_and_a_faulty_one_changes_little():
    qap = replace(grid_qap(0, 20, 4, 5), spacings=(Spacing(0, 1, least=3),))
    start = np.arange(20)
    repaired = find_feasible(qap, start, *arguments()).assignment
    assert qap.keeps_rules(repaired)
    assert (repaired != start).sum() == 2
    assert np.array_equal(find_feasible(qap, repaired, *arguments()).assignment, repaired)


def test_too_many_neighbours_are_proved_impossible():
    hub = tuple(Spacing(0, other, most=1) for other in range(1, 6))
    qap = replace(grid_qap(0, 30, 6, 6), spacings=hub)
    found = find_feasible(qap, None, *arguments())
    assert (found.feasible, found.proved, qap.faults(found.assignment)) == (False, True, 1)


def test_a_clash_too_large_to_prove_is_not_called_proved():
    scattered = tuple(Spacing(*pair, least=2) for pair in combinations(range(19), 2))
    found = find_feasible(replace(grid_qap(0, 19, 6, 6), spacings=scattered), None, *arguments())
    assert (found.feasible, found.proved) == (False, False)


@pytest.mark.parametrize("seed", range(4))
def test_many_tight_rules_that_can_be_met_are_met(seed):
    qap, random = grid_qap(seed, 40, 6, 7), np.random.default_rng(seed)
    hidden = random.permutation(42)[:40]
    pairs = [(*pair, qap.distance[tuple(hidden[list(pair)])]) for pair in combinations(range(40), 2)]
    near = [Spacing(one, other, most=gap) for one, other, gap in pairs if gap <= 1][::3]
    apart = [Spacing(one, other, least=gap) for one, other, gap in pairs if gap >= 6][::10]
    qap = replace(qap, spacings=(*near, *apart))
    found = find_feasible(qap, None, *arguments())
    assert found.feasible
    best = searched(qap, found.assignment, iterations=20_000).best
    assert qap.keeps_rules(best)
    assert qap.objective(best) < qap.objective(hidden)
