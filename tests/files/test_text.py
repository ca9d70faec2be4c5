"""One table in every encoding, separator and way of writing numbers."""

import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qaplayout.files.assembly import new_project
from qaplayout.files.numbers import Notation, parse_number
from qaplayout.files.opening import sheet_of_text
from qaplayout.files.tables.recognise import recognise
from qaplayout.model.errors import InputError
from tests.data import INPUTS
from tests.files.saving import FORMATS, delimited, flows_of, in_columns, read, rows_of, saved

CLEAN = "from,to,flow\nDock,Saw,1250.5\nSaw,Paint shop,30\n"
FLOWS = {("Dock", "Saw"): 1250.5, ("Saw", "Paint shop"): 30}


@pytest.fixture
def load(tmp_path):
    def load(content, name="flows.csv", **options):
        return read(
            saved(tmp_path / name, content.encode() if isinstance(content, str) else content), **options
        )

    return load


def pasted(text):
    return new_project([recognise(sheet_of_text(text))]).project


def sample_rows(name):
    return [line.split(",") for line in (INPUTS / name).read_text("utf-8").splitlines()]


def between_flows(project):
    weights = project.problem.flows.weights
    return (weights + weights.T).tolist()


@pytest.mark.parametrize("name", ["shop-chart-german-excel.csv", "shop-list-unicode.txt"])
def test_the_samples_hold_the_same_flows(name):
    reading = read(INPUTS / name)
    assert flows_of(reading.project) == flows_of(read(INPUTS / "shop-chart.csv").project)
    assert not reading.warnings


def test_the_sample_triangle_holds_each_pair_once():
    triangle, chart = (read(INPUTS / name).project for name in ("shop-triangle.txt", "shop-chart.csv"))
    assert between_flows(triangle) == between_flows(chart)


@pytest.mark.parametrize("name", ["shop-chart.csv", "clinic-routings.csv", "clinic-relationships.csv"])
@pytest.mark.parametrize("suffix", FORMATS)
def test_the_samples_in_every_format(name, suffix, tmp_path):
    text = "\n".join(map("|".join, sample_rows(name)))
    assert (
        read(saved(tmp_path / f"copy.{suffix}", text)).project.problem == read(INPUTS / name).project.problem
    )


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_sample_plan_and_rules_in_every_format(suffix, tmp_path):
    originals = {"plan": INPUTS / "shop-plan.csv", "rules": INPUTS / "shop-rules.csv"}
    copies = {
        option: saved(tmp_path / f"{option}.{suffix}", "\n".join(map("|".join, sample_rows(path.name))))
        for option, path in originals.items()
    }
    assert read(INPUTS / "shop-chart.csv", **copies) == read(INPUTS / "shop-chart.csv", **originals)


@pytest.mark.parametrize("name", ["shop-chart.csv", "clinic-routings.csv", "clinic-relationships.csv"])
def test_the_samples_pasted(name):
    rows, expected = sample_rows(name), read(INPUTS / name).project.problem.flows
    for text in (delimited(rows, "\t"), delimited(rows, ";"), in_columns(rows)):
        assert pasted(text).problem.flows == expected


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *(
            (each, "Sägen 急诊")
            for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        ("cp1252", "Schweißen Prüfung"),
        ("cp1252", "Réception Contrôle"),
        ("cp1252", "Almacén Expedição"),
        ("mac_roman", "Sägen Prüfung"),
        ("cp850", "Sägen Schweißen"),
        ("cp1250", "Piła Montaż"),
        ("cp1250", "Svařování Montáž"),
        ("cp1254", "Kaynakçı Dağıtım"),
        ("cp1251", "Склад Сварка"),
        ("cp1253", "Αποθήκη Βαφείο"),
        ("cp1251", "Дапа Вусири"),
        ("gb18030", "急诊 药房"),
        ("gb18030", "仓库 车间"),
        ("cp932", "受付 リハビリ室"),
        ("cp949", "접수 약국"),
    ],
)
def test_encodings(load, encoding, names):
    first, second = names.split()
    reading = load(f"from,to,flow\r\n{first},{second},5\r\n{second},{first},7\r\n".encode(encoding))
    assert flows_of(reading.project) == {(first, second): 5, (second, first): 7}
    if not encoding.startswith(("utf", "cp1252")):
        assert "does not say how its letters are encoded" in reading.warnings[0]


def test_utf_8_with_a_line_from_another_code_page(load):
    reading = load("from,to,flow\nSägen,Fräsen,5\nFräsen,".encode() + "Prüfung,7".encode("cp1252"))
    assert reading.project.problem.names == ("Sägen", "Fräsen", "Prüfung") and "line 3" in reading.warnings[0]


def test_the_encoding_can_be_given(load):
    reading = load("from,to,flow\nPiła,Łuk,5\n".encode("iso8859_2"), encoding="iso8859_2")
    assert (reading.project.problem.names, reading.warnings) == (("Piła", "Łuk"), ())


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n") + ",,,,\n\x1a",
        f"```csv\n{CLEAN}```",
        "sep=;\n" + CLEAN.replace(",", ";"),
        "# exported by a script, on Monday\n" + CLEAN,
        codecs.BOM_UTF8.decode() + '"from","to","flow"\n"Dock","Saw","1,250.5"\n"Saw","Paint\nshop","30"',
        'from,to,flow\n="Dock",="Saw",="1250.5"\n="Saw",="Paint shop",="30"',
        "from;to;flow\nDock;Saw;1.250,5\nSaw;Paint shop;30",
        "from;to;flow\nDock;Saw;1\xa0250,50\nSaw;Paint\xa0shop;30,00",
        "from;to;flow\nDock;Saw;1'250.5\nSaw;Paint shop;'30",
        "| from | to | flow |\n|---|---|--:|\n| Dock | Saw | 1250.5 |\n| Saw | Paint shop | 30 |",
        "+----+----+\n|from|to|flow|\n+====+====+\n|Dock|Saw|1250.5|\n|Saw|Paint shop|30|\n+----+----+",
        "from  to          flow\n----  --  ----\nDock  Saw         1,250.5\nSaw   Paint shop       30",
        'from to flow\nDock Saw 1250.5\nSaw "Paint shop" 30',
        "from\tto\t\tflow\nDock\tSaw\t\t1250.5\nSaw\tPaint shop\t30\n",
    ],
)
def test_separators_and_quoting(load, text):
    reading = load(text)
    assert (flows_of(reading.project), reading.warnings) == (FLOWS, ())


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "1,250.5": 1250.5,
        "1.250,5": 1250.5,
        "1 250,5": 1250.5,
        "1,234,567": 1234567,
        "1.234.567": 1234567,
        "12,34,567": 1234567,
        "0,250": 0.25,
        "1.5E+03": 1500,
        "1,5e3": 1500,
        "−7": -7,
        "(7.5)": -7.5,
        "7-": -7,
        "-$7": -7,
        "7,50 €": 7.5,
        "40 m²": 40,
        "12.5%": 0.125,
        "１２": 12,
        "$ -": 0,
    }.items(),
)
def test_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["76O", "1,2,3", "1.2.3", "10-20", "1/2", "5k", ">5", "inf", "1e999", "1_0", "TRUE"]
)
def test_what_is_no_number(text):
    with pytest.raises(InputError, match="number"):
        parse_number(text)


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from(["0", "1", "25", "250", "000", ".", ",", "-"]), min_size=1, max_size=6).map(
        "".join
    )
)
def test_numbers_read_all_at_once_are_as_those_read_one_by_one(text):
    notation = Notation([text])
    for mark in ".,":
        if (values := notation.values(mark)) is not None:
            assert values.tolist() == [parse_number(text, mark)] and set(notation.shown) <= {mark}


@pytest.mark.parametrize(
    ("rows", "separator", "options", "value", "warned"),
    [
        ("1,250|30", "\t", {}, 1250, True),
        ("1.250|30", ";", {}, 1250, True),
        ("1.250|30", ",", {}, 1.25, True),
        ("1,250|30", "\t", {"decimal": ","}, 1.25, False),
        ("1,250|0.5", "\t", {}, 1250, False),
        ("1,250|0,5", "\t", {}, 1.25, False),
        ("1.250|1.000.000", ",", {}, 1250, False),
    ],
)
def test_a_number_with_two_readings_follows_the_others_or_is_told(
    load, rows, separator, options, value, warned
):
    first, second = rows.split("|")
    reading = load(delimited(rows_of(f"from|to|flow\nA|B|{first}\nB|C|{second}"), separator), **options)
    assert flows_of(reading.project)["A", "B"] == value
    assert any(f"“{first}” was read as {value:g}" in each for each in reading.warnings) == warned


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "is empty"),
        (" \n,,\n", "is empty"),
        ("from,to,flow\nA,B,1,250\nB,C,3", "cell D2.*put it in quotes"),
        (",A,B,C\nA,0,1,250,3\nB,1,0,2\nC,1,2,0", "cell E2.*comma"),
        ("from;to;flow\nA;B;1,250\nB;C;0.5\nC;D;0,5", "cell C2.*two ways"),
        ('from,to,flow\n"A,B,1\nB,C,3\n', "row 2.*quotation mark"),
        (",A,B,C,D\nA,0,1,2,3\nB,1,0,2,4\nC,1", "breaks off in row 4"),
        (",A,B,C\nA,0,1,2\nB,1,0,2\nC,1,2", "breaks off in row 4"),
        (",A,B,C,D,E\nA,0,1,2,3,4\nB,1,0,2,4,5\n", "breaks off"),
        ("0 1 2\n1 0 2\n1 2", "Row 3 has 2 numbers"),
        ("<html><table><tr><td>1", "web page"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "neither text nor"),
        (CLEAN.encode("utf-16")[:-1], "not whole"),
    ],
)
def test_refusals(load, content, words):
    with pytest.raises(InputError, match=f"^flows.csv.*{words}"):
        load(content)


def test_a_plan_of_two_floors_in_characters(load, tmp_path):
    plan = saved(tmp_path / "plan.txt", b"Floor 1\n..#\n~~^\n---\nFloor 2\n#..\n~~^\n")
    site = load(CLEAN, plan=plan).project.problem.site
    assert site.kinds.tolist() == [[[0, 0, 1], [2, 2, 3]], [[1, 0, 0], [2, 2, 3]]]


def test_a_comma_after_a_name_that_ends_in_a_number(load, tmp_path):
    areas = saved(tmp_path / "areas.csv", b"name,area\nDept 1,2\nDept 2,3\nDept 3,1\nDept 4,1\nDept 5,1")
    problem = load("from,to,flow\nDept 1,Dept 2,5", facilities=areas).project.problem
    assert problem.cell_counts == (2, 3, 1, 1, 1)


def test_a_half_that_is_all_x_is_not_struck_out_unless_the_diagonal_is_too(load):
    flows = load(",A,B,C\nA,-,X,X\nB,,-,X\nC,,,-").project.problem.flows
    assert [pair.letter for pair in flows.relationships] == ["X"] * 3


def test_names_spelled_almost_alike_are_told(load):
    reading = load("from,to,flow\nWelding,Lathe 1,3\nLathe 2,Weldng,4")
    assert len(reading.warnings) == 1 and "“Weldng” and “Welding”" in reading.warnings[0]
