"""Finds an assignment that keeps every rule, or proves that there is none."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from qaplayout.model.arrays import Bools, Ints
from qaplayout.model.settings import Settings
from qaplayout.solver.control import Control
from qaplayout.solver.qap import Qap, Spacing
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.compiling import encoded
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.starts import cheapest_assignment, random_assignment

FIRST_TRIALS = 500
"""Placements that backtracking may try before tabu search gets its turn. Even a stopped run makes these."""
MOST_TRIALS = 12_000
REPAIR_SECONDS = 0.4
REPAIRS = 8


@dataclass(frozen=True)
class Feasibility:
    assignment: Ints
    """Complete. It has the fewest faults found, where it cannot keep the rules."""
    feasible: bool
    proved: bool = False
    """No assignment keeps the rules."""


def find_feasible(qap: Qap, start: Ints | None, settings: Settings, control: Control) -> Feasibility:
    """Stays near `start`, which may be partial. One that is complete and keeps the rules comes back."""
    if start is None:
        start = np.full(qap.facility_count, -1, dtype=np.int64) if qap.home is None else qap.home
    if (start >= 0).all() and qap.keeps_rules(start):
        return Feasibility(start, feasible=True)
    allowed = np.ones(qap.linear.shape, dtype=bool) if qap.allowed is None else qap.allowed
    nearest = _matched(qap, allowed, start)
    if qap.keeps_rules(nearest):
        return Feasibility(nearest, feasible=True)
    if not replace(qap, spacings=()).keeps_rules(nearest):
        return Feasibility(nearest, feasible=False, proved=True)

    backtracking = _Backtracking(qap, allowed, nearest)
    if (found := backtracking.advance(FIRST_TRIALS)) is not None:
        return Feasibility(found, feasible=True)
    nearest = _repaired(qap, nearest, settings, control, brief=backtracking.exhausted)
    if qap.keeps_rules(nearest):
        return Feasibility(nearest, feasible=True)
    while backtracking.trials < MOST_TRIALS and not (backtracking.exhausted or control.over):
        if (found := backtracking.advance(FIRST_TRIALS)) is not None:
            return Feasibility(found, feasible=True)
    return Feasibility(nearest, feasible=False, proved=backtracking.exhausted)


def _matched(qap: Qap, allowed: Bools, start: Ints) -> Ints:
    """The fewest facilities outside `allowed`, then the fewest moves if limited, then the least change."""
    count, locations = allowed.shape
    costs = np.zeros(allowed.shape)
    placed = start >= 0
    away = np.abs(qap.distance[start[placed]])
    costs[placed] = (
        (np.arange(locations) != start[placed, None]) * (1 + away / (1 + away.max(initial=0.0))) / 2
    )
    if qap.home is not None and qap.max_moves is not None:
        costs += (count + 1) * ((np.arange(locations) != qap.home[:, None]) & (qap.home[:, None] >= 0))
    return cheapest_assignment(costs + (count + 2) ** 2 * ~allowed)


def _repaired(qap: Qap, nearest: Ints, settings: Settings, control: Control, *, brief: bool) -> Ints:
    """Tabu search for the fewest faults, and among those for a low cost."""
    if control.over:
        return nearest
    encoding = encoded(qap, control)
    iterations = int(REPAIR_SECONDS / encoding.iteration_seconds / (100 if brief else 4))
    with closing(
        Crew(encoding, Budget(control, iterations, encoding.iteration_seconds), settings.seed)
    ) as crew:
        while qap.faults(nearest) and not crew.budget.over:
            starts = [nearest, *(random_assignment(qap, crew.random) for _ in range(REPAIRS - 1))]
            tenures = crew.random.integers(3, 4 + encoding.size, size=REPAIRS)
            batch = crew.improve(
                np.array([encoding.layout(start) for start in starts]), 30 * encoding.size, tenures
            )
            nearest = encoding.assignment(batch.layouts[batch.excess.argmin()])
    return nearest


class _Backtracking:
    """Places the facilities that have spacings, the one with the least choice first, and matches the rest."""

    def __init__(self, qap: Qap, allowed: Bools, preferred: Ints) -> None:
        self.qap, self.allowed, self.preferred = qap, allowed, preferred
        self.spaced = np.unique([(spacing.first, spacing.second) for spacing in qap.spacings])
        self.rules: list[list[tuple[int, Spacing]]] = [[] for _ in self.spaced]
        for spacing in qap.spacings:
            first, second = np.searchsorted(self.spaced, [spacing.first, spacing.second]).tolist()
            self.rules[first].append((second, spacing))
            self.rules[second].append((first, spacing))
        self.conflicts = np.array([len(rules) for rules in self.rules], dtype=np.float64)
        """How often a facility was left without a location. Those that were go first."""
        self.trials = 0
        self._stack = [self._placements(allowed[self.spaced], np.ones(len(self.spaced), dtype=bool))]

    @property
    def exhausted(self) -> bool:
        return not self._stack

    def advance(self, trials: int) -> Ints | None:
        """Goes on for so many more placements, or up to an assignment that keeps the rules."""
        last = self.trials + trials + len(self.spaced)
        while self._stack and self.trials < last:
            if (placement := next(self._stack[-1], None)) is None:
                self._stack.pop()
                continue
            choices, waiting = placement
            self.trials += 1 + choices.size // 20_000
            if not self._promising(choices, waiting):
                continue
            if waiting.any():
                self._stack.append(self._placements(choices, waiting))
            elif (assignment := self._completed(choices)) is not None:
                return assignment
        return None

    def _placements(self, choices: Bools, waiting: Bools) -> Iterator[tuple[Bools, Bools]]:
        """The locations left to each facility, and who is still waiting, after each way to place one more."""
        qap = self.qap
        chosen = int(np.where(waiting, choices.sum(axis=1) / self.conflicts, np.inf).argmin())
        waiting = waiting & (np.arange(len(waiting)) != chosen)
        locations, facility = np.flatnonzero(choices[chosen]), self.spaced[chosen]
        remoteness = np.abs(qap.distance[self.preferred[facility], locations])
        for location in locations[np.argsort(remoteness, kind="stable")]:
            narrowed = choices.copy()
            narrowed[:, location] = narrowed[chosen] = False
            narrowed[chosen, location] = True
            for other, spacing in self.rules[chosen]:
                narrowed[other] &= spacing.holds(qap.distance[location], qap.distance[:, location])
            yield narrowed, waiting

    def _promising(self, choices: Bools, waiting: Bools) -> bool:
        if (stranded := ~choices.any(axis=1)).any():
            self.conflicts += stranded
            return False
        qap = self.qap
        if qap.home is None or qap.max_moves is None:
            return bool(choices.any(axis=0).sum() >= len(choices))
        can_stay = ~np.isin(qap.home, choices[~waiting].argmax(axis=1))
        can_stay &= self.allowed[np.arange(qap.facility_count), qap.home]
        can_stay[self.spaced] = choices[np.arange(len(choices)), qap.home[self.spaced]]
        return int((~can_stay & (qap.home >= 0)).sum()) <= qap.max_moves

    def _completed(self, choices: Bools) -> Ints | None:
        allowed = self.allowed.copy()
        allowed[self.spaced] = choices
        self.trials += 2 + allowed.size // 2_000
        assignment = _matched(self.qap, allowed, self.preferred)
        return assignment if self.qap.keeps_rules(assignment) else None
