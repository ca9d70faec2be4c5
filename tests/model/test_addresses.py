import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qaplayout.model.addresses import location_label, locations_label, parse_locations
from qaplayout.model.errors import InputError
from qaplayout.model.site import Grid, Points, near_square_grid

GRID = Grid(3, 28, floors=2)


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("B3", (57,)),
        ("2!b3", (141,)),
        ("AB1", (27,)),
        ("1, 2;30", (0, 1, 29)),
        ("B2 : A1", (0, 1, 28, 29)),
        ("2!A1:B1", (84, 85)),
    ],
)
def test_locations_are_read_as_a_spreadsheet_writes_them(text, cells):
    assert parse_locations(GRID, text) == cells


@pytest.mark.parametrize(
    ("text", "cause"), [("A4", "outside"), ("3!A1", "outside"), ("0", "1 to 168"), ("A-1", "not a location")]
)
def test_a_bad_location_says_why(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_locations(GRID, text)


@given(st.sets(st.integers(0, 23)))
def test_a_label_reads_back(cells):
    grid = Grid(3, 4, floors=2)
    assert parse_locations(grid, locations_label(grid, sorted(cells))) == tuple(sorted(cells))


def test_a_benchmark_file_keeps_its_own_numbers():
    grid = Grid(2, 2, cells=bytes([1, 0, 0, 0]), numbering=(3, 1, 2))
    assert location_label(grid, *parse_locations(grid, "1")) == "B2"


def test_points_go_by_name():
    site = Points(("North, upper", "South"), np.eye(2))
    assert parse_locations(site, "north, UPPER") == (0,)
    with pytest.raises(InputError, match="Did you mean “South”"):
        parse_locations(site, "Suoth")


@pytest.mark.parametrize(
    ("count", "shape"), [(1, (1, 1)), (6, (2, 3)), (8, (3, 3)), (12, (3, 4)), (13, (4, 4))]
)
def test_the_default_grid_is_near_square(count, shape):
    assert near_square_grid(count).shape[1:] == shape
