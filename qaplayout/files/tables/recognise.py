"""Decides what kind of table a sheet holds, and has it read."""

from collections.abc import Callable, Iterable, Sequence

from qaplayout.files.kinds import FLOW_KINDS, REQUIRED_ROLES, Role, TableKind
from qaplayout.files.sheet import Sheet, cell_text
from qaplayout.files.tables import distances, pairs, rules
from qaplayout.files.tables.contents import Content, UnitCostContent
from qaplayout.files.tables.corners import Corner, find_corner, guess_corner
from qaplayout.files.tables.facilities import read_facilities
from qaplayout.files.tables.headers import Header, find_header, lacking
from qaplayout.files.tables.labelled import labelled_matrix
from qaplayout.files.tables.listing import Listing
from qaplayout.files.tables.matrix import Matrix, is_value
from qaplayout.files.tables.plans import looks_like_plan, read_plan
from qaplayout.files.tables.positions import header_by_shape, header_for
from qaplayout.files.tables.routings import read_routings
from qaplayout.files.tables.scan import Scan
from qaplayout.files.tables.settings import read_settings
from qaplayout.files.tables.table import CellError, Corrections, Table
from qaplayout.files.tables.unlabelled import bare_matrix, diagonal_matrix, misshapen, one_sided_matrix
from qaplayout.files.vocabulary.columns import role_match
from qaplayout.files.vocabulary.titles import kind_of_caption, kind_of_sheet
from qaplayout.model.errors import InputError
from qaplayout.model.text import listed, name_key

_LIST_READERS: dict[TableKind, Callable[[Listing], Content]] = {
    TableKind.FLOW_LIST: pairs.listed_flows,
    TableKind.RELATIONSHIPS: pairs.listed_letters,
    TableKind.ROUTINGS: read_routings,
    TableKind.DISTANCES: distances.listed_distances,
    TableKind.LOCATIONS: distances.read_locations,
    TableKind.FACILITIES: read_facilities,
    TableKind.RULES: rules.read_rules,
    TableKind.LAYOUT: rules.read_layout,
    TableKind.TODAY: rules.read_layout,
    TableKind.DOORS: rules.read_layout,
    TableKind.SETTINGS: read_settings,
}
_CHART_READERS: dict[TableKind, Callable[[Scan, Matrix], Content]] = {
    TableKind.CHART: pairs.chart_flows,
    TableKind.RELATIONSHIPS: pairs.chart_letters,
    TableKind.DISTANCES: distances.chart_distances,
    TableKind.UNIT_COSTS: lambda scan, matrix: UnitCostContent(matrix.names, matrix.table(scan)),
}
_POSSIBLE_KINDS: dict[TableKind | None, tuple[TableKind, ...]] = {
    None: (
        TableKind.RULES,
        *reversed(FLOW_KINDS),
        TableKind.LOCATIONS,
        TableKind.DISTANCES,
        TableKind.FACILITIES,
        TableKind.LAYOUT,
        TableKind.PLAN,
    ),
    TableKind.CHART: FLOW_KINDS[::-1],
    TableKind.DISTANCES: (TableKind.DISTANCES, TableKind.LOCATIONS),
    TableKind.LAYOUT: (TableKind.LAYOUT, TableKind.PLAN),
}
"""What a sheet may turn out to be, given what it is meant for."""
_UNMISTAKABLE = (*FLOW_KINDS, TableKind.RULES, TableKind.DISTANCES)
"""Lists whose headers no chart has by chance."""


def purpose_of(sheet: Sheet) -> TableKind | None:
    """What the name of the sheet, or the caption of its table, says that it holds."""
    return (None if sheet.window else kind_of_sheet(sheet.name)) or kind_of_caption(sheet.caption)


def recognise(
    sheet: Sheet,
    corrections: Corrections | None = None,
    known: Iterable[str] = (),
    meant_for: TableKind | None = None,
) -> Table:
    """Never raises: what is wrong is the table's `error`.

    `known` are the facilities that there already are. `meant_for` stands in for the name of the sheet.
    """
    scan = Scan(sheet, corrections or Corrections(), known)
    meant_for = meant_for or purpose_of(sheet)
    kinds = (scan.kind,) if scan.kind else _POSSIBLE_KINDS.get(meant_for) or tuple(filter(None, [meant_for]))
    scan.kind = kinds[0] if len(kinds) == 1 else None
    content, error, error_cell = None, "", None
    try:
        content = _read(scan, kinds)
    except InputError as fault:
        error = str(fault) if str(fault).startswith(sheet.title) else f"{sheet.title}: {fault}"
        error_cell = fault.position if isinstance(fault, CellError) else None
    warnings = tuple(dict.fromkeys(scan.warnings))
    return Table(sheet, scan.kind, scan.area, scan.roles, scan.decimal, content, warnings, error, error_cell)


def _read(scan: Scan, kinds: Sequence[TableKind]) -> Content:
    """Evidence is weighed from the firmest to the weakest: header words, shared names, then mere shape."""
    if not scan.rows:
        raise scan.refusal("There is nothing in these cells." if scan.area else "The sheet is empty.")
    lists = [kind for kind in kinds if kind in _LIST_READERS]
    charts = [kind for kind in _CHART_READERS if kind in kinds]
    if scan.corrections.roles and lists:
        return _read_list(scan, header_for(scan, _kind_of_roles(scan, lists), scan.corrections.roles))
    header = find_header(scan, lists)
    if charts and (matrix := None if header else diagonal_matrix(scan)):
        return _read_chart(scan, matrix, charts)
    noted = len(scan.warnings)
    corner = find_corner(scan) if charts else None
    if corner and (not header or _is_chart(scan, header, corner)):
        return _read_chart(scan, labelled_matrix(scan, corner), charts)
    del scan.warnings[noted:]
    if header:
        return _read_list(scan, header)
    if charts and (corner := guess_corner(scan)) and not looks_like_plan(scan):
        return _read_chart(scan, labelled_matrix(scan, corner), charts)
    if charts and (matrix := one_sided_matrix(scan)):
        return _read_chart(scan, matrix, charts)
    if TableKind.PLAN in kinds and (
        len(kinds) == 1 or (looks_like_plan(scan) and not _pairs_names(scan, kinds))
    ):
        scan.kind = TableKind.PLAN
        return read_plan(scan)
    return _read_by_shape(scan, lists, charts)


def _is_chart(scan: Scan, header: Header, corner: Corner) -> bool:
    """A chart's names or letters may be a header's words, such as "Receiving" and "Transfers"."""
    if header.kind not in _UNMISTAKABLE:
        return True
    if header.kind == TableKind.ROUTINGS and Role.PRODUCT in header.roles.values():
        column = next(column for column, role in header.roles.items() if role == Role.PRODUCT)
        if (
            role_match(cell_text(scan.cells[header.row, column]), Role.PRODUCT).exact
            and column <= corner.column
        ):
            return False
    side = corner.side(scan)
    shared = set(map(name_key, corner.top(scan).values())).intersection(map(name_key, side.values()))
    named = sum(not is_value(key) for key in shared) > 1 and header.kind != TableKind.ROUTINGS
    # Under "From" and "To" as merged headings, the names come on the next row, after a blank.
    merged = corner.row == header.row + 1 and not scan.filled[corner.row, corner.column]
    return (
        named
        or corner.row == header.row
        or (merged and header.kind != TableKind.ROUTINGS)
        or name_key(side.get(header.row, "")) in shared
    )


def _pairs_names(scan: Scan, kinds: Sequence[TableKind]) -> bool:
    """A layout of numbered facilities on numbered locations is all known names too."""
    return len(kinds) == 2 and len(scan.columns) == 2 and len(scan.rows) > len(scan.known) / 2 + 1


def _read_by_shape(scan: Scan, lists: Sequence[TableKind], charts: Sequence[TableKind]) -> Content:
    matrix = bare_matrix(scan) if charts else None
    if matrix and (not lists or len(matrix.names) > 4 or matrix.has_blank_diagonal(scan)):
        return _read_chart(scan, matrix, charts)
    if header := header_by_shape(scan, lists):
        return _read_list(scan, header)
    if matrix:
        return _read_chart(scan, matrix, charts)
    if reason := lacking(scan, lists) or (misshapen(scan) if charts else ""):
        raise scan.refusal(reason)
    if len(lists) <= 2 and lists:
        needed = listed([f"“{role}”" for role in REQUIRED_ROLES[lists[-1]]])
        raise scan.refusal(f"This was not recognised as {lists[0].lower()}: no header row has {needed}.")
    raise scan.refusal(
        "No table was recognised. A from-to chart has the same names along its top and down its side; "
        "a flow list has the columns from, to and flow; routings have product, quantity and route."
    )


def _kind_of_roles(scan: Scan, lists: Sequence[TableKind]) -> TableKind:
    given = set((scan.corrections.roles or {}).values())
    return max(
        lists,
        key=lambda kind: (
            given.issuperset(REQUIRED_ROLES[kind]),
            len(given.intersection(REQUIRED_ROLES[kind])),
        ),
    )


def _read_list(scan: Scan, header: Header) -> Content:
    return _LIST_READERS[header.kind](Listing(scan, header))


def _read_chart(scan: Scan, matrix: Matrix, charts: Sequence[TableKind]) -> Content:
    lettered = TableKind.RELATIONSHIPS in charts and matrix.has_letters(scan)
    scan.kind = TableKind.RELATIONSHIPS if lettered else charts[0]
    return _CHART_READERS[scan.kind](scan, matrix)
