"""The memory that the loops work on.

A set of cells is a region: a slice of one pool of runs, each run a stretch of one row, in reading
order. Rows count on through the floors. All else lives in one record, which a call passes as one pointer.

No class here is ever instantiated. Each declares a numpy record: `dtype_of` lays out its fields, compiled
code reads them as attributes, and mypy checks that code against the same declaration.
"""

from functools import cache
from typing import Annotated, Any, Protocol, TypeVar, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.errors import MAX_CELLS, MAX_FACILITIES

MAX_BAYS = 1_000
MAX_NODES = 8_192
MAX_BOXES = 256
PARTNERS = 6
ON_THE_FLOOR, SLICING, PACKING = range(3)
"""What is annealed: rooms cell by cell, slicing trees, or boxes that may overlap."""
VACANT, UNUSABLE = -1, -2
"""Owners of a cell that no room stands on."""
CUT, SPARE, BAY = -1, -2, -3
"""What a node of a slicing tree is, when it is no room."""
FROM_BOTTOM, FROM_RIGHT, NOTCH_IN_ROW, PLAIN = 1, 2, 4, 8
"""The bits of a style, which says how a room is carved out of more space than it needs."""
STYLES = 16
NOISE = 1e-7

Item = TypeVar("Item")


class Array(Protocol[Item]):
    """A field holds its items if it is `Annotated` with their number, and else only their address."""

    def __getitem__(self, index: int, /) -> Item: ...

    def __setitem__(self, index: int, item: Item, /) -> None: ...


class Run:
    row: int
    start: int
    end: int


class Box:
    top: int
    left: int
    bottom: int
    right: int


class Region:
    first: int
    length: int
    """Its runs in the pool."""
    size: int
    signature: int
    """A hash of its cells."""
    box: Box


class Room:
    """A department as it stands."""

    floor: int
    x: float
    y: float
    station: int
    """Its door's row of `State.walks`."""
    moved: int
    fault: float
    """How far it is from a room that could be built."""
    breach: float
    """How far it is from its zone and its pin."""
    roughness: float
    """How far it is from a plain rectangle."""
    shape: Region


class Brief:
    """What a department asks for, and the search's notes on it."""

    need: int
    aspect: float
    narrowest: int
    widest: int
    first_form: int
    last_form: int
    first_link: int
    last_link: int
    partners: Annotated[Array[int], PARTNERS]
    traffic: float
    """Its flows, as a multiple of the average department's."""
    door_roughness: float
    """As much as it could gain by shifting its door one cell."""
    fixed: int
    zone: Region
    pin: Region
    has_home: int
    home: Region
    """Today's cells, or none if it cannot stay on them."""
    move_cost: float
    door: Region
    """The cells on which it keeps the door that the user chose."""
    door_station: int
    strictness: float
    rule_strictness: float
    """The prices of its faults and of its breaches, which rise for as long as it has any."""
    touched: int
    leaf: int


class Node:
    room: int
    parent: int
    low: int
    high: int
    need: int
    padding: float
    """Its claim on spare cells."""
    upright: int
    flip: int
    """The step in its cut is at the other end."""
    straight: int
    style: int
    width: int
    stale: int
    region: Region


class Form:
    """A box that a department fits into."""

    height: int
    width: int


class Link:
    """A flow or distance rule, listed at both of its ends."""

    other: int
    has_flow: int
    weight: float
    least: float
    most: float


class Route:
    """From a lift on one floor to a lift on another."""

    from_x: float
    from_y: float
    to_x: float
    to_y: float
    length: float


class Cell:
    """Where the doors are, as seen from one cell. A door is a cell beside an aisle."""

    door_before: int
    door_after: int
    """The columns of the nearest ones in its own row."""
    door_row: int
    door_column: int
    aisle_gap: float
    station: int
    """The nearest of all: where it is, how far, and its row of `State.walks`."""


class Totals:
    cost: float
    fault: float
    breach: float
    roughness: float
    moved: int
    exposed: int
    """The cell sides between rooms and vacant cells."""


class Packing:
    """The rooms' boxes once more, edge by edge, so that one is compared with many at a time."""

    tops: Annotated[Array[np.float32], MAX_BOXES]
    lefts: Annotated[Array[np.float32], MAX_BOXES]
    bottoms: Annotated[Array[np.float32], MAX_BOXES]
    rights: Annotated[Array[np.float32], MAX_BOXES]
    away: Annotated[Array[np.float32], MAX_BOXES]
    """0 for a room on today's cells. The boxes of two such rooms may overlap, as their cells do not."""
    heats: Annotated[Array[float], MAX_BOXES]
    """Each room's multiple of the temperature."""
    prices: Annotated[Array[np.float32], MAX_BOXES**2]
    """Of one cell that two boxes share."""
    grudges: Annotated[Array[float], MAX_BOXES**2]
    """By how much that price is raised, as the two have overlapped of late."""
    lanes: int
    """The number of rooms, rounded up to what the processor compares at once."""
    change: float
    """What the trial adds to the price of all overlaps."""


class State:
    """One annealer's memory. It shares the arrays from `links` to `obstacles`. Lengths are in cells."""

    mode: int
    size: int
    floors: int
    rows: int
    columns: int
    along_aisles: int
    euclidean: int
    has_lifts: int
    climb: float
    max_moves: int
    mean_need: float
    exposure_price: float
    step_roughness: float
    hollow_roughness: float
    """How much a step in a wall counts on this site, and how much a bounding box that is poorly filled."""
    links: Array[Link]
    forms: Array[Form]
    cells: Array[Cell]
    walks: Array[float]
    """From each station to each."""
    station_count: int
    routes: Array[Route]
    route_starts: Array[int]
    """Where the routes by lift from floor a to floor b start, at a × floors + b."""
    obstacles: Array[int]
    """For each corner of a cell, how many cells above and to the left of it are not to be had."""

    runs: Array[Run]
    run_count: int
    bank: int
    """The pool starts with three banks of so many runs: the rooms on trial, as kept, and at their best."""
    scratch: int
    """Where the pool's unused runs start."""

    seed: int
    work: int
    budget: int
    next_review: int
    next_record: int
    hottest: float
    coldest: float
    temperature: float
    move_strictness: float
    leeway: float
    """The price of all present faults and breaches, which is the most that a trial can mend."""
    pain: float
    """That of the trial's, less what it may be worse by."""

    totals: Totals
    trial: Totals
    best: Totals
    box: Box
    window: Region
    touched_count: int
    node_count: int
    stale_count: int
    briefs: Annotated[Array[Brief], MAX_FACILITIES]
    rooms: Annotated[Array[Room], MAX_FACILITIES]
    kept_rooms: Annotated[Array[Room], MAX_FACILITIES]
    best_rooms: Annotated[Array[Room], MAX_FACILITIES]
    touched: Annotated[Array[int], MAX_FACILITIES]
    nodes: Annotated[Array[Node], MAX_NODES]
    kept_nodes: Annotated[Array[Node], MAX_NODES]
    best_nodes: Annotated[Array[Node], MAX_NODES]
    stale: Annotated[Array[int], MAX_NODES]
    stack: Annotated[Array[int], 2 * MAX_NODES]
    counts: Annotated[Array[int], 2 * MAX_CELLS]
    owners: Annotated[Array[int], MAX_CELLS]
    packing: Packing


@cache
def dtype_of(declared: Any) -> np.dtype[Any]:
    if get_origin(declared) is Annotated:
        array, length = get_args(declared)
        return np.dtype((dtype_of(get_args(array)[0]), length))
    if get_origin(declared) is Array:
        return np.dtype(np.uintp)
    if issubclass(declared, int | float | np.number):
        return np.dtype(declared)
    fields = [(name, dtype_of(kind)) for name, kind in declared.__annotations__.items()]
    return np.dtype(fields, align=True)


def zeros(shape: int | tuple[int, ...], record: type) -> NDArray[Any]:
    return np.zeros(shape, dtype_of(record))
