"""Turns a project into the records of its file."""

import math
from dataclasses import asdict
from typing import Any, cast

import numpy as np

from qaplayout.files.qapl import schema
from qaplayout.model.addresses import locations_label
from qaplayout.model.arrays import Floats
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Backdrop, Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.run import MoveCurve, Run
from qaplayout.model.site import KIND_MARKS, Grid, Site

MOST_NAMED_ENTRIES = 12
"""A fuller row is written as bare numbers, so that long names cannot inflate a large chart."""


def project_record(project: Project) -> schema.Project:
    """Flat values go by `asdict`, so that a field which the schema lacks raises rather than gets lost."""
    problem = project.problem
    return schema.Project(
        format=schema.FORMAT,
        version=schema.VERSION,
        title=project.title,
        notes=project.notes,
        site=_site(problem.site),
        facilities=[schema.Facility(**asdict(facility)) for facility in problem.facilities],
        flows=_flows(problem),
        rules=[_rule(problem, rule) for rule in problem.rules],
        distances_first=problem.distances_first,
        layout=_layout(problem, project.layout),
        today=None if project.today is None else _layout(problem, project.today),
        scenarios=[schema.Scenario(each.name, _layout(problem, each.layout)) for each in project.scenarios],
        blocks=[schema.Block(block.name, _places(problem.site, block.cells)) for block in project.blocks],
        economics=schema.Economics(**asdict(project.economics)),
        settings=schema.Settings(**asdict(project.settings)),
        run=None if project.run is None else _run(problem, project.run),
        move_curve=None if project.move_curve is None else _move_curve(problem, project.move_curve),
        pictures=[_picture(backdrop) for backdrop in project.backdrops],
    )


def _site(site: Site) -> schema.Grid | schema.Points:
    unit, metric = cast(schema.Unit, site.unit), cast(schema.Metric, site.metric)
    if isinstance(site, Grid):
        plan = [["".join(KIND_MARKS[kind] for kind in row) for row in floor] for floor in site.kinds.tolist()]
        numbering = [cell + 1 for cell in site.numbering]
        return schema.Grid(plan, site.cell_size, unit, metric, site.floor_distance, numbering)
    points = [schema.Point(name, *at) for name, at in zip(site.names, site.coordinates.tolist(), strict=True)]
    table = None if site.table is None else [_numbers(row) for row in site.table]
    return schema.Points(points, unit, metric, table)


def _flows(problem: Problem) -> schema.Flows:
    flows, names = problem.flows, problem.names
    weights = tuple(flows.letter_weights)
    return schema.Flows(
        between=flows.between,
        chart=_table(np.triu(flows.chart) if flows.between else flows.chart, names, blank=0.0),
        unit_costs=None if flows.unit_costs is None else _table(flows.unit_costs, names, blank=1.0),
        routings=[
            schema.Routing(each.product, each.quantity, [names[step] for step in each.route], each.unit_load)
            for each in flows.routings
        ],
        relationships=[
            (names[pair.first], names[pair.second], cast(Any, pair.letter)) for pair in flows.relationships
        ],
        letter_weights=None if weights == schema.LETTER_WEIGHTS else cast(Any, weights),
        blend=flows.blend,
    )


def _table(table: Floats, names: tuple[str, ...], blank: float) -> schema.Table:
    rows: schema.Table = {}
    for name, row in zip(names, table, strict=True):
        entered = np.flatnonzero(row != blank)
        if len(entered) > MOST_NAMED_ENTRIES:
            rows[name] = _numbers(row)
        elif len(entered):
            rows[name] = dict(zip((names[column] for column in entered), _numbers(row[entered]), strict=True))
    return rows


def _numbers(row: Floats) -> list[float]:
    """Whole numbers go without their ".0", which is a third of a typical chart."""
    whole = (np.abs(row) < 2**53).all() and (row == np.rint(row)).all()
    return (row.astype(np.int64) if whole else row).tolist()


def _places(site: Site, cells: Cells) -> schema.Places:
    if isinstance(site, Grid) or not cells:
        return locations_label(site, cells)
    return [cell + 1 for cell in cells]


def _rule(problem: Problem, rule: Rule) -> schema.Rule:
    name = problem.names[rule.facility]
    if rule.other is not None:
        spacing = schema.Apart if rule.kind == RuleKind.APART else schema.Near
        return spacing(name, problem.names[rule.other], rule.distance)
    places = _places(problem.site, rule.cells)
    return schema.Pin(name, places, rule.exact) if rule.kind == RuleKind.PIN else schema.Zone(name, places)


def _layout(problem: Problem, layout: Layout) -> schema.Layout:
    places = {problem.names[index]: _places(problem.site, layout.cells[index]) for index in layout.placed}
    return schema.Layout(places, _places(problem.site, layout.doors))


def _move_curve(problem: Problem, curve: MoveCurve) -> schema.MoveCurve:
    options = [
        schema.MoveOption(each.moves, _layout(problem, each.layout), _cost(each.cost))
        for each in curve.options
    ]
    return schema.MoveCurve(_layout(problem, curve.today), options)


def _run(problem: Problem, run: Run) -> schema.Run:
    return schema.Run(
        layout=_layout(problem, run.layout),
        cost=_cost(run.cost),
        settings=schema.Settings(**asdict(run.settings)),
        stages=[schema.Stage(stage.phase, _cost(stage.cost)) for stage in run.stages],
        seconds=run.seconds,
        lower_bound=None if run.lower_bound is None else _cost(run.lower_bound),
        optimal=run.optimal,
        stopped=run.stopped,
    )


def _cost(cost: float) -> schema.Cost:
    return cost if math.isfinite(cost) else cast(schema.Cost, str(float(cost)))


def _picture(backdrop: Backdrop) -> schema.Picture:
    return schema.Picture(**{**asdict(backdrop), "floor": backdrop.floor + 1})
