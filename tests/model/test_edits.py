from dataclasses import replace

import numpy as np
import pytest

from qaplayout.model import facility_edits, site_edits
from qaplayout.model.checks import shortage, violations
from qaplayout.model.cost import layout_cost
from qaplayout.model.errors import InputError
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.layout_edits import dropped, reshaped
from qaplayout.model.moves import ordered_moves
from qaplayout.model.problem import Problem
from qaplayout.model.prospects import cost_changes
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.site import Kind, Metric, Points
from qaplayout.model.site_edits import Axis
from tests.model.builders import drawn, picture


def test_an_inserted_line_keeps_placements_and_carries_aisles_across():
    project = site_edits.with_line_inserted(drawn("AAB ~~~ CD#"), Axis.COLUMN, 1)
    assert picture(project) == "AAAB ~~~~ C.D#"


def test_deleting_a_row_moves_rules_and_todays_layout_along():
    project = facility_edits.set_pinned(drawn("AB .. CD"), [0, 3], True)
    project = site_edits.with_lines_deleted(replace(project, today=project.layout), Axis.ROW, {0})
    assert picture(project) == picture(project, project.today) == ".. CD"
    assert [(rule.facility, rule.cells) for rule in project.problem.rules] == [(3, (3,))]


def test_the_last_row_cannot_be_deleted():
    with pytest.raises(InputError, match="at least one"):
        site_edits.with_lines_deleted(drawn("AB"), Axis.ROW, {0})


def test_a_new_floor_copies_the_one_below_and_a_lift_is_a_shaft():
    project = site_edits.resized(drawn("A.# ~~~"), Axis.FLOOR, 2)
    assert picture(site_edits.painted(project, [5], Kind.LIFT)) == "A.# ~~^ | ..# ~~^"


def test_the_first_aisle_switches_the_metric_and_the_last_switches_it_back():
    project = site_edits.painted(drawn("AB .."), [2, 3], Kind.AISLE)
    assert project.problem.site.metric == Metric.AISLE
    assert site_edits.painted(project, [2, 3], Kind.FREE) == drawn("AB ..")


def test_removing_a_facility_keeps_the_others_flows_and_rules():
    project = drawn("ABC", {"AB": 1, "BC": 5})
    project = facility_edits.with_rules(
        project, [Rule(RuleKind.APART, 0, 2), Rule(RuleKind.NEAR, 1, 2, distance=1)]
    )
    project = facility_edits.remove_facilities(project, {0})
    assert (picture(project), layout_cost(project.problem, project.layout)) == (".BC", 5)
    assert [project.problem.describe(rule) for rule in project.problem.rules] == [
        "B near C, at most 1 m away"
    ]


@pytest.mark.parametrize(
    ("before", "target", "after"),
    [
        ("AB.", 1, "BA."),
        ("AB.", 2, ".BA"),
        ("AA.. AA.B", 1, ".AA. .AAB"),
        ("AABBB AABBB", 3, "BBBAA BBBAA"),
        ("AA#B. AA#..", 3, "B.#AA ..#AA"),
        ("AAAA#.. ####...", 6, "....#AA ####.AA"),
    ],
)
def test_a_drop_moves_exchanges_or_reshapes(before, target, after):
    project = drawn(before)
    assert picture(project, dropped(project.problem, project.layout, 0, target, held=0)) == after


@pytest.mark.parametrize(("target", "cause"), [(2, "blocked"), (3, "A needs 2 cells and does not fit")])
def test_a_drop_that_cannot_be_made_says_why(target, cause):
    project = drawn("AA#B")
    with pytest.raises(InputError, match=cause):
        dropped(project.problem, project.layout, 0, target, held=0)


def test_painted_cells_are_taken_from_their_owner_and_both_are_flagged():
    project = drawn("AABB")
    layout = reshaped(project.problem, project.layout, 0, [0, 1, 2])
    assert [fault.message for fault in violations(project.problem, layout)] == [
        "A has 3 cells and needs 2.",
        "B has 1 cell and needs 2.",
    ]


@pytest.mark.parametrize(
    ("plan", "fault"), [("A.A", "one piece"), ("AAAAA", "5 times as long"), ("AAA A.. A..", "two thirds")]
)
def test_a_shape_that_cannot_be_built_is_flagged(plan, fault):
    project = drawn(plan)
    assert fault in violations(project.problem, project.layout)[0].message


def test_areas_that_do_not_fit_say_by_how_much():
    project = facility_edits.add_facilities(drawn("A..", cell_size=2), [Facility("B", area=13)])
    assert "2 cells (8 m²) too small" in shortage(project.problem)


@pytest.mark.parametrize("seed", range(10))
def test_the_guide_during_a_drag_equals_the_real_change(seed):
    random = np.random.default_rng(seed)
    site = Points(tuple("abcdefg"), random.random((7, 2)), random.random((7, 7)) if seed % 2 else None)
    problem = Problem(site, tuple(map(Facility, "ABCDE")), Flows(random.normal(size=(5, 5))))
    layout = Layout.of_locations([*random.permutation(7)[:4], -1])
    for facility in range(5):
        real = [layout_cost(problem, dropped(problem, layout, facility, cell)) for cell in range(7)]
        assert cost_changes(problem, layout, facility) + layout_cost(problem, layout) == pytest.approx(real)


@pytest.mark.parametrize("seed", range(20))
def test_moves_can_be_carried_out_in_their_order(seed):
    random = np.random.default_rng(seed)
    today, goal = (
        Layout(
            tuple(
                tuple(sorted(cells.tolist()))
                for cells in np.split(random.permutation(14), [1, 2, 3, 6, 8])[:5]
            )
        )
        for _ in "ab"
    )
    layout = today
    for move in ordered_moves(today, goal):
        assert layout.cells[move.facility] == move.source
        assert all(layout.occupants.get(cell, move.facility) == move.facility for cell in move.target)
        layout = layout.with_moves({move.facility: move.target})
    assert layout == goal
