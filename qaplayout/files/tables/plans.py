"""Reads a plan, in which each cell of the table is a cell of the site."""

import re
from itertools import pairwise

import numpy as np

from qaplayout.files.sheet import CellArray, CellRange, cell_text
from qaplayout.files.tables.contents import PlanContent
from qaplayout.files.tables.plan_frame import is_mark, site_lines
from qaplayout.files.tables.scan import Names, Scan
from qaplayout.files.vocabulary.labels import MARK_WORDS
from qaplayout.files.vocabulary.words import plain_words
from qaplayout.model.errors import MAX_CELLS
from qaplayout.model.site import KIND_MARKS, Kind
from qaplayout.model.text import listed

_FLOOR_BREAK = re.compile(r"-{3,}.*|—+")


def plan_text(name: str) -> str:
    """How a plan writes a name: one that looks like a mark gets an apostrophe."""
    return f"'{name}" if _looks_like_mark(name) else name


def plan_name(text: str) -> str:
    return text[1:] if text.startswith("'") and _looks_like_mark(text[1:]) else text


def _looks_like_mark(name: str) -> bool:
    bare = name.lstrip("'")
    return bare in (*KIND_MARKS, "-") or bool(_FLOOR_BREAK.fullmatch(bare))


def looks_like_plan(scan: Scan) -> bool:
    cells = scan.cells[scan.filled][:MAX_CELLS].tolist()
    if (
        len(scan.columns) == 1
        and sum(bool(re.search("[.#~^]{2}", str(cell))) for cell in cells) > len(cells) / 2
    ):
        return True
    marks = sum(cell in ("#", "~", "^", ".") for cell in cells)
    return marks > max(len(cells) / 20, 1) or (
        len(scan.columns) > 1 and sum(map(scan.is_known, cells)) + marks > 0.9 * len(cells)
    )


def read_plan(scan: Scan) -> PlanContent:
    _check_size(scan, int(scan.filled.sum()) // 2)
    area = scan.bounds
    cells, names = _unmerged(scan), Names(scan)
    columns = list(range(area.left, min(area.right + 1, cells.shape[1])) if area else range(cells.shape[1]))
    floors, used_rows, used_columns, titled = [], [], [], False
    for all_rows in _floor_rows(scan):
        rows, kept = (
            (all_rows, columns) if scan.corrections.area else site_lines(scan, cells, all_rows, columns)
        )
        titled |= rows[:1] != all_rows[:1] or kept[:1] != columns[:1]
        rows = _without_empty_lines(scan, rows)
        if rows and kept:
            floors.append(_floor(scan, cells, rows, kept, names))
            used_rows += rows
            used_columns += kept
    if not floors:
        raise scan.refusal("The plan has no cells. Write . for each free one.")
    scan.area = CellRange(min(used_rows), min(used_columns), max(used_rows), max(used_columns))
    return PlanContent(tuple(names.entries), tuple(floors), titled and not scan.corrections.area)


def _without_empty_lines(scan: Scan, rows: list[int]) -> list[int]:
    """An empty line of a text is no row of the site, but a line of blank cells is."""
    widths = scan.sheet.widths
    kept = [row for row in rows if not widths or widths[row] > 1 or scan.filled[row].any()]
    gaps = [row + 1 for row, following in pairwise(kept) if following > row + 1 and row + 1 in rows]
    # Double spacing needs no word.
    if 0 < len(gaps) < max(len(kept) - 1, 2):
        scan.warn(f"Line {gaps[0] + 1} is empty, and was not taken for a row. Write . for each free cell.")
    return kept


def _check_size(scan: Scan, count: int) -> None:
    if count > MAX_CELLS:
        raise scan.refusal(f"The plan is too large; the limit is {MAX_CELLS:,} cells.")


def _unmerged(scan: Scan) -> CellArray:
    """A merged cell stands for every cell under it. In a text such as "..#~", each character is a cell."""
    lines = [cell_text(cell) for cell in scan.cells[:, 0]] if scan.columns == [0] else []
    if any(re.fullmatch(r"\S*[.#~^]{2}\S*", line) and not scan.is_known(line) for line in lines):
        width = max(map(len, lines))
        _check_size(scan, len(lines) * width // 4)
        rows = [[line] if " " in line or _FLOOR_BREAK.fullmatch(line) else list(line) for line in lines]
        return np.array([row + [""] * (width - len(row)) for row in rows], dtype=object)
    merges = [
        merge
        for merge in scan.sheet.merges
        if merge.top < scan.cells.shape[0] and merge.left < scan.cells.shape[1]
    ]
    merges = [merge for merge in merges if scan.filled[merge.top, merge.left]]
    height = max([scan.cells.shape[0], *(merge.bottom + 1 for merge in merges)])
    width = max([scan.cells.shape[1], *(merge.right + 1 for merge in merges)])
    _check_size(scan, height * width // 20)
    cells = np.full((height, width), "", dtype=object)
    cells[: scan.cells.shape[0], : scan.cells.shape[1]] = scan.cells
    for merge in merges:
        cells[merge.slices] = scan.cells[merge.top, merge.left]
    return cells


def _floor_rows(scan: Scan) -> list[list[int]]:
    area = scan.bounds
    end = max([len(scan.cells), *(merge.bottom + 1 for merge in scan.sheet.merges if merge.top in scan.rows)])
    floors: list[list[int]] = [[]]
    for row in range(area.top, min(area.bottom + 1, end)) if area else range(end):
        written = scan.cells[row, scan.filled[row]].tolist() if row < len(scan.cells) else []
        if written and all(_FLOOR_BREAK.fullmatch(cell_text(cell)) for cell in written):
            floors.append([])
        else:
            floors[-1].append(row)
    return floors


def _floor(scan: Scan, cells: CellArray, rows: list[int], columns: list[int], names: Names) -> CellArray:
    _check_size(scan, len(rows) * len(columns) // 20)
    floor = cells[np.ix_(rows, columns)]
    worded: dict[str, str] = {}
    for row, column in np.argwhere(floor != "").tolist():
        cell = floor[row, column]
        if is_mark(cell):
            floor[row, column] = "." if cell == "-" else cell
        elif scan.known and not scan.is_known(cell) and (word := plain_words(cell_text(cell))) in MARK_WORDS:
            floor[row, column] = MARK_WORDS[word]
            worded.setdefault(word, f"“{cell}” as {Kind(KIND_MARKS.index(MARK_WORDS[word])).name.lower()}")
        else:
            name = plan_name(cell) if type(cell) is str else cell
            floor[row, column] = plan_text(
                names.entries[names.index(name, (rows[row], columns[column]))].text
            )
    if worded:
        scan.warn(f"Some words were not taken for facilities: {listed(list(worded.values()), 6)}.")
    return floor
