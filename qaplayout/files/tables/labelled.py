"""Finds a chart that has names along its top and down its side."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from qaplayout.files.numbers import is_nothing, is_number
from qaplayout.files.sheet import Cell, cell_address, cell_text
from qaplayout.files.spelling import misspelling
from qaplayout.files.tables.contents import Entry
from qaplayout.files.tables.matrix import (
    Matrix,
    is_value,
    is_zero,
    mostly_values,
    packed_triangle,
    rough_number,
    sums_up,
)
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary import is_total
from qaplayout.model.errors import MAX_FACILITIES
from qaplayout.model.text import listed, name_key

_ROWS_ABOVE, _COLUMNS_BESIDE = 30, 8
_REACH = 2 * MAX_FACILITIES + 100

Labels = dict[int, str]
"""The key of the label in each column of a row, or in each row of a column."""


@dataclass(frozen=True)
class Corner:
    """The row of the column labels, and the column of the row labels."""

    row: int
    column: int


def find_corner(scan: Scan) -> Corner | None:
    """Where a row and a column share the most names."""
    tops = {row: _labels_in_row(scan, row) for row in scan.rows[:_ROWS_ABOVE]}
    sides = {column: _labels_in_column(scan, column) for column in scan.columns[:_COLUMNS_BESIDE]}
    candidates = []
    for row, top in tops.items():
        for column, side in sides.items():
            across, down = _after(top, column), _after(side, row)
            shared = set(across.values()).intersection(down.values())
            if len(shared) > 1 or (shared and len(across) == len(down) == 1):
                candidates.append((len(shared), Corner(row, column), shared))
    for _, corner, shared in sorted(candidates, key=lambda candidate: -candidate[0])[:6]:
        across, down = _after(tops[corner.row], corner.column), _after(sides[corner.column], corner.row)
        columns, rows = _sharing(across, shared), _sharing(down, shared)
        if not (columns and rows and mostly_values(scan.block(rows[:20], columns[:20]))):
            continue
        if not all(map(is_number, shared)) or _numbers_are_labels(scan, corner, rows, columns):
            return corner
    return None


def guess_corner(scan: Scan) -> Corner | None:
    """By shape alone, for a chart whose rows and columns have few names in common."""
    for row, below in pairwise(scan.rows[:_ROWS_ABOVE]):
        words = [column for column in scan.columns[:_REACH] if not _is_figure(scan.cells[below, column])]
        if not words or len(across := _after(_labels_in_row(scan, row), words[0])) < 2:
            continue
        rows = list(_after(_labels_in_column(scan, words[0]), row))
        body = scan.block(rows[:20], list(across)[:20])
        if len(rows) > 1 and all(map(is_value, body[0])) and mostly_values(body) and (body != "").any():
            return Corner(row, words[0])
    return None


def _is_figure(cell: Cell) -> bool:
    return is_nothing(cell) or is_number(cell)


def _labels(scan: Scan, lines: Sequence[int], cells: Sequence[Cell]) -> Labels:
    keys = {line: name_key(cell_text(cell)) for line, cell in zip(lines, cells, strict=True) if cell != ""}
    return {line: key for line, key in keys.items() if key in scan.known or key.strip("-–—=_. ")}


def _labels_in_row(scan: Scan, row: int) -> Labels:
    return _labels(scan, scan.columns[:_REACH], scan.cells[row, scan.columns[:_REACH]].tolist())


def _labels_in_column(scan: Scan, column: int) -> Labels:
    return _labels(scan, scan.rows[:_REACH], scan.cells[scan.rows[:_REACH], column].tolist())


def _after(labels: Labels, line: int) -> Labels:
    return {other: key for other, key in labels.items() if other > line}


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
    labels = [rough_number(cell) for cell in scan.cells[corner.row, columns]]
    between = [column for column in scan.columns if corner.column < column < columns[0]]
    gapless = len(columns) == sum(columns[0] <= column <= columns[-1] for column in scan.columns)
    if len(rows) != len(columns) or len(set(labels)) != len(labels) or not gapless:
        return False
    if any(is_number(scan.cells[corner.row, column]) for column in between) or any(x % 1 for x in labels):
        return False
    body = scan.block(rows, columns)
    if mark == "" and any(cell != "" for cell in body.diagonal()):
        return True
    rising, symmetric = labels == sorted(labels), np.array_equal(body, body.T)
    in_sequence = np.array_equal(labels, np.arange(len(labels)) + 1)
    taken = (rising or not symmetric) if mark == "" else in_sequence and not symmetric
    if (taken or mark == "") and (symmetric or not in_sequence or mark != ""):
        reading = "the names of the facilities, not as flows" if taken else "flows, not as names"
        scan.warn(
            f"The numbers in the row and column of {cell_address(corner.row, corner.column)} were read as "
            f"{reading}. A word in that cell marks them as names."
        )
    return taken


def labelled_matrix(scan: Scan, corner: Corner) -> Matrix:
    top = _after(_labels_in_row(scan, corner.row), corner.column)
    side = _after(_labels_in_column(scan, corner.column), corner.row)
    columns = _chart_lines(scan, top, side, across=True)
    rows = _chart_lines(scan, side, {column: top[column] for column in columns}, across=False)
    if not rows or not columns:
        raise scan.refusal("The chart has labels, but no values.")
    if len(rows) > MAX_FACILITIES + 1:
        raise scan.refusal(f"The chart has too many rows; the limit is {MAX_FACILITIES:,} facilities.")
    outer_rows, outer_columns = [corner.row, *rows], [corner.column, *columns]
    rows, columns = _without_totals(scan, corner, rows, columns)
    _check_unlabelled(scan, corner, rows, columns, outer_rows, outer_columns)
    scan.cover(outer_rows, outer_columns)
    row_names = _distinct(scan, [scan.entry(row, corner.column) for row in rows])
    column_names = _distinct(scan, [scan.entry(corner.row, column) for column in columns])
    names, targets = _matched(scan, row_names, column_names)
    names = _spelled_out(scan, names, corner, rows, columns[0])
    steps = packed_triangle(scan, rows, columns)
    if steps is not None and len(rows) > 2 and targets == list(range(len(names))):
        scan.warn("Each row is one shorter than the last, so the chart was read as an upper triangle.")
        skipped = len(columns) - int(scan.filled[rows[0], columns].sum())
        return Matrix.of(names, rows, columns, range(len(rows)), steps + skipped)
    _check_row_ends(scan, rows, columns)
    return Matrix.of(names, rows, columns, range(len(rows)), targets)


def _chart_lines(scan: Scan, labels: Labels, crossing: Labels, across: bool) -> list[int]:
    """The labelled rows or columns that belong to the chart, and not to notes or another table."""
    cells = scan.cells.T if across else scan.cells
    partners, others = set(crossing.values()), list(crossing)
    last_shared = max(
        {key: line for line, key in reversed(labels.items()) if key in partners}.values(), default=-1
    )
    lines: list[int] = []
    for line, key in labels.items():
        if line > last_shared >= 0 and line > lines[-1] + 1 and not is_total(key):
            break
        if key not in partners or line > last_shared:
            written = [cell for cell in cells[line, others] if cell != ""]
            if 2 * sum(map(is_value, written)) <= len(written) and not is_total(key):
                if not written and line < last_shared + 2 and len(key.split()) < 3 and ":" not in key:
                    scan.warn(
                        f"“{key}” has no values, and is not on the chart’s other side. It was left out."
                    )
                continue
        lines.append(line)
    return lines


def _without_totals(
    scan: Scan, corner: Corner, rows: list[int], columns: list[int]
) -> tuple[list[int], list[int]]:
    def kept(lines: list[int], labels: Sequence[Cell]) -> list[int]:
        pairs = zip(lines, labels, strict=True)
        return [line for line, label in pairs if scan.is_known(label) or not is_total(cell_text(label))]

    rows, columns = (
        kept(rows, scan.cells[rows, corner.column]),
        kept(columns, scan.cells[corner.row, columns]),
    )
    if not rows or not columns:
        raise scan.refusal("The chart has nothing but totals.")
    body = scan.block(rows, columns)
    for lines, block, label in (
        (columns, body, scan.cells[corner.row, columns[-1]]),
        (rows, body.T, scan.cells[rows[-1], corner.column]),
    ):
        if not scan.is_known(label) and sums_up(block):
            scan.warn(f"“{cell_text(label)}” is the sum of the others, so it was taken for a total.")
            lines.pop()
    return rows, columns


def _check_unlabelled(
    scan: Scan,
    corner: Corner,
    rows: list[int],
    columns: list[int],
    outer_rows: list[int],
    outer_columns: list[int],
) -> None:
    """A value in a row or column that has no name would be lost."""
    for cells, lines, crossing, labelled, name_at, flip in (
        (scan.cells, columns, rows, outer_columns, corner.row, False),
        (scan.cells.T, rows, columns, outer_rows, corner.column, True),
    ):
        nameless = set(range(lines[0], min(labelled[-1] + 2, cells.shape[1]))).difference(labelled)
        for line in sorted(line for line in nameless if cells[name_at, line] == ""):
            stray = [other for other in crossing if is_number(cells[other, line])]
            if stray and not sums_up(cells[np.ix_(crossing, [*lines, line])]):
                row, column = (line, stray[0]) if flip else (stray[0], line)
                hint = " Is a comma within a number parting it?" if scan.sheet.separator == "," else ""
                problem = f"“{cell_text(scan.cells[row, column])}” is in a {'row' if flip else 'column'} with no name."
                raise scan.error(row, column, problem + ("" if flip else hint))


def _check_row_ends(scan: Scan, rows: list[int], columns: list[int]) -> None:
    short = [row for row in rows if scan.sheet.widths and scan.sheet.widths[row] <= columns[-1]]
    if len(short) == 1 and len(rows) > 2:
        scan.warn(f"Row {short[0] + 1} is shorter than the others. Its missing cells were read as blank.")


def _distinct(scan: Scan, entries: list[Entry]) -> dict[str, Entry]:
    by_key: dict[str, Entry] = {}
    for entry in entries:
        if (first := by_key.setdefault(name_key(entry.text), entry)) is not entry:
            raise scan.error(*entry.position, f"“{entry.text}” is also in {cell_address(*first.position)}.")
    return by_key


def _matched(scan: Scan, rows: dict[str, Entry], columns: dict[str, Entry]) -> tuple[list[Entry], list[int]]:
    """Every name, rows first, and the index among them of each column."""
    only_rows = [entry.text for key, entry in rows.items() if key not in columns]
    only_columns = [entry.text for key, entry in columns.items() if key not in rows]
    if len(only_rows) == len(rows) == len(columns) and _abbreviate(list(columns), list(rows)):
        scan.warn("The columns are not named as the rows are. They were taken to be in the rows’ order.")
        return list(rows.values()), list(range(len(rows)))
    if slip := misspelling(only_columns, only_rows):
        raise scan.error(
            *columns[name_key(slip[0])].position, f"no row is named “{slip[0]}”. Did you mean “{slip[1]}”?"
        )
    for names, lacking in ((only_rows, "column"), (only_columns, "row")):
        if names:
            scan.warn(f"The chart has no {lacking} for {listed(names)}. It was read as blank.")
    everyone = {**rows, **{key: entry for key, entry in columns.items() if key not in rows}}
    index = {key: position for position, key in enumerate(everyone)}
    return list(everyone.values()), [index[key] for key in columns]


def _abbreviate(columns: list[str], rows: list[str]) -> bool:
    """Whether the columns only count the rows (1, 2, 3 or A, B, C), or are short for them."""
    counting = (
        [str(index + 1) for index in range(len(rows))],
        [chr(ord("a") + index) for index in range(len(rows))],
    )
    return columns in counting or all(short[0] == name[0] for short, name in zip(columns, rows, strict=True))


def _spelled_out(
    scan: Scan, names: list[Entry], corner: Corner, rows: list[int], first_column: int
) -> list[Entry]:
    """Where the labels only number the rows, and the full names stand beside them, those."""
    if len(names) != len(rows) or not all(len(entry.text) == 1 or entry.text.isdecimal() for entry in names):
        return names
    for column in range(max(corner.column - 1, 0), first_column):
        cells = scan.cells[rows, column].tolist()
        whole = not any(map(_is_figure, cells)) and len(set(map(name_key, cells))) == len(rows)
        if column != corner.column and whole and not all(scan.is_known(entry.text) for entry in names):
            return [scan.entry(row, column) for row in rows]
    return names
