"""Rounds of attempts on all cores: first any sound layout, then quite different ones, then the best refined.

An attempt depends only on the seed and on earlier rounds, so the threads' timing changes nothing.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import numpy as np

from qaplayout.model.layout import Layout
from qaplayout.solver.control import Control
from qaplayout.solver.shapes.annealer import Annealer, Cooling, Draft
from qaplayout.solver.shapes.attempts import Attempt, Way, exploring_ways, refining_ways
from qaplayout.solver.shapes.effort import Effort
from qaplayout.solver.shapes.scene import Scene

_EXPLORING = 0.6
"""The share of the effort that goes to fresh layouts."""
_GRACE = 0.1
"""The seconds for which a run that is over goes on, if it has no sound layout to hand back."""
_KEPT = 24


class Search:
    def __init__(
        self,
        scene: Scene,
        starts: Sequence[Layout],
        control: Control,
        effort: Effort,
        on_round: Callable[[Draft, float], None] = lambda best, fraction: None,
    ) -> None:
        self.scene, self.control, self.effort, self.on_round = scene, control, effort, on_round
        drafts = [self._measured(layout) for layout in starts]
        self.best = min(drafts, key=lambda draft: draft.rank)
        self.finds: list[Draft] = []
        """The best drafts that began afresh."""
        self._ceiling = min((self._objective(draft) for draft in drafts if draft.valid), default=math.inf)
        self._records: dict[Way, tuple[float, float, float]] = {}
        entropy = hash(starts[0].cells) % 2**32
        self._seeds = np.random.SeedSequence([scene.task.project.settings.seed, entropy])
        self._over_since = math.inf

    def run(self, *, insist: bool = True) -> Draft:
        """With `insist`, a search that has found no valid layout by the end goes on for a while."""
        with ThreadPoolExecutor(min(self.control.threads, self.effort.lanes)) as self._pool:
            self._open()
            self._explore()
            self._refine()
            while (self.best.fault or (insist and self.best.breach)) and self.effort.extend():
                self._explore()
                self._refine()
        return self.best

    def _open(self) -> None:
        """Short attempts until there is a sound layout to show. The first are made come what may."""
        ways = exploring_ways(self.scene)
        if len(self.best.layout.placed) > len(self.scene.task.fixed):
            ways = [Attempt.polish, *ways]
        work = self.effort.opening
        if self.best.fault:
            self._round(ways, work, lambda: False, lanes=2)
        for _ in range(6):
            if not self.best.fault or self._interrupted():
                break
            self._round([*ways[:2], Attempt.patch, Attempt.polish], work, self._interrupted, lanes=4)
            work += work // 2

    def _explore(self) -> None:
        """Every way gets a short trial, and those that did best get longer ones."""
        ways, share = exploring_ways(self.scene), 0.04
        self._records.clear()
        while self.effort.fraction < _EXPLORING - 0.02 and not self._done:
            ranked = sorted(ways, key=lambda way: self._records.get(way, (-1.0, 0.0, 0.0)))
            if self._records.keys() >= set(ways):
                ranked = (
                    [ranked[0], *ranked] if share < 0.2 else [ranked[0], ranked[0], ranked[0], *ranked[1:2]]
                )
            work = self.effort.portion(min(share, _EXPLORING - self.effort.fraction))
            drafts = self._round(self._turn(ranked), work, self._interrupted)
            self.finds = sorted([*self.finds, *drafts], key=lambda draft: draft.rank)[:_KEPT]
            share *= 3

    def _refine(self) -> None:
        ways = refining_ways(self.scene)
        while self.effort.fraction < 0.995 and not self._done:
            work = self.effort.portion(min(0.05, 1 - self.effort.fraction))
            self._round(self._turn(ways), work, self._interrupted)

    def _turn(self, ways: Sequence[Way]) -> list[Way]:
        """Rotates the ways from round to round, so that each has its turn when the lanes are few."""
        if any(way not in self._records for way in ways):
            return sorted(ways, key=lambda way: way in self._records)
        skipped = self._seeds.n_children_spawned % len(ways) if len(ways) > self.effort.lanes else 0
        return [*ways[skipped:], *ways[:skipped]]

    def _round(
        self, ways: Sequence[Way], work: int, interrupted: Callable[[], bool], lanes: int = 0
    ) -> list[Draft]:
        def attempt(way: Way, seed: np.random.SeedSequence) -> Draft:
            if interrupted():
                return base
            return way(Attempt(self.scene, base, work, np.random.default_rng(seed), interrupted))

        base, began = self.best, self.control.elapsed
        chosen = list(islice(cycle(ways), lanes or self.effort.lanes))
        drafts = list(self._pool.map(attempt, chosen, self._seeds.spawn(len(chosen))))
        for way, draft in zip(chosen, drafts, strict=True):
            self._records[way] = min(self._records.get(way, draft.rank), draft.rank)
            if draft.rank < self.best.rank and self._objective(draft) <= self._ceiling:
                self.best = draft
        if not lanes:
            self.effort.spend(work, self.control.elapsed - began, improved=self.best is not base)
        self.on_round(self.best, self.effort.fraction)
        return drafts

    def _measured(self, layout: Layout) -> Draft:
        return Annealer(self.scene, self.scene.task.admitted(layout), 0).run(Cooling(0, 1.0), lambda: True)

    @staticmethod
    def _objective(draft: Draft) -> float:
        """Tidier walls are never bought with a higher cost than that of a valid start."""
        return draft.energy - draft.untidiness

    @property
    def _done(self) -> bool:
        return self._interrupted() or (self.best.valid and self.effort.stagnant)

    def _interrupted(self) -> bool:
        if not self.control.over:
            return False
        self._over_since = min(self._over_since, self.control.elapsed)
        return not self.best.fault or self.control.elapsed > self._over_since + _GRACE
