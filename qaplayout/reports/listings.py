"""The tables of a report. One that has nothing to tell has no rows."""

import math
from collections.abc import Sequence

import numpy as np

from qaplayout.model.addresses import locations_label
from qaplayout.model.checks import broken_rules, rule_distance, violations
from qaplayout.model.cost import layout_cost, saving_percent
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.moves import move_plan
from qaplayout.model.problem import Problem
from qaplayout.model.rules import Rule
from qaplayout.model.site import Grid
from qaplayout.model.text import counted, listed
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.table import Share, Table, Value

HOLDING_AREA = "holding area"
OFF_PLAN = "not placed"
HOLDS = "Holds"


def moves_table(findings: Findings) -> Table:
    problem, today = findings.problem, findings.project.today or findings.layout
    moves = findings.moves.moves if findings.moves else ()

    def place(cells: Cells, held: Cells) -> str:
        return locations_label(problem.site, cells) or (HOLDING_AREA if held else OFF_PLAN)

    targets = [place(move.target, findings.layout.cells[move.facility]) for move in moves]
    prices = [problem.facilities[move.facility].move_cost if move.source else None for move in moves]
    price = _with_unit("Move cost", findings.project.economics.currency)
    remarks = {
        "In this order, each place is vacant when its turn comes.": True,
        "Where facilities wait for each other, one steps aside first.": HOLDING_AREA in targets,
        "2!B3 is cell B3 on floor 2.": isinstance(problem.site, Grid) and problem.site.floors > 1,
    }
    return Table(
        "Moves",
        {
            "Step": range(1, len(moves) + 1),
            "Facility": [problem.names[move.facility] for move in moves],
            "From": [place(move.source, today.cells[move.facility]) for move in moves],
            "To": targets,
            price: prices if findings.move_cost else [],
        },
        totals={"Facility": "Total", price: findings.move_cost} if findings.move_cost else {},
        note=wording.those_that_apply(remarks),
        facilities=[move.facility for move in moves],
    )


def move_curve_table(findings: Findings) -> Table:
    problem, economics, today = findings.problem, findings.project.economics, findings.project.today
    options = findings.move_curve
    plans = [move_plan(problem, today, option.layout, economics) for option in options] if today else []
    shares = [saving_percent(findings.baseline or 0.0, option.cost) for option in options]
    priced = any(plan.move_cost for plan in plans)
    return Table(
        "Saving against the number of moves",
        {
            "Moves": [option.moves for option in options],
            "Cost": [option.cost for option in options],
            "Saving": [None if share is None else Share(share / 100) for share in shares],
            _with_unit("Move cost", economics.currency): [plan.move_cost for plan in plans] if priced else [],
            "Payback": [
                wording.periods(economics, plan.payback) if plan.payback and findings.baseline else None
                for plan in plans
            ],
            "Facilities moved": [listed([problem.names[each] for each in plan.moved]) for plan in plans],
        },
        note="The best layout found for each number of moves that adds to the saving.",
    )


def flows_table(findings: Findings, most: int) -> Table:
    """The costliest flows. One more row holds the rest, so that the column adds up to the layout's cost."""
    ledger, names = findings.ledger, findings.problem.names
    ranked = np.argsort(-np.abs(ledger.costs), kind="stable")
    ranked = ranked[ledger.placed[ranked]]
    shown, rest = (ranked, ranked[:0]) if len(ranked) <= most + 1 else (ranked[:most], ranked[most:])
    blank: list[Value] = [None] * bool(len(rest))
    costs = ledger.costs[shown].tolist() + [sum(ledger.costs[rest].tolist())] * len(blank)
    priced = (ledger.unit_costs[shown] != 1).any()
    return Table(
        "Costliest flows",
        {
            "From": [names[source] for source in ledger.sources[shown]]
            + [counted(len(rest), "other flow")] * len(blank),
            "To": [*(names[target] for target in ledger.targets[shown]), *blank],
            "Flow": ledger.amounts[shown].tolist() + blank,
            "Unit cost": ledger.unit_costs[shown].tolist() + blank if priced else [],
            _with_unit("Distance", findings.problem.site.unit): ledger.distances[shown].tolist() + blank,
            "Cost": costs,
            "Share": _shares(costs),
        },
        totals={"From": "Total", "Cost": findings.cost},
        ends_with_rest=bool(blank),
        note=f"Each costs its flow × {'unit cost × ' if priced else ''}distance."
        + (" A flow without direction counts once." if ledger.mutual.any() else ""),
    )


def facilities_table(findings: Findings) -> Table:
    problem, cells = findings.problem, findings.layout.cells
    by_facility = findings.ledger.by_facility(problem.size)
    order = np.argsort(-by_facility, kind="stable").tolist()
    costs = by_facility[order].tolist()
    areas = _areas(findings, order)
    return Table(
        "Cost per facility",
        {
            "No.": [facility + 1 for facility in order],
            "Facility": [problem.names[facility] for facility in order],
            "Location": [locations_label(problem.site, cells[facility]) or OFF_PLAN for facility in order],
            **areas,
            "Cost": costs,
            "Share": _shares(costs),
        },
        totals={"Facility": "Total", "Cost": findings.cost, **{key: sum(areas[key]) for key in areas}},
        note="Each facility bears half the cost of every flow that it sends or receives.",
        facilities=order,
        alerts={row for row, facility in enumerate(order) if not cells[facility]},
    )


def _areas(findings: Findings, order: Sequence[int]) -> dict[str, list[float]]:
    problem, site = findings.problem, findings.problem.site
    if not findings.has_areas or not isinstance(site, Grid):
        return {}
    cell, unit = site.cell_size**2, site.unit and f"{site.unit}²"
    return {
        _with_unit("Area required", unit): [
            problem.facilities[each].area or problem.cell_counts[each] * cell for each in order
        ],
        _with_unit("Area placed", unit): [len(findings.layout.cells[each]) * cell for each in order],
    }


def rules_table(findings: Findings) -> Table:
    """Every rule, and then every fault that breaks none: a wrong area, a bad shape, a missing way."""
    problem, today = findings.problem, findings.other_today
    faults = [violation.message.removesuffix(".") for violation in findings.violations if not violation.rule]
    states = _rule_states(problem, findings.layout) + ["Fault"] * len(faults)
    blank: list[Value] = [None] * len(faults)
    return Table(
        "Rules and checks",
        {
            "Rule": [*map(problem.describe, problem.rules), *faults],
            _with_unit("Distance", problem.site.unit): [
                *(_rule_distance(problem, findings.layout, rule) for rule in problem.rules),
                *blank,
            ],
            "State": states,
            "Today": [*_rule_states(problem, today), *blank] if today else [],
        },
        note=wording.rules_sentence(findings),
        alerts={row for row, state in enumerate(states) if state != HOLDS},
    )


def _rule_states(problem: Problem, layout: Layout) -> list[str]:
    broken = {violation.rule for violation in broken_rules(problem, layout)}
    return [
        "Broken" if rule in broken else HOLDS if _covers(layout, rule) else "Not placed"
        for rule in problem.rules
    ]


def _rule_distance(problem: Problem, layout: Layout, rule: Rule) -> float | None:
    if rule.other is None or not _covers(layout, rule):
        return None
    return rule_distance(problem, layout, rule)


def _covers(layout: Layout, rule: Rule) -> bool:
    return all(layout.cells[facility] for facility in rule.facilities)


def scenarios_table(findings: Findings) -> Table:
    project, problem, today = findings.project, findings.problem, findings.project.today
    layouts = scenario_layouts(findings)
    costs = [layout_cost(problem, layout) for _, layout in layouts]
    moved = [layout.moved_from(today) if today else [] for _, layout in layouts]
    against = findings.cost if findings.baseline is None else findings.baseline
    savings = [
        saving_percent(against, cost) if layout.complete and layout != (today or project.layout) else None
        for cost, (_, layout) in zip(costs, layouts, strict=True)
    ]
    faults = [len(violations(problem, layout)) for _, layout in layouts]
    prices = [sum(problem.facilities[facility].move_cost for facility in each) for each in moved]
    return Table(
        "Scenarios compared",
        {
            "Scenario": [name + ("" if layout.complete else " (incomplete)") for name, layout in layouts],
            "Cost": costs,
            "Saving": [None if saving is None else Share(saving / 100) for saving in savings],
            "Moved": [len(each) for each in moved] if today else [],
            _with_unit("Move cost", project.economics.currency): prices if any(prices) else [],
            "Broken rules and faults": faults if problem.rules or any(faults) else [],
        },
        note=f"Savings are against {'the layout of this report' if findings.baseline is None else 'today'}.",
        alerts={row for row, count in enumerate(faults) if count},
    )


def scenario_layouts(findings: Findings) -> list[tuple[str, Layout]]:
    """Today's layout, the one reported and the named scenarios; nothing where there is just one."""
    project = findings.project
    layouts = [("Today", findings.other_today)] if findings.other_today else []
    layouts.append((findings.plan_title, project.layout))
    layouts += [(scenario.name, scenario.layout) for scenario in project.scenarios]
    return layouts if project.scenarios else []


def drawing_lists(findings: Findings) -> dict[str, list[str]]:
    """The moves and the rules as lines under a title, for a drawing, which has no place for tables."""
    problem, moves = findings.problem, moves_table(findings).columns
    steps = zip(moves["Step"], moves["Facility"], moves["From"], moves["To"], strict=True)
    broken = {violation.rule for violation in findings.violations}
    lists = {
        "Moves, in order": [f"{step}. {name}: {source} to {target}" for step, name, source, target in steps],
        "Rules and checks": [violation.message.removesuffix(".") for violation in findings.violations]
        + [problem.describe(rule) for rule in problem.rules if rule not in broken],
    }
    return {title: lines for title, lines in lists.items() if lines}


def _shares(costs: Sequence[float]) -> list[Value]:
    """Shares of a total mean nothing once some of its parts are negative."""
    total = sum(costs)
    return [Share(cost / total) for cost in costs] if 0 < total < math.inf and min(costs) >= 0 else []


def _with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading
