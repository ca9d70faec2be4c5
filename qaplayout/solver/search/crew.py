"""Runs kernels on all cores. Every layout has its own seed, so it does not matter which thread takes it."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.solver.kernels.swap_table import Workspace
from qaplayout.solver.kernels.swaps import NEVER, Slots
from qaplayout.solver.kernels.tabu import Batch, Guard, improve
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.memory import aligned, tabu_memory
from qaplayout.solver.search.tables import Encoding

POLL_SECONDS = 0.01
BRIEF_SECONDS = 0.015
WORKSPACE_BYTES = 300_000_000
"""All threads together take no more than this."""


class Crew:
    def __init__(self, encoding: Encoding, budget: Budget, seed: int) -> None:
        self.encoding, self.budget = encoding, budget
        self.random = np.random.default_rng(seed)
        self.threads = max(
            1, min(budget.control.threads, WORKSPACE_BYTES // (16 * encoding.size * encoding.width))
        )
        self._pool = ThreadPoolExecutor(self.threads, thread_name_prefix="search")
        self._halt = aligned((1,), np.int64)
        self._workspaces: list[tuple[Workspace, Guard]] = []

    def close(self) -> None:
        self._halt[0] = True
        self._pool.shutdown()

    def improve(self, layouts: Slots, iterations: int, tenures: Ints, max_moves: Ints | None = None) -> Batch:
        """A tabu search from each layout. One that a stop kept from starting has an infinite cost."""
        count = len(layouts)
        iterations = self.budget.affordable(iterations, count)
        seeds = self.random.integers(2**62, size=count)
        if max_moves is None:
            max_moves = np.full(count, self.encoding.max_moves, dtype=np.int64)
        batch = Batch(
            layouts.copy(),
            np.full(count, np.inf),
            np.full(count, NEVER, dtype=np.int64),
            seeds,
            tenures,
            max_moves,
        )
        threads = min(self.threads, count)
        while len(self._workspaces) < threads:
            self._workspaces.append(tabu_memory(self.encoding.tables))
        tabu = partial(improve, self.encoding.tables, self.encoding.limits)
        self.run(
            [
                partial(tabu, *memory, batch, np.arange(thread, count, threads), iterations, self._halt)
                for thread, memory in enumerate(self._workspaces[:threads])
            ],
            brief=count * (iterations + self.encoding.setup_iterations) * self.encoding.iteration_seconds
            < threads * BRIEF_SECONDS,
        )
        self.budget.spent += count * (iterations + self.encoding.setup_iterations)
        return batch

    def run(self, jobs: Sequence[Callable[[], None]], *, brief: bool) -> None:
        """If the jobs are brief, this thread does one of them. Else it watches for a stop."""
        futures = [self._pool.submit(job) for job in jobs[brief:]]
        if brief:
            jobs[0]()
        while wait(futures, POLL_SECONDS).not_done:
            self._halt[0] = self.budget.control.over
            self.budget.report()
        for future in futures:
            future.result()
        self.budget.report()
