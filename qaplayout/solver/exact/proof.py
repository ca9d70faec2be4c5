"""Solves a whole Qap exactly, on all cores.

The top of the tree is cut into branches, mirror images left out. They advance in rounds of equal work and
share what they found between rounds, so the result does not depend on the number of threads.
"""

import heapq
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.solver.arrangement import Arrangement, tables_of
from qaplayout.solver.control import Control
from qaplayout.solver.exact.few_moves import best_of_few_moves, is_countable
from qaplayout.solver.exact.tree import Tree, others_in_order
from qaplayout.solver.qap import Qap
from qaplayout.solver.symmetry import invariant_mirrors

SMALL = 12
"""With fewer locations, a proof takes no time to speak of."""
_BRANCHES = 256
_MOST_AT_ONCE = 32
_LARGEST_STACK = 4_000_000
_ALL_STACKS = 24_000_000


@dataclass(frozen=True)
class Proof:
    best: Ints
    lower_bound: float
    proved: bool


@dataclass(order=True)
class _Branch:
    bound: float
    share: float = field(compare=False)
    """Its part of the whole tree, if all siblings were of one size."""
    placed: Ints = field(compare=False)


def within_reach(qap: Qap) -> bool:
    """Whether the tree fits in memory, and a node in a moment."""
    return _stack_size(qap) <= _LARGEST_STACK


def _stack_size(qap: Qap) -> int:
    return max(qap.facility_count**2 * qap.location_count, 1)


def prove(
    qap: Qap,
    start: Ints,
    control: Control,
    on_progress: Callable[[float, Proof], None] = lambda fraction, so_far: None,
    slices: float = math.inf,
) -> Proof:
    """From a valid start to the optimum, or to what is known when time or `slices` of work run out."""
    if not qap.facility_count:
        return Proof(start, qap.constant, proved=True)
    if is_countable(qap) and qap.location_count >= SMALL:
        return _by_counting(qap, start, control)
    if not within_reach(qap):
        return Proof(start, -math.inf, proved=False)
    prover = _Prover(qap, start, control)
    prover.try_whole()
    prover.split(_BRANCHES if math.isinf(slices) else _MOST_AT_ONCE)
    with ThreadPoolExecutor(control.threads) as pool:
        while not prover.done and not control.over and slices > 0:
            slices -= prover.round(pool, min(slices, _MOST_AT_ONCE))
            on_progress(prover.fraction, prover.proof())
    return prover.proof()


def _by_counting(qap: Qap, best: Ints, control: Control) -> Proof:
    for assignment in best_of_few_moves(qap, qap.max_moves or 0, control):
        if qap.objective(assignment) <= qap.objective(best) - qap.least_gain:
            best = assignment
    return (
        Proof(best, -math.inf, proved=False)
        if control.over
        else Proof(best, qap.objective(best), proved=True)
    )


class _Prover:
    def __init__(self, qap: Qap, start: Ints, control: Control) -> None:
        self.qap, self.best, self.control = qap, start, control
        everything = np.arange(qap.facility_count), np.arange(qap.location_count)
        self.whole, _ = Arrangement(qap, tables_of(qap)).subproblem(*everything)
        self.orders = others_in_order(-self.whole.flow), others_in_order(self.whole.distance)
        self.cutoff = qap.objective(start) - qap.constant - qap.least_gain
        self.waiting = [_Branch(-math.inf, 1.0, np.full(qap.facility_count, -1))]
        self.running: list[tuple[_Branch, Tree]] = []

    @property
    def done(self) -> bool:
        return not self.waiting and not self.running

    @property
    def open_branches(self) -> list[_Branch]:
        return [*self.waiting, *(branch for branch, _ in self.running)]

    @property
    def fraction(self) -> float:
        return max(0.0, 1.0 - sum(branch.share for branch in self.open_branches))

    def proof(self) -> Proof:
        bounds = [branch.bound + self.qap.constant for branch in self.open_branches]
        return Proof(self.best, min([self.qap.objective(self.best), *bounds]), self.done)

    def try_whole(self) -> None:
        """One slice settles a small problem in less time than it takes to split it."""
        tree = self._opened(self.waiting[0])
        self._advance(tree)
        self._take_best(tree)
        if tree.done:
            self.waiting.clear()

    def split(self, count: int) -> None:
        """Forks the branch with the lowest bound, likely the largest, until there are enough."""
        mirrors = invariant_mirrors(self.qap)
        while 0 < len(self.waiting) < count and not self.control.over:
            branch = heapq.heappop(self.waiting)
            tree = self._opened(branch)
            placed, choices = tree.fork(by_facility=len(_fixing(mirrors, branch.placed)) > 1)
            self._take_best(tree)
            remaining = _fixing(mirrors, placed)
            distinct = {
                (one, remaining[:, place].min()): (bound, one, place) for bound, one, place in choices
            }
            for bound, facility, location in distinct.values():
                child = _Branch(max(bound, branch.bound), branch.share / len(distinct), placed.copy())
                child.placed[facility] = location
                heapq.heappush(self.waiting, child)

    def round(self, pool: ThreadPoolExecutor, width: float) -> int:
        """Advances the lowest branches by one slice each, and returns how many there were."""
        while self.waiting and len(self.running) < min(width, _ALL_STACKS // _stack_size(self.qap)):
            branch = heapq.heappop(self.waiting)
            self.running.append((branch, self._opened(branch)))
        trees = [tree for _, tree in self.running]
        list(pool.map(self._advance, trees))
        for tree in trees:
            self._take_best(tree)
        self.running = [(branch, tree) for branch, tree in self.running if not tree.done]
        return len(trees)

    def _advance(self, tree: Tree) -> None:
        if not self.control.over:
            tree.cutoff = self.cutoff
            tree.advance()

    def _opened(self, branch: _Branch) -> Tree:
        facilities = np.flatnonzero(branch.placed >= 0)
        locations = branch.placed[facilities]
        linear = self.whole.linear.copy()
        linear[facilities] = linear[:, locations] = np.inf
        linear[facilities, locations] = self.whole.linear[facilities, locations]
        tree = Tree(*linear.shape)
        tree.open(self.whole._replace(linear=linear), self.cutoff, self.qap.least_gain, self.orders)
        return tree

    def _take_best(self, tree: Tree) -> None:
        if tree.best is not None and tree.cutoff < self.cutoff:
            self.best, self.cutoff = tree.best, tree.cutoff


def _fixing(mirrors: Ints, placed: Ints) -> Ints:
    """The mirrors that leave every placed facility where it is."""
    locations = placed[placed >= 0]
    return mirrors[(mirrors[:, locations] == locations).all(axis=1)]
