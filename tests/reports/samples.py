"""Invented projects that stretch the reports, built without the solver."""

from dataclasses import replace

import numpy as np

from qaplayout.model.addresses import parse_locations
from qaplayout.model.cost import layout_cost
from qaplayout.model.economics import Economics
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows, Relationship, Routing
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project, Scenario
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.run import Run, Stage
from qaplayout.model.settings import Settings
from qaplayout.model.site import KIND_MARKS, Grid, Metric, Points

AWKWARD_NAMES = (
    "=SUM(A1)",
    "<b>R&D</b>",
    "急诊",
    "50%%d",
    r"In\Put {1}^J",
    "[red]Office",
    "<r>x</r>",
    "Fräsen",
)


def solved(project, bound_share=0.8):
    cost = layout_cost(project.problem, project.layout)
    stages = Stage("1", cost + 40), Stage("2a", cost + 10), Stage("search", cost)
    bound = float(np.floor(cost - abs(cost) * (1 - bound_share)))
    return project.with_run(Run(project.layout, cost, Settings(seed=4711), stages, 0.42, bound))


def plant(rows, columns, count=None, names=None, today=True):
    """Most flows join neighbours in the proposed layout. Today's has half of the facilities shuffled."""
    random = np.random.default_rng(1)
    count = count or len(names)
    trades = "Press", "Final assembly and functional test", "Paint", "Incoming goods inspection", "Lathe"
    names = names or [f"{trades[index % 5]} {index + 1}" for index in range(count)]
    chart = np.zeros((count, count))
    for source in range(count):
        for step in (1, columns, random.integers(1, max(count, 2))):
            chart[source, (source + step) % count] = random.integers(1, 30) ** 2 / 2
    np.fill_diagonal(chart, 0)
    problem = Problem(Grid(rows, columns, cell_size=5), tuple(map(Facility, names)), Flows(chart))
    shuffled = np.arange(count)
    shuffled[::2] = random.permutation(shuffled[::2])
    before = Layout.of_locations(shuffled) if today else None
    return solved(Project(problem, Layout.of_locations(range(count)), before, title="Invented plant"))


def awkward():
    return replace(plant(2, 4, names=AWKWARD_NAMES), title="<i>R&D</i> 门诊工人")


def hospital():
    """Two floors with aisles, lifts, areas, groups, rules, move costs, money and a scenario."""
    floor = "..........", "..........", "~~~~^~~~~~", "........##", "........##"
    cells = bytes(map(KIND_MARKS.index, "".join(floor * 2)))
    grid = Grid(5, 10, 2, cells, cell_size=6, metric=Metric.AISLE, floor_distance=25)
    rooms = (
        ("Emergency", 210, "Acute care", "A1:C2", "A1:C2"),
        ("X-ray and imaging", 144, "Diagnostics", "2!G4:H5", "D1:E2"),
        ("Laboratory", 130, "Diagnostics", "F1:G2", "F1:G2"),
        ("Outpatients", 216, "Clinics", "H1:J2", "H1:J2"),
        ("Reception", 144, "Support", "A4:B5", "A4:B5"),
        ("Pharmacy", 72, "Support", "2!I1:I2", "C4:C5"),
        ("Administration", 144, "Support", "D1:E2", "2!G4:H5"),
        ("Operating theatres", 288, "Acute care", "2!A1:D2", "2!A1:D2"),
        ("Intensive care", 216, "Acute care", "E4:G5", "2!E1:G2"),
        ("Central sterile supply", 216, "Support", "2!E1:G2", "E4:G5"),
        ("Surgical ward", 360, "Wards", "2!A4:E5", "2!A4:E5"),
    )
    facilities = tuple(
        Facility(name, area, move_cost=area * 100.0, group=group) for name, area, group, *_ in rooms
    )
    today, proposed = (Layout(tuple(parse_locations(grid, room[at]) for room in rooms)) for at in (3, 4))
    flows = replace(
        Flows.none(len(rooms)),
        routings=(
            Routing("Fracture", 19000, (0, 1, 0, 5)),
            Routing("Surgery", 9000, (0, 2, 7, 8, 10)),
            Routing("Check-up", 31000, (4, 3, 1, 3, 5)),
            Routing("Instruments", 8000, (9, 7, 9), unit_load=8),
        ),
        relationships=(Relationship(6, 4, "I"), Relationship(6, 0, "X")),
        blend=1000,
    )
    rules = (
        Rule(RuleKind.PIN, 0, cells=(0,)),
        Rule(RuleKind.ZONE, 10, cells=parse_locations(grid, "2!A4:F5")),
        Rule(RuleKind.NEAR, 0, 1, distance=30),
    )
    halfway = today.with_moves({1: proposed.cells[1], 6: proposed.cells[6]})
    project = Project(
        Problem(grid, facilities, flows, rules),
        proposed,
        today,
        title="Invented district hospital",
        notes="Patient numbers are invented.\nThe lift stays where it is.",
        scenarios=(Scenario("Imaging downstairs", halfway), Scenario("Everything", proposed)),
        economics=Economics(speed=50, rate=42, currency="€", horizon=5),
    )
    return solved(project)


def on_points():
    project = plant(2, 4, count=7)
    coordinates = np.array([[0, 0], [30, 4], [62, 0], [5, 28], [36, 35], [70, 30], [20, 60], [55, 62]], float)
    site = Points(tuple(f"Bay {letter}" for letter in "ABCDEFGH"), coordinates, metric=Metric.EUCLIDEAN)
    return solved(project.with_problem(replace(project.problem, site=site)))


def on_a_large_site():
    project = plant(3, 4, count=12)
    site = Grid(120, 200)
    layout, today = (
        Layout.of_locations(site.location(0, 50 + cell // 4, 90 + cell % 4) for (cell,) in each.cells)
        for each in (project.layout, project.today)
    )
    return solved(replace(project, problem=replace(project.problem, site=site), layout=layout, today=today))


def negative():
    project = plant(2, 3, count=6)
    return solved(project.with_problem(replace(project.problem, flows=Flows(-project.problem.flows.chart))))


def without_flows():
    project = plant(1, 1, count=1, today=False)
    return replace(project, run=None)


def partly_placed():
    project = hospital()
    return replace(project, layout=project.layout.with_moves({2: (), 3: ()}))


def cut_off():
    """Reception stands where no aisle reaches, so that the cost is infinite."""
    project = hospital()
    return replace(
        project, layout=project.layout.with_moves({4: parse_locations(project.problem.site, "2!J1")})
    )


def nothing_placed():
    return Project.of(plant(2, 3, count=5).problem)


def no_facilities():
    return Project.of(Problem(Grid(3, 4), (), Flows.none(0)))


SAMPLES = {
    "small": lambda: plant(2, 4, count=8),
    "no today": lambda: plant(3, 4, count=12, today=False),
    "awkward": awkward,
    "hospital": hospital,
    "points": on_points,
    "large site": on_a_large_site,
    "negative": negative,
}
"""Those whose layout is complete and has a cost."""

UNFINISHED = {
    each.__name__: each for each in (without_flows, partly_placed, cut_off, nothing_placed, no_facilities)
}
