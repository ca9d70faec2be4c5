"""Reads the table of facilities."""

import re
from math import isnan
from typing import Any

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import parse_number
from qaplayout.files.sheet import cell_address, cell_text
from qaplayout.files.tables.contents import Entry, FacilityContent
from qaplayout.files.tables.listing import Listing
from qaplayout.files.tables.matrix import rough_number
from qaplayout.files.tables.scan import Names
from qaplayout.files.tables.table import blaming
from qaplayout.files.vocabulary.labels import is_prose, is_total
from qaplayout.files.vocabulary.words import plain_words
from qaplayout.model.arrays import Floats
from qaplayout.model.facility import DEFAULT_MAX_ASPECT, Facility

_NUMBERS = {
    Role.AREA: ("area", None),
    Role.MAX_ASPECT: ("max_aspect", DEFAULT_MAX_ASPECT),
    Role.MOVE_COST: ("move_cost", 0.0),
}
"""The field of `Facility` that each column gives, and what a blank means."""
_COLOURS = {
    "red": "#d9534f",
    "orange": "#f0923b",
    "yellow": "#f2d04b",
    "green": "#5cb85c",
    "teal": "#2ca6a4",
    "cyan": "#5bc0de",
    "blue": "#3a7bd5",
    "purple": "#9467bd",
    "pink": "#ee9ec4",
    "brown": "#9c6b4e",
    "grey": "#9aa0a6",
    "gray": "#9aa0a6",
    "black": "#222222",
    "white": "#ffffff",
}
_RATIO = re.compile(r"(\d+(?:[.,]\d+)?) ?: ?(\d+(?:[.,]\d+)?)")


def read_facilities(listing: Listing) -> FacilityContent:
    _drop_totals_and_notes(listing)
    listing.check_run_on()
    scan, names = listing.scan, Names(listing.scan)
    numbers = _numbers(listing)
    properties = []
    for index, row in enumerate(listing.rows):
        name = listing.required(row, Role.FACILITY)
        if (first := names.index(name.text, name.position)) < index:
            raise scan.error(
                *name.position, f"“{name.text}” is also in {cell_address(*names.entries[first].position)}."
            )
        fields: dict[str, Any] = {}
        for role, (field, blank) in _NUMBERS.items():
            if role in numbers:
                fields[field] = blank if isnan(value := float(numbers[role][index])) else value
                with blaming(scan.sheet, (row, listing.column_of.get(role, listing.columns[-1]))):
                    Facility(name.text, **fields)
        if listing.has(Role.GROUP):
            fields["group"] = scan.entry(row, listing.column_of[Role.GROUP]).text
        if listing.has(Role.COLOUR):
            fields["colour"] = _colour(listing, listing.entry(row, Role.COLOUR))
        properties.append(fields)
    unit = listing.length_unit((Role.AREA, Role.LENGTH, Role.WIDTH))
    return FacilityContent(tuple(names.entries), tuple(properties), unit)


def _numbers(listing: Listing) -> dict[Role, Floats]:
    """The columns that the table has. Where an area is not given, it is length times width."""
    scan, roles = listing.scan, [*_NUMBERS, Role.LENGTH, Role.WIDTH]
    ratios = {}
    for index, cell in enumerate(listing.cells(Role.MAX_ASPECT)):
        if match := _RATIO.fullmatch(cell_text(cell)):
            short, long = sorted(parse_number(side) for side in match.groups())
            ratios[index] = long / short if short else 0.0
    blanked = [(listing.rows[index], listing.column_of[Role.MAX_ASPECT]) for index in ratios]
    scan.blank_out(blanked)
    columns = dict(zip(roles, listing.numbers(roles, about=(Role.FACILITY,)), strict=True))
    columns[Role.MAX_ASPECT][list(ratios)] = list(ratios.values())
    numbers = {role: columns[role] for role in _NUMBERS if listing.has(role)}
    if listing.has(Role.LENGTH) and listing.has(Role.WIDTH):
        areas = columns[Role.AREA]
        numbers[Role.AREA] = np.where(np.isnan(areas), columns[Role.LENGTH] * columns[Role.WIDTH], areas)
    return numbers


def _drop_totals_and_notes(listing: Listing) -> None:
    scan, column = listing.scan, listing.column_of[Role.FACILITY]
    unknown = {
        row: cell_text(scan.cells[row, column])
        for row in listing.rows[:2000]
        if not scan.is_known(scan.cells[row, column])
    }
    # A facility that is called "Total" has a max aspect, and an area that is not the sum of the others.
    areas = np.nan_to_num([rough_number(cell) for cell in listing.cells(Role.AREA)[:2000]])
    sums = {row for row, area in zip(listing.rows, areas, strict=False) if 0 < areas.sum() <= 2.001 * area}
    totals = [
        row
        for row, name in unknown.items()
        if is_total(name) and (row in sums or not listing.entry(row, Role.MAX_ASPECT))
    ]
    # A sum under the areas often has no label.
    listing.drop(totals + [row for row in listing.rows[-1:] if unknown.get(row) == ""])
    lone = [row for row in listing.lone_rows() if row in unknown]
    # A lone name is a facility of one cell, unless it stands apart below entries that all have more.
    last = max(set(listing.rows).difference(lone), default=len(scan.cells))
    apart = [row for row in lone if row > last and last + 1 not in listing.rows and " " in unknown[row]]
    listing.drop_notes([row for row in lone if not unknown[row] or is_prose(unknown[row]) or row in apart])


def _colour(listing: Listing, entry: Entry | None) -> str:
    if entry is None:
        return ""
    if match := re.fullmatch(r"#?([0-9a-fA-F]{6})|#([0-9a-fA-F]{3})", entry.text):
        return "#" + (match[1] or "".join(2 * digit for digit in match[2]))
    if plain_words(entry.text) not in _COLOURS:
        where = f"“{entry.text}” in {cell_address(*entry.position)}"
        listing.scan.warn(f"{where} is not a colour such as #3a7bd5 or blue. It was left out.")
    return _COLOURS.get(plain_words(entry.text), "")
