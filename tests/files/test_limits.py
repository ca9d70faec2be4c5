import struct

import pytest

from qaplayout.model.errors import MAX_FILE_BYTES, InputError
from tests.files.saving import ods_cell, ods_of_xml, read, rows_of, saved, unzipped, xls, xlsx, zipped

LIST = "from|to|flow\nDock|Saw|1"


def refusal(path, content, **options):
    with pytest.raises(InputError, match=path.name) as caught:
        read(saved(path, content), **options)
    return str(caught.value)


def test_the_size_of_a_file(tmp_path):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match=r"big.csv .* 50 MB"):
        read(tmp_path / "big.csv")


def test_a_small_workbook_that_unpacks_to_something_huge(tmp_path):
    data = bytearray(xlsx({"Flows": rows_of(LIST)}))
    unpacked_size = data.index(b"PK\x01\x02") + 24
    struct.pack_into("<I", data, unpacked_size, 600_000_000)
    assert "500 MB" in refusal(tmp_path / "book.xlsx", bytes(data))


@pytest.mark.parametrize(
    ("cell", "words"), [("A1000000", "A1000000"), ("XFD1048576", "XFD1048576"), ("XFD900", "cells")]
)
def test_a_stray_cell_in_xlsx(tmp_path, cell, words):
    members = unzipped(xlsx({"Flows": rows_of(LIST)}))
    stray = f'<row r="{cell.lstrip("AXFD")}"><c r="{cell}"><v>1</v></c></row></sheetData>'.encode()
    members["xl/worksheets/sheet1.xml"] = members["xl/worksheets/sheet1.xml"].replace(b"</sheetData>", stray)
    message = refusal(tmp_path / "book.xlsx", zipped(members))
    assert words in message and "limit" in message


def test_a_stray_cell_in_xls(tmp_path):
    assert "A60003" in refusal(tmp_path / "book.xls", xls({"Flows": rows_of(LIST + "\n" * 60_001 + "x")}))


@pytest.mark.parametrize(("blank_rows", "rows", "columns"), [(1_000_000, 1, 1), (1, 1_000_000, 16_000)])
def test_repeated_rows_in_ods(tmp_path, blank_rows, rows, columns):
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'.format
    xml = row(blank_rows, ods_cell("")) + row(
        rows, ods_cell(1.0, f' table:number-columns-repeated="{columns}"')
    )
    assert "limit" in refusal(tmp_path / "book.ods", ods_of_xml({"Flows": xml}))


def test_text_that_is_both_wide_and_long(tmp_path):
    assert "limit" in refusal(tmp_path / "flows.csv", ("a," * 5000 + "\nb,c" * 5000).encode())


@pytest.mark.parametrize("separator", [" ", ","])
def test_an_endless_row(tmp_path, separator):
    assert "40,000 cells a row" in refusal(tmp_path / "flows.txt", f"12{separator}".encode() * 50_000)


def test_a_long_ruled_line_takes_no_time(tmp_path):
    for separator in ("  ", "|"):
        assert "No table" in refusal(tmp_path / "flows.txt", f"{'-' * 100_000}x\nfoo{separator}bar".encode())


NAMES = [f"M{index}" for index in range(1001)]


@pytest.mark.parametrize(
    "text",
    [
        "from|to|flow\n" + "\n".join(f"M0|{name}|1" for name in NAMES),
        "product|quantity|route\nP|1|" + " > ".join(NAMES),
        "\n".join(["|".join(["", *NAMES]), *(f"{name}|1" for name in NAMES)]),
    ],
    ids=["list", "route", "chart"],
)
def test_too_many_facilities(tmp_path, text):
    assert "limit is 1,000 facilities" in refusal(tmp_path / "flows.csv", text)


def test_too_many_facilities_in_qaplib(tmp_path):
    assert "limit is 1,000 facilities" in refusal(tmp_path / "big.dat", b"100000\n1 2 3")


def test_too_many_cells_in_a_plan(tmp_path):
    plan = saved(tmp_path / "plan.txt", (b"." * 200 + b"\n") * 201)
    with pytest.raises(InputError, match=r"plan.txt.*limit is 40,000 cells"):
        read(saved(tmp_path / "flows.csv", LIST), plan=plan)
    site = read(tmp_path / "flows.csv", plan=saved(plan, (b"." * 200 + b"\n") * 200)).project.problem.site
    assert site.size == 40_000
