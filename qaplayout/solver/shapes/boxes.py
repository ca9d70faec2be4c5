"""From the boxes of a packing to cells."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.layout import Layout
from qaplayout.solver.shapes.task import Task


def filled(task: Task, boxes: NDArray[Any]) -> Layout:
    """Gives each department the cells of its box, less a notch. Of two that overlap, the larger is short."""
    vacant, columns = task.space.copy(), task.grid.columns
    cells = dict(task.fixed)
    for index in task.movable[np.argsort(task.needs[task.movable], kind="stable")].tolist():
        top, left, bottom, right = boxes[index].tolist()
        box = np.arange(top, bottom)[:, None] * columns + np.arange(left, right)
        lengthwise = (box if bottom - top > right - left else box.T).ravel()
        taken = lengthwise[vacant[lengthwise]][: task.needs[index]]
        vacant[taken], cells[index] = False, tuple(taken.tolist())
    return Layout.empty(task.size).with_moves(cells)
