import numpy as np
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from qaplayout.app.document import Selection
from qaplayout.app.panels.flows import FlowsPanel
from qaplayout.model.flows import Relationship, Routing
from tests.app.driver import SHIFT
from tests.app.panels.shop import CHART, click_cell, current, paste, refusal, shop, steps, texts


def matrix(desk, project):
    flows = desk.show(FlowsPanel, project)
    desk.click(flows.switches.button(0))
    return flows.matrix.table


def chart(desk):
    return desk.project.problem.flows.chart.tolist()


def test_totals_and_heat(desk):
    table = matrix(desk, shop())
    assert texts(table)[0] == ["", "10", "", "30", "40"]
    assert texts(table)[4] == ["0", "10", "20", "35", "65"]
    assert len({table.sheet.cell(0, column).fill for column in (1, 2, 3)}) == 3


def test_typing_moves_on_as_in_a_spreadsheet(desk):
    table = matrix(desk, shop(chart=None))
    click_cell(table, 0, 1)
    desk.type("1\t2.5\t3\n")
    assert current(table) == (1, 1)
    desk.type("\t7")
    desk.keys("Right")
    desk.type("-8")
    desk.keys("Down")
    assert chart(desk)[:2] == [[0, 1, 2.5, 3], [0, 0, 7, -8]]
    assert (current(table), steps(desk)) == ((2, 3), 5)


def test_a_bad_entry_is_refused_in_place(desk):
    table = matrix(desk, shop())
    click_cell(table, 0, 1)
    desk.type("76O\n")
    assert "“76O” is not a number" in refusal(table)
    assert isinstance(QApplication.focusWidget(), QLineEdit)
    assert (current(table), steps(desk)) == ((0, 1), 0)
    desk.type("760\n")
    assert (chart(desk)[0][1], refusal(table)) == (760, "")
    desk.keys("Up")
    desk.type("9")
    desk.keys("Esc")
    assert chart(desk)[0][1] == 760


def test_clicking_elsewhere_enters_what_was_typed(desk):
    table = matrix(desk, shop())
    click_cell(table, 0, 1)
    desk.type("44")
    click_cell(table, 2, 0)
    assert (chart(desk)[0][1], chart(desk)[2][0], steps(desk)) == (44, 0, 1)


def test_delete_clears_a_range_in_one_step(desk):
    table = matrix(desk, shop())
    click_cell(table, 0, 1)
    click_cell(table, 1, 3, SHIFT)
    assert desk.document.selection.flows == ((0, 1), (0, 3), (1, 2))
    desk.keys("Del")
    assert (np.sum(chart(desk)), steps(desk)) == (5, 1)
    desk.keys("Ctrl+Z")
    assert desk.project == shop()


@pytest.mark.parametrize(
    "names", [("=SUM(A1)", "<b>R&D</b>", 'Say "hi"', "急诊"), ("1", "2", "3", "4"), ("A", "B", "C", "Total")]
)
def test_a_copy_of_everything_pastes_back_by_name(desk, names):
    values = np.array(CHART) / -3
    click_cell(matrix(desk, shop(names, values)), 0, 1)
    desk.keys("Ctrl+A", "Ctrl+C")
    assert "\t=" not in QApplication.clipboard().text()
    click_cell(matrix(desk, shop(names[::-1], None)), 2, 1)
    desk.keys("Ctrl+V")
    np.testing.assert_allclose(chart(desk), values[::-1, ::-1], rtol=1e-14)


def test_a_range_is_copied_and_pasted_by_place(desk):
    table = matrix(desk, shop())
    click_cell(table, 0, 2)
    click_cell(table, 1, 3, SHIFT)
    desk.keys("Ctrl+C")
    assert QApplication.clipboard().text() == "\t30\n20\t\n"
    click_cell(table, 2, 0)
    paste(desk, "1\t\r\n1,250.5\t4\r\n")
    assert chart(desk)[2:] == [[1, 0, 0, 5], [1250.5, 4, 0, 0]]


@pytest.mark.parametrize(
    ("text", "reason"),
    [("1\t2\n3\t4x\n", "Store to Saw: “4x”"), ("1\n2\n3\n", "do not fit"), ("", "no text")],
)
def test_a_bad_paste_changes_nothing(desk, text, reason):
    table = matrix(desk, shop())
    click_cell(table, 2, 0)
    paste(desk, text)
    assert reason in refusal(table)
    assert steps(desk) == 0


def test_a_table_with_new_names_goes_to_the_import(desk, qtbot):
    table = matrix(desk, shop())
    click_cell(table, 0, 0)
    with qtbot.waitSignal(desk.window.centralWidget().import_requested):
        paste(desk, "\tDock\tLab\nDock\t\t4\nLab\t2\t\n")
    assert steps(desk) == 0


def test_the_decimal_mark_is_the_computers(desk):
    table = matrix(desk, shop())
    QLocale.setDefault(QLocale("de_DE"))
    try:
        click_cell(table, 0, 1)
        desk.type("1,250\n")
        desk.keys("Up", "Ctrl+C")
    finally:
        QLocale.setDefault(QLocale.system())
    assert (chart(desk)[0][1], QApplication.clipboard().text()) == (1.25, "1,25\n")


def test_between_mirrors_entries_and_keeps_the_cost(desk):
    table = matrix(desk, shop())
    desk.window.centralWidget().matrix.mode.setFocus()
    desk.keys("Down")
    assert (desk.project.problem.flows.between, desk.document.figures.cost) == (True, 125)
    click_cell(table, 0, 0)
    paste(desk, "\t3\n\t\n")
    assert chart(desk)[0][1] == chart(desk)[1][0] == 3
    paste(desk, "\t3\n4\t\n")
    assert "the way back is 4" in refusal(table)


def test_routings_show_in_the_matrix_and_cannot_be_typed_away(desk):
    table = matrix(desk, shop(routings=(Routing("Gear", 8, (0, 1, 2)),)))
    assert texts(table, 1)[0] == ["18"]
    click_cell(table, 0, 1)
    desk.type("5\n")
    assert "routings alone carry 8" in refusal(table)
    desk.type("20\n")
    assert (chart(desk)[0][1], texts(table, 1)[0]) == (12, ["20"])


def test_scroll_position_and_current_cell_survive_edits(desk):
    table = matrix(desk, shop([f"F{index}" for index in range(60)], None))
    click_cell(table, 40, 45)
    scrolled = table.verticalScrollBar().value(), table.horizontalScrollBar().value()
    paste(desk, "6")
    desk.keys("Ctrl+Z", "Ctrl+Shift+Z")
    assert (chart(desk)[40][45], current(table)) == (6, (40, 45))
    assert (table.verticalScrollBar().value(), table.horizontalScrollBar().value()) == scrolled != (0, 0)


def test_it_follows_a_selection(desk):
    table = matrix(desk, shop())
    desk.document.select(Selection(flows=((1, 2),)))
    assert current(table) == (1, 2)


def test_names_stay_text_in_tooltips(desk):
    table = matrix(desk, shop(("<b>R&D</b>", "B", "C", "D")))
    assert "&lt;b&gt;R&amp;D" in table.model().index(0, 1).data(Qt.ItemDataRole.ToolTipRole)


def test_letters_weights_and_blend(desk):
    flows = desk.show(FlowsPanel, shop(chart=None))
    desk.click(flows.switches.button(3))
    view = flows.relationships
    click_cell(view.table, 0, 1)
    desk.type("a\tq\t")
    assert "not one of the letters" in refusal(view)
    desk.type("x\n")
    assert desk.project.problem.flows.relationships == (Relationship(0, 1, "A"), Relationship(0, 2, "X"))
    assert texts(view.table, 0) == [[""], ["A"], ["X"], [""]]
    desk.fill(view.weights["A"], "10")
    desk.fill(view.blend, "2")
    assert desk.document.figures.cost == 2 * (10 * 1 - 1 * 2)
    click_cell(view.table, 1, 0)
    desk.keys("Del")
    assert desk.project.problem.flows.relationships == (Relationship(0, 2, "X"),)


def test_the_numbers_of_one_paste_share_a_decimal_mark(desk, qtbot):
    table = matrix(desk, shop(chart=None))
    click_cell(table, 0, 1)
    with qtbot.waitSignal(desk.document.message) as told:
        paste(desk, "1.250\t2,5")
    assert (chart(desk)[0], told.args) == ([0, 1250, 2.5, 0], ["“1.250” was read as 1250."])
