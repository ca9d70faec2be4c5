import json
import threading
from itertools import permutations

import numpy as np
import pytest

import qaplayout
from qaplayout import InputError, solver
from tests.data import INPUTS

CHAIN = [[0, 5, 0], [0, 0, 2], [1, 0, 0]]


def test_the_public_names():
    names = ["InputError", "Project", "Result", "evaluate", "export", "from_matrix", "read", "solve"]
    assert qaplayout.__all__ == names
    assert [getattr(qaplayout, name).__name__ for name in names] == names
    assert not hasattr(qaplayout, "result_of")


def test_matrices_in_memory_are_solved_to_the_optimum():
    flows, distances = np.random.default_rng(3).integers(-2, 9, (2, 6, 6)) + np.array([0, 2])[:, None, None]
    result = qaplayout.solve(qaplayout.from_matrix(flows, distances=distances), threads=1)

    def cost(order):
        return (flows * distances[np.ix_(order, order)]).sum()

    found = [location - 1 for (location,) in result.placements.values()]
    assert result.cost == cost(found) == min(map(cost, permutations(range(6))))
    assert result.optimal
    assert json.loads(json.dumps(result.to_dict()))["cost"] == result.cost
    assert "proved optimal" in str(result)


def test_evaluate_takes_numbers_and_cells():
    project = qaplayout.from_matrix(CHAIN, names=["Saw", "Mill", "Store"], grid=(2, 2))
    result = qaplayout.evaluate(project, {"saw": 1, "Mill": "B2", "Store": [2]})
    assert (result.cost, result.placements) == (13, {"Saw": [1], "Mill": [4], "Store": [2]})
    assert qaplayout.evaluate(project, result.placements) == result


def test_between_counts_a_pair_once():
    costs = [
        qaplayout.evaluate(qaplayout.from_matrix([[0, 3], [3, 0]], between=between), {"1": 1, "2": 2}).cost
        for between in (False, True)
    ]
    assert costs == [6, 3]


@pytest.mark.parametrize(
    ("placements", "words"),
    [
        ({"1": 1, "2": 1, "3": 3}, "2 cannot stand on A1"),
        ({"1": 1, "2": 2}, "no place for 3"),
        ({"1": 1, "2": 2, "Paint": 3}, "no facility “Paint”"),
        ({"1": 0}, "no location 0"),
    ],
)
def test_bad_placements(placements, words):
    with pytest.raises(InputError, match=words):
        qaplayout.evaluate(qaplayout.from_matrix(CHAIN), placements)


@pytest.mark.parametrize(
    ("flows", "options", "words"),
    [
        ([[0, 1], [2]], {}, "square matrix of numbers"),
        ([[0, 1, 2]], {}, r"shape \(1, 3\)"),
        ([[0, np.nan], [0, 0]], {}, r"nan at \[0, 1\]"),
        (CHAIN, {"grid": (1.5, 3)}, "ROWSxCOLUMNS"),
        (CHAIN, {"names": "AB"}, "2 names"),
        (CHAIN, {"names": "ABa"}, "Two facilities"),
        (CHAIN, {"grid": "1x3", "distances": CHAIN}, "just one way"),
    ],
)
def test_bad_matrices(flows, options, words):
    with pytest.raises(InputError, match=words):
        qaplayout.from_matrix(flows, **options)


def test_assumptions_become_python_warnings():
    with pytest.warns(UserWarning, match="grid"):
        qaplayout.read(str(INPUTS / "shop-chart.csv"))


def test_a_stopped_run_still_places_every_facility():
    stop = threading.Event()
    project = qaplayout.from_matrix(np.random.default_rng(0).integers(0, 9, (30, 30)))
    result = qaplayout.solve(project, on_progress=lambda progress: stop.set(), stop=stop, threads=1)
    assert all(result.placements.values())
    assert any("stopped early" in warning for warning in result.warnings)


def test_the_same_seed_and_budget_give_the_same_layout():
    project = qaplayout.from_matrix(np.random.default_rng(1).integers(0, 9, (16, 16)))
    first, second = (qaplayout.solve(project, seed=5, iterations=2000) for _ in range(2))
    assert first.placements == second.placements


@pytest.mark.parametrize("blocks", [[[1, 2, 3]], [1, 2, 3], np.arange(1, 4), "A1:C1", ["A1:C1"]], ids=repr)
def test_one_block_needs_no_list_around_it(blocks, monkeypatch):
    start = qaplayout.evaluate(qaplayout.from_matrix(CHAIN, grid="1x3"), {"1": 1, "2": 3, "3": 2}).project
    asked, resolve = [], solver.resolve_blocks
    monkeypatch.setattr(solver, "resolve_blocks", lambda *given: asked.append(given[1]) or resolve(*given))
    assert qaplayout.solve(start, blocks=blocks).cost == 9
    assert asked == [[(0, 1, 2)]]


def test_numpys_numbers_are_taken_and_can_be_saved(tmp_path):
    two = np.int64(2)
    project = qaplayout.read(INPUTS / "shop-chart.csv", grid=[two, 4], cell_size=two, speed=np.float32(50))
    qaplayout.export(qaplayout.solve(project, seed=two, time_limit=np.float64(9)), tmp_path / "a.qapl")
    assert qaplayout.evaluate(qaplayout.read(tmp_path / "a.qapl")).cost == 2 * 10741


@pytest.mark.parametrize("options", [{"starts": 2.5}, {"seed": "a"}, {"time_limit": "1"}, {"method": 3}])
def test_an_option_of_the_wrong_type_is_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        qaplayout.solve(qaplayout.from_matrix(CHAIN), **options)
