"""The launcher's decisions, with the commands that it would run noted down instead."""

import os
import shutil
import sys

import pytest

from qaplayout.cli import display

linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks libraries or a display")


class Machine:
    def __init__(self, launcher, root):
        self.launcher, self.root = launcher, root
        self.commands, self.pip_status = [], 0

    @property
    def environment(self):
        return self.launcher.Environment(self.root)

    def call(self, command):
        self.commands.append(command)
        if "venv" in command:
            shutil.rmtree(self.environment.folder, ignore_errors=True)
            self.environment.python.parent.mkdir(parents=True)
            self.environment.python.touch()
        return self.pip_status if "pip" in command else 0

    def provide(self, extra=""):
        """What it took: "venv", and what follows the project's path in pip's requirement."""
        self.commands.clear()
        self.environment.provide(extra)
        steps = [each for each in self.commands if "compileall" not in each]
        return ["venv" if "venv" in each else each[-1].replace(str(self.root), ".") for each in steps]


@pytest.fixture
def machine(script, tmp_path, monkeypatch):
    launcher = script("run")
    (root := tmp_path / "checkout").mkdir()
    (root / "pyproject.toml").write_text("first")
    machine = Machine(launcher, root)
    monkeypatch.setattr(launcher, "call", machine.call)
    monkeypatch.setattr(launcher, "hand_over", machine.commands.append)
    monkeypatch.setattr(launcher.Environment, "_has_pip", lambda self: True)
    return machine


@pytest.fixture
def bare_debian(machine, monkeypatch):
    monkeypatch.setattr(display, "missing_libraries", lambda folder, window: ["libEGL.so.1"])
    monkeypatch.setattr(display, "has_display", lambda: True)
    monkeypatch.setattr(machine.launcher, "has_font", lambda: False)
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    return machine


def test_it_installs_once_and_again_only_for_more_or_for_a_new_pyproject(machine):
    assert machine.provide() == ["venv", "."]
    assert "compileall" in machine.commands[-1]
    assert machine.provide() == []
    assert machine.provide("dev") == [".[dev]"]
    assert machine.provide("dev") == machine.provide() == []
    (machine.root / "pyproject.toml").write_text("second")
    assert machine.provide() == [".[dev]"]


def test_a_moved_checkout_is_installed_again(machine):
    machine.provide()
    machine.root = machine.root.rename(machine.root.with_name("moved"))
    assert machine.provide() == ["."]


@pytest.mark.parametrize(("status", "second_try"), [(-9, ["venv", ".[dev]"]), (1, [".[dev]"])])
def test_a_killed_install_starts_afresh_and_a_failed_one_goes_on(machine, status, second_try):
    machine.provide()
    machine.pip_status = status
    with pytest.raises(SystemExit, match="installation failed"):
        machine.provide("dev")
    machine.pip_status = 0
    assert machine.provide("dev") == second_try


def test_an_environment_whose_python_is_gone_is_made_again(machine):
    machine.provide()
    machine.environment.python.unlink()
    assert machine.provide() == ["venv", "."]


@linux
def test_root_installs_what_qt_lacks(bare_debian, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    bare_debian.launcher.run_planner(bare_debian.environment, [])
    update, install, planner = bare_debian.commands
    assert update[:2] == ["apt-get", "update"]
    assert install == ["apt-get", "install", "-y", "libegl1", "fonts-dejavu-core"]
    assert planner[-2:] == ["-m", "qaplayout"]


@linux
def test_another_user_gets_the_line_to_run_and_can_still_solve(bare_debian, capsys):
    with pytest.raises(SystemExit, match="2"):
        bare_debian.launcher.run_planner(bare_debian.environment, ["plant.qapl"])
    assert "\n    sudo apt-get install -y libegl1 fonts-dejavu-core\n" in capsys.readouterr().err
    assert bare_debian.commands == []
    bare_debian.launcher.run_planner(bare_debian.environment, ["solve", "plant.qapl", "--json"])
    assert bare_debian.commands[0][-3:] == ["solve", "plant.qapl", "--json"]
    assert capsys.readouterr().out == ""


@linux
def test_only_root_gets_a_font_for_asian_names(bare_debian, monkeypatch):
    bare_debian.launcher.add_asian_font()
    assert bare_debian.commands == []
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    bare_debian.launcher.add_asian_font()
    assert bare_debian.commands[-1][-1] == "fonts-wqy-microhei"


def test_without_a_display_it_shows_the_solve_command(machine, monkeypatch, capsys):
    monkeypatch.setattr(display, "has_display", lambda: False)
    monkeypatch.setattr(sys, "argv", ["packaging/run.py"])
    with pytest.raises(SystemExit, match="2"):
        machine.launcher.run_planner(machine.environment, ["my plant.qapl"])
    assert "python packaging/run.py solve 'my plant.qapl'" in capsys.readouterr().err
