"""Phases II and III: improve a complete layout by re-solving one block after another."""

from collections.abc import Sequence
from itertools import cycle, islice

from qaplayout.model.arrays import Ints
from qaplayout.solver.heuristic.attempt import Attempt
from qaplayout.solver.heuristic.blocks import Block

MOST_ROUNDS = 20


def windows(order: Ints, size: int, stride: int) -> list[Ints]:
    """The first `size` of a list, again each time that `stride` are dropped, until they reach its end."""
    firsts = range(0, max(len(order) - size, 0) + stride, stride)
    return [order[first : first + size] for first in firsts]


def along_locations(attempt: Attempt, m2: int, stride: int) -> None:
    """Phase II(a)."""
    _resolve_each(attempt, [Block(window) for window in windows(attempt.ranking.locations, m2, stride)])


def along_facilities(attempt: Attempt, m2: int, stride: int) -> None:
    """Phase II(b)."""
    groups = windows(attempt.ranking.facilities, m2, stride)
    _resolve_each(attempt, [Block(group, of_facilities=True) for group in groups])


def _resolve_each(attempt: Attempt, blocks: Sequence[Block]) -> None:
    for index, block in enumerate(blocks):
        if attempt.over():
            return
        attempt.on_progress(attempt.phase, index / len(blocks))
        attempt.resolve(block.locations(attempt.assignment))


def by_blocks(attempt: Attempt, blocks: Sequence[Block], most: int | None = None) -> None:
    """Phase III: round and round the blocks until none improves, or `most` have been re-solved."""
    unchanged = 0
    for block in islice(cycle(blocks), most or MOST_ROUNDS * len(blocks)):
        if unchanged == len(blocks) or attempt.over():
            return
        attempt.on_progress(attempt.phase, None)
        unchanged = 0 if attempt.resolve(block.locations(attempt.assignment)) else unchanged + 1
