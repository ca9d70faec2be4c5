"""Matches the names along a chart's top with those down its side."""

import re
from collections.abc import Sequence

from qaplayout.files.sheet import cell_address
from qaplayout.files.spelling import misspelling
from qaplayout.files.tables.contents import Entry
from qaplayout.files.tables.scan import Scan
from qaplayout.model.text import listed, name_key

_Side = dict[str, Entry]
"""The labels by their keys."""


def matched(
    scan: Scan, row_names: Sequence[Entry], column_names: Sequence[Entry], blank_diagonal: bool
) -> tuple[list[Entry], list[int], list[int]]:
    """Every name, and the index among them of each row and of each column."""
    rows, columns = _distinct(scan, row_names), _distinct(scan, column_names)
    row_keys, column_keys = list(rows), list(columns)
    # A triangle needs neither its first column nor its last row, or the reverse.
    shifted = len(rows) > 1 and rows.keys() != columns.keys()
    if shifted and row_keys[:-1] == column_keys[1:]:
        everyone = columns | rows
    elif shifted and row_keys[1:] == column_keys[:-1]:
        everyone = rows | columns
    elif partners := _partners(scan, rows, columns, blank_diagonal):
        everyone, column_keys = rows, [partners.get(key, key) for key in columns]
    else:
        _check_leftovers(scan, rows, columns)
        everyone = rows | columns
    index = {key: position for position, key in enumerate(everyone)}
    names = [rows.get(key, entry) for key, entry in everyone.items()]
    return names, [index[key] for key in row_keys], [index[key] for key in column_keys]


def _distinct(scan: Scan, entries: Sequence[Entry]) -> _Side:
    by_key: _Side = {}
    for entry in entries:
        if (first := by_key.setdefault(name_key(entry.text), entry)) is not entry:
            raise scan.error(*entry.position, f"“{entry.text}” is also in {cell_address(*first.position)}.")
    return by_key


def _partners(scan: Scan, rows: _Side, columns: _Side, blank_diagonal: bool) -> dict[str, str]:
    """The row of each column that is named in another way, if every one of them has a row."""
    only_rows = [key for key in rows if key not in columns]
    only_columns = [key for key in columns if key not in rows]
    if not only_rows or len(only_rows) != len(only_columns):
        return {}
    all_differ = len(only_rows) == len(rows)
    by_number = {number: key for key in only_rows for number in re.findall(r"\d+|\b[a-z]\b", key)[:1]}
    if all_differ and by_number.keys() == set(only_columns):
        return by_number
    by_start = {
        short: [key for key in only_rows if key.startswith(short.rstrip("."))] for short in only_columns
    }
    if len({keys[0] for keys in by_start.values() if len(keys) == 1}) == len(only_rows):
        pairs = [f"“{columns[short].text}” for “{rows[key].text}”" for short, (key,) in by_start.items()]
        scan.warn(f"Some columns were taken to be short for rows: {listed(pairs, 3)}.")
        return {short: key for short, (key,) in by_start.items()}
    same_initials = all(short[0] == key[0] for short, key in zip(columns, rows, strict=True))
    if all_differ and (blank_diagonal or same_initials):
        scan.warn("The columns are not named as the rows are. They were taken to be in the rows’ order.")
        return dict(zip(columns, rows, strict=True))
    return {}


def _check_leftovers(scan: Scan, rows: _Side, columns: _Side) -> None:
    """A name on one side only is a slip, or a facility that only sends or only receives."""
    only_rows = [entry.text for key, entry in rows.items() if key not in columns]
    only_columns = [entry.text for key, entry in columns.items() if key not in rows]
    if slip := misspelling(only_columns, only_rows):
        problem = f"no row is named “{slip[0]}”. Did you mean “{slip[1]}”?"
        raise scan.error(*columns[name_key(slip[0])].position, problem)
    if len(only_rows) == len(rows) and not all(map(scan.is_known, only_rows + only_columns)):
        raise scan.refusal(
            "A chart has the same names along its top and down its side, but here the top has "
            f"{listed(only_columns, 3)}, and the side {listed(only_rows, 3)}."
        )
    faults = [
        f"no {line} for {listed(names)}"
        for line, names in (("column", only_rows), ("row", only_columns))
        if names
    ]
    if faults:
        scan.warn(f"The chart has {', and '.join(faults)}. What is missing was read as blank.")
