"""Splits plain text whose columns are parted by spaces."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from qaplayout.files.numbers import BLANKS, is_number
from qaplayout.files.sheet import MAX_SHEET_CELLS
from qaplayout.model.errors import MAX_CELLS, InputError
from qaplayout.model.flows import LETTERS
from qaplayout.model.site import KIND_MARKS

_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_GAP = re.compile(r"[ \t]{2,}|\t")
_RULE = re.compile(r"(?=.*[=_-]{3})[ =_+-]*")
_MARKS = frozenset([*BLANKS, *KIND_MARKS, *LETTERS])


def split_aligned(lines: Sequence[str], source: str) -> list[list[str]]:
    """Titles, notes and ruled lines around the table each stay one cell."""
    rows = [[line.strip()] if line.strip() else [] for line in lines]
    body = [index for index, line in enumerate(lines) if line.strip() and not _RULE.fullmatch(line)]
    if sum(lines[index].count(" ") for index in body) > 4 * MAX_SHEET_CELLS:
        raise InputError(f"{source} is too large; the limit is {MAX_SHEET_CELLS:,} cells a sheet.")
    if any(len(lines[index].split(maxsplit=MAX_CELLS)) > MAX_CELLS for index in body):
        raise InputError(f"{source} has too long a line; the limit is {MAX_CELLS:,} cells a row.")
    gapped = sum(bool(_GAP.search(lines[index].strip())) for index in body) > len(body) / 3
    if gapped:
        body = [index for index in body if _GAP.search(lines[index]) or _all_values(lines[index])]
    elif not body or _is_one_column([lines[index] for index in body[:100]]):
        return rows
    for index, row in zip(body, _split([lines[index] for index in body], gapped), strict=True):
        rows[index] = row
    return rows


def _words(line: str) -> list[str]:
    if '"' not in line and line.isascii():
        return line.split()
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _phrases(line: str) -> list[str]:
    return [phrase.strip('"') for phrase in _GAP.split(line.strip())]


def _is_value(word: str) -> bool:
    return word in _MARKS or is_number(word)


def _all_values(line: str) -> bool:
    return all(map(_is_value, _words(line)))


def _is_one_column(lines: Sequence[str]) -> bool:
    """A list of names, whose spaces part nothing."""
    rows = [_words(line) for line in lines]
    if len(rows[0]) == 1 and not _is_value(rows[0][0]) and max(map(len, rows)) <= 2:
        return True
    uneven = len(set(map(len, rows))) > 1
    return uneven and sum(any(map(_is_value, row)) for row in rows) < len(rows) / 2


def _split(lines: Sequence[str], gapped: bool) -> list[list[str]]:
    if _is_bare(lines):
        return [line.split() for line in lines]
    positioned = _by_position(lines)
    splitters: list[Callable[[str], list[str]]] = [_phrases, _words] if gapped else [_words]
    for splitter in splitters:
        if positioned and gapped and splitter is _words:
            break
        rows = [splitter(line) for line in lines]
        widths = set(map(len, rows[1:]))
        if widths == {len(rows[0])} and not any(map(_run_together, rows[0] + rows[-1])):
            # With a blank diagonal too, every row has as many cells as the header.
            blanks = positioned and len(positioned[0]) > len(rows[0]) and _is_headed(positioned)
            return positioned if positioned and blanks else rows
        if widths == {len(rows[0]) + 1} and len(rows) > 2:
            in_place = positioned and len(positioned[0]) == len(rows[1])
            return positioned if positioned and in_place else [["", *rows[0]], *rows[1:]]
    if positioned:
        return positioned
    if not gapped:
        return [_words(line) for line in lines]
    return [[part for phrase in _phrases(line) for part in _parted(phrase)] for line in lines]


def _is_bare(lines: Sequence[str]) -> bool:
    """As many plain numbers in each line as there are lines, which needs no closer look."""
    return all(re.fullmatch(r"[-\d. ]*", line) and len(line.split()) == len(lines) for line in lines)


def _is_headed(rows: list[list[str]]) -> bool:
    """Whether the first row has a cell in each column, of which none is a piece of its neighbour."""
    return all(rows[0][1:]) and sum(any(column[1:]) for column in zip(*rows, strict=True)) >= len(rows[0]) - 1


def _run_together(cell: str) -> bool:
    """Several numbers in what should be one cell."""
    return " " in cell and _all_values(cell) and not is_number(cell)


def _parted(phrase: str) -> list[str]:
    return _words(phrase) if _all_values(phrase) else [phrase]


def _by_position(lines: Sequence[str]) -> list[list[str]] | None:
    """Cuts at the gutters that run down through every line, which keeps blank cells in their columns."""
    lines = [line.expandtabs().rstrip() for line in lines]
    width = max(map(len, lines))
    if width * len(lines) > 4 * MAX_SHEET_CELLS:
        return None
    characters = np.array([line.ljust(width + 1) for line in lines]).view(np.uint32).reshape(len(lines), -1)
    inked = characters != ord(" ")
    used = inked.any(axis=0)
    starts = np.flatnonzero(used & ~np.roll(used, 1)).tolist()
    wide = [start for start in starts if start == starts[0] or not used[start - 2]]
    for wide_only in (True, False):
        cuts = wide if wide_only else [start for start in starts if not _inside_names(lines, start)]
        rows = [[line[start:end].strip() for start, end in pairwise([*cuts, width])] for line in lines]
        spaced = {cell for row in rows for cell in row if " " in cell}
        # Between wide gutters, a name and a figure may have only one space between them.
        tight = wide_only and sum(bool(re.search(r" (\d*[.,]\d+|0|-)$", cell)) for cell in spaced) > 1
        if len(cuts) > 1 and not tight and not any("  " in cell or _all_values(cell) for cell in spaced):
            return rows
    return None


def _inside_names(lines: Sequence[str], start: int) -> bool:
    """Whether the gutter before this position is only the space in names such as "Dept 1"."""
    before = [line[max(start - 40, 0) : start] for line in lines[:200] if line[start : start + 1].strip()]
    if start < 2 or not before or not _GAP.search(lines[0].strip()):
        return False
    return all(text[-2] == "." or (text[-2] != " " and not _is_value(text.split()[-1])) for text in before)
