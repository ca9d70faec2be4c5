"""Rounds of attempts on all cores: first any sound layout, then quite different ones, then the best refined.

An attempt depends only on the seed and on earlier rounds, so the threads' timing changes nothing.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import cycle, islice

import numpy as np

from qaplayout.model.layout import Layout
from qaplayout.solver.control import Control
from qaplayout.solver.shapes.annealer import Annealer, Cooling, Draft
from qaplayout.solver.shapes.attempts import Attempt, Way, exploring_ways, opening_ways, refining_ways
from qaplayout.solver.shapes.effort import Effort
from qaplayout.solver.shapes.scene import Scene

_EXPLORING = 0.45
"""The share of the effort that goes to fresh layouts."""
_GRACE = 0.1
"""The seconds for which a run that is over goes on, if it has no sound layout to hand back."""
_SECONDS_BETWEEN_REPORTS = 0.1
_KEPT = 24
_CONTENDERS = 6


class Search:
    def __init__(
        self,
        scene: Scene,
        starts: Sequence[Layout],
        control: Control,
        effort: Effort,
        follow: Callable[[Draft, float], None] = lambda best, fraction: None,
    ) -> None:
        self.scene, self.control, self.effort, self.follow = scene, control, effort, follow
        self.finds = _ranked([self._measured(layout) for layout in dict.fromkeys(starts)])
        """The best draft of each line of descent, the best first."""
        self.best = self.finds[0]
        self._ceiling = min((draft.objective for draft in self.finds if draft.valid), default=math.inf)
        """Tidier walls are never bought with a higher cost than that of a valid start."""
        entropy = hash(starts[0].cells) % 2**32
        self._random = np.random.default_rng([scene.task.project.settings.seed, entropy])
        self._over_since, self._reported = math.inf, 0.0
        self._threads = ThreadPoolExecutor(min(control.threads, effort.lanes))

    def run(self, *, insist: bool = True) -> Draft:
        """With `insist`, a search that has found no valid layout by the end goes on for a while."""
        with self._threads:
            self._open()
            self._explore()
            self._refine()
            while (self.best.fault or (insist and self.best.breach)) and self.effort.extend():
                self._explore()
                self._refine()
        return self.best

    def improve(self) -> Draft:
        """A brief search from the best draft and from the worst start, which may be a move over the limit."""
        with self._threads:
            self._open()
            ways = exploring_ways(self.scene.task)
            while self.effort.fraction < 0.95 and not self._done:
                chosen = self._random.integers(len(ways), size=self.effort.lanes)
                jobs = [(ways[way], base) for way, base in zip(chosen, cycle([self.best, self.finds[-1]]))]
                self._round(jobs, self.effort.portion(1 / 3))
        return self.best

    def _open(self) -> None:
        """Short attempts until there is a sound layout to show. The first are made come what may."""
        ways, work = opening_ways(self.scene.task, self.best), self.effort.opening
        if self.best.fault:
            self._attempt([(way, self.best) for way in ways], work, lambda: False)
        for _ in range(6):
            if not self.best.fault or self._interrupted():
                break
            jobs = [(way, self.best) for way in (Attempt.polish, Attempt.reslice, Attempt.patch, ways[-1])]
            self._attempt(jobs, work, self._interrupted)
            work += work // 2
        self.finds = _ranked([self.best, *(draft for draft in self.finds if draft is not self.best)])

    def _explore(self) -> None:
        """Every way gets a short trial, and those that did best get more and longer ones."""
        untried, share = exploring_ways(self.scene.task), 0.04
        records: dict[Way, tuple[float, float, float]] = {}
        while self.effort.fraction < _EXPLORING - 0.02 and not self._done:
            lanes, proven = self.effort.lanes, sorted(records, key=records.__getitem__)
            picks = self._random.geometric(0.75, lanes) - 1
            ways = untried + [proven[pick % len(proven)] for pick in picks if proven]
            ways, untried = list(islice(cycle(ways), lanes)), untried[lanes:]
            work = self.effort.portion(min(share, _EXPLORING - self.effort.fraction))
            drafts = self._round([(way, self.best) for way in ways], work)
            for way, draft in zip(ways, drafts, strict=True):
                records[way] = min(records.get(way, draft.rank), draft.rank)
            self.finds = _ranked([*self.finds, *drafts])
            share *= 1 if untried else 3

    def _refine(self) -> None:
        """Ever fewer of the best finds are worked on, mostly in the ways that have paid of late."""
        ways, lanes = refining_ways(self.scene.task), self.effort.lanes
        merits = np.ones(len(ways))
        while (left := 1 - self.effort.fraction) > 0.005 and not self._done:
            work = self.effort.portion(min(0.04, left), refining=True)
            contenders = min(len(self.finds), _CONTENDERS, 1 + int(self.effort.rounds_left(work) * lanes / 8))
            parents = self._random.integers(contenders, size=lanes).tolist()
            chosen = self._random.choice(len(ways), lanes, p=(merits + 0.07) / (merits + 0.07).sum())
            jobs = [(ways[way], self.finds[parent]) for way, parent in zip(chosen, parents, strict=True)]
            drafts = self._round(jobs, work)
            for way, (_, base), draft in zip(chosen, jobs, drafts, strict=True):
                merits[way] += 0.4 * (_merit(base, draft) - merits[way])
            for parent, draft in zip(parents, drafts, strict=True):
                self.finds[parent] = min(self.finds[parent], draft, key=lambda each: each.rank)
            self.finds = _ranked(self.finds)

    def _round(self, jobs: Sequence[tuple[Way, Draft]], work: int) -> list[Draft]:
        before, began = self.best, self.control.elapsed
        drafts = self._attempt(jobs, work, self._interrupted)
        self.effort.spend(work, self.control.elapsed - began, improved=self.best is not before)
        return drafts

    def _attempt(
        self, jobs: Sequence[tuple[Way, Draft]], work: int, interrupted: Callable[[], bool]
    ) -> list[Draft]:
        def attempt(job: tuple[Way, Draft], random: np.random.Generator) -> Draft:
            way, base = job
            return base if interrupted() else way(Attempt(self.scene, base, work, random, interrupted))

        began, randoms = self.control.elapsed, self._random.spawn(len(jobs))
        running = [self._threads.submit(attempt, *each) for each in zip(jobs, randoms, strict=True)]
        while wait(running, _SECONDS_BETWEEN_REPORTS).not_done:
            self._report(self.effort.fraction_within(work, self.control.elapsed - began))
        drafts = [future.result() for future in running]
        for draft in drafts:
            if draft.rank < self.best.rank and draft.objective <= self._ceiling:
                self.best = draft
        self._report(self.effort.fraction)
        return drafts

    def _report(self, fraction: float) -> None:
        self._reported = max(self._reported, fraction)
        self.follow(self.best, self._reported)

    def _measured(self, layout: Layout) -> Draft:
        return Annealer(self.scene, self.scene.task.admitted(layout), 0).run(Cooling(0, 1.0), lambda: True)

    @property
    def _done(self) -> bool:
        return self._interrupted() or (self.best.valid and self.effort.stagnant)

    def _interrupted(self) -> bool:
        if not self.control.over:
            return False
        self._over_since = min(self._over_since, self.control.elapsed)
        return not self.best.fault or self.control.elapsed > self._over_since + _GRACE


def _ranked(drafts: Sequence[Draft]) -> list[Draft]:
    """The best first, and of those that are equally good only one."""
    return [draft for _, draft in sorted({draft.rank: draft for draft in drafts}.items())][:_KEPT]


def _merit(base: Draft, draft: Draft) -> float:
    """1 for mending something or saving half a per cent, and less for less."""
    if draft.rank[:2] != base.rank[:2]:
        return float(draft.rank < base.rank)
    return float(np.clip((base.energy - draft.energy) / (0.005 * abs(base.energy) + 1e-9), 0, 1) ** 0.5)
