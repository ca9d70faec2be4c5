"""The panels that show what a layout costs: charts, scenarios and moves."""

import subprocess
import sys
from dataclasses import replace

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from qaplayout.app.panels.charts import ChartsPanel
from qaplayout.app.panels.comparison import Comparison
from qaplayout.app.panels.relayout import RelayoutPanel
from qaplayout.app.panels.scenarios import ScenariosPanel
from qaplayout.model.facility import Facility
from qaplayout.model.layout import Layout
from qaplayout.model.project import Scenario
from qaplayout.model.run import MoveOption
from tests.app.driver import LEFT, NONE
from tests.app.panels.shop import NAMES, click_cell, refusal, shop, steps, texts, with_problem
from tests.data import ROOT

TODAY = shop().layout
SWAPPED = Layout.of_locations([0, 3, 2, 1])
"""Saw and Store have changed places, which costs 30 + 30 + 20 + 5."""


def point(chart, index):
    return QPoint(*chart.pixels()[index].round().astype(int).tolist())


def test_the_panels_load_no_heavy_library_until_a_chart_is_shown():
    modules = ", ".join(
        f"qaplayout.app.panels.{name}" for name in ("charts", "relayout", "flows", "scenarios")
    )
    code = f"import sys, {modules}; print(sorted({{'pyqtgraph', 'scipy', 'numba'}} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"


def test_points_select_their_flows(desk):
    panel = desk.show(ChartsPanel, shop())
    chart = panel.chart
    chart.grab()
    QTest.mouseClick(chart.viewport(), LEFT, NONE, point(chart, 0) + QPoint(3, 2))
    assert desk.document.selection.flows == ((0, 3),)
    chart.setFocus()
    desk.keys("Right")
    assert desk.document.selection.flows == ((1, 2),)
    QTest.mousePress(chart.viewport(), LEFT, NONE, point(chart, 3) - QPoint(20, 9))
    QTest.mouseMove(chart.viewport(), point(chart, 2) + QPoint(20, 9))
    QTest.mouseRelease(chart.viewport(), LEFT, NONE, point(chart, 2) + QPoint(20, 9))
    assert desk.document.selection.flows == ((0, 1), (2, 3))


def test_cost_per_facility(desk):
    panel = desk.show(ChartsPanel, shop())
    assert texts(panel.table, 0, 2, 3)[:2] == [["Dock", "50", "40%"], ["Store", "47.5", "38%"]]
    click_cell(panel.table, 1)
    assert (desk.document.selection.facilities, panel.chart.marked) == ((3,), [0, 3])
    desk.document.commit("Clear", replace(desk.project, layout=Layout.empty(4)))
    assert "press Optimise" in panel.body.hint


def test_scenarios_are_kept_named_opened_and_deleted(desk):
    panel = desk.show(ScenariosPanel, shop())
    desk.click(panel.mark)
    desk.document.commit("Swap", replace(desk.project, layout=SWAPPED))
    desk.click(panel.keep)
    desk.type("Plan B\n")
    assert desk.project.scenarios == (Scenario("Plan B", SWAPPED),)
    assert texts(panel.table)[1:] == [
        ["Today", "125", "", "", ""],
        ["Plan B", "85", "40 (32.0%)", "2", "on the plan"],
    ]
    click_cell(panel.table, 1)
    desk.click(panel.open)
    assert desk.project.layout == TODAY
    click_cell(panel.table, 2)
    desk.keys("Return")
    assert desk.project.layout == SWAPPED
    desk.keys("Ctrl+A", "Del")
    assert (desk.project.today, desk.project.scenarios) == (None, ())


def test_a_layout_with_facilities_missing_claims_no_saving(desk):
    panel = desk.show(ScenariosPanel, replace(shop(), today=TODAY, layout=TODAY.with_moves({3: ()})))
    assert texts(panel.table, 2, 4)[0] == ["", "1 not placed"]


def test_two_layouts_are_compared(desk):
    panel = desk.show(ScenariosPanel, replace(shop(), today=TODAY, scenarios=(Scenario("<i>B", SWAPPED),)))
    click_cell(panel.table, 2)
    desk.click(panel.compare)
    dialog = panel.findChild(Comparison)
    assert dialog.verdict.text().startswith("“<i>B” saves 40 (32.0%) against “On the plan now”. 2 facilities")
    assert texts(dialog.table, 1, 2, 3) == [["Saw", "D1", "B1"], ["Store", "B1", "D1"]]
    desk.click(dialog.sides[0].open)
    assert desk.project.layout == SWAPPED


def test_the_curve_shows_layouts_and_the_moves_their_payback(desk, qtbot):
    priced = with_problem(shop(), facilities=tuple(Facility(name, move_cost=60) for name in NAMES))
    panel = desk.show(RelayoutPanel, priced)
    desk.click(panel.mark)
    with qtbot.waitSignal(panel.curve_requested):
        desk.click(panel.find_moves)
    curve = MoveOption(0, TODAY, 125), MoveOption(2, SWAPPED, 85)
    desk.document.show(desk.project.with_move_curve(curve))
    desk.settle()
    panel.chart.grab()
    QTest.mouseClick(panel.chart.viewport(), LEFT, NONE, point(panel.chart, 1))
    assert (desk.project.layout, steps(desk)) == (SWAPPED, 2)
    assert texts(panel.table, 1, 2, 3, 4) == [
        ["Saw", "B1", "set aside", "60"],
        ["Store", "D1", "B1", "60"],
        ["Saw", "set aside", "D1", ""],
    ]
    desk.fill(panel.economics.speed, "0")
    assert "more than 0" in refusal(panel)
    desk.type("2\n\t180\n\t$\n")
    assert panel.summary.text() == (
        "Moving 2 facilities saves 40 (32.0%): 0.333 hours per year, worth $60. "
        "It costs $120 and pays back in 2 years."
    )
    panel.chart.setFocus()
    desk.keys("Left")
    assert desk.project.layout == TODAY
    desk.document.commit("Other day", replace(desk.project, today=SWAPPED))
    assert not panel.options and panel.curve.hint
