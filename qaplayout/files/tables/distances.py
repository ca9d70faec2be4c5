"""Reads a site that is a list of locations: by their distances, or by their coordinates."""

from collections.abc import Sequence

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.placement import place_points
from qaplayout.files.sheet import cell_address, cell_text
from qaplayout.files.tables.contents import Entry, PointsContent
from qaplayout.files.tables.listing import Listing
from qaplayout.files.tables.matrix import Matrix, rough_number
from qaplayout.files.tables.pairs import pair_ends
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary.labels import is_total
from qaplayout.model.arrays import Floats
from qaplayout.model.errors import MAX_CELLS
from qaplayout.model.site import Points
from qaplayout.model.text import name_key


def chart_distances(scan: Scan, matrix: Matrix) -> PointsContent:
    return _points(scan, matrix.names, matrix.table(scan))


def listed_distances(listing: Listing) -> PointsContent:
    names, sources, targets = pair_ends(listing, Role.DISTANCE)
    listing.check_run_on()
    (values,) = listing.numbers((Role.DISTANCE,), about=(Role.FROM, Role.TO))
    table = np.full((len(names),) * 2, np.nan)
    table[sources, targets] = values
    for index in np.flatnonzero((table[sources, targets] != values) & ~np.isnan(values))[:1]:
        pair = f"{names[sources[index]].text} to {names[targets[index]].text}"
        raise listing.scan.error(
            listing.rows[index], listing.column_of[Role.DISTANCE], "a later row gives another distance.", pair
        )
    return _points(listing.scan, names, table)


def _points(scan: Scan, names: Sequence[Entry], table: Floats) -> PointsContent:
    """A distance that is given one way only holds both ways. A triangle may be filled up with zeros."""
    if not names:
        raise scan.refusal("There are no distances.")
    above = np.triu(np.ones(table.shape, dtype=bool), 1)
    for half in (above, above.T):
        if (table[half] == 0).all() and (table.T[half] > 0).any():
            table[half] = np.nan
    np.fill_diagonal(table, np.nan_to_num(table.diagonal()))
    table = np.where(np.isnan(table), table.T, table)
    for source, target in np.argwhere(~(table >= 0))[:1]:
        fault = "is missing" if np.isnan(table[source, target]) else f"is negative: {table[source, target]:g}"
        raise scan.refusal(f"The distance from {names[source].text} to {names[target].text} {fault}.")
    return PointsContent((), Points(tuple(name.text for name in names), place_points(table), table))


def read_locations(listing: Listing) -> PointsContent:
    scan = listing.scan
    if listing.has(Role.LOCATION):
        _drop_total(listing)
        listing.drop_footer(Role.X)
        listing.drop_notes(listing.lone_rows())
    if not 1 <= len(listing.rows) <= MAX_CELLS:
        raise scan.refusal(f"There are {len(listing.rows):,} locations; the limit is 1 to {MAX_CELLS:,}.")
    listing.check_run_on()
    coordinates = np.column_stack(listing.numbers((Role.X, Role.Y), about=(Role.LOCATION,)))
    for index, axis in np.argwhere(np.isnan(coordinates))[:1]:
        role = (Role.X, Role.Y)[axis]
        raise scan.error(listing.rows[index], listing.column_of[role], f"“{role}” is missing.")
    return PointsContent((), Points(_location_names(listing), coordinates))


def _drop_total(listing: Listing) -> None:
    names, places = (
        listing.cells(Role.LOCATION),
        np.nan_to_num(list(map(rough_number, listing.cells(Role.X)))),
    )
    if names and is_total(cell_text(names[-1])) and np.isclose(places[:-1].sum(), places[-1]):
        listing.drop(listing.rows[-1:])


def _location_names(listing: Listing) -> tuple[str, ...]:
    scan, first = listing.scan, listing.columns[0]
    # The names may stand under any header, in the column before the coordinates.
    column = listing.column_of.get(Role.LOCATION, first - 1)
    if not listing.has(Role.LOCATION) and (column < 0 or not scan.filled[listing.rows, column].all()):
        return tuple(str(index + 1) for index in range(len(listing.rows)))
    by_key: dict[str, Entry] = {}
    for row in listing.rows:
        name = listing.required(row, Role.LOCATION) if listing.has(Role.LOCATION) else scan.entry(row, column)
        if (earlier := by_key.setdefault(name_key(name.text), name)) is not name:
            raise scan.error(row, column, f"“{name.text}” is also in {cell_address(*earlier.position)}.")
    return tuple(name.text for name in by_key.values())
