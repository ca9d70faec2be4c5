"""Changes of a layout by hand. A change that cannot be made raises an InputError that says why."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from qaplayout.model.checks import connected, shape_fault
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.problem import Problem
from qaplayout.model.site import Grid, Kind, Metric
from qaplayout.model.text import counted
from qaplayout.model.walkways import walkways


def dropped(problem: Problem, layout: Layout, facility: int, target: int, held: int | None = None) -> Layout:
    """The facility, held by its cell `held`, let go on `target`. Dropped on another, the two exchange."""
    site, own = problem.site, layout.cells[facility]
    if isinstance(site, Grid) and site.cells[target] != Kind.FREE:
        raise InputError(
            {Kind.AISLE: "That is an aisle", Kind.LIFT: "That is a lift"}.get(
                Kind(site.cells[target]), "That cell is blocked"
            )
        )
    other = layout.occupants.get(target, facility)
    if other != facility:
        return _exchanged(problem, layout, facility, other)
    if target == held:
        return layout
    if not isinstance(site, Grid) or problem.cell_counts[facility] == 1:
        return layout.with_moves({facility: (target,)})
    room = _vacant(site, layout) | set(own)
    cells = _shifted(site, own, held, target) if held is not None else ()
    if not cells or not room.issuperset(cells):
        cells = _fitted(problem, site, facility, room, target)
    return layout.with_moves({facility: cells})


def _vacant(grid: Grid, layout: Layout) -> set[int]:
    return set(grid.free.tolist()) - layout.occupants.keys()


def _shifted(grid: Grid, cells: Cells, held: int, target: int) -> Cells:
    """The same shape elsewhere, or nothing if it would leave the grid."""
    _, rows, columns = grid.positions(cells)
    (_, from_row, from_column), (floor, row, column) = grid.position(held), grid.position(target)
    rows, columns = rows + row - from_row, columns + column - from_column
    if min(rows.min(), columns.min()) < 0 or rows.max() >= grid.rows or columns.max() >= grid.columns:
        return ()
    return tuple(((floor * grid.rows + rows) * grid.columns + columns).tolist())


def _exchanged(problem: Problem, layout: Layout, facility: int, other: int) -> Layout:
    site, counts = problem.site, problem.cell_counts
    own, others = layout.cells[facility], layout.cells[other]
    if not isinstance(site, Grid) or counts[facility] == counts[other]:
        return layout.with_moves({facility: others, other: own})
    room = _vacant(site, layout) | set(own) | set(others)
    if not own:
        return layout.with_moves(
            {facility: _fitted(problem, site, facility, room, _middle(site, others)), other: ()}
        )
    options = _exchanges_within(problem, site, (facility, other), own, others)
    for first, second in ((facility, other), (other, facility)):
        try:
            cells = _fitted(problem, site, first, room, _middle(site, layout.cells[second]))
            left = room.difference(cells)
            seed = _middle(site, layout.cells[first], among=left.intersection([*own, *others]) or left)
            options.append({first: cells, second: _fitted(problem, site, second, left, seed)})
        except InputError:
            continue
    if not options:
        larger = max(facility, other, key=counts.__getitem__)
        raise InputError(
            f"{problem.names[larger]} needs {counted(counts[larger], 'cell')} and does not fit there"
        )
    return layout.with_moves(min(options, key=lambda moves: _ugliness(problem, site, moves)))


def _exchanges_within(
    problem: Problem, grid: Grid, pair: tuple[int, int], own: Cells, others: Cells
) -> list[dict[int, Cells]]:
    """Neighbours change sides within their joint space, cut across its rows or its columns."""
    (facility, other), joint = pair, np.array([*own, *others])
    count = problem.cell_counts[facility]
    if count + problem.cell_counts[other] != len(joint) or not connected(grid, (*own, *others)):
        return []
    _, rows, columns = grid.positions(joint)
    options = []
    for along, across in ((columns, rows), (rows, columns)):
        if way := np.sign(along[: len(own)].mean() - along[len(own) :].mean()):
            order = joint[np.lexsort((across, way * along))].tolist()
            moves = {facility: tuple(sorted(order[:count])), other: tuple(sorted(order[count:]))}
            if all(connected(grid, cells) for cells in moves.values()):
                options.append(moves)
    return options


def _ugliness(problem: Problem, grid: Grid, moves: dict[int, Cells]) -> tuple[int, int]:
    """How many of the shapes could not be built or reached, then how far they are from rectangles."""
    faults = gaps = 0
    for facility, cells in moves.items():
        _, rows, columns = grid.positions(cells)
        faults += bool(shape_fault(grid, cells, problem.facilities[facility].max_aspect))
        faults += grid.metric == Metric.AISLE and not walkways(grid).touches[list(cells)].any()
        gaps += int((np.ptp(rows) + 1) * (np.ptp(columns) + 1)) - len(cells)
    return faults, gaps


def _middle(grid: Grid, cells: Cells, among: Collection[int] | None = None) -> int:
    """The cell, of `cells` or of `among`, that is nearest the centroid of `cells`."""
    candidates = sorted(cells if among is None else among)
    if not candidates:
        raise InputError("There is no room")
    floors, rows, columns = grid.positions(cells)
    at_floors, at_rows, at_columns = grid.positions(candidates)
    away = np.hypot(at_rows - rows.mean(), at_columns - columns.mean()) + grid.size * (at_floors != floors[0])
    return candidates[away.argmin()]


def _fitted(problem: Problem, grid: Grid, facility: int, room: set[int], seed: int) -> Cells:
    """The best shape for a facility that `room` has at `seed`: a rectangle where one fits."""
    count = problem.cell_counts[facility]
    options = _rectangles(grid, count, problem.facilities[facility].max_aspect, room, seed)
    options += filter(None, [] if options else [_grown(grid, count, room, seed)])
    if not options:
        raise InputError(f"{problem.names[facility]} needs {counted(count, 'cell')} and does not fit there")
    return min(options, key=lambda cells: _ugliness(problem, grid, {facility: cells}))


def _rectangles(grid: Grid, count: int, max_aspect: float, room: set[int], seed: int) -> list[Cells]:
    """For each width, the vacant box over `seed` that is best centred on it; squarest first."""
    floor, row, column = grid.position(seed)
    vacant = np.zeros(grid.size, dtype=np.int64)
    vacant[list(room)] = 1
    sums = np.pad(vacant.reshape(grid.shape)[floor].cumsum(axis=0).cumsum(axis=1), (1, 0))
    sizes = [(math.ceil(count / width), width) for width in range(1, min(count, grid.columns) + 1)]
    found = []
    for height, width in sorted(sizes, key=lambda size: max(size) / min(size)):
        if height > grid.rows or max(height, width) > max_aspect * min(height, width):
            continue
        inside = (
            sums[height:, width:] - sums[:-height, width:] - sums[height:, :-width] + sums[:-height, :-width]
        )
        first_row, first_column = max(row - height + 1, 0), max(column - width + 1, 0)
        corners = np.argwhere(inside[first_row : row + 1, first_column : column + 1] == height * width)
        if len(corners):
            corners += (first_row, first_column)
            off_centre = np.abs(corners - (row - (height - 1) / 2, column - (width - 1) / 2)).sum(axis=1)
            corner = grid.location(floor, *corners[off_centre.argmin()].tolist())
            found.append(grid.rectangle(corner, corner + (height - 1) * grid.columns + width - 1)[:count])
    return found


def _grown(grid: Grid, count: int, room: set[int], seed: int) -> Cells:
    """The first cells that a flood from `seed` reaches, or nothing if it ends too soon."""
    reached, seen = [seed], {seed}
    for cell in reached:
        if len(reached) >= count:
            return tuple(sorted(reached[:count]))
        fresh = [side for side in grid.neighbours(cell) if side in room and side not in seen]
        seen.update(fresh)
        reached += fresh
    return ()


def reshaped(problem: Problem, layout: Layout, facility: int, cells: Collection[int]) -> Layout:
    """The facility on the free ones of these cells, which it takes from whoever has them."""
    site = problem.site
    if not isinstance(site, Grid):
        raise InputError("On a list of locations, a facility takes exactly one")
    taken = {cell for cell in cells if site.cells[cell] == Kind.FREE}
    if len({site.position(cell)[0] for cell in taken}) > 1:
        raise InputError(f"{problem.names[facility]} must stay on one floor")
    losers = {layout.occupants[cell] for cell in taken if cell in layout.occupants}
    return layout.with_moves(
        {loser: set(layout.cells[loser]) - taken for loser in losers} | {facility: taken}
    )


def with_area_following(problem: Problem, layout: Layout, facility: int) -> Problem:
    """Makes the area that a facility covers the area that it requires."""
    count, site = len(layout.cells[facility]), problem.site
    if count in (0, problem.cell_counts[facility]) or not isinstance(site, Grid):
        return problem
    facilities = list(problem.facilities)
    facilities[facility] = replace(facilities[facility], area=count * site.cell_size**2)
    return replace(problem, facilities=tuple(facilities))


def with_door_at(problem: Problem, layout: Layout, cell: int) -> Layout:
    site = problem.site
    if not isinstance(site, Grid) or site.metric != Metric.AISLE:
        raise InputError("Doors only count when distance is measured along the aisles")
    if cell not in layout.occupants or not walkways(site).touches[cell]:
        raise InputError("A door is a facility's cell that touches an aisle or a lift")
    return layout.with_door(cell)
