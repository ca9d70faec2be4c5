"""What the saved files tests/inputs/version-1-*.qapl mean. Neither they nor these values may ever change."""

import numpy as np

from qaplayout.model.economics import Economics
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows, Relationship, Routing
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Backdrop, Block, Project, Scenario
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.run import MoveCurve, MoveOption, Run, Stage
from qaplayout.model.settings import Method, Settings
from qaplayout.model.site import Grid, Metric, Points
from tests.strategies import PNG

SETTINGS = Settings(Method.HEURISTIC, "8-10", 9, ("2a", "3"), 5, False, 3, 5, 2, 1.5, 1000, 7, 2)
LAYOUT = Layout(((0, 1), (2,), (12,)), doors=(1,))

GRID = Project(
    Problem(
        Grid(
            rows=3,
            columns=3,
            floors=2,
            cells=bytes([0, 0, 0, 2, 2, 3, 1, 1, 0, 1, 1, 1, 0, 2, 3, 1, 1, 1]),
            cell_size=2.5,
            metric=Metric.AISLE,
            floor_distance=12.0,
            unit="ft",
            numbering=(12, 0, 1, 2, 8),
        ),
        (Facility("Dock", 12.5, 2.0, 300.0, "Goods", "#3a7bd5"), Facility("Fräsen"), Facility("急诊")),
        Flows(
            np.array([[1.0, 0.1, -3.0], [0.1, 0.0, 0.0], [-3.0, 0.0, 0.0]]),
            unit_costs=np.array([[1.0, 2.5, 1.0], [0.0, 1.0, 1.0], [1.0, 1.0, 1.0]]),
            between=True,
            routings=(Routing("Shaft", 120.0, (0, 1, 2, 0), 8.0),),
            relationships=(Relationship(2, 1, "X"),),
            letter_weights=(16.0, 8.0, 4.0, 2.0, 0.0, -16.0),
            blend=0.5,
        ),
        (
            Rule(RuleKind.PIN, 0, cells=(0, 1), exact=True),
            Rule(RuleKind.ZONE, 1, cells=(0, 1, 2, 12)),
            Rule(RuleKind.APART, 1, 2, distance=5.0),
            Rule(RuleKind.NEAR, 0, 2, distance=40.0),
        ),
        distances_first=True,
    ),
    LAYOUT,
    today=Layout(((0, 1), (12,), (8,))),
    title="Every field",
    notes="Two\nlines",
    scenarios=(Scenario("Half done", Layout(((1, 2), (), ()))),),
    blocks=(Block("North", (0, 1, 2)),),
    backdrops=(Backdrop(PNG, 0.05, floor=1, x=-1.5, y=2.0, opacity=0.25),),
    economics=Economics(60.0, 45.0, "€", "month", 36.0),
    settings=SETTINGS,
    run=Run(LAYOUT, 640.5, SETTINGS, (Stage("2a", np.inf), Stage("3", 640.5)), 0.25, 600.0, True, True),
    move_curve=MoveCurve(Layout(((0, 1), (12,), (8,))), (MoveOption(2, LAYOUT, 640.5),)),
)

POINTS = Project(
    Problem(
        Points(
            ("Bay 1, north", "2"),
            np.array([[0.0, 0.5], [-3.0, 4.0]]),
            np.array([[0.0, 5.0], [7.5, 1.0]]),
            Metric.EUCLIDEAN,
            unit="",
        ),
        tuple(Facility(name) for name in "ABCDEFGHIJKLMN"),
        Flows(np.vstack([np.arange(14.0), np.zeros((13, 14))])),
        (Rule(RuleKind.PIN, 0, cells=(1,)),),
    ),
    Layout.of_locations([1, 0, *[-1] * 12]),
)
