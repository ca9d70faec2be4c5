"""A table of cells, whatever kind of file it came from."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.addresses import column_index, column_letters
from qaplayout.model.arrays import Bools
from qaplayout.model.errors import MAX_CELLS, InputError

MAX_SHEET_CELLS = 10_000_000
MAX_EMPTY_ROWS = 50_000

Cell = str | float
"""Text without outer spaces, or a number. A blank cell is ""."""
CellArray = NDArray[np.object_]

_SPACES = " \t\r\n\v\f\xa0\u2007\u2009\u202f\u3000\ufeff\u200b\u200e\u200f\x1a"
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")
"""The spaces that `str.strip` does not know."""


class Uncomputed(str):
    """The cell of a formula that has no value: an error such as #DIV/0!, or one saved uncalculated."""


def formula_fault(cell: Cell) -> str:
    """Why a formula left no value in this cell, or nothing."""
    if not isinstance(cell, Uncomputed):
        return ""
    if cell.startswith("="):
        return (
            f"the formula “{cell[:40]}” was saved without its value. "
            "Open the workbook in a spreadsheet program, recalculate and save it."
        )
    return f"the formula gives the error “{cell}”."


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def cell_address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


@dataclass(frozen=True)
class CellRange:
    """Rows and columns count from 0, and both ends belong to it."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> CellRange:
        corner = r"\s*\$?([A-Za-z]{1,3})\$?([1-9][0-9]{0,6})\s*"
        if not (match := re.fullmatch(f"{corner}:{corner}", text)):
            raise InputError(f"“{text}” is not a range of cells such as C5:K13.")
        top, bottom = sorted((int(match[2]) - 1, int(match[4]) - 1))
        left, right = sorted((column_index(match[1]), column_index(match[3])))
        return cls(top, left, bottom, right)

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom + 1), slice(self.left, self.right + 1)

    def __str__(self) -> str:
        return f"{cell_address(self.top, self.left)}:{cell_address(self.bottom, self.right)}"


@dataclass(frozen=True, eq=False)
class Sheet:
    source: str
    """The name of the file."""
    name: str
    """The name of a workbook's sheet, or "" for text."""
    cells: CellArray
    """By row and column, from A1."""
    separator: str = ""
    """What parted the cells of a text."""
    widths: tuple[int, ...] = ()
    """How many cells each line of a text has, blank ones included."""
    merges: tuple[CellRange, ...] = ()
    warnings: tuple[str, ...] = ()
    window: CellRange | None = None
    """Where the sheet holds several tables: the cells of the one that this stands for."""
    caption: str = ""
    """The title of that table, or of the sheet among others."""

    @property
    def label(self) -> str:
        """What tells it from the file's other tables."""
        return f"{self.name} {self.window or ''}".strip()

    @property
    def title(self) -> str:
        return f"{self.source}, sheet “{self.name}”" if self.name else self.source

    @cached_property
    def filled(self) -> Bools:
        return np.asarray(self.cells != "", dtype=bool)


def cell_array(
    rows: Sequence[Sequence[object]], title: str, faults: Mapping[tuple[int, int], str] | None = None
) -> CellArray:
    """Ragged rows of any values as cells, with the text of each formula fault in its place."""
    faults = faults or {}
    height = max([len(rows), *(row + 1 for row, _ in faults)])
    width = max([0, *map(len, rows), *(column + 1 for _, column in faults)])
    if width > MAX_CELLS:
        raise InputError(f"{title} has too long a row; the limit is {MAX_CELLS:,} cells a row.")
    if height * width > MAX_SHEET_CELLS:
        raise _too_large(title, cell_address(height - 1, width - 1))
    cells = np.full((height, width), "", dtype=object)
    lengths = np.array([len(row) for row in rows] + [0] * (height - len(rows)), dtype=int)
    cells[np.arange(width) < lengths[:, None]] = np.fromiter(_cells(list(chain.from_iterable(rows))), object)
    for position, text in faults.items():
        cells[position] = Uncomputed(text)
    return cells


def _cells(values: list[Any]) -> Iterable[Cell]:
    with suppress(TypeError):
        if not _INVISIBLE.search("".join(values)):
            return map(str.strip, values)
    return (value if type(value) is float else _cell(value) for value in values)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip(_SPACES)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, Real):
        return float(value)
    return "" if value is None else str(value)


@dataclass
class Extent:
    """How far a sheet's values reach, gathered before anything makes room for them all."""

    title: str
    lowest: tuple[int, int] = (0, 0)
    rightmost: tuple[int, int] = (0, 0)
    rows_in_use: int = 0

    def reach(self, row: int, column: int) -> None:
        if row > self.lowest[0]:
            self.lowest = row, column
        if column > self.rightmost[1]:
            self.rightmost = row, column

    def check(self) -> None:
        height, width = self.lowest[0] + 1, self.rightmost[1] + 1
        if height - self.rows_in_use > MAX_EMPTY_ROWS:
            raise InputError(
                f"{self.title}: cell {cell_address(*self.lowest)} lies far below the rest; the limit is "
                f"{MAX_EMPTY_ROWS:,} empty rows. Clear that cell if it is a stray one."
            )
        if height * width > MAX_SHEET_CELLS:
            raise _too_large(self.title, cell_address(height - 1, width - 1))


def _too_large(title: str, corner: str) -> InputError:
    return InputError(
        f"{title} reaches to {corner}; the limit is {MAX_SHEET_CELLS:,} cells a sheet. "
        "Look for a stray cell far from the table."
    )
