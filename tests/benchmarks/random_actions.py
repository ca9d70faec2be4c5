"""Seeded random actions in the real window: python -m tests.benchmarks.random_actions [ACTIONS [SEED]]

Prints the resident memory (Linux only) with the same example open, and exits with 1 on any exception.
"""

import gc
import mmap
import sys
import traceback
from pathlib import Path

from PySide6.QtCore import QObject

from qaplayout import solver
from qaplayout.assets import asset_folder
from tests.app.monkey import Monkey
from tests.benchmarks.window_tools import open_window


def resident_megabytes():
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE / 1e6


def main(actions=2000, seed=0):
    faults = []

    def record(kind, error, trace):
        faults.append(error)
        traceback.print_exception(error)

    sys.excepthook = record
    solver.warm_up()
    user = open_window(1366, 768)
    monkey = Monkey(user, seed)
    for done in range(1, actions + 1):
        monkey.act()
        monkey.check()
        if done % 250 == 0:
            user.window.files.open_example(asset_folder("instances") / "clinic.qapl")
            user.qtbot.wait(300)
            print(
                f"{done:6} actions  {resident_megabytes():5.0f} MB  {len(gc.get_objects()):8} Python objects"
                f"  {len(user.window.findChildren(QObject)):6} Qt objects  {len(faults)} exceptions",
                flush=True,
            )
    user.window.close()
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
