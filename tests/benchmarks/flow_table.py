"""How quickly the flow matrix and the flow list answer with 1,000 facilities and a million flows."""

import argparse
import statistics
import sys
import time

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qaplayout.app.document import Document
from qaplayout.app.panels.flows import FlowsPanel
from qaplayout.app.theme import apply_theme
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import near_square_grid


def dense_project(size):
    chart = np.random.default_rng(0).integers(1, 1000, (size, size)) * (1.0 - np.eye(size))
    facilities = tuple(Facility(f"Machine {index + 1}") for index in range(size))
    return Project(
        Problem(near_square_grid(size), facilities, Flows(chart)), Layout.of_locations(range(size))
    )


def seconds(action):
    """Until what the action changed has been painted."""
    start = time.perf_counter()
    action()
    QApplication.processEvents()
    QApplication.processEvents()
    return time.perf_counter() - start


def report(title, action):
    print(f"{title:<38}{seconds(action):7.3f} s")


def report_scrolling(title, bar, step):
    frames = [seconds(lambda: bar.setValue((bar.value() + step) % bar.maximum())) for _ in range(40)]
    print(f"{title:<38}{1 / statistics.median(frames):7.0f} frames a second")


def type_into(table, row, column, text):
    table.setFocus()
    table.setCurrentIndex(table.model().index(row, column))
    QTest.keyClicks(table, text)
    QTest.keyClick(table.focusWidget(), Qt.Key.Key_Return)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--facilities", type=int, default=1000)
    parser.add_argument("--height", type=int, default=300, help="of the panel, which is 1,400 pixels wide")
    arguments = parser.parse_args()
    apply_theme(QApplication(sys.argv[:1]), dark=False)
    document = Document(dense_project(2))
    panel, project = FlowsPanel(document), dense_project(arguments.facilities)
    panel.resize(1400, arguments.height)
    panel.show()
    QTest.qWaitForWindowExposed(panel)
    matrix, listed = panel.matrix.table, panel.list.table
    report("Open the matrix", lambda: document.open(project))
    report_scrolling("Scroll it by three rows", matrix.verticalScrollBar(), 3)
    report_scrolling("Scroll it by whole pages", matrix.verticalScrollBar(), 53)
    report_scrolling("Scroll it sideways", matrix.horizontalScrollBar(), 120)
    report("Type a flow", lambda: type_into(matrix, 0, 1, "7"))
    report("Select all", matrix.selectAll)
    report("Copy all", matrix.copy)
    report("Paste all", matrix.paste)
    report("Open the list", panel.switches.button(1).click)
    report_scrolling("Scroll it by whole pages", listed.verticalScrollBar(), 5_003)
    report(
        "Sort it by flow", lambda: listed.horizontalHeader().setSortIndicator(2, Qt.SortOrder.AscendingOrder)
    )
    report("Type a flow", lambda: type_into(listed, 0, 2, "7"))
    report("Filter it by a name", lambda: panel.list.search.setText("machine 1"))
    report("Select all", listed.selectAll)


if __name__ == "__main__":
    main()
