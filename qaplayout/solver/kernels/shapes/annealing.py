"""Simulated annealing of slicing trees or of rooms on the floor. Time is counted in units of work."""

import math

from qaplayout.solver.kernels.shapes.chance import below
from qaplayout.solver.kernels.shapes.costing import energy, price_trial, review
from qaplayout.solver.kernels.shapes.floor import occupy, paint
from qaplayout.solver.kernels.shapes.judging import judge
from qaplayout.solver.kernels.shapes.records import NOISE, VACANT, Runs, State, Tables
from qaplayout.solver.kernels.shapes.regions import copy_runs, copy_shifted
from qaplayout.solver.kernels.shapes.room_moves import change_rooms
from qaplayout.solver.kernels.shapes.routines import entry, routine
from qaplayout.solver.kernels.shapes.slicing import lay_out, mark
from qaplayout.solver.kernels.shapes.tree_moves import change_tree

STAGES = 200
"""How often in one run the temperature falls and the prices of faults are reviewed."""


@entry
def anneal(states: State, runs: Runs, tables: Tables, until: int) -> None:
    """Goes on until that much work is done. `states` holds the one state."""
    _anneal(states[0], runs, tables, until)


@routine
def _anneal(state: State, runs: Runs, tables: Tables, until: int) -> None:
    if not state.reviews:
        _begin(state, runs, tables)
    while state.work < until:
        if state.work * STAGES >= state.reviews * state.budget:
            progress = state.work / state.budget
            state.reviews = state.work * STAGES // state.budget + 1
            state.temperature = state.hottest * (state.coldest / state.hottest) ** progress
            state.leniency = state.first_leniency * max(0.0, 1.0 - 1.25 * progress)
            review(state, tables, min(1.0, 0.96 + 0.05 * progress))
        _try_change(state, runs, tables)


@routine
def _begin(state: State, runs: Runs, tables: Tables) -> None:
    """Measures the regions and rooms that were loaded, and takes them as the best so far."""
    for index in range(state.size):
        brief, shape = state.briefs[index], state.rooms[index].shape
        for region in (brief.zone, brief.pin, brief.home, brief.door, shape):
            copy_shifted(runs, region, region, 0, 0)
        judge(state, runs, tables, index)
        occupy(state, runs, index, index)
        state.kept_rooms[index] = state.rooms[index]
        copy_runs(runs, shape, 0, state.bank)
    for index in range(state.node_count):
        region = state.nodes[index].region
        copy_shifted(runs, region, region, 0, 0)
        mark(state, index)
    state.leeway = math.inf
    lay_out(state, runs, tables)
    _keep(state, runs)
    review(state, tables, 1.0)
    _record_best(state, runs)
    state.reviews, state.work, state.temperature = 1, 0, state.hottest


@routine
def _try_change(state: State, runs: Runs, tables: Tables) -> None:
    allowance = -state.temperature * math.log((below(state, 1 << 30) + 1) / (1 << 30))
    state.trial = state.totals
    state.work += 8
    if state.slicing:
        state.pain = -allowance - 0.3
        promising = change_tree(state) and lay_out(state, runs, tables)
    else:
        promising = change_rooms(state, runs, tables)
    if promising and price_trial(state, tables) <= allowance:
        _keep(state, runs)
        if _is_best(state):
            _record_best(state, runs)
    else:
        _undo(state, runs)


@routine
def _keep(state: State, runs: Runs) -> None:
    state.totals = state.trial
    for position in range(state.touched_count):
        index = state.touched[position]
        state.briefs[index].touched = 0
        state.kept_rooms[index] = state.rooms[index]
        copy_runs(runs, state.rooms[index].shape, 0, state.bank)
    for position in range(state.stale_count):
        index = state.stale[position]
        state.nodes[index].stale = 0
        state.kept_nodes[index] = state.nodes[index]
    state.touched_count = state.stale_count = 0


@routine
def _undo(state: State, runs: Runs) -> None:
    for position in range(0 if state.slicing else state.touched_count):
        paint(state, runs, state.rooms[state.touched[position]].shape, VACANT)
    for position in range(state.touched_count):
        index = state.touched[position]
        state.briefs[index].touched = 0
        state.rooms[index] = state.kept_rooms[index]
        copy_runs(runs, state.rooms[index].shape, state.bank, 0)
        if not state.slicing:
            paint(state, runs, state.rooms[index].shape, index)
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
def _record_best(state: State, runs: Runs) -> None:
    state.best = state.totals
    for index in range(state.size):
        state.best_rooms[index] = state.rooms[index]
        copy_runs(runs, state.rooms[index].shape, 0, 2 * state.bank)
    for index in range(state.node_count):
        state.best_nodes[index] = state.nodes[index]
    state.work += 4 * state.size
