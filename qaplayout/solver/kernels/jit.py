"""The one way that a loop is compiled: cached in the user's cache folder, and free of the GIL.

numba optimises and emits every function on its own, and again within each caller, which for nested calls is
most of the compile time. Here a kernel and all its parts go into one library, which is optimised once.
"""

import gc
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import compiler
from numba.core.registry import cpu_target
from numba.core.types import Any as AnyType
from numba.core.types import Function as FunctionType
from numba.core.types import VarArg, unliteral
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from qaplayout.solver.kernels.cache import folder_for

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compiles a loop that Python calls."""
    return _kernel(function)


def bare_kernel(function: Function) -> Function:
    """A kernel that makes no arrays, and so need not count references, which threads would contend for."""
    return _kernel(function, _nrt=False)


def inner(function: Function) -> Function:
    """A part of kernels, which they call with all its arguments, by position."""
    return _part(function, inline=False)


def inlined(function: Function) -> Function:
    """A part that is always merged into its caller, as a call would have to pass every table."""
    return _part(function, inline=True)


def _kernel(function: Function, **options: bool) -> Function:
    options |= {"nogil": True, "no_cfunc_wrapper": True}
    jit = partial(numba.njit, error_model="numpy", pipeline_class=_UnitCompiler, **options)
    usual, numba.config.CACHE_DIR = (
        numba.config.CACHE_DIR,
        str(folder_for(Path(function.__code__.co_filename))),
    )
    try:
        return cast(Function, jit(cache=True)(function))
    except RuntimeError:
        # There is no folder that numba may write in.
        return cast(Function, jit()(function))
    finally:
        numba.config.CACHE_DIR = usual


def _part(function: Function, inline: bool) -> Function:
    class Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[Any, ...], keywords: Any) -> Any:
            return _units[-1].part(function, tuple(map(unliteral, arguments)), inline).signature

    @lower_builtin(function, VarArg(AnyType))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        callee = _units[-1].part(function, signature.args, inline).fndesc
        return context.call_internal(builder, callee, signature, arguments)

    infer_global(function, FunctionType(Typing))
    return function


@dataclass
class _Unit:
    """The library of one kernel in one signature, and the parts that are in it so far."""

    library: Any
    counts_references: bool
    parts: dict[Any, Any] = field(default_factory=dict)

    def part(self, function: Any, arguments: tuple[Any, ...], inline: bool) -> Any:
        if (function, arguments) not in self.parts:
            flags = compiler.Flags()
            flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
            flags.nrt, flags.error_model, flags.forceinline = self.counts_references, "numpy", inline
            contexts = cpu_target.typing_context, cpu_target.target_context
            self.parts[function, arguments] = compiler.compile_extra(
                *contexts, function, arguments, None, flags, {}, library=self.library
            )
        return self.parts[function, arguments]

    def finish(self, finalize: Callable[[], None]) -> None:
        """Nothing outside calls the parts, so those that were merged into their callers can go."""
        for part in self.parts.values():
            self.library.get_function(part.fndesc.mangled_name).linkage = "internal"
        finalize()


_units: list[_Unit] = []
"""The kernel that is being compiled comes last. numba compiles on one thread at a time."""


class _UnitCompiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        library = self.state.library = self.state.targetctx.codegen().create_library(function.__name__)
        library.enable_object_caching()
        _units.append(_Unit(library, self.state.flags.nrt))
        library.finalize = partial(_units[-1].finish, library.finalize)
        # The compiler makes millions of objects that live to its end. Looking through them is time lost.
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            _units.pop()
            if collecting:
                gc.enable()
