"""Everything that a user works on and a .qapl file holds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from qaplayout.model.economics import Economics
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.run import MoveCurve, MoveOption, Run
from qaplayout.model.settings import Settings


@dataclass(frozen=True)
class Scenario:
    name: str
    layout: Layout


@dataclass(frozen=True)
class Block:
    """Locations that the user saved, to re-solve them together."""

    name: str
    cells: Cells


@dataclass(frozen=True)
class Backdrop:
    """A picture of the real floor plan under one floor."""

    image: bytes
    """A PNG or JPEG file."""
    scale: float
    """Site units per pixel."""
    floor: int = 0
    x: float = 0.0
    y: float = 0.0
    """Where the picture's top left corner is, in site units from the floor's."""
    opacity: float = 0.5


@dataclass(frozen=True)
class Project:
    problem: Problem
    layout: Layout
    today: Layout | None = None
    """The baseline that savings and moves are counted from."""
    title: str = ""
    notes: str = ""
    scenarios: tuple[Scenario, ...] = ()
    blocks: tuple[Block, ...] = ()
    backdrops: tuple[Backdrop, ...] = ()
    economics: Economics = field(default_factory=Economics)
    settings: Settings = field(default_factory=Settings)
    run: Run | None = None
    """The last solver run, until the problem changes."""
    move_curve: MoveCurve | None = None
    """The last one found, until the problem changes."""

    @classmethod
    def of(cls, problem: Problem, title: str = "") -> Project:
        """A project with nothing placed yet."""
        return cls(problem, Layout.empty(problem.size), title=title)

    @property
    def current_run(self) -> Run | None:
        """The last run, if the layout is still the one that it found."""
        return self.run if self.run is not None and self.run.layout == self.layout else None

    @property
    def current_move_curve(self) -> tuple[MoveOption, ...]:
        """Empty unless the curve starts from what is still today's layout."""
        curve = self.move_curve
        return curve.options if curve is not None and curve.today == self.today else ()

    def with_problem(self, problem: Problem) -> Project:
        """Changes the problem, and drops the run and the curve, whose costs spoke of the old one."""
        return replace(self, problem=problem, run=None, move_curve=None)

    def with_move_curve(self, options: Iterable[MoveOption]) -> Project:
        return replace(self, move_curve=None if self.today is None else MoveCurve(self.today, tuple(options)))

    def with_run(self, run: Run) -> Project:
        return replace(self, layout=run.layout, run=run)
