"""Finds a list's header, and works out what each column means."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from qaplayout.files.kinds import REQUIRED_ROLES, ROLES, Role, TableKind
from qaplayout.files.numbers import is_nothing, is_number
from qaplayout.files.sheet import Cell, cell_text
from qaplayout.files.tables.matrix import rating
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary import RULE_WORDS, plain_words, role_match

ARROW = re.compile(r"-{0,2}>+|=>|[→⇒➔➜⟶»＞]")

_ROWS_ABOVE, _WIDEST, _SAMPLE = 30, 60, 30
_EXACT = 10
_NUMERIC_ROLES = (Role.FLOW, Role.UNIT_COST, Role.QUANTITY, Role.UNIT_LOAD, Role.AREA, Role.DISTANCE)


@dataclass(frozen=True)
class Header:
    kind: TableKind
    row: int
    """The row above the first entry. It need not hold any words, or lie on the sheet."""
    roles: dict[int, Role]


def find_header(scan: Scan, kinds: Sequence[TableKind]) -> Header | None:
    """The first row whose words name every column that one of these kinds needs."""
    for kind in REQUIRED_ROLES:
        for row in scan.rows[:_ROWS_ABOVE] if kind in kinds else ():
            roles = named_roles(scan, row, kind)
            if set(roles.values()).issuperset(REQUIRED_ROLES[kind]) and _credible(scan, kind, row, roles):
                return _with_letters(scan, Header(kind, row, roles), kinds)
    return None


def sample(scan: Scan, row: int, column: int) -> list[Cell]:
    """Some of what stands under a header."""
    cells = scan.cells[row + 1 : row + 1 + 10 * _SAMPLE, column].tolist()
    return [cell for cell in cells if not is_nothing(cell) and not str(cell).startswith("---")][:_SAMPLE]


def numeric(cells: Sequence[Cell]) -> bool:
    return 2 * sum(map(is_number, cells)) > len(cells)


def lettered(cells: Sequence[Cell]) -> bool:
    return 2 * sum(bool(rating(cell)) for cell in cells) > len(cells)


def has_arrows(cells: Sequence[Cell]) -> bool:
    return 2 * sum(bool(ARROW.search(re.sub("<[^<>]*>", "", cell_text(cell)))) for cell in cells) > len(cells)


def _words(scan: Scan, row: int) -> dict[int, str]:
    cells = {column: scan.cells[row, column] for column in scan.columns[:_WIDEST]}
    return {column: cell for column, cell in cells.items() if cell != "" and not is_number(cell)}


def named_roles(scan: Scan, row: int, kind: TableKind) -> dict[int, Role]:
    """The best matches are settled first, and of equal ones the leftmost."""
    words = _words(scan, row)
    wanted = [role for role in ROLES[kind] if role not in (Role.ROUTE, Role.SEQUENCE)]
    matches = [(-role_match(word, role), column, role) for column, word in words.items() for role in wanted]
    roles: dict[int, Role] = {}
    for score, column, role in sorted(matches, key=lambda match: match[:2]):
        if score and column not in roles and role not in roles.values():
            cells = sample(scan, row, column)
            if role not in _NUMERIC_ROLES or -score == _EXACT or not cells or numeric(cells):
                roles[column] = role
    if kind == TableKind.ROUTINGS and Role.QUANTITY in roles.values():
        roles |= _route_roles(scan, row, roles)
    return roles


def _route_roles(scan: Scan, row: int, taken: dict[int, Role]) -> dict[int, Role]:
    """A column of whole routes; or one for each step; or one of places beside one of step numbers."""
    free = [column for column in scan.columns if column not in taken]
    written = [column for column in free[:_WIDEST] if has_arrows(sample(scan, row, column))]
    if len(written) == 1 and not re.search(r"\d$", cell_text(scan.cells[row, written[0]])):
        return {written[0]: Role.ROUTE}
    headers = {column: plain_words(cell_text(scan.cells[row, column])) for column in free}
    stems = {column: re.sub(r"\d+( (st|nd|rd|th))?", "#", text) for column, text in headers.items() if text}
    for stem, count in Counter(stems.values()).most_common(1):
        if count > 1 and ("#" in stem or role_match(stem, Role.ROUTE)):
            return {column: Role.ROUTE for column in stems if stems[column] == stem}
    places = [column for column in free if role_match(headers[column], Role.ROUTE)]
    if not places:
        return {}
    counters = [column for column in free if role_match(headers[column], Role.SEQUENCE)]
    route = min(places, key=lambda column: (column in counters, numeric(sample(scan, row, column))))
    roles = {route: Role.ROUTE}
    while max(roles) + 1 in free and not headers[max(roles) + 1]:
        roles[max(roles) + 1] = Role.ROUTE
    counting = [column for column in counters if column != route and numeric(sample(scan, row, column))]
    return roles | dict.fromkeys(counting[:1] if len(roles) == 1 else (), Role.SEQUENCE)


def _credible(scan: Scan, kind: TableKind, row: int, roles: dict[int, Role]) -> bool:
    """Titles and entries can hold a header's words too."""
    column_of = {role: column for column, role in roles.items()}
    exact = {
        role
        for role, column in column_of.items()
        if role_match(cell_text(scan.cells[row, column]), role) == _EXACT
    }
    has_numbers = any(is_number(cell) for cell in scan.cells[row, scan.columns[:_WIDEST]])
    if has_numbers and kind != TableKind.ROUTINGS and not exact.issuperset(REQUIRED_ROLES[kind]):
        return False
    match kind:
        case TableKind.RULES:
            kinds = (plain_words(cell_text(cell)) for cell in sample(scan, row, column_of[Role.RULE]))
            return scan.kind == kind or any(word in RULE_WORDS for word in kinds)
        case TableKind.RELATIONSHIPS:
            return scan.kind == kind or lettered(sample(scan, row, column_of[Role.LETTER]))
        case TableKind.ROUTINGS:
            routes = has_arrows(sample(scan, row, column_of[Role.ROUTE]))
            return Role.PRODUCT in column_of or routes or list(roles.values()).count(Role.ROUTE) > 1
        case TableKind.FACILITIES:
            alone = len(_words(scan, row)) == 1
            return len(roles) > 1 or (
                bool(exact) and not has_numbers and (not alone or len(scan.columns) == 1)
            )
    return True


def _with_letters(scan: Scan, header: Header, kinds: Sequence[TableKind]) -> Header:
    """A list of "values" or "weights" that are letters holds relationships."""
    flow = next((column for column, role in header.roles.items() if role == Role.FLOW), None)
    if flow is None or TableKind.RELATIONSHIPS not in kinds or not lettered(sample(scan, header.row, flow)):
        return header
    ends = {column: role for column, role in header.roles.items() if role in (Role.FROM, Role.TO)}
    return Header(TableKind.RELATIONSHIPS, header.row, {**ends, flow: Role.LETTER})
