"""Invented projects, each built around a hidden layout that is valid, so a solution is known to exist."""

from dataclasses import replace

import numpy as np

from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.settings import Settings
from qaplayout.model.site import KIND_MARKS, Grid, Metric
from tests.solver.shapes.checker import AISLE, BLOCKED, FREE, LIFT, Checker, pieces


def plan(text, **options):
    """A grid from its picture: a word for each row, and `---` between floors."""
    floors = [floor.split() for floor in text.split("---")]
    cells = bytes(KIND_MARKS.index(mark) for floor in floors for row in floor for mark in row)
    options.setdefault("metric", Metric.AISLE if "~" in text else Metric.RECTILINEAR)
    return Grid(len(floors[0]), len(floors[0][0]), len(floors), cells, **options)


def project_on(grid, areas, rules=(), max_aspect=4.0, **settings):
    """Departments D0, D1… of these numbers of cells, with sparse random flows."""
    random = np.random.default_rng(len(areas))
    facilities = tuple(
        Facility(f"D{index}", float(area) * grid.cell_size**2, max_aspect) for index, area in enumerate(areas)
    )
    problem = Problem(grid, facilities, random_flows(len(areas), random), tuple(rules))
    return replace(Project.of(problem), settings=Settings(**settings))


def random_flows(size, random, negative=0.0):
    chart = random.integers(1, 400, (size, size)) / 4 * (random.random((size, size)) < 2 / size)
    chart[np.arange(size - 1), np.arange(1, size)] += random.integers(0, 60, size - 1)
    chart[random.random((size, size)) < negative] *= -1
    return Flows(chart * ~np.eye(size, dtype=bool))


def random_project(seed, side=12, **settings):
    """A project and its hidden layout. Its floors have at most `side` rows and half again as many columns."""
    random = np.random.default_rng(seed)
    shapes = []
    while len(shapes) < 3 or max(map(len, shapes)) == 1:
        grid = _random_grid(random, side)
        aspect = float(random.choice([2, 3, 4, 4, 4, 6]))
        shapes = _partition(grid, aspect, random)
        spare = random.choice([0, 0, 0.1, 0.3, 0.6])
        shapes = [shapes[index] for index in random.permutation(len(shapes)) if random.random() >= spare]
    hidden = Layout(tuple(shapes))
    move_cost = random.choice([0, 0, 300])
    facilities = tuple(
        Facility(f"D{index}", len(cells) * grid.cell_size**2, aspect, move_cost * random.random())
        for index, cells in enumerate(shapes)
    )
    problem = Problem(grid, facilities, random_flows(len(shapes), random, random.choice([0, 0, 0.2])))
    rules = [_random_rule(problem, hidden, random) for _ in range(random.choice([0, 0, 2, 5]))]
    project = Project.of(replace(problem, rules=tuple(rules)))
    limit = None
    if random.random() < 0.5:
        today, damaged = _damaged(hidden, random) if random.random() < 0.4 else (hidden, 0)
        project = replace(project, layout=today, today=today)
        limit = damaged + int(random.integers(5)) if random.random() < 0.6 else None
    return replace(project, settings=Settings(max_moves=limit, seed=seed, **settings)), hidden


def _random_grid(random, side):
    rows, columns = int(random.integers(side // 3, side + 1)), int(random.integers(side // 3, side * 3 // 2))
    floors, metric = int(random.choice([1, 1, 1, 2, 3])), Metric(random.choice(list(Metric)))
    kinds = np.full((floors, rows, columns), FREE, dtype=np.uint8)
    for floor in kinds:
        for _ in range(random.integers(3)):
            corner = floor[:: random.choice([-1, 1]), :: random.choice([-1, 1])]
            corner[: random.integers(rows // 2 + 1), : random.integers(columns // 2 + 1)] = BLOCKED
        for _ in range(random.choice([0, 0, 3])):
            floor[random.integers(rows), random.integers(columns)] = BLOCKED
    spine = random.integers(rows // 3, rows - rows // 3)
    if metric == Metric.AISLE or random.random() < 0.3:
        kinds[:, spine] = AISLE
        kinds[:, :, random.integers(columns, size=random.integers(3))] = AISLE
    if floors > 1 and random.random() < 0.7:
        kinds[:, spine, random.integers(columns, size=random.integers(1, 3))] = LIFT
    size, climb = float(random.choice([0.5, 1, 1, 3])), float(random.choice([2, 10]))
    return Grid(rows, columns, floors, kinds.tobytes(), size, metric, climb)


def _partition(grid, aspect, random):
    """Cuts the free space again and again, straight or with a step, and keeps the sound parts."""
    checker = Checker(Problem(grid, (), Flows.none(0)))
    pending = pieces(place for place, kind in checker.kinds.items() if kind == FREE)
    typical, stepped = len(grid.free) / random.integers(3, 16), random.choice([0, 0.5])
    shapes = []

    def cells_of(part):
        return tuple(sorted(grid.location(*place) for place in part))

    def sound(part):
        return not checker.shape_fault(Facility("A", len(part) * grid.cell_size**2, aspect), cells_of(part))

    while pending:
        part = pending.pop()
        cuts = []
        if len(part) > typical * random.uniform(0.5, 3) or not sound(part):
            for _ in range(6 * (len(part) > 1)):
                axis = random.integers(1, 3)
                ordered = sorted(part, key=lambda place: (place[axis], place))
                count = int(np.clip(len(part) * random.uniform(0.2, 0.8), 1, len(part) - 1))
                if random.random() >= stepped:
                    count = sum(place[axis] < ordered[count][axis] for place in part) or count
                cuts.append(pieces(ordered[:count]) + pieces(ordered[count:]))
        best = max(cuts, key=lambda parts: sum(len(each) for each in parts if sound(each)), default=[])
        if sound(part) and not (best and all(map(sound, best))):
            shapes.append(cells_of(part))
        elif len(part) > typical / 2:
            pending += best
    return shapes


def _random_rule(problem, hidden, random):
    """A rule that the hidden layout keeps, with little to spare."""
    grid, (one, other) = problem.site, random.choice(problem.size, 2, replace=False).tolist()
    cells, choice = hidden.cells[one], random.integers(5)
    if choice == 0:
        return Rule(RuleKind.PIN, one, cells=cells, exact=True)
    if choice == 1:
        return Rule(RuleKind.PIN, one, cells=(int(random.choice(cells)),))
    if choice == 2:
        floors, rows, columns = grid.positions(cells)
        up, left, down, right = random.integers(0, 1 + grid.rows // 3, 4)
        first = grid.location(floors[0], max(0, rows.min() - up), max(0, columns.min() - left))
        row, column = min(grid.rows - 1, rows.max() + down), min(grid.columns - 1, columns.max() + right)
        return Rule(RuleKind.ZONE, one, cells=grid.rectangle(int(first), int(grid.location(0, row, column))))
    kind, factor = (RuleKind.APART, 0.85) if choice == 3 else (RuleKind.NEAR, 1.15)
    return Rule(kind, one, other, distance=factor * Checker(problem).distances(hidden, one)[other])


def _damaged(layout, random):
    """Today's layout, in which one or two departments have since grown or are new, and how many they are."""
    chosen = random.choice(len(layout.cells), random.integers(1, 3), replace=False).tolist()
    moves = {index: layout.cells[index][: random.integers(len(layout.cells[index]))] for index in chosen}
    return layout.with_moves(moves), len(chosen)
