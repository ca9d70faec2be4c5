"""Sites that are awkward and yet have a layout, and those that have none."""

import threading
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from qaplayout.model.errors import InputError
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.run import Observer
from qaplayout.model.settings import Method
from qaplayout.model.site import Grid
from qaplayout.solver import resolve_blocks, solve, suggest_block
from tests.solver.shapes.checker import Checker
from tests.solver.shapes.sites import plan, project_on

PIN, ZONE, APART, NEAR = RuleKind
STRIPS = "............ ............ ~~~~~~~~~~~~ ............ ............"
PILLARS = " ".join("..#...#...#...#..." if row % 4 == 2 else "." * 18 for row in range(13))
RING = " ".join(["." * 12] * 3 + ["...######..."] * 4 + ["." * 12] * 3)
AWKWARD = {
    "primes in a full hall": (Grid(10, 10), [2, 3, 5, 7, 11, 13, 17, 19, 23]),
    "one huge and many of one cell": (Grid(12, 15), [131] + [1] * 49),
    "narrow bays, full": (plan(STRIPS), [16, 8, 7, 5, 9, 3]),
    "deep bays, full": (plan(" ".join(["." * 14] * 6 + ["~" * 14])), [30, 18, 15, 12, 9]),
    "bays that only one sharing fills": (plan("....#....#... " * 4), [9, 7, 10, 6, 8, 4]),
    "a corridor one cell wide": (Grid(1, 17), [4, 4, 3, 3, 2, 1]),
    "pillars, full": (plan(PILLARS), [60, 47, 40, 31, 25, 19]),
    "around a courtyard, full": (plan(RING), [27, 21, 17, 13, 11, 7]),
    "two full floors": (Grid(5, 7, 2), [20, 15, 13, 12, 10]),
    "one department": (Grid(9, 9), [23]),
    "a few in a vast hall": (Grid(200, 200), [7, 12, 2]),
    "more than are packed as boxes": (Grid(24, 24), [1, 2] * 140),
}


def strip_project(widths, **settings):
    """Departments side by side in a hall of two rows, as today's layout."""
    grid, ends = Grid(2, sum(widths)), np.cumsum(widths).tolist()
    project = project_on(grid, 2 * np.array(widths), iterations=4_000, **settings)
    spans = zip(widths, ends, strict=True)
    layout = Layout(tuple(grid.rectangle(end - width, grid.columns + end - 1) for width, end in spans))
    return replace(project, layout=layout, today=layout)


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_site_gets_a_valid_layout(name):
    project = project_on(*AWKWARD[name], iterations=2_000)
    outcome = solve(project)
    assert outcome.unmet == ()
    assert Checker(project.problem).faults(outcome.run.layout) == []


@pytest.mark.parametrize("grid", [Grid(14, 16), plan(" ".join(["." * 24] * 4 + ["~" * 24] + ["." * 24] * 4))])
def test_plain_rectangles_are_preferred(grid):
    areas = [24, 20, 18, 16, 12, 12, 9, 8, 6, 4]
    project = project_on(grid, areas, iterations=40_000)
    boxes = [np.prod(Checker(project.problem).sides(cells)) for cells in solve(project).run.layout.cells]
    assert np.equal(boxes, areas).sum() >= 9


def test_no_department_wraps_around_its_keenest_partner():
    project = project_on(Grid(20, 20), [150, 24, 60, 50, 40, 30], iterations=60_000)
    chart = project.problem.flows.chart.copy()
    chart[0, 1] = 5_000
    layout = solve(replace(project, problem=replace(project.problem, flows=Flows(chart)))).run.layout
    assert Checker(project.problem).distances(layout, 0)[1] >= 3


@pytest.mark.parametrize("need", [3, 12])
def test_a_department_whose_area_has_changed_is_laid_out_anew(need):
    project = project_on(plan(STRIPS), [need, 6, 4], iterations=4_000)
    grid = project.problem.site
    today = Layout((grid.rectangle(0, 15), grid.rectangle(4, 18), grid.rectangle(7, 20)))
    layout = solve(replace(project, layout=today, today=today)).run.layout
    assert Checker(project.problem).faults(layout) == []


def test_a_row_of_departments_is_put_in_the_best_order():
    project = project_on(Grid(1, 15), [4, 1, 3, 2, 3, 2], iterations=20_000)
    needs, checker, costs = project.problem.cell_counts, Checker(project.problem), []
    for order in permutations(range(6)):
        ends = dict(zip(order, np.cumsum([needs[index] for index in order]), strict=True))
        costs.append(checker.cost(Layout(tuple(tuple(range(ends[i] - needs[i], ends[i])) for i in range(6)))))
    assert solve(project).run.cost == pytest.approx(min(costs))


@pytest.mark.parametrize(
    ("grid", "areas", "words"),
    [
        (Grid(3, 3), [6, 5], "2 cells .* too small"),
        (plan("...#... ...#..."), [7, 2], "D0 needs 7 cells .* in one piece.* 1 cell too small"),
        (plan("...#... ...#..."), [4, 4, 4], "room for only 2 such departments, not 3"),
        (Grid(1, 12), [5, 2], "D0 needs 5 cells .* max aspect of 4"),
        (plan("~..#.... ~..#...."), [6, 2], "free space beside an aisle has 4"),
    ],
)
def test_areas_that_cannot_fit_are_refused_with_the_figures(grid, areas, words):
    with pytest.raises(InputError, match=words):
        solve(project_on(grid, areas))


def test_an_area_with_no_shape_within_its_aspect_is_refused():
    with pytest.raises(InputError, match=r"D0 needs 2 cells.*Raise that to 2"):
        solve(project_on(Grid(5, 5), [2, 4], max_aspect=1.0))


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ([Rule(PIN, 0, cells=(0,)), Rule(PIN, 1, cells=(0,))], "They share a cell"),
        ([Rule(PIN, 0, cells=(0, 35))], "no shape that it may take covers them all"),
        ([Rule(ZONE, 0, cells=(0, 1, 6, 7))], "D0 needs 6 cells, and only 4 fit there"),
        ([Rule(ZONE, index, cells=(0, 1, 2, 3, 6, 7, 8, 9)) for index in (0, 1)], "need 10 cells"),
        ([Rule(APART, 0, 1, distance=11)], "at most 10 m apart"),
        (
            [Rule(APART, 0, 1, distance=6), Rule(NEAR, 0, 2, distance=2), Rule(NEAR, 1, 2, distance=3)],
            "most 5 m",
        ),
    ],
)
def test_rules_that_clash_are_named_as_proved_and_a_layout_still_comes_back(rules, words):
    project = project_on(Grid(6, 6), [6, 4, 4], rules, iterations=1_000)
    outcome = solve(project)
    assert "that is proved" in outcome.unmet[0]
    assert words in outcome.unmet[0]
    assert all(project.problem.describe(rule) in outcome.unmet[0] for rule in rules)
    assert list(Checker(project.problem).shape_faults(outcome.run.layout)) == []


def test_a_rule_that_no_layout_was_found_for_is_not_called_proved():
    rule = Rule(APART, 0, 1, distance=9.5)
    project = project_on(Grid(6, 6), [6, 4], [rule], iterations=1_000)
    outcome = solve(project)
    assert [project.problem.describe(rule) in each and "not proved" in each for each in outcome.unmet] == [
        True
    ]
    assert list(Checker(project.problem).shape_faults(outcome.run.layout)) == []


def test_departments_that_found_no_shape_are_left_off_and_named():
    outcome = solve(project_on(Grid(3, 3), [4, 4], max_aspect=1.0, iterations=1_000))
    assert sorted(map(len, outcome.run.layout.cells)) == [0, 4]
    assert "Left off the plan" in outcome.unmet[0]
    assert "not proved" in outcome.unmet[0]


def test_a_limit_below_the_moves_that_today_forces_is_proved_impossible():
    project = strip_project([2, 3, 2], max_moves=1)
    today = project.today.with_moves({0: (0,), 1: (2,)})
    outcome = solve(replace(project, layout=today, today=today))
    assert "that is proved: today D0 and D1 have a wrong area" in outcome.unmet[0]
    assert Checker(project.problem).faults(outcome.run.layout, today, 2) == []


def test_a_scrambled_layout_is_mended():
    project = project_on(Grid(8, 8), [20, 16, 12, 9, 7], iterations=2_000)
    parts = np.split(np.random.default_rng(0).permutation(64), [20, 36, 48, 57])
    today = project.layout.with_moves(dict(enumerate(parts)))
    assert (
        Checker(project.problem).faults(solve(replace(project, layout=today, today=today)).run.layout) == []
    )


def test_a_department_that_stays_keeps_its_chosen_door():
    project = project_on(plan(STRIPS), [8, 6, 4, 4], iterations=4_000)
    layout = solve(project).run.layout
    layout = layout.with_door(next(cell for cell in layout.cells[0] if cell // 12 in (1, 3)))
    problem = replace(project.problem, rules=(Rule(PIN, 0, cells=layout.cells[0], exact=True),))
    run = solve(replace(project, problem=problem, layout=layout)).run
    assert run.layout.doors == layout.doors
    assert run.cost == pytest.approx(Checker(problem).cost(run.layout))


def test_a_suggested_block_improves_the_layout():
    project = strip_project([2, 3, 1, 4, 2, 3, 1, 2])
    before = Checker(project.problem).cost(project.layout)
    assert resolve_blocks(project, [suggest_block(project)]).run.cost < before


def test_steps_are_told_while_the_search_is_under_way():
    fractions, told_at = [], []
    observer = Observer(
        on_step=lambda step: told_at.append(fractions[-1]),
        on_progress=lambda progress: fractions.append(progress.fraction),
    )
    solve(project_on(Grid(12, 12), range(4, 16), iterations=20_000), observer)
    assert fractions == sorted(fractions)
    assert 0.9 < fractions[-1] <= 1
    assert sum(fraction < 0.8 for fraction in told_at) >= 2


def test_a_run_that_is_stopped_at_once_hands_back_its_start():
    project, stop = strip_project([2, 3, 1, 4]), threading.Event()
    stop.set()
    run = solve(project, Observer(stop=stop)).run
    assert (run.layout, run.stopped) == (project.layout, True)


@pytest.mark.parametrize("method", [Method.HEURISTIC, Method.EXACT])
def test_the_methods_for_equal_areas_say_what_took_their_place(method):
    outcome = solve(strip_project([2, 3, 1], method=method))
    assert "search for shapes took its place" in outcome.warnings[0]
    assert not outcome.run.optimal
