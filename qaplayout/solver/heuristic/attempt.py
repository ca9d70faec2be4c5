"""One start of the heuristic: its layout, its lists, and the record of what it did."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.run import StepKind
from qaplayout.solver.arrangement import Arrangement
from qaplayout.solver.control import Control
from qaplayout.solver.heuristic.ranking import Ranking
from qaplayout.solver.kernels.exchange import Tables
from qaplayout.solver.qap import Qap
from qaplayout.solver.story import Change


@dataclass(frozen=True)
class PhaseEnd:
    phase: str


Event = Change | PhaseEnd


@dataclass
class Attempt:
    qap: Qap
    tables: Tables
    ranking: Ranking
    control: Control
    assignment: Ints
    objective: float
    on_event: Callable[[Event], None] | None = None
    """Hears of each event at once. Without it, they wait in `events`."""
    on_progress: Callable[[str, float | None], None] = lambda phase, fraction: None
    events: list[Event] = field(default_factory=list)
    phase: str = "1"
    _arrangement: Arrangement | None = field(default=None, init=False)

    @property
    def arrangement(self) -> Arrangement:
        """The assignment with its tables. They are built late, as that takes a while on a large problem."""
        if self._arrangement is None:
            self._arrangement = Arrangement(self.qap, self.tables)
            self._arrangement.go_to(self.assignment, self.over)
        return self._arrangement

    def over(self) -> bool:
        return self.control.over

    def rest(self) -> None:
        """Frees the tables until they are needed again."""
        self._arrangement = None

    def solve(self, facilities: Ints, locations: Ints) -> bool:
        """Solves QAP(Sf, Sd), and says whether that changed the layout."""
        arrangement = self.arrangement
        if self.over() or (places := arrangement.best_places(facilities, locations, self.over)) is None:
            return False
        self.place(facilities, places, locations)
        return True

    def place(self, facilities: Ints, places: Ints, block: Ints) -> None:
        arrangement = self.arrangement
        kind = StepKind.PLACE if self.assignment[facilities[0]] < 0 else StepKind.RELOCATE
        arrangement.put(facilities, places)
        self.record(Change(kind, self.phase, arrangement.at.copy(), arrangement.objective, block))

    def resolve(self, block: Ints) -> bool:
        """Re-solves the facilities on these locations. Pairwise exchange follows an improvement."""
        improved = self.solve(self.arrangement.facilities_on(block), block)
        if improved:
            self.exchange()
        return improved

    def exchange(self, within: Ints | None = None) -> None:
        """Pairwise exchange of the placed facilities, and of dummies on the vacant locations `within`."""
        arrangement = self.arrangement
        if within is None:
            # While facilities remain, the vacant locations are theirs.
            within = self.ranking.locations if self.assignment.min(initial=0) >= 0 else np.zeros(0, np.int64)
        if self.over():
            return
        for _ in arrangement.exchange(
            arrangement.placed(self.ranking.facilities), arrangement.vacant(within)
        ):
            self.record(Change(StepKind.SWAP, self.phase, arrangement.at.copy(), arrangement.objective))
            if self.over():
                return

    def jump(self, assignment: Ints, kind: StepKind) -> None:
        self.rest()
        self.record(Change(kind, self.phase, assignment, self.qap.objective(assignment)))

    def record(self, event: Event) -> None:
        if isinstance(event, Change):
            self.assignment, self.objective = event.assignment, event.objective
        (self.on_event or self.events.append)(event)

    def fork(self) -> Attempt:
        """A copy that goes its own way in silence."""
        return Attempt(
            self.qap, self.tables, self.ranking, self.control, self.assignment, self.objective,
            on_progress=self.on_progress, phase=self.phase,
        )  # fmt: skip

    def follow(self, fork: Attempt) -> None:
        self.rest()
        for event in fork.events:
            self.record(event)
