"""Tells apart the tables of a file: its sheets, and several tables on one sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from qaplayout.files.kinds import REQUIRED_ROLES, TableKind
from qaplayout.files.numbers import is_number
from qaplayout.files.sheet import CellRange, Sheet, cell_text
from qaplayout.files.tables.corners import Corner, find_corner
from qaplayout.files.tables.headers import Header, find_header
from qaplayout.files.tables.matrix import is_value
from qaplayout.files.tables.plans import looks_like_plan
from qaplayout.files.tables.scan import Scan
from qaplayout.files.tables.table import Corrections
from qaplayout.files.tables.unlabelled import bare_matrix, one_sided_matrix
from qaplayout.files.vocabulary.columns import role_match
from qaplayout.files.vocabulary.titles import kind_of_caption, kind_of_sheet
from qaplayout.model.arrays import Bools
from qaplayout.model.errors import InputError

_MOST_BLOCKS = 40
"""A sheet in more pieces than this is one long list with empty rows."""
_LISTS = [kind for kind in REQUIRED_ROLES if kind != TableKind.SETTINGS]


@dataclass
class _Section:
    area: CellRange
    caption: str
    header: tuple[str, ...] = ()
    """The words that a list repeats where it goes on after a break."""


def separated(sheets: Sequence[Sheet]) -> list[Sheet]:
    """A sheet for each table. Where there are several, each has the caption that tells what it is."""
    parts = [part for sheet in sheets if sheet.filled.any() for part in _parts(sheet)]
    if len(parts) == 1:
        return parts
    return [part if part.window else replace(part, caption=_sheet_caption(part)) for part in parts]


def _sheet_caption(sheet: Sheet) -> str:
    if kind_of_caption(sheet.name):
        return sheet.name
    return _lone_text(
        sheet, CellRange(0, 0, len(sheet.cells), sheet.cells.shape[1]), int(sheet.filled.any(axis=1).argmax())
    )


def _parts(sheet: Sheet) -> list[Sheet]:
    blocks = list(islice(_blocks(sheet.filled), _MOST_BLOCKS + 1))
    if not 1 < len(blocks) <= _MOST_BLOCKS or kind_of_sheet(sheet.name) == TableKind.PLAN:
        return [sheet]
    sections: list[_Section] = []
    for block in blocks:
        section = _section(sheet, block, blocks)
        above = next((each for each in reversed(sections) if _overlap(each.area, block)), None)
        beside = next((each for each in reversed(sections) if each.area.bottom >= block.top), None)
        if section and not (above and _continues(above, section)):
            sections.append(section)
        elif earlier := above or beside:
            earlier.area = _joined(earlier.area, block)
    if len(sections) < 2:
        return [sheet]
    return [replace(sheet, window=_clear_of(each.area, sections), caption=each.caption) for each in sections]


def _blocks(filled: Bools) -> Iterator[CellRange]:
    """The rectangles that empty rows and columns cut the sheet into, in reading order."""
    for top, bottom in _runs(filled.any(axis=1)):
        for left, right in _runs(filled[top : bottom + 1].any(axis=0)):
            for first, last in _runs(filled[top : bottom + 1, left : right + 1].any(axis=1)):
                yield CellRange(top + first, left, top + last, right)


def _runs(used: Bools | np.bool_) -> Iterator[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(used, prepend=False, append=False))
    return zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True)


def _section(sheet: Sheet, block: CellRange, blocks: Sequence[CellRange]) -> _Section | None:
    """The block as a table of its own, if it starts like one."""
    caption = _lone_text(sheet, block, block.top)
    area = replace(block, top=block.top + bool(caption))
    if area.top >= area.bottom or area.left == area.right:
        return None
    before = [other for other in blocks if other.bottom < block.top and _overlap(other, block)]
    if before and not caption:
        caption = _lone_text(sheet, before[-1], before[-1].bottom)
    scan = Scan(Sheet(sheet.source, "", sheet.cells[area.slices], sheet.separator), Corrections())
    try:
        if (corner := find_corner(scan)) and not scan.warnings and _is_whole(scan, corner):
            return _Section(area, f"{caption} {cell_text(scan.cells[corner.row, corner.column])}".strip())
        if (header := find_header(scan, _LISTS)) and _is_firm(scan, header):
            words = (cell_text(scan.cells[header.row, column]) for column in header.roles)
            return _Section(area, caption, tuple(words))
        if kind_of_caption(caption) and (
            looks_like_plan(scan) or one_sided_matrix(scan) or bare_matrix(scan)
        ):
            return _Section(area, caption)
    except InputError:
        return _Section(area, caption)
    return None


def _is_whole(scan: Scan, corner: Corner) -> bool:
    """Values that are alike by chance can make a corner in the lower part of a chart."""
    top, side = (list(labels.values()) for labels in (corner.top(scan), corner.side(scan)))
    shared = set(top).intersection(side)
    least = 3 if all(is_value(label) or len(label) == 1 for label in shared) else 2
    return len(shared) >= least and 2 * len(shared) > max(len(top), len(side)) and len(set(side)) == len(side)


def _is_firm(scan: Scan, header: Header) -> bool:
    titles = {role: cell_text(scan.cells[header.row, column]) for column, role in header.roles.items()}
    named = any(role_match(title, role).exact and len(title) > 1 for role, title in titles.items())
    return len(titles) > 1 and not any(map(is_number, titles.values())) and (named or not header.row)


def _lone_text(sheet: Sheet, area: CellRange, row: int) -> str:
    """What a row says, if it has words in one cell and nothing else."""
    cells = [cell for cell in sheet.cells[row, area.left : area.right + 1].tolist() if cell != ""]
    return cells[0] if len(cells) == 1 and not is_number(cells[0]) else ""


def _continues(earlier: _Section, later: _Section) -> bool:
    """A list with the same header goes on, unless it has a title of its own, such as another year's.

    So does a triangle after an empty row, whose lower rows lie apart from their names.
    """
    titled = bool(kind_of_caption(later.caption)) and later.caption != earlier.caption
    if later.header:
        return later.header == earlier.header and not titled
    return not titled and earlier.area.left < later.area.left and later.area.right <= earlier.area.right


def _overlap(first: CellRange, second: CellRange) -> bool:
    return first.left <= second.right and second.left <= first.right


def _joined(first: CellRange, second: CellRange) -> CellRange:
    return CellRange(
        min(first.top, second.top),
        min(first.left, second.left),
        max(first.bottom, second.bottom),
        max(first.right, second.right),
    )


def _clear_of(area: CellRange, sections: Sequence[_Section]) -> CellRange:
    """Without the columns of a table beside it, which a wide note may have drawn in."""
    beside = [each.area for each in sections if each.area.top <= area.bottom and area.top <= each.area.bottom]
    return replace(
        area, right=min([area.right, *(each.left - 1 for each in beside if each.left > area.left)])
    )
