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


def snug_boxes(need: int, max_aspect: float, grid: Grid) -> list[tuple[int, int]]:
    """The boxes that fit on a floor and have no row or column to spare. Never none, whatever it takes."""
    found = [
        (rows, columns)
        for rows, columns in boxes(need, max_aspect)
        if rows <= grid.rows and columns <= grid.columns
    ]
    return [box for box in found if box[0] * box[1] - need < min(box)] or found or [(1, 1)]
