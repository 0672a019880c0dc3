"""The intrinsics that the rest of `_numba` builds on: native calls, memory, and bit counting.

The functions of src/numba are linked by name, as cached machine code must hold no address.
"""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import impl_ret_borrowed
from numba.extending import intrinsic, register_jitable

from .._engines.choice import extension
from .kinds import OWNER, WINDOW

NEEDS_NATIVE = (
    "graygen's sequences need its native engine in compiled code, and the backend is 'python'; "
    "install graygen without GRAYGEN_PURE, and leave GRAYGEN_BACKEND unset"
)
inlined = register_jitable(forceinline=True)
# Options that inline an overload. `strict` would demand equal annotations on its implementation.
INLINED: dict[str, Any] = {"jit_options": {"forceinline": True}, "strict": False}
# Plain integer constants would be signed.
ZERO, ONE, ALL_ONES = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)

_WORD = ir.IntType(64)
# Code that was cached on the native backend may be loaded on the Python one. Every native function
# is then linked to a stub that returns this value, and the caller raises an error.
_ABSENT = -(2**63)
_absent = ctypes.CFUNCTYPE(ctypes.c_int64)(lambda: _ABSENT)


def require_native() -> None:
    if extension() is None:
        raise TypingError(NEEDS_NATIVE)


def _link(name: str) -> str:
    """Tell LLVM where a native function is, and return the symbol that compiled code calls."""
    symbol, native = f"graygen_{name}", extension()
    absent = ctypes.cast(_absent, ctypes.c_void_p).value
    binding.add_symbol(symbol, native.compiled_functions()[name] if native else absent)
    return symbol


def _native_intrinsic(name: str, updates: bool = False, checks_backend: bool = True) -> Any:
    """Return an intrinsic that calls a native function with integers, after a window if it has one.

    With `updates`, the intrinsic returns the function's result and the changed window.
    `checks_backend` may be False if another native call, which does check, always comes first.
    """
    symbol = _link(name)

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = zip(signature.args[0], cgutils.unpack_tuple(builder, arguments[0]), strict=True)
        values = [
            cgutils.alloca_once_value(builder, value)
            if kind == WINDOW
            else context.cast(builder, value, kind, types.int64)
            for kind, value in given
        ]
        shape = ir.FunctionType(_WORD, [value.type for value in values])
        result = builder.call(cgutils.get_or_insert_function(builder.module, shape, symbol), values)
        if checks_backend:
            with cgutils.if_unlikely(builder, builder.icmp_signed("==", result, _WORD(_ABSENT))):
                context.call_conv.return_user_exc(builder, RuntimeError, (NEEDS_NATIVE,))
        if not updates:
            return result
        return context.make_tuple(builder, signature.return_type, [result, builder.load(values[0])])

    def call(context: Any, *arguments: Any) -> Any:
        result = types.Tuple([types.int64, WINDOW]) if updates else types.int64
        return result(types.StarArgTuple.from_types(arguments)), lower

    return intrinsic(call)


sequence_bytes = _native_intrinsic("sequence_bytes")
make_sequence = _native_intrinsic("make_sequence", updates=True)
slice_window = _native_intrinsic("slice_window", updates=True)
window_word = _native_intrinsic("window_word")
window_number = _native_intrinsic("window_number")
window_change = _native_intrinsic("window_change", checks_backend=False)
window_steps = _native_intrinsic("window_steps")
walk_bytes = _native_intrinsic("walk_bytes")
open_walk = _native_intrinsic("open_walk", checks_backend=False)
walk_step = _native_intrinsic("walk_step", checks_backend=False)
walk_number = _native_intrinsic("walk_number", checks_backend=False)

for _name in "source_bytes", "make_window", "swaps_bytes", "make_swaps":
    _link(_name)  # code that was cached by 0.2.0 calls these


@intrinsic
def allocate(context: Any, size: Any, held: Any) -> Any:
    """Allocate `size` bytes, and return their owner and their address.

    An owner is Numba's reference-counted handle on memory. The new one keeps the owner `held`
    alive.
    """

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        size, held = arguments
        size = builder.add(size, size.type(8))
        owner = context.nrt.meminfo_alloc_dtor(builder, size, _destructor(context, builder.module))
        data = context.nrt.meminfo_data(builder, owner)
        context.nrt.incref(builder, OWNER, held)
        builder.store(held, builder.bitcast(data, held.type.as_pointer()))
        address = builder.add(builder.ptrtoint(data, _WORD), _WORD(8))
        return context.make_tuple(builder, signature.return_type, [owner, address])

    return types.Tuple([OWNER, types.uint64])(types.intp, OWNER), lower


def _destructor(context: Any, module: Any) -> Any:
    """Return the LLVM function that releases the `held` owner when `allocate`'s memory is freed."""
    pointer = cgutils.voidptr_t
    shape = ir.FunctionType(ir.VoidType(), [pointer, cgutils.intp_t, pointer])
    function = cgutils.get_or_insert_function(module, shape, "graygen_release_held")
    if function.is_declaration:
        function.linkage = "linkonce_odr"
        builder = ir.IRBuilder(function.append_basic_block())
        place = builder.bitcast(function.args[0], context.get_value_type(OWNER).as_pointer())
        context.nrt.decref(builder, OWNER, builder.load(place))
        builder.ret_void()
    return function


@intrinsic
def no_owner(context: Any) -> Any:
    return OWNER(), lambda context, *_: context.get_constant_null(OWNER)


@intrinsic
def three_stack_ints(context: Any) -> Any:
    """Return the address of room for three 64-bit integers on the calling function's stack."""

    def lower(context: Any, builder: Any, *_: Any) -> Any:
        return builder.ptrtoint(cgutils.alloca_once(builder, _WORD, 3), _WORD)

    return types.uint64(), lower


def _item(builder: Any, address: Any, index: Any) -> Any:
    return builder.gep(builder.inttoptr(address, _WORD.as_pointer()), [index])


@intrinsic
def load(context: Any, address: Any, index: Any) -> Any:
    """Return an item of the array of 64-bit integers at an address."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_item(builder, *arguments))

    return types.int64(types.uint64, types.int64), lower


@intrinsic
def store(context: Any, address: Any, index: Any, value: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _item(builder, *arguments[:2]))
        return context.get_dummy_value()

    return types.none(types.uint64, types.int64, types.int64), lower


@intrinsic
def trailing_zeros(context: Any, number: Any) -> Any:
    """Return the number of trailing zero bits. For 0 the result is undefined."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.uint64(types.uint64), lower


@intrinsic
def assemble(context: Any, kind: Any, members: Any) -> Any:
    """Return a value of a type in `kinds` from a tuple of its members."""
    made = kind.instance_type

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        model, value = context.data_model_manager[made], context.get_constant_null(made)
        for i, member in enumerate(cgutils.unpack_tuple(builder, arguments[1])):
            member = context.cast(builder, member, members[i], model.get_type(i))
            value = builder.insert_value(value, member, i)
        return impl_ret_borrowed(context, builder, made, value)

    return made(kind, members), lower


def call_compiled(context: Any, builder: Any, function: Any, *arguments: tuple[Any, Any]) -> Any:
    """Call a jitable function with (type, value) pairs. The result is a new reference."""
    kinds, values = zip(*arguments, strict=True)
    callee = context.typing_context.resolve_value_type(function)
    signature = callee.get_call_type(context.typing_context, kinds, {})
    return context.get_function(callee, signature)(builder, values)
