"""Finds a matrix or a triangle with no names, or with names on one side or on its diagonal only."""

import numpy as np

from qaplayout.files.numbers import counts_up, is_nothing, is_number
from qaplayout.files.sheet import Cell, CellArray, CellRange
from qaplayout.files.tables.contents import Entry
from qaplayout.files.tables.matrix import (
    Matrix,
    is_struck,
    is_value,
    is_zero,
    mostly_values,
    packed_triangle,
    rating,
    rough_number,
    sums_up,
)
from qaplayout.files.tables.scan import Scan
from qaplayout.model.arrays import Ints
from qaplayout.model.errors import MAX_FACILITIES
from qaplayout.model.text import counted, name_key

_REACH = 3 * MAX_FACILITIES


def diagonal_matrix(scan: Scan) -> Matrix | None:
    """A triangle with its names on the diagonal, as the distances in a road atlas."""
    left = scan.columns[0]
    for top in scan.rows[:5]:
        size = 0
        while top + size < len(scan.cells) and left + size < scan.cells.shape[1]:
            cell = scan.cells[top + size, left + size]
            if not _is_name(cell) or is_struck(cell):
                break
            size += 1
        rows, columns = range(top, top + size), range(left, left + size)
        block, above = scan.block(rows, columns), np.triu(np.ones((size, size), dtype=bool), 1)
        names = block.diagonal().tolist()
        if size < 3 or all(map(rating, names)) or len(set(map(name_key, names))) < size:
            continue
        for half, other in ((block[above], block[above.T]), (block[above.T], block[above])):
            if (other == "").all() and (half != "").any() and mostly_values(half[None, half != ""]):
                scan.cover(rows, columns)
                entries = [scan.entry(row, column) for row, column in zip(rows, columns, strict=True)]
                return Matrix.of(entries, rows, columns, range(size), range(size))
    return None


def one_sided_matrix(scan: Scan) -> Matrix | None:
    """Only a blank diagonal tells this from a list with a header, so it must have one."""
    if len(scan.rows) > MAX_FACILITIES + 30:
        return None
    for matrix in filter(None, (_named_rows(scan), _named_columns(scan))):
        names = [name_key(name.text) for name in matrix.names]
        bare_letters = all(map(rating, names)) and matrix.has_letters(scan)
        if matrix.has_blank_diagonal(scan) and len(set(names)) == len(names) and not bare_letters:
            rows, columns = zip(*(name.position for name in matrix.names), strict=True)
            scan.cover([*rows, *matrix.rows], [*columns, *matrix.columns])
            return matrix
    return None


def _is_name(cell: Cell) -> bool:
    return not is_nothing(cell) and not is_number(cell)


def _named_rows(scan: Scan) -> Matrix | None:
    side, *columns = scan.columns
    if not any(_is_name(cell) for cell in scan.cells[scan.rows, side]):
        return None
    rows = [row for row in scan.rows if all(map(is_value, scan.cells[row, columns[:20]]))]
    if not columns or not all(_is_name(scan.cells[row, side]) for row in rows):
        return None
    valued = [row for row in rows if scan.filled[row, columns].any()]
    if not valued:
        return None
    # The first row of a lower triangle, and the last of an upper one, have a name and no values.
    for spare in ([], [valued[0] - 1], [valued[-1] + 1]):
        chosen = sorted(row for row in rows if valued[0] <= row <= valued[-1] or row in spare)
        body = list(range(side + 1, min(side + 1 + len(chosen), scan.cells.shape[1])))
        if len(chosen) > 2 and len(chosen) - 1 <= columns[-1] - side <= len(chosen):
            names = [scan.entry(row, side) for row in chosen]
            matrix = Matrix.of(
                names, chosen, body, range(len(chosen)), _targets(scan, chosen, body, len(chosen))
            )
            if matrix.has_blank_diagonal(scan):
                return matrix
    return None


def _named_columns(scan: Scan) -> Matrix | None:
    for top in scan.rows[:30]:
        columns = np.flatnonzero(scan.filled[top]).tolist()
        if len(columns) < 2 or not all(map(_is_name, scan.cells[top, columns])):
            continue
        rows = [row for row in scan.rows if row > top and all(map(is_value, scan.cells[row, columns[:20]]))]
        if len(rows) == len(columns):
            names = [scan.entry(top, column) for column in columns]
            return Matrix.of(names, rows, columns, range(len(rows)), _targets(scan, rows, columns, len(rows)))
    return None


def _targets(scan: Scan, rows: list[int], columns: list[int], size: int) -> Ints:
    steps = packed_triangle(scan, rows, columns)
    return (
        np.arange(len(columns)) if steps is None else steps + size - int(scan.filled[rows[0], columns].sum())
    )


def value_lines(scan: Scan) -> tuple[list[int], list[int]]:
    """The rows and columns of the sheet that hold values rather than titles and notes."""

    def holds_values(cells: CellArray) -> bool:
        sample = cells[cells != ""][:30].tolist()
        return 2 * sum(map(is_value, sample)) > len(sample)

    rows = [
        row
        for row in scan.rows[:_REACH]
        if is_value(scan.cells[row, scan.filled[row].argmax()]) or holds_values(scan.cells[row])
    ]
    rows = [
        row
        for row in rows
        if not all(str(cell).startswith("---") for cell in scan.cells[row, scan.filled[row]][:3])
    ]
    return rows, [column for column in scan.columns[:_REACH] if holds_values(scan.cells[rows, column])]


def bare_matrix(scan: Scan) -> Matrix | None:
    rows, columns = value_lines(scan)
    if len(rows) > 1 and _states_size(scan, rows, columns):
        rows = rows[1:]
    if not rows or not columns:
        return None
    # One side may be numbered.
    if len(rows) == len(columns) + 1 > 3 and counts_up(scan.cells[rows[0], columns].tolist()):
        return _with_zero_diagonal(scan, rows[1:], columns)
    if len(columns) == len(rows) + 1 > 4 and counts_up(scan.cells[rows, columns[0]].tolist()):
        return _with_zero_diagonal(scan, rows, columns[1:])
    if min(len(rows), len(columns)) > MAX_FACILITIES + 1:
        raise scan.refusal(f"The chart has too many rows; the limit is {MAX_FACILITIES:,} facilities.")
    if len(rows) == len(columns) and sums_up(block := scan.block(rows, columns)) and sums_up(block.T):
        scan.warn("The last row and column are the sums of the others, so they were taken for totals.")
        scan.cover(rows, columns)
        return _numbered(rows[:-1], columns[:-1], np.arange(len(rows) - 1), np.arange(len(rows) - 1))
    if matrix := _whole(scan, rows, columns) or _with_blanks(scan, rows, columns):
        scan.cover(rows, columns)
        _check_edges(scan, rows, columns)
    return matrix


def _with_zero_diagonal(scan: Scan, rows: list[int], columns: list[int]) -> Matrix | None:
    matrix = _numbered(rows, columns, np.arange(len(rows)), np.arange(len(rows)))
    if not matrix.has_blank_diagonal(scan):
        return None
    scan.cover(rows, columns)
    return matrix


def _check_edges(scan: Scan, rows: list[int], columns: list[int]) -> None:
    """Words all along one edge may be names, and may be in an order of their own."""
    edges = [[(row, column) for column in columns] for row in (rows[0] - 1, rows[-1] + 1)]
    edges += [[(row, column) for row in rows] for column in (columns[0] - 1, columns[-1] + 1)]
    for edge in edges:
        on_sheet = len(edge) > 1 and edge[0][0] in scan.rows and edge[0][1] in scan.columns
        if on_sheet and all(_is_name(scan.cells[position]) for position in edge):
            area = CellRange(*edge[0], *edge[-1])
            scan.warn(f"The words in {area} were not taken for names, which belong on two sides.")


def _states_size(scan: Scan, rows: list[int], columns: list[int]) -> bool:
    """A first line with just the number of facilities, above a full matrix."""
    first = scan.cells[rows[0], scan.filled[rows[0]]]
    return (
        len(first) == 1 and rough_number(first[0]) == len(rows) - 1 == scan.filled[rows[1], columns].sum() > 2
    )


def _numbered(rows: list[int], columns: list[int], sources: Ints, targets: Ints, size: int = 0) -> Matrix:
    names = [Entry(str(index + 1), (rows[0], columns[0])) for index in range(size or len(rows))]
    return Matrix.of(names, rows, columns, sources, targets, labelled=False)


def _whole(scan: Scan, rows: list[int], columns: list[int]) -> Matrix | None:
    """A square or a triangle without gaps. A triangle whose edge is not all zeros has no diagonal."""
    if len(rows) != len(columns):
        return None
    filled, block, line = scan.filled[np.ix_(rows, columns)], scan.block(rows, columns), np.arange(len(rows))
    if len(rows) > 1 and (filled.all() or (filled != np.eye(len(rows), dtype=bool)).all()):
        return _numbered(rows, columns, line, line)
    steps = packed_triangle(scan, rows, columns)
    edge = block.diagonal() if steps is None else block[:, 0]
    extra = 0 if all(map(is_zero, edge)) else 1
    if steps is not None:
        return _numbered(rows, columns, line, steps + extra, len(rows) + extra)
    if np.array_equal(filled, line[:, None] <= line):
        return _numbered(rows, columns, line, line + extra, len(rows) + extra)
    if np.array_equal(filled, line[:, None] >= line):
        return _numbered(rows, columns, line + extra, line, len(rows) + extra)
    return None


def _with_blanks(scan: Scan, rows: list[int], columns: list[int]) -> Matrix | None:
    """Blank rows and columns may belong to it, so its corner is where the diagonal comes out blank."""
    block = scan.block(rows, columns)
    if (block != "").all() or _zeros_are_written(block.ravel().tolist(), len(rows)):
        return None
    stated = scan.corrections.area
    corners = [(stated.top, stated.left)] if stated else [(rows[0], 0)] if scan.sheet.separator else []
    corners += [(rows[0] - up, columns[0] - back) for up, back in ((0, 0), (0, 1), (1, 0))]
    for top, left in corners:
        sources, targets = np.array(rows) - top, np.array(columns) - left
        size = int(max(sources[-1], targets[-1])) + 1
        square = 2 * min(sources[-1], targets[-1]) + 2 >= size <= MAX_FACILITIES
        if min(top, left) >= 0 and square and all(map(is_zero, block[sources[:, None] == targets])):
            area = CellRange(top, left, top + size - 1, left + size - 1)
            scan.warn(
                f"The chart has blank cells and no names. It was taken to be {area}: {size} facilities."
            )
            return _numbered(rows, columns, sources, targets, size)
    return None


def _zeros_are_written(cells: list[Cell], size: int) -> bool:
    """Then a few blanks are not zeros, but numbers that are missing."""
    blanks, zeros = cells.count(""), cells.count("0") + cells.count(0.0)
    return blanks < size < zeros or blanks == 1 <= zeros


def misshapen(scan: Scan) -> str:
    """Why the sheet's numbers are no matrix, or nothing if it is not mostly numbers."""
    rows, columns = value_lines(scan)
    if 2 * len(rows) <= len(scan.rows[:_REACH]) or not columns:
        return ""
    counts = scan.filled[np.ix_(rows, columns)].sum(axis=1).tolist()
    usual = max(set(counts), key=counts.count)
    odd = next((index for index, count in enumerate(counts) if count != usual), None)
    shape = f"There are {counted(len(rows), 'row')} of {counted(usual, 'number')}"
    if odd is not None:
        other = f"row {rows[counts.index(usual)] + 1} has {usual}"
        shape = f"Row {rows[odd] + 1} has {counted(counts[odd], 'number')} and {other}"
    return f"{shape}, but a chart must be a square or a triangle."
