from dataclasses import replace

import numpy as np

from qaplayout.model.layout import Layout
from qaplayout.model.site import Grid, Points
from qaplayout.solver import block_families
from tests.solver.problems import nugent_12, plan, project_of, with_facility


def families(site):
    count = len(site.free)
    project = project_of(site, np.random.default_rng(0).integers(0, 9, (count, count)))
    return block_families(replace(project, layout=Layout.of_locations(site.free)))


def numbered(blocks):
    return [{cell + 1 for cell in block} for block in blocks]


def test_a_three_by_four_grid():
    found = families(Grid(3, 4))
    assert (len(found["Columns"]), len(found["Rows"])) == (4, 3)
    assert [set(range(1, 13)) - block for block in numbered(found["All but two"])] == [
        {6, 7},
        {1, 12},
        {4, 9},
    ]


def test_the_diamonds_of_a_three_by_five_grid():
    assert numbered(families(Grid(3, 5))["Diamonds"]) == [
        {2, 3, 4, 6, 7, 9, 10, 12, 13, 14},
        {1, 2, 4, 5, 6, 10, 11, 12, 14, 15},
    ]


def test_every_two_columns_and_rows_cut_to_fit():
    found = families(Grid(5, 6))
    assert (len(found["Columns"]), len(found["Rows"])) == (15, 20)
    assert {1, 2, 3, 4, 5, 25, 26, 27, 28, 29} in numbered(found["Rows"])


def test_blocks_have_eight_to_ten_free_locations_and_are_few():
    sites = Grid(1, 40), Grid(14, 20), plan("..#.. ^...# .....", "##... ^.... ...##")
    for site in sites:
        blocks = [block for family in families(site).values() for block in family]
        assert {len(block) for block in blocks} <= {8, 9, 10}
        assert {cell for block in blocks for cell in block} == set(site.free.tolist())
        assert len(blocks) <= 8 * len(site.free)


def test_points_have_clusters():
    site = Points(tuple("abcdefghijklmn"), np.column_stack([np.arange(14.0), np.zeros(14)]))
    found = families(site)
    assert list(found) == ["Neighbourhoods", "Heaviest flows"]
    assert found["Neighbourhoods"][0] == tuple(range(10))


def test_there_are_no_blocks_without_a_layout_or_without_room():
    assert block_families(nugent_12()) == {}
    assert block_families(project_of(Grid(1, 2), np.ones((3, 3)))) == {}


def test_departments_of_many_cells_are_taken_whole():
    project = project_of(Grid(2, 7), np.ones((7, 7)))
    for index in range(7):
        project = with_facility(project, index, area=2.0)
    project = replace(project, layout=Layout(tuple((column, column + 7) for column in range(7))))
    assert block_families(project)["Neighbourhoods"][0] == (0, 1, 2, 3, 4, 7, 8, 9, 10, 11)
