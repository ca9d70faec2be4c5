"""The one way that a loop is compiled: cached in the user's cache folder, and free of the GIL."""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from qaplayout.solver.kernels.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

numba.config.CACHE_DIR = os.environ.setdefault("NUMBA_CACHE_DIR", str(cache_folder()))

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compiles a loop. It may call only kernels of its own file, as the cache sees no change in others."""
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        # There is no folder that numba may write in.
        return cast(Function, numba.njit(**_OPTIONS)(function))


def inner(function: Function) -> Function:
    """Compiles a part of a kernel. It cannot be called from Python, which makes it quicker to compile."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
