"""Where compiled kernels are kept, and whether they are all there. Needs no numba, so it is quick."""

import hashlib
import os
import platform
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """The user's own, since numba's default, beside the source, fails in a read-only install."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) if chosen else platformdirs.user_cache_path("qaplayout", appauthor=False) / "kernels"


def folder_for(source: Path) -> Path:
    """For the kernels of a file. numba sees no change in the other files whose parts they call; this does."""
    key = hashlib.sha256(b"".join(file.read_bytes() for file in sorted(source.parent.glob("*.py"))))
    return cache_folder() / key.hexdigest()[:16]


def is_compiled() -> bool:
    """Whether a warm-up has filled the cache for this installation's kernels."""
    try:
        return _stamp().is_file()
    except OSError:
        return False


def mark_compiled() -> None:
    # Without a cache folder to write in, every launch compiles again, but still works.
    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        _stamp().touch()


def _stamp() -> Path:
    """A file named after all that makes numba compile again: the sources, numba itself and Python."""
    numba = find_spec("numba")
    files = [*sorted(Path(__file__).parent.rglob("*.py")), Path(sys.executable)]
    if numba is not None and numba.origin:
        files.append(Path(numba.origin))
    facts = [
        (str(file.resolve()), file.stat().st_mtime, file.stat().st_size) for file in files if file.exists()
    ]
    key = hashlib.sha256(repr((facts, sys.version, platform.machine())).encode())
    return cache_folder() / f"compiled-{key.hexdigest()[:16]}"
