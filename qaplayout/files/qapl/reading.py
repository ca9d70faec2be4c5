"""Turns the records of a file into a project, and checks all that their types cannot say."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import numpy as np
from msgspec.structs import asdict

from qaplayout.files.qapl import schema
from qaplayout.model.addresses import location_label, parse_locations
from qaplayout.model.arrays import Floats
from qaplayout.model.economics import Economics
from qaplayout.model.errors import MAX_FACILITIES, InputError
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows, Relationship, Routing
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Backdrop, Block, Project, Scenario
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.run import PHASE_TITLES, MoveCurve, MoveOption, Run, Stage
from qaplayout.model.settings import Method, Settings
from qaplayout.model.site import KIND_MARKS, Grid, Metric, Points, Site, check_grid_size

PICTURE_SIGNATURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def project_of(record: schema.Project) -> Project:
    problem = _problem(record)
    with _within("blocks"):
        blocks = tuple(Block(block.name, _cells(problem.site, block.cells)) for block in record.blocks)
    with _within("pictures"):
        backdrops = tuple(_backdrop(problem.site, picture) for picture in record.pictures)
    with _within("economics"):
        economics = Economics(**asdict(record.economics))
    return Project(
        problem=problem,
        layout=_layout(problem, record.layout, "layout"),
        today=None if record.today is None else _layout(problem, record.today, "today"),
        title=record.title,
        notes=record.notes,
        scenarios=tuple(
            Scenario(scenario.name, _layout(problem, scenario.layout, f"scenarios[{index}]"))
            for index, scenario in enumerate(record.scenarios)
        ),
        blocks=blocks,
        backdrops=backdrops,
        economics=economics,
        settings=_settings(record.settings, "settings"),
        run=None if record.run is None else _run(problem, record.run),
        move_curve=None if record.move_curve is None else _move_curve(problem, record.move_curve),
    )


@contextmanager
def _within(field: str) -> Iterator[None]:
    """Adds the place in the file to an error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{field}: {error}") from None


def _problem(record: schema.Project) -> Problem:
    with _within("site"):
        site = _grid(record.site) if isinstance(record.site, schema.Grid) else _points(record.site)
    with _within("facilities"):
        facilities = tuple(Facility(**asdict(facility)) for facility in record.facilities)
        # Too many facilities are refused by the problem; their chart must not fill the memory first.
        problem = Problem(site, facilities, Flows.none(min(len(facilities), MAX_FACILITIES)))
    with _within("flows"):
        flows = _flows(problem, record.flows)
    with _within("rules"):
        rules = tuple(_rule(problem, rule) for rule in record.rules)
    return replace(problem, flows=flows, rules=rules, distances_first=record.distances_first)


def _grid(record: schema.Grid) -> Grid:
    rows = [row for floor in record.plan for row in floor]
    floors, height, width = len(record.plan), len(record.plan[0]) if rows else 0, len(rows[0]) if rows else 0
    check_grid_size(floors, height, width)
    if any(len(floor) != height for floor in record.plan) or any(len(row) != width for row in rows):
        raise InputError(
            f"Every floor of the plan must have {height} rows of {width} cells, as the first does."
        )
    marks = "".join(rows)
    if strange := set(marks) - set(KIND_MARKS):
        raise InputError(f"The plan holds “{min(strange)}”, which is none of {' '.join(KIND_MARKS)}")
    grid = Grid(
        rows=height,
        columns=width,
        floors=floors,
        cells=bytes(map(KIND_MARKS.index, marks)),
        cell_size=record.cell_size,
        metric=Metric(record.metric),
        floor_distance=record.floor_distance,
        unit=record.unit,
        numbering=tuple(cell - 1 for cell in record.numbering),
    )
    if grid.numbering and sorted(grid.numbering) != grid.free.tolist():
        raise InputError("The numbering must list each free cell once.")
    return grid


def _points(record: schema.Points) -> Points:
    size, table = len(record.locations), record.distances
    if table is not None and any(len(row) != size for row in table):
        raise InputError(f"Every row of the distances must have {size} numbers.")
    return Points(
        names=tuple(point.name for point in record.locations),
        coordinates=np.array([(point.x, point.y) for point in record.locations]),
        table=None if table is None else np.array(table),
        metric=Metric(record.metric),
        unit=record.unit,
    )


def _flows(problem: Problem, record: schema.Flows) -> Flows:
    index = cache(problem.index)
    flows = Flows(_table(record.chart, problem.size, index, blank=0.0))
    prices = record.unit_costs
    return replace(
        flows.counted_once(problem.names) if record.between else flows,
        unit_costs=None if prices is None else _table(prices, problem.size, index, blank=1.0),
        routings=tuple(
            Routing(each.product, each.quantity, tuple(map(index, each.route)), each.unit_load)
            for each in record.routings
        ),
        relationships=tuple(_relationships(record, index)),
        letter_weights=record.letter_weights or schema.LETTER_WEIGHTS,
        blend=record.blend,
    )


def _table(rows: schema.Table, size: int, index: Callable[[str], int], blank: float) -> Floats:
    table = np.full((size, size), blank)
    for name, row in rows.items():
        if isinstance(row, dict):
            table[index(name), [index(other) for other in row]] = list(row.values())
        elif len(row) == size:
            table[index(name)] = row
        else:
            raise InputError(f"The row of {name} has {len(row):,} numbers for {size:,} facilities.")
    return table


def _relationships(record: schema.Flows, index: Callable[[str], int]) -> Iterator[Relationship]:
    seen = set()
    for first, second, letter in record.relationships:
        pair = frozenset((index(first), index(second)))
        if len(pair) == 1:
            raise InputError(f"{first} has a relationship with itself.")
        if pair in seen:
            raise InputError(f"{first} and {second} have more than one relationship letter.")
        seen.add(pair)
        yield Relationship(index(first), index(second), letter)


def _cells(site: Site, places: schema.Places) -> Cells:
    if isinstance(places, str):
        return parse_locations(site, places) if places else ()
    for place in places:
        if not 1 <= place <= site.size:
            raise InputError(f"There is no location {place}: the site's are numbered 1 to {site.size}.")
    return tuple(sorted({place - 1 for place in places}))


def _rule(problem: Problem, record: schema.Rule) -> Rule:
    facility = problem.index(record.facility)
    if isinstance(record, schema.Pin):
        return Rule(RuleKind.PIN, facility, cells=_cells(problem.site, record.cells), exact=record.exact)
    if isinstance(record, schema.Zone):
        return Rule(RuleKind.ZONE, facility, cells=_cells(problem.site, record.cells))
    kind = RuleKind.APART if isinstance(record, schema.Apart) else RuleKind.NEAR
    return Rule(kind, facility, problem.index(record.other), distance=record.distance)


def _layout(problem: Problem, record: schema.Layout, field: str) -> Layout:
    site, cells, vacant = problem.site, [Cells()] * problem.size, set(problem.site.free.tolist())
    with _within(field):
        for name, places in record.places.items():
            facility, own = problem.index(name), _cells(site, places)
            if cells[facility]:
                raise InputError(f"{name} is placed twice.")
            if isinstance(site, Points) and len(own) > 1:
                raise InputError(f"{name} stands on more than one location.")
            if taken := set(own) - vacant:
                raise InputError(f"{name} stands on {location_label(site, min(taken))}, which is not free.")
            cells[facility] = own
            vacant.difference_update(own)
        layout = Layout(tuple(cells), _cells(site, record.doors))
        _check_doors(problem, layout)
    return layout


def _check_doors(problem: Problem, layout: Layout) -> None:
    with_door = set()
    for door in layout.doors:
        if (facility := layout.occupants.get(door)) is None:
            raise InputError(f"The door at {location_label(problem.site, door)} belongs to no facility.")
        if facility in with_door:
            raise InputError(f"{problem.names[facility]} has more than one door.")
        with_door.add(facility)


def _backdrop(site: Site, record: schema.Picture) -> Backdrop:
    if not record.image.startswith(PICTURE_SIGNATURES):
        raise InputError("An image is neither a PNG nor a JPEG.")
    if record.floor > (site.floors if isinstance(site, Grid) else 1):
        raise InputError(f"There is no floor {record.floor}.")
    return Backdrop(**{**asdict(record), "floor": record.floor - 1})


def _settings(record: schema.Settings, field: str) -> Settings:
    phases = None if record.phases is None else tuple(record.phases)
    with _within(field):
        return Settings(**{**asdict(record), "method": Method(record.method), "phases": phases})


def _move_curve(problem: Problem, record: schema.MoveCurve) -> MoveCurve:
    options = tuple(
        MoveOption(
            each.moves, _layout(problem, each.layout, f"move_curve.options[{index}]"), float(each.cost)
        )
        for index, each in enumerate(record.options)
    )
    return MoveCurve(_layout(problem, record.today, "move_curve.today"), options)


def _run(problem: Problem, record: schema.Run) -> Run:
    if unknown := {stage.phase for stage in record.stages} - PHASE_TITLES.keys():
        raise InputError(f"run.stages: There is no phase “{min(unknown)}”.")
    return Run(
        layout=_layout(problem, record.layout, "run.layout"),
        cost=float(record.cost),
        settings=_settings(record.settings, "run.settings"),
        stages=tuple(Stage(stage.phase, float(stage.cost)) for stage in record.stages),
        seconds=record.seconds,
        lower_bound=None if record.lower_bound is None else float(record.lower_bound),
        optimal=record.optimal,
        stopped=record.stopped,
    )
