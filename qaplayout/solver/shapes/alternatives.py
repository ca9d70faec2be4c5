"""Picks the near-best layouts that a planner would see as different plans."""

from collections.abc import Sequence

import numpy as np

from qaplayout.model.arrays import Floats
from qaplayout.model.layout import Layout
from qaplayout.solver.shapes.annealer import Draft
from qaplayout.solver.shapes.sketch import layout_points
from qaplayout.solver.shapes.task import Task

_MOST = 3
_MARGIN = 0.12
_DIFFERENCE = 0.15
"""By how much the distances between departments differ on average. Mirror images have the same."""


def alternatives(task: Task, best: Draft, finds: Sequence[Draft]) -> list[Layout]:
    chosen: list[Layout] = []
    seen = [_spacing(task, best.layout)]
    for draft in finds:
        if (
            len(chosen) < _MOST
            and draft.valid
            and 0 <= draft.energy - best.energy <= _MARGIN * abs(best.energy)
        ):
            spacing = _spacing(task, draft.layout)
            if all(np.abs(spacing - other).sum() > _DIFFERENCE * other.sum() for other in seen):
                chosen.append(draft.layout)
                seen.append(spacing)
    return chosen


def _spacing(task: Task, layout: Layout) -> Floats:
    from scipy.spatial.distance import pdist

    return pdist(layout_points(task, layout, np.random.default_rng(0)), "cityblock")
