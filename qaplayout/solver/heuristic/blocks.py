"""The block families of Phase III. Each has at most a few blocks for every location."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, islice, product

import numpy as np

from qaplayout.model.arrays import Floats, Ints
from qaplayout.solver.qap import Qap

SMALLEST, LARGEST = 8, 10
_FLOOR, _ROW, _COLUMN = range(3)
_LEAST_COMBINATIONS = 56
_DIAMONDS = (
    ((".###.", "##.##", ".###."), ("##.##", "#...#", "##.##")),
    ((".##.", "####", ".##."), ("####", "#..#", "####")),
)
"""A diamond and its outer counterpart, and a smaller pair for the grids that those do not fit on."""


@dataclass(frozen=True, eq=False)
class Block:
    members: Ints
    of_facilities: bool = False
    """The members are facilities, and the block is wherever they stand."""

    def locations(self, assignment: Ints) -> Ints:
        return assignment[self.members] if self.of_facilities else self.members


def _runs(count: int, length: int) -> list[range]:
    """Runs of one length that cover 0…count, the last overlapping if it must."""
    last = max(count - length, 0)
    return [range(first, min(first + length, count)) for first in [*range(0, last, length), last]]


def _close_combinations(count: int, size: int) -> Iterator[tuple[int, ...]]:
    """Every choice of `size` out of `count`, those that lie close together first."""
    if size >= count:
        yield tuple(range(count))
        return
    for span in range(size - 1, count):
        for first in range(count - span):
            for between in combinations(range(first + 1, first + span), size - 2):
                yield first, *between, first + span


def _lines(qap: Qap, axis: int) -> Iterator[Block]:
    """Combinations of columns, or of rows. A long line is cut into runs, of which one or two fit a block."""
    if qap.positions is None:
        return
    line_of = np.unique(qap.positions[:, [_FLOOR, axis]], axis=0, return_inverse=True)[1].ravel()
    levels, along = np.unique(qap.positions[:, _ROW + _COLUMN - axis], return_inverse=True)
    for length in (LARGEST // 2, LARGEST):
        for run in _runs(len(levels), length):
            inside = np.flatnonzero((along >= run.start) & (along < run.stop))
            pieces = [inside[line_of[inside] == line] for line in np.unique(line_of[inside])]
            if length == LARGEST:
                yield from (Block(piece) for piece in pieces if len(piece) >= SMALLEST)
                continue
            choices = _close_combinations(len(pieces), LARGEST // max(map(len, pieces)))
            for choice in islice(choices, max(_LEAST_COMBINATIONS, 2 * len(pieces))):
                yield Block(_topped_up(qap, np.concatenate([pieces[line] for line in choice])))


def _topped_up(qap: Qap, locations: Ints) -> Ints:
    """Lines that are short of cells take in the nearest others."""
    if len(locations) >= SMALLEST:
        return locations
    away = qap.distance[locations].sum(axis=0)
    away[locations] = -np.inf
    return np.argsort(away, kind="stable")[:SMALLEST]


def _all_but_two(qap: Qap) -> Iterator[Block]:
    if qap.positions is None or not SMALLEST <= qap.location_count - 2 <= LARGEST:
        return
    rows, columns = qap.positions[:, _ROW], qap.positions[:, _COLUMN]
    central = np.argsort(qap.distance.sum(axis=1), kind="stable")[:2]
    corners = [
        np.array([diagonal.argmin(), diagonal.argmax()]) for diagonal in (rows + columns, rows - columns)
    ]
    for pair in (central, *corners):
        yield Block(np.delete(np.arange(qap.location_count), pair)[:LARGEST])


def _diamonds(qap: Qap) -> list[Block]:
    if qap.positions is None:
        return []
    positions = qap.positions - qap.positions.min(axis=0)
    plan = np.full(positions.max(axis=0) + 1, -1)
    plan[tuple(positions.T)] = np.arange(qap.location_count)
    for patterns in _DIAMONDS:
        blocks = []
        for pattern, turned in product(patterns, (False, True)):
            mask = np.array([[mark == "#" for mark in line] for line in pattern])
            mask = mask.T if turned else mask
            if mask.shape[0] <= plan.shape[_ROW] and mask.shape[1] <= plan.shape[_COLUMN]:
                views = np.lib.stride_tricks.sliding_window_view(plan, (1, *mask.shape))
                stride = 1 if qap.location_count <= 64 else 2
                covered = views[:, ::stride, ::stride, 0][..., mask].reshape(-1, mask.sum())
                blocks += [
                    Block(cells[cells >= 0]) for cells in covered[(covered >= 0).sum(axis=1) >= SMALLEST]
                ]
        if blocks:
            return blocks
    return []


def nearest_groups(distance: Floats, size: int) -> Ints:
    """A row for each place: itself and the nearest others."""
    away = distance + distance.T
    np.fill_diagonal(away, -np.inf)
    if size >= len(away):
        return np.argsort(away, axis=1)
    return np.ascontiguousarray(np.argpartition(away, size - 1, axis=1)[:, :size])


def busiest_groups(flow: Floats, size: int) -> Ints:
    """A row for each facility with flows: itself, then each time the one with the most flow to the group."""
    mutual = np.abs(flow + flow.T)
    members = [np.flatnonzero(mutual.any(axis=1))]
    pull = np.zeros((len(members[0]), len(flow)))
    for _ in range(min(size, len(flow)) - 1):
        pull += mutual[members[-1]]
        pull[np.arange(len(pull)), members[-1]] = -np.inf
        members.append(pull.argmax(axis=1))
    return np.column_stack(members)


NEIGHBOURHOODS, BUSIEST = "Neighbourhoods", "Heaviest flows"
FAMILIES: dict[str, Callable[[Qap], Iterable[Block]]] = {
    "Columns": lambda qap: _lines(qap, _COLUMN),
    "Rows": lambda qap: _lines(qap, _ROW),
    "All but two": _all_but_two,
    "Diamonds": _diamonds,
    NEIGHBOURHOODS: lambda qap: map(Block, nearest_groups(qap.distance, LARGEST)),
    BUSIEST: lambda qap: (Block(group, of_facilities=True) for group in busiest_groups(qap.flow, LARGEST)),
}
"""By the title that users see."""


def distinct(blocks: Iterable[Block]) -> list[Block]:
    by_members = {(block.of_facilities, frozenset(block.members.tolist())): block for block in blocks}
    return list(by_members.values())


def all_blocks(qap: Qap, interrupted: Callable[[], bool] = lambda: False) -> list[Block]:
    families = (family for family in FAMILIES.values() if qap.facility_count and not interrupted())
    return distinct(block for family in families for block in family(qap))
