"""Sets of cells as runs: building, cutting and comparing them."""

from qaplayout.solver.kernels.shapes.chance import scrambled
from qaplayout.solver.kernels.shapes.records import Array, Box, Node, Region, Run, State
from qaplayout.solver.kernels.shapes.routines import routine

_FAR = 1 << 30


@routine
def clear(region: Region, first: int) -> None:
    region.first = first
    region.length = region.size = region.signature = 0
    box = region.box
    box.top, box.left, box.bottom, box.right = _FAR, _FAR, 0, 0


@routine
def add_run(runs: Array[Run], region: Region, row: int, start: int, end: int) -> None:
    if start >= end:
        return
    run = runs[region.first + region.length]
    run.row, run.start, run.end = row, start, end
    region.length += 1
    region.size += end - start
    mixed = scrambled(region.signature ^ (row << 40) ^ (start << 20) ^ end)
    region.signature = mixed ^ (mixed >> 29)
    box = region.box
    box.top, box.bottom = min(box.top, row), row + 1
    box.left, box.right = min(box.left, start), max(box.right, end)


@routine
def copy_shifted(runs: Array[Run], source: Region, target: Region, down: int, across: int) -> None:
    """Source and target may be the same region."""
    first, length = source.first, source.length
    clear(target, target.first)
    for index in range(first, first + length):
        run = runs[index]
        add_run(runs, target, run.row + down, run.start + across, run.end + across)


@routine
def copy_runs(runs: Array[Run], region: Region, source_offset: int, target_offset: int) -> None:
    for index in range(region.first, region.first + region.length):
        runs[index + target_offset] = runs[index + source_offset]


@routine
def count_within(runs: Array[Run], region: Region, box: Box) -> int:
    count = 0
    for index in range(region.first, region.first + region.length):
        run = runs[index]
        if box.top <= run.row < box.bottom:
            count += max(0, min(run.end, box.right) - max(run.start, box.left))
    return count


@routine
def count_shared(runs: Array[Run], one: Region, other: Region) -> int:
    count, i, j = 0, one.first, other.first
    while i < one.first + one.length and j < other.first + other.length:
        a, b = runs[i], runs[j]
        if a.row == b.row:
            count += max(0, min(a.end, b.end) - max(a.start, b.start))
        if a.row < b.row or (a.row == b.row and a.end < b.end):
            i += 1
        else:
            j += 1
    return count


@routine
def count_lines(state: State, region: Region, upright: int) -> int:
    """Leaves in `state.counts` how each column's (or row's) count differs from the one before."""
    counts, box = state.counts, region.box
    origin, end = (box.left, box.right) if upright else (box.top, box.bottom)
    for line in range(origin, end + 1):
        counts[line] = 0
    for index in range(region.first, region.first + region.length):
        run = state.runs[index]
        if upright:
            counts[run.start] += 1
            counts[run.end] -= 1
        else:
            counts[run.row] += run.end - run.start
            counts[run.row + 1] -= run.end - run.start
    return origin


@routine
def cut(state: State, node: Node, target: int) -> None:
    """Gives `target` cells of a node's region to its low child and the rest to its high child.

    A straight cut moves to the nearest whole line that leaves both children the cells that they need.
    """
    region, low, high = node.region, state.nodes[node.low], state.nodes[node.high]
    line = count_lines(state, region, node.upright)
    before, on_line = 0, state.counts[line]
    while before + on_line < target:
        before += on_line
        line += 1
        on_line += state.counts[line]
    share = target - before
    if node.straight:
        may_grow = before + on_line <= region.size - high.need
        if before >= low.need and not (may_grow and 2 * share > on_line):
            share = 0
        elif may_grow:
            share = on_line
    _divide(state.runs, node, low.region, high.region, line, on_line - share if node.flip else share)


@routine
def _divide(runs: Array[Run], node: Node, low: Region, high: Region, line: int, leading: int) -> None:
    """The first `leading` cells of the line go to the low side, or to the high side of a flipped cut."""
    region = node.region
    for index in range(region.first, region.first + region.length):
        run = runs[index]
        row, start, end = run.row, run.start, run.end
        first, second = low, high
        if node.upright:
            middle = line
            if start <= line < end:
                middle += (leading > 0) != (node.flip > 0)
                leading -= 1
        elif row == line:
            middle = start + leading
            leading -= end - start
            if node.flip:
                first, second = high, low
        else:
            middle = end if row < line else start
        add_run(runs, first, row, start, min(middle, end))
        add_run(runs, second, row, max(middle, start), end)
