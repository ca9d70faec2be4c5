import pytest
from PySide6.QtWidgets import QPushButton

from qaplayout.app.document import Selection
from qaplayout.app.panels.rule_edits import typed_rule
from qaplayout.app.panels.rules import RulesPanel
from qaplayout.model.errors import InputError
from qaplayout.model.rules import Rule, RuleKind
from tests.app.panels.shop import click_cell, refusal, shop, texts, with_problem


def test_rules_are_added_by_keyboard_and_show_their_status(desk):
    panel = desk.show(RulesPanel, shop())
    assert "No rules yet" in panel.body.hint
    panel.facility.setFocus()
    desk.type("do\t\t\n")
    desk.type("pa\t")
    desk.keys("Down")
    desk.type("\tA1:Z9\n")
    assert "outside the site" in refusal(panel)
    desk.fill(panel.cells, "b1:c2")
    desk.type("sa\t")
    desk.keys("Down")
    desk.type("\tst\t3\n")
    assert texts(panel.table) == [
        ["Dock", "is pinned at", "A1", "", "Met"],
        ["Paint", "stays within zone", "B1:C2", "", "Met"],
        ["Saw", "is apart from", "Store", "at least 3 m", "Broken: it is 2 m"],
    ]
    assert desk.document.selection.facilities == (1, 3)


def test_the_plans_selection_fills_a_new_rule_or_changes_an_old_one(desk):
    panel = desk.show(RulesPanel, shop())
    desk.document.select(Selection(facilities=(1,)))
    desk.document.select(Selection(cells=(4, 5)))
    desk.click(panel.findChild(QPushButton, "add"))
    assert "make a zone" in refusal(panel)
    panel.kind.setFocus()
    desk.keys("Down", "Return")
    assert desk.project.problem.rules == (Rule(RuleKind.ZONE, 1, cells=(4, 5)),)
    desk.document.select(Selection(cells=(1, 2)))
    desk.click(panel.use_cells)
    assert desk.project.problem.rules == (Rule(RuleKind.ZONE, 1, cells=(1, 2)),)


def test_a_rule_is_edited_in_its_row_and_deleted(desk):
    table = desk.show(RulesPanel, with_problem(shop(), rules=(Rule(RuleKind.APART, 0, 1, distance=3),))).table
    click_cell(table, 0, 1)
    desk.type("zone\t")
    assert "apart or near" in refusal(table)
    desk.type("near\tPaint\t2\n")
    assert desk.project.problem.rules == (Rule(RuleKind.NEAR, 0, 2, distance=2),)
    desk.keys("Del")
    assert desk.project == shop()


@pytest.mark.parametrize(
    ("kind", "where", "distance", "reason"),
    [
        ("zone", "", "", "needs a cell"),
        ("near", "Dock", "2", "two different"),
        ("near", "Saw", "", "the distance"),
    ],
)
def test_an_incomplete_rule_is_refused(kind, where, distance, reason):
    with pytest.raises(InputError, match=reason):
        typed_rule(shop(), RuleKind(kind), "Dock", where, distance)
