"""Problems for the solver's tests, and answers to them that owe nothing to the solver."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from qaplayout.files.problem import ReadOptions, read_project
from qaplayout.model.checks import violations
from qaplayout.model.cost import layout_cost
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.run import Observer, replay
from qaplayout.model.settings import Method, Settings
from qaplayout.model.site import KIND_MARKS, Grid, Metric, Points
from qaplayout.solver.control import Control
from qaplayout.solver.qap import Qap, Spacing
from tests.data import public

NUGENT_12 = """
 0  5  2  4  1  0  0  6  2  1  1  1
 5  0  3  0  2  2  2  0  4  5  0  0
 2  3  0  0  0  0  0  5  5  2  2  2
 4  0  0  0  5  2  2 10  0  0  5  5
 1  2  0  5  0 10  0  0  0  5  1  1
 0  2  0  2 10  0  5  1  1  5  4  0
 0  2  0  2  0  5  0 10  5  2  3  3
 6  0  5 10  0  1 10  0  0  0  5  0
 2  4  5  0  0  1  5  0  0  0 10 10
 1  5  2  0  5  5  2  0  0  0  5  0
 1  0  2  5  1  4  3  5 10  5  0  2
 1  0  2  5  1  0  3  0 10  0  2  0
"""


def project_of(site, chart, rules=(), between=False, **settings):
    facilities = tuple(Facility(f"F{index + 1}") for index in range(len(chart)))
    problem = Problem(site, facilities, Flows(np.asarray(chart, dtype=float), between=between), tuple(rules))
    return with_settings(Project.of(problem), **settings)


def with_settings(project, **settings):
    return replace(project, settings=replace(project.settings, **{"threads": 1, **settings}))


def with_facility(project, index, **fields):
    facilities = list(project.problem.facilities)
    facilities[index] = replace(facilities[index], **fields)
    return project.with_problem(replace(project.problem, facilities=tuple(facilities)))


def nugent_12(**settings):
    chart = np.array(NUGENT_12.split(), dtype=float).reshape(12, 12)
    return project_of(Grid(3, 4), chart, between=True, **{"method": Method.HEURISTIC, **settings})


def qaplib(name, **settings):
    project = read_project(public(f"qaplib/{name}.dat"), ReadOptions(between=True)).project
    return with_settings(project, **{"method": Method.HEURISTIC, **settings})


def layout_of_rows(text):
    """From the facility on each location, counted from 1, such as "3 1 / 2 4"."""
    return Layout.of_locations(np.argsort([int(word) for word in text.split() if word != "/"]))


def plan(*floors, **fields):
    """A grid from a string for each floor, with a space between rows."""
    rows = floors[0].split()
    cells = bytes(KIND_MARKS.index(mark) for floor in floors for mark in floor.replace(" ", ""))
    return Grid(len(rows), len(rows[0]), len(floors), cells, **fields)


def control(**settings):
    return Control(Settings(**{"threads": 1, **settings}), Observer())


def random_table(random, size):
    """Whole, fractional, negative or huge numbers; sparse or dense; symmetric or not."""
    table = [
        lambda: random.integers(0, 10, (size, size)),
        lambda: random.integers(0, 400, (size, size)) / 20,
        lambda: random.random((size, size)),
        lambda: random.integers(-4, 10, (size, size)),
        lambda: random.integers(0, 10**6, (size, size)),
    ][random.integers(5)]().astype(float)
    table *= random.random((size, size)) < random.choice([0.3, 0.7, 1.0])
    return table + table.T if random.random() < 0.5 else table


def random_qap(seed, rules=True):
    """A small Qap, and an assignment that keeps its rules."""
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 7))
    size = int(random.integers(count, 8))
    flow, distance = random_table(random, count), random_table(random, size)
    np.fill_diagonal(flow, 0)
    np.fill_diagonal(distance, 0)
    linear = random_table(random, size)[:count] * random.integers(2)
    start = random.permutation(size)[:count]
    qap = Qap(flow, distance, linear, float(random.integers(100)))
    if rules and random.random() < 0.4:
        allowed = random.random((count, size)) < 0.7
        allowed[np.arange(count), start] = True
        qap = replace(qap, allowed=allowed)
    if rules and count > 1 and random.random() < 0.4:
        pairs = [random.choice(count, 2, replace=False).tolist() for _ in range(2)]
        apart, near = (distance[start[pair], start[pair[::-1]]] for pair in pairs)
        qap = replace(
            qap, spacings=(Spacing(*pairs[0], least=apart.min()), Spacing(*pairs[1], most=near.max()))
        )
    if rules and random.random() < 0.4:
        home = np.where(
            random.random(count) < 0.9, start if seed % 2 else random.permutation(size)[:count], -1
        )
        qap = replace(qap, home=home)
        qap = replace(qap, max_moves=qap.moved(start) + int(random.integers(4)))
    return qap, start


def best_objective(qap, start=None, block=None):
    """By trying every assignment, or every one that differs from `start` only within `block`."""
    block = np.arange(qap.location_count) if block is None else block
    moving = np.ones(qap.facility_count, bool) if start is None else np.isin(start, block)
    choices = np.array(list(permutations(block, int(moving.sum()))), dtype=int)
    every = np.tile(np.zeros(len(moving), int) if start is None else start, (len(choices), 1))
    every[:, moving] = choices
    apart = qap.distance[every[:, :, None], every[:, None, :]]
    objectives = (qap.flow * apart).sum(axis=(1, 2)) + qap.linear[np.arange(len(moving)), every].sum(axis=1)
    return qap.constant + next(
        objectives[index] for index in objectives.argsort() if qap.keeps_rules(every[index])
    )


def random_site(random, small):
    """Of every kind. A small one has 6 locations, the others from 14 to 24."""
    size, metric = 6 if small else 16, list(Metric)[random.integers(2)]
    names, coordinates = tuple(f"P{index}" for index in range(size)), random.random((size, 2)) * 9
    if small:
        grids = Grid(2, 3, metric=metric), plan(".^ ..", ".^ ..", floor_distance=3)
        walked = plan(".#.. ~~~~ ..#.", metric=Metric.AISLE, cell_size=2.5)
    else:
        grids = plan("...## ..... ..... .....", metric=metric), plan("^.. ... ...", "^.. ... ..#")
        walked = plan("...... ~~~~~^ ......", "..##.. ~~~~~^ ......", metric=Metric.AISLE)
    table = Points(names, coordinates, np.abs(random_table(random, size)))
    return [*grids, walked, Points(names, coordinates, metric=metric), table][random.integers(5)]


def random_project(seed, small=True, **settings):
    """With random rules, a random start, move costs and a move limit, any of which may be missing."""
    random = np.random.default_rng(seed)
    site = random_site(random, small)
    free = site.free.tolist()
    count = int(random.integers(2, 5) if small else random.integers(9, len(free) + 1))
    today = Layout.of_locations(random.permutation(free)[:count])
    rules = []
    for kind in random.choice(list(RuleKind), random.integers(4)):
        one, other = random.choice(count, 2, replace=False).tolist()
        if kind in (RuleKind.PIN, RuleKind.ZONE):
            cells = random.choice(free, 1 if kind == RuleKind.PIN else 3, replace=False)
            rules.append(Rule(RuleKind(kind), one, cells=tuple(sorted(cells.tolist()))))
        else:
            rules.append(Rule(RuleKind(kind), one, other, distance=float(random.integers(1, 8))))
    project = project_of(site, random_table(random, count), rules, **settings)
    if random.random() < 0.6:
        project = replace(project, layout=today, today=today)
        if random.random() < 0.5:
            project = with_settings(project, max_moves=int(random.integers(count)))
        if random.random() < 0.3:
            project = with_facility(project, 0, move_cost=20.0)
    return project


def is_valid(project, layout):
    limit = project.settings.max_moves
    too_many = (
        limit is not None and project.today is not None and len(layout.moved_from(project.today)) > limit
    )
    return not too_many and not violations(project.problem, layout)


def weighed_cost(project, layout):
    moved = layout.moved_from(project.today) if project.today else []
    move_cost = sum(project.problem.facilities[facility].move_cost for facility in moved)
    return layout_cost(project.problem, layout) + project.economics.move_penalty(move_cost)


def best_weighed_cost(project):
    """By trying every layout; None if none is valid."""
    every = map(Layout.of_locations, permutations(project.problem.site.free, project.problem.size))
    ranked = sorted(every, key=lambda layout: weighed_cost(project, layout))
    return next((weighed_cost(project, layout) for layout in ranked if is_valid(project, layout)), None)


def assert_sound(project, outcome):
    """What holds for every outcome."""
    layout = project.layout
    for step in outcome.steps:
        layout = step.apply(layout)
        assert len(layout.occupants) == sum(map(len, layout.cells))
        assert np.isclose(step.cost, layout_cost(project.problem, layout), rtol=1e-9, atol=1e-6)
    run = outcome.run
    assert replay(project.layout, outcome.steps) == run.layout
    assert run.layout.complete
    assert run.cost == layout_cost(project.problem, run.layout)
    assert is_valid(project, run.layout) != bool(outcome.unmet)
    assert run.lower_bound is None or run.lower_bound <= run.cost
    assert all(is_valid(project, other) and other != run.layout for other in outcome.alternatives)
