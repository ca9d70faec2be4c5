"""Runs the phases of the heuristic, from one start or from several on all cores."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.settings import Settings
from qaplayout.solver.arrangement import tables_of
from qaplayout.solver.control import Control
from qaplayout.solver.heuristic.attempt import Attempt, Event, PhaseEnd
from qaplayout.solver.heuristic.blocks import Block, all_blocks
from qaplayout.solver.heuristic.construction import construct
from qaplayout.solver.heuristic.improvement import along_facilities, along_locations, by_blocks
from qaplayout.solver.heuristic.ranking import Ranking
from qaplayout.solver.story import Story

_KEPT_FOR_SEARCH = 8


class Heuristic:
    def __init__(
        self,
        story: Story,
        ranking: Ranking,
        settings: Settings,
        control: Control,
        most_blocks: int | None = None,
    ) -> None:
        """`most_blocks` cuts Phase III short, for when a search follows."""
        self.story, self.settings, self.control, self.most_blocks = story, settings, control, most_blocks
        self.qap = story.translation.qap
        self.first = Attempt(
            self.qap, tables_of(self.qap), ranking, control, story.assignment, story.objective
        )
        self._blocks: list[Block] | None = None
        self._lock = threading.Lock()

    def run(self, phases: Sequence[str]) -> list[Ints]:
        """Goes on from the story's layout and tells it the best start's steps. Returns the best layouts."""
        if self.settings.starts == 1:
            self._run_phases(replace(self.first, on_event=self._tell, on_progress=self.story.report), phases)
            return [self.story.assignment]
        together = phases if self.settings.improve_all or "1" not in phases else ["1"]
        attempts = self._best_starts(together)
        winner = attempts[0]
        for event in winner.events:
            self._tell(event)
        winner.on_event, winner.on_progress = self._tell, self.story.report
        self._run_phases(winner, [phase for phase in phases if phase not in together])
        return [attempt.assignment for attempt in attempts]

    def _best_starts(self, phases: Sequence[str]) -> list[Attempt]:
        """The best first. Of equals the earlier start wins, whichever thread was quicker."""
        count, best = self.settings.starts, list[tuple[float, int, Attempt]]()
        numbers: Iterator[int] = iter(range(count))

        def work() -> None:
            while (number := next(numbers, None)) is not None and not (number and self.control.over):
                attempt = self._start(number)
                self._run_phases(attempt, phases)
                attempt.rest()
                with self._lock:
                    best[:] = sorted([*best, (attempt.objective, number, attempt)])[:_KEPT_FOR_SEARCH]
                self.story.report(phases[-1], number / count)

        _on_threads(work, min(self.control.threads, count))
        return [attempt for _, _, attempt in best]

    def _start(self, number: int) -> Attempt:
        """Start 0 is the method as published. Each other has its own noise."""
        attempt = self.first.fork()
        if number:
            attempt.ranking = attempt.ranking.shaken(np.random.default_rng([self.settings.seed, number]))
        return attempt

    def _run_phases(self, attempt: Attempt, phases: Sequence[str]) -> None:
        settings = self.settings
        for phase in phases:
            if phase != "1" and self.control.over:
                return
            attempt.phase = phase
            match phase:
                case "1":
                    construct(attempt, settings.m1)
                case "2a":
                    along_locations(attempt, settings.m2, settings.location_stride)
                case "2b":
                    along_facilities(attempt, settings.m2, settings.facility_stride)
                case "3":
                    by_blocks(attempt, self._site_blocks(), self.most_blocks)
            attempt.record(PhaseEnd(phase))

    def _site_blocks(self) -> list[Block]:
        with self._lock:
            if self._blocks is None:
                self._blocks = all_blocks(self.qap, lambda: self.control.over)
                if self.most_blocks is not None:
                    self._blocks = self._blocks[:: len(self._blocks) // self.most_blocks + 1]
            return self._blocks

    def _tell(self, event: Event) -> None:
        if isinstance(event, PhaseEnd):
            self.story.end_stage(event.phase)
        else:
            self.story.tell(event)


def _on_threads(work: Callable[[], None], count: int) -> None:
    with ThreadPoolExecutor(count) as pool:
        for future in [pool.submit(work) for _ in range(count)]:
            future.result()
