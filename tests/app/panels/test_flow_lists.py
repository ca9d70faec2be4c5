import pytest

from qaplayout.app.document import Selection
from qaplayout.app.panels.flows import FlowsPanel
from qaplayout.app.panels.typed import parse_route, route_text
from qaplayout.model.flows import Relationship, Routing
from tests.app.panels.shop import (
    click_cell,
    click_heading,
    current,
    paste,
    refusal,
    shop,
    steps,
    texts,
)


def view(desk, index, project):
    flows = desk.show(FlowsPanel, project)
    desk.click(flows.switches.button(index))
    return (flows.list, flows.routings)[index - 1]


def test_the_list_sorts_filters_and_selects(desk):
    flows = view(desk, 1, shop())
    assert texts(flows.table)[0] == ["Dock", "Store", "30", "1", "3", "90", ""]
    click_heading(flows.table, 2)
    assert texts(flows.table, 2) == [["5"], ["10"], ["20"], ["30"]]
    click_cell(flows.table, 2)
    assert desk.document.selection.flows == ((1, 2),)
    desk.keys("Alt+Down")
    assert (texts(flows.table, 0)[3], current(flows.table)[0]) == (["Saw"], 3)
    desk.fill(flows.search, "sto")
    assert texts(flows.table, 1) == [["Store"], ["Store"]]


def test_rows_stay_put_while_typing_down_a_column(desk):
    table = view(desk, 1, shop()).table
    click_cell(table, 0, 2)
    desk.type("1\n2\t4\n")
    assert texts(table, 0, 2, 3, 5)[:2] == [["Dock", "1", "1", "3"], ["Saw", "2", "4", "8"]]
    assert desk.document.figures.cost == 3 + 8 + 10 + 5


def test_a_flow_gets_another_end_and_keeps_its_unit_cost(desk):
    table = view(desk, 1, shop()).table
    click_cell(table, 0, 3)
    desk.type("2\n")
    click_cell(table, 0, 1)
    desk.type("pa\n")
    assert texts(table)[0][:6] == ["Dock", "Paint", "30", "2", "2", "120"]
    click_cell(table, 0, 1)
    desk.type("Dokc\n")
    assert "Did you mean “Dock”" in refusal(table)


def test_adding_and_deleting_flows_by_keyboard(desk):
    flows = view(desk, 1, shop(chart=None))
    assert "No flows yet" in flows.body.hint
    flows.source.setFocus()
    desk.type("sa\tst\t12\n")
    desk.type("do\tdo\t3\n")
    assert "two different facilities" in refusal(flows)
    assert texts(flows.table, 0, 1, 2) == [["Saw", "Store", "12"]]
    click_cell(flows.table, 0)
    desk.keys("Del")
    assert (desk.project, steps(desk)) == (shop(chart=None), 2)


def test_a_pasted_column_is_one_step(desk):
    table = view(desk, 1, shop()).table
    click_cell(table, 1, 3)
    paste(desk, "2\n3\n4\n")
    assert (desk.document.figures.cost, steps(desk)) == (90 + 40 + 30 + 20, 1)


def test_the_list_tells_where_a_flow_comes_from(desk):
    project = shop(
        chart=None, routings=(Routing("Gear", 8, (0, 1)),), relationships=(Relationship(2, 3, "A"),)
    )
    table = view(desk, 1, project).table
    assert texts(table, 6) == [["from routings"], ["relationship"]]
    click_cell(table, 0)
    desk.keys("Del")
    assert "under Routings" in refusal(table)
    click_cell(table, 1)
    desk.keys("Del")
    assert not desk.project.problem.flows.relationships


def test_routings_are_added_edited_shown_and_deleted(desk):
    routings = view(desk, 2, shop(chart=None))
    routings.product.setFocus()
    desk.type("Gear\t100\tdo>Paint > sa\n")
    assert desk.project.problem.flows.routings == (Routing("Gear", 100, (0, 2, 1)),)
    assert desk.document.selection == Selection(routing=0)
    click_cell(routings.table, 0, 2)
    desk.type("0\n")
    assert "more than 0" in refusal(routings)
    desk.type("4\n")
    assert texts(routings.table) == [["Gear", "100", "4", "Dock > Paint > Saw", "25", "3"]]
    desk.keys("Del")
    assert desk.project == shop(chart=None)


@pytest.mark.parametrize("text", ["<b>R&D</b> > a>b > A", "<b>R&D</b>→a>b -> a"])
def test_a_route_may_have_arrows_in_its_names(text):
    problem = shop(("A", "<b>R&D</b>", "a>b", "D")).problem
    assert parse_route(problem, text) == (1, 2, 0)
    assert parse_route(problem, route_text(problem, (1, 2, 0))) == (1, 2, 0)
