"""Compiles the kernels, or loads them from the cache, before a run's clock starts."""

from collections.abc import Callable
from functools import cache

import numpy as np

from qaplayout.model.project import Project
from qaplayout.model.run import Observer
from qaplayout.model.settings import Settings
from qaplayout.model.site import Grid, Metric
from qaplayout.solver.control import Control
from qaplayout.solver.kernels.cache import mark_compiled
from qaplayout.solver.pins import has_shapes
from qaplayout.solver.qap import Qap


def warm_up(on_progress: Callable[[float], None] = lambda fraction: None) -> None:
    """Makes every kernel ready, and tells `on_progress` how much is done, from 0 to 1."""
    parts = _load_heuristic, _load_search, _load_shapes
    for done, load in enumerate(parts):
        on_progress(done / len(parts))
        load()
    mark_compiled()
    on_progress(1.0)


def load_for(project: Project, searching: bool) -> None:
    """Makes ready just what a run on this project needs."""
    site = project.problem.site
    if isinstance(site, Grid) and (site.metric == Metric.AISLE or site.floors > 1):
        import scipy.sparse.csgraph  # noqa: F401
    if has_shapes(project):
        _load_shapes()
        return
    _load_heuristic()
    if searching or project.problem.rules or project.settings.max_moves is not None:
        _load_search()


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
