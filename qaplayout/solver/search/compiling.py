"""Fills numba's cache with the search's kernels."""

from contextlib import closing
from functools import cache

import numpy as np

from qaplayout.model.run import Observer
from qaplayout.model.settings import Settings
from qaplayout.solver.control import Control
from qaplayout.solver.qap import Qap
from qaplayout.solver.search.annealing import annealed
from qaplayout.solver.search.breeds import ANNEALED
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.population import Population
from qaplayout.solver.search.records import Records
from qaplayout.solver.search.tables import Encoding


def compile_kernels() -> None:
    for whole in (True, False):
        _compile(whole)


def encoded(qap: Qap, control: Control) -> Encoding:
    """The problem's tables, with the kernels for their number type ready."""
    encoding = Encoding(qap)
    with control.paused():
        _compile(encoding.tables.flow.dtype == np.int32)
    return encoding


@cache
def _compile(whole: bool) -> None:
    """Runs every kernel on a toy problem."""
    line = np.arange(4)
    distance = np.abs(line[:, None] - line).astype(np.float64)
    encoding = Encoding(Qap(distance if whole else np.sqrt(distance), distance, np.zeros_like(distance)))
    budget = Budget(Control(Settings(threads=1), Observer()), 100, encoding.iteration_seconds)
    with closing(Crew(encoding, budget, seed=0)) as crew:
        records = Records(encoding, line, lambda *_: None, None)
        founders = annealed(crew, records, np.array([encoding.layout(line)]), share=0.01)
        Population(crew, records, ANNEALED, founders, []).advance(0, 1)
