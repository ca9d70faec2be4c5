from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qaplayout.app.dragging import facility_mime
from qaplayout.model.site import Metric, Points
from qaplayout.model.site_edits import with_site
from tests.app.driver import CONTROL, LEFT, NONE, SHIFT
from tests.model.builders import drawn, picture


def test_a_drag_shows_its_price_then_swaps_and_can_be_undone(user):
    project = drawn("ABC ...", {"AC": 10})
    user.open(replace(project, today=project.layout))
    user.hold("A1", "B1")
    assert (user.canvas.gesture.verdict, picture(user.project)) == ("Saves 10 (50.0%)", "ABC ...")
    QTest.mouseRelease(user.canvas, LEFT, NONE, user.at("B1"))
    strip = user.editor.strip
    assert picture(user.project) == "BAC ..."
    assert (strip.cost.text(), strip.saving.text(), strip.moved.text()) == ("10", "50.0%", "2")
    user.keys("Ctrl+Z")
    assert (picture(user.project), strip.cost.text()) == ("ABC ...", "20")


def test_dragging_between_floors_off_the_plan_and_onto_a_wall(user):
    user.open(drawn("AB# | ..."))
    user.drag("A1", "2!C1")
    user.drag("B1", "C1")
    assert (picture(user.project), user.editor.notice.text()) == (".B# | ..A", "That cell is blocked.")
    user.drag("B1", QPoint(2, 2))
    assert picture(user.project) == "..# | ..A"


def test_escape_drops_a_drag(user):
    user.open(drawn("AB"))
    user.hold("A1", "B1")
    user.keys("Esc")
    QTest.mouseRelease(user.canvas, LEFT, NONE, user.at("B1"))
    assert picture(user.project) == "AB"


def test_a_facility_dropped_from_the_list_lands_as_a_rectangle(user):
    project = drawn("AA.. AA.. ....")
    user.open(replace(project, layout=project.layout.with_moves({0: ()})))
    data = facility_mime(0)
    for event in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            user.canvas, event(QPointF(user.at("D3")), Qt.DropAction.MoveAction, data, LEFT, NONE)
        )
    assert picture(user.project) == ".... ..AA ..AA"


def test_the_keyboard_moves_pins_and_paints(user):
    user.open(drawn("AB. ... | ... ..."))
    user.keys("Space", "PgUp", "Right", "Space", "P")
    assert (picture(user.project), user.project.problem.pinned) == (".B. ... | .A. ...", {0})
    user.keys("Down", "Shift+Right", "B", "Space")
    assert picture(user.project) == ".B. ... | .A. .##"
    user.keys("Up", "Left", "PgDown", "Del")
    assert picture(user.project) == "... ... | .A. .##"


def test_a_hand_move_that_breaks_a_rule_is_allowed_and_flagged(user):
    user.open(drawn("AB"))
    user.click_cell("A1")
    user.click_tool("pin")
    user.drag("A1", "B1")
    assert (picture(user.project), user.editor.strip.faults.text()) == ("BA", "1 broken rule")


def test_cells_are_painted_freehand_and_by_rectangle(user):
    user.open(drawn(".... .... ...."))
    user.click_tool("aisle")
    user.drag("A3", "D3")
    user.click_tool("blocked")
    user.drag("C1", "D2", held=SHIFT)
    assert (picture(user.project), user.project.problem.site.metric) == ("..## ..## ~~~~", Metric.AISLE)


def test_blocks_are_selected_by_band_by_control_click_and_by_header(user):
    user.open(drawn("ABC DEF GHI"))
    user.drag("A1", "B2", held=SHIFT)
    user.click_cell("C3", CONTROL)
    user.click_cell("A1", CONTROL)
    assert user.document.selection.cells == (1, 3, 4, 8)
    corner = user.canvas.viewport.transform.map(QPointF(0, 0))
    user.click_cell(QPointF(user.at("B1").x(), corner.y() - 8))
    user.click_cell(QPointF(corner.x() - 8, user.at("A3").y()), CONTROL)
    assert user.document.selection.cells == (1, 4, 6, 7, 8)


def test_rows_are_inserted_and_deleted_at_the_selection(user):
    user.open(drawn("AB CD"))
    user.click_cell("A2")
    user.window.commands["row above"].trigger()
    assert picture(user.project) == "AB .. CD"
    user.click_cell("B1")
    user.window.commands["delete columns"].trigger()
    assert picture(user.project) == "A . C"


def test_a_department_is_resized_painted_erased_and_given_a_door(user):
    user.open(drawn("A... .... ~~~~", cell_size=2))
    user.click_cell("A1")
    corner = user.canvas.viewport.transform.map
    user.drag(corner(QPointF(2, 2)), corner(QPointF(6, 4)))
    assert (picture(user.project), user.project.problem.facilities[0].area) == ("AAA. AAA. ~~~~", 24)
    user.keys("E")
    user.click_cell("A1")
    user.keys("G")
    user.drag("C2", "D2")
    user.keys("D")
    user.click_cell("D2")
    assert (picture(user.project), user.project.layout.doors) == (".AA. AAAA ~~~~", (7,))


def test_a_double_click_names_a_new_facility(user):
    user.open(drawn("A."))
    user.answer("<b>R&D</b>")
    QTest.mouseDClick(user.canvas, LEFT, NONE, user.at("B1"))
    assert (user.project.problem.names, user.project.layout.cells) == (("A", "<b>R&D</b>"), ((0,), (1,)))


def test_dragging_a_location_changes_the_cost(user):
    user.open(
        with_site(drawn("AB.", {"AB": 1}), Points(("P", "Q", "R"), np.array([[0, 0], [10, 0], [30, 0]])))
    )
    user.click_tool("location")
    user.drag(1, user.canvas.viewport.transform.map(QPointF(20, 0)))
    assert user.document.figures.cost == pytest.approx(20, abs=0.2)


def test_the_wheel_zooms_about_the_pointer_and_fit_comes_back(user):
    user.open(drawn("...... ...... ...... ......"))
    start, fitted = QPointF(user.at("B2")), user.canvas.viewport.transform
    wheel = QWheelEvent(
        start,
        start,
        QPoint(),
        QPoint(0, 360),
        Qt.MouseButton.NoButton,
        NONE,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(user.canvas, wheel)
    assert user.canvas.viewport.transform.m11() > 1.5 * fitted.m11()
    assert (user.at("B2") - start.toPoint()).manhattanLength() <= 2
    user.keys("Ctrl+0")
    assert user.canvas.viewport.transform == fitted


def test_a_picture_is_scaled_by_a_known_length(user, tmp_path):
    QImage(200, 100, QImage.Format.Format_RGB32).save(str(tmp_path / "hall.bmp"))
    user.open(drawn(".... ...."))
    user.editor.site.picture.load(tmp_path / "hall.bmp")
    user.canvas.choose_tool("scale picture")
    user.answer("6")
    user.drag("A1", "C1")
    assert user.project.backdrops[0].scale == pytest.approx(3 * 4 / 200, rel=0.01)


def test_a_file_that_is_no_picture_is_refused(user, tmp_path):
    (tmp_path / "hall.png").write_text("not a picture")
    user.open(drawn(".."))
    user.editor.site.picture.load(tmp_path / "hall.png")
    assert user.project.backdrops == ()
    assert "hall.png cannot be read as a picture" in user.editor.notice.text()


def test_a_letter_in_an_open_menu_is_not_a_tool_key(user):
    user.open(drawn("AB"))
    view = next(each for each in user.window.menuBar().actions() if each.text() == "&View").menu()
    view.popup(QPoint(0, 0))
    QTest.keyClick(view, Qt.Key.Key_H)
    assert QApplication.activePopupWidget().title() == "T&heme"
    assert user.canvas.tool is user.canvas.tools["select"]
    while popup := QApplication.activePopupWidget():
        popup.close()


def test_a_repaint_before_the_canvas_hears_of_an_edit_shows_the_new_site(user):
    user.open(drawn("AA"))
    user.document.blockSignals(True)
    user.document.show(drawn("... .AA"))
    early = user.canvas.grab().toImage()
    user.document.blockSignals(False)
    user.open(drawn("... .AA"))
    assert early == user.canvas.grab().toImage()
