"""The two measurements that are no table of gaps: tabu iterations a second, and 1,000 facilities."""

import sys
import time
from contextlib import closing

import numpy as np

from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.run import Observer
from qaplayout.model.settings import Settings
from qaplayout.model.site import Grid
from qaplayout.solver.control import Control
from qaplayout.solver.qap import Qap
from qaplayout.solver.search.budget import Budget
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.tables import Encoding
from tests.benchmarks.qaplib_runners import Rivals, run_planner
from tests.benchmarks.qaplib_textbook import RobustTabu

ROWS, COLUMNS = 25, 40


def iteration_speed(name, distance, flow):
    size = len(flow)
    encoding = Encoding(Qap(flow, distance, np.zeros_like(flow)))
    budget = Budget(Control(Settings(threads=1), Observer()), 10**12, encoding.iteration_seconds)
    with closing(Crew(encoding, budget, seed=0)) as crew:
        layouts = encoding.layout(crew.random.permutation(size))[None]
        ours = _rate(lambda iterations: crew.improve(layouts, iterations, np.array([size])))
    textbook = _rate(RobustTabu(distance, flow, np.random.default_rng(0)).run)
    print(
        f"{name}, one core: {ours:,.0f} iterations a second, "
        f"textbook {textbook:,.0f}: {ours / textbook:.1f} times"
    )


def _rate(run):
    run(1)
    iterations, took = 500, 0.0
    while took < 1.0:
        iterations, began = 2 * iterations, time.process_time()
        run(iterations)
        took = time.process_time() - began
    return iterations / took


def invented_flows(kind, size, random):
    """Dense: 30% of the pairs trade. Sparse: 1%. Plant: neighbours on a hidden map, and a few more."""
    amounts = random.integers(1, 10, (size, size))
    chance = {"dense": 0.3, "sparse": 0.01}.get(kind)
    if chance is None:
        places = random.random((size, 2))
        chance = 0.001 + 0.7 * (np.linalg.norm(places[:, None] - places, axis=2) < 2 / size**0.5)
    return (amounts * (random.random((size, size)) < chance) * ~np.eye(size, dtype=bool)).astype(float)


def thousand_facilities(kind, seconds, cores, with_scipy):
    size = ROWS * COLUMNS
    flow = invented_flows(kind, size, np.random.default_rng(0))
    facilities = tuple(Facility(str(number)) for number in range(size))
    project = Project.of(Problem(Grid(ROWS, COLUMNS), facilities, Flows(flow)))
    ours = run_planner(project, -np.inf, seconds, 0, cores)
    print(
        f"{size:,} facilities, {kind}: {ours.cost:,.0f} in {ours.seconds:.1f} s, {_peak_memory()}", flush=True
    )
    if not with_scipy:
        return
    cells = np.array(list(np.ndindex(ROWS, COLUMNS)), dtype=float)
    with closing(Rivals(cores)) as rivals:
        faq = rivals.run("faq", flow, np.abs(cells[:, None] - cells).sum(axis=2), -np.inf, seconds, 0)
    print(f"  SciPy FAQ: {faq.cost:,.0f} in {faq.seconds:.1f} s, {100 * (faq.cost / ours.cost - 1):+.2f}%")


def _peak_memory():
    if sys.platform == "win32":
        return "memory not measured"
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return f"peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6:.0f} MB"
