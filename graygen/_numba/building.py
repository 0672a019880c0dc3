"""Makes a sequence of any family in compiled code, for `constructors` and `swaps`.

`constructor` registers a constructor with Numba. It checks what it can, and gives a Request to
`make`, which has the native engine do the rest. src/numba/building.pxi is the other side.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

from numba import types
from numba.core.errors import TypingError
from numba.core.typing.templates import AbstractTemplate, infer_global

from . import native
from .arguments import Row, does_not_fit, read_row, store_row, unless_none
from .emit import Code, Int, Typed, lowers
from .kinds import WINDOW, SequenceType, Window

# The type of a constructor's result, and a function that emits its owner and its window.
Construction = tuple[SequenceType, Callable[[Code], tuple[Any, Window]]]
Definition = Callable[..., Construction]

_BAD_SIZE, _FOREIGN_LETTER, _TOO_LARGE = -1, -2, -4
# By the results of the native `make_sequence`. The positive ones are Fault in src/core/plan.pxi.
_FAULTS: dict[int, tuple[type[Exception], str]] = {
    _TOO_LARGE: (OverflowError, does_not_fit("items and letters")),
    -3: (
        ValueError,
        "items, and the letters of a pool, must be distinct; range(len(items)) gives indexes into "
        "any list, and distinct_permutations orders a list that has repeats",
    ),
    _FOREIGN_LETTER: (ValueError, "first has a foreign letter: each must be in its own pool"),
    _BAD_SIZE: (ValueError, "a size or an alphabet must be from 0 to 2**31"),
    1: (ValueError, "k must be at most the number of positions that can vary"),
    2: (ValueError, "order='modular' needs pools of one size; use order='auto'"),
    3: (
        ValueError,
        "order='reflected' would break the rule of k changes: its base does not close because "
        "the slowest size is odd; use order='auto'",
    ),
    4: (ValueError, "order='balanced' and 'long-run' need two letters at every position"),
    5: (ValueError, "order='balanced' and 'long-run' need at most 64 positions"),
    6: (ValueError, "order='balanced' needs k=1 or an odd k below n; 'long-run' needs k=1"),
    7: (MemoryError, "no memory for the tables of this sequence"),
    9: (ValueError, "the table of counts would pass 2**22 entries or 256 MiB; use a smaller total"),
}


def constructor(function: Any) -> Callable[[Definition], Definition]:
    """Let compiled code call `function`.

    What is decorated has the same parameters, each a Typed. It checks their types, and returns a
    Construction. It is first called for that type alone, when the arguments have no values yet.
    """

    def register(define: Definition) -> Definition:
        signature = inspect.signature(define)
        named = [x for x in signature.parameters.values() if x.kind != x.VAR_POSITIONAL]

        def construction(*arguments: Typed) -> Construction:
            extra = len(arguments) - len(named)
            names = (parameter.name for parameter in named)
            return define(*arguments[:extra], **dict(zip(names, arguments[extra:], strict=True)))

        @infer_global(function)
        class Template(AbstractTemplate):
            prefer_literal = True

            def generic(self, given: Any, options: Any) -> Any:
                native.require_native()
                extra = len(given) if len(named) < len(signature.parameters) else 0
                flat = _flat_signature(extra, named)
                kinds = _bound_types(function.__name__, flat, given, options)
                made = construction(*(Typed(kind, None) for kind in kinds))[0]
                return made(*kinds).replace(pysig=flat)

        @lowers(function, types.VarArg(types.Any))
        def lower(code: Code, made: Any, *arguments: Typed) -> Any:
            owner, window = construction(*arguments)[1](code)
            return code.pack(made, owner, code.pack(WINDOW, *window))

        return define

    return register


def _flat_signature(extra: int, named: list[inspect.Parameter]) -> inspect.Signature:
    """Return a signature with a plain parameter for each of `*pools`, and no keyword-only one.

    Numba binds no other kind correctly.
    """
    plain = inspect.Parameter.POSITIONAL_OR_KEYWORD
    pools = [inspect.Parameter(f"pool_{i}", plain) for i in range(extra)]
    return inspect.Signature(pools + [parameter.replace(kind=plain) for parameter in named])


def _bound_types(name: str, signature: inspect.Signature, given: Any, options: Any) -> list[Any]:
    """Return the type of each parameter. One that is left out has the type of its default."""
    try:
        bound = signature.bind(*given, **options)
    except TypeError as error:
        raise TypingError(f"{name}() got the wrong arguments: {error}") from None
    bound.apply_defaults()
    return [_type_of(value) for value in bound.arguments.values()]


def _type_of(value: Any) -> Any:
    if isinstance(value, types.Type):
        return value
    return types.none if value is None else types.literal(value)


class Request(NamedTuple):
    """A constructor's arguments, as in src/numba/building.pxi. n and k have been checked."""

    family: Int | int
    n: Int
    parameters: tuple[Int | int, Int | int] = (0, 0)  # their address, and how many they are
    capacity: Int | int = 0
    k: Int | int = 2
    order: Int | int = 0
    is_mirrored: Int | int = 0
    pools: tuple[Row, ...] = ()
    sizes: Row | None = None
    items: Row | None = None
    first: Typed | None = None
    first_rank: Int | int = 0


def make(code: Code, request: Request) -> tuple[Any, Window]:
    """Return the owner and the window of a new sequence, or raise."""
    n, pools = request.n, request.pools
    has_first = request.first is not None and request.first.type != types.none
    if request.first is not None and has_first:
        with unless_none(code, request.first) as first:
            is_wrong = read_row(code, first, "first").count != n
            code.refuse(is_wrong, ValueError, "first must have n letters")
    head = request.family, n, *request.parameters, request.capacity
    size = native.call(code, "sequence_bytes", code.on_stack(*head))
    rows = [row for row in (*pools, request.sizes, request.items) if row and row.listed]
    integers = sum((row.count for row in rows), n * has_first)
    owner, memory = native.allocate(code, size + integers * 8)
    room, fault = code.variable(memory + size), code.variable(0)

    def stored(row: Row, fault_if_huge: int) -> tuple[Int | int, ...]:
        """Copy a row's integers to the sequence's memory, and return the fields of a native Row."""
        if row.listed is None:
            return row.count, row.start, row.step, 0
        table = room.get()
        room.set(table + row.count * 8)
        fault.set(store_row(code, row, table).choose(fault_if_huge, fault.get()))
        return row.count, 0, 0, table

    letters = code.on_stack(*(field for pool in pools for field in stored(pool, _TOO_LARGE)))
    sizes = code.on_stack(*stored(request.sizes, _BAD_SIZE)) if request.sizes else 0
    items = code.on_stack(*stored(request.items, _TOO_LARGE)) if request.items else 0
    word = code.variable(0)
    if request.first is not None and has_first:
        with unless_none(code, request.first) as first:
            word.set(code.on_stack(*stored(read_row(code, first, "first"), _FOREIGN_LETTER)))
    options = request.k, request.order, request.is_mirrored
    fields = *head, *options, letters, len(pools), sizes, items, word.get(), request.first_rank
    placed = native.place_window(code, None)
    with code.when(fault.get() == 0, likely=True):
        fault.set(native.call(code, "make_sequence", placed, memory, code.on_stack(*fields)))
    with code.when(fault.get(), likely=False):
        native.release(code, owner)
        for number, (error, message) in _FAULTS.items():
            code.refuse(fault.get() == number, error, message)
        code.refuse(code.int(1), SystemError, "graygen's native engine has refused a sequence")
    # If LLVM knows n and k, it can unroll a loop over a step.
    return owner, native.load_window(code, placed)._replace(n=n, k=code.int(request.k))
