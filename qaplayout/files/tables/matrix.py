"""A square table as it lies on a sheet: which cell is from which name to which."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from qaplayout.files.numbers import is_nothing, is_number, parse_number
from qaplayout.files.sheet import Cell, CellArray, cell_text, formula_fault
from qaplayout.files.tables.contents import Entry
from qaplayout.files.tables.scan import Scan
from qaplayout.model.arrays import Floats, Ints
from qaplayout.model.errors import InputError
from qaplayout.model.flows import LETTERS
from qaplayout.model.text import name_key

_RATING = re.compile(
    rf"([{LETTERS}])(?:[\s/:,-]*\(?\d[\d\s,;./]*\)?|\s*[-–=:(]\s*"
    r"(?:absol|especial|essential|important|ordinary|unimp|undesir)[\w )]*)?",
    re.IGNORECASE,
)
_STRIKE = re.compile(r"[xX×]+|[\W_]+|(?i:n/?\.?a\.?)")


def rating(cell: Cell) -> str | None:
    """The letter of a relationship, which may have its reasons or meaning after it: A, e, I/2, O (1,3)."""
    return match[1].upper() if isinstance(cell, str) and (match := _RATING.fullmatch(cell)) else None


def is_value(cell: Cell) -> bool:
    """Whether it could stand in the body of a chart."""
    return is_nothing(cell) or is_number(cell) or bool(formula_fault(cell) or rating(cell))


def mostly_values(block: CellArray) -> bool:
    sample = block[:20, :20].ravel()
    return sum(not is_value(cell) for cell in sample) <= max(len(sample) // 3, len(sample) > 1)


def is_lettered(cells: CellArray) -> bool:
    """Whether these are the letters of relationships rather than numbers."""
    sample = list(islice((cell for cell in cells if not is_nothing(cell)), 400))
    letters = [letter for letter in map(rating, sample) if letter]
    # Among numbers, an X only strikes a cell out.
    numbers = sum(map(is_number, sample))
    return len(letters) - (letters.count("X") if numbers else 0) > numbers


def is_struck(cell: Cell) -> bool:
    """What people strike out a diagonal with."""
    return isinstance(cell, str) and bool(_STRIKE.fullmatch(cell))


def is_zero(cell: Cell) -> bool:
    return is_nothing(cell) or is_struck(cell) or rough_number(cell) == 0


def rough_number(cell: Cell, decimal: str | None = None) -> float:
    try:
        return parse_number(cell, decimal)
    except InputError:
        return np.nan


@dataclass(frozen=True)
class Matrix:
    names: tuple[Entry, ...]
    rows: Sequence[int]
    columns: Sequence[int]
    """Where the body is on the sheet."""
    sources: Ints
    """The index among `names` of each row."""
    targets: Ints
    """The same for each cell's column. The rows of a triangle that is packed to the left differ."""
    labelled: bool = True

    @classmethod
    def of(
        cls,
        names: Sequence[Entry],
        rows: Sequence[int],
        columns: Sequence[int],
        sources: Sequence[int] | Ints,
        targets: Sequence[int] | Ints,
        labelled: bool = True,
    ) -> "Matrix":
        spread = np.broadcast_to(np.asarray(targets, dtype=np.int64), (len(rows), len(columns)))
        return cls(tuple(names), rows, columns, np.asarray(sources, dtype=np.int64), spread, labelled)

    def subject(self, row: int, column: int) -> str:
        return f"{self.names[self.sources[row]].text} to {self.names[self.targets[row, column]].text}"

    def body(self, scan: Scan) -> CellArray:
        """The cells, without whatever strikes out the diagonal, or one half together with it."""
        block = scan.block(self.rows, self.columns)
        own = self.targets == self.sources[:, None]
        for half in (self.targets <= self.sources[:, None], self.targets >= self.sources[:, None]):
            # Beside a diagonal of dashes, an X is a letter.
            if half.sum() > own.sum() > 0 and all(map(is_struck, block[half])) and len(set(block[half])) == 1:
                block[half] = ""
        for row, column in np.argwhere(own).tolist():
            cell, name = block[row, column], self.names[self.sources[row]].text
            is_name = not is_number(cell) and name_key(cell_text(cell)) == name_key(name)
            if is_name or is_struck(cell) or formula_fault(cell):
                block[row, column] = ""
        return block

    def has_blank_diagonal(self, scan: Scan) -> bool:
        return all(map(is_zero, scan.block(self.rows, self.columns)[self.targets == self.sources[:, None]]))

    def has_letters(self, scan: Scan) -> bool:
        return is_lettered(self.body(scan).ravel())

    def table(self, scan: Scan) -> Floats:
        """From row to column, with NaN where nothing is given."""
        values = scan.numbers(self.rows, self.columns, self.subject, self.body(scan))
        table = np.full((len(self.names),) * 2, np.nan)
        rows, columns = np.nonzero(~np.isnan(values))
        table[self.sources[rows], self.targets[rows, columns]] = values[rows, columns]
        return table


def packed_triangle(scan: Scan, rows: Sequence[int], columns: Sequence[int]) -> Ints | None:
    """For an upper triangle whose rows all start at the left: how far each cell is from the first column."""
    filled = scan.filled[np.ix_(rows, columns)]
    steps = np.arange(len(rows))[:, None] + np.arange(len(columns))
    side = int(filled[0].sum())
    return steps if 2 <= side <= len(rows) and np.array_equal(filled, steps < side) else None


def sums_up(block: CellArray) -> bool:
    """Whether the last column is the sum of the others in every row, and too often for that to be chance."""
    for decimal in ".,":
        telling = 0
        for row in block[:40]:
            *parts, total = np.nan_to_num([rough_number(cell, decimal) for cell in row])
            if abs(sum(parts) - total) > 1e-6 * abs(total):
                break
            telling += bool(np.count_nonzero(parts) > 1)
        else:
            return telling >= 2
    return False
