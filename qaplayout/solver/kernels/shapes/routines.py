"""Compiles the many small parts of the annealing kernel with as little of numba as they need."""

from types import FunctionType
from typing import Any

from numba.core import compiler, typed_passes, types, untyped_passes
from numba.core.compiler_machinery import PassManager
from numba.core.cpu_options import FastMathOptions
from numba.extending import intrinsic

from qaplayout.solver.kernels.jit import Function, part

_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    typed_passes.NopythonTypeInference,
    typed_passes.NativeLowering,
    typed_passes.NoPythonBackend,
)
"""All that plain loops over numbers need."""


def routine(function: Function) -> Function:
    """A part of the kernel that works on numbers and records alone. Each variable keeps one type."""
    return part(function, inline=False, pipeline_class=_RoutineCompiler)


class _RoutineCompiler(compiler.CompilerBase):
    def compile_extra(self, function: Any) -> Any:
        # Sums may be taken in any order, so that they are vectorised. Infinities must stay.
        self.state.flags.fastmath = FastMathOptions({"reassoc", "nsz"})
        return super().compile_extra(FunctionType(function.__code__, function.__globals__ | _BUILTINS))

    def define_pipelines(self) -> list[Any]:
        pipeline = PassManager("routine")
        for step in _PASSES:
            pipeline.add_pass(step)
        pipeline.finalize()
        return [pipeline]


def _extreme(comparison: str) -> Any:
    """`min` or `max` of two numbers as one instruction, where numba would compile and call a function."""

    @intrinsic
    def extreme(typing_context: Any, first: Any, second: Any) -> Any:
        kind = typing_context.unify_pairs(first, second)

        def choose(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            compare = builder.fcmp_ordered if isinstance(kind, types.Float) else builder.icmp_signed
            return builder.select(compare(comparison, *arguments), *arguments)

        return kind(kind, kind), choose

    return extreme


_BUILTINS = {"min": _extreme("<"), "max": _extreme(">")}
