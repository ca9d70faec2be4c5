"""Random changes made on the floor itself: rooms are pushed, reshaped, moved and sent home."""

from qaplayout.solver.kernels.shapes.carving import carve, fitting_width, height_for, obey, set_box
from qaplayout.solver.kernels.shapes.chance import below, percent
from qaplayout.solver.kernels.shapes.costing import touch
from qaplayout.solver.kernels.shapes.floor import clip, evict, gather, is_vacant, lift, occupy, owner_at
from qaplayout.solver.kernels.shapes.judging import judge
from qaplayout.solver.kernels.shapes.records import (
    FROM_BOTTOM,
    FROM_RIGHT,
    NOISE,
    PARTNERS,
    PLAIN,
    STYLES,
    VACANT,
    Brief,
    State,
)
from qaplayout.solver.kernels.shapes.regions import clear, copy_shifted
from qaplayout.solver.kernels.shapes.routines import routine

_MOST_PUSHED = 40


@routine
def change_rooms(state: State, index: int) -> bool:
    """Returns whether the trial is worth pricing."""
    brief, room, choice = state.briefs[index], state.rooms[index], below(state, 100)
    if choice < 12 and room.shape.size:
        return _push(state, index)
    lift(state, index)
    if choice < 30 and room.moved and brief.home.size:
        for position in range(brief.home.first, brief.home.first + brief.home.length):
            run = state.runs[position]
            evict(state, run.row, run.start, run.end)
    elif choice < 70:
        if not _intrude(state, index):
            return False
    else:
        _lift_company(state)
    count = state.touched_count
    first = 0 if choice < 30 else below(state, count)
    for step in range(count):
        index = state.touched[(first + step) % count]
        if not state.rooms[index].shape.size and not _reseat(state, index):
            return False
    return True


@routine
def _push(state: State, index: int) -> bool:
    """Shifts a room by one cell, with all the rooms that are in its way."""
    sign, upright = 2 * below(state, 2) - 1, below(state, 2)
    down, across = sign * upright, sign * (1 - upright)
    touch(state, index)
    position = 0
    while position < state.touched_count:
        room = state.rooms[state.touched[position]]
        position += 1
        state.work += room.shape.size // 2
        for entry in range(room.shape.first, room.shape.first + room.shape.length):
            run = state.runs[entry]
            for column in range(run.start + across, run.end + across):
                owner = owner_at(state, room.floor, run.row + down, column)
                if owner != VACANT:
                    if owner < 0 or state.briefs[owner].fixed or position > _MOST_PUSHED:
                        return False
                    touch(state, owner)
    for position in range(state.touched_count):
        occupy(state, state.touched[position], VACANT)
    for position in range(state.touched_count):
        index = state.touched[position]
        copy_shifted(state.runs, state.rooms[index].shape, state.rooms[index].shape, down, across)
        judge(state, index)
        occupy(state, index, index)
    return True


@routine
def _any_width(state: State, brief: Brief) -> int:
    return brief.narrowest + below(state, brief.widest - brief.narrowest + 1)


@routine
def _intrude(state: State, index: int) -> bool:
    """Sets a room down at a corner of its old place or of another room, and lifts those that stood there."""
    brief, box, style = state.briefs[index], state.box, below(state, STYLES)
    choice = below(state, 10)
    other = index if choice < 3 else brief.partners[below(state, PARTNERS)]
    guide = state.kept_rooms[other if choice < 7 else below(state, state.size)].shape.box
    width = fitting_width(brief, state.rows, state.columns, _any_width(state, brief), style)
    height = height_for(brief, width)
    top = guide.bottom - height if style & FROM_BOTTOM else guide.top
    left = guide.right - width if style & FROM_RIGHT else guide.left
    floor = guide.top // state.rows
    if choice == 9 or not guide.bottom:
        row = below(state, state.rows * state.floors)
        top, left, floor = row - height // 2, below(state, state.columns) - width // 2, row // state.rows
    elif choice == 0:
        top, left = top + below(state, 5) - 2, left + below(state, 5) - 2
    elif 3 <= choice < 7 and below(state, 2):
        top = guide.top - height if style & FROM_BOTTOM else guide.bottom
    elif 3 <= choice < 7:
        left = guide.left - width if style & FROM_RIGHT else guide.right
    goal = brief.pin if brief.pin.size else brief.zone
    if goal.size:
        goal_floor = state.runs[goal.first + below(state, goal.length)].row // state.rows
        top, floor = top + (goal_floor - floor) * state.rows, goal_floor
    top = max(floor * state.rows, min(top, (floor + 1) * state.rows - height))
    set_box(box, top, max(0, min(left, state.columns - width)), height, width)
    obey(box, brief)
    clip(state, box, floor)
    for row in range(box.top, box.bottom):
        evict(state, row, box.left, box.right)
    _widen(state, style, floor)
    if _try_box(state, index, width, style):
        occupy(state, index, index)
        return True
    return _settle_for_less(state, index)


@routine
def _widen(state: State, style: int, floor: int) -> None:
    """Leaves a room some space to grow around obstacles, away from the corner where it starts."""
    box = state.box
    rows, columns = 1 + (box.bottom - box.top) // 4, 1 + (box.right - box.left) // 4
    top = box.top - rows if style & FROM_BOTTOM else box.top
    left = box.left - columns if style & FROM_RIGHT else box.left
    set_box(box, top, left, box.bottom - box.top + rows, box.right - box.left + columns)
    clip(state, box, floor)


@routine
def _try_box(state: State, index: int, width: int, style: int) -> bool:
    """Carves a room from the vacant cells of `state.box`, and tells whether it is sound."""
    gather(state, state.box)
    carve(state, index, state.window, width, style)
    judge(state, index)
    return not state.rooms[index].fault


@routine
def _settle_for_less(state: State, index: int) -> bool:
    """An unsound room is set down only while the layout has faults anyway."""
    if state.totals.fault > NOISE:
        occupy(state, index, index)
        return True
    clear(state.rooms[index].shape, state.rooms[index].shape.first)
    return False


@routine
def _lift_company(state: State) -> None:
    """Lifts a few more rooms: neighbours of the lifted ones, and now and then one from anywhere."""
    for _ in range(1 + below(state, 4)):
        room = state.kept_rooms[state.touched[below(state, state.touched_count)]]
        box = room.shape.box
        other = below(state, state.size)
        if room.shape.size and percent(state, 80):
            row = box.top + below(state, box.bottom - box.top)
            column = box.left + below(state, box.right - box.left)
            if below(state, 2):
                row = box.bottom if below(state, 2) else box.top - 1
            else:
                column = box.right if below(state, 2) else box.left - 1
            other = owner_at(state, room.floor, row, column)
        lift(state, other)


@routine
def _reseat(state: State, index: int) -> bool:
    """Finds a lifted room a place: at home, or in or beside the hole that one of the lifted has left."""
    brief, shape = state.briefs[index], state.rooms[index].shape
    if brief.home.size and state.kept_rooms[index].moved and is_vacant(state, brief.home):
        copy_shifted(state.runs, brief.home, shape, 0, 0)
        judge(state, index)
        occupy(state, index, index)
        return True
    for _ in range(4):
        style = below(state, STYLES) | PLAIN * below(state, 2)
        width = _any_width(state, brief)
        hole = state.touched[below(state, state.touched_count)]
        if state.kept_rooms[hole].shape.size and percent(state, 50):
            _span_holes(state, hole)
        else:
            width = _find_corner(state, brief, hole, width, style)
        if _try_box(state, index, width, style):
            occupy(state, index, index)
            return True
    return _settle_for_less(state, index)


@routine
def _span_holes(state: State, index: int) -> None:
    """Makes `state.box` the rectangle around a lifted room's old place and those that adjoin it."""
    box, room = state.box, state.kept_rooms[index]
    own = room.shape.box
    box.top, box.left, box.bottom, box.right = own.top, own.left, own.bottom, own.right
    for position in range(state.touched_count):
        other = state.kept_rooms[state.touched[position]]
        hole = other.shape.box
        apart = (
            hole.top > box.bottom or hole.bottom < box.top or hole.left > box.right or hole.right < box.left
        )
        if other.floor == room.floor and not apart:
            box.top, box.bottom = min(box.top, hole.top), max(box.bottom, hole.bottom)
            box.left, box.right = min(box.left, hole.left), max(box.right, hole.right)


@routine
def _find_corner(state: State, brief: Brief, index: int, width: int, style: int) -> int:
    """Makes `state.box` a place in a vacant corner near a room's old place, and returns its width."""
    hole, row, column, floor = state.kept_rooms[index].shape.box, 0, 0, 0
    for attempt in range(12):
        if hole.bottom and attempt < 6:
            floor, margin = hole.top // state.rows, attempt * brief.narrowest // 2
            row = hole.top - margin + below(state, hole.bottom - hole.top + 2 * margin)
            column = hole.left - margin + below(state, hole.right - hole.left + 2 * margin)
        else:
            row, column = below(state, state.rows * state.floors), below(state, state.columns)
            floor = row // state.rows
        if owner_at(state, floor, row, column) == VACANT:
            break
    down, across = 1 if style & FROM_BOTTOM else -1, 1 if style & FROM_RIGHT else -1
    row += down * _free_run(state, floor, row, column, down, 0, brief.widest)
    column += across * _free_run(state, floor, row, column, 0, across, brief.widest)
    row += down * _free_run(state, floor, row, column, down, 0, brief.widest)
    rows = columns = brief.widest
    if percent(state, 75):
        rows = 1 + _free_run(state, floor, row, column, -down, 0, brief.widest)
        columns = 1 + _free_run(state, floor, row, column, 0, -across, brief.widest)
    width = fitting_width(brief, rows, max(columns, brief.narrowest), width, style)
    height = height_for(brief, width)
    top, left = row - height + 1 if down > 0 else row, column - width + 1 if across > 0 else column
    set_box(state.box, top, left, height, width)
    _widen(state, style, floor)
    return width


@routine
def _free_run(state: State, floor: int, row: int, column: int, down: int, across: int, most: int) -> int:
    steps = 0
    while (
        steps < most
        and owner_at(state, floor, row + (steps + 1) * down, column + (steps + 1) * across) == VACANT
    ):
        steps += 1
    state.work += 1 + steps // 2
    return steps
