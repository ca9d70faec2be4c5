"""Finds a layout for a project, or costs one that is given."""

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

from qaplayout import solver
from qaplayout.api.arguments import amounts, chosen, counts, given
from qaplayout.api.result import Result, result_of
from qaplayout.model.addresses import location_label, parse_locations
from qaplayout.model.checks import shortage
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.run import Observer, Outcome, Progress
from qaplayout.model.settings import Method
from qaplayout.model.site import Site
from qaplayout.model.text import counted, listed
from qaplayout.reports.findings import Findings

Locations = str | int | Iterable[int | str]
"""Numbers from 1, or text such as "B3", "2!B3" or "A1:C4"."""


def solve(
    project: Project,
    *,
    method: str | None = None,
    m1: int | str | None = None,
    m2: int | None = None,
    phases: str | Iterable[str] | None = None,
    starts: int | None = None,
    improve_all: bool | None = None,
    location_stride: int | None = None,
    facility_stride: int | None = None,
    blocks: Iterable[Locations] = (),
    max_moves: int | None = None,
    move_curve: bool = False,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Options override the project's settings. With `blocks`, just those are re-solved, in order.

    Rules that cannot be met raise nothing: the result names them in `violations`.
    """
    settings = replace(
        project.settings,
        **given(method=chosen(Method, method), m1=None if m1 is None else str(m1), phases=_phases(phases)),
        **given(improve_all=None if improve_all is None else bool(improve_all)),
        **counts(m2=m2, starts=starts, location_stride=location_stride, facility_stride=facility_stride),
        **counts(max_moves=max_moves, seed=seed, threads=threads),
        **_budget(time_limit, iterations),
    )
    project, notes = _with_baseline(replace(project, settings=settings), max_moves is not None or move_curve)
    if max_moves is None and (most := project.settings.max_moves) is not None:
        notes.append(f"The project’s settings allow at most {counted(most, 'move')}.")
    _check_fit(project.problem)
    observer = Observer(**given(on_progress=on_progress, stop=stop))
    if chosen_blocks := _blocks(project.problem.site, blocks):
        _check_complete(project, "to re-solve blocks of")
        outcome = solver.resolve_blocks(project, chosen_blocks, observer)
    else:
        outcome = solver.solve(project, observer)
    project = project.with_run(outcome.run)
    if move_curve and (outcome.unmet or outcome.run.stopped):
        notes.append("The saving against the number of moves was not worked out.")
    elif move_curve:
        project = project.with_move_curve(solver.move_curve(project, observer, project.settings.max_moves))
        if observer.stop.is_set():
            notes.append("The search for the best few moves was stopped early.")
    return result_of(project, outcome, (*notes, *_warnings(outcome)))


def evaluate(project: Project, placements: Mapping[str, Locations] | None = None) -> Result:
    """Costs and checks the project's layout, or else `placements`, in which every facility has a place."""
    _check_fit(project.problem)
    if placements is not None:
        project = replace(project, layout=_layout(project.problem, placements))
    _check_complete(project, "to evaluate")
    return result_of(project)


def _phases(phases: str | Iterable[str] | None) -> tuple[str, ...] | None:
    if phases is None:
        return None
    parts = phases.replace(",", " ").split() if isinstance(phases, str) else map(str, phases)
    return tuple(sorted({part.lower() for part in parts}))


def _budget(time_limit: float | None, iterations: int | None) -> dict[str, Any]:
    """Either replaces both of the project's, so that its clock cannot spoil a run that is to be repeated."""
    budget = amounts(time_limit=time_limit) | counts(iterations=iterations)
    return budget and {"time_limit": None, "iterations": None, **budget}


def _with_baseline(project: Project, needed: bool) -> tuple[Project, list[str]]:
    """Makes sure that there is a layout to count moves from, or else no limit on them."""
    if project.today is not None:
        return project, []
    if not needed:
        return replace(project, settings=replace(project.settings, max_moves=None)), []
    if not project.layout.placed:
        raise InputError("Counting moves needs today’s layout: give a layout, or a plan with names on it.")
    note = "No layout is marked as today’s, so the moves are counted from the project’s present one."
    return replace(project, today=project.layout), [note]


def _warnings(outcome: Outcome) -> tuple[str, ...]:
    warnings = list(outcome.warnings)
    if outcome.run.stopped:
        warnings.append("The run was stopped early. This is the best layout so far.")
    if not outcome.blocks_proved:
        warnings.append("Not every block was solved to a proved optimum.")
    return tuple(warnings)


def _check_fit(problem: Problem) -> None:
    if not problem.size:
        raise InputError("There are no facilities to lay out.")
    if message := shortage(problem):
        raise InputError(message)


def _check_complete(project: Project, purpose: str) -> None:
    if not project.layout.placed:
        raise InputError(f"There is no layout {purpose}. Give one with --layout, or a plan with names on it.")
    if unplaced := Findings(project).unplaced:
        raise InputError(f"The layout {purpose} has no place for {listed(unplaced)}.")


def _cells(site: Site, locations: Locations) -> Cells:
    parts = locations if isinstance(locations, Iterable) and not isinstance(locations, str) else [locations]
    return tuple(sorted({cell for part in parts for cell in parse_locations(site, str(part))}))


def _blocks(site: Site, blocks: Iterable[Locations]) -> list[Cells]:
    """One block need not be put in a list: it may be a text, or location numbers."""
    parts: list[Any] = [blocks] if isinstance(blocks, str) else list(blocks)
    if parts and all(isinstance(part, Integral) for part in parts):
        parts = [parts]
    cells = [_cells(site, part) for part in parts]
    if not all(cells):
        raise InputError("A block needs locations, such as 1,2,7,8 or A1:B5.")
    return cells


def _layout(problem: Problem, placements: Mapping[str, Locations]) -> Layout:
    site, cells = problem.site, {}
    vacant = set(site.free.tolist())
    for name, locations in placements.items():
        facility = problem.index(str(name))
        cells[facility] = _cells(site, locations)
        for cell in sorted(set(cells[facility]) - vacant)[:1]:
            raise InputError(f"{name} cannot stand on {location_label(site, cell)}, which is not free.")
        vacant.difference_update(cells[facility])
    return Layout.empty(problem.size).with_moves(cells)
