"""Which facility stands where."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

Cells = tuple[int, ...]
"""Sorted locations."""


@dataclass(frozen=True)
class Layout:
    cells: tuple[Cells, ...]
    """The locations of each facility, none while it is off the plan. No location is shared."""
    doors: tuple[int, ...] = ()
    """Cells that the user chose as the door of the facility on them, sorted."""

    @classmethod
    def empty(cls, size: int) -> Layout:
        return cls(((),) * size)

    @classmethod
    def of_locations(cls, locations: Iterable[int]) -> Layout:
        """One location for each facility, or a negative number for none."""
        return cls(tuple((int(location),) if location >= 0 else () for location in locations))

    @cached_property
    def occupants(self) -> dict[int, int]:
        """The facility on each location in use."""
        return {cell: facility for facility, cells in enumerate(self.cells) for cell in cells}

    @property
    def placed(self) -> list[int]:
        return [facility for facility, cells in enumerate(self.cells) if cells]

    @property
    def complete(self) -> bool:
        return all(self.cells)

    def chosen_door(self, facility: int) -> int | None:
        return next((door for door in self.doors if self.occupants.get(door) == facility), None)

    def with_moves(self, moves: Mapping[int, Iterable[int]]) -> Layout:
        """Puts facilities on new cells. One that moves goes back to its default door."""
        cells = list(self.cells)
        for facility, locations in moves.items():
            cells[facility] = tuple(sorted(map(int, locations)))
        moved = {facility for facility in moves if cells[facility] != self.cells[facility]}
        return Layout(tuple(cells), tuple(door for door in self.doors if self.occupants[door] not in moved))

    def with_door(self, door: int) -> Layout:
        others = [other for other in self.doors if self.occupants[other] != self.occupants[door]]
        return Layout(self.cells, tuple(sorted([*others, door])))

    def moved_from(self, before: Layout) -> list[int]:
        """The facilities that had a place in `before` and now have another, or none."""
        pairs = zip(before.cells, self.cells, strict=True)
        return [facility for facility, (old, new) in enumerate(pairs) if old and old != new]

    def reindexed(self, sources: Sequence[int | None]) -> Layout:
        kept = set(sources)
        return Layout(
            tuple(() if old is None else self.cells[old] for old in sources),
            tuple(door for door in self.doors if self.occupants[door] in kept),
        )
