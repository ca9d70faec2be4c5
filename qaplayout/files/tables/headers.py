"""Finds a list's header, and works out what each column means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from qaplayout.files.kinds import REQUIRED_ROLES, ROLES, Role, TableKind
from qaplayout.files.numbers import is_date, is_number
from qaplayout.files.sheet import cell_text
from qaplayout.files.tables.columns import Column, columns_under
from qaplayout.files.tables.route_columns import route_roles
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary.columns import Certainty
from qaplayout.files.vocabulary.labels import RULE_WORDS
from qaplayout.files.vocabulary.words import plain_words

_ROWS_ABOVE = 30
_NUMERIC_ROLES = (
    Role.FLOW,
    Role.UNIT_COST,
    Role.QUANTITY,
    Role.UNIT_LOAD,
    Role.AREA,
    Role.LENGTH,
    Role.WIDTH,
    Role.DISTANCE,
)
_PAIR_VALUES = {
    TableKind.RELATIONSHIPS: Role.LETTER,
    TableKind.FLOW_LIST: Role.FLOW,
    TableKind.DISTANCES: Role.DISTANCE,
}


@dataclass(frozen=True)
class Header:
    kind: TableKind
    row: int
    """The row above the first entry. It need not hold any words, or lie on the sheet."""
    roles: dict[int, Role]
    guessed: tuple[int, ...] = ()
    """The columns whose role the user should be told of."""


def find_header(scan: Scan, kinds: Sequence[TableKind]) -> Header | None:
    """The first row whose words name the columns that one of these kinds needs."""
    rows = [row for row in scan.rows[:_ROWS_ABOVE] if _may_be_header(scan, row)]
    single = {row: columns_under(scan, row) for row in rows}
    double = {
        row: columns_under(scan, row, two_rows=True)
        for row in rows
        if row - 1 in rows and 1 < sum(column.worded for column in single[row]) == scan.filled[row].sum()
    }
    for candidates in (single, double):
        for kind in (kind for kind in REQUIRED_ROLES if kind in kinds):
            for row, columns in candidates.items():
                if any(column.worded for column in columns) and (header := _header(scan, kind, row, columns)):
                    return header
    return None


def _may_be_header(scan: Scan, row: int) -> bool:
    """Spares looking at each row of a large chart."""
    cells = scan.cells[row, scan.filled[row]][:12].tolist()
    return sum(not is_number(cell) for cell in cells) > (len(cells) > 3)


def _header(scan: Scan, kind: TableKind, row: int, columns: list[Column]) -> Header | None:
    chosen = named_columns(kind, columns)
    guessed = [
        column
        for role, column in chosen.items()
        if role not in (*REQUIRED_ROLES[kind], Role.PRODUCT) and _doubtful(column, role)
    ]
    if kind in _PAIR_VALUES and (value := _unnamed_value(scan, kind, chosen, columns)):
        chosen[_PAIR_VALUES[kind]] = value
        guessed += [value] if len(columns) > 3 and kind != TableKind.RELATIONSHIPS else []
    roles = {column.index: role for role, column in chosen.items()}
    if kind == TableKind.ROUTINGS and Role.QUANTITY in chosen:
        roles |= route_roles([column for column in columns if column.index not in roles])
    if set(roles.values()).issuperset(REQUIRED_ROLES[kind]) and _credible(scan, kind, roles, columns):
        return Header(kind, row, roles, tuple(column.index for column in guessed))
    return None


def _doubtful(column: Column, role: Role) -> bool:
    return bool(match := column.match(role)) and match.certainty == Certainty.DOUBTFUL


def named_columns(kind: TableKind, columns: Sequence[Column]) -> dict[Role, Column]:
    """Each role takes the best of the columns that name no other role better."""
    wanted = [role for role in ROLES[kind] if role not in (Role.ROUTE, Role.SEQUENCE)]
    chosen = _twins(columns) if kind in _PAIR_VALUES else {}

    def closest(column: Column) -> int:
        return max((column.match(role).closeness for role in wanted if _fits(column, role)), default=0)

    for role in sorted(wanted, key=lambda role: role not in REQUIRED_ROLES[kind]):
        free = [column for column in columns if column.match(role) and column not in chosen.values()]
        fitting = [column for column in free if _fits(column, role)]
        best = [column for column in fitting if column.match(role).closeness == closest(column)]
        # A column of just this name is taken even if it is full of mistakes, so that they are reported.
        exact = [column for column in free if column.match(role).exact and not _doubtful(column, role)]
        if role not in chosen and (
            found := best or (fitting if role in REQUIRED_ROLES[kind] else []) or exact
        ):
            chosen[role] = max(found, key=lambda column: _merit(column, role))
    if kind == TableKind.FLOW_LIST:
        _drop_derived(chosen, columns)
    elif kind in (TableKind.FACILITIES, TableKind.LOCATIONS):
        _find_names(ROLES[kind][0], chosen, columns)
    return chosen


def _fits(column: Column, role: Role) -> bool:
    if role in _NUMERIC_ROLES:
        return column.numeric or not column.cells
    if role == Role.LETTER:
        return column.lettered or not column.cells
    return role not in (Role.FROM, Role.TO) or not column.dated


def _merit(column: Column, role: Role) -> tuple[int, ...]:
    """Of equal columns, the leftmost is taken."""
    match = column.match(role)
    names = role in (Role.FROM, Role.TO, Role.FACILITY)
    return (
        bool(column.cells),
        names and column.known,
        match.certainty,
        match.exact,
        names and not column.numeric,
        match.closeness,
    )


def _twins(columns: Sequence[Column]) -> dict[Role, Column]:
    """Two columns such as "Room A" and "Room B". With a third, or a product, they are steps of a route."""
    if any(column.match(Role.FROM).exact for column in columns):
        return {}
    stems: dict[str, list[Column]] = {}
    for column in columns:
        if found := re.fullmatch(r"(?:(?:first|second|third) )?(\D{3,}?)(?: [123abcij])?", column.words):
            stems.setdefault(found[1], []).append(column)
    for stem, (first, second) in ((stem, pair) for stem, pair in stems.items() if len(pair) == 2):
        routed = any(column.match(Role.PRODUCT) for column in columns if column not in (first, second))
        is_entry = any(plain_words(cell_text(cell)).startswith(stem) for cell in first.cells + second.cells)
        if first.match(Role.FACILITY) and not routed and not is_entry:
            return {Role.FROM: first, Role.TO: second}
    return {}


def _drop_derived(chosen: dict[Role, Column], columns: Sequence[Column]) -> None:
    """Leaves out a cost that is the flow times something, and a unit load beside trips already counted."""
    flow, cost, load = (chosen.get(role) for role in (Role.FLOW, Role.UNIT_COST, Role.UNIT_LOAD))
    if flow and cost and any(cost.is_product_of(flow, other) for other in columns if other is not cost):
        del chosen[Role.UNIT_COST]
    if load and not (
        flow
        and flow.match(Role.FLOW).certainty != Certainty.SURE
        and load.match(Role.UNIT_LOAD).certainty == Certainty.SURE
    ):
        del chosen[Role.UNIT_LOAD]


def _find_names(role: Role, chosen: dict[Role, Column], columns: Sequence[Column]) -> None:
    """Beside areas or coordinates, names may stand under any header."""
    if not chosen.keys() & {Role.AREA, Role.WIDTH, Role.MOVE_COST, Role.X}:
        return
    free = [column for column in columns if column.title and column not in chosen.values()]
    if role in chosen and (chosen[role].known or role == Role.LOCATION):
        return
    known = [column for column in free if column.known and role == Role.FACILITY]
    words = [column for column in free if column.cells and not column.numeric and column.distinct]
    if found := known or ([] if role in chosen else words):
        chosen[role] = found[0]


def _unnamed_value(
    scan: Scan, kind: TableKind, chosen: dict[Role, Column], columns: Sequence[Column]
) -> Column | None:
    """Beside a "from" and a "to", the letters or numbers may stand under any header."""
    if _PAIR_VALUES[kind] in chosen or not (Role.FROM in chosen and Role.TO in chosen):
        return None
    free = [column for column in columns if column not in chosen.values()]
    if kind == TableKind.RELATIONSHIPS:
        has_flow = any(column.match(Role.FLOW) and column.numeric for column in free)
        return next((column for column in free if column.lettered and not has_flow), None)
    if kind == TableKind.FLOW_LIST and scan.kind != kind:
        free = [column for column in free if not column.match(Role.DISTANCE)]
    return next((column for column in free if column.numeric and column.index > chosen[Role.TO].index), None)


def _credible(scan: Scan, kind: TableKind, roles: dict[int, Role], columns: Sequence[Column]) -> bool:
    """Titles and entries can hold a header's words too."""
    by_role = {roles[column.index]: column for column in reversed(columns) if column.index in roles}
    exact = {role for role, column in by_role.items() if column.match(role).exact}
    figures = [column.index for column in columns if is_number(column.title) or is_date(column.title)]
    if Role.FROM in by_role:
        start, end = by_role[Role.FROM], by_role[Role.TO]
        letters = len(start.title) == len(end.title) == 1 and (start.words, end.words) != ("i", "j")
        named = exact >= {Role.FROM, Role.TO} and min(len(start.title), len(end.title)) > 1
        # A figure after the first word makes it a period, as in "From, 1 May, to, 31 May".
        if letters or start.index + 1 in figures or (figures and not named) or end.dated:
            return False
    elif figures and kind != TableKind.ROUTINGS and not exact.issuperset(REQUIRED_ROLES[kind]):
        return False
    match kind:
        case TableKind.RULES:
            words = (plain_words(cell_text(cell)) for cell in by_role[Role.RULE].cells)
            return scan.kind == kind or any(word in RULE_WORDS for word in words)
        case TableKind.RELATIONSHIPS:
            return scan.kind == kind or by_role[Role.LETTER].lettered
        case TableKind.ROUTINGS:
            if sum(column.worded for column in columns) < 2:
                return False
            steps = list(roles.values()).count(Role.ROUTE)
            return Role.PRODUCT in by_role or steps > 1 or by_role[Role.ROUTE].holds_routes
        case TableKind.FACILITIES:
            alone = sum(column.worded for column in columns) == 1
            return len(roles) > 1 or (bool(exact) and not figures and (not alone or len(columns) == 1))
    return True


def lacking(scan: Scan, kinds: Sequence[TableKind]) -> str:
    """What a header that is nearly complete still needs, or nothing."""
    for row in scan.rows[:_ROWS_ABOVE]:
        columns = columns_under(scan, row)
        for kind, roles, needed in (
            (TableKind.FLOW_LIST, (Role.FROM, Role.TO), Role.FLOW),
            (TableKind.ROUTINGS, (Role.PRODUCT, Role.ROUTE), Role.QUANTITY),
        ):
            if kind in kinds and all(any(column.match(role).exact for column in columns) for role in roles):
                return (
                    f"Row {row + 1} has “{roles[0]}” and “{roles[1]}”, but no column of numbers “{needed}”."
                )
    return ""
