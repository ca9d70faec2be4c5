"""Runs a folder of QAPLIB files through the planner and its rivals.

python -m tests.benchmarks.qaplib --help
"""

import argparse
import csv
import re
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qaplayout.files.options import ReadOptions
from qaplayout.files.problem import read_project
from qaplayout.solver.control import available_cores
from qaplayout.solver.search import compile_kernels
from tests.benchmarks.qaplib_runners import RIVALS, Rivals, run_planner
from tests.benchmarks.qaplib_scale import iteration_speed, thousand_facilities
from tests.data import PUBLIC

LARGEST_FOR_2OPT = 100
"""SciPy's 2-opt cannot be interrupted, and one start takes minutes beyond this size."""


@dataclass(frozen=True)
class Preset:
    names: str
    seconds: float
    seeds: int
    largest: int = 1_000


PRESETS = {
    "all": Preset(".*", 10, 1),
    "small": Preset("(nug|els|kra|ste|scr|had|chr|tho|sko|wil).*", 2, 3, largest=64),
    "medium": Preset("(sko|wil)(81|90|100).?|tai(80|100)b", 10, 3),
    "hard": Preset("tho150|tai100a", 10, 3),
}
PLANTS = ("dense", "sparse", "plant")


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    option = parser.add_argument
    option("preset", nargs="?", default="all", choices=[*PRESETS, "speed", "thousand"])
    option(
        "--folder", type=Path, default=PUBLIC / "qaplib", help=".dat files, with best-known.csv or .sln files"
    )
    option("--problems", help="a regular expression for the names, in place of the preset's")
    option("--seconds", type=float, help="the time limit of each run")
    option("--seeds", type=int, help="runs per problem")
    option("--first-seed", type=int, default=0)
    option("--cores", type=int, default=available_cores())
    option(
        "--rivals", nargs="*", default=RIVALS, choices=RIVALS, help="give no name to run the planner alone"
    )
    option(
        "--rivals-on-misses",
        action="store_true",
        help="skip the rivals where the best known cost was reached",
    )
    option("--flows", nargs="+", default=PLANTS, choices=PLANTS, help="the invented flows of 'thousand'")
    return parser.parse_args()


def matrices(path):
    numbers = np.array(path.read_text().split(), dtype=float)
    size = int(numbers[0])
    return numbers[-2 * size * size :].reshape(2, size, size)


def best_known(path):
    table = path.with_name("best-known.csv")
    if table.exists():
        for row in csv.DictReader(table.read_text().splitlines()):
            if row["instance"] == path.stem:
                return float(row["best_known"])
    if path.with_suffix(".sln").exists():
        return float(path.with_suffix(".sln").read_text().replace(",", " ").split()[1])
    raise SystemExit(f"{path.name} has no best known cost: it needs a row in best-known.csv, or a .sln file.")


class Table:
    """A line for each problem: the mean gap, the runs at the best known cost, the mean time to the result."""

    def __init__(self, solvers):
        self.gaps = {solver: [] for solver in solvers}
        self.ahead = {solver: set() for solver in solvers}
        print(
            f"{'problem':<9}{'n':>4}"
            + "".join(f" |{solver + ' gap %':>14}  hits      s" for solver in solvers)
        )

    def add(self, name, size, target, results):
        line = f"{name:<9}{size:>4}"
        for solver, runs in results.items():
            gaps = [100 * (run.cost - target) / max(abs(target), 1) for run in runs]
            self.gaps[solver] += gaps
            if any(run.cost < ours.cost for run, ours in zip(runs, results["planner"], strict=False)):
                self.ahead[solver].add(name)
            hits = f"{sum(gap <= 0 for gap in gaps)}/{len(gaps)}"
            reached = [run.reached for run in runs]
            line += f" |{np.mean(gaps):14.3f}{hits:>6}{np.mean(reached):7.2f}" if runs else f" |{'-':>27}"
        print(line, flush=True)

    def summarise(self):
        for solver, gaps in self.gaps.items():
            if gaps:
                hits = sum(gap <= 0 for gap in gaps)
                ahead = f", ahead of the planner on: {' '.join(sorted(self.ahead[solver])) or 'none'}"
                summary = (
                    f"{solver}: best known cost in {hits} of {len(gaps)} runs, mean gap {np.mean(gaps):.4f}%"
                )
                print(summary + ("" if solver == "planner" else ahead))


def compare(options, preset, rivals):
    paths = sorted(options.folder.glob("*.dat"))
    paths = [path for path in paths if re.fullmatch(options.problems or preset.names, path.stem)]
    if not paths:
        raise SystemExit(f"There are no such .dat files in {options.folder}.")
    seconds = options.seconds or preset.seconds
    seeds = range(options.first_seed, options.first_seed + (options.seeds or preset.seeds))
    print(f"{seconds:g} s a run on {options.cores} cores, seeds {seeds[0]} to {seeds[-1]}")
    table = Table(["planner", *options.rivals])
    for path in paths:
        a, b = matrices(path)
        if len(a) > preset.largest:
            continue
        project, target = read_project(path, ReadOptions()).project, best_known(path)
        results = {"planner": [run_planner(project, target, seconds, seed, options.cores) for seed in seeds]}
        needless = options.rivals_on_misses and max(results["planner"]).cost <= target
        for rival in options.rivals:
            skipped = needless or (rival == "2opt" and len(a) > LARGEST_FOR_2OPT)
            results[rival] = (
                [] if skipped else [rivals.run(rival, a, b, target, seconds, seed) for seed in seeds]
            )
        table.add(path.stem, len(a), target, results)
    table.summarise()


def main():
    options = arguments()
    compile_kernels()
    if options.preset == "speed":
        name = options.problems or "sko100a"
        iteration_speed(name, *matrices(options.folder / f"{name}.dat"))
    elif options.preset == "thousand":
        for kind in options.flows:
            thousand_facilities(kind, options.seconds or 30, options.cores, "faq" in options.rivals)
    elif not options.rivals:
        compare(options, PRESETS[options.preset], None)
    else:
        with closing(Rivals(options.cores)) as rivals:
            compare(options, PRESETS[options.preset], rivals)


if __name__ == "__main__":
    main()
