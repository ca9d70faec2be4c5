"""The `qaplayout` command. Opening the window does not wait for the argument parser to load."""

import gc
import os
import shlex
import signal
import sys
from pathlib import Path

COMMANDS = ("solve", "evaluate")
FAULT = 1
BAD_INPUT = 2
RULES_BROKEN = 3
INTERRUPTED = 130


def main() -> None:
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    if sys.argv[1:] and sys.argv[1] in COMMANDS:
        # A KeyboardInterrupt would abort the program if it came while Qt loads.
        signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        # Else Python spends a third of a second collecting numba's objects on its way out.
        gc.freeze()


def run(arguments: list[str]) -> int:
    """Does what the arguments say, and returns the exit status."""
    if not arguments:
        return _open_window(None)
    if len(arguments) == 1 and _names_a_file(arguments[0]):
        return _open_window(Path(arguments[0]))
    if _names_a_file(arguments[0]):
        command = shlex.join(["qaplayout", "solve", *arguments])
        print(f"Error: The window takes one file and no options. Did you mean: {command}", file=sys.stderr)
        return BAD_INPUT
    from qaplayout.cli.commands import run_command

    return run_command(arguments)


def _names_a_file(argument: str) -> bool:
    """A bare word that is no file is more likely a mistyped command, for which the parser has a hint."""
    if argument in COMMANDS or argument.startswith("-"):
        return False
    return not argument.isalpha() or Path(argument).exists()


def _open_window(path: Path | None) -> int:
    from qaplayout.cli.display import window_obstacle

    if obstacle := window_obstacle(file=str(path or "flows.csv")):
        print(obstacle, file=sys.stderr)
        return BAD_INPUT
    from qaplayout.app.main import run as run_window

    return run_window(path)
