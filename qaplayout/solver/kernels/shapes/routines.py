"""Compiles the annealing kernel and all its parts as one unit.

numba optimises each function together with copies of all that it calls, which for calls nested eight
deep takes most of the compile time. Here they all go into one library instead, which is optimised once.
"""

from functools import cache
from types import FunctionType
from typing import Any, cast

from numba.core import compiler, typed_passes, types, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_machinery import PassManager
from numba.core.cpu_options import FastMathOptions
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin

from qaplayout.solver.kernels.jit import Function, bare_kernel

_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    typed_passes.NopythonTypeInference,
    typed_passes.NativeLowering,
    typed_passes.NoPythonBackend,
)
"""All that plain loops over numbers need."""


def entry(function: Function) -> Function:
    """The one kernel that Python calls. It has one signature, as its library can be finished only once."""
    kernel: Any = bare_kernel(function)
    kernel._compiler.pipeline_class = _EntryCompiler
    return cast(Function, kernel)


def routine(function: Function) -> Function:
    """Lets the entry and other routines call a function, by position.

    It works on numbers and records alone, and each of its variables keeps one type.
    """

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


class _Library(JITCodeLibrary):
    def __init__(self) -> None:
        super().__init__(cpu_target.target_context.codegen(), "shapes")
        self.routine_names: list[str] = []
        self.enable_object_caching()

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        """A routine that nothing outside can call is dropped once it is inlined."""
        for name in self.routine_names:
            self.get_function(name).linkage = "internal"
        passes, builder = self._codegen._module_pass_manager(opt=2)
        passes.run(self._final_module, builder)


_library = cache(_Library)


class _EntryCompiler(compiler.Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *others: Any) -> None:
        super().__init__(typing_context, target_context, _library(), *others)


class _RoutineCompiler(compiler.CompilerBase):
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


@cache
def _compiled(function: Any, arguments: tuple[Any, ...]) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.error_model = False, "numpy"
    # Sums may be taken in any order, so that they are vectorised. Infinities must stay.
    flags.fastmath = FastMathOptions({"reassoc", "nsz"})
    contexts = cpu_target.typing_context, cpu_target.target_context
    copy = FunctionType(function.__code__, function.__globals__ | _BUILTINS)
    result = _RoutineCompiler(*contexts, _library(), arguments, None, flags, {}).compile_extra(copy)
    _library().routine_names.append(result.fndesc.llvm_func_name)
    return result
