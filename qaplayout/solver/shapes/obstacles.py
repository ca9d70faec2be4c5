"""What makes any layout impossible, whatever the rules: said in words, and with the figures."""

import math
from functools import cached_property
from itertools import count

import numpy as np

from qaplayout.model.arrays import Bools, Ints
from qaplayout.model.checks import MIN_FILL, shortage
from qaplayout.model.errors import InputError
from qaplayout.model.site import Grid, Metric
from qaplayout.model.text import counted, listed, number
from qaplayout.solver.shapes.forms import boxes
from qaplayout.solver.shapes.spaces import bays
from qaplayout.solver.shapes.task import Task


def check_possible(task: Task) -> None:
    problem = task.project.problem
    if message := shortage(problem):
        raise InputError(message)
    if not len(task.movable):
        return
    pieces = bays(task.grid, task.space)
    _check_bays(task, np.array([len(piece) for piece in pieces], dtype=np.int64))
    space = Space(task.grid, np.isin(np.arange(task.grid.size), np.concatenate(pieces)))
    kinds = {(int(task.needs[index]), problem.facilities[index].max_aspect): index for index in task.movable}
    for (need, aspect), index in kinds.items():
        if not boxes(need, aspect):
            raise InputError(_formless(problem.names[index], need, aspect))
        if (most := space.most_in_a_shape(need, aspect)) < need:
            raise InputError(
                f"{problem.names[index]} needs {area(task.grid, need)}, but within its max aspect of "
                f"{number(aspect)} no place on the site holds more than {most:,}. "
                "Raise its max aspect, or split it in two."
            )


def area(grid: Grid, cells: int) -> str:
    return f"{counted(cells, 'cell')} ({number(cells * grid.cell_size**2)} {grid.unit or 'unit'}²)"


class Space:
    """Answers how many of some cells a department's bounding box can hold."""

    def __init__(self, grid: Grid, cells: Bools) -> None:
        self.grid, self.cells = grid, cells

    @cached_property
    def _sums(self) -> Ints:
        sums = self.cells.reshape(self.grid.shape).cumsum(axis=1).cumsum(axis=2)
        return np.pad(sums, ((0, 0), (1, 0), (1, 0)))

    def most_in_a_shape(self, need: int, max_aspect: float) -> int:
        """Never less than the truth, and `need` as soon as some box holds that many."""
        most, sums = 0, self._sums
        for width in sorted(
            range(1, min(need, self.grid.columns) + 1), key=lambda side: abs(side * side - need)
        ):
            height = int(min(need / MIN_FILL / width + 1e-9, max_aspect * width + 1e-9, self.grid.rows))
            if width <= max_aspect * height + 1e-9:
                strips = sums[:, height:] - sums[:, :-height]
                most = max(most, int((strips[:, :, width:] - strips[:, :, :-width]).max()))
            if most >= need:
                return need
        return most


def _check_bays(task: Task, sizes: Ints) -> None:
    """The departments of each size and above must fit into the bays that are at least as large."""
    grid, names = task.grid, task.project.problem.names
    where = "free space beside an aisle" if grid.metric == Metric.AISLE else "free space"
    if not len(sizes):
        raise InputError(f"The site has no {where}. Draw an aisle, or measure distances in another way.")
    largest_first = task.movable[np.argsort(-task.needs[task.movable], kind="stable")]
    needs = task.needs[largest_first]
    if needs[0] > sizes[0]:
        raise InputError(
            f"{names[largest_first[0]]} needs {area(grid, int(needs[0]))} in one piece, and the largest "
            f"piece of {where} has {sizes[0]:,}: it is {counted(int(needs[0] - sizes[0]), 'cell')} too small."
        )
    for last, (need, total) in enumerate(zip(needs.tolist(), np.cumsum(needs).tolist(), strict=True)):
        held, places = int(sizes[sizes >= need].sum()), int((sizes // need).sum())
        if total > held or last >= places:
            group = listed([names[index] for index in largest_first[: last + 1]])
            if total > held:
                raise InputError(
                    f"{group} need {area(grid, total)}, and the pieces of {where} large enough for "
                    f"them have {held:,}: they are {counted(total - held, 'cell')} too small."
                )
            raise InputError(
                f"{group} each need at least {area(grid, need)} in one piece, and the {where} has room "
                f"for only {places:,} such departments, not {last + 1:,}."
            )


def _formless(name: str, need: int, aspect: float) -> str:
    larger = next(cells for cells in count(need + 1) if boxes(cells, aspect))
    enough = min(max(box) / min(box) for box in boxes(need, need))
    return (
        f"{name} needs {counted(need, 'cell')}, which cannot fill two thirds of any rectangle within its max "
        f"aspect of {number(aspect)}. Raise that to {number(math.ceil(enough * 100) / 100)}, "
        f"give it {larger:,} cells, or use smaller cells."
    )
