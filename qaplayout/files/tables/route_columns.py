"""Works out which columns of routings hold the route."""

import re
from collections.abc import Sequence

from qaplayout.files.kinds import Role
from qaplayout.files.sheet import Cell, cell_text
from qaplayout.files.tables.columns import Column

_COUNT = re.compile(
    r"\d+( (st|nd|rd|th)\b)?|\b(first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth)\b"
)


def route_roles(free: Sequence[Column]) -> dict[int, Role]:
    """A column of whole routes; one for each step or facility; or one of places, with step numbers."""
    written = [column for column in free if column.has_arrows]
    if len(written) == 1 and not re.search(r"\d$", written[0].title):
        return {written[0].index: Role.ROUTE}
    if steps := _numbered(free):
        return _running_on([column.index for column in steps], free)
    if steps := _facilities(free):
        return {column.index: Role.ROUTE for column in steps}
    if not (places := [column for column in free if column.match(Role.ROUTE)]):
        return {}
    counters = [column for column in free if column.match(Role.SEQUENCE) and column.numeric]

    def merit(column: Column) -> tuple[int, ...]:
        match = column.match(Role.ROUTE)
        whole_routes = not counters and column.holds_routes
        return (
            column.known,
            column not in counters,
            whole_routes,
            match.certainty,
            not column.numeric,
            match.exact,
        )

    route = max(places, key=merit)
    roles = _running_on([route.index], free)
    if len(roles) == 1 and (counters := [column for column in counters if column is not route]):
        roles[max(counters, key=lambda column: column.match(Role.SEQUENCE).certainty).index] = Role.SEQUENCE
    return roles


def _running_on(steps: list[int], free: Sequence[Column]) -> dict[int, Role]:
    """A route may have more steps than the header has titles."""
    for column in free:
        if column.index == steps[-1] + 1 and not column.title and column.cells:
            steps = [*steps, column.index]
    return dict.fromkeys(steps, Role.ROUTE)


def _numbered(free: Sequence[Column]) -> list[Column]:
    """Columns such as "Op 10", "Op 20". Of several such series, the one of places and not that of times."""
    series: dict[str, list[Column]] = {}
    for column in free:
        stem = _COUNT.sub("#", column.words)
        if "#" in stem or column.match(Role.ROUTE):
            series.setdefault(stem, []).append(column)

    def merit(columns: list[Column]) -> tuple[int, ...]:
        named = columns[0].match(Role.ROUTE)
        return not any(column.numeric for column in columns), bool(named), named.certainty, len(columns)

    best = max((columns for columns in series.values() if len(columns) > 1), key=merit, default=[])
    # Years or months of demand are numbered too.
    others = [column for column in free if column not in best and column.match(Role.ROUTE)]
    return [] if others and best and best[0].numeric and not best[0].match(Role.ROUTE) else best


def step_numbers(cell: Cell) -> list[int]:
    """Such as "2, 5": the steps of a route at which it visits a facility."""
    text = cell_text(cell)
    return list(map(int, re.findall(r"\d+", text))) if re.fullmatch(r"\d{1,4}([ ,;/]+\d{1,4})*", text) else []


def _facilities(free: Sequence[Column]) -> list[Column]:
    """Columns that are named for facilities, and in which each product's steps are counted off."""
    columns = [column for column in free if column.worded and all(map(step_numbers, column.cells))]
    if len(columns) < 3:
        return []
    scan, row = columns[0].scan, columns[0].row
    rows = scan.cells[row + 1 : row + 30, [column.index for column in columns]]
    routes = [sorted(step for cell in cells for step in step_numbers(cell)) for cells in rows]
    counted = [
        steps[0] in (1, 10) and steps == [steps[0] * (index + 1) for index in range(len(steps))]
        for steps in routes
        if len(steps) > 1
    ]
    return columns if 2 * sum(counted) > len(counted) else []
