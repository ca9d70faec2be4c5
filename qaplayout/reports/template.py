"""A workbook with a small invented problem, for users to overwrite with their own."""

from pathlib import Path

import numpy as np

from qaplayout.files.atomic import write_atomically
from qaplayout.model.addresses import parse_locations
from qaplayout.model.economics import Economics
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows, Relationship, Routing
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.site import KIND_MARKS, Grid, Metric
from qaplayout.reports.sheets import Book

_INTRODUCTION = (
    "An invented workshop, to overwrite with your own. Open the workbook in qaplayout when you are done.",
    "One of Flows, Routings and Relationships is enough, and they add up. Delete the sheets you do not need.",
)
_SHEETS = {
    "Plan": "Today’s floor, a cell for a cell: . free, # blocked, ~ aisle, ^ lift, or a facility’s name. "
    "Several floors go on sheets Plan 1, Plan 2, …",
    "Flows": "The trips from each facility to each other, over a year or any period you choose.",
    "Routings": "What a product or a patient visits, in order. Each leg carries quantity ÷ unit load.",
    "Relationships": "How close two facilities should be: A (essential), E, I, O, U or X (keep apart).",
    "Facilities": "Names, and if you wish areas, move costs, groups and colours. No area means one cell.",
    "Rules": "pin (to a cell), zone (within a range), apart (at least a distance) or near (at most).",
    "Settings": "A cell’s size, how distance is measured, and the speed and rate that turn it into money.",
}


def save_template(path: Path | str) -> None:
    book, project = Book(), template_project()
    sheet = book.sheet("Read me")
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 16)
    sheet.set_column(1, 1, 120)
    book.write(sheet, 0, 0, "qaplayout template", bold=True, font_size=16)
    for row, sentence in enumerate(_INTRODUCTION, start=1):
        book.write(sheet, row, 0, sentence)
    for row, (title, explanation) in enumerate(_SHEETS.items(), start=len(_INTRODUCTION) + 2):
        book.write(sheet, row, 0, title, bold=True)
        book.write(sheet, row, 1, explanation)
    book.add_problem(project, plans=True)
    book.add_problem(project, plans=False)
    write_atomically(path, book.finished())


def template_project() -> Project:
    plan = ".....", "~~~~~", "....#"
    grid = Grid(3, 5, cells=bytes(map(KIND_MARKS.index, "".join(plan))), cell_size=10, metric=Metric.AISLE)
    facilities = (
        Facility("Receiving", 100, group="Logistics"),
        Facility("Cutting", 100, move_cost=2000, group="Production"),
        Facility("Welding", 100, move_cost=3000, group="Production"),
        Facility("Paint", 100, move_cost=8000, group="Production"),
        Facility("Assembly", 200, move_cost=1500, group="Production"),
        Facility("Shipping", 100, group="Logistics"),
        Facility("Office", 100, move_cost=500, group="Staff"),
    )
    receiving, cutting, welding, paint, assembly, shipping, office = range(len(facilities))
    chart = np.zeros((len(facilities),) * 2)
    chart[receiving, assembly], chart[assembly, shipping], chart[office, assembly] = 900, 400, 250
    flows = Flows(
        chart,
        routings=(
            Routing("Frames", 24000, (receiving, cutting, welding, paint, assembly, shipping), unit_load=10),
            Routing("Panels", 30000, (receiving, cutting, paint, assembly), unit_load=25),
        ),
        relationships=(Relationship(shipping, office, "E"), Relationship(office, welding, "X")),
    )
    rules = (
        Rule(RuleKind.PIN, receiving, cells=parse_locations(grid, "A1")),
        Rule(RuleKind.APART, welding, office, distance=30),
    )
    places = "A1", "E1", "A3", "D3", "B1:C1", "B3", "D1"
    today = Layout(tuple(parse_locations(grid, place) for place in places))
    economics = Economics(speed=50, rate=45, currency="$", horizon=5)
    return Project(
        Problem(grid, facilities, flows, rules), today, today, "Invented workshop", economics=economics
    )
