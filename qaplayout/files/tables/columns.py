"""A column of a list, judged by its title and by a sample of what stands under that."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import is_date, is_nothing, is_number
from qaplayout.files.sheet import Cell, cell_text
from qaplayout.files.tables.matrix import rating, rough_number
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary.columns import Match, role_match
from qaplayout.files.vocabulary.words import plain_words

ARROW = re.compile(r"-{0,2}>+|=>|[→⇒➔➜⟶»＞]")

_WIDEST, _SAMPLE = 200, 30


@dataclass(frozen=True, eq=False)
class Column:
    scan: Scan
    row: int
    """The row of its title."""
    index: int
    title: str

    @cached_property
    def cells(self) -> list[Cell]:
        cells = self.scan.cells[self.row + 1 : self.row + 1 + 10 * _SAMPLE, self.index].tolist()
        written = (cell for cell in cells if not is_nothing(cell) and not str(cell).startswith("---"))
        return [cell for cell, _ in zip(written, range(_SAMPLE), strict=False)]

    @cached_property
    def worded(self) -> bool:
        return not is_nothing(self.title) and not is_number(self.title)

    @property
    def words(self) -> str:
        return plain_words(self.title)

    def match(self, role: Role) -> Match:
        return role_match(self.title, role) if self.worded else Match()

    def mostly(self, holds: Callable[[Cell], object]) -> bool:
        return 2 * sum(bool(holds(cell)) for cell in self.cells) > len(self.cells)

    @cached_property
    def numeric(self) -> bool:
        return self.mostly(is_number)

    @property
    def lettered(self) -> bool:
        return self.mostly(rating)

    @property
    def dated(self) -> bool:
        return self.mostly(is_date) and not self.known

    @property
    def known(self) -> bool:
        return self.mostly(self.scan.is_known)

    @property
    def distinct(self) -> bool:
        return len(set(self.cells)) == len(self.cells)

    @property
    def has_arrows(self) -> bool:
        return self.mostly(lambda cell: ARROW.search(re.sub("<[^<>]*>", "", cell_text(cell)[:500])))

    @property
    def holds_routes(self) -> bool:
        return self.has_arrows or self.mostly(lambda cell: re.search(r"\w ?[-–,;] ?\w", cell_text(cell)))

    def is_product_of(self, first: "Column", second: "Column") -> bool:
        block = self.scan.cells[
            self.row + 1 : self.row + 1 + _SAMPLE, [self.index, first.index, second.index]
        ]
        values = np.array([[rough_number(cell) for cell in row] for row in block]).reshape(-1, 3)
        whole, left, right = values[(np.nan_to_num(values) != 0).all(axis=1)].T
        return len(whole) > 1 and bool((left != 1).any()) and np.allclose(whole, left * right, rtol=0.01)


def columns_under(scan: Scan, row: int, two_rows: bool = False) -> list[Column]:
    """With `two_rows`, a blank title is the one above it, as where headings are merged downwards."""
    indices = scan.columns[:_WIDEST]
    titles = scan.cells[row, indices].tolist() if row >= 0 else [""] * len(indices)
    if two_rows:
        titles = [
            own if own != "" else above
            for own, above in zip(titles, scan.cells[row - 1, indices], strict=True)
        ]
    return [Column(scan, row, index, cell_text(title)) for index, title in zip(indices, titles, strict=True)]
