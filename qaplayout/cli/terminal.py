"""The standard streams: the result on the output; progress, notes and errors on the error stream."""

import io
import json
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from qaplayout.api import Result
from qaplayout.cli import INTERRUPTED
from qaplayout.model.run import PHASE_TITLES, Progress
from qaplayout.model.text import number
from qaplayout.reports.text import SPELL_OUT
from qaplayout.reports.wording import one_line
from qaplayout.solver import is_compiled

_PIPED_WIDTH = 200
_ECHO_SECONDS = 0.5
"""A launcher that passes Ctrl-C on delivers it twice within this time."""


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)


def tell(message: str) -> None:
    if sys.stderr is not None:
        print(*map(one_line, message.splitlines()), sep="\n", file=sys.stderr)


def print_result(result: Result, as_json: bool) -> None:
    if as_json:
        _print(json.dumps(result.to_dict(), allow_nan=False))
    elif sys.stdout is not None:
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else _PIPED_WIDTH
        _print(
            "\n".join(
                [
                    result.summary(width, sys.stdout.encoding or "utf-8"),
                    *(f"Note: {one_line(each)}" for each in result.warnings),
                ]
            )
        )
    for violation in result.violations:
        tell(violation)


def _print(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. The files are still to be written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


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
            if sys.stderr is not None and sys.stderr.isatty():
                os.write(2, b"\x1b[?25h\n")  # The progress line has hidden the cursor.
            os._exit(INTERRUPTED)

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """A line that follows the run and then vanishes, where the error stream is a terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(20),
        bars.TimeElapsedColumn(),
    )
    with bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as line:
        opening = "Starting" if is_compiled() else "Compiling the solver, the first time only"
        task = line.add_task(opening, total=None)

        def show(progress: Progress) -> None:
            words = PHASE_TITLES.get(progress.phase, progress.phase)
            if progress.cost is not None:
                words += f": best so far {number(progress.cost)}"
            line.update(task, description=words)
            if progress.fraction is not None:
                # A task that reaches its total stops its clock, and another phase may follow.
                line.update(task, total=1, completed=min(progress.fraction, 0.999))

        yield show
