"""Reads a plan, in which each cell of the table is a cell of the site."""

import re
from collections.abc import Sequence

import numpy as np

from qaplayout.files.sheet import Cell, CellArray, cell_text
from qaplayout.files.tables.contents import PlanContent
from qaplayout.files.tables.scan import Names, Scan
from qaplayout.model.addresses import column_letters
from qaplayout.model.errors import MAX_CELLS
from qaplayout.model.site import KIND_MARKS

_FLOOR_BREAK = re.compile(r"-{3,}.*|—+")


def plan_text(name: str) -> str:
    """How a plan writes a name: one that looks like a mark gets an apostrophe."""
    return f"'{name}" if _looks_like_mark(name) else name


def plan_name(text: str) -> str:
    return text[1:] if text.startswith("'") and _looks_like_mark(text[1:]) else text


def _looks_like_mark(name: str) -> bool:
    bare = name.lstrip("'")
    return bare in (*KIND_MARKS, "-") or bool(_FLOOR_BREAK.fullmatch(bare))


def _is_mark(cell: Cell) -> bool:
    return cell in (*KIND_MARKS, "-")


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
    area = scan.corrections.area
    cells, names = _unmerged(scan), Names(scan)
    columns = list(range(area.left, min(area.right + 1, cells.shape[1])) if area else range(cells.shape[1]))
    floors, used_rows, titled = [], [], False
    for all_rows in _floor_rows(scan):
        rows, kept = _without_headings(scan, cells, all_rows, columns)
        titled |= rows[:1] != all_rows[:1] or kept[:1] != columns[:1]
        if rows and kept:
            floors.append(_floor(scan, cells, rows, kept, names))
            used_rows += rows
    if not floors:
        raise scan.refusal("The plan has no cells. Write . for each free one.")
    scan.cover(used_rows, columns)
    return PlanContent(tuple(names.entries), tuple(floors), titled and not area)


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
    """An empty line of a text is no row of the site, but a line of blank cells is."""
    area, widths = scan.corrections.area, scan.sheet.widths
    end = max([len(scan.cells), *(merge.bottom + 1 for merge in scan.sheet.merges if merge.top in scan.rows)])
    floors: list[list[int]] = [[]]
    for row in range(area.top, min(area.bottom + 1, end)) if area else range(end):
        written = scan.cells[row, scan.filled[row]].tolist() if row < len(scan.cells) else []
        if written and all(_FLOOR_BREAK.fullmatch(cell_text(cell)) for cell in written):
            floors.append([])
        elif written or not widths or widths[row] > 1:
            floors[-1].append(row)
    return floors


def _without_headings(
    scan: Scan, cells: CellArray, rows: list[int], columns: list[int]
) -> tuple[list[int], list[int]]:
    """Takes off titles, legends, and the letters and numbers of the columns and rows."""
    if not rows:
        return rows, columns
    rows = _without_prose(scan, cells, rows, columns, "Row")
    columns = _without_prose(scan, cells.T, columns, rows, "Column")
    used = [row for row in rows if (cells[row, columns] != "").any()]
    if len(used) > 1 and not scan.corrections.area:
        side = next(column for column in columns if (cells[used, column] != "").any())
        if (
            cells[used[0], side] == ""
            and _counts(cells[used[0], side + 1 :])
            and _counts(cells[used[1:], side])
        ):
            return [row for row in rows if row > used[0]], [column for column in columns if column > side]
    return rows, columns


def _counts(cells: CellArray) -> bool:
    texts = [cell_text(cell) for cell in cells if cell != ""]
    return bool(texts) and texts in (
        [str(index + 1) for index in range(len(texts))],
        list(map(column_letters, range(len(texts)))),
    )


def _without_prose(
    scan: Scan, cells: CellArray, lines: list[int], crossing: Sequence[int], word: str
) -> list[int]:
    """From each end, drops the lines that hold a single text that is neither a mark nor a known name."""
    written = {line: {cell for cell in cells[line, crossing] if cell != ""} for line in lines}
    used = [line for line in lines if written[line]]
    while len(used) > 1 and not scan.corrections.area:
        for line, beside in ((used[0], used[1]), (used[-1], used[-2])):
            (text, *more), apart = map(cell_text, written[line]), abs(line - beside) > 1
            foreign = not more and not _is_mark(text) and not scan.is_known(plan_name(text))
            prose = len(text.split()) > 3 or re.search(r"[:=]|^# |(?i:\b(floor|plan|level|layout)\b)", text)
            if foreign and (prose or (apart and scan.known)):
                label = column_letters(line) if word == "Column" else line + 1
                if not re.fullmatch(r"(?i:floor|level) \d+", text):
                    scan.warn(
                        f"{word} {label}, “{text[:60]}”, was taken for a note, and is not part of the plan."
                    )
                lines = [other for other in lines if (other > line if line < beside else other <= beside)]
                used.remove(line)
                break
        else:
            break
    return lines


def _floor(scan: Scan, cells: CellArray, rows: list[int], columns: list[int], names: Names) -> CellArray:
    _check_size(scan, len(rows) * len(columns) // 20)
    floor = cells[np.ix_(rows, columns)]
    for row, column in np.argwhere(floor != "").tolist():
        cell = floor[row, column]
        if _is_mark(cell):
            floor[row, column] = "." if cell == "-" else cell
        else:
            name = plan_name(cell) if type(cell) is str else cell
            floor[row, column] = plan_text(
                names.entries[names.index(name, (rows[row], columns[column]))].text
            )
    return floor
