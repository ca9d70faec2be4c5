"""The way from today's layout to another: an order for the moves, and when they pay."""

from dataclasses import dataclass

from qaplayout.model.cost import layout_cost
from qaplayout.model.economics import Economics
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem


@dataclass(frozen=True)
class Move:
    facility: int
    source: Cells
    """Empty when it is new, or comes back from a holding area."""
    target: Cells
    """Empty when it waits in a holding area, or leaves the plan."""


@dataclass(frozen=True)
class MovePlan:
    moves: tuple[Move, ...]
    """In an order in which every target is vacant when its turn comes."""
    moved: tuple[int, ...]
    move_cost: float
    saving: float
    payback: float | None
    """In periods. None when nothing is saved."""


def move_plan(problem: Problem, today: Layout, layout: Layout, economics: Economics) -> MovePlan:
    moved = tuple(layout.moved_from(today))
    move_cost = sum(problem.facilities[facility].move_cost for facility in moved)
    saving = layout_cost(problem, today) - layout_cost(problem, layout)
    return MovePlan(
        ordered_moves(today, layout), moved, move_cost, saving, economics.payback(move_cost, saving)
    )


def ordered_moves(today: Layout, layout: Layout) -> tuple[Move, ...]:
    """Where facilities wait for each other in a ring, the smallest of the ring goes to a holding area."""
    waiting = {
        facility: {today.occupants.get(cell, facility) for cell in cells} - {facility}
        for facility, cells in enumerate(layout.cells)
        if cells != today.cells[facility]
    }
    standing = dict(enumerate(today.cells))
    moves = []
    while waiting:
        facility = next((facility for facility, blockers in waiting.items() if not blockers), None)
        if facility is None:
            facility = min(_ring(waiting), key=lambda member: len(today.cells[member]))
            moves.append(Move(facility, standing[facility], ()))
        else:
            del waiting[facility]
            moves.append(Move(facility, standing[facility], layout.cells[facility]))
        standing[facility] = ()
        for blockers in waiting.values():
            blockers.discard(facility)
    return tuple(moves)


def _ring(waiting: dict[int, set[int]]) -> list[int]:
    trail = [next(iter(waiting))]
    while (blocker := min(waiting[trail[-1]])) not in trail:
        trail.append(blocker)
    return trail[trail.index(blocker) :]
