"""Tells a plan from what frames it: titles, a key, and the letters or numbers of its rows and columns."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from qaplayout.files.sheet import Cell, CellArray, cell_text
from qaplayout.files.tables.matrix import rough_number
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary.labels import is_prose
from qaplayout.model.addresses import column_letters
from qaplayout.model.site import KIND_MARKS

_TITLE = re.compile(r"[:=]|^# |(?i:\b(floor|plan|level|layout)\b)|(\S+\s+){3}")


def is_mark(cell: Cell) -> bool:
    return cell in (*KIND_MARKS, "-")


def site_lines(
    scan: Scan, cells: CellArray, rows: list[int], columns: list[int]
) -> tuple[list[int], list[int]]:
    """Those of the rows and columns that are the site's."""
    if not rows:
        return rows, columns
    rows = _without_key(scan, cells, rows, columns, flipped=False)
    columns = _without_key(scan, cells, columns, rows, flipped=True)
    rows = _without_prose(scan, cells, rows, columns, "Row")
    columns = _without_prose(scan, cells.T, columns, rows, "Column")
    used = [row for row in rows if (cells[row, columns] != "").any()]
    if len(used) < 2:
        return rows, columns
    top, side = used[0], next(column for column in columns if (cells[used, column] != "").any())
    below, right = [row for row in rows if row > top], [column for column in columns if column > side]
    corner = cells[top, side]
    no_cell = corner == "" or (scan.known and not is_mark(corner) and not scan.is_known(corner))
    if no_cell and _counts(cells[top, right]) and _counts(cells[used[1:], side]):
        return below, right
    if _is_ruler(scan, cells[top, columns]):
        return below, columns
    return (rows, right) if _is_ruler(scan, cells[used, side]) else (rows, columns)


def _counts(cells: CellArray) -> bool:
    """Such as A, B, C or 1, 2, 3, or metres in equal steps."""
    texts = [cell_text(cell) for cell in cells if cell != ""]
    steps = np.diff([rough_number(text) for text in texts])
    evenly = len(steps) > 0 and steps[0] != 0 and np.allclose(steps, steps[0])
    return bool(texts) and (evenly or texts in (["1"], list(map(column_letters, range(len(texts))))))


def _is_ruler(scan: Scan, cells: CellArray) -> bool:
    """Along one edge only, letters or numbers may well be facilities."""
    return (
        bool(scan.known) and (cells != "").sum() > 1 and _counts(cells) and not any(map(scan.is_known, cells))
    )


def _without_key(
    scan: Scan, cells: CellArray, lines: list[int], crossing: list[int], flipped: bool
) -> list[int]:
    """Cuts off what follows an empty line, if that pairs marks with words that explain them."""
    block = cells[np.ix_(crossing, lines)].T if flipped else cells[np.ix_(lines, crossing)]
    used = np.flatnonzero((block != "").any(axis=1)).tolist()
    for before, after in reversed(list(pairwise(used))):
        if after > before + 1:
            rest = block[after:].T if flipped else block[after:]
            return lines[: before + 1] if _is_key(scan, rest) else lines
    return lines


def _is_key(scan: Scan, block: CellArray) -> bool:
    entries = [written for row in block.tolist() if (written := [cell for cell in row if cell != ""])]
    explained = [
        entry[0] for entry in entries if len(entry) == 2 and is_mark(entry[0]) and not is_mark(entry[1])
    ]
    foreign = not any(scan.is_known(cell) for entry in entries for cell in entry)
    return foreign and len(set(explained)) == len(explained) >= max(2, len(entries) - 2)


def _without_prose(
    scan: Scan, cells: CellArray, lines: list[int], crossing: Sequence[int], word: str
) -> list[int]:
    """From each end, drops the lines that hold a single text that is neither a mark nor a known name."""
    written = {line: {cell for cell in cells[line, crossing] if cell != ""} for line in lines}
    used = [line for line in lines if written[line]]
    while len(used) > 1:
        for line, beside in ((used[0], used[1]), (used[-1], used[-2])):
            (text, *more), apart = map(cell_text, written[line]), abs(line - beside) > 1
            foreign = not more and not is_mark(text) and not scan.is_known(text) and text[0] != "'"
            title = bool(_TITLE.search(text[:200])) or is_prose(text)
            if foreign and (title or (apart and scan.known)):
                if not title:
                    label = column_letters(line) if word == "Column" else line + 1
                    scan.warn(
                        f"{word} {label}, “{text[:60]}”, was taken for a note and left out of the plan."
                    )
                lines = [other for other in lines if (other > line if line < beside else other <= beside)]
                used.remove(line)
                break
        else:
            break
    return lines
