"""From the boxes of a packing to cells."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.layout import Layout
from qaplayout.solver.shapes.task import Task


def filled(task: Task, rooms: NDArray[Any]) -> Layout:
    """Gives each department the cells of its box, less a notch. Of two that overlap, the larger is short."""
    vacant, today, cells = task.space.copy(), task.project.today, dict(task.fixed)
    for index in task.movable.tolist():
        if today is not None and today.cells[index] and not rooms["moved"][index]:
            vacant[list(today.cells[index])], cells[index] = False, today.cells[index]
    for index in sorted(set(range(task.size)) - cells.keys(), key=task.needs.__getitem__):
        top, left, bottom, right = rooms["shape"]["box"][index].tolist()
        box = np.arange(top, bottom)[:, None] * task.grid.columns + np.arange(left, right)
        lengthwise = (box if bottom - top > right - left else box.T).ravel()
        taken = lengthwise[vacant[lengthwise]][: task.needs[index]]
        vacant[taken], cells[index] = False, tuple(taken.tolist())
    return Layout.empty(task.size).with_moves(cells)
