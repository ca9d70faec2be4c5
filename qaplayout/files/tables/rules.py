"""Reads the tables that name locations: rules, and layouts. The site gives them their meaning later."""

import re
from math import isnan

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.sheet import cell_text
from qaplayout.files.tables.contents import Entry, LayoutContent, Placement, RuleEntry, RulesContent
from qaplayout.files.tables.listing import Listing
from qaplayout.files.vocabulary.labels import EXACT_PIN, RULE_WORDS
from qaplayout.files.vocabulary.words import plain_words
from qaplayout.model.rules import RuleKind
from qaplayout.model.text import name_key, suggestion


def read_rules(listing: Listing) -> RulesContent:
    scan, column = listing.scan, listing.column_of[Role.RULE]
    words = {row: plain_words(cell_text(scan.cells[row, column])) for row in listing.rows}
    comments = [row for row in listing.rows if cell_text(scan.cells[row, listing.columns[0]]).startswith("#")]
    notes = [row for row in listing.lone_rows() if words[row] not in RULE_WORDS]
    listing.drop_notes(sorted({*comments, *notes}))
    kinds = {row: _kind(listing, row) for row in listing.rows}
    rules = {
        row: _placing_rule(listing, row, kind, words[row] == EXACT_PIN)
        for row, kind in kinds.items()
        if kind in (RuleKind.PIN, RuleKind.ZONE)
    }
    listing.drop(list(rules))
    listing.check_run_on()
    values, distances = listing.numbers((Role.VALUE, Role.DISTANCE), about=(Role.FACILITY, Role.OTHER))
    distances = np.where(np.isnan(distances), values, distances)
    for row, distance in zip(listing.rows, distances.tolist(), strict=True):
        facility, other = listing.required(row, Role.FACILITY), listing.required(row, Role.OTHER)
        if isnan(distance):
            raise scan.error(
                row, listing.column_of.get(Role.VALUE, column), f"the rule “{kinds[row]}” needs a distance."
            )
        rules[row] = RuleEntry(kinds[row], facility, other, distance=distance)
    unit = listing.length_unit((Role.VALUE, Role.DISTANCE)) if listing.rows else ""
    return RulesContent((), tuple(rules[row] for row in sorted(rules)), unit)


def _kind(listing: Listing, row: int) -> RuleKind:
    word = listing.required(row, Role.RULE)
    if plain_words(word.text) not in RULE_WORDS:
        problem = (
            f"“{word.text}” is not a rule. Write pin, zone, apart or near.{suggestion(word.text, RuleKind)}"
        )
        raise listing.scan.error(*word.position, problem)
    return RULE_WORDS[plain_words(word.text)]


def _placing_rule(listing: Listing, row: int, kind: RuleKind, exact: bool) -> RuleEntry:
    locations = tuple(entry for entry in listing.entries(row, Role.VALUE) if entry.text != "-")
    other = listing.entry(row, Role.OTHER)
    if other and locations:
        raise listing.scan.error(
            *other.position, f"a {kind} rule is about one facility, so “{other.text}” has no place here."
        )
    # In "pin, Dock, A1" the blank for the other facility was left out.
    return RuleEntry(
        kind, listing.required(row, Role.FACILITY), None, (other,) if other else locations, exact=exact
    )


def read_layout(listing: Listing) -> LayoutContent:
    scan, column = listing.scan, listing.column_of[Role.FACILITY]
    lone = [row for row in listing.lone_rows() if not scan.is_known(scan.cells[row, column])]
    listing.drop_notes(
        [row for row in lone if re.search(r"^#|:|\s", cell_text(scan.cells[row, listing.columns[0]]))]
    )
    empty_places = [row for row in listing.rows if not listing.entry(row, Role.FACILITY)]
    listing.drop(empty_places)
    placements = tuple(
        Placement(
            listing.required(row, Role.FACILITY),
            listing.entries(row, Role.LOCATION),
            listing.entry(row, Role.DOOR),
        )
        for row in listing.rows
    )
    names: dict[str, Entry] = {name_key(each.facility.text): each.facility for each in placements}
    return LayoutContent(tuple(names.values()), placements)
