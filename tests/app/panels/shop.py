"""A small shop to try the panels on, and the mouse's way to a table's cells."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import Grid
from tests.app.driver import LEFT, NONE

NAMES = ("Dock", "Saw", "Paint", "Store")
CHART = ((0, 10, 0, 30), (0, 0, 20, 0), (0, 0, 0, 5), (0, 0, 0, 0))


def shop(names=NAMES, chart=CHART, **flows):
    """Four facilities in the first row of two. The chart costs 10 + 90 + 20 + 5."""
    size = len(names)
    chart = np.zeros((size, size)) if chart is None else np.array(chart, dtype=float)
    problem = Problem(Grid(2, size), tuple(map(Facility, names)), Flows(chart, **flows))
    return Project(problem, Layout.of_locations(range(size)))


def with_problem(project, **changes):
    return replace(project, problem=replace(project.problem, **changes))


def click_cell(table, row, column=0, held=NONE):
    index = table.model().index(row, column)
    table.scrollTo(index)
    QTest.mouseClick(table.viewport(), LEFT, held, table.visualRect(index).center())
    table.setFocus()
    QApplication.processEvents()


def click_heading(table, column):
    header = table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, NONE, QPoint(header.sectionViewportPosition(column) + 20, 8))
    QApplication.processEvents()


def current(table):
    return table.currentIndex().row(), table.currentIndex().column()


def texts(table, *columns):
    model = table.model()
    columns = columns or range(model.columnCount())
    return [[model.index(row, column).data() for column in columns] for row in range(model.rowCount())]


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.keys("Ctrl+V")


def refusal(widget):
    """The reason that is shown for a refused entry, or nothing."""
    return "".join(
        each.text() for each in widget.window().findChildren(QLabel, "refusal") if each.isVisible()
    )


def steps(user):
    return user.document.undo_stack.index()
