"""The standard streams: the result on the output, and errors on the error stream."""

import io
import json
import os
import shutil
import sys
from contextlib import suppress
from typing import TextIO

from qaplayout.api import InputError, Result
from qaplayout.reports.text import SPELL_OUT
from qaplayout.reports.wording import one_line

_PIPED_WIDTH = 200


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)


def tell(message: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, "\n".join(map(one_line, message.splitlines())))


def print_result(result: Result, as_json: bool) -> None:
    try:
        _write(sys.stdout, json.dumps(result.to_dict(), allow_nan=False) if as_json else _text(result))
    except BrokenPipeError:
        pass  # The reader, such as `head`, has had enough.
    except OSError as error:
        raise InputError(f"The result could not be printed: {(error.strerror or '').lower()}.") from error
    for violation in result.violations:
        tell(violation)


def _text(result: Result) -> str:
    on_screen = sys.stdout is not None and sys.stdout.isatty()
    width = shutil.get_terminal_size().columns if on_screen else _PIPED_WIDTH
    summary = result.summary(width, getattr(sys.stdout, "encoding", None) or "utf-8")
    return "\n".join([summary, *(f"Note: {one_line(each)}" for each in result.warnings)])


def _write(stream: TextIO | None, text: str) -> None:
    """A program without a console has no streams."""
    if stream is None:
        return
    try:
        print(text, file=stream, flush=True)
    except OSError:
        # Python would try the rest again as it ends, and then change the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
