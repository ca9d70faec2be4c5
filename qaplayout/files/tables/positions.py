"""Works out the columns of a list that has no header, or one in words that we do not know."""

from collections import Counter
from collections.abc import Mapping, Sequence

from qaplayout.files.kinds import REQUIRED_ROLES, ROLES, Role, TableKind
from qaplayout.files.numbers import is_number
from qaplayout.files.sheet import Cell, cell_text
from qaplayout.files.tables.headers import Header, has_arrows, lettered, named_roles, numeric, sample
from qaplayout.files.tables.matrix import rating, rough_number
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary import RULE_WORDS, plain_words, role_match
from qaplayout.model.addresses import column_letters
from qaplayout.model.text import listed

_SAMPLE_ROWS = 60


def header_by_shape(scan: Scan, kinds: Sequence[TableKind]) -> Header | None:
    """Gives the columns their roles by what stands in them, in the usual order, and says so."""
    first = _first_row(scan, 2 if len(scan.columns) > 1 else 1)
    if first is None:
        return None
    columns = [column for column in scan.columns if sample(scan, first - 1, column)]
    for kind in kinds:
        if roles := _roles_by_shape(scan, kind, first, columns, only_choice=len(kinds) <= 2):
            header = header_for(scan, kind, roles)
            if header.row == first:
                header = Header(kind, first, _respecting_words(scan, header))
            described = [
                f"{column_letters(column)} as “{role}”" for column, role in sorted(header.roles.items())
            ]
            scan.warn(
                f"No header that says what the columns are was found. They were read: {listed(described, 6)}."
            )
            return header
    return None


def _first_row(scan: Scan, least: int) -> int | None:
    """The first row that is about as full as most, and so is no title."""
    counts = scan.filled[scan.rows[:_SAMPLE_ROWS]].sum(axis=1).tolist()
    usual = min(max(Counter(counts).most_common(), key=lambda pair: (pair[0] >= least, pair[1]))[0], 3)
    return next(
        (row for row, count in zip(scan.rows, counts, strict=False) if count >= max(usual, least)), None
    )


def _roles_by_shape(
    scan: Scan, kind: TableKind, first: int, columns: list[int], only_choice: bool
) -> dict[int, Role]:
    # The first row may be a header, so it has no say unless it is the only one.
    samples = {
        column: sample(scan, first if first < scan.rows[-1] else first - 1, column) for column in columns
    }
    numbers = [column for column in columns if numeric(samples[column])]
    words = [column for column in columns if column not in numbers and samples[column]]
    arrows = [column for column in words if has_arrows(samples[column])]
    chosen: list[int] = []
    match kind:
        case TableKind.ROUTINGS if numbers and (
            arrows or (len(words) > 1 and words[0] < numbers[0] < words[1])
        ):
            steps = arrows[:1] or words[1:]
            amounts = zip(
                [column for column in numbers if arrows or column < steps[0]],
                (Role.QUANTITY, Role.UNIT_LOAD),
                strict=False,
            )
            product = [column for column in words[:1] if column not in steps]
            return {
                **dict.fromkeys(product, Role.PRODUCT),
                **dict(amounts),
                **dict.fromkeys(steps, Role.ROUTE),
            }
        case TableKind.RULES if words:
            named = any(
                plain_words(cell_text(cell)) in RULE_WORDS for cell in sample(scan, first - 1, words[0])
            )
            chosen = list(range(words[0], min(words[0] + 4, scan.cells.shape[1]))) if named else []
        case TableKind.RELATIONSHIPS if len(columns) > 2 and lettered(samples[columns[2]]):
            chosen = columns[:3]
        case TableKind.FLOW_LIST | TableKind.DISTANCES if len(words) > 1 and words[1] < max(
            numbers, default=0
        ):
            chosen = words[:2] + [column for column in numbers if column > words[1]]
        case TableKind.FLOW_LIST if not words and len(columns) in (3, 4):
            ends = samples[columns[0]] + samples[columns[1]]
            chosen = columns if all(rough_number(cell) % 1 == 0 for cell in ends) and _repeats(ends) else []
        case TableKind.LOCATIONS if only_choice and len(columns) in (2, 3) and columns[-2:] == numbers[-2:]:
            return dict(zip(reversed(columns), reversed(ROLES[kind]), strict=False))
        case TableKind.FACILITIES if only_choice:
            chosen = columns[:1] + [column for column in numbers if column > columns[0]][:3]
        case TableKind.LAYOUT | TableKind.TODAY if only_choice and len(columns) == 2:
            chosen = columns
    return dict(zip(chosen, ROLES[kind], strict=False)) if len(chosen) >= len(REQUIRED_ROLES[kind]) else {}


def _repeats(ends: list[Cell]) -> bool:
    return len(set(ends)) < len(ends)


def _respecting_words(scan: Scan, header: Header) -> dict[int, Role]:
    """Columns that the header does name keep their role, and the rest fill in what is needed."""
    roles = named_roles(scan, header.row, header.kind)
    unnamed = [column for column in header.roles if column not in roles]
    for column, role in header.roles.items():
        needed = role in REQUIRED_ROLES[header.kind] or role in (
            Role.PRODUCT,
            Role.LOCATION,
            Role.AREA,
            Role.UNIT_LOAD,
        )
        if needed and unnamed and (role not in roles.values() or (role == Role.ROUTE and column in unnamed)):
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
    if sum(role_match(cell_text(cell), role) > 0 for role, cell in cells.items()) == len(cells) > 1:
        return True
    if any(map(scan.is_known, cells.values())) or any(map(is_number, cells.values())):
        return False
    if Role.LETTER in cells:
        return not rating(cells[Role.LETTER])
    if Role.RULE in cells:
        return plain_words(cell_text(cells[Role.RULE])) not in RULE_WORDS
    # A mistyped number, such as 76O, is no header.
    worded = not any(cell_text(cell)[0].isdigit() for cell in cells.values())
    if worded and any(numeric(sample(scan, row, column)) for column in roles):
        return True
    return (
        bool(scan.known) and Role.LOCATION in cells and not any(map(str.isdigit, str(cells[Role.LOCATION])))
    )
