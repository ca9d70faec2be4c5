"""One timed run of the planner or of a rival. It is stopped from outside when it reaches the target."""

import multiprocessing
import os
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from qaplayout.model.cost import layout_cost
from qaplayout.model.run import Observer, replay
from qaplayout.model.settings import Settings
from qaplayout.solver import solve
from qaplayout.solver.warm_up import load_for

RIVALS = ("faq", "2opt", "tabu")
_CHECKS_PER_SECOND = 200


@dataclass(frozen=True, order=True)
class Result:
    cost: float
    reached: float
    """Seconds until that cost was found."""
    seconds: float


def run_planner(project, target, seconds, seed, threads):
    layout, found = project.layout, []

    def on_step(step):
        nonlocal layout
        layout = replay(layout, [step])
        if layout.complete:
            found.append((step.cost, time.perf_counter() - began))
            if step.cost <= target:
                observer.stop.set()

    observer = Observer(on_step=on_step)
    project = replace(project, settings=Settings(time_limit=seconds, seed=seed, threads=threads))
    load_for(project)
    began = time.perf_counter()
    outcome = solve(project, observer)
    took = time.perf_counter() - began
    return Result(layout_cost(project.problem, outcome.run.layout), min(found)[1], took)


class Rivals:
    """A process for each core, since SciPy holds the GIL. Each restarts its method; the best counts."""

    def __init__(self, cores):
        self.cores = cores
        context = multiprocessing.get_context("spawn")
        self._done = context.Event()
        os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
        self._pool = ProcessPoolExecutor(cores, context, _prepare, (self._done,))
        list(self._pool.map(time.sleep, [0.5] * cores))

    def run(self, rival, a, b, target, seconds, seed):
        self._done.clear()
        runs = [
            self._pool.submit(_run, rival, a, b, target, seconds, seed, core) for core in range(self.cores)
        ]
        return min(run.result() for run in runs)

    def close(self):
        self._pool.shutdown()


_shared = {}


def _prepare(done):
    _shared["done"] = done
    toy = np.arange(16.0).reshape(4, 4)
    for rival in RIVALS:
        next(_costs(rival, toy, toy, np.random.default_rng(0), first=True))


def _run(rival, a, b, target, seconds, seed, core):
    """A start that is under way when the time is up may finish, and counts."""
    began, best = time.perf_counter(), (np.inf, 0.0)
    for cost in _costs(rival, a, b, np.random.default_rng([seed, core]), first=core == 0):
        elapsed = time.perf_counter() - began
        best = min(best, (float(cost), elapsed))
        if cost <= target:
            _shared["done"].set()
        if elapsed >= seconds or _shared["done"].is_set():
            break
    return Result(*best, elapsed)


def _costs(rival, a, b, random, first):
    """A cost after every start, or every few milliseconds. FAQ begins with its default, the barycentre."""
    from scipy.optimize import quadratic_assignment

    from tests.benchmarks.qaplib_textbook import RobustTabu

    if rival == "tabu":
        search = RobustTabu(a, b, random)
        while True:
            search.run(1 + 10**8 // _CHECKS_PER_SECOND // len(a) ** 2)
            yield search.best
    while True:
        start = {"P0": "barycenter" if first else "randomized"} if rival == "faq" else {}
        yield quadratic_assignment(a, b, method=rival, options={"rng": random, **start}).fun
        first = False
