"""Chooses which of a file's tables to read, and as what."""

import re
from collections.abc import Iterable, Sequence

from qaplayout.files.kinds import FLOW_KINDS, TableKind
from qaplayout.files.sheet import Sheet
from qaplayout.files.tables.contents import PointsContent
from qaplayout.files.tables.recognise import purpose_of, recognise
from qaplayout.files.tables.table import Corrections, Table
from qaplayout.files.vocabulary.titles import kind_of_sheet
from qaplayout.model.errors import InputError
from qaplayout.model.text import listed, name_key, suggestion

_NAMING_FIRST = (TableKind.FACILITIES, TableKind.LOCATIONS, *FLOW_KINDS)
"""These are read first, since their names tell the others' facilities from totals and notes."""
_SAFE_TO_GUESS = (TableKind.FACILITIES, TableKind.RULES, TableKind.LOCATIONS)
"""A table without a title is used as one of these, if its header says so."""
_RELATED = {
    TableKind.DISTANCES: (TableKind.DISTANCES, TableKind.LOCATIONS),
    TableKind.LAYOUT: (TableKind.LAYOUT, TableKind.PLAN, TableKind.DOORS),
}


def recognise_all(
    sheets: Sequence[Sheet],
    known: Iterable[str] = (),
    *,
    decimal: str | None = None,
    flow_sheet: str | None = None,
) -> tuple[list[Table], list[str]]:
    """The tables that make up the problem, and a warning about those that are left out.

    The sheets have been `separated`.
    """
    corrections, names = Corrections(decimal=decimal), list(known)
    purposes = {sheet: purpose_of(sheet) for sheet in sheets}
    stated = _stated(sheets)
    if flow_sheet is not None:
        purposes = {sheet: kind for sheet, kind in purposes.items() if kind not in FLOW_KINDS}
        purposes[chosen := _sheet_named(sheets, flow_sheet)] = TableKind.CHART
        stated.add(chosen)
    tables: list[Table] = []
    for sheet in sorted(purposes, key=lambda sheet: _turn(purposes[sheet], sheet, sheet in stated)):
        table = recognise(sheet, corrections, names, purposes[sheet])
        if purposes[sheet] and (len(sheets) == 1 or sheet not in stated):
            table = _or_as_flows(table, corrections, names)
        foreign = table.kind == TableKind.SETTINGS and not table.roles
        if (
            (sheet in stated and not foreign)
            or len(sheets) == 1
            or _is_wanted(table, purposes[sheet], tables)
        ):
            tables.append(table)
            names += table.content.points.names if isinstance(table.content, PointsContent) else table.names
    tables = tables or [recognise(sheet, corrections, names) for sheet in sheets[:1]]
    tables = [by_known_names(table, tables, decimal) for table in tables]
    unused = [f"“{sheet.label}”" for sheet in sheets if all(table.sheet is not sheet for table in tables)]
    if not unused or flow_sheet is not None:
        return tables, []
    used = listed([f"“{table.sheet.label}”" for table in tables])
    return tables, [f"{sheets[0].source}: read {used}, and not {listed(unused)}."]


def _or_as_flows(table: Table, corrections: Corrections, known: Sequence[str]) -> Table:
    """A sheet may be called "Plan" or "Layout" and hold the flows all the same."""
    unrecognised = bool(table.error) and not table.error_cell
    if not unrecognised and table.kind != TableKind.PLAN:
        return table
    flows = recognise(table.sheet, corrections, known, TableKind.CHART)
    if unrecognised:
        return table if flows.error and not flows.error_cell else flows
    return table if flows.error or flows.warnings else flows


def by_known_names(table: Table, others: Sequence[Table], decimal: str | None) -> Table:
    """Facilities may have both codes and names. Those count that the flows use."""
    used = [name for other in others if other.kind in FLOW_KINDS for name in other.names]
    if table.kind != TableKind.FACILITIES or not set(map(name_key, used)).isdisjoint(
        map(name_key, table.names)
    ):
        return table
    again = recognise(table.sheet, Corrections(decimal=decimal), used, TableKind.FACILITIES)
    return table if again.error else again


def _stated(sheets: Sequence[Sheet]) -> set[Sheet]:
    """The tables that the name of their sheet vouches for, which are read whatever comes of it.

    Of sheets such as "Flows" and "From-to", which seldom hold different flows, that is only the first.
    """
    first: dict[object, Sheet] = {}
    for sheet in sheets:
        if (kind := kind_of_sheet(sheet.name)) and kind == purpose_of(sheet):
            first.setdefault(sheet if kind == TableKind.PLAN else kind, sheet)
    return set(first.values())


def _turn(purpose: TableKind | None, sheet: Sheet, stated: bool) -> tuple[int, ...]:
    """Tables of no known purpose follow those that give names. Floors come in their numbers' order."""
    if purpose in _NAMING_FIRST:
        return 0, not stated, _NAMING_FIRST.index(purpose)
    if purpose is None:
        return 1, kind_of_sheet(sheet.name) is None
    return 2, not stated, _floor_number(sheet) if purpose == TableKind.PLAN else 0


def _floor_number(sheet: Sheet) -> int:
    return int(match[0]) if (match := re.search(r"(?:(?<= )-)?\d{1,9}$", sheet.name)) else 0


def _is_wanted(table: Table, purpose: TableKind | None, chosen: Sequence[Table]) -> bool:
    """A second table of a kind is more often another year or a draft than something to add."""
    taken = {each.kind for each in chosen}
    if table.kind in FLOW_KINDS:
        return taken.isdisjoint(FLOW_KINDS)
    if table.kind in taken or (table.error and not (purpose and table.error_cell)):
        return False
    if table.kind == TableKind.PLAN:
        return purpose is not None and any(
            map(set(table.names).intersection, (each.names for each in chosen))
        )
    if purpose is not None:
        return table.kind != TableKind.LAYOUT or TableKind.PLAN in taken
    return table.kind in _SAFE_TO_GUESS and len(table.roles) > 1


def _sheet_named(sheets: Sequence[Sheet], name: str) -> Sheet:
    if named := [
        sheet for sheet in sheets if name_key(name) in (name_key(sheet.name), name_key(sheet.label))
    ]:
        return min(named, key=lambda sheet: (purpose_of(sheet) not in FLOW_KINDS, bool(purpose_of(sheet))))
    nearest = suggestion(name, [sheet.name for sheet in sheets])
    raise InputError(f"{sheets[0].source} has no sheet “{name}” with anything on it.{nearest}")


def tables_for(
    purpose: TableKind, sheets: Sequence[Sheet], known: Sequence[str], decimal: str | None
) -> list[Table]:
    """From a file that was named as the plan, the rules or the like: the tables that hold that."""
    related, corrections = _RELATED.get(purpose, (purpose,)), Corrections(decimal=decimal)
    if named := [sheet for sheet in sheets if not sheet.window and kind_of_sheet(sheet.name) in related]:
        return [recognise(sheet, corrections, known) for sheet in sorted(named, key=_floor_number)]
    if purpose == TableKind.PLAN:
        floors = [sheet for sheet in sheets if purpose_of(sheet) in (None, purpose, TableKind.LAYOUT)]
        return [recognise(sheet, corrections, known, purpose) for sheet in floors or sheets]
    likely = [sheet for sheet in sheets if purpose_of(sheet) in related]
    likely = likely or [sheet for sheet in sheets if not purpose_of(sheet)] or list(sheets)
    tables = [recognise(sheet, corrections, known, purpose) for sheet in likely]
    return [min(tables, key=lambda table: (bool(table.error), not table.error_cell, len(table.warnings)))]
