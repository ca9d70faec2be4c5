from dataclasses import replace

import numpy as np
import pytest

from qaplayout.files.problem import ReadOptions, read_project
from qaplayout.model.checks import broken_rules
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.settings import Method
from qaplayout.model.site import Grid
from qaplayout.solver import move_curve, solve
from tests.data import INPUTS
from tests.solver.problems import assert_sound, nugent_12, project_of, with_settings

BYSTANDERS = Rule(RuleKind.ZONE, 4, cells=(8, 9, 10, 11)), Rule(RuleKind.NEAR, 4, 5, distance=3)
PROVED = "These rules cannot all be met, and that is proved: "


def shop(**options):
    return read_project(INPUTS / "shop-chart.csv", ReadOptions(**options)).project


def unmet(rules, today=None, **settings):
    project = project_of(
        Grid(3, 4), np.ones((6, 6)), [BYSTANDERS[0], *rules, BYSTANDERS[1]], iterations=500, **settings
    )
    project = replace(project, layout=today or project.layout, today=today)
    outcome = solve(project)
    assert_sound(project, outcome)
    assert (outcome.run.optimal, outcome.run.lower_bound) == (False, None)
    assert outcome.run.settings == project.settings
    return outcome


@pytest.mark.parametrize("method", list(Method))
def test_the_shop_with_rules(method):
    run = solve(with_settings(shop(grid=(2, 4), rules=INPUTS / "shop-rules.csv"), method=method)).run
    assert (run.cost, run.optimal) == (12321, True)


@pytest.mark.parametrize(("limit", "cost"), [(None, 197262.5), (2, 232148.75), (3, 210440), (4, 202938.75)])
def test_the_best_few_moves_in_the_shop(limit, cost):
    project = with_settings(shop(plan=INPUTS / "shop-plan.csv", cell_size=5), max_moves=limit)
    outcome = solve(project)
    assert_sound(project, outcome)
    assert (outcome.run.cost, outcome.run.optimal) == (cost, True)


def test_the_shops_saving_against_the_number_of_moves():
    options = move_curve(
        with_settings(shop(plan=INPUTS / "shop-plan.csv", cell_size=5), iterations=2_000), most=4
    )
    assert [(option.moves, option.cost) for option in options] == list(
        enumerate([418648.75, 418648.75, 232148.75, 210440, 202938.75])
    )


def test_the_curve_starts_at_the_moves_that_a_pin_forces():
    today = Layout.of_locations(range(4))
    project = project_of(Grid(2, 3), np.ones((4, 4)), [Rule(RuleKind.PIN, 0, cells=(1,))], iterations=500)
    options = move_curve(replace(project, today=today))
    assert [option.moves for option in options] == [2, 3, 4]
    assert all(len(option.layout.moved_from(today)) <= option.moves for option in options)


def test_the_curve_needs_todays_layout():
    with pytest.raises(InputError, match="today's layout"):
        move_curve(nugent_12())


def test_the_shops_impossible_rules_are_named():
    (message,) = solve(shop(grid=(2, 4), rules=INPUTS / "shop-rules-impossible.csv")).unmet
    assert message.startswith(PROVED + "Schweißen pinned at A1; Lackieren pinned at B1; Schweißen at least 3")


def test_only_the_rules_that_clash_are_named():
    zones = [Rule(RuleKind.ZONE, facility, cells=(0, 1)) for facility in range(3)]
    assert unmet(zones).unmet == (
        PROVED + "F1 within the zone A1:B1; F2 within the zone A1:B1; F3 within the zone A1:B1.",
    )


def test_two_pins_on_one_cell_and_a_separate_clash():
    rules = [
        Rule(RuleKind.PIN, 0, cells=(0,)),
        Rule(RuleKind.PIN, 1, cells=(0,)),
        Rule(RuleKind.APART, 2, 3, distance=6),
    ]
    assert sorted(unmet(rules).unmet) == [
        PROVED + "F1 pinned at A1; F2 pinned at A1.",
        "This rule cannot be met, and that is proved: F3 at least 6 m apart from F4.",
    ]


def test_the_move_limit_can_be_part_of_the_clash():
    today = Layout.of_locations([0, 1, 2, 3, 8, 9])
    assert unmet([Rule(RuleKind.ZONE, 0, cells=(1, 2))], today, max_moves=1).unmet == (
        PROVED + "F1 within the zone B1:C1; at most 1 facility moved.",
    )


def test_the_least_bad_layout_comes_as_close_as_it_can():
    rule = Rule(RuleKind.APART, 0, 1, distance=50)
    project = project_of(Grid(3, 4), np.ones((6, 6)), [rule], iterations=500)
    (fault,) = broken_rules(project.problem, solve(project).run.layout)
    assert fault.message.endswith("(it is 5 m).")


def test_on_part_of_a_large_site_a_clash_is_not_called_proved():
    project = project_of(
        Grid(50, 50), np.ones((3, 3)), [Rule(RuleKind.APART, 0, 1, distance=99)], iterations=100
    )
    assert "it is not proved" in solve(project).unmet[0]


def test_a_start_that_breaks_a_rule_is_repaired_first():
    project = project_of(
        Grid(3, 4), np.ones((12, 12)), [Rule(RuleKind.APART, 0, 1, distance=5)], method=Method.HEURISTIC
    )
    project = replace(project, layout=Layout.of_locations(range(12)))
    outcome = solve(project)
    assert_sound(project, outcome)
    assert [stage.phase for stage in outcome.run.stages] == ["rules", "2a", "2b", "3"]
