"""Carves a room out of more space than it needs: a rectangle, less a notch if the count asks for one."""

import math

from qaplayout.solver.kernels.shapes.records import (
    FROM_BOTTOM,
    FROM_RIGHT,
    NOTCH_IN_ROW,
    PLAIN,
    Box,
    Brief,
    Region,
    State,
)
from qaplayout.solver.kernels.shapes.regions import add_run, clear, copy_shifted, count_within
from qaplayout.solver.kernels.shapes.routines import routine


@routine
def fitting_width(brief: Brief, rows: int, columns: int, wanted: int, style: int) -> int:
    """The width nearest to `wanted` that suits the space. A plain style looks for one with no notch."""
    most = min(brief.widest, columns)
    least = min(max(brief.narrowest, (brief.need + rows - 1) // rows), columns)
    wanted = max(least, min(wanted, most))
    if style & PLAIN:
        for step in range(2 * (most - least) + 1):
            width = wanted + (step + 1) // 2 * (1 - 2 * (step & 1))
            if least <= width <= most and brief.need % width == 0:
                return width
    return wanted


@routine
def height_for(brief: Brief, width: int) -> int:
    return max((brief.need + width - 1) // width, math.ceil(width / brief.aspect - 1e-9))


@routine
def set_box(box: Box, top: int, left: int, height: int, width: int) -> None:
    box.top, box.left, box.bottom, box.right = top, left, top + height, left + width


@routine
def _slide(box: Box, goal: Box) -> None:
    """The least shift after which the larger of the two holds the smaller, along each axis."""
    up, left = goal.top - box.top, goal.left - box.left
    down, right = goal.bottom - box.bottom, goal.right - box.right
    rows = max(min(up, down), min(max(up, down), 0))
    columns = max(min(left, right), min(max(left, right), 0))
    set_box(box, box.top + rows, box.left + columns, box.bottom - box.top, box.right - box.left)


@routine
def obey(box: Box, brief: Brief) -> None:
    if brief.zone.size:
        _slide(box, brief.zone.box)
    if brief.pin.size:
        _slide(box, brief.pin.box)


@routine
def carve(state: State, index: int, space: Region, wanted: int, style: int) -> None:
    """Starts with a box in the style's corner of the space, and lets it grow around what is in the way."""
    brief, shape, box = state.briefs[index], state.rooms[index].shape, state.box
    if space.size <= brief.need:
        copy_shifted(state.runs, space, shape, 0, 0)
        return
    bounds = space.box
    rows, columns = bounds.bottom - bounds.top, bounds.right - bounds.left
    width = fitting_width(brief, rows, columns, wanted, style)
    height = min(height_for(brief, width), rows)
    while True:
        top = bounds.bottom - height if style & FROM_BOTTOM else bounds.top
        left = bounds.right - width if style & FROM_RIGHT else bounds.left
        set_box(box, top, left, height, width)
        if brief.zone.size or brief.pin.size:
            obey(box, brief)
            _slide(box, bounds)
        missing = brief.need - count_within(state.runs, space, box)
        state.work += space.length
        if missing <= 0:
            break
        if width == columns or (height < rows and style & NOTCH_IN_ROW):
            height = min(rows, height + (missing + width - 1) // width)
        else:
            width = min(columns, width + (missing + height - 1) // height)
    _fill_box(state, space, shape, -missing, style)


@routine
def _fill_box(state: State, space: Region, shape: Region, excess: int, style: int) -> None:
    """Takes the space within the box, but for a notch of `excess` cells in the far corner."""
    box, cuts = state.box, state.counts
    width, height = box.right - box.left, box.bottom - box.top
    depth = max(1, width - 1) if style & NOTCH_IN_ROW else (excess + height - 2) // max(1, height - 1)
    for step in range(space.length):
        cuts[step] = 0
    while excess:
        for step in range(space.length):
            position = step if style & FROM_BOTTOM else space.length - 1 - step
            run = state.runs[space.first + position]
            if box.top <= run.row < box.bottom:
                left = box.left if style & FROM_RIGHT else max(box.left, box.right - depth)
                right = min(box.right, box.left + depth) if style & FROM_RIGHT else box.right
                taken = max(0, min(excess, min(run.end, right) - max(run.start, left) - cuts[position]))
                cuts[position] += taken
                excess -= taken
        depth += 1
    clear(shape, shape.first)
    for position in range(space.length):
        run = state.runs[space.first + position]
        if box.top <= run.row < box.bottom:
            start, end = max(run.start, box.left), min(run.end, box.right)
            if style & FROM_RIGHT:
                start += cuts[position]
            else:
                end -= cuts[position]
            add_run(state.runs, shape, run.row, start, end)
