"""The one way that a loop is compiled: cached in the user's cache folder, and free of the GIL."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba

from qaplayout.solver.kernels.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

numba.config.CACHE_DIR = os.environ.setdefault("NUMBA_CACHE_DIR", str(cache_folder()))


def kernel(function: Function) -> Function:
    """Compiles a loop. It may call only kernels of its own file, as the cache sees no change in others."""
    return _compiled(function, cache=True)


def inner(function: Function) -> Function:
    """Compiles a part of a kernel. It cannot be called from Python, which makes it quicker to compile."""
    return _compiled(function, no_cpython_wrapper=True)


def bare_kernel(function: Function) -> Function:
    """A kernel that makes no arrays, and so need not count references, which threads would contend for."""
    return _compiled(function, cache=True, _nrt=False)


def bare_inner(function: Function) -> Function:
    return _compiled(function, no_cpython_wrapper=True, _nrt=False)


def _compiled(function: Function, cache: bool = False, **options: bool) -> Function:
    jit = partial(numba.njit, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)
    try:
        return cast(Function, jit(cache=cache)(function))
    except RuntimeError:
        # There is no folder that numba may write in.
        return cast(Function, jit()(function))
