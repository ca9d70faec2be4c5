"""Reads routings: a route in one cell, a step in each column, or a row for each step."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from math import isnan

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import is_nothing
from qaplayout.files.sheet import Cell, Uncomputed, cell_text
from qaplayout.files.tables.contents import FlowContent
from qaplayout.files.tables.headers import ARROW
from qaplayout.files.tables.listing import Listing
from qaplayout.files.tables.pairs import named_flows
from qaplayout.files.tables.scan import Names
from qaplayout.files.tables.table import blaming
from qaplayout.files.vocabulary import mentions_total
from qaplayout.model.flows import Flows, Routing
from qaplayout.model.text import name_key

_SPACED_ARROW = re.compile(rf"\s(?:{ARROW.pattern})\s")
_OTHER_SEPARATORS = (" - ", " – ", ";", ",", "|", "/", "–", "-", " ")


def read_routings(listing: Listing) -> FlowContent:
    names = Names(listing.scan)
    columns = [column for column in listing.columns if listing.header.roles[column] == Role.ROUTE]
    _drop_totals(listing, columns)
    amounts = _Amounts(listing)
    if len(columns) > 1:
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
    if listing.header.roles[listing.columns[0]] != Role.ROUTE:
        listing.drop_notes()
    routed = listing.scan.filled[listing.rows][:, columns].any(axis=1).tolist()
    rows = zip(listing.rows, routed, listing.cells(Role.PRODUCT), strict=True)
    listing.drop(
        [
            row
            for row, has, product in rows
            if not has and (product == "" or mentions_total(cell_text(product)))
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


def _splitter(listing: Listing) -> Callable[[str], list[str]] | None:
    """What parts a cell into steps, or None where each row is one step."""
    routes = [cell_text(cell) for cell in listing.cells(Role.ROUTE)[:200] if cell != ""]
    if any(len(_at_arrows(route)) > 1 and not listing.scan.is_known(route) for route in routes):
        return _at_arrows
    products = [name_key(cell_text(cell)) for cell in listing.cells(Role.PRODUCT)[:200]]
    if listing.has(Role.SEQUENCE) or (
        listing.has(Role.PRODUCT) and (len(set(products)) < len(products) or "" in products)
    ):
        return None
    for separator in _OTHER_SEPARATORS:
        if 2 * sum(separator in route for route in routes) > len(routes):
            listing.scan.warn(f"The routes have no “>”, so they were parted into steps at “{separator}”.")
            return lambda route: route.split(separator)
    return None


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
        steps: list[Cell] = [cell] if isinstance(cell, Uncomputed) else [*split(cell_text(cell))]
        position = row, column
        yield amounts.routing(
            index, tuple([names.index(step, position) for step in steps if str(step).strip()])
        )


def _by_rows(listing: Listing, names: Names, amounts: _Amounts) -> Iterator[Routing]:
    """A product, quantity or unit load that is left blank is the one above."""
    column, places = listing.column_of[Role.ROUTE], listing.cells(Role.ROUTE)
    by_product: dict[str, list[int]] = {}
    keys = {product: name_key(product) for product in set(amounts.products)}
    product = ""
    for index, written in enumerate(amounts.products):
        product = amounts.products[index] = written or product
        by_product.setdefault(keys[product], []).append(index)
    stops = [
        None if is_nothing(place) else names.index(place, (row, column))
        for row, place in zip(listing.rows, places, strict=True)
    ]
    varying = []
    for indices in by_product.values():
        _fill_down(indices, amounts.quantities)
        _fill_down(indices, amounts.loads)
        steps = [
            (index, stop)
            for index in _in_sequence(listing, amounts, indices)
            if (stop := stops[index]) is not None
        ]
        stretches = list(_stretches(steps, amounts))
        varying += [amounts.products[indices[0]]] * (len(stretches) > 1)
        yield from stretches
    if varying:
        listing.scan.warn(
            f"The quantity or unit load of “{varying[0]}” changes along its route. Each leg carries that of the step it leaves."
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
