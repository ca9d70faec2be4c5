"""Compiles the annealing kernel and all its parts as one unit.

numba optimises each function together with copies of all that it calls, which for calls nested eight
deep takes most of the compile time. Here they all go into one library instead, which is optimised once.
"""

from functools import cache
from typing import Any, cast

from numba.core import compiler, types
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from qaplayout.solver.kernels.jit import Function, bare_kernel


def entry(function: Function) -> Function:
    """The one kernel that Python calls. It has one signature, as its library can be finished only once."""
    kernel: Any = bare_kernel(function)
    kernel._compiler.pipeline_class = _SharingCompiler
    return cast(Function, kernel)


def routine(function: Function) -> Function:
    """Lets the entry and other routines call a function, by position. It must not make arrays."""

    class _Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[Any, ...], keywords: Any) -> Any:
            return _compiled(function, tuple(map(types.unliteral, arguments))).signature

    @lower_builtin(function, types.VarArg(types.Any))
    def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        callee = _compiled(function, signature.args).fndesc
        return context.call_internal(builder, callee, signature, arguments)

    infer_global(function, types.Function(_Typing))
    return function


class _SharingCompiler(compiler.Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *others: Any) -> None:
        super().__init__(typing_context, target_context, _library(), *others)


@cache
def _library() -> Any:
    library = cpu_target.target_context.codegen().create_library("shapes")
    library.enable_object_caching()
    return library


@cache
def _compiled(function: Any, arguments: tuple[Any, ...]) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.error_model = False, "numpy"
    contexts = cpu_target.typing_context, cpu_target.target_context
    return compiler.compile_extra(*contexts, function, arguments, None, flags, {}, library=_library())
