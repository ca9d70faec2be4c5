"""Works out which rows and columns belong to a chart with names along its top and down its side."""

from dataclasses import replace

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import is_number
from qaplayout.files.sheet import CellArray, cell_address, cell_text
from qaplayout.files.tables.contents import Entry
from qaplayout.files.tables.corners import Corner, Labels, is_figure
from qaplayout.files.tables.matrix import (
    Matrix,
    is_lettered,
    is_value,
    is_zero,
    packed_triangle,
    sums_up,
)
from qaplayout.files.tables.scan import Scan
from qaplayout.files.tables.sides import matched
from qaplayout.files.vocabulary.columns import role_match
from qaplayout.files.vocabulary.labels import is_prose, is_total, may_be_summary
from qaplayout.model.errors import MAX_FACILITIES
from qaplayout.model.text import name_key

_PROPERTIES = (Role.AREA, Role.MOVE_COST, Role.MAX_ASPECT, Role.LENGTH, Role.WIDTH)


def labelled_matrix(scan: Scan, corner: Corner) -> Matrix:
    top, side = corner.top(scan), corner.side(scan)
    top = _without_notes(scan, top, side)
    shift = int(_lacks_corner(scan, corner, top, side))
    if shift:
        top = {column + 1: text for column, text in Corner(corner.row, corner.column - 1).top(scan).items()}
    columns, outer_columns = _chart_lines(scan, scan.cells.T, top, side)
    rows, outer_rows = _chart_lines(scan, scan.cells, side, {column: top[column] for column in columns})
    if not rows or not columns:
        raise scan.refusal("The chart has labels, but no values.")
    if len(rows) > MAX_FACILITIES + 1:
        raise scan.refusal(f"The chart has too many rows; the limit is {MAX_FACILITIES:,} facilities.")
    _drop_sums(scan, rows, columns, top, side)
    outer_columns += _nameless_sums(scan, scan.cells, rows, columns, outer_columns, corner.row)
    outer_rows += _nameless_sums(scan, scan.cells.T, columns, rows, outer_rows, corner.column)
    scan.cover([corner.row, *outer_rows], [corner.column, *outer_columns])
    _check_direction(scan, corner)
    names, sources, targets = matched(
        scan,
        [_entry(scan, row, corner.column, side[row]) for row in rows],
        [_entry(scan, corner.row, column - shift, top[column]) for column in columns],
        all(is_zero(scan.cells[row, column]) for row, column in zip(rows, columns, strict=False)),
    )
    _check_row_ends(scan, rows, columns)
    names = _spelled_out(scan, names, corner, rows, columns[0])
    steps = packed_triangle(scan, rows, columns)
    if steps is not None and len(rows) > 2 and sources == targets:
        scan.warn("Each row is one shorter than the last, so the chart was read as an upper triangle.")
        skipped = len(columns) - int(scan.filled[rows[0], columns].sum())
        return Matrix.of(names, rows, columns, sources, steps + skipped)
    if steps is not None and len(rows) > 1 and sources[1:] == targets[:-1]:
        return Matrix.of(names, rows, columns, sources, steps + 1)
    return Matrix.of(names, rows, columns, sources, targets)


def _entry(scan: Scan, row: int, column: int, label: str) -> Entry:
    return replace(scan.entry(row, column), text=" ".join(label.split()))


def _without_notes(scan: Scan, top: Labels, side: Labels) -> Labels:
    """Drops last labels that stand apart and over nothing, even if the same words are below the chart."""
    columns = list(top)
    while len(columns) > 2 and columns[-1] > columns[-2] + 1:
        rows = [row for row, text in side.items() if text == top[columns[-1]]]
        if scan.filled[list(side), columns[-1]].any() or scan.filled[rows][:, columns].any():
            break
        columns.pop()
    return {column: top[column] for column in columns}


def _lacks_corner(scan: Scan, corner: Corner, top: Labels, side: Labels) -> bool:
    """Some programs start the header with the first name, above the names of the rows."""
    first = cell_text(scan.cells[corner.row, corner.column])
    if not top or [first, *top.values()] != list(side.values())[: len(top) + 1]:
        return False
    return max(top) + 1 in scan.columns and any(map(is_number, scan.cells[list(side), max(top) + 1]))


def _chart_lines(
    scan: Scan, cells: CellArray, labels: Labels, crossing: Labels
) -> tuple[list[int], list[int]]:
    """The rows of `cells` that stand for facilities; and those together with the chart's totals."""
    partners, own = set(map(name_key, crossing.values())), set(map(name_key, labels.values()))
    first_lines = {name_key(text): line for line, text in reversed(labels.items())}
    last_shared = max((line for key, line in first_lines.items() if key in partners), default=-1)
    others = [line for line, text in crossing.items() if name_key(text) in own] or list(crossing)
    others += [line for line in (min(others, default=0) - 1, max(others, default=0) + 1) if line in crossing]
    lacks_partner = any(
        name_key(text) not in own and not may_be_summary(text) and _holds_values(cells[list(labels), line])
        for line, text in crossing.items()
    )
    lettered = (
        is_lettered(cells[np.ix_(list(labels)[:20], others[:20])].ravel()) if labels and others else False
    )
    lines: list[int] = []
    outer: list[int] = []
    for line, text in labels.items():
        beyond, adjoins = line > last_shared >= 0, not outer or line == outer[-1] + 1
        if is_total(text) and not scan.is_known(text):
            outer.append(line)
        elif beyond and not adjoins:
            break
        elif (name_key(text) in partners and not beyond) or (scan.is_known(text) and adjoins):
            lines.append(line)
            outer.append(line)
        elif _holds_values(body := cells[line, others]):
            after_total = beyond and bool(outer) and outer[-1] not in lines and outer[-1] > last_shared
            if not (after_total or (lettered and not is_lettered(body)) or _is_aside(scan, text)):
                lines.append(line)
            outer.append(line)
        elif (body == "").all() and adjoins and not _is_heading(text):
            if lacks_partner:
                lines.append(line)
                outer.append(line)
            elif len(text.split()) < 3:
                scan.warn(f"“{text}” has no values, and is not on the chart’s other side. It was left out.")
    return lines, outer


def _holds_values(cells: CellArray) -> bool:
    written = cells[cells != ""][:50].tolist()
    return 2 * sum(map(is_value, written)) > len(written)


def _is_heading(label: str) -> bool:
    return is_prose(label) or any(
        role_match(label, role).exact for role in (Role.FROM, Role.TO, Role.FACILITY)
    )


def _is_aside(scan: Scan, label: str) -> bool:
    """Whether a label that only one side has stands for a statistic or a property, and not for a facility."""
    if any(role_match(label, role).exact for role in _PROPERTIES):
        scan.warn(f"“{label}” was not taken for a facility, and its numbers were not used.")
        return True
    return may_be_summary(label)


def _drop_sums(scan: Scan, rows: list[int], columns: list[int], top: Labels, side: Labels) -> None:
    """Drops a last row or column that is a total by its numbers, whatever its label."""
    body = scan.block(rows, columns)
    for lines, block, label in ((columns, body, top[columns[-1]]), (rows, body.T, side[rows[-1]])):
        if not scan.is_known(label) and sums_up(block):
            if not may_be_summary(label):
                scan.warn(f"“{label}” is the sum of the others, so it was taken for a total.")
            lines.pop()


def _nameless_sums(
    scan: Scan, cells: CellArray, rows: list[int], columns: list[int], labelled: list[int], label_row: int
) -> list[int]:
    """The columns of `cells` that have numbers and no name. Unless they are totals, flows would be lost."""
    sums, flipped = [], cells is not scan.cells
    for column in sorted(set(range(columns[0], min(labelled[-1] + 2, cells.shape[1]))).difference(labelled)):
        stray = [row for row in rows if is_number(cells[row, column])]
        if not stray or cells[label_row, column] != "":
            continue
        if not sums_up(cells[np.ix_(rows, [*columns, column])]):
            position = (column, stray[0]) if flipped else (stray[0], column)
            problem = (
                f"“{cell_text(scan.cells[position])}” is in a {'row' if flipped else 'column'} with no name."
            )
            comma = scan.sheet.separator == "," and not flipped
            raise scan.error(
                *position, problem + (" Is a comma within a number parting it?" if comma else "")
            )
        sums.append(column)
    return sums


def _check_row_ends(scan: Scan, rows: list[int], columns: list[int]) -> None:
    """Where a program wrote every row in full, one that stops early has lost something."""
    widths = scan.sheet.widths
    if not widths or len(rows) < 2:
        return
    short = [row for row in rows if widths[row] <= columns[-1] and scan.filled[row, columns].any()]
    in_full = (
        bool(scan.filled[[row for row in rows if row not in short]][:, columns].all()) and len(short) < 2
    )
    lacking = len(columns) - len(rows)
    stops = short == rows[-1:] and (in_full or (lacking > 0 and scan.sheet.separator != " "))
    if rows[-1] == scan.rows[-1] and len(columns) > 2 and (stops or (in_full and 3 * lacking > len(columns))):
        raise scan.refusal(f"The chart breaks off in row {rows[-1] + 1}. Was the file cut short?")
    if len(short) == 1 and len(rows) > 2 and (in_full or scan.sheet.separator != " "):
        scan.warn(f"Row {short[0] + 1} is shorter than the others. Its missing cells were read as blank.")


def _check_direction(scan: Scan, corner: Corner) -> None:
    rows, stroke, columns = cell_text(scan.cells[corner.row, corner.column]).partition("\\")
    if stroke and role_match(rows, Role.TO).exact and role_match(columns, Role.FROM).exact:
        where = cell_address(corner.row, corner.column)
        scan.warn(f"The chart was read with its rows as “from”, although {where} suggests the reverse.")


def _spelled_out(
    scan: Scan, names: list[Entry], corner: Corner, rows: list[int], first_column: int
) -> list[Entry]:
    """Where the labels only number the rows, and the full names stand beside them, those."""
    if len(names) != len(rows) or all(scan.is_known(entry.text) for entry in names):
        return names
    numbered = all(len(entry.text) == 1 or entry.text.isdecimal() for entry in names)
    for column in range(max(corner.column - 1, 0), first_column):
        cells = scan.cells[rows, column].tolist()
        whole = not any(map(is_figure, cells)) and len(set(map(name_key, cells))) == len(rows)
        if column != corner.column and whole and (numbered or all(map(scan.is_known, cells))):
            return [scan.entry(row, column) for row in rows]
    return names
