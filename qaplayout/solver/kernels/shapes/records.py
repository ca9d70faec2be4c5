"""The memory that the loops work on, and how they are compiled.

A set of cells is a region: a slice of one pool of runs, each run a stretch of one row, in reading
order. Rows count on through the floors. All else lives in one record, which a call passes as one pointer.
"""

import zlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.errors import MAX_CELLS, MAX_FACILITIES

# mypy cannot see the fields of a numpy record, so these only name what a parameter is.
State = Runs = Region = Box = Room = Brief = Node = Link = Any

MAX_BAYS = 1_000
MAX_NODES = 8_192
PARTNERS = 6
VACANT, UNUSABLE = -1, -2
"""Owners of a cell that no room stands on."""
CUT, SPARE, BAY = -1, -2, -3
"""What a node of a slicing tree is, when it is no room."""
FROM_BOTTOM, FROM_RIGHT, NOTCH_IN_ROW, PLAIN = 1, 2, 4, 8
"""The bits of a style, which says how a room is carved out of more space than it needs."""
STYLES = 16
NOISE = 1e-7


def _record(ints: str = "", floats: str = "", **others: Any) -> np.dtype[Any]:
    fields = [(name, np.int64) for name in ints.split()] + [(name, np.float64) for name in floats.split()]
    return np.dtype([*fields, *others.items()], align=True)


RUN = _record("row start end")
BOX = _record("top left bottom right")
REGION = _record("first length size signature top left bottom right")
ROOM = _record("floor station moved", "x y fault breach roughness", shape=REGION)
"""A department as it stands. A fault makes it unfit to build; a breach is of its zone or pin."""
BRIEF = _record(
    "need narrowest widest fixed has_home door_station first_link last_link touched leaf",
    "aspect importance move_cost strictness rule_strictness",
    zone=REGION,
    pin=REGION,
    home=REGION,
    door=REGION,
    partners=(np.int64, PARTNERS),
)
"""What a department asks for. Its strictness is the price of a fault, which rises while it has one."""
NODE = _record("room parent low high need upright flip straight style width stale", "padding", region=REGION)
LINK = _record("other has_flow", "weight least most")
"""A flow or distance rule, listed at both of its ends."""
ROUTE = _record(floats="from_x from_y to_x to_y length")
CELL = _record("door_before door_after station", "aisle_gap")
"""For walks along aisles: the nearest columns in the cell's row that touch one, and its row of `walks`."""
TOTALS = _record("moved exposed", "cost fault breach roughness")

# numba's cache watches only the file of the outermost loop. A field named after all the sources
# gives the state a new type, and so a new entry in the cache, whenever any of them changes.
_EDITION = zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))

STATE = _record(
    "size rows columns floors along_aisles euclidean has_lifts max_moves seed work budget reviews slicing "
    f"bank scratch node_count touched_count stale_count edition_{_EDITION}",
    "climb mean_need exposure_price hottest coldest temperature move_strictness pain leeway "
    "first_leniency leniency rp fp",
    totals=TOTALS,
    trial=TOTALS,
    best=TOTALS,
    window=REGION,
    box=BOX,
    briefs=(BRIEF, MAX_FACILITIES),
    rooms=(ROOM, MAX_FACILITIES),
    kept_rooms=(ROOM, MAX_FACILITIES),
    best_rooms=(ROOM, MAX_FACILITIES),
    touched=(np.int64, MAX_FACILITIES),
    nodes=(NODE, MAX_NODES),
    kept_nodes=(NODE, MAX_NODES),
    best_nodes=(NODE, MAX_NODES),
    stale=(np.int64, MAX_NODES),
    stack=(np.int64, 2 * MAX_NODES),
    counts=(np.int64, 2 * MAX_CELLS),
    owners=(np.int16, MAX_CELLS),
)
"""The pool starts with three banks of `bank` runs: the rooms on trial, as last kept, and at their best."""


class Tables(NamedTuple):
    """What every annealer of a problem reads, and none changes. Lengths are in cells."""

    links: NDArray[Any]
    cells: NDArray[Any]
    walks: NDArray[np.float64]
    routes: NDArray[Any]
    route_starts: NDArray[np.int64]
    """Where the routes by lift from floor a to floor b start, at a × floors + b."""
