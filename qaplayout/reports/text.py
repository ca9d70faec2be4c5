"""The report for a terminal: the plan as a grid of names, then the verdict and the moves."""

import codecs
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from rich.cells import cell_len

from qaplayout.model.addresses import column_letters
from qaplayout.model.layout import Layout
from qaplayout.model.site import KIND_MARKS, Grid
from qaplayout.reports.findings import Findings
from qaplayout.reports.listings import facilities_table, move_curve_table, moves_table
from qaplayout.reports.table import Table
from qaplayout.reports.wording import one_line, verdict

SPELL_OUT = "qaplayout-spell-out"
"""An `errors` mode for encoding: plain stand-ins for typography, and escapes for other letters."""
_STAND_INS = {"×": "x", "–": "-", "’": "'", "“": '"', "”": '"', "²": "2", "…": "...", "−": "-", "→": "->"}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    return _STAND_INS.get(letter) or letter.encode("ascii", "backslashreplace").decode(), error.start + 1


codecs.register_error(SPELL_OUT, _spell_out)


def text_report(findings: Findings, width: int, encoding: str = "utf-8") -> str:
    """Letters that `encoding` lacks are spelled out here, while the columns can still allow for it."""
    site, layout = findings.problem.site, findings.layout
    names = [_spelled(one_line(name), encoding) for name in findings.problem.names]
    plan: list[str] = []
    named = False
    if isinstance(site, Grid):
        plan = _plan_lines(site, layout, names, gap=2)
        named = _fits(plan, width)
        if not named:
            plan = _plan_lines(site, layout, [str(index + 1) for index in range(len(names))], gap=1)
        if not _fits(plan, width):
            plan = ["The plan is too wide to show here. A .pdf, .png or .xlsx report draws it."]
    key = [] if named and not findings.has_areas else _table_lines(_places(findings, not named), encoding)
    tables = (
        _table_lines(table, encoding)
        for table in (move_curve_table(findings), moves_table(findings))
        if table
    )
    parts = plan, key, *tables, map(one_line, verdict(findings))
    return "\n\n".join(filter(None, map("\n".join, parts)))


def _plan_lines(grid: Grid, layout: Layout, labels: Sequence[str], gap: int) -> list[str]:
    rows, columns = _window(grid, layout)
    table: list[list[str]] = []
    for floor in range(grid.floors):
        table.append(["", *map(column_letters, columns)])
        for row in rows:
            cells = (grid.location(floor, row, column) for column in columns)
            marks = (
                labels[layout.occupants[cell]] if cell in layout.occupants else KIND_MARKS[grid.cells[cell]]
                for cell in cells
            )
            table.append([str(row + 1), *marks])
    lines = _aligned(zip(*table, strict=True), [True] + [gap == 1] * len(columns), gap)
    if grid.floors > 1:
        for floor in reversed(range(grid.floors)):
            start = floor * (len(rows) + 1)
            lines[start:start] = [""] * (floor > 0) + [f"Floor {floor + 1}"]
    return lines


def _window(grid: Grid, layout: Layout) -> tuple[range, range]:
    """The rows and columns to show: all of a small site, and of a large one the part in use."""
    if max(grid.rows, grid.columns) <= 20 or not layout.occupants:
        return range(grid.rows), range(grid.columns)
    _, rows, columns = grid.positions(list(layout.occupants))
    return (
        range(max(rows.min() - 1, 0), min(rows.max() + 2, grid.rows)),
        range(max(columns.min() - 1, 0), min(columns.max() + 2, grid.columns)),
    )


def _places(findings: Findings, numbered: bool) -> Table:
    """Where each facility stands, and on what area, in the order of the input."""
    table = facilities_table(findings)
    order = np.argsort(table.facilities).tolist()
    hidden = {"Cost", "Share"} if numbered else {"Cost", "Share", "No."}
    kept = [heading for heading in table.headings if heading not in hidden]
    columns = {heading: [table.columns[heading][row] for row in order] for heading in kept}
    return replace(table, columns=dict(columns), totals={})


def _table_lines(table: Table, encoding: str) -> list[str]:
    columns = [
        [_spelled(text, encoding) for text in (heading, *table.texts(heading))] for heading in table.headings
    ]
    return _aligned(columns, [table.is_numeric(heading) for heading in table.headings], gap=2)


def _aligned(columns: Iterable[Sequence[str]], to_the_right: Sequence[bool], gap: int) -> list[str]:
    padded = []
    for texts, right in zip(columns, to_the_right, strict=True):
        width = max(map(cell_len, texts))
        spaces = (" " * (width - cell_len(text)) for text in texts)
        padded.append(
            [space + text if right else text + space for text, space in zip(texts, spaces, strict=True)]
        )
    return [(" " * gap).join(row).rstrip() for row in zip(*padded, strict=True)]


def _fits(lines: Sequence[str], width: int) -> bool:
    return max(map(cell_len, lines)) <= width


def _spelled(text: str, encoding: str) -> str:
    return text.encode(encoding, SPELL_OUT).decode(encoding)
