"""Compiles the kernels, or loads them from the cache, before a run's clock starts."""

import gc
import multiprocessing
import os
import sys
from collections.abc import Callable
from functools import cache
from multiprocessing.process import BaseProcess

import numpy as np

from qaplayout.model.project import Project
from qaplayout.model.run import Observer
from qaplayout.model.settings import Settings
from qaplayout.model.site import Grid, Metric
from qaplayout.solver.control import Control
from qaplayout.solver.kernels.cache import mark_compiled
from qaplayout.solver.pins import has_shapes
from qaplayout.solver.qap import Qap


def warm_up() -> None:
    """Makes every kernel ready in this process."""
    for load in _PARTS:
        load()
    mark_compiled()


def start_compiling() -> list[BaseProcess]:
    """Fills the cache in child processes. Once they have ended, `warm_up` only has to load it."""
    # Two processes must never compile the same kernel, as each would overwrite the other's cache index.
    context = multiprocessing.get_context("spawn")
    processes: list[BaseProcess] = [
        context.Process(target=_compile, args=(load,), daemon=True) for load in _PARTS
    ]
    for process in processes:
        process.start()
    return processes


def _compile(load: Callable[[], None]) -> None:
    """Gives way to the window. The search takes longest, so on two cores it gets one to itself."""
    if sys.platform != "win32":
        os.nice(3 if load is _load_search else 10)
    # The process is short-lived, and what numba makes lives to its end.
    gc.disable()
    load()


def load_for(project: Project) -> None:
    """Makes ready what every run on this project needs. The search loads its kernels when it begins."""
    problem = project.problem
    if isinstance(problem.site, Grid) and (problem.site.metric == Metric.AISLE or problem.site.floors > 1):
        import scipy.sparse.csgraph
    if has_shapes(project):
        _load_shapes()
        return
    _load_heuristic()
    if problem.rules or project.settings.max_moves is not None:
        import scipy.optimize  # noqa: F401


@cache
def _load_heuristic() -> None:
    from qaplayout.solver import driver  # noqa: F401
    from qaplayout.solver.arrangement import Arrangement, tables_of
    from qaplayout.solver.exact.bounds import gilmore_lawler

    ones, both = 1.0 - np.eye(2), np.arange(2)
    qap = Qap(ones, ones, np.zeros((2, 2)))
    arrangement = Arrangement(qap, tables_of(qap))
    arrangement.best_places(both, both, lambda: False)
    arrangement.put(both, both)
    list(arrangement.exchange(both, both[:0]))
    gilmore_lawler(qap, Control(Settings(), Observer()))


@cache
def _load_search() -> None:
    from qaplayout.solver.search import compile_kernels

    compile_kernels()


@cache
def _load_shapes() -> None:
    from qaplayout.solver.shapes import compile_kernels

    compile_kernels()


_PARTS = _load_heuristic, _load_search, _load_shapes
