"""Surveys the sheets of an xlsx workbook."""

import html
import posixpath
import re
from collections.abc import Iterator
from itertools import chain
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

import numpy as np

from qaplayout.files.sheet import CellRange, Extent
from qaplayout.files.workbooks.survey import Survey, chunks
from qaplayout.model.addresses import column_index
from qaplayout.model.arrays import Ints

_PREFIX = re.compile(rb"(?<=[</])\w+:(?=(?:c|f|v|row|mergeCell)\b)")
_ADDRESSED = re.compile(rb'<c r="([A-Z]{1,3}[0-9]{1,7})"[^<>/]*>')
_ODD_CELL = re.compile(rb'<c(?:>|\s(?!r="[A-Z]{1,3}[0-9]{1,7}"))')
_FAR_CELL = re.compile(rb'<c(?:>|\s(?!r="[AB]?[A-Z]{1,2}[12]?[0-9]{1,3}"))')
"""One that may lie beyond BZZ2999. A sheet without any is within the limits."""
_TAG = re.compile(rb"<(row|c)(?=[\s>/])([^<>]*)>")
_ADDRESS = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)([0-9]+)""")
_FORMULA = re.compile(rb"<c\b([^<>]*)>\s*(?:<f\b[^<>]*?(?:/>|>([^<]*)</f>))?\s*(?:<v(?:\s[^<>/]*)?>([^<]*))?")
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]{1,3}[1-9][0-9]{0,6}:[A-Z]{1,3}[1-9][0-9]{0,6})"')


def sheet_members(archive: ZipFile) -> dict[str, str]:
    """The archive's member for each sheet name."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    members = {name.casefold(): name for name in archive.namelist()}
    found = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        target = next((targets.get(value, "") for key, value in sheet.items() if key.endswith("}id")), "")
        path = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/").casefold()
        if path in members:
            found[sheet.get("name", "")] = members[path]
    if strings := members.get("xl/sharedstrings.xml"):
        _check_string_count(archive, strings)
    return found


def _check_string_count(archive: ZipFile, member: str) -> None:
    with archive.open(member) as stream:
        claimed = re.search(rb'uniqueCount="([0-9]+)"', stream.read(4000))
    if claimed and int(claimed[1]) > archive.getinfo(member).file_size:
        raise BadZipFile("more strings than bytes")


def survey_sheet(archive: ZipFile, member: str, title: str) -> Survey:
    survey = Survey(Extent(title))
    zeros: dict[tuple[int, int], str] = {}
    calculated = b'fullCalcOnLoad="1"' not in archive.read("xl/workbook.xml")
    far = False
    for xml in _sheet_xml(archive, member):
        far = far or bool(_FAR_CELL.search(xml))
        for position, formula, value in _formulas(xml):
            if value is None or value.startswith("#"):
                survey.faults[position] = value or formula
            elif value == "0":
                zeros[position] = formula
            else:
                calculated = True
        survey.merges += [CellRange.parse(area.decode()) for area in _MERGE.findall(xml)]
    if far:
        _measure(survey.extent, _sheet_xml(archive, member))
    if not calculated:
        # Programs that write workbooks store 0 for every formula, and ask Excel to calculate on opening.
        survey.faults |= zeros
    return survey


def _sheet_xml(archive: ZipFile, member: str) -> Iterator[bytes]:
    prefixed = False
    for chunk in chunks(archive, member, b"row>"):
        prefixed = prefixed or b":sheetData" in chunk
        yield _PREFIX.sub(b"", chunk) if prefixed else chunk


def _measure(extent: Extent, pieces: Iterator[bytes]) -> None:
    last_row = -1
    for xml in pieces:
        rows, columns = _walked(xml, last_row) if _ODD_CELL.search(xml) else _addressed(xml)
        if len(rows):
            last_row = int(rows[-1])
            extent.rows_in_use += len(np.unique(rows))
            for index in (rows.argmax(), columns.argmax()):
                extent.reach(int(rows[index]), int(columns[index]))
            extent.check()


def _addressed(xml: bytes) -> tuple[Ints, Ints]:
    """The row and column of every cell with content, decoded all at once for speed."""
    codes = np.array(_ADDRESSED.findall(xml), dtype="S10").view(np.uint8).reshape(-1, 10)
    rows, columns = np.zeros((2, len(codes)), dtype=np.int64)
    for code in codes.T[codes.any(axis=0)].astype(np.int64):
        columns = np.where(code >= ord("A"), columns * 26 + code - ord("A") + 1, columns)
        rows = np.where((code >= ord("0")) & (code <= ord("9")), rows * 10 + code - ord("0"), rows)
    return rows - 1, columns - 1


def _walked(xml: bytes, row: int) -> tuple[Ints, Ints]:
    """The same where addresses are left out, and each cell follows the one before."""
    positions, column = [], -1
    for tag, attributes in _TAG.findall(xml):
        address = _ADDRESS.search(attributes)
        if tag == b"row":
            row, column = int(address[2]) - 1 if address else row + 1, -1
            continue
        row, column = _position(address) if address else (row, column + 1)
        if not attributes.endswith(b"/"):
            positions.append((row, column))
    rows, columns = np.array(positions, dtype=np.int64).reshape(-1, 2).T
    return rows, columns


def _position(address: re.Match[bytes]) -> tuple[int, int]:
    return int(address[2]) - 1, column_index(address[1].decode())


def _formulas(xml: bytes) -> Iterator[tuple[tuple[int, int], str, str | None]]:
    """The position, formula and stored value of each cell that has a formula or an error."""
    signs = chain(re.finditer(rb"<f[\s>/]", xml), re.finditer(rb't="e"', xml))
    starts = {xml.rfind(b"<c ", 0, sign.start()) for sign in signs}
    for start in starts - {-1}:
        if (cell := _FORMULA.match(xml, start)) and (address := _ADDRESS.search(cell[1])):
            value = html.unescape(cell[3].decode()) if cell[3] else None
            if b't="str"' in cell[1] or b't="s"' in cell[1]:
                value = "text"
            yield _position(address), "=" + html.unescape((cell[2] or b"").decode()), value
