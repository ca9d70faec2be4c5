"""The grid of owners, on which rooms are lifted and set down one by one."""

from qaplayout.solver.kernels.shapes.costing import touch
from qaplayout.solver.kernels.shapes.records import UNUSABLE, VACANT, Box, Region, State
from qaplayout.solver.kernels.shapes.regions import add_run, clear
from qaplayout.solver.kernels.shapes.routines import routine

MOST_LIFTED = 6


@routine
def owner_at(state: State, floor: int, row: int, column: int) -> int:
    if 0 <= row - floor * state.rows < state.rows and 0 <= column < state.columns:
        return state.owners[row * state.columns + column]
    return UNUSABLE


@routine
def paint(state: State, shape: Region, owner: int) -> None:
    owners = state.owners
    for index in range(shape.first, shape.first + shape.length):
        run = state.runs[index]
        origin = run.row * state.columns
        for cell in range(origin + run.start, origin + run.end):
            owners[cell] = owner
    state.work += 2 + shape.length + shape.size // 16


@routine
def occupy(state: State, index: int, owner: int) -> None:
    """Paints a room's cells, and keeps count of the cell sides between rooms and vacant cells."""
    shape, owners, change = state.rooms[index].shape, state.owners, 0
    floor = shape.box.top // state.rows
    for position in range(shape.first, shape.first + shape.length):
        run = state.runs[position]
        origin = run.row * state.columns
        for column in (run.start - 1, run.end):
            beside = owner_at(state, floor, run.row, column)
            change += (beside == VACANT) - (beside >= 0)
        for step in (-1, 1):
            if 0 <= run.row + step - floor * state.rows < state.rows:
                next_row = origin + step * state.columns
                for cell in range(next_row + run.start, next_row + run.end):
                    change += (owners[cell] == VACANT) - (owners[cell] >= 0)
        for cell in range(origin + run.start, origin + run.end):
            owners[cell] = owner
    state.trial.exposed += -change if owner == VACANT else change
    state.work += 2 + 2 * shape.length + shape.size // 4


@routine
def lift(state: State, index: int) -> bool:
    """Takes a room off the floor, unless it must stay or too many are off already."""
    if index < 0 or state.briefs[index].fixed or state.touched_count >= MOST_LIFTED:
        return False
    touch(state, index)
    occupy(state, index, VACANT)
    shape = state.rooms[index].shape
    clear(shape, shape.first)
    return True


@routine
def evict(state: State, row: int, start: int, end: int) -> None:
    """Lifts what can be lifted from a stretch of a row."""
    for cell in range(row * state.columns + start, row * state.columns + end):
        if state.owners[cell] >= 0:
            lift(state, state.owners[cell])
    state.work += 1 + (end - start) // 4


@routine
def clip(state: State, box: Box, floor: int) -> None:
    box.top, box.bottom = max(box.top, floor * state.rows), min(box.bottom, (floor + 1) * state.rows)
    box.left, box.right = max(box.left, 0), min(box.right, state.columns)


@routine
def gather(state: State, box: Box) -> None:
    """Makes `state.window` the vacant cells of a box."""
    owners = state.owners
    clear(state.window, state.scratch)
    for row in range(box.top, box.bottom):
        origin, start = row * state.columns, box.left
        for column in range(box.left, box.right):
            if owners[origin + column] != VACANT:
                add_run(state.runs, state.window, row, start, column)
                start = column + 1
        add_run(state.runs, state.window, row, start, box.right)
        state.work += 1 + max(0, box.right - box.left) // 4


@routine
def is_vacant(state: State, region: Region) -> bool:
    for index in range(region.first, region.first + region.length):
        run = state.runs[index]
        for cell in range(run.row * state.columns + run.start, run.row * state.columns + run.end):
            if state.owners[cell] != VACANT:
                return False
    return True
