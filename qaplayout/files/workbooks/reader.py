"""Loads the visible sheets of a workbook."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from zipfile import ZipFile

from qaplayout.files.sheet import CellRange, Extent, Sheet, cell_array
from qaplayout.files.workbooks import ods, xlsx
from qaplayout.files.workbooks.survey import Survey
from qaplayout.model.errors import MAX_UNPACKED_BYTES, InputError

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Choice = Callable[[list[str], list[str]], list[str]]
"""Picks the sheets to load, given the names of the visible and of the hidden ones."""


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(data: bytes, source: str, choose: Choice) -> list[Sheet]:
    with _damage_reported(source):
        return _zipped(data, source, choose) if data.startswith(_ZIP) else _xls(data, source, choose)


@contextmanager
def _damage_reported(source: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # The parsers fail on damaged bytes in many ways, and a panic of calamine is not even an Exception.
    except BaseException as error:
        raise InputError(
            f"{source} cannot be read as a workbook: it is damaged, cut short or protected by a password."
        ) from error


def _zipped(data: bytes, source: str, choose: Choice) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    archive = _checked_archive(data, source)
    is_ods = "xl/workbook.xml" not in archive.namelist()
    surveys = ods.survey_sheets(archive, source) if is_ods else {}
    members = {} if is_ods else xlsx.sheet_members(archive)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    shown = {
        sheet.name: sheet.visible == SheetVisibleEnum.Visible
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }
    sheets = []
    for name in _chosen(shown, choose):
        title = f"{source}, sheet “{name}”"
        survey = surveys[name] if is_ods else xlsx.survey_sheet(archive, members[name], title)
        rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        sheets.append(
            Sheet(source, name, cell_array(rows, title, survey.faults), merges=tuple(survey.merges))
        )
    return sheets


def _chosen(shown: dict[str, bool], choose: Choice) -> list[str]:
    return choose([name for name in shown if shown[name]], [name for name in shown if not shown[name]])


def _checked_archive(data: bytes, source: str) -> ZipFile:
    archive = ZipFile(io.BytesIO(data))
    if (unpacked := sum(member.file_size for member in archive.infolist())) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{source} unpacks to {unpacked / 1e6:,.0f} MB; "
            f"the limit is {MAX_UNPACKED_BYTES // 1_000_000} MB unpacked."
        )
    if not {"xl/workbook.xml", "content.xml"}.intersection(archive.namelist()):
        raise InputError(f"{source} is not an xlsx, xls or ods workbook. Save it as one of those, or as CSV.")
    return archive


def _xls(data: bytes, source: str, choose: Choice) -> list[Sheet]:
    """xlrd reads this format, as it tells formula errors from blanks and survives a damaged file."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
    )
    shown = {sheet.name: not sheet.visibility for sheet in book.sheets()}
    return [_xls_sheet(book.sheet_by_name(name), source) for name in _chosen(shown, choose)]


def _xls_sheet(sheet: Any, source: str) -> Sheet:
    import xlrd

    survey = Survey(Extent(f"{source}, sheet “{sheet.name}”"))
    rows = []
    for row in range(sheet.nrows):
        values = sheet.row_values(row)
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                survey.faults[row, column] = xlrd.error_text_from_code.get(values[column], "#N/A")
            elif kind == xlrd.XL_CELL_BOOLEAN:
                values[column] = bool(values[column])
            elif kind == xlrd.XL_CELL_DATE:
                values[column] = xlrd.xldate_as_datetime(values[column], sheet.book.datemode).date()
        while values and values[-1] == "":
            values.pop()
        if values:
            survey.extent.rows_in_use += 1
            survey.extent.reach(row, len(values) - 1)
        rows.append(values)
    survey.extent.check()
    merges = tuple(CellRange(top, left, end - 1, past - 1) for top, end, left, past in sheet.merged_cells)
    cells = cell_array(rows[: survey.extent.lowest[0] + 1], survey.extent.title, survey.faults)
    return Sheet(source, sheet.name, cells, merges=merges)
