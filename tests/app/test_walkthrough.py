"""Whole jobs, done by mouse and key events alone."""

from itertools import permutations

from pypdf import PdfReader
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QPushButton

from qaplayout.model.addresses import parse_locations
from qaplayout.model.cost import layout_cost
from qaplayout.model.layout import Layout
from qaplayout.model.site import Kind, Metric
from qaplayout.model.site_edits import Axis
from tests.app.driver import CONTROL, SHIFT
from tests.app.panels.shop import click_cell
from tests.data import INPUTS


def button(parent, text):
    return next(each for each in parent.findChildren(QPushButton) if each.text().strip() == text)


def build_site(user):
    user.click(button(user.window.welcome, "Draw a new plan"))
    user.click_tab("Site")
    for axis, size in ((Axis.ROW, 3), (Axis.COLUMN, 3), (Axis.FLOOR, 2)):
        user.fill(user.editor.site.sizes[axis], size)
    user.click_tool("aisle")
    user.drag("A2", "C2")
    user.drag("2!A2", "2!C2")
    user.click_tool("lift")
    user.click_cell("A2")
    user.click_tool("blocked")
    user.drag("A3", "C3")
    user.drag("2!A3", "2!C3")
    user.click_tool("select")


def enter_flows(user):
    user.click_tab("Facilities")
    user.click(user.editor.facilities.new_name)
    user.type("Dock\nSaw\nWeld\nPaint\nPack\n")
    table = user.editor.flows.matrix.table
    for row, column, amount in ((0, 1, 40), (1, 2, 30), (2, 3, 25), (3, 4, 20), (4, 0, 3)):
        click_cell(table, row, column)
        user.type(f"{amount}\n")


def test_from_an_empty_window_to_a_saved_two_floor_layout(launch, tmp_path):
    user = launch()
    build_site(user)
    site = user.project.problem.site
    assert (site.metric, site.kinds[:, 1].tolist()) == (
        Metric.AISLE,
        [[Kind.LIFT, Kind.AISLE, Kind.AISLE]] * 2,
    )
    enter_flows(user)

    user.click_cell("C1")
    click_cell(user.editor.facilities.table, 0, 0)
    user.keys("Return")
    user.click_cell("C1")
    user.keys("P")
    user.click(user.editor.optimiser.optimise)
    user.finish_run()
    optimised, (dock,) = user.project, parse_locations(site, "C1")
    others = permutations(set(site.free.tolist()) - {dock}, 4)
    least = min(layout_cost(optimised.problem, Layout.of_locations([dock, *rest])) for rest in others)
    assert (optimised.layout.cells[0], user.document.figures.cost) == ((dock,), least)

    user.canvas.setFocus()
    user.keys("End")
    user.drag("B1", "2!B1")
    spoilt = user.project
    assert user.document.figures.cost > least
    user.drag("2!A1", "2!C1", held=SHIFT)
    user.click_cell("B1", CONTROL)
    user.click(user.editor.optimiser.blocks.resolve)
    user.finish_run()
    assert user.document.figures.cost == least
    user.keys("Ctrl+Z")
    assert user.project == spoilt
    user.keys("Ctrl+Z")
    assert user.project == optimised

    user.answer(tmp_path / "works")
    user.keys("Ctrl+S")
    assert user.window.close()
    user = launch()
    user.answer(tmp_path / "works.qapl")
    user.keys("Ctrl+O")
    assert user.project == optimised


def test_four_clicks_lead_from_a_copied_chart_to_a_report(user, tmp_path):
    chart = (INPUTS / "shop-chart.csv").read_text(encoding="utf-8-sig")
    QApplication.clipboard().setText(chart.replace(",", "\t"))
    accept = QTimer(interval=10)
    accept.timeout.connect(
        lambda: (
            (dialog := QApplication.activeModalWidget())
            and user.click(next(each for each in dialog.findChildren(QPushButton) if each.isDefault()))
        )
    )
    accept.start()
    user.click(button(user.window.welcome, "Paste a from-to chart"))
    accept.stop()
    user.click(user.editor.optimiser.optimise)
    user.finish_run()
    user.answer(tmp_path / "report")
    user.click_tool("export.pdf")
    text = PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
    assert "Fräsen" in text
    assert user.editor.strip.cost.text() in text
