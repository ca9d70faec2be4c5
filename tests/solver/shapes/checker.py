"""Judges a layout by the words of the manual, in plain Python. It shares no logic with the product."""

import heapq
import math
from fractions import Fraction
from itertools import product

FREE, BLOCKED, AISLE, LIFT = range(4)


class Checker:
    def __init__(self, problem):
        self.problem, self.grid = problem, problem.site
        self.places = list(product(range(self.grid.floors), range(self.grid.rows), range(self.grid.columns)))
        self.kinds = dict(zip(self.places, self.grid.cells, strict=True))
        self.lifts = {place for place, kind in self.kinds.items() if kind == LIFT}
        self.walkable = {place for place, kind in self.kinds.items() if kind in (AISLE, LIFT)}

    def faults(self, layout, today=None, max_moves=None):
        """Everything that is wrong, in a few words each."""
        found = list(self.shape_faults(layout))
        if not found:
            found = list(self._rule_faults(layout))
            if math.isinf(self.cost(layout)):
                found.append("a flow has no way")
        if today is not None and max_moves is not None:
            moves = sum(bool(old) and old != new for old, new in zip(today.cells, layout.cells, strict=True))
            if moves > max_moves:
                found.append(f"{moves} moves")
        return found

    def shape_faults(self, layout):
        taken = [cell for cells in layout.cells for cell in cells]
        if len(set(taken)) < len(taken) or any(self.grid.cells[cell] != FREE for cell in taken):
            yield "cells are shared or not free"
        as_they_are = {rule.facility for rule in self.problem.rules if rule.exact}
        for index, (facility, cells) in enumerate(zip(self.problem.facilities, layout.cells, strict=True)):
            if not cells:
                yield f"{facility.name} is off the plan"
            elif index not in as_they_are and (fault := self.shape_fault(facility, cells)):
                yield f"{facility.name} {fault}"

    def shape_fault(self, facility, cells):
        shape = {self.places[cell] for cell in cells}
        if len(shape) != math.ceil((facility.area or 1e-3) / self.grid.cell_size**2 - 1e-9):
            return "has the wrong area"
        if pieces(shape) != [shape]:
            return "is in pieces"
        short, long = sorted(self.sides(cells))
        if long / short > facility.max_aspect + 1e-9:
            return "is too long"
        if 3 * len(shape) < 2 * short * long:
            return "is too hollow"
        if self.grid.metric == "aisle" and not any(map(self._entrances, shape)):
            return "touches no aisle"
        return ""

    def sides(self, cells):
        _, rows, columns = zip(*(self.places[cell] for cell in cells), strict=True)
        return max(rows) - min(rows) + 1, max(columns) - min(columns) + 1

    def _rule_faults(self, layout):
        for rule in self.problem.rules:
            own, named = set(layout.cells[rule.facility]), set(rule.cells)
            if rule.kind == "pin":
                holds = own == named if rule.exact else own >= named
            elif rule.kind == "zone":
                holds = own <= named
            else:
                length = self.distances(layout, rule.facility)[rule.other]
                holds = (
                    length > rule.distance - 1e-8 if rule.kind == "apart" else length < rule.distance + 1e-8
                )
            if not holds:
                yield f"{rule} is broken"

    def cost(self, layout):
        return sum(
            weight * length
            for source, weights in enumerate(self.problem.flows.weights.tolist())
            for weight, length in zip(weights, self.distances(layout, source), strict=True)
            if weight
        )

    def distances(self, layout, source):
        """From one department to each."""
        grid = self.grid
        if grid.metric == "aisle":
            doors = [self._door(cells, layout.doors) for cells in layout.cells]
            reached = _shortest(dict.fromkeys(self._entrances(doors[source]), grid.cell_size), self._steps)
            ends = [[reached.get(place, math.inf) for place in self._entrances(door)] for door in doors]
            lengths = [min(each, default=math.inf) + grid.cell_size for each in ends]
            return [0 if index == source else length for index, length in enumerate(lengths)]
        middles = [tuple(map(float, self._middle(cells))) for cells in layout.cells]
        start = middles[source]
        if not self.lifts:
            return [self._level(start, end) + abs(start[0] - end[0]) * grid.floor_distance for end in middles]
        reached = _shortest(dict(self._lifts_around(start)), self._rides)
        by_lift = [
            min(
                (reached.get(lift, math.inf) + way for lift, way in self._lifts_around(end)), default=math.inf
            )
            for end in middles
        ]
        pairs = zip(middles, by_lift, strict=True)
        return [self._level(start, end) if end[0] == start[0] else length for end, length in pairs]

    def _middle(self, cells):
        return [
            Fraction(sum(axis), len(cells)) for axis in zip(*(self.places[c] for c in cells), strict=True)
        ]

    def _door(self, cells, chosen):
        middle = self._middle(cells)

        def preference(cell):
            place = self.places[cell]
            away = sum((a - b) ** 2 for a, b in zip(place, middle, strict=True))
            return not self._entrances(place), cell not in chosen, away, cell

        return self.places[min(cells, key=preference)]

    def _entrances(self, place):
        return [other for other in beside(place) if other in self.walkable]

    def _level(self, one, other):
        down, across = abs(one[1] - other[1]), abs(one[2] - other[2])
        return self.grid.cell_size * (
            math.hypot(down, across) if self.grid.metric == "euclidean" else down + across
        )

    def _lifts_around(self, place):
        return [(lift, self._level(place, lift)) for lift in self.lifts if lift[0] == place[0]]

    def _climbs(self, place):
        """Without lifts, aisles that lie above each other stand in for stairs."""
        shafts, (floor, row, column) = self.lifts or self.walkable, place
        others = {(floor - 1, row, column), (floor + 1, row, column)} & shafts if place in shafts else ()
        return [(other, self.grid.floor_distance) for other in others]

    def _rides(self, lift):
        return self._lifts_around(lift) + self._climbs(lift)

    def _steps(self, place):
        return [(other, self.grid.cell_size) for other in self._entrances(place)] + self._climbs(place)


def beside(place):
    floor, row, column = place
    return [(floor, row + down, column + across) for down, across in ((-1, 0), (1, 0), (0, -1), (0, 1))]


def pieces(places):
    found, unseen = [], set(places)
    while unseen:
        piece = [min(unseen)]
        unseen.remove(piece[0])
        for place in piece:
            piece += unseen.intersection(beside(place))
            unseen.difference_update(beside(place))
        found.append(set(piece))
    return found


def _shortest(starts, onward):
    settled, queue = {}, sorted((length, place) for place, length in starts.items())
    while queue:
        length, place = heapq.heappop(queue)
        if place not in settled:
            settled[place] = length
            for other, step in onward(place):
                heapq.heappush(queue, (length + step, other))
    return settled
