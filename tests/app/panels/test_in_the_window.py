"""What depends on the docks and on the shortcuts of the real window."""

from tests.app.panels.shop import click_cell, shop, texts


def test_a_panel_rests_behind_another_tab(user):
    user.open(shop())
    table = user.editor.flows.matrix.table
    user.click_tab("Rules")
    user.document.commit("Other flows", shop(chart=None))
    assert texts(table)[0][1] == "10"
    user.click_tab("Flows")
    assert texts(table)[0][1] == ""


def test_a_table_keeps_its_keys_from_the_window(user):
    user.open(shop())
    flows = user.editor.flows
    click_cell(flows.matrix.table, 0, 1)
    user.keys("Ctrl+C", "Del", "Right", "Ctrl+V")
    user.type("\n0\n")
    assert user.project.problem.flows.chart[:2].tolist() == [[0, 0, 10, 30], [0, 0, 0, 0]]
    user.click(flows.switches.button(3))
    click_cell(flows.relationships.table, 0, 1)
    user.type("a\te\n")
    assert [pair.letter for pair in user.project.problem.flows.relationships] == ["A", "E"]
    assert user.project.layout == shop().layout


def test_shortcuts_add_and_find_a_facility_from_any_tab(user):
    user.open(shop())
    user.click_tab("Site")
    user.keys("Ctrl+Shift+N")
    user.type("Lab\n")
    user.keys("Ctrl+F")
    user.type("la\n")
    assert [user.project.problem.names[each] for each in user.document.selection.facilities] == ["Lab"]
