"""Surveys the sheets of an ods workbook, in which one short tag can stand for millions of cells."""

import html
import re
from zipfile import ZipFile

from qaplayout.files.sheet import MAX_SHEET_CELLS, CellRange, Extent
from qaplayout.files.workbooks.survey import Survey, chunks
from qaplayout.model.errors import MAX_UNPACKED_BYTES, InputError

_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<]*)")
_SPACES = re.compile(rb"""text:c\s*=\s*["']\+?([0-9]+)""")
_ERROR = re.compile(rb"<text:p>(#[A-Z/0]+[!?]?|Err:[0-9]+)<")


def survey_sheets(archive: ZipFile, source: str) -> dict[str, Survey]:
    walk = _Walk(source)
    for xml in chunks(archive, "content.xml", b"</table:table-row>"):
        walk.unpack(sum(map(int, _SPACES.findall(xml))))
        for tag in _TAG.finditer(xml):
            if tag[1] == b"table":
                walk.start_sheet(_attribute(tag[2], b"table:name"))
            elif tag[1] == b"table-row":
                walk.start_row(_count(tag[2], b"rows-repeated"))
            else:
                walk.cell(tag, xml)
    return walk.surveys


class _Walk:
    def __init__(self, source: str) -> None:
        self.source = source
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey(Extent(source))
        self.row = self.height = self.column = self.unpacked = self.filled = 0
        self.row_in_use = False

    def start_sheet(self, name: str) -> None:
        self.survey = self.surveys[name] = Survey(Extent(f"{self.source}, sheet “{name}”"))
        self.row = self.height = 0

    def start_row(self, height: int) -> None:
        self.row, self.height, self.column, self.row_in_use = self.row + self.height, height, 0, False

    def cell(self, tag: re.Match[bytes], xml: bytes) -> None:
        attributes, row, column = tag[2], self.row, self.column
        width = _count(attributes, b"columns-repeated")
        self.column += width
        if b"-spanned" in attributes:
            down, across = _count(attributes, b"rows-spanned"), _count(attributes, b"columns-spanned")
            self.survey.merges.append(CellRange(row, column, row + down - 1, column + across - 1))
        if b"value" not in attributes and b"formula" not in attributes:
            return
        empty = attributes.rstrip().endswith(b"/>")
        content = b"" if empty else xml[tag.end() : xml.find(b"table-cell>", tag.end())]
        self._fill(width, len(content) + len(attributes))
        if b"formula" in attributes and (error := _ERROR.search(content)):
            self.survey.faults[row, column] = error[1].decode()
        elif b"value-type" not in attributes and b"formula" in attributes and not content.strip(b"</:tabel"):
            self.survey.faults[row, column] = "=" + _attribute(attributes, b"formula").partition("=")[2]

    def _fill(self, width: int, size: int) -> None:
        extent = self.survey.extent
        if not self.row_in_use or self.column > extent.rightmost[1]:
            extent.rows_in_use += 0 if self.row_in_use else self.height
            extent.reach(self.row + self.height - 1, self.column - 1)
            extent.check()
            self.row_in_use = True
        self.filled += width * self.height
        self.unpack(width * self.height * size)

    def unpack(self, size: int) -> None:
        self.unpacked += size
        if self.unpacked > MAX_UNPACKED_BYTES or self.filled > MAX_SHEET_CELLS:
            raise InputError(
                f"{self.source} repeats cells until it is huge; the limit is "
                f"{MAX_UNPACKED_BYTES // 1_000_000} MB unpacked."
            )


def _attribute(attributes: bytes, name: bytes) -> str:
    match = re.search(name + rb"""\s*=\s*(["'])(.*?)\1""", attributes) if name in attributes else None
    return html.unescape(match[2].decode()) if match else ""


def _count(attributes: bytes, name: bytes) -> int:
    return max(int(_attribute(attributes, name) or 1), 1)
