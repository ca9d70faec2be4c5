"""Random changes to the slicing trees."""

from qaplayout.solver.kernels.shapes.chance import below, percent
from qaplayout.solver.kernels.shapes.records import BAY, CUT, PARTNERS, SPARE, STYLES, Node, State
from qaplayout.solver.kernels.shapes.routines import routine
from qaplayout.solver.kernels.shapes.slicing import mark, mark_upwards


@routine
def change_tree(state: State, room: int) -> bool:
    """Changes any node, or one close above the room if that is faulty. Returns whether anything changed."""
    index = below(state, state.node_count)
    if state.rooms[room].fault and state.briefs[room].leaf >= 0:
        index = state.briefs[room].leaf
        while state.nodes[state.nodes[index].parent].room != BAY and percent(state, 50):
            index = state.nodes[index].parent
    node = state.nodes[index]
    if node.room == BAY:
        return False
    if percent(state, 36):
        if node.room == CUT:
            _change_cut(state, index)
        else:
            _change_leaf(state, node)
        mark_upwards(state, index)
        return True
    # A change between distant nodes cuts the whole bay anew, which in a large one mends less than it breaks.
    other = _pick_other(state, index, below(state, state.node_count) > 100)
    if state.nodes[other].room == BAY or _holds(state, index, other):
        return False
    if percent(state, 55):
        return _graft(state, index, other)
    if _holds(state, other, index) or state.nodes[other].parent == node.parent:
        return False
    parent, other_parent = node.parent, state.nodes[other].parent
    _replace(state, parent, index, other)
    _replace(state, other_parent, other, index)
    mark_upwards(state, index)
    mark_upwards(state, other)
    return True


@routine
def _change_cut(state: State, index: int) -> None:
    node, choice = state.nodes[index], below(state, 10)
    if choice < 2:
        node.upright ^= 1
    elif choice < 5:
        node.low, node.high = node.high, node.low
    elif choice < 6:
        node.flip ^= 1
    elif choice < 8:
        node.straight ^= 1
    else:
        _turn(state, index, below(state, 4), below(state, 2))


@routine
def _turn(state: State, root: int, mirrors: int, transpose: int) -> None:
    """Mirrors a subtree along either axis or both, and may exchange its rows and columns."""
    stack, depth = state.stack, 1
    stack[0] = root
    while depth:
        depth -= 1
        node = state.nodes[stack[depth]]
        mark(state, stack[depth])
        node.style ^= mirrors
        if node.room == CUT:
            if mirrors >> node.upright & 1:
                node.low, node.high = node.high, node.low
            node.flip ^= (mirrors ^ mirrors >> 1) & 1
            node.upright ^= transpose
            stack[depth], stack[depth + 1] = node.low, node.high
            depth += 2
        elif transpose and node.need:
            node.width = max(1, node.need // node.width)


@routine
def _change_leaf(state: State, node: Node) -> None:
    if node.room == SPARE:
        node.padding = max(0.5, min(node.padding * (0.5 + below(state, 100) / 100) ** 2, 1e5))
    elif percent(state, 25):
        node.padding = 0.0 if node.padding else node.need * below(state, 30) / 100
    else:
        brief = state.briefs[node.room]
        node.style = below(state, STYLES)
        node.width = brief.narrowest + below(state, brief.widest - brief.narrowest + 1)


@routine
def _pick_other(state: State, index: int, nearby: bool) -> int:
    """A node at random, or one beside a partner of this one, or one close by in its tree."""
    nodes, choice = state.nodes, 9 if nearby else below(state, 10)
    if choice < 3:
        return below(state, state.node_count)
    if choice < 6 and nodes[index].room >= 0:
        leaf = state.briefs[state.briefs[nodes[index].room].partners[below(state, PARTNERS)]].leaf
        if leaf >= 0:
            if percent(state, 50):
                return leaf
            index = leaf
    index = nodes[index].parent
    while nodes[index].room != BAY and nodes[nodes[index].parent].room != BAY and percent(state, 60):
        index = nodes[index].parent
    while nodes[index].room == CUT and percent(state, 80):
        index = nodes[index].low if below(state, 2) else nodes[index].high
    return index


@routine
def _holds(state: State, ancestor: int, index: int) -> bool:
    while index >= 0 and index != ancestor:
        index = state.nodes[index].parent
    return index >= 0


@routine
def _replace(state: State, parent: int, old: int, new: int) -> None:
    node = state.nodes[parent]
    if node.low == old:
        node.low = new
    else:
        node.high = new
    state.nodes[new].parent = parent


@routine
def _graft(state: State, index: int, target: int) -> bool:
    """Moves a subtree beside the target, with the cut that held it."""
    joint = state.nodes[index].parent
    node = state.nodes[joint]
    if node.room == BAY or joint == target:
        return False
    sibling = node.low + node.high - index
    _replace(state, node.parent, joint, sibling)
    _replace(state, state.nodes[target].parent, target, joint)
    node.low, node.high = (index, target) if below(state, 2) else (target, index)
    node.upright = below(state, 2)
    state.nodes[target].parent = joint
    mark(state, index)
    mark_upwards(state, sibling)
    mark_upwards(state, target)
    return True
