"""A problem that is written as sheets reads back the same, even if its names look like other things."""

import random
from dataclasses import replace

import numpy as np

from qaplayout.files.delimited import csv_bytes
from qaplayout.files.problem import ReadOptions, read_project
from qaplayout.files.problem_sheets import layout_rows, problem_sheets
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows, Relationship, Routing
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.site import Grid, Points
from tests.files.saving import ods_cell, ods_of_xml, saved

NAMES = (
    "Total|Sum|Subtotal A|Hall total|From|To|To go|To stay|Flow|Receiving|Area|Out|Average|X|A|E|I|1|2|3|"
    "2.0|007|"
    "1,5|-|#|~|.|---|Wall|Lift|(blank)|#N/A|=SUM(A1)|<b>R&D</b>|a > b|Note: hot|Product|Quantity|Step 1|Name|"
    'Facility|Location|2024-01-01|50%|"|Dept 1|Dept 2|Floor 1|* new|B2|急诊|Saw|Mill'
)


def random_project(seed):
    chance = random.Random(seed)
    size = chance.randint(2, 5)
    names = chance.sample(NAMES.split("|"), size)
    chart = np.array([[chance.choice([0, 0, 1, 2, 3, 12.5]) for _ in names] for _ in names], dtype=float)
    flows = Flows(chart * (1 - np.eye(size)))
    if chance.random() < 0.5:
        routing = Routing(chance.choice(names), 10.0, tuple(chance.sample(range(size), 2)), 2.0)
        flows = replace(flows, routings=(routing,), relationships=(Relationship(0, 1, chance.choice("AEX")),))
    points = Points(
        tuple(chance.sample(NAMES.replace("#N/A|", "").split("|"), 6)), np.arange(12.0).reshape(6, 2)
    )
    site = points if chance.random() < 0.2 else Grid(2, 3)
    rules = (Rule(RuleKind.APART, 0, 1, distance=1.0),) * chance.randint(0, 1)
    layout, today = (Layout.of_locations(chance.sample(range(6), size)) for _ in range(2))
    return Project(Problem(site, tuple(map(Facility, names)), flows, rules), layout, today)


def check_round_trip(seed, folder):
    project = random_project(seed)

    def xml(row):
        cells = "".join(ods_cell("" if cell is None else cell) for cell in row)
        return f"<table:table-row>{cells}</table:table-row>"

    sheets = {title: "".join(map(xml, rows)) for title, rows in problem_sheets(project).items()}
    book = saved(folder / "book.ods", ods_of_xml(sheets))
    copy = read_project(book).project
    assert (copy.problem, copy.layout, copy.today) == (project.problem, project.layout, project.today), seed
    listed = saved(folder / "layout.csv", csv_bytes(layout_rows(project.problem, project.today)))
    assert read_project(book, ReadOptions(layout=listed)).project.layout == project.today, seed


def test_sheets_and_layouts_read_back(tmp_path):
    for seed in range(30):
        check_round_trip(seed, tmp_path)
