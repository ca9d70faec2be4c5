"""What a solver run tells the world while it works, and what it leaves behind."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from qaplayout.model.layout import Cells, Layout
from qaplayout.model.settings import Settings

PHASE_TITLES = {
    "1": "Phase I",
    "2a": "Phase II(a)",
    "2b": "Phase II(b)",
    "3": "Phase III",
    "rules": "Meeting the rules",
    "search": "Search",
    "exact": "Exact",
}


class StepKind(StrEnum):
    CLEAR = "clear"
    """Facilities leave the plan, so that Phase I can build on an empty one."""
    PLACE = "place"
    """Facilities enter the plan."""
    RELOCATE = "relocate"
    """Branch and bound rearranged a block."""
    SWAP = "swap"
    """Two facilities changed places, or one moved to a spare location."""
    JUMP = "jump"
    """A search, or another start, found a better layout."""


@dataclass(frozen=True)
class Step:
    """One change of the layout. A run's steps, applied to the layout it was given, yield its result."""

    kind: StepKind
    phase: str
    moves: tuple[tuple[int, Cells], ...]
    """Each facility that changed, with its new cells."""
    cost: float
    """Flow × distance among the placed facilities after the step."""
    block: Cells = ()

    def apply(self, layout: Layout) -> Layout:
        return layout.with_moves(dict(self.moves))


def replay(layout: Layout, steps: Iterable[Step]) -> Layout:
    for step in steps:
        layout = step.apply(layout)
    return layout


@dataclass(frozen=True)
class Progress:
    phase: str
    fraction: float | None = None
    """How much of the work is done, where that is known."""
    cost: float | None = None
    """The best complete layout so far."""
    lower_bound: float | None = None


@dataclass(frozen=True)
class Observer:
    """Follows a run and can end it. The callbacks come from any thread, one at a time, and must be quick."""

    on_step: Callable[[Step], None] = lambda step: None
    on_progress: Callable[[Progress], None] = lambda progress: None
    stop: threading.Event = field(default_factory=threading.Event)


@dataclass(frozen=True)
class Stage:
    phase: str
    cost: float


@dataclass(frozen=True)
class Run:
    """A finished run. The project keeps its last one for the report."""

    layout: Layout
    cost: float
    settings: Settings
    stages: tuple[Stage, ...] = ()
    seconds: float = 0.0
    lower_bound: float | None = None
    optimal: bool = False
    """No layout that meets the rules is better, and that is proved."""
    stopped: bool = False
    """The user ended it early."""


@dataclass(frozen=True)
class Outcome:
    """All that the solver hands back."""

    run: Run
    steps: tuple[Step, ...] = ()
    alternatives: tuple[Layout, ...] = ()
    """Near-best layouts that really differ from the best and from each other."""
    unmet: tuple[str, ...] = ()
    """Empty when every rule holds. Else which rules clash, and whether that is proved or just not found."""
    warnings: tuple[str, ...] = ()
    blocks_proved: bool = True
    """Every block that was asked for was solved to optimality."""


@dataclass(frozen=True)
class MoveOption:
    """The best layout found with at most this many facilities moved from today's."""

    moves: int
    layout: Layout
    cost: float


@dataclass(frozen=True)
class MoveCurve:
    """What each further move saves."""

    today: Layout
    """The layout that the moves are counted from."""
    options: tuple[MoveOption, ...]
