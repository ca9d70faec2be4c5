"""Turns slicing trees into rooms. Each bay has a tree, whose cuts divide its cells by count."""

from qaplayout.solver.kernels.shapes.carving import carve
from qaplayout.solver.kernels.shapes.costing import touch
from qaplayout.solver.kernels.shapes.judging import judge
from qaplayout.solver.kernels.shapes.records import BAY, CUT, Node, State
from qaplayout.solver.kernels.shapes.regions import clear, cut
from qaplayout.solver.kernels.shapes.routines import routine


@routine
def mark(state: State, index: int) -> None:
    """Notes that a node differs from the one that was last kept."""
    if not state.nodes[index].stale:
        state.nodes[index].stale = 1
        state.stale[state.stale_count] = index
        state.stale_count += 1


@routine
def mark_upwards(state: State, index: int) -> None:
    """Marks a node and all above it, and adds up again what they need."""
    while index >= 0:
        mark(state, index)
        node = state.nodes[index]
        if node.room == CUT:
            low, high = state.nodes[node.low], state.nodes[node.high]
            node.need, node.padding = low.need + high.need, low.padding + high.padding
        index = node.parent


@routine
def lay_out(state: State) -> bool:
    """Cuts every marked bay anew, skipping what has not changed. Gives up on a trial that is hopeless."""
    for position in range(state.stale_count):
        bay = state.nodes[state.stale[position]]
        if bay.room == BAY:
            mark(state, bay.low)
            state.nodes[bay.low].region = bay.region
            if not _lay_out_tree(state, bay.low):
                return False
    return True


@routine
def _lay_out_tree(state: State, root: int) -> bool:
    stack, depth = state.stack, 2
    stack[0], stack[1] = root, state.scratch
    while depth:
        depth -= 2
        node, unused = state.nodes[stack[depth]], stack[depth + 1]
        if node.room >= 0:
            _furnish(state, node)
            if state.pain > state.leeway:
                return False
        elif node.room == CUT and node.need:
            length = node.region.length
            if unused + 2 * length > state.run_count:
                return False
            low_changed, high_changed = state.nodes[node.low].stale, state.nodes[node.high].stale
            _cut_node(state, node, unused)
            for child, changed in ((node.low, low_changed), (node.high, high_changed)):
                if changed or state.nodes[child].region.signature != state.kept_nodes[child].region.signature:
                    stack[depth], stack[depth + 1] = child, unused + 2 * length
                    depth += 2
    return True


@routine
def _cut_node(state: State, node: Node, unused: int) -> None:
    """Spare cells are shared in proportion to the padding on each side, and a shortage to the needs."""
    region, low, high = node.region, state.nodes[node.low], state.nodes[node.high]
    mark(state, node.low)
    mark(state, node.high)
    clear(low.region, unused)
    clear(high.region, unused + region.length)
    state.work += 10 + 2 * region.length
    if region.size:
        spare = region.size - node.need
        share = low.padding / node.padding if spare > 0 and node.padding else low.need / node.need
        cut(state, node, low.need + round(spare * share))


@routine
def _furnish(state: State, leaf: Node) -> None:
    """Carves a leaf's room, from another corner if that mends it."""
    index = leaf.room
    room, brief = state.rooms[index], state.briefs[index]
    touch(state, index)
    for corner in range(4):
        carve(state, index, leaf.region, leaf.width, leaf.style ^ corner)
        judge(state, index)
        if leaf.region.size <= brief.need or not room.fault:
            break
    state.pain += brief.strictness * room.fault + brief.rule_strictness * room.breach
