from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from qaplayout.model.layout import Layout
from qaplayout.model.run import Observer, StepKind
from qaplayout.model.settings import PHASES, Method
from qaplayout.model.site import Grid
from qaplayout.solver import block_families, resolve_blocks, solve
from qaplayout.solver.heuristic.improvement import windows
from qaplayout.solver.heuristic.ranking import Ranking, average_ranks, flow_totals
from qaplayout.solver.translation import translate
from tests.solver.problems import assert_sound, nugent_12, project_of, with_settings

IN_ORDER = Layout.of_locations(range(12))


def twenty(seed=0, **settings):
    chart = np.random.default_rng(seed).integers(0, 9, (20, 20))
    return project_of(Grid(4, 6), chart, method=Method.HEURISTIC, **settings)


def test_flow_totals_follow_their_formula():
    flow = np.triu(np.random.default_rng(1).integers(0, 6, (9, 9)), 1).astype(float)
    flow += flow.T
    expected = [
        sum(
            flow[i, j] + sum(min(flow[i, k], flow[j, k]) for k in range(9) if k not in (i, j)) / 2
            for j in range(9)
            if j != i
        )
        for i in range(9)
    ]
    assert flow_totals(flow).tolist() == expected


def test_ties_share_their_rank():
    assert average_ranks(np.array([5, 9, 0.1 + 0.2, 5, 0.3])).tolist() == [2.5, 1, 4.5, 2.5, 4.5]


def test_the_ranking_does_not_depend_on_the_unit_or_direction_of_flows():
    chart = nugent_12().problem.flows.chart
    rankings = [
        Ranking.of(translate(project_of(Grid(3, 4), table)).qap) for table in (chart, np.triu(chart) / 1e3)
    ]
    assert rankings[0].facilities.tolist() == rankings[1].facilities.tolist()


@pytest.mark.parametrize(
    ("count", "stride", "firsts"), [(12, 2, [0, 2, 4]), (13, 4, [0, 4, 8]), (8, 2, [0]), (5, 4, [0])]
)
def test_the_last_window_is_the_first_that_reaches_the_end(count, stride, firsts):
    assert [window[0] for window in windows(np.arange(count), 8, stride)] == firsts


@pytest.mark.parametrize("phases", [subset for size in (1, 2, 3, 4) for subset in combinations(PHASES, size)])
def test_any_subset_of_the_phases(phases):
    project = nugent_12(phases=phases)
    outcome = solve(project)
    assert_sound(project, outcome)
    assert tuple(stage.phase for stage in outcome.run.stages) == phases
    assert outcome.run.stages[-1].cost == outcome.run.cost


def test_a_given_layout_is_improved_and_not_rebuilt():
    project = replace(nugent_12(), layout=IN_ORDER)
    outcome = solve(project)
    assert [stage.phase for stage in outcome.run.stages] == ["2a", "2b", "3"]
    assert {step.kind for step in outcome.steps} <= {StepKind.RELOCATE, StepKind.SWAP}
    assert outcome.run.cost < 300
    costs = [step.cost for step in outcome.steps]
    assert costs == sorted(set(costs), reverse=True)


def test_phase_one_clears_a_layout_and_gives_it_back_if_it_was_better():
    best = solve(nugent_12()).run.layout
    project = replace(nugent_12(phases=("1",)), layout=best)
    outcome = solve(project)
    assert_sound(project, outcome)
    assert outcome.steps[0].kind == StepKind.CLEAR
    assert (outcome.run.stages[0].cost, outcome.run.layout) == (291, best)


def test_a_partial_layout_is_built_on():
    project = replace(nugent_12(), layout=Layout.of_locations([0, 11, *[-1] * 10]))
    outcome = solve(project)
    assert_sound(project, outcome)
    assert {facility for facility, _ in outcome.steps[0].moves} == set(range(2, 12))


def test_the_double_construction_keeps_the_better_of_the_two():
    charts = np.random.default_rng(0).integers(0, 9, (10, 30, 30)) ** 4
    projects = [project_of(Grid(5, 6), chart, method=Method.HEURISTIC, phases=("1",)) for chart in charts]
    pairs = [[solve(with_settings(one, m1=m1)).run.cost for m1 in ("8", "8-10")] for one in projects]
    assert all(both <= single for single, both in pairs)
    assert any(both < single for single, both in pairs)


def test_strides_choose_the_subproblems():
    project = replace(twenty(phases=("2a",), m2=8, location_stride=8), layout=Layout.of_locations(range(20)))
    order = Ranking.of(translate(project).qap).locations
    blocks = {step.block for step in solve(project).steps if step.kind == StepKind.RELOCATE}
    assert blocks == {tuple(sorted(order[first : first + 8])) for first in (0, 8, 16)}


def test_phase_three_leaves_no_block_that_improves():
    project = twenty()
    project = project.with_run(solve(project).run)
    blocks = [block for family in block_families(project).values() for block in family]
    assert not any(step.kind == StepKind.RELOCATE for step in resolve_blocks(project, blocks[::4]).steps)


@pytest.mark.parametrize("improve_all", [True, False])
def test_several_starts_tell_the_winners_steps_whatever_the_threads(improve_all):
    project, heard = twenty(starts=6, improve_all=improve_all, m1="8-10", seed=3), []
    outcome = solve(project, Observer(on_step=heard.append))
    assert_sound(project, outcome)
    assert tuple(heard) == outcome.steps == solve(with_settings(project, threads=3)).steps
    assert [stage.phase for stage in outcome.run.stages] == list(PHASES)
    compared = -1 if improve_all else 0
    assert outcome.run.stages[compared].cost <= solve(twenty(m1="8-10")).run.stages[compared].cost
