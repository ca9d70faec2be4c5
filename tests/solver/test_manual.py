from dataclasses import replace

import numpy as np
import pytest

from qaplayout.model.cost import layout_cost
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.run import Observer, StepKind
from qaplayout.model.site import Grid
from qaplayout.solver import resolve_blocks, solve, suggest_block
from tests.solver.problems import assert_sound, is_valid, nugent_12, project_of, random_project, weighed_cost


def in_order(project):
    return replace(project, layout=Layout.of_locations(range(project.problem.size)))


def test_blocks_keep_the_rules_and_move_only_what_is_in_them():
    for seed in range(60):
        project, random = random_project(seed, small=False, iterations=200), np.random.default_rng(seed)
        if not project.layout.complete:
            continue
        blocks = [
            tuple(sorted(random.permutation(project.problem.site.size)[:size].tolist())) for size in (5, 10)
        ]
        outcome = resolve_blocks(project, blocks)
        assert_sound(project, outcome)
        assert outcome.blocks_proved
        for step in outcome.steps:
            if step.kind == StepKind.RELOCATE:
                assert any(
                    {cell for _, (cell,) in step.moves} <= set(step.block) <= set(block) for block in blocks
                )
        if is_valid(project, project.layout):
            assert weighed_cost(project, outcome.run.layout) <= weighed_cost(project, project.layout)


def test_the_whole_site_as_one_block_is_the_optimum():
    run = resolve_blocks(in_order(nugent_12()), [tuple(range(12))]).run
    assert (run.cost, run.optimal, [stage.phase for stage in run.stages]) == (289, True, ["3"])


def test_a_block_that_is_already_optimal_changes_nothing():
    project = nugent_12().with_run(solve(nugent_12()).run)
    outcome = resolve_blocks(project, [tuple(range(8))])
    assert (outcome.steps, outcome.blocks_proved, outcome.run.optimal) == ((), True, False)


def test_a_large_block_can_be_stopped_and_is_then_improved_but_not_proved():
    project = in_order(project_of(Grid(5, 6), np.random.default_rng(0).integers(0, 9, (30, 30))))
    reports = []
    observer = Observer(
        on_progress=lambda progress: reports.append(progress) or (reports[1:] and observer.stop.set())
    )
    outcome = resolve_blocks(project, [tuple(range(30))], observer)
    assert_sound(project, outcome)
    assert (outcome.blocks_proved, outcome.run.optimal, outcome.run.stopped) == (False, False, True)
    assert outcome.run.cost < layout_cost(project.problem, project.layout)


def test_a_block_may_reach_any_cell_of_a_large_grid():
    project = in_order(project_of(Grid(60, 60), [[0, -1], [0, 0]]))
    assert resolve_blocks(project, [(1, 3_000)]).steps[0].moves == ((1, (3_000,)),)


def test_what_is_off_the_plan_stays_off():
    project = replace(nugent_12(), layout=Layout.of_locations([*range(9), -1, -1, -1]))
    outcome = resolve_blocks(project, [tuple(range(12))])
    assert (outcome.run.layout.placed, outcome.run.optimal) == (list(range(9)), False)
    assert outcome.run.cost < layout_cost(project.problem, project.layout)


def test_a_block_needs_a_layout():
    with pytest.raises(InputError, match="needs a layout"):
        resolve_blocks(nugent_12(), [(0, 1)])


def test_suggested_blocks_improve_until_there_is_none():
    project, rounds = in_order(nugent_12()), 0
    while (block := suggest_block(project)) is not None:
        outcome = resolve_blocks(project, [block])
        assert outcome.steps[0].kind == StepKind.RELOCATE
        assert outcome.run.cost < layout_cost(project.problem, project.layout)
        project, rounds = project.with_run(outcome.run), rounds + 1
    assert rounds > 0
    assert suggest_block(nugent_12()) is None


def test_a_large_block_shows_its_saving_while_the_proof_goes_on():
    project = project_of(Grid(5, 6), np.random.default_rng(0).integers(0, 9, (30, 30)))
    project = replace(project, layout=Layout.of_locations(range(30)))
    observer = Observer(on_step=lambda step: observer.stop.set())
    outcome = resolve_blocks(project, [tuple(range(30))], observer)
    assert outcome.run.cost < layout_cost(project.problem, project.layout)
    assert not outcome.blocks_proved
