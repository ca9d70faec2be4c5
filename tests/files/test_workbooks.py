"""What only workbooks have: several sheets, merged cells, formulas, dates, and a packed size."""

import datetime
import io

import openpyxl
import pytest
import xlsxwriter

from qaplayout.files.problem import ReadOptions, read_project
from qaplayout.model.errors import InputError
from tests.files.saving import WORKBOOKS, flows_of, read, rows_of, saved, unzipped, workbook, xlsx, zipped

LIST = "From|To|Trips\nDock|Saw|120\nSaw|Paint|30"
CHART = "|Dock|Saw|Paint\nDock||120|\nSaw|||30\nPaint|||"
DISTANCES = "|N|E|S\nN|0|1|2\nE|1|0|3\nS|2|3|0"
AREAS = "Department|Area\nDock|2\nSaw|1\nPaint|1"
FLOWS = {("Dock", "Saw"): 120, ("Saw", "Paint"): 30}


@pytest.fixture(params=WORKBOOKS)
def book(request, tmp_path):
    def book(sheets, merges=(), name="book"):
        rows = {title: rows_of(text) for title, text in sheets.items()}
        return saved(tmp_path / f"{name}.{request.param}", workbook(rows, request.param, merges))

    return book


def test_a_whole_problem(book):
    sheets = {
        "Plan 2": "Paint|.\n~|^",
        "Plan 1": "Dock|Saw\n~|^",
        "Rules": "rule|facility|other|value\npin|Dock",
        "Facilities": "name|group\nDock|In\nSaw\nPaint\nOffice",
        "Relationships": "|Office|Saw\nOffice||X\nSaw",
        "Routings": "product|quantity|route\nFrame|5|Dock > Paint",
        "Flows": CHART,
    }
    project = read_project(book(sheets)).project
    assert flows_of(project) == FLOWS | {
        ("Dock", "Paint"): 5,
        ("Saw", "Office"): -0.5,
        ("Office", "Saw"): -0.5,
    }
    assert project.today.cells == ((0,), (1,), (4,), ())
    assert list(map(project.problem.describe, project.problem.rules)) == ["Dock pinned at 1!A1"]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Flows": CHART, "Distances": DISTANCES},
        {"Distance (m)": DISTANCES, "From-to 2024": CHART},
        {"Sheet1": f"Distances between the bays\n{DISTANCES}", "Sheet2": LIST, "Sheet3": ""},
        {"Data": f"Distance matrix\n{DISTANCES}\n\nFlow matrix\n{CHART}"},
        {"Data": f"Distance{DISTANCES}\n\n\nTrips{CHART}"},
        {"Flows": f"{LIST}\n\nTable 2: distances\n\n{DISTANCES}"},
        {
            "Data": "Flows|||||Distances\n"
            + "\n".join(map("||".join, zip(CHART.split(), DISTANCES.split(), strict=True)))
        },
    ],
)
def test_titles_tell_flows_from_distances(book, sheets):
    reading = read_project(book(sheets))
    assert (flows_of(reading.project), reading.warnings) == (FLOWS, ())
    assert reading.project.problem.site.table.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


def test_two_bare_matrices_with_titles(book):
    problem = read_project(
        book({"Data": "Distance\n0|1|2\n1|0|3\n2|3|0\n\nFlow\n0|5|0\n0|0|7\n0|0|0"})
    ).project.problem
    assert (problem.site.table.sum(), problem.flows.chart.max()) == (12, 7)


@pytest.mark.parametrize(
    "text",
    [
        f"{AREAS}\n\n{LIST}",
        f"{LIST}\n\nSpace needs\n{AREAS}",
        f"{CHART}\n\n{AREAS}",
        "From|To|Trips||Department|Area\nDock|Saw|120||Dock|2\nSaw|Paint|30||Saw|1\n||||Paint|1",
    ],
)
def test_flows_and_facilities_on_one_sheet(book, text):
    reading = read(book({"Data": text}))
    assert (flows_of(reading.project), reading.warnings) == (FLOWS, ())
    assert reading.project.problem.cell_counts == (2, 1, 1)


def test_flows_and_a_plan_on_one_sheet(book):
    project = read_project(book({"Data": f"{LIST}\n\n|Floor plan\n|Dock|#|Saw\n|.|.|Paint"})).project
    assert (flows_of(project), project.today.cells) == (FLOWS, ((0,), (2,), (5,)))


def test_a_second_table_of_flows_is_left_out_and_can_be_chosen(book):
    path = book({"Cover": "Layout study", "2024": LIST, "2025": LIST.replace("120", "99")})
    reading = read(path)
    assert flows_of(reading.project) == FLOWS and "and not “Cover” and “2025”" in reading.warnings[0]
    assert flows_of(read(path, sheet="2025").project)["Dock", "Saw"] == 99
    with pytest.raises(InputError, match=r"no sheet “2052”.*Did you mean"):
        read(path, sheet="2052")


def test_the_same_flows_as_a_list_and_as_a_chart_count_once(book):
    reading = read(book({"Flow list": LIST, "From-to": CHART}))
    assert flows_of(reading.project) == FLOWS and "not “From-to”" in reading.warnings[0]


def test_a_sheet_of_flows_counts_before_others_even_with_a_second_table_on_it(book):
    reading = read(book({"Draft": LIST.replace("120", "1"), "Flows": f"{LIST}\n\n{AREAS}"}))
    assert flows_of(reading.project) == FLOWS


def test_sheets_that_only_share_a_name_with_ours(book):
    assert flows_of(read(book({"Plan": LIST})).project) == FLOWS
    assert flows_of(read(book({"Settings": "Shifts|2", "Data": LIST})).project) == FLOWS


def test_floors_by_name(book):
    path = book({"Flows": LIST, "Ground floor": "Dock|Saw|^", "First floor": "Paint|.|^"})
    assert read_project(path).project.today.cells == ((0,), (1,), (3,))


def test_options_take_their_table_from_a_workbook(book):
    other = book({"Notes": "Hello", "Sheet2": f"{AREAS}\n\nDistances\n{DISTANCES}"}, name="other")
    problem = read(book({"Flows": LIST}), facilities=other, distances=other).project.problem
    assert (problem.facilities[0].area, problem.site.names) == (2, ("N", "E", "S"))


def test_an_error_names_the_sheet(book):
    with pytest.raises(InputError, match=r"book.\w+, sheet “Facilities”, cell B3 \(Saw\): “l”"):
        read(book({"Flows": LIST, "Facilities": AREAS.replace("Saw|1", "Saw|l")}))


def test_merged_headings(book):
    text = "||To\n||Dock|Saw|Paint\nFrom|Dock||120\n|Saw|||30\n|Paint"
    assert flows_of(read(book({"Data": text}, ["C1:E1", "A3:A5"])).project) == FLOWS


def test_a_merged_cell_of_a_plan_covers_all_under_it(book):
    plan = book({"Hall": "Hall 2, ground floor\nDock||Saw\n||Paint\n~"}, ["A1:C1", "A2:B3", "A4:C4"], "plan")
    project = read(book({"Flows": LIST}), plan=plan).project
    assert project.today.cells == ((0, 1, 3, 4), (2,), (5,))
    assert project.problem.site.kinds[0, 2].tolist() == [2, 2, 2] and project.problem.cell_counts == (4, 1, 1)


def with_formula(tmp_path, *stored):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([["From", "To", "Trips"], ["Dock", "Saw"], ["Saw", "Paint", "30"]]):
            sheet.write_row(row, 0, cells)
        sheet.write_formula(1, 2, "=60*2", None, *stored)
    return tmp_path / "book.xlsx"


def test_the_value_of_a_formula_and_a_number_stored_as_text(tmp_path):
    assert flows_of(read(with_formula(tmp_path, 120)).project) == FLOWS


@pytest.mark.parametrize(("stored", "words"), [((), "saved without its value"), (("#DIV/0!",), "#DIV/0!")])
def test_a_formula_without_a_value_is_no_zero(tmp_path, stored, words):
    with pytest.raises(InputError, match=f"cell C2.*{words}"):
        read(with_formula(tmp_path, *stored))


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("=1+1", "without its value"),
        (datetime.date(2024, 5, 1), "date"),
        (datetime.time(1, 5), "time"),
        (True, "TRUE"),
    ],
)
def test_cells_that_hold_no_number(tmp_path, value, words):
    rows = rows_of(CHART)
    rows[2][1] = value
    with pytest.raises(InputError, match=rf"cell B3 \(Saw to Dock\).*{words}"):
        read(saved(tmp_path / "book.xlsx", xlsx({"Data": rows})))


def test_a_hidden_sheet_is_not_taken_for_the_flows(tmp_path):
    book = openpyxl.load_workbook(
        io.BytesIO(xlsx({"Old": rows_of(LIST.replace("120", "1")), "New": rows_of(LIST)}))
    )
    book["Old"].sheet_state, book.active = "hidden", 1
    book.save(tmp_path / "book.xlsx")
    assert flows_of(read(tmp_path / "book.xlsx").project) == FLOWS


def test_formatted_cells_far_down_are_no_stray_cells(tmp_path):
    members = unzipped(xlsx({"Data": rows_of(LIST)}))
    far = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    members["xl/worksheets/sheet1.xml"] = members["xl/worksheets/sheet1.xml"].replace(b"</sheetData>", far)
    assert flows_of(read(saved(tmp_path / "book.xlsx", zipped(members))).project) == FLOWS


def test_the_content_counts_and_not_the_suffix(tmp_path):
    for name, content in (
        ("text.xls", LIST.replace("|", "\t").encode()),
        ("book.csv", xlsx({"A": rows_of(LIST)})),
    ):
        assert flows_of(read_project(saved(tmp_path / name, content), ReadOptions()).project) == FLOWS
