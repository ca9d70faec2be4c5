from dataclasses import replace

import numpy as np
import pytest

from qaplayout.model.cost import layout_cost
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.settings import Method
from qaplayout.model.site import Grid, Metric
from qaplayout.solver import solve
from qaplayout.solver.translation import translate
from tests.solver.problems import (
    assert_sound,
    is_valid,
    plan,
    project_of,
    random_project,
    weighed_cost,
    with_facility,
)

HALL = Grid(100, 100)


def chain(count):
    return np.eye(count, k=1) * 10


def solved(site, chart, rules=(), **fields):
    project = replace(project_of(site, chart, rules, iterations=3_000), **fields)
    outcome = solve(project)
    assert_sound(project, outcome)
    assert not outcome.unmet
    return outcome.run


def test_the_qap_prices_and_permits_what_the_project_does():
    for seed in range(80):
        project, random = random_project(seed, small=seed % 2), np.random.default_rng(seed)
        translation = translate(project)
        qap, offsets = translation.qap, []
        for _ in range(5):
            assignment = random.permutation(qap.location_count)[: qap.facility_count]
            layout, objective = translation.layout(assignment), qap.objective(assignment)
            assert translation.assignment(layout).tolist() == assignment.tolist()
            assert translation.cost(assignment, objective) == pytest.approx(
                layout_cost(project.problem, layout)
            )
            assert is_valid(project, layout) == (
                qap.keeps_rules(assignment) and not translation.contradictory
            )
            offsets.append(weighed_cost(project, layout) - objective)
        assert np.ptp(offsets) <= 10 * qap.noise + 1e-14 * abs(objective)


def test_a_pinned_department_of_many_cells_keeps_its_cells_and_its_door():
    site = plan("...... ~~~~~~ ......", metric=Metric.AISLE)
    project = project_of(site, chain(2), [Rule(RuleKind.PIN, 0, cells=(0, 1, 2, 3), exact=True)])
    project = replace(with_facility(project, 0, area=4.0), layout=Layout(((0, 1, 2, 3), (5,)), doors=(0,)))
    outcome = solve(project)
    assert_sound(project, outcome)
    assert outcome.run.layout == Layout(((0, 1, 2, 3), (12,)), doors=(0,))


def test_a_facility_of_the_wrong_size_or_on_no_aisle_is_set_right():
    site = plan("..... ..... ~~~~~", metric=Metric.AISLE)
    assert solved(site, chain(3), layout=Layout(((5, 6), (0,), (9,)))).cost == 60


def test_only_the_largest_network_of_aisles_is_used():
    site = plan(".#... ~#~~~", metric=Metric.AISLE)
    assert translate(project_of(site, chain(3))).locations.tolist() == [2, 3, 4]
    with pytest.raises(InputError, match="4 facilities to place and only 3 free locations beside one"):
        solve(project_of(site, chain(4)))
    with pytest.raises(InputError, match="F1 is pinned where no aisle"):
        solve(project_of(site, chain(3), [Rule(RuleKind.PIN, 0, cells=(0,))]))


def test_a_floor_that_no_lift_reaches_is_not_used():
    site = plan("^..", "^..", "...")
    assert translate(project_of(site, chain(4))).locations.tolist() == [1, 2, 4, 5]
    with pytest.raises(InputError, match="only 4 free locations on floors that lifts connect"):
        solve(project_of(site, chain(5)))


def test_a_large_grid_is_cut_down_and_nothing_is_claimed_for_the_rest():
    project = project_of(Grid(200, 200), np.ones((6, 6)), method=Method.EXACT)
    assert translate(project).qap.location_count < 50
    outcome = solve(project)
    assert (outcome.run.cost, outcome.run.optimal) == (50, False)
    assert "too many free cells for a proof" in outcome.warnings[0]


def test_facilities_gather_at_pins_far_from_the_centre():
    chart = np.zeros((8, 8))
    chart[0, 2:4] = chart[1, 4:6] = chart[6, 7] = 1
    pins = Rule(RuleKind.PIN, 0, cells=(0,)), Rule(RuleKind.PIN, 1, cells=(9_999,))
    assert solved(HALL, chart, pins).cost == 5


def test_a_chain_follows_its_head_into_a_far_zone():
    assert solved(HALL, chain(6), [Rule(RuleKind.ZONE, 0, cells=HALL.rectangle(95, 499))]).cost == 50


def test_there_is_room_to_keep_apart():
    rules = [Rule(RuleKind.APART, one, other, distance=40) for one, other in ((0, 1), (1, 2), (0, 2))]
    assert solved(HALL, chain(3), rules).cost == 800
    assert solved(HALL, chain(2), [Rule(RuleKind.APART, 0, 1, distance=198)]).cost == 1_980


def test_negative_flows_reach_the_far_corners():
    assert solved(HALL, -chain(2)).cost == -1_980


def test_on_a_large_grid_facilities_move_next_to_those_that_stay():
    today = Layout.of_locations([0, 9_999, 5_000, 5_001])
    chart = np.zeros((4, 4))
    chart[0, 1] = chart[2, 3] = 1
    project = project_of(HALL, chart, max_moves=1, iterations=1_000)
    assert solve(replace(project, layout=today, today=today)).run.cost == 2
