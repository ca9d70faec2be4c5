"""Finds the corner of a chart that has names along its top and down its side."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import is_nothing, is_number
from qaplayout.files.sheet import Cell, cell_address, cell_text
from qaplayout.files.tables.matrix import is_value, is_zero, mostly_values, rating, rough_number
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary.columns import role_match
from qaplayout.files.vocabulary.labels import is_total
from qaplayout.model.errors import MAX_FACILITIES
from qaplayout.model.text import name_key

_ROWS_ABOVE, _COLUMNS_BESIDE = 30, 8
_REACH = 2 * MAX_FACILITIES + 100

Labels = dict[int, str]
"""The label in each column of a row, or in each row of a column."""


@dataclass(frozen=True)
class Corner:
    """The row of the column labels, and the column of the row labels."""

    row: int
    column: int

    def across(self, scan: Scan, columns: Iterable[int]) -> list[int]:
        """Those on the chart's side of the row labels, which stand first or else last of all."""
        return [
            column for column in columns if (column > self.column or self.column == scan.columns[-1] > column)
        ]

    def top(self, scan: Scan) -> Labels:
        columns = self.across(scan, scan.columns[:_REACH])
        return _labels(scan, columns, scan.cells[self.row, columns].tolist(), Role.TO)

    def side(self, scan: Scan) -> Labels:
        rows = [row for row in scan.rows[:_REACH] if row > self.row]
        return _labels(scan, rows, scan.cells[rows, self.column].tolist(), Role.FROM)


def _labels(scan: Scan, lines: Sequence[int], cells: Sequence[Cell], direction: Role) -> Labels:
    """Without ruled lines, or a word such as "To" before every name."""
    texts = {line: cell_text(cell) for line, cell in zip(lines, cells, strict=True) if cell != ""}
    labels = {line: text for line, text in texts.items() if text.strip("-–—=_. ") or scan.is_known(text)}
    first = next((text for text in labels.values() if not is_total(text)), "")
    word = re.match(r"([^\W\d]{2,}):? ", first)
    if not word or not role_match(word[1], direction).exact or scan.is_known(first):
        return labels
    if len(labels) > 1 and all(text.startswith(word[0]) or is_total(text) for text in labels.values()):
        return {line: text.removeprefix(word[0]) for line, text in labels.items()}
    return labels


def find_corner(scan: Scan) -> Corner | None:
    """Where a row and a column share the most names."""
    tops = {row: _keys(Corner(row, -1).top(scan)) for row in scan.rows[:_ROWS_ABOVE]}
    edges = dict.fromkeys([*scan.columns[:_COLUMNS_BESIDE], scan.columns[-1]])
    sides = {column: _keys(Corner(-1, column).side(scan)) for column in edges}
    candidates = []
    for (row, top), (column, side) in product(tops.items(), sides.items()):
        corner = Corner(row, column)
        across = {other: top[other] for other in corner.across(scan, top)}
        down = {other: key for other, key in side.items() if other > row}
        shared = set(across.values()).intersection(down.values())
        if column == scan.columns[-1] and any(map(is_value, shared)):
            continue
        if len(shared) > 1 or (shared and len(across) == len(down) == 1):
            candidates.append((corner, shared, across, down))
    for corner, shared, across, down in sorted(candidates, key=lambda candidate: -len(candidate[1]))[:6]:
        columns, rows = _sharing(across, shared), _sharing(down, shared)
        if not (columns and rows and mostly_values(scan.block(rows[:20], columns[:20]))):
            continue
        if not all(map(is_number, shared)) or _numbers_are_labels(scan, corner, rows, columns):
            return corner
    return None


def guess_corner(scan: Scan) -> Corner | None:
    """By shape alone, for a chart whose rows and columns have few names in common."""
    for row, below in pairwise(scan.rows[:_ROWS_ABOVE]):
        words = [
            column for column in scan.columns[:_COLUMNS_BESIDE] if not is_figure(scan.cells[below, column])
        ]
        if not words or not (
            is_figure(mark := scan.cells[row, words[0]]) or _heads_names(scan, row, words[0])
        ):
            continue
        corner = Corner(row, words[0])
        rows, columns = list(corner.side(scan)), list(corner.top(scan))
        body = scan.block(rows[:20], columns[:20])
        if min(body.shape) > 1 and all(map(is_value, body[0])) and mostly_values(body) and (body != "").any():
            return None if is_number(mark) else corner
    return None


def _heads_names(scan: Scan, row: int, column: int) -> bool:
    """Whether a word in the corner is a heading, and not the first row's name."""
    cells = [cell for cell in scan.cells[row, column + 1 :].tolist() if cell != ""]
    if all(map(rating, [scan.cells[row, column], *cells])):
        return False
    counting = [rough_number(cell) for cell in cells[:4]] == list(range(1, len(cells[:4]) + 1))
    return counting or not any(map(is_figure, cells))


def is_figure(cell: Cell) -> bool:
    return is_nothing(cell) or is_number(cell)


def _keys(labels: Labels) -> Labels:
    return {line: name_key(text) for line, text in labels.items()}


def _sharing(labels: Labels, shared: set[str]) -> list[int]:
    """The lines with a shared name; none if they are too few, or repeat too often, to be a chart's labels."""
    lines = [line for line, key in labels.items() if key in shared]
    spanned = sum(lines[0] <= line <= lines[-1] for line in labels)
    return lines if 2 * len(shared) >= spanned else []


def _numbers_are_labels(scan: Scan, corner: Corner, rows: list[int], columns: list[int]) -> bool:
    """The first row and column of a bare symmetric matrix are alike too."""
    mark = scan.cells[corner.row, corner.column]
    if not is_zero(mark):
        return not is_number(mark)
    top, side = (
        [rough_number(text) for text in labels.values() if is_number(text)]
        for labels in (corner.top(scan), corner.side(scan))
    )
    gapless = len(columns) == sum(columns[0] <= column <= columns[-1] for column in scan.columns)
    if len(rows) != len(columns) or len(set(top)) != len(top) or len(set(side)) != len(side) or not gapless:
        return False
    counting = (
        len(top) > 2 and all(len(set(np.diff(labels))) == 1 for labels in (top, side)) and top[1] > top[0]
    )
    if len(rows) < max(len(top), len(side)) - counting:
        return False
    body = scan.block(rows, columns)
    symmetric = np.array_equal(body, body.T)
    # Distances along a line count up just as labels do.
    on_a_line = counting and [rough_number(cell) for cell in body[0, 1:]] == top[:-1]
    if mark == "" and any(cell != "" for cell in body.diagonal()):
        return True
    if mark == "" and not on_a_line and (counting or (len(top) > 3 and not symmetric)):
        return True
    if mark != "" and (not counting or on_a_line):
        return False
    taken = not symmetric or (top == sorted(top) and mark == "" and not on_a_line)
    reading = "the names of the facilities, not as flows" if taken else "flows, not as names"
    scan.warn(
        f"The numbers in the row and column of {cell_address(corner.row, corner.column)} were read as "
        f"{reading}. A word in that cell marks them as names."
    )
    return taken
