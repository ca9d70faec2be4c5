"""Invented tables as people lay them out, each saved in several formats. All describe one small shop.

A case in `cases/` starts with `== its title`, and has its rows with `|` between the cells. Before them,
`?? words` expects a warning (any other is a fault), `!! words` an error, `>> a, b, c, d` gives other names
for the shop's facilities, and `-- txt` leaves out formats that cannot hold the table.
"""

import re
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

import numpy as np
import pytest

from qaplayout.model.distance import distances, location_spots
from qaplayout.model.errors import InputError
from qaplayout.model.site import KIND_MARKS
from tests.files.saving import FORMATS, flows_of, read, saved

NAMES = ["Dock", "Saw", "Mill", "Paint"]
FLOWS = {(0, 1): 120, (0, 2): 30, (1, 2): 45.5, (1, 3): 12, (2, 3): 80}


@dataclass
class Case:
    title: str
    text: str
    marks: dict

    @property
    def names(self):
        return self.marks[">>"][0].split(", ") if self.marks[">>"] else NAMES

    def check(self, load, is_right):
        if self.marks["!!"]:
            with pytest.raises(InputError) as caught:
                load()
            assert all(words in str(caught.value) for words in ["table.", *self.marks["!!"]]), caught.value
            return
        reading = load()
        is_right(reading.project)
        assert len(reading.warnings) == len(self.marks["??"]), reading.warnings
        assert all(any(words in each for each in reading.warnings) for words in self.marks["??"]), (
            reading.warnings
        )


def cases(name):
    parameters, turns = [], cycle(["xlsx", "ods", "xls", "ods", "tsv"])
    for block in re.split(r"(?m)^== ", (Path(__file__).parent / "cases" / f"{name}.txt").read_text("utf-8"))[
        1:
    ]:
        title, *lines = block.rstrip("\n").split("\n")
        marks = {mark: [] for mark in ("??", "!!", ">>", "--")}
        while lines[0][:2] in marks and lines[0][2:3] == " ":
            marks[lines[0][:2]].append(lines.pop(0)[3:])
        case, left_out = Case(title, "\n".join(lines), marks), " ".join(marks["--"]).split()
        # To save time, the formats that share most of their way with others take turns.
        formats = FORMATS if title == "clean" else ("csv", "txt", next(turns))
        parameters += [
            pytest.param(case, each, id=f"{title}-{each}") for each in formats if each not in left_out
        ]
    return pytest.mark.parametrize(("case", "suffix"), parameters)


@pytest.fixture
def table(case, suffix, tmp_path):
    return saved(tmp_path / f"table.{suffix}", case.text)


@pytest.fixture
def shop(case, tmp_path):
    rows = (f"{case.names[source]}|{case.names[target]}|{flow}" for (source, target), flow in FLOWS.items())
    return saved(tmp_path / "shop.csv", "\n".join(["from|to|flow", *rows]))


def check_flows(case, table, flows):
    def is_right(project):
        assert sorted(project.problem.names) == sorted(case.names)
        assert flows_of(project) == pytest.approx(
            {(case.names[a], case.names[b]): x for (a, b), x in flows.items()}
        )

    case.check(lambda: read(table), is_right)


@cases("charts")
def test_charts(case, table):
    lower = "lower" in case.title
    check_flows(case, table, {pair[:: -1 if lower else 1]: flow for pair, flow in FLOWS.items()})


@cases("flow-lists")
def test_flow_lists(case, table):
    check_flows(case, table, FLOWS)


@cases("routings")
def test_routings(case, table):
    """Frame takes 100 trips from Dock by Saw and Mill to Paint, and Shaft 20 from Dock to Mill and back."""
    check_flows(case, table, {(0, 1): 100, (1, 2): 100, (2, 3): 100, (0, 2): 20, (2, 0): 20})


@cases("relationships")
def test_relationships(case, table):
    weights = {(0, 1): 4, (0, 2): 1, (1, 2): 3, (1, 3): -1, (2, 3): 2}
    check_flows(case, table, {way: each / 2 for pair, each in weights.items() for way in (pair, pair[::-1])})


@cases("facilities")
def test_facilities(case, table, shop):
    def is_right(project):
        areas = {facility.name: facility.area for facility in project.problem.facilities}
        assert areas == dict(zip(case.names, [2, 1.5, 4, None], strict=True))
        if "every column" in case.title:
            dock = project.problem.facilities[0]
            assert (dock.max_aspect, dock.move_cost, dock.group, dock.colour) == (2, 1500.5, "In", "#3a7bd5")

    case.check(lambda: read(shop, facilities=table), is_right)


@cases("distances")
def test_distances(case, table, shop):
    def is_right(project):
        site = project.problem.site
        spots = location_spots(site, np.arange(site.size))
        assert site.names == (("1", "2", "3", "4") if "numbered" in case.title else ("N", "E", "S", "W"))
        expected = [[0, 10, 17.5, 7.5], [10, 0, 7.5, 17.5], [17.5, 7.5, 0, 10], [7.5, 17.5, 10, 0]]
        assert distances(site, spots, spots).tolist() == expected

    case.check(lambda: read(shop, distances=table), is_right)


@cases("plans")
def test_plans(case, table, shop):
    def is_right(project):
        problem = project.problem
        rows = ["".join(KIND_MARKS[kind] for kind in row) for row in problem.site.kinds[0]]
        assert (problem.site.floors, rows) == (1, ["..#.", "~~~^", "...#"])
        assert dict(zip(problem.names, project.today.cells, strict=True)) == dict(
            zip(case.names, [(0,), (3,), (8, 9), (1,)], strict=True)
        )

    case.check(lambda: read(shop, plan=table), is_right)


@cases("layouts")
def test_layouts(case, table, shop):
    def is_right(project):
        assert project.today.cells == ((0,), (3,), (6,), (1,))

    case.check(lambda: read(shop, layout=table), is_right)


@cases("rules")
def test_rules(case, table, shop):
    def is_right(project):
        assert list(map(project.problem.describe, project.problem.rules)) == [
            "Dock pinned at A1",
            "Paint within the zone C1:D2",
            "Paint at least 2.5 m apart from Saw",
            "Saw near Mill, at most 3 m away",
        ]

    case.check(lambda: read(shop, rules=table), is_right)
