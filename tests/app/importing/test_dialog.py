from dataclasses import replace

import pytest
from openpyxl import Workbook
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QWidget

from qaplayout.app.document import Document
from qaplayout.app.importing.dialog import ImportDialog, import_clipboard, import_file
from qaplayout.files.kinds import TableKind
from qaplayout.files.opening import open_sheets, sheet_of_text
from qaplayout.model.facility_edits import set_pinned
from tests.app.driver import LEFT, NONE, SHIFT
from tests.app.panels.shop import click_cell, click_heading, refusal, shop
from tests.data import INPUTS


@pytest.fixture
def parent(qtbot):
    qtbot.addWidget(widget := QWidget())
    return widget


@pytest.fixture
def preview(parent, qtbot):
    def preview(source, project=None):
        sheets = [sheet_of_text(source)] if isinstance(source, str) else open_sheets(source)
        dialog = ImportDialog(sheets, project and Document(project, parent), "a test", parent)
        dialog.show()
        qtbot.waitUntil(dialog.isActiveWindow)
        return dialog

    return preview


def press_soon(key):
    QTimer.singleShot(0, lambda: QTest.keyClick(QApplication.activeModalWidget(), key))


def flows(dialog):
    problem = dialog.imported.project.problem
    chart, names = problem.flows.chart, problem.names
    return {
        (names[row], names[column]): chart[row, column] for row, column in zip(*chart.nonzero(), strict=True)
    }


def choose(box, text):
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)


def choose_role(dialog, column, title):
    click_heading(dialog.preview, column)
    (menu,) = [menu for menu in dialog.findChildren(QMenu) if menu.isVisible()]
    action = next(action for action in menu.actions() if action.text() == title)
    QTest.mouseClick(menu, LEFT, NONE, menu.actionGeometry(action).center())


def test_a_good_file_takes_one_key(parent):
    press_soon(Qt.Key.Key_Return)
    imported = import_file(None, INPUTS / "shop-chart-german-excel.csv", parent)
    assert (imported.project.problem.size, imported.updates) == (8, False)


def test_cancelling_imports_nothing(parent):
    QApplication.clipboard().setText("from\tto\tflow\nA\tB\t3\n")
    press_soon(Qt.Key.Key_Escape)
    assert import_clipboard(None, parent) is None


def test_what_cannot_be_read_gets_a_message(parent, tmp_path):
    QApplication.clipboard().setText(" \n")
    assert import_clipboard(None, parent) is import_file(None, tmp_path / "gone.csv", parent) is None
    empty, missing = (box.text() for box in parent.findChildren(QMessageBox))
    assert "no table on the clipboard" in empty and "gone.csv" in missing


def test_an_error_marks_its_cell_and_bars_the_import(preview):
    dialog = preview(INPUTS / "shop-chart-typo.csv")
    cells = dialog.preview.sheet
    places = [(row, column) for row in range(cells.rowCount()) for column in range(cells.columnCount())]
    assert [cells.cell(*place).text for place in places if cells.cell(*place).bold] == ["76O"]
    assert "76O" in dialog.notes.toPlainText() and not dialog.confirm.isEnabled()


def test_new_flows_update_the_project_that_has_their_names(preview):
    project = set_pinned(replace(shop(), today=shop().layout), [0], True)
    dialog = preview("from,to,flow\nDock,Paint,7\nSaw,<b>Lab</b>,2\n", project)
    updated = dialog.imported.project
    assert dialog.imported.updates and flows(dialog) == {("Dock", "Paint"): 7, ("Saw", "<b>Lab</b>"): 2}
    assert (updated.problem.site, updated.problem.rules) == (project.problem.site, project.problem.rules)
    assert updated.layout.cells[:4] == updated.today.cells[:4] == project.layout.cells
    assert (
        "adds 1 facility: <b>Lab</b>. The project's 4 flows will be replaced." in dialog.notes.toPlainText()
    )
    QTest.mouseClick(dialog.starting, LEFT, NONE, QPoint(8, 8))
    assert not dialog.imported.updates and not dialog.imported.project.problem.rules


def test_the_default_for_other_names_is_a_new_project_and_for_rules_the_open_one(preview):
    assert not preview(INPUTS / "clinic-routings.csv", shop()).imported.updates
    assert preview("rule,facility,other,value\napart,Dock,Saw,2\n", shop()).imported.updates


def test_columns_are_corrected(preview):
    dialog = preview("from,to,flow,next year\nA,B,3,30\nB,C,4,40\n")
    assert dialog.headline.text().startswith("Flow list in A1:")
    choose_role(dialog, 3, "Flow")
    assert flows(dialog) == {("A", "B"): 30, ("B", "C"): 40}
    choose_role(dialog, 0, "To")
    assert not dialog.confirm.isEnabled()
    choose_role(dialog, 1, "From")
    assert flows(dialog) == {("B", "A"): 30, ("C", "B"): 40}


def test_corrected_columns_outlast_a_change_of_range(preview):
    dialog = preview("from,to,flow,next year\nA,B,3,30\nB,C,4,40\n")
    choose_role(dialog, 3, "Flow")
    click_cell(dialog.preview, 0, 0)
    click_cell(dialog.preview, 1, 3, SHIFT)
    QTest.mouseClick(dialog.corrections.use_selection, LEFT)
    assert flows(dialog) == {("A", "B"): 30}


def test_two_tables_of_one_sheet_are_offered_and_add_up(preview):
    dialog = preview("Flows by day\nfrom,to,flow\nA,B,3\n\nFlows by night\nfrom,to,flow\nA,B,4\n")
    assert [dialog.sheets.item(row).text() for row in range(2)] == ["A2:C3", "A6:C7"]
    assert flows(dialog) == {("A", "B"): 3}
    QTest.keyClick(dialog.sheets, Qt.Key.Key_Down)
    QTest.keyClick(dialog.sheets, Qt.Key.Key_Space)
    assert flows(dialog) == {("A", "B"): 7} and "added up" in dialog.notes.toPlainText()


def test_range_and_decimal_mark_are_corrected(preview):
    dialog = preview("from\tto\tflow\nA\tB\t1,250\nB\tC\t4\nC\tD\t5\n")
    assert "1,250" in dialog.notes.toPlainText()
    choose(dialog.corrections.decimal, "Comma: 1.250,5")
    click_cell(dialog.preview, 0, 0)
    click_cell(dialog.preview, 2, 2, SHIFT)
    QTest.mouseClick(dialog.corrections.use_selection, LEFT)
    assert flows(dialog) == {("A", "B"): 1.25, ("B", "C"): 4}
    field = dialog.corrections.cells
    field.setFocus()
    for text, reason in (("A1-C2", "not a range"), ("X1:Z9", "nothing in"), ("A1:C2", "")):
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)
        assert reason in refusal(dialog)
    assert dialog.isVisible() and flows(dialog) == {("A", "B"): 1.25}


def test_the_kind_is_corrected_and_pairs_are_counted_once(preview):
    dialog = preview(",A,B,C\nA,,1,2\nB,1,,3\nC,2,3,\n")
    QTest.mouseClick(dialog.between, LEFT, NONE, QPoint(8, 8))
    assert dialog.imported.project.problem.flows.weights.sum() == 6
    choose(dialog.corrections.kind, TableKind.DISTANCES)
    assert dialog.imported.project.problem.site.names == ("A", "B", "C")


def test_another_sheet_is_chosen(preview, tmp_path):
    book = Workbook()
    for sheet, flow in ((book.active, 1), (book.create_sheet("Next year"), 2)):
        sheet.append(["from", "to", "flow"])
        sheet.append(["A", "B", flow])
    book.save(tmp_path / "years.xlsx")
    dialog = preview(tmp_path / "years.xlsx")
    assert flows(dialog) == {("A", "B"): 1} and "Next year" in dialog.notes.toPlainText()
    QTest.keyClick(dialog.sheets, Qt.Key.Key_Space)
    assert not dialog.confirm.isEnabled()
    QTest.keyClick(dialog.sheets, Qt.Key.Key_Down)
    QTest.keyClick(dialog.sheets, Qt.Key.Key_Space)
    assert flows(dialog) == {("A", "B"): 2}
