"""How quick and how fluid the window is: python -m tests.benchmarks.window (needs a display)."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest

from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.settings import Method, Settings
from qaplayout.model.site import Grid
from tests.app.driver import LEFT, NONE, PATIENCE
from tests.benchmarks.window_tools import open_window

# The real entry point, ended as soon as the welcome screen has been painted.
FIRST_PAINT = """
import os, sys
from qaplayout.cli import main
from qaplayout.app.plan_picture import PlanPicture
PlanPicture.paintEvent = lambda self, event: os._exit(0)
main()
"""


def invented(facilities, flows, grid):
    random = np.random.default_rng(0)
    chart = np.zeros(facilities**2)
    chart[random.choice(len(chart), flows, replace=False)] = random.integers(1, 100, flows)
    names = tuple(Facility(f"Work centre {index + 1}") for index in range(facilities))
    layout = Layout.of_locations(random.choice(grid.size, facilities, replace=False))
    return Project(Problem(grid, names, Flows(chart.reshape(facilities, -1))), layout)


def report(title, frames):
    print(f"{title:62} {1 / np.mean(frames):6.0f} frames/s, slowest {1000 * max(frames):4.0f} ms")


def timed_drag(user, tool, start):
    user.canvas.choose_tool(tool)
    user.qtbot.wait(300)
    QTest.mousePress(user.canvas, LEFT, NONE, start)
    frames, middle = [], user.canvas.rect().center()
    for frame in range(150):
        began = time.perf_counter()
        QTest.mouseMove(
            user.canvas, middle + QPoint(int(250 * np.cos(frame / 8)), int(200 * np.sin(frame / 8)))
        )
        user.settle()
        frames.append(time.perf_counter() - began)
    user.keys("Esc")
    QTest.mouseRelease(user.canvas, LEFT, NONE, start)
    return frames


def dragging(user):
    for title, grid in (("a 14×15 grid", Grid(14, 15)), ("a 200×200 grid", Grid(200, 200))):
        user.open(invented(200, 2000, grid))
        for arrows in (15, 2000):
            user.canvas.restyle(replace(user.canvas.plan_style, arrows=arrows))
            for action, tool in (("Drag", "select"), ("Pan", "pan")):
                user.canvas.fit()
                frames = timed_drag(user, tool, user.at(user.project.layout.cells[0][0]))
                report(f"{action}, 200 facilities on {title}, {arrows} arrows", frames)
    user.canvas.restyle(replace(user.canvas.plan_style, arrows=15))


def gaps_until(user, done, signal):
    times = []

    def note():
        times.append(time.perf_counter())

    signal.connect(note)
    user.qtbot.waitUntil(done, timeout=PATIENCE)
    signal.disconnect(note)
    return np.diff(times)


def playback(user):
    project = invented(100, 1000, Grid(10, 10))
    user.open(replace(project, layout=Layout.empty(100), settings=Settings(method=Method.HEURISTIC)))
    user.runner.optimise()
    user.finish_run()
    replay = user.runner.playback
    replay.seek(0)
    replay.play()
    report("Replay of 100 facilities", gaps_until(user, lambda: not replay.showing, replay.moved))


def stopping(user):
    for method in Method:
        waits = []
        for after in (150, 600, 1500):
            settings = Settings(
                method=method, starts=1000 if method == Method.HEURISTIC else 1, time_limit=60
            )
            user.open(replace(invented(100, 1000, Grid(10, 10)), settings=settings))
            user.runner.optimise()
            user.qtbot.wait(after)
            began = time.perf_counter()
            user.runner.stop()
            user.qtbot.waitUntil(lambda: not user.runner.running)
            waits.append(time.perf_counter() - began)
        print(f"Stop, method {method}, 100 facilities: at most {max(waits):.3f} s")


def first_launch():
    """With an empty kernel cache."""
    os.environ["NUMBA_CACHE_DIR"] = tempfile.mkdtemp()
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_PAINT], check=True)
    print(f"From the command to the welcome screen: {time.perf_counter() - began:.2f} s")
    user = open_window()
    heartbeat, began = QTimer(interval=16), time.perf_counter()
    heartbeat.start()
    user.runner.compiler.start()
    gaps = gaps_until(user, user.runner.compiler.ready.is_set, heartbeat.timeout)
    seconds = time.perf_counter() - began
    print(f"Compiling: {seconds:.1f} s, longest pause of the window {1000 * max(gaps):.0f} ms")
    return user


def main():
    user = first_launch()
    playback(user)
    stopping(user)
    dragging(user)


if __name__ == "__main__":
    main()
