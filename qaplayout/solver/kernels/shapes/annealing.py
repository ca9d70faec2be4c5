"""Simulated annealing of boxes, of slicing trees or of rooms on the floor. Its clock counts work."""

import math
from typing import Any

from numpy.typing import NDArray

from qaplayout.solver.kernels.jit import bare_kernel
from qaplayout.solver.kernels.shapes.box_moves import change_boxes, scatter
from qaplayout.solver.kernels.shapes.chance import below, percent
from qaplayout.solver.kernels.shapes.costing import energy, price_trial, review, touch
from qaplayout.solver.kernels.shapes.floor import occupy, paint
from qaplayout.solver.kernels.shapes.judging import judge
from qaplayout.solver.kernels.shapes.packing import copy_edges, review_overlaps
from qaplayout.solver.kernels.shapes.pointers import state_in
from qaplayout.solver.kernels.shapes.records import (
    NOISE,
    ON_THE_FLOOR,
    PACKING,
    SLICING,
    VACANT,
    State,
)
from qaplayout.solver.kernels.shapes.regions import copy_runs, copy_shifted
from qaplayout.solver.kernels.shapes.room_moves import change_rooms
from qaplayout.solver.kernels.shapes.routines import routine
from qaplayout.solver.kernels.shapes.slicing import lay_out, mark
from qaplayout.solver.kernels.shapes.tree_moves import change_tree

_REVIEWS = 200
"""How often in one run the temperature falls and the prices of faults are reviewed."""
_WORK_BETWEEN_PACKING_REVIEWS = 280
"""For each room. Boxes move so freely that their prices must follow within a few trials."""


@bare_kernel
def anneal(states: NDArray[Any], until: int) -> None:
    """Goes on until that much work is done. `states` holds the one state."""
    _anneal(state_in(states), until)


@routine
def _anneal(state: State, until: int) -> None:
    if not state.next_review:
        _begin(state)
    while state.work < until:
        if state.work >= state.next_review:
            _cool(state)
        _try_change(state)
    # Overlaps are counted only at a review.
    if state.mode != PACKING:
        _record_if_best(state)


@routine
def _begin(state: State) -> None:
    """Measures the regions and rooms that were loaded, and takes them as the best so far."""
    for index in range(state.size):
        brief, shape = state.briefs[index], state.rooms[index].shape
        for region in (brief.zone, brief.pin, brief.home, brief.door, shape):
            copy_shifted(state.runs, region, region, 0, 0)
        judge(state, index)
        occupy(state, index, index)
        touch(state, index)
    for index in range(state.node_count):
        region = state.nodes[index].region
        copy_shifted(state.runs, region, region, 0, 0)
        mark(state, index)
    state.leeway = math.inf
    lay_out(state)
    if state.mode == PACKING:
        scatter(state)
    _keep(state)
    state.best.fault, state.work = math.inf, 0
    _cool(state)
    state.work = 0


@routine
def _cool(state: State) -> None:
    progress = min(1.0, state.work / state.budget)
    state.temperature = state.hottest * (state.coldest / state.hottest) ** progress
    if state.mode == PACKING:
        easing = 0.65 + 0.34 * progress
        review(state, easing)
        review_overlaps(state, progress, easing)
        state.next_review = state.work + _WORK_BETWEEN_PACKING_REVIEWS * state.size
    else:
        review(state, min(1.0, 0.96 + 0.05 * progress))
        state.next_review = state.work + state.budget // _REVIEWS
    _record_if_best(state)


@routine
def _try_change(state: State) -> None:
    allowance = -state.temperature * math.log((below(state, 1 << 30) + 1) / (1 << 30))
    index = _pick_room(state)
    state.trial = state.totals
    state.work += 4
    if state.mode == SLICING:
        state.pain = -allowance - 0.3
        promising = change_tree(state, index) and lay_out(state)
    elif state.briefs[index].fixed:
        return
    elif state.mode == PACKING:
        promising = change_boxes(state, index)
        allowance = allowance * state.packing.heats[index] - state.packing.change
    else:
        promising = change_rooms(state, index)
    if promising and price_trial(state) <= allowance:
        _keep(state)
        if state.mode != PACKING and state.work >= state.next_record:
            _record_if_best(state)
    else:
        _undo(state)


@routine
def _pick_room(state: State) -> int:
    """Any room, but more often one that is in trouble, or that has moved when no more may."""
    index = below(state, state.size)
    if state.mode != PACKING and state.totals.fault + state.totals.breach > NOISE and percent(state, 40):
        for _ in range(state.size):
            if state.rooms[index].fault + state.rooms[index].breach:
                break
            index = index + 1 if index + 1 < state.size else 0
        state.work += state.size // 16
    elif state.max_moves <= state.totals.moved < state.size and percent(state, 40):
        for _ in range(8):
            if not state.rooms[index].moved:
                index = below(state, state.size)
    while state.briefs[index].fixed and percent(state, 95):
        index = below(state, state.size)
    return index


@routine
def _keep(state: State) -> None:
    state.totals = state.trial
    for position in range(state.touched_count):
        index = state.touched[position]
        state.briefs[index].touched = 0
        state.kept_rooms[index] = state.rooms[index]
        copy_runs(state.runs, state.rooms[index].shape, 0, state.bank)
    for position in range(state.stale_count):
        index = state.stale[position]
        state.nodes[index].stale = 0
        state.kept_nodes[index] = state.nodes[index]
    state.touched_count = state.stale_count = 0


@routine
def _undo(state: State) -> None:
    for position in range(state.touched_count if state.mode == ON_THE_FLOOR else 0):
        paint(state, state.rooms[state.touched[position]].shape, VACANT)
    for position in range(state.touched_count):
        index = state.touched[position]
        state.briefs[index].touched = 0
        state.rooms[index] = state.kept_rooms[index]
        copy_runs(state.runs, state.rooms[index].shape, state.bank, 0)
        if state.mode == ON_THE_FLOOR:
            paint(state, state.rooms[index].shape, index)
        elif state.mode == PACKING:
            copy_edges(state, index)
    for position in range(state.stale_count):
        state.nodes[state.stale[position]] = state.kept_nodes[state.stale[position]]
    state.touched_count = state.stale_count = 0


@routine
def _is_best(state: State) -> bool:
    """Sound shapes come first, then the rules, then the cost."""
    totals, best = state.totals, state.best
    if abs(totals.fault - best.fault) > NOISE:
        return totals.fault < best.fault
    if abs(totals.breach - best.breach) > NOISE:
        return totals.breach < best.breach
    return energy(state, totals) < energy(state, best) - NOISE


@routine
def _record_if_best(state: State) -> None:
    if not _is_best(state):
        return
    state.best = state.totals
    for index in range(state.size):
        state.best_rooms[index] = state.rooms[index]
        copy_runs(state.runs, state.rooms[index].shape, 0, 2 * state.bank)
    for index in range(state.node_count):
        state.best_nodes[index] = state.nodes[index]
    state.work += 4 * state.size
    # In a large layout, a copy after each small gain would take most of the time.
    state.next_record = state.work + state.size * state.size // 16
