"""Sets qaplayout up in .venv and runs it. Needs nothing but Python.

python packaging/run.py [FILE]        open the planner
python packaging/run.py solve ...     any other arguments go to the qaplayout command
python packaging/run.py test ...      run the tests; further arguments go to pytest
python packaging/run.py bundle        build the desktop bundle in dist/
"""

from __future__ import annotations

import hashlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
EXTRAS = {"test": "dev", "bundle": "bundle"}
FONT_PACKAGES = {"apt-get": "fonts-dejavu-core", "dnf": "dejavu-sans-fonts", "zypper": "dejavu-fonts"}
ASIAN_FONT_PACKAGES = {
    "apt-get": "fonts-wqy-microhei",
    "dnf": "wqy-microhei-fonts",
    "zypper": "wqy-microhei-fonts",
}
FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


class Environment:
    """The .venv of a checkout, which remembers what was installed in it and whether that was finished."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.folder = root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self._receipt = self.folder / "qaplayout-installed"
        self._unfinished = self.folder / "qaplayout-installing"

    def provide(self, extra: str = "") -> bool:
        """Installs the project, and says so, unless that was done for this pyproject.toml and folder."""
        # The folder counts because an editable install points at it.
        key = hashlib.sha256((self.root / "pyproject.toml").read_bytes() + bytes(self.root)).hexdigest()
        receipt = self._receipt.read_text().split() if self._receipt.exists() else []
        intact = self.python.exists() and not self._unfinished.exists()
        if intact and key in receipt and extra in ("", *receipt):
            return False
        extras = sorted({extra, *receipt} & set(EXTRAS.values()))
        say(f"Installing libraries in {self.folder}. This happens once, and takes a minute or two.")
        if not (intact and self._has_pip()):
            self._create()
        self._install(f"{self.root}[{','.join(extras)}]" if extras else str(self.root))
        # pip does not do this for an editable install, and the first window would wait for it.
        call([str(self.python), "-m", "compileall", "-qq", str(self.root / "qaplayout")])
        self._receipt.write_text(" ".join([key, *extras]))
        return True

    def _has_pip(self) -> bool:
        asked = subprocess.run([str(self.python), "-m", "pip", "show", "pip"], capture_output=True)
        return asked.returncode == 0

    def _create(self) -> None:
        if call([sys.executable, "-m", "venv", "--clear", str(self.folder)]):
            sys.exit(
                f"{self.folder} could not be made. On Debian and Ubuntu: sudo apt-get install python3-venv"
            )

    def _install(self, requirement: str) -> None:
        self._unfinished.touch()
        pip = [str(self.python), "-m", "pip", "--disable-pip-version-check", "-qq"]
        status = call([*pip, "install", "--prefer-binary", "--editable", requirement])
        # A pip that was killed may leave half a library that counts as installed. One that gave up does not.
        if status >= 0:
            self._unfinished.unlink()
        if status:
            sys.exit("The installation failed, for the reason above. Run the same command to try again.")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def call(command: list[str]) -> int:
    """Runs a step of the set-up. Its output goes to standard error, which leaves `--json` clean."""
    variables = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    return subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, env=variables).returncode


def has_font() -> bool:
    """Without one, Qt draws no text at all, in the window or in a PDF."""
    if shutil.which("fc-list"):
        return bool(subprocess.run(["fc-list", ":scalable=true"], capture_output=True).stdout)
    return any(next(Path(folder).expanduser().rglob("*.[ot]t[fc]"), None) for folder in FONT_FOLDERS)


def install_packages(command: list[str]) -> bool:
    if command[0] == "apt-get":
        call(["apt-get", "update", "-qq"])
    return call(command) == 0


def add_asian_font() -> None:
    """As root on Linux, so that a name in Chinese, Japanese or Korean is no row of boxes. It may fail."""
    from qaplayout.cli import display

    if sys.platform != "linux" or os.geteuid() or not (command := display.install_command([])):
        return
    if not shutil.which("fc-list") or not subprocess.run(["fc-list", ":lang=zh"], capture_output=True).stdout:
        say("Installing a font for Chinese, Japanese and Korean names.")
        install_packages([*command, "fontconfig", FONT_PACKAGES[command[0]], ASIAN_FONT_PACKAGES[command[0]]])


def system_needs(environment: Environment, window: bool) -> str:
    """As root, installs what Qt lacks on this Linux. Else, or if that fails, returns what to do about it."""
    from qaplayout.cli import display

    if not sys.platform.startswith("linux"):
        return ""
    qt_folder = next(environment.folder.glob("lib/python*/site-packages/PySide6"), None)
    libraries, font = display.missing_libraries(qt_folder, window), has_font()
    if font and not libraries:
        return ""
    missing = ", ".join(libraries if font else [*libraries, "a font"])
    command = display.install_command(libraries)
    if command is None:
        return f"Qt needs {missing}. Install that with this system's package manager."
    if not font:
        command.append(FONT_PACKAGES[command[0]])
    if os.geteuid() == 0:
        say(f"Installing what Qt needs: {missing}.")
        if install_packages(command):
            return ""
    return f"Qt needs {missing}. Install that with:\n\n    sudo {shlex.join(command)}"


def hand_over(command: list[str]) -> NoReturn:
    """Ctrl-C then reaches the program alone, which answers with its best layout so far."""
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run(command).returncode)


def run_tests(environment: Environment, arguments: list[str]) -> NoReturn:
    if advice := system_needs(environment, window=False):
        sys.exit(advice)
    python = str(environment.python)
    os.chdir(ROOT)
    # Each of pytest's workers would otherwise compile the same kernels.
    if status := call([python, "-m", "qaplayout.solver.warm_up"]):
        sys.exit(status)
    hand_over([python, "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", *arguments])


def run_planner(environment: Environment, arguments: list[str]) -> NoReturn:
    from qaplayout.cli import BAD_INPUT, COMMANDS, display

    window = not arguments or not (arguments[0] in COMMANDS or arguments[0].startswith("-"))
    if window and not display.has_display():
        example = arguments[0] if arguments else os.path.relpath(ROOT / "instances" / "clinic.qapl")
        say(display.window_obstacle(f"python {shlex.quote(sys.argv[0])}", example))
        sys.exit(BAD_INPUT)
    # Only the window is refused: a solve that draws nothing works without Qt.
    if advice := system_needs(environment, window=window and not os.environ.get("WAYLAND_DISPLAY")):
        say(advice)
        if window:
            sys.exit(BAD_INPUT)
    # -P keeps a stray csv.py in the user's folder from standing in for the real module.
    hand_over([str(environment.python), "-P", "-m", "qaplayout", *arguments])


def main(arguments: list[str]) -> NoReturn:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"qaplayout needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    sys.path.insert(0, str(ROOT))
    task = arguments[0] if arguments else ""
    environment = Environment(ROOT)
    if environment.provide(EXTRAS.get(task, "")):
        add_asian_font()
    if task == "test":
        run_tests(environment, arguments[1:])
    if task == "bundle":
        if advice := system_needs(environment, window=True):
            sys.exit(advice)
        hand_over([str(environment.python), str(ROOT / "packaging" / "bundle.py"), *arguments[1:]])
    run_planner(environment, arguments)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command to start again.")
