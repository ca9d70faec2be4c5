"""The solver for unequal areas against its targets: python -m tests.benchmarks.unequal --help"""

import argparse
import sys
import threading
import time
from statistics import median

import numpy as np

import qaplayout
from qaplayout import solver
from qaplayout.model.site import Grid
from tests.data import PUBLIC, ROOT
from tests.solver.shapes.checker import Checker
from tests.solver.shapes.sites import plan, project_on, random_project

HEADER = "problem         limit  target       best     median      worst  seconds  valid  rectangles"


def public_problem(name, grid, cell_size):
    flows, facilities = (PUBLIC / "unequal" / f"{name}-{table}.csv" for table in ("flows", "facilities"))
    return qaplayout.read(flows, facilities=facilities, grid=grid, cell_size=cell_size)


def example(name):
    return qaplayout.read(ROOT / "instances" / f"{name}.qapl")


def large_problem(grid, fill):
    """Sixty invented departments that take this share of the free cells."""
    shares = np.random.default_rng(0).lognormal(0, 0.7, 60)
    ends = np.rint(np.cumsum(shares) / shares.sum() * fill * len(grid.free))
    return project_on(grid, np.diff(ends, prepend=0))


def measure(name, project, seeds, limit=None, target=None):
    results = [qaplayout.solve(project, time_limit=limit, seed=seed) for seed in range(seeds)]
    checker, layouts = Checker(project.problem), [result.project.layout for result in results]
    costs = [result.cost for result in results]
    valid = sum(not checker.faults(layout) for layout in layouts)
    plain = [len(cells) == np.prod(checker.sides(cells)) for each in layouts for cells in each.cells if cells]
    print(
        f"{name:<15}{limit or '-':>6}{target or '-':>8}{min(costs):>11,.0f}{median(costs):>11,.0f}"
        f"{max(costs):>11,.0f}{max(result.seconds for result in results):>9.2f}{valid:>5}/{seeds}"
        f"{np.mean(plain):>12.0%}",
        flush=True,
    )


def vc10(seeds):
    measure("vc10", public_problem("vc10", "25x51", 1), seeds, 5, 18_900)


def sc30(seeds):
    measure("sc30", public_problem("sc30", "48x60", 0.25), seeds, 30, 3_600)


def large(seeds):
    aisles = plan(" ".join("~" * 100 if row % 25 == 12 else "." * 50 + "~" + "." * 49 for row in range(100)))
    measure("60, 90% full", large_problem(Grid(100, 100), 0.9), seeds)
    measure("60, 100% full", large_problem(Grid(100, 100), 1.0), seeds)
    measure("60, aisles", large_problem(aisles, 0.85), seeds)
    if sys.platform != "win32":
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6:.0f} MB")


def examples(seeds):
    for name in ("hospital", "machine-shop"):
        measure(name, example(name), seeds)


def stop(seeds):
    delays = []
    for project in (example("hospital"), large_problem(Grid(100, 100), 0.9)):
        for wait in np.geomspace(0.02, 1, 2 * seeds):
            flag = threading.Event()
            threading.Timer(wait, flag.set).start()
            began = time.perf_counter()
            qaplayout.solve(project, time_limit=60, stop=flag)
            delays.append(time.perf_counter() - began - wait)
    print(f"Stop is answered in {median(delays):.3f} s, at worst {max(delays):.3f} s (target 0.2)")


def curve(seeds):
    project, began = example("machine-shop"), time.perf_counter()
    options = solver.move_curve(project)
    savings = ", ".join(f"{each.moves}: {1 - each.cost / options[0].cost:.1%}" for each in options[1:])
    print(f"Move curve of the machine shop in {time.perf_counter() - began:.1f} s. Savings: {savings}")


def sites(seeds):
    """Random sites that are known to have a valid layout."""
    failed, count = [], 50 * seeds
    for seed in range(count):
        project, _ = random_project(seed, side=(12, 30)[seed % 2], iterations=20_000)
        layout = solver.solve(project).run.layout
        if Checker(project.problem).faults(layout, project.today, project.settings.max_moves):
            failed.append(seed)
    print(f"A valid layout was found on {count - len(failed)} of {count} random sites. Not on: {failed}")


def main():
    parts = {part.__name__: part for part in (vc10, sc30, large, examples, stop, curve, sites)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--seeds", type=int, default=3, help="runs of each problem")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part named {unknown.pop()}")
    qaplayout.solve(project_on(plan(".... ~~~~"), [1, 3], iterations=0))
    print(HEADER)
    for name in arguments.parts or parts:
        parts[name](arguments.seeds)


if __name__ == "__main__":
    main()
