"""Random changes to the boxes of a packing."""

from qaplayout.solver.kernels.shapes.chance import below, percent
from qaplayout.solver.kernels.shapes.costing import touch
from qaplayout.solver.kernels.shapes.packing import is_home, overlap, put
from qaplayout.solver.kernels.shapes.records import PARTNERS, Box, State
from qaplayout.solver.kernels.shapes.routines import routine

_ALONE, _PUSHING, _LEADING = range(3)
"""A box shifts alone, with those in its way, or with its keenest partners."""
_ON_TOP, _LEFT, _RIGHT, _ABOVE, _BELOW, _ANYWHERE = range(6)
"""Where a box goes, as seen from another."""
_LARGEST_GROUP = 8


@routine
def scatter(state: State) -> None:
    """Gives every room that may move a box: where it stands, or anywhere if it is off the plan."""
    state.packing.lanes = (state.size + 15) // 16 * 16
    for index in range(state.size):
        brief, shape = state.briefs[index], state.rooms[index].shape
        box = shape.box
        if brief.fixed:
            continue
        if not shape.size:
            box.top = box.bottom = below(state, state.rows * state.floors)
            box.left = box.right = below(state, state.columns)
        height, width, least = box.bottom - box.top, box.right - box.left, 1 << 30
        stays = shape.size > 0 and is_home(state.rooms[index], brief)
        for entry in range(brief.first_form, 0 if stays else brief.last_form):
            form = state.forms[entry]
            misfit = abs(box.bottom - box.top - form.height) + abs(box.right - box.left - form.width)
            if misfit < least:
                height, width, least = form.height, form.width, misfit
        shape.length = 0
        put(state, index, box.top, box.left, height, width)


@routine
def change_boxes(state: State, index: int) -> bool:
    """Returns whether anything changed."""
    brief, choice = state.briefs[index], below(state, 100)
    state.packing.change = 0.0
    if choice < 32:
        _shift(state, index, _PUSHING if choice < 3 else _LEADING if choice < 6 else _ALONE)
        return True
    if choice < 55:
        _place(state, index, state.kept_rooms[index].shape.box, _ON_TOP, 100)
        return True
    if choice < 62 and brief.home.size and state.rooms[index].moved:
        _go_home(state, index)
        return True
    other = brief.partners[below(state, PARTNERS)] if percent(state, 33) else below(state, state.size)
    if other == index or not state.briefs[other].need:
        return False
    exchange = choice >= 78 and not state.briefs[other].fixed
    _place(
        state, index, state.kept_rooms[other].shape.box, _ON_TOP if exchange else _LEFT + below(state, 5), 50
    )
    if exchange:
        _place(state, other, state.kept_rooms[index].shape.box, _ON_TOP, 50)
    return True


@routine
def _go_home(state: State, index: int) -> None:
    """A room that stood there takes its place in exchange."""
    home = state.briefs[index].home.box
    put(state, index, home.top, home.left, home.bottom - home.top, home.right - home.left)
    for other in range(state.size):
        if other != index and not state.briefs[other].fixed and overlap(home, state.rooms[other].shape.box):
            _place(state, other, state.kept_rooms[index].shape.box, _ON_TOP, 50)
            return


@routine
def _place(state: State, index: int, guide: Box, side: int, reshaping: int) -> None:
    """Puts a box flush with a guide or centred on it. It changes its form `reshaping` times in 100."""
    brief, box = state.briefs[index], state.rooms[index].shape.box
    height, width = box.bottom - box.top, box.right - box.left
    if percent(state, reshaping):
        form = state.forms[brief.first_form + below(state, brief.last_form - brief.first_form)]
        height, width = form.height, form.width
    top = guide.top + (guide.bottom - guide.top - height) * below(state, 3) // 2
    left = guide.left + (guide.right - guide.left - width) * below(state, 3) // 2
    if side == _ANYWHERE:
        top, left = (
            below(state, state.rows * state.floors) - height // 2,
            below(state, state.columns) - width // 2,
        )
    elif side >= _ABOVE:
        top = guide.bottom if side == _BELOW else guide.top - height
    elif side >= _LEFT:
        left = guide.right if side == _RIGHT else guide.left - width
    put(state, index, top, left, height, width)


@routine
def _shift(state: State, index: int, manner: int) -> None:
    step = (1 + below(state, 1 + below(state, 4))) * (2 * below(state, 2) - 1)
    down = step * below(state, 2)
    keenness = state.briefs[index].traffic * below(state, 100) / 100
    touch(state, index)
    position = 0
    while position < state.touched_count:
        index = state.touched[position]
        position += 1
        box = state.rooms[index].shape.box
        height, width = box.bottom - box.top, box.right - box.left
        put(state, index, box.top + down, box.left + step - down, height, width)
        if manner == _PUSHING:
            for other in range(state.size):
                if overlap(box, state.rooms[other].shape.box):
                    _take_along(state, other)
            state.work += state.size // 3
        elif manner == _LEADING:
            for rank in range(3):
                partner = state.briefs[index].partners[rank]
                if state.briefs[partner].traffic >= keenness:
                    _take_along(state, partner)


@routine
def _take_along(state: State, index: int) -> None:
    if not state.briefs[index].fixed and state.touched_count < _LARGEST_GROUP:
        touch(state, index)
