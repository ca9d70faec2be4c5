"""The bounding boxes that a department of some size can have."""

import math

from qaplayout.model.checks import MIN_FILL
from qaplayout.model.site import Grid


def boxes(need: int, max_aspect: float) -> list[tuple[int, int]]:
    """The least height for each width at which `need` cells make a shape that could be built."""
    found = []
    for width in range(1, min(need, int(math.sqrt(need * min(max_aspect, need) / MIN_FILL)) + 1) + 1):
        height = max(-(-need // width), math.ceil(width / max_aspect - 1e-9))
        if height <= max_aspect * width + 1e-9 and need >= MIN_FILL * height * width - 1e-9:
            found.append((height, width))
    return found


def widths(need: int, max_aspect: float) -> list[int]:
    """Those widths, but for the ones that only a needlessly large notch allows."""
    found = boxes(need, max_aspect)
    snug = [width for height, width in found if height * width - need < max(height, width)]
    return snug or [width for _, width in found]


def packing_boxes(need: int, max_aspect: float, grid: Grid, *, roomy: bool) -> list[tuple[int, int]]:
    """Those that fit on a floor with no line to spare, and if `roomy` with one. Never none at all."""
    found = [box for box in boxes(need, max_aspect) if box[0] <= grid.rows and box[1] <= grid.columns]
    snug = [box for box in found if box[0] * box[1] - need < min(box)] or found or [(1, 1)]
    longer = [(rows + (rows > columns), columns + (rows <= columns)) for rows, columns in snug if roomy]
    return snug + [
        (rows, columns)
        for rows, columns in longer
        if rows <= min(grid.rows, max_aspect * columns, need / MIN_FILL / columns)
        and columns <= min(grid.columns, max_aspect * rows)
    ]
