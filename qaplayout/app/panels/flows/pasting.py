"""Where the cells of a pasted block belong in a matrix: by their headings if they have any, else by place."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from qaplayout.app.panels.sheets.model import Block
from qaplayout.model.errors import InputError
from qaplayout.model.problem import Problem
from qaplayout.model.text import counted

TOTAL = "Total"


class Landing(NamedTuple):
    rows: Sequence[int]
    columns: Sequence[int]
    texts: Block


def landing(
    problem: Problem, row: int, column: int, block: Block, is_value: Callable[[str], bool]
) -> Landing | None:
    """None for a block with new names, titles or notes, which is the import dialog's to read."""
    height, width = len(block), len(block[0])
    if min(height, width) > 1:
        across = _facilities(problem, block[0][1:])
        down = _facilities(problem, [cells[0] for cells in block[1:]])
        edge = [text for text in (*block[0], *(cells[0] for cells in block[1:])) if text.strip()]
        words = sum(not is_value(text) for text in edge)
        # Names such as 1, 2, 3 could be values: they need a caption in the corner, or to be too many.
        if across and down and (words or max(height, width) > problem.size):
            return Landing(down, across, [cells[1 : len(across) + 1] for cells in block[1 : len(down) + 1]])
        if words > 1:
            return None
    if row + height > problem.size or column + width > problem.size:
        raise InputError(
            f"The clipboard has {counted(height, 'row')} and {counted(width, 'column')}, which do not fit "
            "from this cell on. Copy the names too, and each value finds its own cell."
        )
    return Landing(range(row, row + height), range(column, column + width), block)


def _facilities(problem: Problem, headings: Sequence[str]) -> list[int]:
    """The facilities that the headings name, before any total. None of them if one is unknown or repeated."""
    if headings[-1] == TOTAL and (problem.find(TOTAL) is None or len(headings) > problem.size):
        headings = headings[:-1]
    found = [index for index in map(problem.find, headings) if index is not None]
    return found if len(set(found)) == len(headings) else []
