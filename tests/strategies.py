"""Hypothesis strategies for any valid project, and for its parts."""

import numpy as np
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from qaplayout.model.economics import Economics
from qaplayout.model.facility import Facility
from qaplayout.model.flows import LETTERS, Flows, Relationship, Routing
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Backdrop, Block, Project, Scenario
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.run import PHASE_TITLES, MoveCurve, MoveOption, Run, Stage
from qaplayout.model.settings import M1_CHOICES, M2_CHOICES, PHASES, Method, Settings
from qaplayout.model.site import Grid, Kind, Metric, Points
from qaplayout.model.text import name_key

PNG = bytes.fromhex(
    "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b55"
    "0000000a49444154789c636800000082008177cd72b60000000049454e44ae426082"
)
"""One grey pixel."""

AWKWARD_TEXTS = ("=SUM(A1)", "<b>R&D</b>", "急诊", 'a, "b"; c', " 7 ", "A1", "plan", "line\nbreak")
texts = st.text(max_size=8) | st.sampled_from(AWKWARD_TEXTS)
names = texts.filter(str.strip)
amounts = st.integers(-5, 100).map(float) | st.floats(-1e6, 1e6)
positives = st.integers(1, 20).map(float) | st.floats(0.01, 1e3)
units = st.sampled_from(["m", "ft", ""])


def tuples_of(elements, most=3, **options):
    return st.lists(elements, max_size=most, **options).map(tuple)


def cell_sets(site, least=0):
    return st.sets(st.integers(0, site.size - 1), min_size=least, max_size=8).map(sorted).map(tuple)


@st.composite
def grids(draw):
    floors, rows, columns = draw(st.integers(1, 3)), draw(st.integers(1, 5)), draw(st.integers(1, 6))
    kinds = draw(arrays(np.uint8, floors * rows * columns, elements=st.sampled_from([0, 0, *map(int, Kind)])))
    free = np.flatnonzero(kinds == Kind.FREE).tolist()
    return Grid(
        rows,
        columns,
        floors,
        kinds.tobytes(),
        cell_size=draw(positives),
        metric=draw(st.sampled_from(Metric)),
        floor_distance=draw(st.just(0.0) | positives),
        unit=draw(units),
        numbering=tuple(draw(st.just([]) | st.permutations(free))),
    )


@st.composite
def point_sites(draw):
    labels = draw(tuples_of(names, 8, min_size=1, unique_by=name_key))
    size = len(labels)
    return Points(
        labels,
        draw(arrays(float, (size, 2), elements=amounts)),
        draw(st.none() | arrays(float, (size, size), elements=positives)),
        draw(st.sampled_from([Metric.RECTILINEAR, Metric.EUCLIDEAN])),
        draw(units),
    )


def facilities():
    facility = st.builds(
        Facility,
        names,
        area=st.none() | positives,
        max_aspect=st.just(4.0) | st.floats(1, 10),
        move_cost=st.just(0.0) | positives,
        group=texts,
        colour=st.just("") | st.integers(0, 2**24 - 1).map("#{:06x}".format),
    )
    return tuples_of(facility, 15, unique_by=lambda each: name_key(each.name))


def pairs(size):
    """Two different facilities."""
    return st.permutations(range(size)).map(lambda order: tuple(order[:2]))


@st.composite
def flows(draw, size):
    chart, between = draw(arrays(float, (size, size), elements=amounts)), draw(st.booleans())
    routings = related = ()
    if size > 1:
        routes = tuples_of(st.integers(0, size - 1), 5)
        routings = draw(tuples_of(st.builds(Routing, texts, positives, routes, positives)))
        related = draw(tuples_of(pairs(size), unique_by=frozenset))
    return Flows(
        np.triu(chart) + np.triu(chart, 1).T if between else chart,
        unit_costs=draw(st.none() | arrays(float, (size, size), elements=positives)),
        between=between,
        routings=routings,
        relationships=tuple(Relationship(*pair, draw(st.sampled_from(LETTERS))) for pair in related),
        letter_weights=draw(st.just(Flows.letter_weights) | st.tuples(*[amounts] * len(LETTERS))),
        blend=draw(positives),
    )


@st.composite
def rules(draw, site, size):
    kind = draw(st.sampled_from(RuleKind if size > 1 else [RuleKind.PIN, RuleKind.ZONE]))
    if kind in (RuleKind.APART, RuleKind.NEAR):
        return Rule(kind, *draw(pairs(size)), distance=draw(positives))
    exact = kind == RuleKind.PIN and draw(st.booleans())
    return Rule(kind, draw(st.integers(0, size - 1)), cells=draw(cell_sets(site, 1)), exact=exact)


@st.composite
def problems(draw):
    site, members = draw(grids() | point_sites()), draw(facilities())
    size = len(members)
    its_rules = draw(tuples_of(rules(site, size))) if size else ()
    return Problem(site, members, draw(flows(size)), its_rules, draw(st.booleans()))


@st.composite
def layouts(draw, problem):
    """On free cells and without overlaps, but maybe incomplete, misshapen or against the rules."""
    vacant, cells = draw(st.permutations(problem.site.free.tolist())), []
    for _ in range(problem.size):
        count = draw(st.integers(0, 4 if isinstance(problem.site, Grid) else 1))
        cells.append(tuple(sorted(vacant[:count])))
        vacant = vacant[count:]
    doors = [draw(st.sampled_from(own)) for own in cells if len(own) > 1 and draw(st.booleans())]
    return Layout(tuple(cells), tuple(sorted(doors)))


def solver_settings():
    counts = st.integers(1, 50)
    return st.builds(
        Settings,
        method=st.sampled_from(Method),
        m1=st.sampled_from(M1_CHOICES),
        m2=st.sampled_from(M2_CHOICES),
        phases=st.none() | tuples_of(st.sampled_from(PHASES), 4, min_size=1, unique=True),
        starts=counts,
        improve_all=st.booleans(),
        location_stride=counts,
        facility_stride=counts,
        max_moves=st.none() | st.integers(0, 9),
        time_limit=st.none() | positives,
        iterations=st.none() | counts,
        seed=st.integers(0, 2**70),
        threads=st.none() | counts,
    )


def runs(problem):
    costs = amounts | st.just(float("inf"))
    stages = tuples_of(st.builds(Stage, st.sampled_from(list(PHASE_TITLES)), costs))
    bounds = st.none() | amounts | st.just(float("-inf"))
    flags = st.booleans()
    return st.builds(Run, layouts(problem), costs, solver_settings(), stages, positives, bounds, flags, flags)


def move_curves(problem):
    options = st.builds(MoveOption, st.integers(0, 9), layouts(problem), amounts)
    return st.builds(MoveCurve, layouts(problem), tuples_of(options, 2))


@st.composite
def projects(draw):
    problem = draw(problems())
    site, optional = problem.site, st.none() | positives
    floors = st.integers(0, site.floors - 1 if isinstance(site, Grid) else 0)
    backdrop = st.builds(Backdrop, st.just(PNG), positives, floors, amounts, amounts, st.floats(0, 1))
    return Project(
        problem,
        draw(layouts(problem)),
        today=draw(st.none() | layouts(problem)),
        title=draw(texts),
        notes=draw(texts),
        scenarios=draw(tuples_of(st.builds(Scenario, names, layouts(problem)), 2)),
        blocks=draw(tuples_of(st.builds(Block, names, cell_sets(site)), 2)),
        backdrops=draw(tuples_of(backdrop, 2, unique_by=lambda each: each.floor)),
        economics=draw(st.builds(Economics, optional, optional, texts, texts, positives)),
        settings=draw(solver_settings()),
        run=draw(st.none() | runs(problem)),
        move_curve=draw(st.none() | move_curves(problem)),
    )
