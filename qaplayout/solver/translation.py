"""From a project of one-cell facilities to a Qap, and from its assignments back to layouts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.checks import broken_rules, unreachable
from qaplayout.model.cost import layout_cost
from qaplayout.model.distance import location_distances
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import Grid
from qaplayout.solver.candidates import candidate_locations
from qaplayout.solver.pins import allowed_locations, distance_limits, pin_costs, pinned_layout
from qaplayout.solver.qap import Qap, Spacing
from qaplayout.solver.reach import usable_locations


@dataclass(frozen=True, eq=False)
class Translation:
    project: Project
    qap: Qap
    pins: Layout
    """The pinned facilities alone."""
    facilities: Ints
    locations: Ints
    """The project's facility for each of the Qap's, and the site's location for each of the Qap's."""
    usable: Ints
    """All locations of the site that could have been chosen."""
    penalties: Floats
    """What each facility adds to the objective when it leaves its home."""
    forced_moves: int
    """How many facilities cannot stay where they are today."""
    contradictory: bool
    """Some rule or the move limit fails whatever the assignment, and is left out of the Qap."""

    @property
    def whole_site(self) -> bool:
        """Only then does a proof or a bound on the Qap hold for the project."""
        return len(self.locations) == len(self.usable) or not len(self.facilities)

    @cached_property
    def unpenalised(self) -> Qap:
        """The Qap whose objective is flow × distance alone."""
        if self.qap.home is None or not self.penalties.any():
            return self.qap
        return replace(
            self.qap, linear=self.qap.linear - _away_from(self.qap.home, self.penalties, self.locations)
        )

    def assignment(self, layout: Layout) -> Ints:
        """-1 for a facility that is not on exactly one of the Qap's locations."""
        return _assignment(layout, self.facilities, self.locations)

    def layout(self, assignment: Ints) -> Layout:
        moves = dict(enumerate(self.pins.cells)) | dict(self.moves(assignment, range(len(assignment))))
        return self.project.layout.with_moves(moves)

    def moves(self, assignment: Ints, facilities: Iterable[int]) -> list[tuple[int, Cells]]:
        """Some facilities of the Qap and their places, in the project's numbers."""
        return [
            (
                int(self.facilities[one]),
                (int(self.locations[assignment[one]]),) if assignment[one] >= 0 else (),
            )
            for one in facilities
        ]

    def cells(self, block: Ints) -> Cells:
        return tuple(sorted(self.locations[block].tolist()))

    def block(self, cells: Cells) -> Ints:
        return np.flatnonzero(np.isin(self.locations, cells))

    def cost(self, assignment: Ints, objective: float) -> float:
        """Flow × distance alone."""
        if self.qap.home is not None:
            objective -= self.penalties[(assignment >= 0) & (assignment != self.qap.home)].sum()
        return 0.0 if abs(objective) <= self.qap.noise else float(f"{objective:.14g}")


def translate(project: Project, including: Iterable[int] = ()) -> Translation:
    """`including` are cells that must be among the Qap's locations, if they are usable."""
    problem, pins = project.problem, pinned_layout(project)
    usable = usable_locations(problem, pins)
    for fault in unreachable(problem, pins):
        if len(fault.facilities) > 1:
            raise InputError(f"{fault.message} Both are pinned.")
    facilities = np.flatnonzero([not cells for cells in pins.cells])
    may_stand = allowed_locations(problem, pins, usable)
    chosen = candidate_locations(project, pins, usable, may_stand) | np.isin(usable, list(including))
    locations = usable[chosen]
    qap = _costs(problem, pins, facilities, locations)
    possible = {facility: may[chosen] for facility, may in may_stand.items() if may.any()}
    qap = replace(qap, allowed=_allowed(possible, facilities), spacings=_spacings(problem, facilities))
    contradictory = len(possible) < len(may_stand) or any(broken_rules(problem, pins))
    translation = Translation(
        project, qap, pins, facilities, locations, usable, np.zeros(len(facilities)), 0, contradictory
    )
    return translation if project.today is None else _with_today(translation, project.today)


def _costs(problem: Problem, pins: Layout, facilities: Ints, locations: Ints) -> Qap:
    site, weights = problem.site, problem.flows.weights
    flow = weights[np.ix_(facilities, facilities)]
    distance = np.ascontiguousarray(location_distances(site, locations, locations))
    linear = pin_costs(problem, pins, weights[facilities], weights.T[facilities], locations)
    if flow.diagonal().any():
        linear += np.outer(flow.diagonal(), distance.diagonal())
    np.fill_diagonal(flow, 0.0)
    np.fill_diagonal(distance, 0.0)
    positions = np.column_stack(site.positions(locations)) if isinstance(site, Grid) else None
    qap = Qap(flow, distance, linear, layout_cost(problem, pins) if pins.placed else 0.0, positions=positions)
    with np.errstate(over="ignore", invalid="ignore"):
        if not qap.noise < 1e250:
            raise InputError("The flows times the distances are too large to add up. Use larger units.")
    return qap


def _allowed(may_stand: dict[int, Bools], facilities: Ints) -> Bools | None:
    if not may_stand:
        return None
    anywhere = np.ones_like(next(iter(may_stand.values())))
    return np.array([may_stand.get(facility, anywhere) for facility in facilities.tolist()])


def _spacings(problem: Problem, facilities: Ints) -> tuple[Spacing, ...]:
    row = {facility: index for index, facility in enumerate(facilities.tolist())}
    return tuple(
        Spacing(row[rule.facility], row[rule.other], *distance_limits(rule))
        for rule in problem.rules
        if rule.facility in row and rule.other in row
    )


def _with_today(translation: Translation, today: Layout) -> Translation:
    """Adds the homes, the cost of leaving them, and the move limit."""
    project, qap, facilities = translation.project, translation.qap, translation.facilities
    home = _assignment(today, facilities, translation.locations)
    forced = len(translation.layout(home).moved_from(today))
    move_costs = [project.problem.facilities[facility].move_cost for facility in facilities.tolist()]
    penalties = np.where(home >= 0, [project.economics.move_penalty(cost) for cost in move_costs], 0.0)
    linear = (
        qap.linear + _away_from(home, penalties, translation.locations) if penalties.any() else qap.linear
    )
    limit = project.settings.max_moves
    binds = limit is not None and limit - forced < np.count_nonzero(home >= 0)
    max_moves = max(limit - forced, 0) if limit is not None and binds else None
    return replace(
        translation,
        qap=replace(qap, linear=linear, home=home, max_moves=max_moves),
        penalties=penalties,
        forced_moves=forced,
        contradictory=translation.contradictory or (limit is not None and limit < forced),
    )


def _away_from(home: Ints, penalties: Floats, locations: Ints) -> Floats:
    return penalties[:, None] * (home[:, None] != np.arange(len(locations)))


def _assignment(layout: Layout, facilities: Ints, locations: Ints) -> Ints:
    index: dict[Cells, int] = {(cell,): at for at, cell in enumerate(locations.tolist())}
    return np.array(
        [index.get(layout.cells[facility], -1) for facility in facilities.tolist()], dtype=np.int64
    )
