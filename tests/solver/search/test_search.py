from dataclasses import replace

import numpy as np
import pytest

from qaplayout.model.run import Observer
from qaplayout.solver.search import find_feasible, search
from qaplayout.solver.search.breeds import ANNEALED, WANDERING, breed_for
from tests.solver.search.problems import (
    NUMBERS,
    arguments,
    grid_qap,
    random_qap,
    searched,
    valid_assignments,
    with_rules,
)


def hidden_grid(rows, columns):
    """Flows between the neighbours of a shuffled grid, and the cost of finding that grid again."""
    qap = grid_qap(0, rows * columns, rows, columns)
    order = np.random.default_rng(0).permutation(rows * columns)
    flow = (qap.distance == 1)[np.ix_(order, order)].astype(float)
    return replace(qap, flow=flow), flow.sum()


@pytest.mark.parametrize("numbers", NUMBERS)
def test_finds_the_optimum_with_every_kind_of_number(numbers):
    qap = random_qap(1, 6, 8, numbers)
    assert qap.objective(searched(qap, iterations=5_000).best) == pytest.approx(
        valid_assignments(qap)[1].min()
    )


def test_finds_a_hidden_grid_and_ends_at_the_lower_bound():
    qap, optimum = hidden_grid(6, 7)
    result = search(qap, [np.arange(42)], *arguments(iterations=10**9), lambda *_: None, lower_bound=optimum)
    assert qap.objective(result.best) == optimum


@pytest.mark.parametrize(
    "qap",
    [grid_qap(0, 36, 6, 7), random_qap(0, 24, 24, "huge"), with_rules(grid_qap(3, 20, 4, 6), 3)],
    ids=["grid", "noise", "rules"],
)
def test_a_seed_and_a_budget_give_one_history_on_any_number_of_threads(qap):
    start = find_feasible(qap, None, *arguments()).assignment

    def history(**options):
        heard = []
        # This budget has room for several populations.
        options = arguments(iterations=5_000 * qap.facility_count, **options)
        result = search(qap, [start], *options, lambda best, _: heard.append(best.tolist()))
        return heard, [other.tolist() for other in result.alternatives]

    assert history(seed=1, threads=1) == history(seed=1, threads=3) != history(seed=2)


def test_each_new_best_is_better_and_comes_with_its_exact_cost():
    qap, heard = grid_qap(2, 40, 5, 8), []
    result = search(qap, [np.arange(40)], *arguments(iterations=50_000), lambda *best: heard.append(best))
    assert [objective for _, objective in heard] == [qap.objective(best) for best, _ in heard]
    assert (np.diff([qap.objective(np.arange(40)), *(objective for _, objective in heard)]) < 0).all()
    assert np.array_equal(heard[-1][0], result.best)


@pytest.mark.parametrize("iterations", [0, 1, 100])
def test_a_tiny_budget_never_loses_a_good_start(iterations):
    qap = grid_qap(2, 30, 5, 6)
    good = searched(qap, iterations=30_000).best
    assert qap.objective(searched(qap, good, iterations=iterations).best) <= qap.objective(good)


def test_a_stop_ends_a_search_that_has_no_end_in_sight():
    qap, observer = grid_qap(0, 60, 6, 10), Observer()
    result = search(
        qap, [np.arange(60)], *arguments(observer, iterations=10**12), lambda *_: observer.stop.set()
    )
    assert qap.objective(result.best) < qap.objective(np.arange(60))


def test_alternatives_are_near_the_best_and_have_other_neighbours():
    qap = grid_qap(4, 20, 4, 5)
    result = searched(qap, iterations=50_000)
    layouts = [result.best, *result.alternatives]
    costs = [qap.objective(layout) for layout in layouts]
    assert len(layouts) == 4
    assert costs == sorted(costs)
    assert costs[-1] <= 1.05 * costs[0]
    neighbours = [qap.distance[np.ix_(layout, layout)] == 1 for layout in layouts]
    for index, one in enumerate(neighbours):
        assert all((one & other).sum() < 0.8 * one.sum() for other in neighbours[:index])


@pytest.mark.parametrize("size", [5, 12])
def test_only_a_problem_without_any_structure_is_left_to_wandering(size):
    grid, noise = grid_qap(0, size**2, size, size, density=1), random_qap(0, size**2, size**2)
    assert breed_for(noise) is WANDERING
    assert breed_for(grid) is breed_for(replace(noise, flow=noise.flow**8)) is ANNEALED
