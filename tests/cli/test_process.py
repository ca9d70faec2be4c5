"""What only a real process shows: its streams, its signals and what it imports."""

import json
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from qaplayout.cli import display
from tests.data import INPUTS, ROOT

COMMAND = [sys.executable, "-m", "qaplayout"]
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's displays, libraries or terminals")


def without_display(**extra):
    hidden = "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"
    return {name: value for name, value in os.environ.items() if name not in hidden} | extra


def finished(command, **extra):
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=without_display(**extra))


def test_evaluate_draws_with_no_display_and_prints_to_an_ascii_console(tmp_path):
    inputs = [INPUTS / "shop-chart.csv", "--plan", INPUTS / "shop-plan.csv"]
    done = finished([*COMMAND, "evaluate", *inputs, "-o", tmp_path / "a.pdf"], PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert "Today's travel cost, flow x distance, is 83,729.75" in done.stdout
    assert r"S\xe4gen" in done.stdout
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_libraries_load_only_when_they_are_needed(tmp_path):
    script = f"""
import sys
def loaded(): print(*sorted({{"numpy", "numba", "PySide6", "typer", "rich"}} & sys.modules.keys()))
import qaplayout, qaplayout.cli.display
loaded()
result = qaplayout.evaluate(qaplayout.from_matrix([[0, 1], [2, 0]]), {{"1": 1, "2": 2}})
qaplayout.export(result, {str(tmp_path / "a.csv")!r})
loaded()
"""
    assert finished([sys.executable, "-c", script]).stdout.splitlines() == ["", "numpy"]


@linux
def test_with_no_display_the_window_shows_the_solve_command():
    done = finished([*COMMAND, "my plant.xlsx"])
    assert (done.returncode, done.stdout) == (2, "")
    assert "no display" in done.stderr
    assert "qaplayout solve 'my plant.xlsx'" in done.stderr


@linux
@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "sudo apt-get install -y libxcb-icccm4"),
        ("dnf", "sudo dnf install -y 'libxcb-icccm.so.4()(64bit)'"),
        ("unknown", "the packages that hold them."),
    ],
)
def test_names_just_the_libraries_that_are_missing(monkeypatch, manager, advice):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(display, "has_display", lambda: True)
    monkeypatch.setattr(display, "_loads", lambda library: not library.endswith(("icccm.so.4", "libqxcb.so")))
    monkeypatch.setattr(display.shutil, "which", lambda name: name == manager)
    assert display.window_obstacle().endswith(advice)
    assert display.missing_libraries(window=False) == []


@linux
def test_progress_goes_to_the_terminal_and_ctrl_c_prints_the_best_so_far(tmp_path):
    np.savetxt(tmp_path / "flows.csv", np.random.default_rng(0).integers(0, 9, (40, 40)), "%d", ",")
    terminal, screen = os.openpty()
    options = "--grid", "5x8", "--method", "exact", "--time-limit", "600", "--threads", "1", "--json"
    command = [*COMMAND, "solve", tmp_path / "flows.csv", *options, "-o", tmp_path / "best.csv"]
    environment = without_display(TERM="xterm")
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=screen, cwd=ROOT, env=environment
    ) as process:
        os.close(screen)
        shown = b""
        while b"best so far" not in shown:
            shown += os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.stdout.read())
    os.close(terminal)
    assert process.returncode == 0
    assert sorted(location for (location,) in answer["placements"].values()) == list(range(1, 41))
    assert not answer["optimal"]
    assert any("stopped early" in warning for warning in answer["warnings"])
    assert (tmp_path / "best.csv").exists()


@linux
@pytest.mark.parametrize(("reader", "status", "error"), [("gone", 0, ""), ("full", 2, "no space left")])
def test_an_output_that_takes_nothing_does_not_stop_the_files(tmp_path, reader, status, error):
    if reader == "gone":
        other_end, output = os.pipe()
        os.close(other_end)
    else:
        output = os.open("/dev/full", os.O_WRONLY)
    inputs = [INPUTS / "shop-chart.csv", "--plan", INPUTS / "shop-plan.csv"]
    command = [*COMMAND, "evaluate", *inputs, "-o", tmp_path / "a.csv"]
    done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True, cwd=ROOT)
    os.close(output)
    assert (done.returncode, done.stderr.count("\n")) == (status, bool(error))
    assert error in done.stderr
    assert (tmp_path / "a.csv").exists()
