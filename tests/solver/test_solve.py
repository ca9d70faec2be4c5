import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.run import Observer
from qaplayout.model.settings import Method
from qaplayout.model.site import Grid
from qaplayout.solver import solve
from tests.solver.problems import (
    assert_sound,
    best_weighed_cost,
    is_valid,
    nugent_12,
    project_of,
    random_project,
    weighed_cost,
    with_facility,
    with_settings,
)

METHODS = list(Method)


def thirty(**settings):
    return project_of(Grid(5, 6), np.random.default_rng(0).integers(0, 9, (30, 30)), **settings)


def test_importing_the_solver_loads_neither_numba_nor_scipy():
    code = "import sys, qaplayout.solver as s; s.is_compiled(); print({'numba', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_small_problems_equal_brute_force_on_every_kind_of_site():
    for seed in range(90):
        project = random_project(seed, method=METHODS[seed % 3])
        outcome, best = solve(project), best_weighed_cost(project)
        assert_sound(project, outcome)
        assert outcome.run.optimal == (best is not None)
        if best is not None:
            assert weighed_cost(project, outcome.run.layout) == pytest.approx(best)


def test_larger_problems_end_valid_and_no_worse_than_they_began():
    for seed in range(45):
        method = [Method.HEURISTIC, Method.HEURISTIC, Method.AUTO][seed % 3]
        phases = ("1", "3") if seed % 4 == 0 else None
        project = random_project(seed, small=False, method=method, phases=phases, iterations=500)
        outcome = solve(project)
        assert_sound(project, outcome)
        if project.layout.complete and is_valid(project, project.layout):
            assert weighed_cost(project, outcome.run.layout) <= weighed_cost(project, project.layout)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("site", [Grid(2, 2), Grid(4, 4), Grid(30, 30)], ids=["small", "medium", "large"])
@pytest.mark.parametrize("count", [0, 1, 4])
def test_no_flow_and_hardly_a_facility(method, site, count):
    project = project_of(site, np.zeros((count, count)), method=method, iterations=100)
    outcome = solve(project)
    assert_sound(project, outcome)
    assert (outcome.run.cost, outcome.run.optimal) == (0, True)


@pytest.mark.parametrize("phases", [None, ("1", "2a", "2b", "3")])
def test_everything_is_pinned(phases):
    pins = [Rule(RuleKind.PIN, facility, cells=(3 * facility,)) for facility in range(3)]
    project = project_of(Grid(1, 20), np.ones((3, 3)), pins, phases=phases)
    outcome = solve(project)
    assert_sound(project, outcome)
    assert (outcome.run.cost, outcome.run.optimal) == (24, True)


def test_too_small_a_site_is_refused():
    with pytest.raises(InputError, match="8 facilities and only 6 locations"):
        solve(project_of(Grid(2, 3), np.ones((8, 8))))


@pytest.mark.parametrize("method", [Method.AUTO, Method.EXACT])
def test_nugent_12_is_proved(method):
    run = solve(nugent_12(method=method)).run
    assert (run.cost, run.lower_bound, run.optimal) == (289, 289, True)


def test_the_heuristic_claims_no_proof():
    run = solve(nugent_12()).run
    assert (run.cost, run.lower_bound, run.optimal) == (289, 247, False)


def test_a_small_problem_runs_the_phases_that_are_asked_for():
    chart = np.random.default_rng(0).integers(0, 9, (9, 9))
    run = solve(project_of(Grid(3, 3), chart, method=Method.HEURISTIC, phases=("1", "2a"))).run
    assert [stage.phase for stage in run.stages] == ["1", "2a"]
    assert run.optimal


def test_the_search_follows_the_heuristic_and_repeats_for_a_seed():
    project = thirty(iterations=20_000, seed=5)
    outcome = solve(project)
    assert_sound(project, outcome)
    assert [stage.phase for stage in outcome.run.stages] == ["1", "2a", "2b", "3", "search"]
    assert outcome.run.cost < outcome.run.stages[-2].cost
    assert solve(with_settings(project, threads=2)).run.layout == outcome.run.layout


def test_keep_searching_goes_on_from_the_layout_with_a_new_seed():
    project = thirty(iterations=2_000)
    for seed in (1, 2):
        before = project.with_run(solve(project).run) if project.run is None else project
        outcome = solve(before, keep_searching=True)
        assert_sound(before, outcome)
        assert [stage.phase for stage in outcome.run.stages] == ["search"]
        assert outcome.run.cost <= before.run.cost
        assert outcome.run.settings.seed == seed
        project = before.with_run(outcome.run)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("after_steps", [0, 1, 12])
def test_a_stop_leaves_a_complete_valid_layout(method, after_steps):
    rules = Rule(RuleKind.ZONE, 3, cells=(0, 1)), Rule(RuleKind.APART, 0, 1, distance=6)
    project, heard = thirty(method=method, rules=rules), []
    observer = Observer(
        on_step=lambda step: heard.append(step) or (len(heard) >= after_steps and observer.stop.set())
    )
    if not after_steps:
        observer.stop.set()
    outcome = solve(project, observer)
    assert_sound(project, outcome)
    assert (outcome.run.stopped, outcome.run.optimal, outcome.unmet) == (True, False, ())


def test_a_stopped_proof_returns_its_layout_and_a_bound():
    chart = np.random.default_rng(0).integers(0, 9, (24, 24)) ** 3
    project = project_of(Grid(4, 6), chart, method=Method.EXACT, iterations=100)
    observer = Observer(on_progress=lambda progress: progress.phase == "exact" and observer.stop.set())
    outcome = solve(project, observer)
    assert_sound(project, outcome)
    assert not outcome.run.optimal
    assert outcome.run.lower_bound >= solve(with_settings(project, method=Method.HEURISTIC)).run.lower_bound


@pytest.mark.parametrize("method", METHODS)
def test_of_mirror_images_the_one_nearest_today_wins(method):
    best = np.array(solve(nugent_12()).run.layout.cells).ravel()
    for mirror in (np.arange(12)[::-1], np.arange(12).reshape(3, 4)[::-1].ravel()):
        today = Layout.of_locations(mirror[best][[1, 0, *range(2, 12)]])
        project = replace(nugent_12(method=method), today=today)
        outcome = solve(project)
        assert_sound(project, outcome)
        assert outcome.run.layout == Layout.of_locations(mirror[best])


@pytest.mark.parametrize(("move_cost", "moved"), [(4.0, [1]), (6.0, [])])
def test_a_move_is_made_only_if_it_pays(move_cost, moved):
    today = Layout.of_locations([0, 6])
    project = replace(project_of(Grid(1, 14), [[0, 1], [0, 0]]), layout=today, today=today)
    project = with_facility(with_facility(project, 0, move_cost=100.0), 1, move_cost=move_cost)
    run = solve(project).run
    assert (run.layout.moved_from(today), run.cost) == (moved, 1 if moved else 6)
