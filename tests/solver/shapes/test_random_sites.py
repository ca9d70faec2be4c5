"""What holds on any site, as judged by a checker that shares nothing with the product."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from qaplayout.model.run import Observer, replay
from qaplayout.solver import move_curve, resolve_blocks, solve
from qaplayout.solver.control import Control
from qaplayout.solver.pins import has_shapes
from qaplayout.solver.shapes import links
from qaplayout.solver.shapes import scene as scenes
from qaplayout.solver.shapes.annealer import Annealer, Cooling
from qaplayout.solver.shapes.attempts import Attempt, exploring_ways, refining_ways
from qaplayout.solver.shapes.task import Task
from qaplayout.solver.shapes.ways import ways_of
from tests.solver.shapes.checker import Checker
from tests.solver.shapes.sites import random_project

SEEDS = range(1, 41)


@cache
def solved(seed):
    project, _ = random_project(seed, iterations=2_000)
    told = []
    return project, solve(project, Observer(on_step=told.append)), told


def objective(project, layout):
    moved = layout.moved_from(project.today) if project.today else []
    return Checker(project.problem).cost(layout) + sum(project.problem.facilities[i].move_cost for i in moved)


def test_the_sites_are_of_every_kind_and_the_checker_can_fail():
    projects = [random_project(seed) for seed in SEEDS]
    problems = [project.problem for project, _ in projects]
    assert all(has_shapes(project) for project, _ in projects)
    assert len({(problem.site.metric, problem.site.floors > 1) for problem in problems}) == 6
    assert len({(rule.kind, rule.exact) for problem in problems for rule in problem.rules}) == 5
    assert any(sum(problem.cell_counts) == len(problem.site.free) for problem in problems)
    for project, hidden in projects:
        checker = Checker(project.problem)
        assert checker.faults(hidden, project.today, project.settings.max_moves) == []
        assert checker.faults(hidden.with_moves({0: hidden.cells[0][1:]}))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_valid_layout_is_found_and_its_steps_lead_to_it(seed):
    project, outcome, told = solved(seed)
    checker, layout = Checker(project.problem), outcome.run.layout
    assert outcome.unmet == ()
    for each in (layout, *outcome.alternatives):
        assert checker.faults(each, project.today, project.settings.max_moves) == []
    assert outcome.run.cost == pytest.approx(checker.cost(layout))
    assert tuple(told) == outcome.steps
    assert replay(project.layout, told) == layout
    for count, step in enumerate(told, 1):
        assert step.cost == pytest.approx(checker.cost(replay(project.layout, told[:count])))
    if not checker.faults(project.layout):
        assert objective(project, layout) <= objective(project, project.layout) + 1e-6


@pytest.mark.parametrize("seed", SEEDS[:10])
def test_searching_on_never_makes_it_worse(seed):
    project, outcome, _ = solved(seed)
    again = solve(replace(project, layout=outcome.run.layout), keep_searching=True)
    assert objective(project, again.run.layout) <= objective(project, outcome.run.layout) + 1e-6


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_the_seed_and_the_iterations_decide_the_layout_on_any_number_of_threads(seed):
    project, outcome, _ = solved(seed)
    threads = 1 + 2 * (seed % 2)
    assert solve(replace(project, settings=replace(project.settings, threads=threads))).steps == outcome.steps


@pytest.mark.parametrize("seed", SEEDS[:25])
def test_the_kernel_agrees_with_the_checker_after_every_kind_of_attempt(seed, monkeypatch):
    monkeypatch.setattr(scenes, "_INERTIA", 0.0)
    monkeypatch.setattr(links, "_COHESION", 0.0)
    project, hidden = random_project(seed)
    task, checker = Task.whole(project), Checker(project.problem)
    scene = scenes.Scene(task, ways_of(task.grid, Control(project.settings, Observer())))
    drafts = [Annealer(scene, hidden, 0).run(Cooling(0, 1.0), lambda: True)]
    for way in (*exploring_ways(task), *refining_ways(task)):
        drafts.append(way(Attempt(scene, drafts[0], 100_000, np.random.default_rng(seed), lambda: False)))
    # The kernel leaves out the flows among fixed departments, which are the same in every layout.
    constant = objective(project, hidden) - drafts[0].objective * scene.unit * task.grid.cell_size
    assert len(task.fixed) > 1 or constant == pytest.approx(0, abs=1e-6)
    for draft in drafts:
        assert draft.valid == (not checker.faults(draft.layout, project.today, project.settings.max_moves))
        if not draft.fault:
            cost = draft.objective * scene.unit * task.grid.cell_size + constant
            assert cost == pytest.approx(objective(project, draft.layout), abs=1e-5)


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_a_block_is_rearranged_within_its_joint_space(seed):
    project, hidden = random_project(seed, iterations=2_000)
    project = replace(project, layout=hidden)
    chosen = range(min(5, project.problem.size))
    block = tuple(sorted(cell for index in chosen for cell in hidden.cells[index]))
    outcome = resolve_blocks(project, [block])
    layout = outcome.run.layout
    assert Checker(project.problem).faults(layout, project.today, project.settings.max_moves) == []
    assert tuple(sorted(cell for index in chosen for cell in layout.cells[index])) == block
    assert layout.cells[len(chosen) :] == hidden.cells[len(chosen) :]
    assert objective(project, layout) <= objective(project, hidden) + 1e-6
    assert replay(hidden, outcome.steps) == layout


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_the_move_curve_starts_from_today_and_only_falls(seed):
    project, hidden = random_project(seed, iterations=2_000)
    options, checker = (
        move_curve(replace(project, layout=hidden, today=hidden), most=3),
        Checker(project.problem),
    )
    assert [option.moves for option in options] == [0, 1, 2, 3]
    assert options[0].layout == hidden
    assert sorted(options, key=lambda option: -option.cost) == options
    for option in options:
        assert checker.faults(option.layout, hidden, option.moves) == []
        assert option.cost == pytest.approx(checker.cost(option.layout))
