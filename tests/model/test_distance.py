import itertools
import math

import numpy as np
import pytest

from qaplayout.model.checks import violations
from qaplayout.model.cost import aisle_traffic, layout_cost
from qaplayout.model.distance import door_of, location_distances
from qaplayout.model.site import Grid, Kind, Metric
from qaplayout.model.walkways import walkways
from tests.model.builders import drawn


def distance(plan, **site):
    project = drawn(plan, {"AB": 1}, **site)
    return layout_cost(project.problem, project.layout)


@pytest.mark.parametrize(
    ("plan", "site", "expected"),
    [
        ("A... .... ...B", {}, 5),
        ("A.... ..... ..... ....B", {"metric": Metric.EUCLIDEAN, "cell_size": 2}, 10),
        ("AA.B AA.B", {}, 2.5),
        ("A.. | ..B", {}, 12),
        ("A.. | ... | ..B", {"floor_distance": 4}, 10),
        ("A.^ | B.^", {}, 14),
        ("^A..^ | ^.B.^", {}, 13),
        ("A^.. | .^.^ | B..^", {}, 26),
        ("A^ | B.", {}, math.inf),
        ("AB ~~", {}, 3),
        ("A~B", {"cell_size": 5}, 10),
        ("A#B ~#~ ~~~", {}, 6),
        ("A~~^ | B~~^", {}, 16),
        ("A~~^ | B~~^", {"floor_distance": 0}, 6),
        ("A~~ | ~~B", {}, 12),
        ("A~... | ...~B", {}, 14),
        ("A~.~B", {}, math.inf),
        ("AAAB ~~~~", {}, 4),
    ],
)
def test_distance_between_two_facilities(plan, site, expected):
    assert distance(plan, **site) == expected


def test_a_chosen_door_counts_until_its_facility_moves():
    project = drawn("AAA.B ~~~~~", {"AB": 1})
    layout = project.layout.with_door(0)
    assert layout_cost(project.problem, layout) == 6
    assert door_of(project.problem.site, layout.with_moves({0: (1, 2, 3)}), 0) == 2


def test_what_cannot_be_reached_is_named():
    project = drawn("A~.~B ..... ....C", {"AB": 1, "AC": 1})
    assert [fault.message for fault in violations(project.problem, project.layout)] == [
        "C touches no aisle.",
        "No aisle or lift leads from A to B.",
    ]


def test_traffic_and_path_follow_the_walk():
    project = drawn("A.B.C ~~~~~", {"AB": 3, "CA": 2})
    assert aisle_traffic(project.problem, project.layout)[5:].tolist() == [5, 5, 5, 2, 2]
    assert walkways(project.problem.site).path(0, 2) == [0, 5, 6, 7, 2]


@pytest.mark.parametrize("seed", range(12))
def test_walks_equal_floyd_warshall(seed):
    kinds = np.random.default_rng(seed).choice(4, size=32, p=[0.3, 0.05, 0.4, 0.25]).astype(np.uint8)
    grid = Grid(4, 4, 2, kinds.tobytes(), cell_size=2, metric=Metric.AISLE, floor_distance=7)
    expected = np.where(np.eye(32), 0, np.inf)
    for cell in range(32):
        for side in grid.neighbours(cell):
            if max(kinds[cell], kinds[side]) >= Kind.AISLE:
                expected[cell, side] = 2
        if kinds[cell] == kinds[(cell + 16) % 32] == Kind.LIFT:
            expected[cell, (cell + 16) % 32] = 7
    for via in np.flatnonzero(kinds >= Kind.AISLE):
        expected = np.minimum(expected, expected[:, via, None] + expected[via])
    found = location_distances(grid, grid.free, grid.free)
    for (row, first), (column, second) in itertools.product(enumerate(grid.free), repeat=2):
        assert found[row, column] == expected[first, second]
