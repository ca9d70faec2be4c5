"""QAPLIB's problem files (.dat) and solution files (.sln)."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qaplayout.files.grid_recovery import recover_grid
from qaplayout.files.placement import place_points
from qaplayout.model.addresses import location_number
from qaplayout.model.arrays import Floats
from qaplayout.model.cost import layout_cost
from qaplayout.model.errors import MAX_FACILITIES, InputError
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.site import Grid, Points, Site
from qaplayout.model.text import counted, number

_TOKEN = re.compile(r"[^\s,;\x1a]+")
_NUMBER = re.compile(r"[-+]?([0-9]{1,18}\.?[0-9]*|\.[0-9]+)([eE](-[0-9]{1,3}|\+?0*1?[0-9]))?")


def parse_dat(text: str, source: str) -> Problem:
    first, second = _matrices(text, source)
    second_grid = recover_grid(second)
    first_grid = None if second_grid else recover_grid(first)
    distances_first = bool(first_grid) or (not second_grid and _likeness(first) > _likeness(second))
    table, chart = (first, second) if distances_first else (second, first)
    names = tuple(str(index + 1) for index in range(len(table)))
    site: Site = first_grid or second_grid or Points(names, place_points(table), table, unit="")
    return Problem(site, tuple(map(Facility, names)), Flows(chart), distances_first=distances_first)


def _matrices(text: str, source: str) -> tuple[Floats, Floats]:
    if not (head := _TOKEN.search(text)):
        raise InputError(f"{source} is empty.")
    if not re.fullmatch(r"0*[1-9][0-9]{0,30}", head[0]):
        raise InputError(f"{source} must start with the number of facilities, not “{head[0][:40]}”.")
    if (size := int(head[0][-31:])) > MAX_FACILITIES:
        raise InputError(f"{source} has {size:,} facilities; the limit is {MAX_FACILITIES:,} facilities.")
    needed = 2 * size * size
    # Commas are no separators here, or a decimal comma would shift every number after it.
    tokens = text.rstrip("\x1a \r\n").split(maxsplit=needed + 4)[1:]
    values = _numbers(tokens[: needed + 3], text, source)
    # Some collections put the best known cost beside n.
    beside_size = len(text.lstrip().partition("\n")[0].split(maxsplit=3)) - 1
    if 0 < beside_size <= 2 and len(tokens) == needed + beside_size:
        values = values[beside_size:]
    if len(values) != needed:
        found = f"it ends after {len(values):,}" if len(values) < needed else "it has more"
        raise InputError(f"{source}: two {size} × {size} matrices take {needed:,} numbers, but {found}.")
    first, second = values.reshape(2, size, size)
    return first, second


def _numbers(tokens: Sequence[str], text: str, source: str) -> Floats:
    if faulty := {token for token in set(tokens) if not _NUMBER.fullmatch(token)}:
        token = next(token for token in tokens if token in faulty)
        words = (re.split(r"[\s;]+" if "," in token else r"[\s,;]+", line) for line in text.splitlines())
        line = next((index for index, each in enumerate(words, start=1) if token in each), 1)
        raise InputError(f"{source}, line {line}: “{token[:40]}” is not a number.")
    return np.array(tokens, dtype=np.float64)


def _likeness(table: Floats) -> float:
    """How much it looks like distances: few zeros, symmetric, and no short cuts through a third place."""
    stride = len(table) // 60 + 1
    sample = table[::stride, ::stride]
    others = ~np.eye(len(sample), dtype=bool)
    if not others.any():
        return 0.0
    no_short_cut = (sample[:, :, None] + sample >= sample[:, None, :]).mean()
    return float(2 * (sample > 0)[others].mean() + (sample == sample.T).mean() + 2 * no_short_cut)


def parse_sln(text: str, source: str, problem: Problem) -> tuple[Layout, list[str]]:
    """The layout, and warnings. The stated cost tells which way round the permutation is meant."""
    stated, order = _permutation(text, source, problem)
    locations = _numbered_locations(problem.site)
    readings = [order]
    if sorted(order) == list(range(len(locations))):
        readings.insert(0 if problem.distances_first else 1, np.argsort(order).tolist())
    layouts = [Layout.of_locations(locations[index] for index in reading) for reading in readings]
    usable = set(problem.site.free.tolist())
    if not (layouts := [layout for layout in layouts if usable.issuperset(layout.occupants)]):
        raise InputError(f"{source} puts a facility on a cell that is blocked, an aisle or a lift.")
    for counting in _countings(problem):
        for layout in layouts:
            if math.isclose(layout_cost(counting, layout), stated, rel_tol=1e-12, abs_tol=1e-9):
                return layout, []
    costs = [layout_cost(problem, layout) for layout in layouts]
    # A cost that is only a slip of the pen away still says which reading was meant.
    near = [index for index, cost in enumerate(costs) if math.isclose(cost, stated, rel_tol=0.01)]
    chosen = near[0] if near else 0
    warning = f"{source} states a cost of {number(stated)}, but its layout costs {number(costs[chosen])}."
    return layouts[chosen], [warning]


def _countings(problem: Problem) -> list[Problem]:
    """The problem, and the same with each pair counted twice or once, as the file's writer may have."""
    flows = problem.flows
    if not np.array_equal(flows.chart, flows.chart.T):
        return [problem]
    return [problem, replace(problem, flows=replace(flows, between=not flows.between))]


def _permutation(text: str, source: str, problem: Problem) -> tuple[float, list[int]]:
    """The stated cost, and the entries counted from 0."""
    values = _numbers(_TOKEN.findall(text), text, source).tolist()
    if len(values) < 2:
        raise InputError(f"{source} must start with the number of facilities and the cost.")
    size, stated, *entries = values
    if size != problem.size:
        raise InputError(f"{source} is a layout of {size:g} facilities, but the problem has {problem.size}.")
    if len(entries) != size:
        raise InputError(f"{source} lists {counted(len(entries), 'location')} for {size:g} facilities.")
    first, count = 0 if 0 in entries else 1, len(_numbered_locations(problem.site))
    seen = set()
    for entry in entries:
        if entry != int(entry) or not first <= entry < first + count:
            raise InputError(f"{source}: {entry:g} is not a number from {first} to {first + count - 1}.")
        if entry in seen:
            raise InputError(f"{source}: {entry:g} stands twice in the permutation.")
        seen.add(entry)
    return stated, [int(entry) - first for entry in entries]


def _numbered_locations(site: Site) -> Sequence[int]:
    return site.numbering if isinstance(site, Grid) and site.numbering else range(site.size)


def sln_text(problem: Problem, layout: Layout) -> str:
    """n, the cost and the permutation, in the direction of the problem's own .dat file."""
    for name, cells in zip(problem.names, layout.cells, strict=True):
        if len(cells) != 1:
            has = f"has {len(cells):,}" if cells else "is not placed"
            raise InputError(f"A .sln file gives each facility one location, but {name} {has}. Use .csv.")
    if not math.isfinite(cost := layout_cost(problem, layout)):
        raise InputError("A .sln file states the cost, but some flow of this layout has no way. Use .csv.")
    order = [location_number(problem.site, cells[0]) for cells in layout.cells]
    if problem.distances_first and problem.size == len(_numbered_locations(problem.site)):
        order = (np.argsort(order) + 1).tolist()
    return f"{problem.size} {cost:.15g}\n{' '.join(map(str, order))}\n"
