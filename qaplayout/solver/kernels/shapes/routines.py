"""Compiles the parts of the annealing kernel as one unit.

numba optimises each function together with copies of all that it calls, which for calls nested eight
deep takes most of the compile time. Routines go into one library instead, which is optimised once.
"""

from functools import cache
from typing import Any

from numba.core import compiler, types
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from qaplayout.solver.kernels.jit import Function


def routine(function: Function) -> Function:
    """Lets the kernel and other routines call a function, by position. It must not make arrays."""

    class _Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[Any, ...], keywords: Any) -> Any:
            return _compiled(function, tuple(map(_widened, arguments))).signature

    @lower_builtin(function, types.VarArg(types.Any))
    def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if context.active_code_library is not _library():
            context.add_linking_libs([_library()])
        callee = _compiled(function, signature.args).fndesc
        return context.call_internal(builder, callee, signature, arguments)

    infer_global(function, types.Function(_Typing))
    return function


def _widened(argument: Any) -> Any:
    """Constants and narrow integers would each get a copy of the routine of their own."""
    return types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)


@cache
def _library() -> Any:
    return cpu_target.target_context.codegen().create_library("shapes")


@cache
def _compiled(function: Any, arguments: tuple[Any, ...]) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.error_model = False, "numpy"
    contexts = cpu_target.typing_context, cpu_target.target_context
    return compiler.compile_extra(*contexts, function, arguments, None, flags, {}, library=_library())
