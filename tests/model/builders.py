"""Small problems written as text."""

import numpy as np

from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import KIND_MARKS, Grid, Metric


def drawn(plan, flows=None, **site):
    """A project from rows such as "AA.~B", with spaces between rows and "|" between floors.

    Letters are facilities.
    """
    floors = [floor.split() for floor in plan.split("|")]
    marks = "".join(row for floor in floors for row in floor)
    site.setdefault("metric", Metric.AISLE if "~" in marks else Metric.RECTILINEAR)
    kinds = bytes(max(KIND_MARKS.find(mark), 0) for mark in marks)
    grid = Grid(len(floors[0]), len(floors[0][0]), len(floors), kinds, **site)
    names = sorted(set(marks) - set(KIND_MARKS))
    chart = np.zeros((len(names), len(names)))
    for (source, target), amount in (flows or {}).items():
        chart[names.index(source), names.index(target)] = amount
    areas = [marks.count(name) * grid.cell_size**2 if marks.count(name) > 1 else None for name in names]
    layout = Layout(tuple(tuple(cell for cell, mark in enumerate(marks) if mark == name) for name in names))
    return Project(Problem(grid, tuple(map(Facility, names, areas)), Flows(chart)), layout)


def picture(project, layout=None):
    """The inverse of `drawn`."""
    grid, layout = project.problem.site, layout or project.layout
    marks = [KIND_MARKS[kind] for kind in grid.cells]
    for cell, facility in layout.occupants.items():
        marks[cell] = project.problem.names[facility]
    floors = np.array(marks).reshape(grid.shape)
    return " | ".join(" ".join("".join(row) for row in floor) for floor in floors)
