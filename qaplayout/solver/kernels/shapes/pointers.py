"""Teaches numba to reach a declared record, or an array in one, through a plain pointer.

numba's own records build an array header at every `state.rooms[index]`, and pass each array as seven
arguments. A pointer compiles several times as quickly. Indices are never negative, and are not checked.
"""

import operator
from typing import Annotated, Any, get_args, get_origin

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model

from qaplayout.solver.kernels.shapes.records import Array, State, dtype_of

_BYTE, _WORD = ir.IntType(8), ir.IntType(64)


class _Pointer(types.Type):
    def __init__(self, declared: Any) -> None:
        self.declared = declared
        super().__init__(f"pointer to {declared}")

    @property
    def item(self) -> Any:
        """What the array holds, or None if it points to a record."""
        return get_args(self.declared)[0] if get_origin(self.declared) is Array else None


register_model(_Pointer)(models.OpaqueModel)


def _type_of(declared: Any) -> Any:
    if get_origin(declared) is Annotated:
        return _Pointer(get_args(declared)[0])
    dtype = dtype_of(declared)
    return _Pointer(declared) if dtype.names or get_origin(declared) else numba.from_dtype(dtype)


@intrinsic
def state_in(typing_context: Any, states: Any) -> Any:
    """The first state of a numpy array."""

    def address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(
            context.make_array(states)(context, builder, arguments[0]).data, _BYTE.as_pointer()
        )

    return _Pointer(State)(states), address


@infer_getattr
class _FieldTyping(AttributeTemplate):
    key = _Pointer

    def generic_resolve(self, pointer: _Pointer, name: str) -> Any:
        return _type_of(pointer.declared.__annotations__[name])


@infer_global(operator.getitem)
@infer_global(operator.setitem)
class _ItemTyping(AbstractTemplate):
    def generic(self, arguments: tuple[Any, ...], keywords: Any) -> Any:
        array = arguments[0]
        if not isinstance(array, _Pointer):
            return None
        item = _type_of(array.item)
        return item(array, types.int64) if len(arguments) == 2 else types.none(array, types.int64, item)


class _Place:
    """One field or item in memory, as the function that is being compiled sees it."""

    def __init__(self, context: Any, builder: Any, pointer: _Pointer, base: Any, key: Any) -> None:
        self.context, self.builder = context, builder
        if pointer.item is None:
            self.declared, self.name = pointer.declared.__annotations__[key], f"{pointer}.{key}"
            offset = _WORD((dtype_of(pointer.declared).fields or {})[key][1])
        else:
            self.declared, self.name = pointer.item, str(pointer)
            offset = builder.mul(key, _WORD(dtype_of(pointer.item).itemsize), flags=["nsw"])
        self.address = builder.gep(base, [offset], inbounds=True)
        self.is_inline = dtype_of(self.declared).kind == "V"

    def read(self) -> Any:
        return self.address if self.is_inline else self._tagged(self.builder.load(self._typed_address()))

    def write(self, value: Any) -> Any:
        if self.is_inline:
            cgutils.raw_memcpy(self.builder, self.address, value, _WORD(1), dtype_of(self.declared).itemsize)
        else:
            self._tagged(self.builder.store(value, self._typed_address()))
        return self.context.get_dummy_value()

    def _typed_address(self) -> Any:
        value_type = self.context.get_value_type(_type_of(self.declared))
        return self.builder.bitcast(self.address, value_type.as_pointer())

    def _tagged(self, access: Any) -> Any:
        """Tells LLVM that fields of different names never share memory, so it may keep them in registers."""
        node = self.builder.module.add_metadata
        kind = node([self.name, node(["records"]), _WORD(0)])
        access.set_metadata("tbaa", node([kind, kind, _WORD(0)]))
        return access


@lower_getattr_generic(_Pointer)
def _get_field(context: Any, builder: Any, pointer: _Pointer, base: Any, name: str) -> Any:
    return _Place(context, builder, pointer, base, name).read()


@lower_setattr_generic(_Pointer)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    _Place(context, builder, signature.args[0], arguments[0], name).write(arguments[1])


@lower_builtin(operator.getitem, _Pointer, types.int64)
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _Place(context, builder, signature.args[0], *arguments).read()


@lower_builtin(operator.setitem, _Pointer, types.int64, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _Place(context, builder, signature.args[0], *arguments[:2]).write(arguments[2])
