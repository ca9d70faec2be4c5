from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QColorDialog, QToolButton

from qaplayout.app.document import Selection
from qaplayout.app.dragging import dragged_facility, facility_mime
from qaplayout.app.panels.facilities import FacilitiesPanel, roster
from qaplayout.model.rules import Rule, RuleKind
from tests.app.driver import CONTROL, LEFT, NONE
from tests.app.panels.shop import (
    NAMES,
    click_cell,
    paste,
    refusal,
    shop,
    steps,
    texts,
    with_problem,
)


def test_names_are_typed_one_after_another_or_pasted(desk):
    panel = desk.show(FacilitiesPanel, shop())
    panel.new_name.setFocus()
    desk.type("Lab\nWard 1\nlab\n")
    assert "already a facility named “lab”" in refusal(panel)
    paste(desk, "Office\t2\nSaw\t9\n\nGym\t\n")
    assert desk.project.problem.names == (*NAMES, "Lab", "Ward 1", "Office", "Gym")
    assert (desk.project.problem.facilities[6].area, steps(desk)) == (2, 3)
    assert texts(panel.table)[3:5] == [["Store", "D1"], ["Lab", "–"]]
    assert "1 cell (1 m²) too small" in panel.shortage.text()


def test_search_rename_and_delete(desk):
    panel = desk.show(FacilitiesPanel, shop())
    desk.fill(panel.search, "pai")
    assert (texts(panel.table, 0), desk.document.selection.facilities) == ([["Paint"]], (2,))
    desk.keys("F2")
    desk.type("saw\n")
    assert "already a facility" in refusal(panel)
    desk.type("Painting\n")
    assert desk.project.problem.names[2] == "Painting"
    desk.keys("Del")
    assert desk.project.problem.names == ("Dock", "Saw", "Store")
    assert "pai" in panel.body.hint


def test_details_change_all_that_are_selected(desk):
    panel = desk.show(FacilitiesPanel, shop())
    click_cell(panel.table, 0)
    click_cell(panel.table, 2, held=CONTROL)
    desk.fill(panel.details.group, "Wet")
    desk.fill(panel.details.area, "-1")
    assert "more than 0" in refusal(panel)
    desk.type("2\n")
    desk.fill(panel.details.move_cost, "1,500")
    values = [(each.group, each.area, each.move_cost) for each in desk.project.problem.facilities]
    assert values == [("Wet", 2, 1500), ("", None, 0)] * 2
    assert panel.details.space.text() == "Required: 4 cells (4 m²)\nPlaced: 2 cells (2 m²)"
    assert steps(desk) == 3


def test_what_is_typed_stays_with_its_facility_when_another_is_clicked(desk):
    panel = desk.show(FacilitiesPanel, shop())
    click_cell(panel.table, 0)
    panel.details.group.setFocus()
    desk.type("Dry")
    click_cell(panel.table, 1)
    assert [each.group for each in desk.project.problem.facilities] == ["Dry", "", "", ""]
    assert panel.details.group.text() == ""


def test_pins_and_broken_rules_are_marked(desk):
    panel = desk.show(FacilitiesPanel, with_problem(shop(), rules=(Rule(RuleKind.APART, 0, 1, distance=3),)))
    desk.document.select(Selection(facilities=(2,)))
    assert panel.table.selected_rows() == [2]
    desk.click(panel.pin)
    assert [panel.table.sheet.cell(row, 1).icons for row in range(4)] == [
        ("warning",),
        ("warning",),
        ("pin",),
        (),
    ]
    desk.click(panel.pin)
    assert not desk.project.problem.pinned


def test_a_colour_is_chosen(desk):
    panel = desk.show(FacilitiesPanel, shop())
    click_cell(panel.table, 1)
    desk.click(panel.findChild(QToolButton, "colour"))
    dialog = panel.findChild(QColorDialog)
    dialog.setCurrentColor(QColor("#123456"))
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    assert desk.project.problem.facilities[1].colour == "#123456"


def test_enter_asks_to_place_the_facility(desk, qtbot):
    panel = desk.show(FacilitiesPanel, shop())
    click_cell(panel.table, 0)
    desk.type("pa")
    with qtbot.waitSignal(panel.place_requested) as asked:
        desk.keys("Return")
    assert asked.args == [2]


def test_dragging_carries_the_facility_not_its_row(desk, monkeypatch):
    carried = []

    class Drag(roster.QDrag):
        def exec(self, *actions):
            carried.append(dragged_facility(self.mimeData()))

    monkeypatch.setattr(roster, "QDrag", Drag)
    panel = desk.show(FacilitiesPanel, shop())
    desk.fill(panel.search, "store")
    viewport, start = panel.table.viewport(), panel.table.visualRect(panel.table.model().index(0, 0)).center()
    QTest.mousePress(viewport, LEFT, NONE, start)
    for step in (5, 30, 50):
        QTest.mouseMove(viewport, start + QPointF(step, 0).toPoint())
    QTest.mouseRelease(viewport, LEFT, NONE, start)
    assert carried == [3]


def test_dropping_on_the_list_takes_a_facility_off_the_plan(desk):
    viewport, data = desk.show(FacilitiesPanel, shop()).table.viewport(), facility_mime(1)
    spot, move = QPointF(20, 20), Qt.DropAction.MoveAction
    QApplication.sendEvent(viewport, QDragEnterEvent(spot, move, data, LEFT, NONE))
    QApplication.sendEvent(viewport, QDropEvent(spot, move, data, LEFT, NONE))
    assert desk.project.layout.placed == [0, 2, 3]
