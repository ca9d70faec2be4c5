"""Works out the columns of a list that has no header, or one in words that we do not know."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from qaplayout.files.kinds import REQUIRED_ROLES, ROLES, Role, TableKind
from qaplayout.files.numbers import is_number
from qaplayout.files.sheet import cell_text
from qaplayout.files.tables.columns import Column, columns_under
from qaplayout.files.tables.headers import Header, named_columns
from qaplayout.files.tables.matrix import is_zero, rating, rough_number
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary.columns import role_match
from qaplayout.files.vocabulary.labels import RULE_WORDS
from qaplayout.files.vocabulary.words import plain_words
from qaplayout.model.text import listed

_SAMPLE_ROWS = 60
_USUAL_ROLES = (Role.PRODUCT, Role.LOCATION, Role.AREA)
"""Beside those that are required, the roles that a column gets under a header that does not name it."""


def header_by_shape(scan: Scan, kinds: Sequence[TableKind]) -> Header | None:
    """Gives the columns their roles by what stands in them, in the usual order."""
    first = _first_row(scan, 2 if len(scan.columns) > 1 else 1)
    if first is None:
        return None
    # The first row may be a header, so it has no say in a column that has anything below it.
    pairs = zip(columns_under(scan, first), columns_under(scan, first - 1), strict=True)
    columns = [below if below.cells else whole for below, whole in pairs if whole.cells]
    for kind in kinds:
        if roles := _roles_by_shape(scan, kind, columns, only_choice=len(kinds) <= 2):
            header = header_for(scan, kind, roles)
            if header.row == first:
                header = replace(header, roles=_respecting_words(scan, header))
            return replace(header, guessed=tuple(header.roles))
    return None


def _first_row(scan: Scan, least: int) -> int | None:
    """The first row that is about as full as most, and so is no title."""
    counts = scan.filled[scan.rows[:_SAMPLE_ROWS]].sum(axis=1).tolist()
    usual = min(max(Counter(counts).most_common(), key=lambda pair: (pair[0] >= least, pair[1]))[0], 3)
    return next(
        (row for row, count in zip(scan.rows, counts, strict=False) if count >= max(usual, least)), None
    )


def _roles_by_shape(scan: Scan, kind: TableKind, columns: list[Column], only_choice: bool) -> dict[int, Role]:
    indices = [column.index for column in columns]
    numbers = [column.index for column in columns if column.numeric]
    words = [column.index for column in columns if not column.numeric]
    chosen: list[int] = []
    match kind:
        case TableKind.ROUTINGS if numbers:
            return _routing_roles(numbers, words, [column.index for column in columns if column.has_arrows])
        case TableKind.RULES if words:
            cells = scan.cells[scan.rows[:_SAMPLE_ROWS], words[0]]
            if any(plain_words(cell_text(cell)) in RULE_WORDS for cell in cells):
                chosen = list(range(words[0], min(words[0] + 4, scan.cells.shape[1])))
        case TableKind.RELATIONSHIPS if len(columns) > 2 and columns[2].lettered:
            chosen = indices[:3]
        case TableKind.FLOW_LIST | TableKind.DISTANCES if len(words) > 1:
            chosen = words[:2] + [column for column in numbers if column > words[1]][:2]
        case TableKind.FLOW_LIST if not words and len(columns) in (3, 4) and _pairs_numbers(scan, indices):
            chosen = indices
        case TableKind.LOCATIONS if only_choice and len(columns) in (2, 3) and indices[-2:] == numbers[-2:]:
            return dict(zip(reversed(indices), reversed(ROLES[kind]), strict=False))
        case TableKind.FACILITIES if only_choice and columns:
            name = next(
                (column.index for column in columns if column.known and not column.numeric), indices[0]
            )
            chosen = [name, *(column for column in numbers if column > name)][:4]
        case TableKind.LAYOUT | TableKind.TODAY if only_choice and len(columns) == 2:
            chosen = indices[::-1] if columns[1].known and not columns[0].known else indices
    return dict(zip(chosen, ROLES[kind], strict=False)) if len(chosen) >= len(REQUIRED_ROLES[kind]) else {}


def _routing_roles(numbers: list[int], words: list[int], arrows: list[int]) -> dict[int, Role]:
    if not arrows and not (len(words) > 1 and words[0] < numbers[0] < words[1]):
        return {}
    steps = arrows[:1] or words[1:]
    amounts = [column for column in numbers if arrows or column < steps[0]]
    # Without a column of words for it, a first number before the route is the product's.
    product = [column for column in words[:1] if column not in steps]
    if not product and len(amounts) > 1 and amounts[0] < steps[0]:
        product = [amounts.pop(0)]
    return {
        **dict.fromkeys(product, Role.PRODUCT),
        **dict(zip(amounts, (Role.QUANTITY, Role.UNIT_LOAD), strict=False)),
        **dict.fromkeys(steps, Role.ROUTE),
    }


def _pairs_numbers(scan: Scan, columns: list[int]) -> bool:
    """Whether these are flows between numbered facilities, and not a chart that lacks some of its cells."""
    block = scan.block(scan.rows[:_SAMPLE_ROWS], columns)
    rows = [row for row in block.tolist() if is_number(row[0]) and is_number(row[1])]
    ends = [rough_number(cell) for row in rows for cell in row[:2]]
    to_itself = sum(row[0] == row[1] for row in rows)
    return (
        all(end % 1 == 0 for end in ends)
        and len(set(ends)) < len(ends)
        and 3 * to_itself <= len(rows)
        and (len(rows) > len(columns) or not all(is_zero(row[index]) for index, row in enumerate(rows)))
    )


def _respecting_words(scan: Scan, header: Header) -> dict[int, Role]:
    """Columns that the header does name keep their role, and the rest fill in what is needed."""
    named = named_columns(header.kind, columns_under(scan, header.row))
    roles = {column.index: role for role, column in named.items()}
    unnamed = [column for column in header.roles if column not in roles]
    usual = (
        *REQUIRED_ROLES[header.kind],
        *_USUAL_ROLES,
        *[Role.UNIT_LOAD] * (header.kind == TableKind.ROUTINGS),
    )
    for column, role in header.roles.items():
        if (
            role in usual
            and unnamed
            and (role not in roles.values() or (role == Role.ROUTE and column in unnamed))
        ):
            roles[unnamed.pop(unnamed.index(column) if column in unnamed else 0)] = role
    return roles if set(roles.values()).issuperset(REQUIRED_ROLES[header.kind]) else header.roles


def header_for(scan: Scan, kind: TableKind, roles: Mapping[int, Role]) -> Header:
    """Finds where the entries start, given what the columns are."""
    roles = {
        column: role for column, role in roles.items() if role in ROLES[kind] and column < scan.cells.shape[1]
    }
    if missing := [f"“{role}”" for role in REQUIRED_ROLES[kind] if role not in roles.values()]:
        raise scan.refusal(f"{kind} needs a column for {listed(missing)}.")
    for role, count in Counter(roles.values()).items():
        if count > 1 and role != Role.ROUTE:
            raise scan.refusal(f"Only one column can be “{role}”.")
    needed = [min(column for column in roles if roles[column] == role) for role in REQUIRED_ROLES[kind]]
    least = min(2, sum(column in scan.columns for column in roles))
    first = next(
        (
            row
            for row in scan.rows
            if scan.filled[row, needed].all() and scan.filled[row, list(roles)].sum() >= least
        ),
        scan.rows[0],
    )
    return Header(kind, first if _is_header(scan, first, roles) else first - 1, roles)


def _is_header(scan: Scan, row: int, roles: Mapping[int, Role]) -> bool:
    cells = {role: scan.cells[row, column] for column, role in roles.items() if scan.filled[row, column]}
    if sum(bool(role_match(cell_text(cell), role)) for role, cell in cells.items()) == len(cells) > 1:
        return True
    if any(map(scan.is_known, cells.values())) or any(map(is_number, cells.values())):
        return False
    if Role.LETTER in cells:
        return not rating(cells[Role.LETTER])
    if Role.RULE in cells:
        return plain_words(cell_text(cells[Role.RULE])) not in RULE_WORDS
    # A mistyped number, such as 76O, is no header.
    worded = not any(cell_text(cell)[0].isdigit() for cell in cells.values())
    if worded and any(column.numeric for column in columns_under(scan, row) if column.index in roles):
        return True
    return (
        bool(scan.known) and Role.LOCATION in cells and not any(map(str.isdigit, str(cells[Role.LOCATION])))
    )
