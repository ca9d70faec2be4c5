"""The part of a large site that is worth searching, so that no table of all its cells is ever built."""

from collections import Counter

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.distance import location_distances, location_spots
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project
from qaplayout.model.rules import RuleKind
from qaplayout.model.settings import Method
from qaplayout.model.site import Grid
from qaplayout.solver.pins import pin_costs, pin_distances

_WHOLE_GRID = 128
_WHOLE_LIST = 400
_WHOLE_FOR_PROOF = 1_000
_MOST_FOR_RULES = 600
_MOST_CENTRES = 64
_FAR_CORNERS = 8
_NEIGHBOURS = 4


def candidate_locations(project: Project, pins: Layout, usable: Ints, allowed: dict[int, Bools]) -> Bools:
    """Which of the usable locations the solver works on: all of them, unless there are many to spare."""
    count = project.problem.size - len(pins.placed)
    whole = _WHOLE_GRID if isinstance(project.problem.site, Grid) else _WHOLE_LIST
    if project.settings.method == Method.EXACT:
        whole = _WHOLE_FOR_PROOF
    if len(usable) <= max(whole, _with_room(count)):
        return np.ones(len(usable), dtype=bool)
    choice = _Choice(project, pins, usable, count)
    choice.add_layouts()
    choice.add_around_today()
    choice.add_around_pins()
    choice.add_allowed(allowed)
    choice.add_room_apart()
    return choice.chosen


def _with_room(count: int) -> int:
    """Enough locations for a group of facilities to take the shape that suits it."""
    return count + min(2 * count // 3 + 14, 200)


class _Choice:
    """Starts with the locations around the best centre. Its numbers are positions in `usable`."""

    def __init__(self, project: Project, pins: Layout, usable: Ints, count: int) -> None:
        self.project, self.problem, self.pins, self.usable, self.count = (
            project,
            project.problem,
            pins,
            usable,
            count,
        )
        self.movable = np.array([not cells for cells in pins.cells], dtype=bool)
        self.chosen = np.zeros(len(usable), dtype=bool)
        self.from_centre = self._away(self._centre())
        self._add(self.from_centre, _with_room(count))

    def add_layouts(self) -> None:
        for layout in filter(None, (self.project.layout, self.project.today)):
            self.chosen |= np.isin(self.usable, list(layout.occupants))

    def add_around_today(self) -> None:
        """Where moving is limited or has a price, most facilities stay and the others move next to them."""
        today, priced = self.project.today, any(facility.move_cost for facility in self.problem.facilities)
        if today is None or (self.project.settings.max_moves is None and not priced):
            return
        standing = np.isin(self.usable, list(today.occupants))
        homes = np.flatnonzero(standing)
        for home in homes[:: len(homes) * _NEIGHBOURS // _MOST_FOR_RULES + 1].tolist():
            self._add(np.where(standing, np.inf, self._away(home)), _NEIGHBOURS)

    def add_around_pins(self) -> None:
        weights = np.abs(self.problem.flows.weights)
        traffic = weights[self.movable].sum(axis=0) + weights[:, self.movable].sum(axis=1)
        partners = [pinned for pinned in self.pins.placed if traffic[pinned]]
        for pinned in partners:
            away = pin_distances(self.problem, self.pins, [pinned], self.usable)[0][0]
            self._add(away, self._share(len(partners)))

    def add_allowed(self, allowed: dict[int, Bools]) -> None:
        """The near end of each zone, with space beside it for the facilities that follow."""
        zones = {may.tobytes(): may for may in allowed.values() if may.any()}
        tenants = Counter(may.tobytes() for may in allowed.values())
        for may in zones.values():
            rivals = sum(tenants[other] for other, zone in zones.items() if (zone & may).any())
            if np.count_nonzero(may & self.chosen) >= _with_room(self.count):
                continue
            away = self._away(int(np.where(may, self.from_centre, np.inf).argmin()))
            self._add(np.where(may, away, np.inf), rivals + 4)
            self._add(away, self._share(len(zones)))

    def add_room_apart(self) -> None:
        """Groups of locations as far from each other as the rules ask, and the far corners of the site."""
        apart = [rule for rule in self.problem.rules if rule.kind == RuleKind.APART]
        apart = [rule for rule in apart if self.movable[list(rule.facilities)].all()]
        repelled = bool((self.problem.flows.weights < 0).any())
        for distance in sorted({rule.distance for rule in apart}):
            involved = {one for rule in apart if rule.distance >= distance for one in rule.facilities}
            nearest = total = self.from_centre
            for _ in range(min(len(involved), _FAR_CORNERS) - 1):
                if nearest.max() >= distance:
                    away = self._away(int(np.where(nearest >= distance, total, np.inf).argmin()))
                    self._add(away, self._share(2 * len(apart)))
                    nearest, total = np.minimum(nearest, away), total + away
        nearest = self.from_centre
        for corner in range(_FAR_CORNERS if apart or repelled else 0):
            away = self._away(int(nearest.argmax()))
            self._add(away, self._share(2) if repelled and corner < 4 else 3)
            nearest = np.minimum(nearest, away)

    def _centre(self) -> int:
        """Where facilities lie closest to each other and the pins; of equals, nearest today's middle."""
        weights, site = self.problem.flows.weights.clip(0.0), self.problem.site
        sent, received = weights[self.movable].sum(axis=0), weights[:, self.movable].sum(axis=1)
        pull = pin_costs(self.problem, self.pins, sent[None], received[None], self.usable)[0]
        spots = location_spots(site, self.usable)
        standing = np.isin(self.usable, list((self.project.today or self.project.layout).occupants))
        middle = standing if standing.any() else ~standing
        off_middle = sum(np.abs(axis - np.median(axis[middle])) for axis in (spots.x, spots.y, spots.floors))
        by_middle = np.argsort(off_middle, kind="stable")
        by_pull = by_middle[np.argsort(pull[by_middle], kind="stable")]
        quarter = _MOST_CENTRES // 4
        spread = np.linspace(0, len(by_middle) - 1, 2 * quarter).astype(np.int64)
        centres = np.concatenate([by_middle[:quarter], by_pull[:quarter], by_middle[spread]])
        among, costs = sent[self.movable].sum() or 1.0, []
        for centre in centres.tolist():
            away = self._away(centre)
            group = np.argpartition(away, self.count)[: self.count + 1]
            costs.append(among * away[group].mean() + pull[group].mean())
        return int(centres[np.isclose(costs, min(costs), rtol=1e-3, atol=0.0).argmax()])

    def _share(self, groups: int) -> int:
        return max(4, min(self.count + 8, _MOST_FOR_RULES // groups))

    def _away(self, origin: int) -> Floats:
        return location_distances(self.problem.site, self.usable[[origin]], self.usable)[0]

    def _add(self, away: Floats, count: int) -> None:
        nearest = np.argsort(away, kind="stable")[:count]
        self.chosen[nearest[np.isfinite(away[nearest])]] = True
