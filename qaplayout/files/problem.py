"""Reads a whole problem from the files that the user names."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from qaplayout.files.assembly import merged, new_project
from qaplayout.files.decoding import decode_text
from qaplayout.files.joining import floors
from qaplayout.files.joining.facilities import index_of
from qaplayout.files.joining.placements import with_covered_areas, with_doors
from qaplayout.files.kinds import FLOW_KINDS, TableKind
from qaplayout.files.opening import open_sheets, read_bytes, sheets_of_bytes
from qaplayout.files.options import Reading, ReadOptions
from qaplayout.files.project_file import load_project
from qaplayout.files.qaplib import parse_dat, parse_sln
from qaplayout.files.sheet import Sheet
from qaplayout.files.tables.contents import LayoutContent, SettingsContent
from qaplayout.files.tables.sections import separated
from qaplayout.files.tables.table import Table
from qaplayout.files.tables.workbook import by_known_names, recognise_all, tables_for
from qaplayout.model.errors import InputError
from qaplayout.model.facility_edits import with_rules
from qaplayout.model.project import Project

__all__ = ["ReadOptions", "Reading", "read_project"]

_SITE_KINDS = (TableKind.PLAN, TableKind.DISTANCES, TableKind.LOCATIONS)
_LAYOUT_KINDS = (TableKind.LAYOUT, TableKind.TODAY, TableKind.DOORS)


def read_project(path: Path, options: ReadOptions | None = None) -> Reading:
    """From a project, a QAPLIB file, a workbook or a table of flows. A site that is too small is no error."""
    path, options = Path(path), options or ReadOptions()
    if path.suffix.lower() == ".qapl":
        return _overridden(load_project(path), options)
    if path.suffix.lower() == ".sln":
        raise InputError(f"{path.name} is a layout. Open its problem, and give this file as the layout.")
    data = read_bytes(path)
    if path.suffix.lower() == ".dat" or _has_qaplib_shape(data):
        text, _ = decode_text(data, path.name)
        return _overridden(Project.of(parse_dat(text, path.name), path.stem), options)
    return _from_sheets(sheets_of_bytes(data, path.name, options.encoding), options)


def _has_qaplib_shape(data: bytes) -> bool:
    head = re.match(rb"\s*([1-9][0-9]{0,3})[ \t]*[\r\n][-0-9.\s]*\Z", data)
    return head is not None and int(head[1]) > 1 and len(data.split()) == 2 * int(head[1]) ** 2 + 1


def _from_sheets(sheets: Sequence[Sheet], options: ReadOptions) -> Reading:
    listed = _option_tables(TableKind.FACILITIES, options.facilities, [], options)
    known = [name for table in listed for name in table.names]
    tables, skipped = recognise_all(
        separated(sheets), known, decimal=options.decimal, flow_sheet=options.sheet
    )
    listed = [by_known_names(table, tables, options.decimal) for table in listed]
    if not any(table.error or table.kind in FLOW_KINDS for table in tables):
        raise InputError(
            f"{sheets[0].source} has no flows: it was read as “{tables[0].kind}”. "
            "Start from a from-to chart, a flow list, routings or a relationship chart."
        )
    kept = _not_overridden(tables, options)
    if any(table.kind == TableKind.PLAN and table.names and table not in kept for table in tables):
        skipped.append(
            f"{sheets[0].source}: its plan, and the layout on it, gave way to the site that was asked for."
        )
    reading = _completed(None, [*kept, *listed], options)
    if not reading.project.problem.size:
        raise InputError(f"{sheets[0].source} has a header, but no flows under it.")
    return replace(reading, warnings=(*skipped, *reading.warnings))


def _not_overridden(tables: Sequence[Table], options: ReadOptions) -> list[Table]:
    dropped = [TableKind.RULES] if options.rules else []
    if options.layout:
        dropped += _LAYOUT_KINDS
    if not (options.grid or options.plan or options.distances):
        return [table for table in tables if table.kind not in dropped]
    kept = [table for table in tables if table.kind not in (*dropped, *_SITE_KINDS, *_LAYOUT_KINDS)]
    return [_without_metric(table) for table in kept]


def _without_metric(table: Table) -> Table:
    """The metric in a workbook's settings was chosen for its own site."""
    if not isinstance(content := table.content, SettingsContent):
        return table
    values = {key: value for key, value in content.values.items() if key != "metric"}
    return replace(table, content=replace(content, values=values))


def _overridden(project: Project, options: ReadOptions) -> Reading:
    listed = _option_tables(TableKind.FACILITIES, options.facilities, project.problem.names, options)
    return _completed(with_rules(project, []) if options.rules else project, listed, options)


def _completed(project: Project | None, tables: list[Table], options: ReadOptions) -> Reading:
    """Adds the site, then the layout, then the rules, since each needs those before it."""
    if sum(site is not None for site in (options.grid, options.plan, options.distances)) > 1:
        raise InputError("Give the site in one way only: as a grid, a plan or distances.")
    if options.decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be . or , and not “{options.decimal}”.")
    known = [*(project.problem.names if project else ()), *(name for table in tables for name in table.names)]
    tables += _option_tables(TableKind.PLAN, options.plan, known, options)
    tables += _option_tables(TableKind.DISTANCES, options.distances, known, options)
    rules = [table for table in tables if table.kind == TableKind.RULES and options.layout]
    tables = [table for table in tables if table not in rules]
    readings = [merged(project, tables, options) if project else new_project(tables, options)]
    if options.layout:
        readings.append(_with_layout(readings[-1].project, Path(options.layout), options))
    project = readings[-1].project
    if rules := rules + _option_tables(TableKind.RULES, options.rules, project.problem.names, options):
        readings.append(merged(project, rules))
    warnings = dict.fromkeys(warning for reading in readings for warning in reading.warnings)
    return Reading(readings[-1].project, tuple(warnings))


def _option_tables(
    kind: TableKind, path: Path | None, known: Sequence[str], options: ReadOptions
) -> list[Table]:
    if path is None:
        return []
    return tables_for(kind, separated(open_sheets(Path(path), options.encoding)), known, options.decimal)


def _with_layout(project: Project, path: Path, options: ReadOptions) -> Reading:
    problem = project.problem
    if path.suffix.lower() == ".sln":
        layout, warnings = parse_sln(decode_text(read_bytes(path), path.name)[0], path.name, problem)
        return Reading(replace(project, layout=layout, today=layout), tuple(warnings))
    tables = _option_tables(TableKind.LAYOUT, path, problem.names, options)
    if not any(table.error or table.names for table in tables):
        raise InputError(f"{path.name} places no facility.")
    plans = [table for table in tables if table.kind == TableKind.PLAN and not table.error]
    if not plans:
        return merged(project, tables)
    # A plan that is given as the layout leaves the site as it is.
    warnings = [warning for table in plans for warning in table.warnings]
    for table in plans:
        for name in table.content.names if table.content else ():
            index_of(problem, table, name)
    layout = floors.plan_layout(problem, floors.stacked(plans, warnings), path.name)
    for table in tables:
        if isinstance(table.content, LayoutContent):
            layout = with_doors(problem, layout, table, table.content)
    return Reading(with_covered_areas(replace(project, layout=layout, today=layout)), tuple(warnings))
