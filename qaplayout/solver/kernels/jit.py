"""The one way that a loop is compiled: cached in the user's cache folder, and free of the GIL.

numba optimises and emits every function on its own, and again within each caller, which for nested calls is
most of the compile time. Here a kernel and all its parts go into one library, which is optimised once.
"""

import gc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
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
    return part(function, inline=False)


def inlined(function: Function) -> Function:
    """A part that is always merged into its caller, as a call would have to pass every table."""
    return part(function, inline=True)


def _kernel(function: Function, **options: bool) -> Function:
    options |= {"nogil": True, "no_cfunc_wrapper": True}
    jit = partial(numba.njit, error_model="numpy", pipeline_class=_KernelCompiler, **options)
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


def part(function: Function, inline: bool, pipeline_class: Any = compiler.Compiler) -> Function:
    """Lets kernels and other parts call a function, which `pipeline_class` compiles into their library."""

    def compiled(arguments: tuple[Any, ...]) -> Any:
        library = _libraries[-1]
        if (function, arguments) not in library.parts:
            flags = compiler.Flags()
            flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
            flags.nrt, flags.error_model, flags.forceinline = library.counts_references, "numpy", inline
            contexts = cpu_target.typing_context, cpu_target.target_context
            library.parts[function, arguments] = compiler.compile_extra(
                *contexts, function, arguments, None, flags, {}, library, pipeline_class
            )
        return library.parts[function, arguments]

    class Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[Any, ...], keywords: Any) -> Any:
            return compiled(tuple(map(unliteral, arguments))).signature

    @lower_builtin(function, VarArg(AnyType))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.call_internal(builder, compiled(signature.args).fndesc, signature, arguments)

    infer_global(function, FunctionType(Typing))
    return function


class _Library(JITCodeLibrary):
    """One kernel in one signature, with its parts."""

    def __init__(self, name: str, counts_references: bool) -> None:
        super().__init__(cpu_target.target_context.codegen(), name)
        self.counts_references = counts_references
        self.parts: dict[Any, Any] = {}
        self.enable_object_caching()

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        """Nothing outside calls the parts, so those that are merged into their callers can go."""
        for compiled in self.parts.values():
            self.get_function(compiled.fndesc.mangled_name).linkage = "internal"
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


_libraries: list[_Library] = []
"""That of the kernel being compiled comes last. numba compiles on one thread at a time."""


class _KernelCompiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Library(function.__name__, self.state.flags.nrt)
        _libraries.append(self.state.library)
        # The compiler makes millions of objects that live to its end. Looking through them is time lost.
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            _libraries.pop()
            if collecting:
                gc.enable()
