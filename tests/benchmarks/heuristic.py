"""The heuristic, the bound and the proofs against their targets.

python -m tests.benchmarks.heuristic [PART ...]     the parts are the keys of PARTS; none means all
"""

import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import replace

import numpy as np

from qaplayout.model.layout import Layout
from qaplayout.model.run import Observer
from qaplayout.model.settings import Method
from qaplayout.model.site import Grid, Metric
from qaplayout.solver import resolve_blocks, solve, suggest_block
from tests.solver.problems import plan, project_of, qaplib, with_settings

FIRST_PHASES = ("1", "2a", "2b")
VARIANTS = (("8", 8), ("8", 10), ("10", 10))
PUBLISHED = {
    "nug12": ("291/289/289", "291/289/289", "289/289/289", 289),
    "nug15": ("578/578/578", "578/578/575", "578/578/575", 575),
    "nug20": ("1333/1285/1285", "1333/1285/1285", "1312/1312/1298", 1285),
    "nug30": ("3132/3132/3132", "3132/3122/3122", "3176/3164/3149", 3067),
    "ste36a": ("5022/5022/5022", "5022/5022/5022", "5134/5115/5115", 4979),
    "els19": (
        "11290194/11290194/11290194",
        "11290194/11290194/11290194",
        "10562428/8606274/8606274",
        8606274,
    ),
}
"""Rajgopal's costs after Phases I, II(a) and II(b) for each variant, and the best with Phase III."""

missed = []


def check(label, value, most, unit="s", note=""):
    if not value <= most:
        missed.append(label)
    verdict = "ok" if value <= most else "MISSED"
    print(
        f"{label:<58}{value:>11,.{3 if unit == 's' else 0}f} {unit:<3}of {most:<9,}{verdict:<8}{note}",
        flush=True,
    )


def run_of(project, **settings):
    return solve(with_settings(project, threads=None, **settings)).run


def invented(site, count, **settings):
    random = np.random.default_rng(0)
    chart = np.triu(random.integers(1, 10, (count, count)) * (random.random((count, count)) < 0.5), 1)
    return project_of(site, chart, threads=None, **settings)


def in_order(project):
    return replace(project, layout=Layout.of_locations(range(project.problem.size)))


def phases():
    print(f"{'':<8}{'':<10}{'ours':<30}published")
    for name, published in PUBLISHED.items():
        for (m1, m2), figures in zip(VARIANTS, published, strict=False):
            stages = run_of(qaplib(name), m1=m1, m2=m2, phases=FIRST_PHASES).stages
            ours = "/".join(f"{stage.cost:.0f}" for stage in stages)
            print(f"{name:<8}{f'H({m1},{m2})':<10}{ours:<30}{figures}")


def starts():
    for name, (*_, best) in PUBLISHED.items():
        run = run_of(qaplib(name), starts=100)
        check(f"{name}, 100 starts: cost", run.cost, best, "")
        check(f"{name}, 100 starts", run.seconds, 15)


def speed():
    check("nug30, H(10,10) with Phase III", run_of(qaplib("nug30"), m1="10").seconds, 0.3)
    check("sko100a, H(8,10), Phases I and II", run_of(qaplib("sko100a"), phases=FIRST_PHASES).seconds, 1)
    walked = plan(" ".join((["." * 60 + "~"] * 2 + ["~" * 61]) * 20), metric=Metric.AISLE)
    for label, site in (("an open floor", Grid(40, 60)), ("along aisles", walked)):
        check(f"30 facilities on 2,400 free cells, {label}", run_of(invented(site, 30)).seconds, 5)
    project = in_order(qaplib("nug30", threads=None))
    blocks = [tuple(range(first, first + 12)) for first in range(0, 19, 3)]
    check(
        "a block of 12 in nug30, the slowest",
        max(resolve_blocks(project, [one]).run.seconds for one in blocks),
        0.2,
    )
    began = time.perf_counter()
    suggest_block(in_order(qaplib("sko100a")))
    check("suggesting a block in sko100a", time.perf_counter() - began, 1)


def patience():
    for name, most in (("nug30", 2), ("sko100a", 15)):
        run = run_of(qaplib(name), method=Method.AUTO)
        check(f"{name}, the search stops by itself", run.seconds, most, note=f"cost {2 * run.cost:,.0f}")


def proofs():
    for name, most in (("nug12", 0.3), ("nug15", 2), ("els19", 60), ("nug17", 60)):
        run = run_of(qaplib(name), method=Method.EXACT, time_limit=60)
        check(f"{name} proved", run.seconds if run.optimal else np.inf, most, note=f"cost {run.cost:,.0f}")


def large():
    project = invented(Grid(25, 40), 1_000)
    run = run_of(project, method=Method.HEURISTIC, phases=FIRST_PHASES)
    check("1,000 facilities, H(8,10), Phases I and II", run.seconds, 60)
    if sys.platform == "linux":
        import resource

        check(
            "1,000 facilities: peak memory",
            resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
            1024,
            "MB",
        )
    for method in Method:
        check(
            f"1,000 facilities, {method}, limit of 3 s",
            run_of(project, method=method, time_limit=3).seconds,
            3.3,
        )


def stops():
    nug30, thousand = qaplib("nug30", threads=None), invented(Grid(25, 40), 1_000)
    jobs = {
        "nug30, exact": lambda observer: solve(
            with_settings(nug30, method=Method.EXACT, threads=None), observer
        ),
        "nug30, 1,000 starts": lambda observer: solve(
            with_settings(nug30, starts=1_000, threads=None), observer
        ),
        "a block of 30": lambda observer: resolve_blocks(in_order(nug30), [tuple(range(30))], observer),
        "1,000 facilities": lambda observer: solve(thousand, observer),
        "1,000 facilities, from a layout": lambda observer: solve(in_order(thousand), observer),
    }
    for label, job in jobs.items():
        check(
            f"stopping {label}, the slowest",
            max(stop_delay(job, after) for after in (0.05, 0.2, 0.5, 1.8)),
            0.2,
        )


def stop_delay(job, after):
    observer, began = Observer(), time.perf_counter()
    threading.Timer(after, observer.stop.set).start()
    job(observer)
    return time.perf_counter() - began - after


def compiling():
    with tempfile.TemporaryDirectory() as folder:
        for label, most in (("compiling every kernel", 30), ("loading every kernel from the cache", 3)):
            began, environment = time.perf_counter(), {**os.environ, "NUMBA_CACHE_DIR": folder}
            subprocess.run([sys.executable, "-m", "qaplayout.solver.warm_up"], env=environment, check=True)
            check(label, time.perf_counter() - began, most)


PARTS = {part.__name__: part for part in (phases, starts, speed, patience, proofs, large, stops, compiling)}

if __name__ == "__main__":
    solve(qaplib("nug05", method=Method.AUTO))
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
    sys.exit(f"Missed: {'; '.join(missed)}" if missed else 0)
