"""Chooses which of a file's sheets to read, and as what."""

import re
from collections.abc import Iterable, Sequence

from qaplayout.files.kinds import FLOW_KINDS, TableKind
from qaplayout.files.sheet import Sheet
from qaplayout.files.tables.contents import PointsContent
from qaplayout.files.tables.recognise import recognise
from qaplayout.files.tables.table import Corrections, Table
from qaplayout.files.vocabulary import kind_of_sheet
from qaplayout.model.errors import InputError
from qaplayout.model.text import listed, name_key, suggestion

_NAMING_FIRST = (TableKind.FACILITIES, TableKind.LOCATIONS, *FLOW_KINDS)
"""These are read first, since their names tell the others' facilities from totals and notes."""
_SAFE_TO_GUESS = (TableKind.FACILITIES, TableKind.RULES, TableKind.LOCATIONS)
"""A sheet of any name is used as one of these, if its header says so."""


def recognise_all(
    sheets: Sequence[Sheet],
    known: Iterable[str] = (),
    *,
    decimal: str | None = None,
    flow_sheet: str | None = None,
) -> tuple[list[Table], list[str]]:
    """The tables that make up the problem, and a warning about the sheets that are left out."""
    corrections, names = Corrections(decimal=decimal), list(known)
    sheets = [sheet for sheet in sheets if sheet.filled.any()]
    purposes = {sheet: kind_of_sheet(sheet.name) for sheet in sheets}
    if flow_sheet is not None:
        purposes = {sheet: kind for sheet, kind in purposes.items() if kind not in FLOW_KINDS}
        purposes[_sheet_named(sheets, flow_sheet)] = TableKind.CHART
    tables: list[Table] = []
    for sheet in sorted(purposes, key=lambda sheet: _turn(purposes[sheet], sheet)):
        table = recognise(sheet, corrections, names, purposes[sheet])
        if table.error and len(sheets) == 1 and flow_sheet is None:
            # The only sheet may be called "Plan" or "Layout" and hold the flows all the same.
            table = min(
                table,
                recognise(sheet, corrections, names, TableKind.CHART),
                key=lambda each: bool(each.error),
            )
        if purposes[sheet] or len(sheets) == 1 or _is_wanted(table, tables):
            tables.append(table)
            names += table.content.points.names if isinstance(table.content, PointsContent) else table.names
    tables = tables or [recognise(sheet, corrections, names) for sheet in sheets[:1]]
    unused = [f"“{sheet.name}”" for sheet in sheets if all(table.sheet is not sheet for table in tables)]
    if not unused or flow_sheet is not None:
        return tables, []
    used = listed([f"“{table.sheet.name}”" for table in tables])
    return tables, [f"{sheets[0].source}: read {used}, and not {listed(unused)}."]


def _turn(purpose: TableKind | None, sheet: Sheet) -> tuple[int, int]:
    """Sheets of no stated purpose come after those that give names, and floors in the order of their numbers."""
    if purpose in _NAMING_FIRST:
        return _NAMING_FIRST.index(purpose), 0
    return len(_NAMING_FIRST) + (purpose is not None), _floor_number(
        sheet
    ) if purpose == TableKind.PLAN else 0


def _floor_number(sheet: Sheet) -> int:
    return int(match[0]) if (match := re.search(r"-?\d{1,9}$", sheet.name.replace("n-", "n "))) else 0


def _is_wanted(table: Table, chosen: Sequence[Table]) -> bool:
    """A second sheet of flows is more often another year or a draft than something to add."""
    taken = {each.kind for each in chosen}
    if table.kind in FLOW_KINDS:
        return taken.isdisjoint(FLOW_KINDS)
    return (
        table.kind in _SAFE_TO_GUESS and table.kind not in taken and not table.error and len(table.roles) > 1
    )


def _sheet_named(sheets: Sequence[Sheet], name: str) -> Sheet:
    for sheet in sheets:
        if name_key(sheet.name) == name_key(name):
            return sheet
    nearest = suggestion(name, [sheet.name for sheet in sheets])
    raise InputError(f"{sheets[0].source} has no sheet “{name}” with anything on it.{nearest}")


def tables_for(
    purpose: TableKind, sheets: Sequence[Sheet], known: Sequence[str], decimal: str | None
) -> list[Table]:
    """From a file that was named as the plan, the rules or the like: the sheets that hold that."""
    related = {
        TableKind.DISTANCES: (TableKind.DISTANCES, TableKind.LOCATIONS),
        TableKind.LAYOUT: (TableKind.LAYOUT, TableKind.PLAN, TableKind.DOORS),
    }.get(purpose, (purpose,))
    sheets = [sheet for sheet in sheets if sheet.filled.any()]
    corrections = Corrections(decimal=decimal)
    if named := [sheet for sheet in sheets if kind_of_sheet(sheet.name) in related]:
        return [recognise(sheet, corrections, known) for sheet in sorted(named, key=_floor_number)]
    unnamed = [sheet for sheet in sheets if not kind_of_sheet(sheet.name)] or sheets
    tables = [recognise(sheet, corrections, known, purpose) for sheet in unnamed]
    if purpose == TableKind.PLAN:
        return tables
    return [min(tables, key=lambda table: (bool(table.error), len(table.warnings)))]
