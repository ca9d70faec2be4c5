"""Follows a run on the terminal, and lets Ctrl-C end it."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from types import FrameType

from qaplayout.cli import INTERRUPTED
from qaplayout.model.run import PHASE_TITLES, Progress
from qaplayout.model.text import number
from qaplayout.solver import is_compiled

_ECHO_SECONDS = 0.5
"""A launcher that passes Ctrl-C on delivers it twice within this time."""
_LOADING_SECONDS = 3.0
"""A run that is silent for longer than this is compiling its kernels, not loading them."""


def _on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, and the next ends the program."""
    stop, first = threading.Event(), 0.0

    def on_interrupt(code: int, frame: FrameType | None) -> None:
        nonlocal first
        if not first:
            first = time.monotonic()
            stop.set()
        elif time.monotonic() - first > _ECHO_SECONDS:
            if _on_terminal():
                os.write(2, b"\x1b[?25h\n")  # The progress line has hidden the cursor.
            os._exit(INTERRUPTED)

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_line(stop: threading.Event) -> Iterator[Callable[[Progress], None] | None]:
    """A line that follows the run and then vanishes, where the error stream is a terminal."""
    if not _on_terminal():
        yield None
        return
    from rich.console import Console
    from rich.live import Live

    started, may_compile = time.monotonic(), not is_compiled()
    heard = started
    latest: Progress | None = None

    def note(progress: Progress) -> None:
        nonlocal heard, latest
        heard = time.monotonic()
        latest = replace(progress, cost=latest.cost) if latest and progress.cost is None else progress

    def line() -> str:
        now = time.monotonic()
        compiling = may_compile and now - heard > _LOADING_SECONDS
        words = "Compiling, the first time only" if compiling else _doing(latest)
        return f"{now - started:3.0f} s  {words}{'. Stopping; Ctrl-C again quits at once' * stop.is_set()}"

    console = Console(stderr=True, markup=False, highlight=False)
    with Live(console=console, get_renderable=line, transient=True, redirect_stdout=False):
        yield note


def _doing(progress: Progress | None) -> str:
    if progress is None:
        return "Starting"
    words = PHASE_TITLES.get(progress.phase, progress.phase)
    if progress.fraction is not None:
        words += f", {progress.fraction:.0%}"
    if progress.cost is not None:
        words += f", best so far {number(progress.cost)}"
    return words
