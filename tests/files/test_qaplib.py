import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qaplayout.files.grid_recovery import recover_grid
from qaplayout.files.problem import ReadOptions, read_project
from qaplayout.files.qaplib import parse_dat, parse_sln, sln_text
from qaplayout.model.cost import layout_cost
from qaplayout.model.distance import location_distances
from qaplayout.model.errors import InputError
from qaplayout.model.site import Grid
from tests.data import PUBLIC, public

INSTANCES = sorted(path.stem for path in (PUBLIC / "qaplib").glob("*.dat")) or ["nug12"]
SIDES = {
    "nug05": [2, 3],
    "nug07": [3, 3],
    "nug08": [2, 4],
    "nug12": [3, 4],
    "nug14": [3, 5],
    "nug16a": [4, 5],
    "nug17": [4, 5],
    "nug18": [4, 5],
    "nug27": [3, 9],
    "nug30": [5, 6],
    "scr15": [4, 4],
    "sko100a": [10, 10],
    "ste36a": [4, 9],
    "tho150": [10, 15],
    "wil50": [5, 10],
}
SMALL = "3\n\n0 1 2\n1 0 1\n2 1 0\n\n0 5 0\n0 0 7\n1 0 0\n"


def table_of(site):
    locations = np.array(getattr(site, "numbering", ()) or range(site.size))
    return location_distances(site, locations, locations)


@pytest.mark.parametrize("name", INSTANCES)
def test_each_instance_and_its_solution(name):
    path = public(f"qaplib/{name}.dat")
    problem = read_project(path).project.problem
    first, second = np.array(path.read_text().split()[1:], dtype=float).reshape(2, problem.size, -1)
    table, chart = (first, second) if problem.distances_first else (second, first)
    assert np.array_equal(table_of(problem.site), table) and np.array_equal(problem.flows.weights, chart)
    if name.startswith(("nug", "sko", "scr", "tho", "wil", "ste36a")):
        assert isinstance(problem.site, Grid)
    if name in SIDES:
        assert sorted(problem.site.shape[1:]) == SIDES[name]
    if not (solution := path.with_suffix(".sln")).exists():
        return
    text = solution.read_text()
    layout, warnings = parse_sln(text, solution.name, problem)
    stated = 88700 if name == "kra32" else int(text.replace(",", " ").split()[1])
    assert (layout_cost(problem, layout), bool(warnings)) == (stated, name == "kra32")
    assert parse_sln(sln_text(problem, layout), "copy.sln", problem) == (layout, [])


def test_locations_without_a_grid_roughly_keep_their_distances():
    site = read_project(public("qaplib/els19.dat")).project.problem.site
    drawn = np.linalg.norm(site.coordinates[:, None] - site.coordinates, axis=2)
    assert np.corrcoef(drawn.ravel(), site.table.ravel())[0, 1] > 0.8
    assert np.count_nonzero(drawn) == 19 * 18


@given(st.integers(2, 7), st.integers(2, 7), st.integers(0, 10**6))
def test_a_grid_with_missing_cells_is_recovered_in_any_order(rows, columns, seed):
    cells = np.random.default_rng(seed).permutation(rows * columns)[: rows * columns * 4 // 5]
    table = 3 * location_distances(Grid(rows, columns), cells, cells)
    assert np.array_equal(table_of(recover_grid(table)), table)


def test_a_small_instance_and_its_solution_either_way_round(tmp_path):
    (tmp_path / "small.dat").write_text(SMALL)
    for solution, cells in (("3 18\n2 3 1", (2, 0, 1)), ("3, 18,\n2, 0, 1", (2, 0, 1))):
        (tmp_path / "small.sln").write_text(solution)
        reading = read_project(tmp_path / "small.dat", ReadOptions(layout=tmp_path / "small.sln"))
        assert (reading.project.today.cells, reading.warnings) == (tuple(zip(cells)), ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        (SMALL[:-5], "18 numbers, but it ends after 16"),
        (SMALL + "4", "it has more"),
        (SMALL.replace("7", "seven"), "line 8: “seven”"),
        (SMALL.replace("7", "nan"), "line 8: “nan”"),
        (SMALL.replace("7", "7,5"), "line 8: “7,5”"),
        ("-3\n1", "must start with the number of facilities"),
    ],
)
def test_a_faulty_instance(text, words):
    with pytest.raises(InputError, match=f"^bad.dat.*{words}"):
        parse_dat(text, "bad.dat")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("4 9 1 2 3 4", "4 facilities"),
        ("3 9 1 2", "2 locations"),
        ("3 9 1 2 2", "twice"),
        ("3 9 1 2 7", "1 to 3"),
    ],
)
def test_a_faulty_solution(text, words):
    with pytest.raises(InputError, match=f"^bad.sln.*{words}"):
        parse_sln(text, "bad.sln", parse_dat(SMALL, "small.dat"))
