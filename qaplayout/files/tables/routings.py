"""Reads routings: a route in one cell, a step in each column, or a row for each step."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise
from math import isnan

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import is_nothing
from qaplayout.files.sheet import cell_text, formula_fault
from qaplayout.files.tables.columns import ARROW
from qaplayout.files.tables.contents import FlowContent
from qaplayout.files.tables.listing import Listing
from qaplayout.files.tables.pairs import named_flows
from qaplayout.files.tables.route_columns import step_numbers
from qaplayout.files.tables.scan import Names, Scan
from qaplayout.files.tables.table import blaming
from qaplayout.files.vocabulary.columns import role_match
from qaplayout.files.vocabulary.labels import is_prose, may_be_summary
from qaplayout.model.flows import Flows, Routing
from qaplayout.model.text import name_key

_SPACED_ARROW = re.compile(rf"\s(?:{ARROW.pattern})\s")
_PLAIN_SEPARATORS = (" - ", " – ", ";", ",", "|", "\n")
_DOUBTFUL_SEPARATORS = ("–", "-", "/", " ")
"""Names have these too."""


def read_routings(listing: Listing) -> FlowContent:
    names = Names(listing.scan)
    columns = [column for column in listing.columns if listing.header.roles[column] == Role.ROUTE]
    _drop_totals(listing, columns)
    amounts = _Amounts(listing)
    if len(columns) > 1 and _counts_steps(listing, columns):
        routings = list(_by_step_numbers(listing, columns, names, amounts))
    elif len(columns) > 1:
        routings = list(_by_columns(listing, columns, names, amounts))
    elif split := _splitter(listing):
        routings = list(_by_cells(listing, split, names, amounts))
    else:
        routings = list(_by_rows(listing, names, amounts))
    if routings and all(len(routing.route) < 2 for routing in routings) and not listing.scan.known:
        raise listing.scan.refusal("No route has two steps. Write a route as Saw > Mill > Paint.")
    return named_flows(
        listing.scan, names.entries, replace(Flows.none(len(names.entries)), routings=tuple(routings))
    )


def _drop_totals(listing: Listing, columns: list[int]) -> None:
    first, lone = listing.columns[0], listing.lone_rows()
    if listing.header.roles[first] == Role.ROUTE and not listing.has(Role.SEQUENCE):
        # Here a lone name is the next step of the route above.
        lone = [
            row
            for row in lone
            if is_prose(text := cell_text(listing.scan.cells[row, first])) and not ARROW.search(text)
        ]
    listing.drop_notes(lone)
    routed = np.count_nonzero(listing.scan.filled[listing.rows][:, columns], axis=1)
    rows = zip(listing.rows, routed, listing.cells(Role.PRODUCT), strict=True)
    listing.drop(
        [
            row
            for row, has, product in rows
            if not has and (product == "" or may_be_summary(cell_text(product)))
        ]
    )


class _Amounts:
    """The product, quantity and unit load in each of the list's rows."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        columns = listing.numbers((Role.QUANTITY, Role.UNIT_LOAD, Role.SEQUENCE), about=(Role.PRODUCT,))
        self.quantities, self.loads, self.sequence = (column.tolist() for column in columns)
        self.products = list(map(cell_text, listing.cells(Role.PRODUCT)))

    def routing(self, index: int, route: tuple[int, ...]) -> Routing:
        listing, quantity, load = self.listing, self.quantities[index], self.loads[index]
        product = self.products[index] or f"Route {index + 1}"
        if isnan(quantity):
            listing.required(listing.rows[index], Role.QUANTITY)
        if load <= 0:
            with blaming(listing.scan.sheet, (listing.rows[index], listing.column_of[Role.UNIT_LOAD])):
                Routing(product, 0.0, route, load)
        return Routing(product, 0.0 if isnan(quantity) else quantity, route, 1.0 if isnan(load) else load)


def _by_columns(listing: Listing, columns: list[int], names: Names, amounts: _Amounts) -> Iterator[Routing]:
    scan = listing.scan
    for index, (row, cells) in enumerate(
        zip(listing.rows, scan.block(listing.rows, columns).tolist(), strict=True)
    ):
        steps = zip(columns, cells, strict=True)
        route = [
            names.index(cell, (row, column))
            for column, cell in steps
            if not is_nothing(cell) or (cell and scan.is_known(cell))
        ]
        yield amounts.routing(index, tuple(route))


def _counts_steps(listing: Listing, columns: list[int]) -> bool:
    """Whether the columns are named for facilities, and their cells say at which step each is visited."""
    titles = [cell_text(listing.titles[column]) for column in columns]
    cells = listing.scan.block(listing.rows[:30], columns).ravel()
    named = all(titles) and len({re.sub(r"\d+", "", title) for title in titles}) > len(titles) / 2
    return (
        named
        and not role_match(titles[0], Role.SEQUENCE)
        and all(is_nothing(cell) or step_numbers(cell) for cell in cells)
    )


def _by_step_numbers(
    listing: Listing, columns: list[int], names: Names, amounts: _Amounts
) -> Iterator[Routing]:
    scan = listing.scan
    places = {column: names.index(listing.titles[column], (listing.header.row, column)) for column in columns}
    for index, row in enumerate(listing.rows):
        route: dict[int, int] = {}
        for column in (column for column in columns if not is_nothing(scan.cells[row, column])):
            steps = step_numbers(scan.cells[row, column])
            if not steps or not route.keys().isdisjoint(steps):
                raise scan.error(
                    row, column, f"“{cell_text(scan.cells[row, column])}” is not a new step’s number."
                )
            route |= dict.fromkeys(steps, places[column])
        yield amounts.routing(index, tuple(route[step] for step in sorted(route)))


def _splitter(listing: Listing) -> Callable[[str], list[str]] | None:
    """What parts a cell into steps, or None where each row is one step."""
    scan = listing.scan
    routes = [cell_text(cell) for cell in listing.cells(Role.ROUTE)[:200] if cell != ""]
    unknown = [route for route in routes if not scan.is_known(route)]
    if any(len(_at_arrows(route)) > 1 for route in unknown):
        return partial(_at_arrows_or_else, scan)
    if listing.has(Role.SEQUENCE):
        return None
    products = [name_key(cell_text(cell)) for cell in listing.cells(Role.PRODUCT)[:200]]
    repeated = listing.has(Role.PRODUCT) and (len(set(products)) < len(products) or "" in products)
    for separator in (*_PLAIN_SEPARATORS, *_DOUBTFUL_SEPARATORS):
        counts = [route.count(separator) for route in unknown if separator in route]
        # Where products repeat, such a mark is more likely part of names like "WC-10" or "Paint shop".
        if 2 * len(counts) > len(routes) and not (
            repeated and (max(counts) < 2 or len(set(counts)) == 1 or separator == " ")
        ):
            steps = {step for route in routes for step in route.split(separator)}
            if separator in _DOUBTFUL_SEPARATORS and max(map(len, steps)) > 2:
                scan.warn(f"The routes have no “>”, so they were parted into steps at “{separator}”.")
            return partial(str.split, sep=separator)
    if (
        not repeated
        and routes
        and all(re.fullmatch("[A-Z]{2,}", route) for route in routes)
        and routes == unknown
    ):
        scan.warn("The routes have no “>”, so each letter was taken for a step.")
        return list
    return None


def _at_arrows_or_else(scan: Scan, route: str) -> list[str]:
    """Among routes with arrows, one may be written in another way."""
    if len(steps := _at_arrows(route)) > 1 or scan.is_known(route):
        return steps
    for separator in (separator for separator in _PLAIN_SEPARATORS if separator in route):
        scan.warn(f"A route without “>” was parted into steps at “{separator}”.")
        return route.split(separator)
    if route:
        scan.warn(f"The route “{route[:60]}” has one step, and so no flow.")
    return steps


def _at_arrows(route: str) -> list[str]:
    if "<" not in route:
        return (
            route.split(">")
            if route.isascii() and "->" not in route and "=>" not in route
            else ARROW.split(route)
        )
    # A name such as "<b>R&D</b>" has a ">" of its own.
    return [
        step for part in _SPACED_ARROW.split(route) for step in ([part] if "<" in part else ARROW.split(part))
    ]


def _by_cells(
    listing: Listing, split: Callable[[str], list[str]], names: Names, amounts: _Amounts
) -> Iterator[Routing]:
    column = listing.column_of[Role.ROUTE]
    for index, (row, cell) in enumerate(zip(listing.rows, listing.cells(Role.ROUTE), strict=True)):
        if cell == "":
            listing.scan.warn(f"“{amounts.products[index]}” in row {row + 1} has no route.")
        steps = [cell] if formula_fault(cell) else split(cell_text(cell))
        yield amounts.routing(index, names.indices(steps, (row, column)))


def _by_rows(listing: Listing, names: Names, amounts: _Amounts) -> Iterator[Routing]:
    """A product, quantity or unit load that is left blank is the one above."""
    column, places = listing.column_of[Role.ROUTE], listing.cells(Role.ROUTE)
    by_product: dict[str, list[int]] = {}
    keys = {product: name_key(product) for product in set(amounts.products)}
    product = ""
    for index, written in enumerate(amounts.products):
        product = amounts.products[index] = written or product
        by_product.setdefault(keys[product], []).append(index)
    stops = {
        index: names.index(place, (row, column))
        for index, (row, place) in enumerate(zip(listing.rows, places, strict=True))
        if not is_nothing(place)
    }
    varying = []
    for indices in by_product.values():
        _fill_down(indices, amounts.quantities)
        _fill_down(indices, amounts.loads)
        visits = _in_sequence(listing, amounts, [index for index in indices if index in stops])
        steps = [(index, stops[index]) for index in visits]
        stretches = list(_stretches(steps, amounts))
        varying += [amounts.products[indices[0]]] * (len(stretches) > 1)
        yield from stretches
    if varying:
        listing.scan.warn(
            f"The quantity or unit load of “{varying[0]}” changes along its route. "
            "Each leg carries that of the step it leaves."
        )


def _fill_down(indices: list[int], values: list[float]) -> None:
    last = next((values[index] for index in indices if not isnan(values[index])), values[indices[0]])
    for index in indices:
        last = values[index] = last if isnan(values[index]) else values[index]


def _in_sequence(listing: Listing, amounts: _Amounts, indices: list[int]) -> list[int]:
    if not listing.has(Role.SEQUENCE) or len(indices) == 1:
        return indices
    ordered = sorted(indices, key=amounts.sequence.__getitem__)
    for before, index in pairwise(ordered):
        if not amounts.sequence[before] < amounts.sequence[index]:
            row = listing.rows[before if isnan(amounts.sequence[before]) else index]
            step = listing.required(row, Role.SEQUENCE)
            raise listing.scan.error(
                *step.position, f"“{amounts.products[index]}” has step {step.text} twice."
            )
    return ordered


def _stretches(steps: list[tuple[int, int]], amounts: _Amounts) -> Iterator[Routing]:
    """One routing for each run of legs that carry the same."""
    if len(steps) == 1:
        yield amounts.routing(steps[0][0], (steps[0][1],))
    for _, run in groupby(
        pairwise(steps), lambda leg: repr((amounts.quantities[leg[0][0]], amounts.loads[leg[0][0]]))
    ):
        legs = list(run)
        (index, start), _ = legs[0]
        yield amounts.routing(index, (start, *(stop for _, (_, stop) in legs)))
