"""Where facilities can stand: a grid of cells on floors, or a list of points."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qaplayout.model.arrays import ArrayValue, Floats, Ints
from qaplayout.model.errors import MAX_CELLS, InputError


class Kind(IntEnum):
    FREE = 0
    BLOCKED = 1
    AISLE = 2
    LIFT = 3


KIND_MARKS = ".#~^"
"""How a plan writes each kind of cell, in the order of `Kind`."""


class Metric(StrEnum):
    RECTILINEAR = "rectilinear"
    EUCLIDEAN = "euclidean"
    AISLE = "aisle"


def check_grid_size(floors: int, rows: int, columns: int) -> None:
    if min(floors, rows, columns) < 1:
        raise InputError("A grid needs at least one floor, one row and one column.")
    if (count := floors * rows * columns) > MAX_CELLS:
        raise InputError(f"The grid has {count:,} cells; the limit is {MAX_CELLS:,} cells.")


@dataclass(frozen=True)
class Grid:
    """Floors of equal size. A location is a cell's index, row by row and floor by floor."""

    rows: int
    columns: int
    floors: int = 1
    cells: bytes = b""
    """The `Kind` of each cell. Left empty, every cell is free."""
    cell_size: float = 1.0
    metric: Metric = Metric.RECTILINEAR
    floor_distance: float = 10.0
    unit: str = "m"
    """"m", "ft", or "" where distances are plain numbers."""
    numbering: tuple[int, ...] = ()
    """The cell of each location of a QAPLIB file, which keeps its own numbers."""

    def __post_init__(self) -> None:
        check_grid_size(self.floors, self.rows, self.columns)
        if not self.cells:
            object.__setattr__(self, "cells", bytes(self.size))
        if len(self.cells) != self.size or self.kinds.max() > max(Kind):
            raise InputError(f"The plan does not describe the {self.size:,} cells of its grid.")
        if not 1e-6 <= self.cell_size <= 1e9:
            raise InputError(f"The cell size must be more than 0 (from 1e-6 to 1e9), not {self.cell_size:g}.")
        if not 0 <= self.floor_distance < math.inf:
            raise InputError(f"The floor distance must be 0 or more, not {self.floor_distance:g}.")

    @property
    def size(self) -> int:
        return self.floors * self.rows * self.columns

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.floors, self.rows, self.columns

    @property
    def kinds(self) -> NDArray[np.uint8]:
        """A read-only view of `cells`, indexed by floor, row and column."""
        return np.frombuffer(self.cells, dtype=np.uint8).reshape(self.shape)

    @cached_property
    def free(self) -> Ints:
        return np.flatnonzero(self.kinds == Kind.FREE)

    def location(self, floor: int, row: int, column: int) -> int:
        return (floor * self.rows + row) * self.columns + column

    def position(self, location: int) -> tuple[int, int, int]:
        """The floor, row and column of a cell."""
        floor, rest = divmod(location, self.rows * self.columns)
        return floor, *divmod(rest, self.columns)

    def positions(self, locations: ArrayLike) -> tuple[Ints, Ints, Ints]:
        floors, rows, columns = np.unravel_index(np.asarray(locations, dtype=np.int64), self.shape)
        return floors, rows, columns

    def neighbours(self, location: int) -> list[int]:
        """The cells that share a side with this one."""
        _, row, column = self.position(location)
        sides = (
            (row > 0, -self.columns),
            (column > 0, -1),
            (column < self.columns - 1, 1),
            (row < self.rows - 1, self.columns),
        )
        return [location + step for inside, step in sides if inside]

    def rectangle(self, corner: int, opposite: int) -> tuple[int, ...]:
        """Every cell between two corners, on the floor of the first."""
        floor, row, column = self.position(corner)
        _, other_row, other_column = self.position(opposite)
        return tuple(
            self.location(floor, r, c)
            for r in range(min(row, other_row), max(row, other_row) + 1)
            for c in range(min(column, other_column), max(column, other_column) + 1)
        )


@dataclass(frozen=True, eq=False)
class Points(ArrayValue):
    """Named locations that each hold one facility."""

    names: tuple[str, ...]
    coordinates: Floats
    """x and y of each location, y downwards. Beside a `table` they only say where to draw it."""
    table: Floats | None = None
    """Distances from row to column. May be asymmetric, and its diagonal counts."""
    metric: Metric = Metric.RECTILINEAR
    unit: str = "m"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 1 <= self.size <= MAX_CELLS:
            raise InputError(f"A site has from 1 to {MAX_CELLS:,} locations, not {self.size:,}.")
        if self.coordinates.shape != (self.size, 2) or not np.isfinite(self.coordinates).all():
            raise InputError("Every location needs an x and a y.")
        if self.table is not None and (
            self.table.shape != (self.size, self.size) or not np.isfinite(self.table).all()
        ):
            raise InputError(f"The distances must be a {self.size} × {self.size} table of numbers.")
        if self.metric == Metric.AISLE:
            raise InputError("Distance along aisles needs a plan with aisles, not a list of locations.")

    @property
    def size(self) -> int:
        return len(self.names)

    @property
    def free(self) -> Ints:
        return np.arange(self.size)


Site = Grid | Points


def near_square_grid(cell_count: int) -> Grid:
    """The smallest grid with that many cells whose sides differ by at most one."""
    columns = math.isqrt(max(cell_count, 1) - 1) + 1
    return Grid(-(-max(cell_count, 1) // columns), columns)
