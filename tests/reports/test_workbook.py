import numpy as np
import pytest
from openpyxl import load_workbook

import qaplayout
from qaplayout.drawing.colours import facility_colours
from qaplayout.model.cost import layout_cost
from qaplayout.reports import workbook
from qaplayout.reports.export import export
from qaplayout.reports.template import save_template, template_project
from tests.data import public
from tests.reports import samples


def exported(project, folder):
    export(project, folder / "report.xlsx")
    return load_workbook(folder / "report.xlsx")


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_reads_back_as_the_same_problem_and_layout(name, tmp_path):
    project = samples.SAMPLES[name]()
    export(project, tmp_path / "report.xlsx")
    again = qaplayout.read(tmp_path / "report.xlsx", on_warning=pytest.fail)
    assert again.problem.site == project.problem.site
    assert again.problem.facilities == project.problem.facilities
    assert again.problem.rules == project.problem.rules
    assert np.allclose(again.problem.flows.weights, project.problem.flows.weights)
    assert again.layout == project.layout
    assert again.today == project.today or project.today is None
    assert qaplayout.evaluate(again).cost == pytest.approx(layout_cost(project.problem, project.layout))


def test_summary_moves_areas_and_rules(tmp_path):
    book = exported(samples.hospital(), tmp_path)
    summary = dict(book["Summary"].values)
    assert (summary["Cost"], summary["Today’s cost"], summary["Cost of moving"]) == (8874000, 15093000, 79200)
    assert summary["Payback in years"] == pytest.approx(79200 / (6219000 / 50 / 60 * 42))
    assert list(records(book["Moves"])[0].values()) == [1, "Pharmacy", "2!I1:I2", "1!C4:C5", 7200]
    laboratory = next(row for row in records(book["Facility costs"]) if row["Facility"] == "Laboratory")
    assert (laboratory["Area required (m²)"], laboratory["Area placed (m²)"]) == (130, 144)
    assert [row["State"] for row in records(book["Rule check"])] == ["Holds"] * 3


@pytest.mark.parametrize("most", [5, 1000])
def test_the_flows_add_up_to_the_cost_even_when_some_are_summed(most, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_FLOWS", most)
    *flows, total = records(exported(samples.hospital(), tmp_path)["Flow costs"])
    assert len(flows) == min(most + 1, 15)
    assert sum(flow["Cost"] for flow in flows) == total["Cost"] == 8874000
    assert all(flow["Cost"] == flow["Flow"] * flow["Distance (m)"] for flow in flows[:most])


def test_the_plan_is_coloured_cells_at_their_own_addresses(tmp_path):
    project = samples.hospital()
    upstairs = exported(project, tmp_path)["Plan 2"]
    assert (upstairs["E1"].value, upstairs["E3"].value) == ("Intensive care", "^")
    assert upstairs["E1"].fill.fgColor.rgb[2:].lower() == facility_colours(project.problem.facilities)[8][1:]


def test_names_are_text_and_never_formulas(tmp_path):
    book = exported(samples.awkward(), tmp_path)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    for title in ("Plan", "Facilities", "Facility costs"):
        assert set(samples.AWKWARD_NAMES) <= {value for row in book[title].values for value in row}


def test_the_template_reads_without_a_warning_and_has_room_for_a_saving(tmp_path):
    save_template(tmp_path / "template.xlsx")
    assert {
        "Read me",
        "Plan",
        "Flows",
        "Routings",
        "Relationships",
        "Facilities",
        "Rules",
        "Settings",
    } == set(load_workbook(tmp_path / "template.xlsx").sheetnames)
    project = qaplayout.read(tmp_path / "template.xlsx", on_warning=pytest.fail)
    assert project.problem == template_project().problem
    assert not qaplayout.evaluate(project).violations
    result = qaplayout.solve(project, iterations=200, threads=1)
    assert result.cost < result.baseline_cost
    assert not result.violations


def test_walls_run_between_facilities_and_not_through_them(tmp_path):
    plan = exported(samples.hospital(), tmp_path)["Plan 1"]
    assert [plan[cell].border.right.style for cell in ("A1", "B1", "C1")] == [None, None, "thin"]


@pytest.mark.parametrize("name", ["nug14", "els19", "bur26a", "kra30a", "tai12b"])
def test_a_qaplib_problem_keeps_its_cost_and_numbering(name, tmp_path):
    files = public(f"qaplib/{name}.dat"), public(f"qaplib/{name}.sln")
    before = qaplayout.evaluate(qaplayout.read(files[0], layout=files[1], on_warning=print))
    qaplayout.export(before, tmp_path / "report.xlsx")
    after = qaplayout.evaluate(qaplayout.read(tmp_path / "report.xlsx", on_warning=pytest.fail))
    assert (after.cost, after.placements) == (before.cost, before.placements)
