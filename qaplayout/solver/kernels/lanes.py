"""Sixteen numbers that a kernel works on at once.

The search's rows are too short for a compiler's own vectoriser, whose set-up and remainder loops cost more
than the row. These values are LLVM vectors, which become one AVX-512 register, or a few of AVX2 or NEON.
Whole numbers wrap, so a sum is right whenever its result fits.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 16
_INDEX = ir.IntType(32)


class Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, ir.VectorType(manager.lookup(lanes.dtype).get_value_type(), LANES))


def _define(operation: Callable[..., Any], on_integers: str, on_floats: str, comparison: str = "") -> None:
    @type_callable(operation)
    def result_type(context: Any) -> Any:
        def typer(left: Any, right: Any) -> Any:
            if isinstance(left, Lanes) and left == right:
                return Lanes(types.boolean) if comparison else left
            return None

        return typer

    @lower_builtin(operation, Lanes, Lanes)
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        instruction = getattr(
            builder, on_floats if signature.args[0].dtype in types.real_domain else on_integers
        )
        return instruction(comparison, *values) if comparison else instruction(*values)


_define(operator.add, "add", "fadd")
_define(operator.sub, "sub", "fsub")
_define(operator.mul, "mul", "fmul")
_define(operator.lt, "icmp_signed", "fcmp_ordered", "<")
_define(operator.eq, "icmp_signed", "fcmp_ordered", "==")


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = signature.args[0]
    data = context.make_array(array)(context, builder, values[0]).data
    offset = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.bitcast(
        builder.gep(data, [offset]), context.get_value_type(Lanes(array.dtype)).as_pointer()
    )


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, LANES), order))


@intrinsic
def plain_loops(typing: Any) -> Any:
    """Keeps LLVM from unrolling the caller's loops, which doubles the compile time and gains nothing."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.function.attributes.add("optsize")
        return context.get_dummy_value()

    return types.none(), emit


@intrinsic
def load(typing: Any, array: Any, offset: Any) -> Any:
    """The lanes from `offset` on, in a contiguous array read as flat."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return Lanes(array.dtype)(array, offset), emit


@intrinsic
def store(typing: Any, array: Any, offset: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, signature, values), align=4)
        return context.get_dummy_value()

    return types.none(array, offset, Lanes(array.dtype)), emit


@intrinsic
def spread(typing: Any, like: Any, value: Any) -> Any:
    """One value in every lane, in the number type of the array `like`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number = context.cast(builder, values[1], signature.args[1], like.dtype)
        blank = cgutils.get_null_value(context.get_value_type(signature.return_type))
        return _shuffled(builder, builder.insert_element(blank, number, _INDEX(0)), [0] * LANES)

    return Lanes(like.dtype)(like, value), emit


@intrinsic
def lane_numbers(typing: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return ir.Constant(ir.VectorType(_INDEX, LANES), list(range(LANES)))

    return Lanes(types.int32)(), emit


@intrinsic
def where(typing: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(*values)

    return chosen(mask, chosen, chosen), emit


@intrinsic
def least(typing: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        compare = builder.fcmp_ordered if lanes.dtype in types.real_domain else builder.icmp_signed
        vector = values[0]
        for step in (8, 4, 2, 1):
            other = _shuffled(builder, vector, [lane ^ step for lane in range(LANES)])
            vector = builder.select(compare("<", other, vector), other, vector)
        return builder.extract_element(vector, _INDEX(0))

    return lanes.dtype(lanes), emit
