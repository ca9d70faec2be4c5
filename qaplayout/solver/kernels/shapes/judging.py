"""Measures one room: where it is, whether it could be built, and how plain its walls are.

Faults and breaches grow with the distance from what is allowed, which shows the search the way back.
"""

import math

from qaplayout.model.checks import MIN_FILL
from qaplayout.solver.kernels.shapes.records import (
    SLICING,
    UNUSABLE,
    Brief,
    Region,
    Room,
    State,
)
from qaplayout.solver.kernels.shapes.regions import count_shared
from qaplayout.solver.kernels.shapes.routines import routine

STEP = 0.2
"""What the slightest fault or breach counts."""


@routine
def judge(state: State, index: int) -> None:
    room, brief = state.rooms[index], state.briefs[index]
    shape = room.shape
    state.work += 12 + 2 * shape.length
    room.moved = brief.has_home and shape.signature != brief.home.signature
    room.fault = room.breach = room.roughness = 0.0
    if shape.size < brief.need:
        # In a slicing tree all the rooms of an overfull bay are short, and it is the sum that tells.
        step = 0.02 if state.mode == SLICING and shape.size else 1.0
        room.fault = step + 3.0 * (brief.need - shape.size) / state.mean_need
    if shape.size:
        _locate(state, room)
        if state.along_aisles:
            _find_door(state, room, brief)
        if not brief.fixed:
            _judge_shape(state, room, brief)
    if brief.zone.size:
        room.breach += _shortfall(state, room, brief.zone, brief.need)
    if brief.pin.size:
        room.breach += _shortfall(state, room, brief.pin, brief.pin.size)


@routine
def _locate(state: State, room: Room) -> None:
    shape, rows, twice_columns = room.shape, 0, 0
    for index in range(shape.first, shape.first + shape.length):
        run = state.runs[index]
        rows += (run.end - run.start) * run.row
        twice_columns += (run.end - run.start) * (run.start + run.end - 1)
    room.floor = shape.box.top // state.rows
    room.x = twice_columns / (2 * shape.size)
    room.y = (rows - room.floor * state.rows * shape.size) / shape.size


@routine
def _judge_shape(state: State, room: Room, brief: Brief) -> None:
    shape = room.shape
    height, width = shape.box.bottom - shape.box.top, shape.box.right - shape.box.left
    short, long = min(height, width), max(height, width)
    if long > brief.aspect * short + 1e-9:
        room.fault += STEP + min(long / (brief.aspect * short) - 1.0, 4.0)
    if shape.size == height * width:
        return
    fill = shape.size / (height * width)
    if shape.size < MIN_FILL * short * long - 1e-9:
        room.fault += STEP + 4.0 * (MIN_FILL - fill)
    pieces, walls = _pieces_and_walls(state, shape)
    room.fault += 0.5 * min(pieces - 1, 4)
    room.roughness += roughness_of(state, brief, walls, fill)
    embraced = _embraced(state, shape) if walls > 3 else 0
    if embraced:
        room.roughness += (2.5 + 100.0 * embraced / shape.size) * (1.0 + brief.traffic)


@routine
def roughness_of(state: State, brief: Brief, walls: int, fill: float) -> float:
    """Small for a notch, and more for each step in a wall. A busy room has most to gain from being an L."""
    hollow = 1.0 - fill
    steps = (0.5 * max(1, walls - 2) + 10.0 * hollow) * (1.0 + min(brief.traffic, 1.5))
    return (
        steps * state.step_roughness + 50.0 * hollow * hollow * (1.0 + brief.traffic) * state.hollow_roughness
    )


@routine
def _pieces_and_walls(state: State, shape: Region) -> tuple[int, int]:
    """How many pieces a shape is in, and how many upright walls it has: a rectangle has two."""
    parents, first = state.counts, shape.first
    pieces, walls, above = shape.length, 2 * shape.length, 0
    for i in range(shape.length):
        run = state.runs[first + i]
        parents[i] = i
        while state.runs[first + above].row < run.row - 1:
            above += 1
        j = above
        while state.runs[first + j].row < run.row:
            other = state.runs[first + j]
            if other.start < run.end and run.start < other.end:
                walls -= (other.start == run.start) + (other.end == run.end)
                root = j
                while parents[root] != root:
                    root = parents[root]
                pieces -= root != i
                parents[root] = parents[j] = i
            j += 1
    return pieces, walls


@routine
def _embraced(state: State, shape: Region) -> int:
    """The usable cells that a shape has on two opposite sides.

    Wrapping one room around another brings their centroids together, and saves nobody a step.
    """
    reach, count = state.counts, 0
    left, right = shape.box.right, shape.box.left
    for i in range(shape.length):
        run = state.runs[shape.first + i]
        left, right = min(left, run.start), max(right, run.end)
        reach[2 * i], reach[2 * i + 1] = left, right
    left, right = shape.box.right, shape.box.left
    for i in range(shape.length - 1, -1, -1):
        run, before = state.runs[shape.first + i], state.runs[shape.first + max(i - 1, 0)]
        left, right = min(left, run.start), max(right, run.end)
        start = before.end if i and before.row == run.row else max(left, reach[2 * i])
        last_in_row = i == shape.length - 1 or state.runs[shape.first + i + 1].row != run.row
        end = min(right, reach[2 * i + 1]) if last_in_row else 0
        origin = run.row * state.columns
        for cell in range(origin + start, origin + run.start):
            count += state.owners[cell] != UNUSABLE
        for cell in range(origin + run.end, origin + end):
            count += state.owners[cell] != UNUSABLE
    state.work += 2 * shape.length + count // 4
    return count


@routine
def _find_door(state: State, room: Room, brief: Brief) -> None:
    """The door that `model.distance.door_of` gives, found run by run."""
    shape, cells = room.shape, state.cells
    if shape.signature == brief.door.signature:
        room.station = brief.door_station
        return
    columns = round(room.x * shape.size)
    rows = round(room.y * shape.size) + room.floor * state.rows * shape.size
    door, nearest, gap = -1, 1 << 62, math.inf
    for index in range(shape.first, shape.first + shape.length):
        run = state.runs[index]
        origin, middle = run.row * state.columns, max(run.start, min(int(room.x), run.end - 1))
        after = cells[origin + min(middle + 1, run.end - 1)].door_after
        for column in (cells[origin + middle].door_before, after):
            down, across = run.row * shape.size - rows, column * shape.size - columns
            if run.start <= column < run.end and down * down + across * across < nearest:
                door, nearest = origin + column, down * down + across * across
        if door < 0 and cells[origin + middle].aisle_gap < gap:
            gap, room.station = cells[origin + middle].aisle_gap, cells[origin + middle].station
    state.work += 2 * shape.length
    if door >= 0:
        room.station = cells[door].station
        if not brief.fixed:
            room.roughness += brief.door_roughness * _door_shift(state, shape, door)
    elif not brief.fixed:
        room.fault += 2 * STEP + min(gap / math.sqrt(state.mean_need), 4.0)


@routine
def _door_shift(state: State, shape: Region, door: int) -> float:
    """How far a crooked shape puts its door from where its bounding box would have it.

    A planner can move a door without bending a wall, so no saving may come from this.
    """
    box = shape.box
    if shape.size == (box.bottom - box.top) * (box.right - box.left):
        return 0.0
    rows, columns = box.top + box.bottom - 1, box.left + box.right - 1
    plain = state.cells[rows // 2 * state.columns + columns // 2]
    if not (box.top <= plain.door_row < box.bottom and box.left <= plain.door_column < box.right):
        return 0.0
    away = abs(2 * (door // state.columns) - rows) + abs(2 * (door % state.columns) - columns)
    return max(0, away - abs(2 * plain.door_row - rows) - abs(2 * plain.door_column - columns)) / 2


@routine
def _shortfall(state: State, room: Room, goal: Region, wanted: int) -> float:
    """How far a room is from having `wanted` of its cells in its zone, or on its pin."""
    state.work += goal.length
    shared = count_shared(state.runs, room.shape, goal)
    if shared >= wanted:
        return 0.0
    gap = math.inf
    for index in range(goal.first, goal.first + goal.length):
        run = state.runs[index]
        across = max(0.0, max(run.start - room.x, room.x - run.end + 1))
        gap = min(gap, across + abs(run.row - room.floor * state.rows - room.y))
    return 2 * STEP + 1.0 - shared / wanted + 0.5 * gap / math.sqrt(state.mean_need)
