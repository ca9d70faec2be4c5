"""Rooms as plain boxes that may overlap at a price, which rises for each pair until they part.

A box is far quicker to move than a set of cells, and busy rooms can shoulder their way through idle ones.
"""

import math

import numpy as np

from qaplayout.solver.kernels.shapes.carving import obey, set_box
from qaplayout.solver.kernels.shapes.costing import touch
from qaplayout.solver.kernels.shapes.judging import STEP, roughness_of
from qaplayout.solver.kernels.shapes.records import MAX_BOXES, Box, Brief, Packing, Room, State
from qaplayout.solver.kernels.shapes.routines import routine

_FIRST_PRICE, _LAST_PRICE = 0.5, 3.0
"""Of one average room wholly on top of another, as the run begins and as it ends."""
_LEAST_TRAFFIC = 0.1


@routine
def overlap(one: Box, other: Box) -> int:
    rows = min(one.bottom, other.bottom) - max(one.top, other.top)
    return max(0, rows) * max(0, min(one.right, other.right) - max(one.left, other.left))


@routine
def _is_same(one: Box, other: Box) -> bool:
    return (
        one.top == other.top
        and one.left == other.left
        and one.bottom == other.bottom
        and one.right == other.right
    )


@routine
def is_home(room: Room, brief: Brief) -> bool:
    return brief.has_home > room.moved


@routine
def put(state: State, index: int, top: int, left: int, height: int, width: int) -> None:
    """Moves a room's box to the nearest place that its rules and the floor's edges allow."""
    room, brief = state.rooms[index], state.briefs[index]
    box = room.shape.box
    touch(state, index)
    set_box(box, top, left, height, width)
    obey(box, brief)
    room.floor = (
        max(0, min((box.top + height // 2) // state.rows, state.floors - 1)) if state.floors > 1 else 0
    )
    first_row = room.floor * state.rows
    top = max(first_row, min(box.top, first_row + state.rows - height))
    left = max(0, min(box.left, state.columns - width))
    set_box(box, top, left, height, width)
    room.moved = brief.has_home and not _is_same(box, brief.home.box)
    room.x, room.y = left + (width - 1) / 2, top - first_row + (height - 1) / 2
    _judge_box(state, room, brief, height * width)
    state.packing.change -= _overlaps_price(state.packing, index)
    copy_edges(state, index)
    state.packing.change += _overlaps_price(state.packing, index)
    state.work += 8 + state.size // 8


@routine
def _judge_box(state: State, room: Room, brief: Brief, area: int) -> None:
    box, sums = room.shape.box, state.obstacles
    above, below = box.top * (state.columns + 1), box.bottom * (state.columns + 1)
    lost = sums[below + box.right] - sums[above + box.right] - sums[below + box.left] + sums[above + box.left]
    if brief.zone.size:
        lost += area - overlap(box, brief.zone.box)
    shortage = max(0, brief.need + lost - area) / brief.need
    if state.along_aisles:
        shortage += _door_gap(state, room)
    room.fault = (STEP + 6.0 * shortage) * (brief.traffic + _LEAST_TRAFFIC) if shortage else 0.0
    room.breach = 0.0
    if brief.pin.size and overlap(box, brief.pin.box) < brief.pin.size:
        room.breach = 1.0
    room.roughness = roughness_of(state, brief, 3, brief.need / area) if area > brief.need else 0.0


@routine
def _door_gap(state: State, room: Room) -> float:
    """Takes the door nearest to the box's middle, or else to one of its sides. Returns how far off it is."""
    box, least = room.shape.box, 1 << 30
    middle_row, middle_column = (box.top + box.bottom - 1) // 2, (box.left + box.right - 1) // 2
    for side in range(5):
        row = box.top if side == 1 else box.bottom - 1 if side == 2 else middle_row
        column = box.left if side == 3 else box.right - 1 if side == 4 else middle_column
        cell = state.cells[row * state.columns + column]
        gap = max(0, max(box.top - cell.door_row, cell.door_row + 1 - box.bottom))
        gap += max(0, max(box.left - cell.door_column, cell.door_column + 1 - box.right))
        state.work += 1
        if gap < least:
            least, room.station = gap, cell.station
        if not least:
            return 0.0
    return 0.1 + 0.3 * least / math.sqrt(state.mean_need)


@routine
def copy_edges(state: State, index: int) -> None:
    packing, room = state.packing, state.rooms[index]
    box = room.shape.box
    packing.tops[index], packing.bottoms[index] = np.float32(box.top), np.float32(box.bottom)
    packing.lefts[index], packing.rights[index] = np.float32(box.left), np.float32(box.right)
    packing.away[index] = np.float32(0.0 if is_home(room, state.briefs[index]) else 1.0)


@routine
def _overlaps_price(packing: Packing, index: int) -> float:
    tops, lefts, bottoms, rights = packing.tops, packing.lefts, packing.bottoms, packing.rights
    top, left, bottom, right = tops[index], lefts[index], bottoms[index], rights[index]
    away = packing.away[index]
    total = zero = np.float32(0)
    for other in range(packing.lanes):
        rows = max(zero, min(bottom, bottoms[other]) - max(top, tops[other]))
        columns = max(zero, min(right, rights[other]) - max(left, lefts[other]))
        total += packing.prices[index * MAX_BOXES + other] * rows * columns * max(away, packing.away[other])
    return float(total)


@routine
def review_overlaps(state: State, progress: float, easing: float) -> None:
    """Counts overlaps as faults, and prices each by the idler room's traffic and the smaller one's size."""
    packing, price = state.packing, _FIRST_PRICE * (_LAST_PRICE / _FIRST_PRICE) ** progress
    for index in range(state.size):
        brief, room = state.briefs[index], state.rooms[index]
        # Busy rooms find their order at a heat that would keep idle ones in turmoil.
        packing.heats[index] = max(brief.traffic, _LEAST_TRAFFIC) ** (1.0 - progress)
        for other in range(0 if brief.fixed else index):
            rival, pair = state.briefs[other], index * MAX_BOXES + other
            if not rival.fixed:
                shared = overlap(room.shape.box, state.rooms[other].shape.box)
                if not packing.away[index] + packing.away[other]:
                    shared = 0
                state.totals.fault += shared / state.mean_need
                grudge = max(1.0, min(packing.grudges[pair] * (1.1 if shared else easing), 1e4))
                packing.grudges[pair] = grudge
                stake = (min(brief.traffic, rival.traffic) + _LEAST_TRAFFIC) / min(brief.need, rival.need)
                packing.prices[pair] = np.float32(price * grudge * stake)
                packing.prices[other * MAX_BOXES + index] = packing.prices[pair]
    state.work += state.size * state.size // 4
