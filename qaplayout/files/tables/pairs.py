"""Reads what stands between pairs of facilities, from a chart or a list: flows, letters and unit costs."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import is_nothing
from qaplayout.files.sheet import Cell, cell_address, cell_text
from qaplayout.files.spelling import slips
from qaplayout.files.tables.contents import Entry, FlowContent, Position
from qaplayout.files.tables.listing import Listing
from qaplayout.files.tables.matrix import Matrix, rating, rough_number
from qaplayout.files.tables.scan import Names, Scan
from qaplayout.files.vocabulary.labels import is_total, may_be_summary
from qaplayout.model.arrays import Bools, Ints
from qaplayout.model.flows import LETTERS, Flows, Relationship
from qaplayout.model.text import counted, listed

_DITTO = frozenset(["", '"', "”", "''", "〃", "do.", "ditto"])


def chart_flows(scan: Scan, matrix: Matrix) -> FlowContent:
    return FlowContent(matrix.names, Flows(np.nan_to_num(matrix.table(scan))), matrix.labelled)


def chart_letters(scan: Scan, matrix: Matrix) -> FlowContent:
    body = matrix.body(scan)
    ratings = (
        (
            int(matrix.sources[row]),
            int(matrix.targets[row, column]),
            (matrix.rows[row], matrix.columns[column]),
        )
        for row, column in np.argwhere(body != "").tolist()
    )
    return FlowContent(matrix.names, _relationships(scan, matrix.names, ratings), matrix.labelled)


def listed_letters(listing: Listing) -> FlowContent:
    names, sources, targets = pair_ends(listing, Role.LETTER)
    positions = [(row, listing.column_of[Role.LETTER]) for row in listing.rows]
    ratings = zip(sources.tolist(), targets.tolist(), positions, strict=True)
    return named_flows(listing.scan, names, _relationships(listing.scan, names, ratings))


def _relationships(scan: Scan, names: Sequence[Entry], ratings: Iterable[tuple[int, int, Position]]) -> Flows:
    found: dict[tuple[int, int], tuple[str, Position]] = {}
    for first, second, position in ratings:
        cell = scan.cells[position]
        if is_nothing(cell) or first == second:
            continue
        letter = rating(cell)
        pair = min(first, second), max(first, second)
        earlier, where = found.setdefault(pair, (letter or "", position))
        if letter != earlier:
            problem = f"“{cell_text(cell)}” is not one of the letters {', '.join(LETTERS)}."
            if letter:
                problem = f"this pair is rated {letter} here and {earlier} in {cell_address(*where)}."
            raise scan.error(*position, problem, f"{names[first].text} to {names[second].text}")
    pairs = tuple(Relationship(*pair, letter) for pair, (letter, _) in found.items())
    return replace(Flows.none(len(names)), relationships=pairs)


def listed_flows(listing: Listing) -> FlowContent:
    names, sources, targets = pair_ends(listing, Role.FLOW)
    listing.check_run_on()
    amounts, prices, loads = listing.numbers(
        (Role.FLOW, Role.UNIT_COST, Role.UNIT_LOAD), about=(Role.FROM, Role.TO)
    )
    for index in np.flatnonzero(loads <= 0)[:1]:
        problem = f"a unit load must be more than 0, not {loads[index]:g}."
        raise listing.scan.error(listing.rows[index], listing.column_of[Role.UNIT_LOAD], problem)
    if blank := [row for row, cell in zip(listing.rows, listing.cells(Role.FLOW), strict=True) if cell == ""]:
        listing.scan.warn(
            f"The flow is blank in {counted(len(blank), 'row')}, from row {blank[0] + 1}, and was read as 0."
        )
    amounts, prices = np.nan_to_num(amounts) / np.nan_to_num(loads, nan=1.0), np.nan_to_num(prices, nan=1.0)
    chart, priced = np.zeros((2, len(names), len(names)))
    np.add.at(chart, (sources, targets), amounts)
    np.add.at(priced, (sources, targets), amounts * prices)
    if (prices == 1).all():
        return named_flows(listing.scan, names, Flows(chart))
    unit_costs = np.ones_like(chart)
    unit_costs[sources, targets] = prices
    # A pair that stands at several prices takes their mean, weighted by flow, which keeps its cost.
    mixed = ~np.isclose(unit_costs * chart, priced, rtol=1e-12, atol=0)
    for source, target in np.argwhere(mixed & (chart == 0))[:1]:
        pair = f"{names[source].text} to {names[target].text}"
        raise listing.scan.refusal(f"The flows from {pair} cancel out, but have different unit costs.")
    unit_costs[mixed] = priced[mixed] / chart[mixed]
    return named_flows(listing.scan, names, Flows(chart, unit_costs))


def pair_ends(listing: Listing, value: Role) -> tuple[list[Entry], Ints, Ints]:
    """The names, and each entry's two. A blank "from" continues the one above, as in a pivot table."""
    scan, names = listing.scan, Names(listing.scan)
    listing.drop_footer(value)
    listing.drop_notes(listing.lone_rows())
    starts, ends = listing.cells(Role.FROM), listing.cells(Role.TO)
    is_dropped = [_is_total_row(scan, *pair) for pair in zip(starts, ends, strict=True)]
    _doubt_totals(listing, value, np.array(is_dropped, dtype=bool))
    listing.drop(list(compress(listing.rows, is_dropped)))
    _drop_sum(listing, value)
    from_column, to_column = listing.column_of[Role.FROM], listing.column_of[Role.TO]
    starts, ends = (_whole_numbers(scan, listing.cells(role)) for role in (Role.FROM, Role.TO))
    sources: list[int] = []
    targets, continued = [], []
    for row, start, end in zip(listing.rows, starts, ends, strict=True):
        if end == "" or (start == "" and not sources):
            listing.required(row, Role.TO if end == "" else Role.FROM)
        if start in _DITTO and sources and not scan.is_known(start):
            continued.append(row)
            sources.append(sources[-1])
        else:
            sources.append(names.index(start, (row, from_column)))
        targets.append(names.index(end, (row, to_column)))
    if continued:
        rows = f"{counted(len(continued), 'row')}, from row {continued[0] + 1}"
        scan.warn(f"“From” is blank in {rows}. The name above was used.")
    return names.entries, np.array(sources, dtype=np.int64), np.array(targets, dtype=np.int64)


def _doubt_totals(listing: Listing, value: Role, is_dropped: Bools) -> None:
    """A row with two names, of which one is a word for a total, may be a flow if it sums up nothing."""
    starts, ends = (np.array(listing.cells(role), dtype=object) for role in (Role.FROM, Role.TO))
    doubtful = np.flatnonzero(is_dropped & (starts != "") & (ends != ""))[:50].tolist()
    readings = [
        np.nan_to_num([rough_number(cell, decimal) for cell in listing.cells(value)])
        for decimal in (".," if doubtful else "")
    ]
    for index in doubtful:
        since_last = np.arange(len(starts)) > np.flatnonzero(is_dropped[:index]).max(initial=-1)
        groups = (
            True,
            starts == starts[index],
            ends == ends[index],
            since_last & (np.arange(len(starts)) < index),
        )
        if not any(
            np.isclose(each[~is_dropped & group].sum(), each[index]) for each in readings for group in groups
        ):
            listing.scan.warn(
                f"Row {listing.rows[index] + 1}, “{starts[index]}” to “{ends[index]}”, was skipped as a "
                "total, though it is no sum of other rows. If it is a flow, list that name as a facility."
            )
            return


def _drop_sum(listing: Listing, value: Role) -> None:
    """A last row with one label, whose number is the sum of the others, is a total in any language."""
    labels = [listing.entry(row, role) for row in listing.rows[-1:] for role in (Role.FROM, Role.TO)]
    if len(listing.rows) < 3 or labels[1] or not labels[0]:
        return
    for decimal in ".,":
        *parts, total = np.nan_to_num([rough_number(cell, decimal) for cell in listing.cells(value)])
        if total and np.isclose(sum(parts), total):
            listing.scan.warn(f"“{labels[0].text}” is the sum of the others, so it was taken for a total.")
            listing.drop(listing.rows[-1:])
            return


def _whole_numbers(scan: Scan, cells: list[Cell]) -> list[Cell]:
    """Programs write a column of numbered facilities as 1.0, 2.0 and so on."""
    if all(re.fullmatch(r"\d+\.0", cell_text(cell)) and not scan.is_known(cell) for cell in cells):
        return [cell_text(cell)[:-2] for cell in cells]
    return cells


def _is_total_row(scan: Scan, start: Cell, end: Cell) -> bool:
    if start == "" or end == "":
        return start == end or may_be_summary(cell_text(start if end == "" else end))
    return any(isinstance(cell, str) and is_total(cell) and not scan.is_known(cell) for cell in (start, end))


def named_flows(scan: Scan, names: Sequence[Entry], flows: Flows) -> FlowContent:
    """For lists, where each name is typed many times, and the order of first mention means little."""
    texts = [entry.text for entry in names]
    if pairs := [f"“{name}” and “{other}”" for name, other in slips(texts, texts) if not scan.is_known(name)]:
        scan.warn(f"{listed(pairs, 3)} are spelled almost alike, and were read as different facilities.")
    if not all(text.isdecimal() and len(text) < 20 for text in texts):
        return FlowContent(tuple(names), flows)
    order = sorted(range(len(texts)), key=lambda index: int(texts[index]))
    return FlowContent(tuple(names[index] for index in order), flows.reindexed(order))
