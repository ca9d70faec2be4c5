"""The one way that a loop is compiled: cached in the user's cache folder, and free of the GIL."""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])

# numba's default, beside the source, fails in a read-only install.
numba.config.CACHE_DIR = os.environ.setdefault(
    "NUMBA_CACHE_DIR", str(platformdirs.user_cache_path("qaplayout", appauthor=False) / "kernels")
)


def kernel(function: Function) -> Function:
    """Compiles a loop. It may call only kernels of its own file, as the cache sees no change in others."""
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
