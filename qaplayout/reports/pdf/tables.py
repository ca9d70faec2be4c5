"""Sets a table across as many pages as it takes, with its headings on each."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from qaplayout.drawing.colours import LIGHT, facility_colours, mixed
from qaplayout.reports.findings import Findings
from qaplayout.reports.legend import paint_swatch
from qaplayout.reports.lettering import NOTE, Lettering
from qaplayout.reports.pdf.pages import Pages, rule
from qaplayout.reports.table import Share, Table

_HEAD = Lettering(10, LIGHT.muted, bold=True)
_CELL = Lettering(11)
_ALERT = Lettering(11, LIGHT.bad)
_TOTAL = Lettering(11, bold=True)
_GAP = 14.0
_PADDING = 2.5
_SWATCH = 16.0
_BAR = 52.0
_LEAST_ROWS = 4
"""Fewer rows than this are not left alone on a page."""
_MOST_UNBROKEN_ROWS = 14


@dataclass
class _Column:
    heading: str
    texts: list[str]
    numeric: bool
    width: float
    colours: list[str]
    bars: list[float]
    left: float = 0.0

    @property
    def indent(self) -> float:
        return _SWATCH if self.colours else 0.0


@dataclass(frozen=True)
class _Row:
    index: int | None
    """None for the headings and the totals."""
    cells: list[list[str]]
    lettering: Lettering

    @property
    def height(self) -> float:
        return max(map(len, self.cells)) * self.lettering.leading + 2 * _PADDING


def add_table(pages: Pages, findings: Findings, table: Table) -> None:
    """A section of its own, unless the table is empty."""
    if not len(table):
        return
    columns = _columns(findings, table, pages.body(landscape=False).width())
    head = _row(columns, None, [column.heading for column in columns], _HEAD)
    rows = [
        _row(columns, index, texts, _ALERT if index in table.alerts else _CELL)
        if index < len(table)
        else _row(columns, None, texts, _TOTAL)
        for index, texts in enumerate(map(list, zip(*(column.texts for column in columns), strict=True)))
    ]
    opening = rows if len(rows) <= _MOST_UNBROKEN_ROWS else rows[:_LEAST_ROWS]
    half_page = pages.body(landscape=False).height() / 2
    pages.start_section(table.note, min(head.height + sum(row.height for row in opening), half_page))
    pages.heading(table.title, table.note)
    pages.add(head.height, partial(_paint_row, columns, head, True))
    for index, row in enumerate(rows):
        together = rows[index:] if index == len(rows) - _LEAST_ROWS else [row]
        if sum(each.height for each in together) > pages.room:
            pages.new_page()
            pages.paragraph(f"{table.title}, continued", NOTE)
            pages.add(head.height, partial(_paint_row, columns, head, True))
        above_total = bool(table.totals) and index == len(table) - 1
        pages.add(row.height, partial(_paint_row, columns, row, above_total))


def _columns(findings: Findings, table: Table, width: float) -> list[_Column]:
    palette = facility_colours(findings.problem.facilities)
    columns = []
    for heading in table.headings:
        texts, numeric = table.texts(heading), table.is_numeric(heading)
        colours = [palette[facility] for facility in table.facilities] if heading == "Facility" else []
        bars = _bars(table) if heading == "Share" else []
        need = max(*map(_CELL.width, set(texts)), _TOTAL.width(texts[-1]), _two_line_width(heading)) + 1
        need += _SWATCH * bool(colours) + _BAR * bool(bars)
        columns.append(_Column(heading, texts, numeric, need, colours, bars))
    _fit(columns, width)
    return columns


def _bars(table: Table) -> list[float]:
    """Each row's share, of the largest. The rest is no single thing to compare with, and has none."""
    shares = [value for value in table.columns["Share"] if isinstance(value, Share)]
    listed = shares[:-1] if table.ends_with_rest else shares
    longest = max(listed) or 1.0
    return [share / longest for share in listed] + [0.0] * table.ends_with_rest


def _two_line_width(heading: str) -> float:
    words = heading.split()
    return min(
        max(_HEAD.width(" ".join(words[:cut])), _HEAD.width(" ".join(words[cut:])))
        for cut in range(len(words) if len(heading) > 10 else 1)
    )


def _fit(columns: list[_Column], width: float) -> None:
    """Numbers keep their width. Texts share the rest, and the widest of them wrap first."""
    texts = sorted((column for column in columns if not column.numeric), key=lambda column: column.width)
    room = width - _GAP * (len(columns) - 1) - sum(column.width for column in columns if column.numeric)
    for index, column in enumerate(texts):
        column.width = max(min(column.width, room / (len(texts) - index)), 40)
        room -= column.width
    stretching = [column for index, column in enumerate(columns) if index or not column.numeric]
    left = 0.0
    for column in columns:
        column.width += room / len(stretching) if column in stretching else 0
        column.left, left = left, left + column.width + _GAP


def _row(columns: list[_Column], index: int | None, texts: list[str], lettering: Lettering) -> _Row:
    pairs = zip(columns, texts, strict=True)
    cells = [lettering.wrapped(text, column.width - column.indent, most=8) for column, text in pairs]
    return _Row(index, cells, lettering)


def _paint_row(columns: list[_Column], row: _Row, strong_rule: bool, painter: QPainter, box: QRectF) -> None:
    top = box.top() + _PADDING
    for column, lines in zip(columns, row.cells, strict=True):
        left, right = box.left() + column.left, box.left() + column.left + column.width
        if column.bars:
            right -= _BAR
        if column.bars and row.index is not None:
            bar = QRectF(right + 8, top + 4, (_BAR - 8) * column.bars[row.index], 8)
            painter.fillRect(bar, QColor(mixed(LIGHT.accent, LIGHT.floor, 0.45)))
        if column.colours and row.index is not None:
            paint_swatch(painter, QRectF(left, top + 3, 10, 10), column.colours[row.index])
        x = right if column.numeric else left + column.indent
        row.lettering.write_lines(painter, x, top, lines, anchor=float(column.numeric))
    if row.lettering is not _TOTAL:
        rule(painter, box.left(), box.right(), box.bottom(), strong_rule)
