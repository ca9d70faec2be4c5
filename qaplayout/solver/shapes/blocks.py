"""Rearranges the departments on a block within their joint space, while all others stay."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.project import Project
from qaplayout.model.run import Outcome, Progress, StepKind
from qaplayout.model.text import listed
from qaplayout.solver.control import Control
from qaplayout.solver.shapes.effort import Effort
from qaplayout.solver.shapes.scene import Scene
from qaplayout.solver.shapes.search import Search
from qaplayout.solver.shapes.sketch import layout_points
from qaplayout.solver.shapes.story import Story
from qaplayout.solver.shapes.task import Task
from qaplayout.solver.shapes.verdict import unmet
from qaplayout.solver.shapes.ways import Ways, ways_of

_SUGGESTED_SIZE = 6
_MOST_SUGGESTIONS = 24


def resolve_shape_blocks(project: Project, blocks: Sequence[Cells], control: Control) -> Outcome:
    if not project.layout.placed:
        raise InputError("A block is part of a layout, and no facility is on the plan yet.")
    story, ways = Story(project, control, "3"), ways_of(Task.whole(project).grid, control)
    warnings, searched = [], False
    for done, block in enumerate(blocks):
        control.observer.on_progress(Progress("3", done / len(blocks)))
        task = _block_task(replace(project, layout=story.layout), block)
        searched |= bool(len(task.movable))
        if control.over or not len(task.movable):
            continue
        if (layout := _rearranged(task, ways, control.share(1 / (len(blocks) - done)), patience=0.4)) is None:
            names = listed([project.problem.names[index] for index in task.movable])
            warnings.append(f"No way was found to fit {names} into the block, so it stays as it was.")
        else:
            story.add(StepKind.RELOCATE, "3", layout, tuple(np.flatnonzero(task.space).tolist()))
    touched = [cell for block in blocks for cell in block]
    remaining = unmet(_block_task(replace(project, layout=story.layout), tuple(touched)), story.layout)
    return replace(
        story.outcome(), unmet=tuple(remaining), warnings=tuple(warnings), blocks_proved=not searched
    )


def suggest_shape_block(project: Project, control: Control) -> Cells | None:
    """The cells of some neighbours that can be arranged better, looking first around the busiest."""
    whole, layout = Task.whole(project), project.layout
    candidates = np.intersect1d(whole.movable, layout.placed).astype(np.int64)
    if not len(candidates):
        return None
    points, ways = layout_points(whole, layout, np.random.default_rng(0)), ways_of(whole.grid, control)
    busiest = candidates[np.argsort(-np.abs(whole.weights[candidates]).sum(axis=1), kind="stable")]
    gaps = np.abs(points[busiest[:_MOST_SUGGESTIONS], None] - points[candidates]).sum(axis=2)
    groups = np.sort(candidates[np.argsort(gaps, axis=1, kind="stable")[:, :_SUGGESTED_SIZE]], axis=1)
    present = whole.objective(layout)
    for group in dict.fromkeys(map(tuple, groups.tolist())):
        if control.over:
            break
        block = tuple(sorted(cell for index in group for cell in layout.cells[index]))
        better = _rearranged(_block_task(project, block), ways, control, patience=0.1)
        if better is not None and whole.objective(better) < present - 1e-3 * abs(present):
            return block
    return None


def _block_task(project: Project, block: Cells) -> Task:
    """Moves that were made before count as allowed, even when they are more than the limit."""
    layout, whole = project.layout, Task.whole(project)
    chosen = {layout.occupants[cell] for cell in block if cell in layout.occupants} - whole.fixed.keys()
    fixed = {index: cells for index, cells in enumerate(layout.cells) if index not in chosen}
    space = np.zeros_like(whole.space)
    space[[cell for cell in block if cell not in layout.occupants]] = True
    space[[cell for index in chosen for cell in layout.cells[index]]] = True
    settings = replace(project.settings, max_moves=max(whole.max_moves, len(whole.moved(layout))))
    return Task(replace(project, settings=settings), fixed, space & whole.space)


def _rearranged(task: Task, ways: Ways, control: Control, patience: float) -> Layout | None:
    start = task.project.layout
    if task.space.sum() < task.needs[task.movable].sum():
        return None
    effort = Effort(task, control, patience, use_limits=False)
    search = Search(Scene(task, ways), [start], control, effort)
    was_valid, best = search.best.valid, search.run(insist=False)
    if best.fault:
        return None
    layout = start.with_moves(dict(enumerate(best.layout.cells)))
    # The search also counts a slight pull on departments without flows, which is no saving.
    return start if was_valid and task.objective(layout) > task.objective(start) else layout
