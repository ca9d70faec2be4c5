"""Keeps account of the rooms that a trial touches, and prices the trial. An average room costs about 1."""

import math

from qaplayout.solver.kernels.shapes.judging import STEP
from qaplayout.solver.kernels.shapes.records import Link, Room, State, Totals
from qaplayout.solver.kernels.shapes.routines import routine

ROUGHNESS_PRICE = 0.04
"""What one jog in a wall must save to be worth building."""


@routine
def touch(state: State, index: int) -> None:
    if not state.briefs[index].touched:
        state.briefs[index].touched = 1
        state.touched[state.touched_count] = index
        state.touched_count += 1


@routine
def _level(state: State, across: float, down: float) -> float:
    return math.sqrt(across * across + down * down) if state.euclidean else abs(across) + abs(down)


@routine
def distance(state: State, one: Room, other: Room) -> float:
    if state.along_aisles:
        return state.walks[one.station * state.station_count + other.station]
    if one.floor == other.floor or not state.has_lifts:
        return _level(state, one.x - other.x, one.y - other.y) + state.climb * abs(one.floor - other.floor)
    pair, best = one.floor * state.floors + other.floor, math.inf
    for index in range(state.route_starts[pair], state.route_starts[pair + 1]):
        route = state.routes[index]
        to_lift = _level(state, one.x - route.from_x, one.y - route.from_y)
        best = min(best, to_lift + route.length + _level(state, other.x - route.to_x, other.y - route.to_y))
        state.work += 1
    return best


@routine
def link_terms(state: State, link: Link, length: float) -> tuple[float, float, float]:
    """The cost, the fault and the breach of a link whose ends are this far apart."""
    if length == math.inf:
        return 0.0, 1.0 * link.has_flow, 2.0 if link.most < math.inf else 0.0
    if link.least <= length <= link.most:
        return link.weight * length, 0.0, 0.0
    beyond = max(link.least - length, length - link.most)
    return link.weight * length, 0.0, STEP + beyond / math.sqrt(state.mean_need)


@routine
def price_trial(state: State) -> float:
    """Brings `state.trial` up to date, and returns how much worse the trial is, faults and all."""
    trial, totals, penalty = state.trial, state.totals, 0.0
    for position in range(state.touched_count):
        index = state.touched[position]
        brief, new, old = state.briefs[index], state.rooms[index], state.kept_rooms[index]
        cost = brief.move_cost * (new.moved - old.moved)
        fault, breach = new.fault - old.fault, new.breach - old.breach
        for entry in range(brief.first_link, brief.last_link):
            link = state.links[entry]
            share = 0.5 if state.briefs[link.other].touched else 1.0
            now = distance(state, new, state.rooms[link.other])
            before = distance(state, old, state.kept_rooms[link.other])
            if link.least <= min(now, before) and max(now, before) < link.most:
                cost += share * link.weight * (now - before)
                continue
            new_cost, new_fault, new_breach = link_terms(state, link, now)
            old_cost, old_fault, old_breach = link_terms(state, link, before)
            more_fault, more_breach = share * (new_fault - old_fault), share * (new_breach - old_breach)
            cost += share * (new_cost - old_cost)
            fault, breach, other = fault + more_fault, breach + more_breach, state.briefs[link.other]
            penalty += more_fault * other.strictness + more_breach * other.rule_strictness
        state.work += 1 + brief.last_link - brief.first_link
        penalty += fault * brief.strictness + breach * brief.rule_strictness
        trial.cost += cost
        trial.fault += fault
        trial.breach += breach
        trial.moved += new.moved - old.moved
        trial.roughness += new.roughness - old.roughness
    excess = max(0, trial.moved - state.max_moves) - max(0, totals.moved - state.max_moves)
    trial.breach += excess
    return penalty + excess * state.move_strictness + energy(state, trial) - energy(state, totals)


@routine
def energy(state: State, totals: Totals) -> float:
    """The cost, and a little for jogs in walls and for walls that face empty space."""
    return totals.cost + ROUGHNESS_PRICE * totals.roughness + state.exposure_price * totals.exposed


@routine
def review(state: State, easing: float) -> None:
    """Adds up the totals afresh, and raises the price of every fault and breach that has lasted."""
    totals = state.totals
    totals.cost = totals.fault = totals.breach = totals.roughness = 0.0
    totals.moved = 0
    state.leeway = 0.0
    for index in range(state.size):
        brief, room = state.briefs[index], state.rooms[index]
        fault, breach = room.fault, room.breach
        for entry in range(brief.first_link, brief.last_link):
            link = state.links[entry]
            length = distance(state, room, state.rooms[link.other])
            link_cost, link_fault, link_breach = link_terms(state, link, length)
            totals.cost += link_cost / 2
            fault += link_fault / 2
            breach += link_breach / 2
        totals.cost += brief.move_cost * room.moved
        totals.fault += fault
        totals.breach += breach
        totals.moved += room.moved
        totals.roughness += room.roughness
        # A shape that can be built comes before any rule, so its price may rise higher.
        brief.strictness = _adapted(brief.strictness, fault, easing, 1e5)
        brief.rule_strictness = _adapted(brief.rule_strictness, breach, easing, 1e3)
        state.leeway += brief.strictness * fault + brief.rule_strictness * breach
    excess = max(0, totals.moved - state.max_moves)
    totals.breach += excess
    state.move_strictness = _adapted(state.move_strictness, 1.0 * excess, easing, 1e4)
    state.work += state.size + state.briefs[state.size - 1].last_link


@routine
def _adapted(strictness: float, fault: float, easing: float, most: float) -> float:
    return min(strictness * 1.08, most) if fault else max(strictness * easing, 0.3)
