"""Calls to the functions of src/numba, and the memory that compiled code gives them.

Those functions are linked by name, as cached machine code must hold no address.
"""

from __future__ import annotations

from typing import Any

from llvmlite import binding, ir
from numba.core import cgutils
from numba.core.errors import TypingError

from .._engines.choice import extension
from .emit import INT, Code, Int, Typed, raw
from .kinds import OWNER, WINDOW, Window
from .refusal import check_loaded

NEEDS_NATIVE = (
    "graygen's sequences need its native engine in compiled code, and the backend is 'python'; "
    "install graygen without GRAYGEN_PURE, and leave GRAYGEN_BACKEND unset"
)

for _name, _function in (extension().compiled_functions() if extension() else {}).items():
    binding.add_symbol(f"graygen_{_name}", _function)


def require_native() -> None:
    check_loaded()
    if extension() is None:
        raise TypingError(NEEDS_NATIVE)


def call(code: Code, name: str, *arguments: Any, attributes: tuple[str, ...] = ()) -> Int:
    """Call a native function with integers, or with what `place_window` has returned."""
    values = list(map(raw, arguments))
    shape = ir.FunctionType(INT, [value.type for value in values])
    function = cgutils.get_or_insert_function(code.builder.module, shape, f"graygen_{name}")
    for attribute in ("nounwind", *attributes):
        function.attributes.add(attribute)
    return code.int(code.builder.call(function, values))


def open_sequence(code: Code, sequence: Typed) -> tuple[Any, Window]:
    """Return the owner and the window of a sequence, or of an iterator."""
    owner, window = code.members(sequence)[:2]
    return owner, Window(*code.members(Typed(WINDOW, window)))


def place_window(code: Code, window: Window | None) -> Any:
    """Return a pointer to a copy of the window, or to room for one."""
    pointer = cgutils.alloca_once(code.builder, code.context.get_value_type(WINDOW))
    if window is not None:
        code.builder.store(code.pack(WINDOW, *window), pointer)
    return pointer


def load_window(code: Code, pointer: Any) -> Window:
    return Window(*code.members(Typed(WINDOW, code.builder.load(pointer))))


def no_owner(code: Code) -> Any:
    return code.context.get_constant_null(OWNER)


def release(code: Code, owner: Any) -> None:
    code.context.nrt.decref(code.builder, OWNER, owner)


def allocate(code: Code, size: Int) -> tuple[Any, Int]:
    """Return the owner and the address of `size` new bytes.

    An owner is Numba's reference-counted handle on memory.
    """
    owner = code.context.nrt.meminfo_alloc(code.builder, size.value)
    return owner, _address(code, owner)


def allocate_batches(code: Code, size: Int, held: Any) -> tuple[Any, Int]:
    """`allocate` for `open_batches`. The new owner closes the batches, and keeps `held` alive."""
    destructor = _batches_destructor(code.context, code.builder.module)
    owner = code.context.nrt.meminfo_alloc_dtor(code.builder, (size + 8).value, destructor)
    code.context.nrt.incref(code.builder, OWNER, held)
    address = _address(code, owner)
    address.store(0, code.builder.ptrtoint(held, INT))
    return owner, address + 8


def _address(code: Code, owner: Any) -> Int:
    return code.int(code.builder.ptrtoint(code.context.nrt.meminfo_data(code.builder, owner), INT))


def _batches_destructor(context: Any, module: Any) -> Any:
    pointer = cgutils.voidptr_t
    shape = ir.FunctionType(ir.VoidType(), [pointer, cgutils.intp_t, pointer])
    function = cgutils.get_or_insert_function(module, shape, "graygen_release_batches")
    if function.is_declaration:
        function.linkage = "linkonce_odr"
        code = Code(context, ir.IRBuilder(function.append_basic_block()))
        address = code.int(code.builder.ptrtoint(function.args[0], INT))
        call(code, "close_batches", address + 8)
        release(code, code.builder.inttoptr(address.load(0).value, context.get_value_type(OWNER)))
        code.builder.ret_void()
    return function
