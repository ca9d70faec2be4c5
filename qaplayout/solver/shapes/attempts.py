"""The ways of getting one more draft. Each anneals trees, rooms on the floor, or one after the other."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.layout import Layout
from qaplayout.solver.kernels.shapes.records import MAX_BOXES
from qaplayout.solver.shapes.annealer import Annealer, Cooling, Draft
from qaplayout.solver.shapes.forest import Forest, plant
from qaplayout.solver.shapes.scene import Scene
from qaplayout.solver.shapes.sketch import layout_points, sketch
from qaplayout.solver.shapes.spaces import core, joint_space
from qaplayout.solver.shapes.task import Task

_POLISH = 0.02
"""A temperature at which rooms settle and keep their order."""
_PATCH_WORK = 2_500_000


@dataclass(frozen=True)
class Attempt:
    scene: Scene
    base: Draft
    """The layout to improve on."""
    work: int
    random: np.random.Generator
    interrupted: Callable[[], bool]

    def pack_afresh(self) -> Draft:
        """Boxes that start anywhere."""
        return self._pack(Layout.empty(self.scene.task.size), 0.0)

    def repack(self) -> Draft:
        """The base's rooms as boxes, taken up part of the way through the cooling."""
        return self._pack(self.base.layout, self.random.uniform(0.1, 0.7))

    def _pack(self, layout: Layout, skipped: float) -> Draft:
        task, tight = self.scene.task, self.scene.task.is_tight
        work = self.work // 2 if tight else self.work * 4 // 5
        annealer = Annealer(self.scene, task.admitted(layout), self._seed())
        packed = annealer.pack(Cooling(work, self._luck(0.09), 0.005, skipped), self.interrupted)
        rest = replace(self, work=self.work - work)
        if tight:
            forest = plant(task, task.movable, self._points(packed), task.space, self.random)
            return rest._slice(forest, rest._heat * self._luck(0.4))
        return self._settle(packed, Cooling(rest.work, _POLISH))

    def slice_afresh(self) -> Draft:
        """New trees over all the space, or over a compact part of a roomy site."""
        task = self.scene.task
        return self._slice(self._new_forest(self._core() if task.roominess > 1.5 else task.space), self._heat)

    def shuffle(self) -> Draft:
        """A rough layout, whose rooms then move freely through the spare space."""
        forest = self._new_forest(self._core())
        rough = self._cut(self.base.layout, forest, Cooling(self.work // 5, self._heat, self._heat / 5))
        return self._settle(rough.layout, Cooling(self.work * 4 // 5, self._heat * self._luck(0.6)))

    def reslice(self) -> Draft:
        """The base's own trees, or new ones that follow it, warmed up again."""
        task, forest = self.scene.task, self.base.forest
        if forest is None:
            space = joint_space(task, self.base.layout, task.movable)
            forest = plant(task, task.movable, self._points(self.base.layout), space, self.random)
        return self._slice(forest, self._heat * self._luck(0.25))

    def polish(self) -> Draft:
        return self._keeping_trees(
            self._settle(self.base.layout, Cooling(self.work, self._luck(1.5 * _POLISH)))
        )

    def stir(self) -> Draft:
        """Warm enough for the base's rooms to change places."""
        return self._settle(self.base.layout, Cooling(self.work, self._heat * self._luck(self._luck(0.45))))

    def patch(self) -> Draft:
        """Slices a few neighbours anew within their joint space, here and there, keeping what is better."""
        task, best = self.scene.task, self.base
        count = max(1, self.work // (_PATCH_WORK + 100 * task.grid.size))
        work = min(_PATCH_WORK, self.work)
        for _ in range(count):
            if self.interrupted():
                break
            points = self._points(best.layout)
            group = self._neighbours(best, points)
            forest = plant(task, group, points, joint_space(task, best.layout, group), self.random)
            sliced = self._cut(best.layout, forest, Cooling(work * 3 // 4, self._luck(0.3), 0.01))
            best = min(
                best, self._settle(sliced.layout, Cooling(work // 4, 0.005)), key=lambda draft: draft.rank
            )
        return self._keeping_trees(best)

    @property
    def _heat(self) -> float:
        """Little work cannot bring many rooms back to order, so it starts cooler."""
        ease = self.work / len(self.scene.task.movable) ** 2 / 100_000
        return float(np.clip(0.4 * ease**0.4, 0.03, 0.5))

    def _luck(self, typical: float) -> float:
        return float(typical * 2 ** self.random.uniform(-1, 1))

    def _core(self) -> Bools:
        task, layout = self.scene.task, self.base.layout
        middle = np.flatnonzero(task.space)
        if layout.placed and self.random.random() < 0.7:
            traffic = np.abs(task.weights[layout.placed]).sum(axis=1) + 1e-9
            middle = np.array(layout.cells[self.random.choice(layout.placed, p=traffic / traffic.sum())])
        else:
            positions = np.column_stack(task.grid.positions(middle))
            middle = middle[np.argsort(np.abs(positions - positions.mean(axis=0)).sum(axis=1), kind="stable")]
            middle = middle[: 1 + len(middle) // 10]
        return core(task, int(self.random.choice(middle)), self.random.uniform(1.15, 1.5))

    def _new_forest(self, space: Bools) -> Forest | None:
        task = self.scene.task
        return plant(
            task, task.movable, sketch(task, self.scene.flow_map, space, self.random), space, self.random
        )

    def _points(self, layout: Layout) -> Floats:
        return layout_points(self.scene.task, layout, self.random)

    def _neighbours(self, draft: Draft, points: Floats) -> Ints:
        """The departments around one or two places, without more moves than are allowed."""
        task, random = self.scene.task, self.random
        moved = np.intersect1d(task.moved(draft.layout), task.movable).astype(np.int64)
        favoured = draft.faulty if len(draft.faulty) else moved
        first = random.choice(favoured if len(favoured) and random.random() < 0.7 else task.movable)
        centres = [first, random.choice([first, random.choice(task.movable)])]
        gaps = np.abs(points[task.movable, None] - points[centres]).sum(axis=2).min(axis=1)
        ordered = task.movable[np.argsort(gaps * random.uniform(1, 1.6, len(gaps)), kind="stable")]
        unmoved = ~np.isin(ordered, moved)
        spare_moves = max(task.max_moves - len(moved), 2 * (len(moved) == 0 or not draft.valid))
        return ordered[~unmoved | (np.cumsum(unmoved) <= spare_moves)][: random.integers(3, 11)]

    def _slice(self, forest: Forest | None, heat: float) -> Draft:
        sliced = self._cut(self.base.layout, forest, Cooling(self.work * 3 // 4, heat, min(0.01, heat / 4)))
        settled = self._settle(sliced.layout, Cooling(self.work // 4, min(heat, 2 * _POLISH)))
        return replace(settled, forest=sliced.forest)

    def _cut(self, layout: Layout, forest: Forest | None, cooling: Cooling) -> Draft:
        if forest is None:
            return self.base
        return Annealer(self.scene, layout, self._seed(), forest).run(cooling, self.interrupted)

    def _settle(self, layout: Layout, cooling: Cooling) -> Draft:
        return Annealer(self.scene, layout, self._seed()).run(cooling, self.interrupted)

    def _keeping_trees(self, draft: Draft) -> Draft:
        return replace(draft, forest=self.base.forest)

    def _seed(self) -> int:
        return int(self.random.integers(1 << 62))


Way = Callable[[Attempt], Draft]


def opening_ways(task: Task, start: Draft) -> list[Way]:
    """Those that are quickest to a sound layout."""
    if len(start.layout.placed) > len(task.fixed):
        return [Attempt.polish, Attempt.slice_afresh]
    return _usable(task, Attempt.slice_afresh, Attempt.pack_afresh)


def exploring_ways(task: Task) -> list[Way]:
    """What can lead to a quite different layout, the most promising first."""
    if task.limits_moves:
        return _usable(task, Attempt.stir, Attempt.repack, Attempt.patch)
    ways: list[Way] = [Attempt.pack_afresh, Attempt.slice_afresh]
    if not task.is_tight:
        ways.append(Attempt.shuffle)
    if task.move_penalties.any():
        ways += [Attempt.stir, Attempt.repack]
    return _usable(task, *ways)


def refining_ways(task: Task) -> list[Way]:
    ways = _usable(task, Attempt.polish, Attempt.patch, Attempt.stir, Attempt.repack)
    return ways if task.limits_moves else [*ways, Attempt.reslice]


def _usable(task: Task, *ways: Way) -> list[Way]:
    beyond_its_size = () if task.size <= MAX_BOXES else (Attempt.pack_afresh, Attempt.repack)
    return [way for way in ways if way not in beyond_its_size]
