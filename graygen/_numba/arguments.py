"""Checks the types of the constructors' arguments at compile time, and reads their values.

The overloads in `constructors` and `swaps` use this. A "row" here is a tuple, list or flat array of
integers.
"""

from __future__ import annotations

from typing import Any

from numba import int64, types, uint64
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic, overload

from .._families.base import ENDS, ORDERS
from .native import INLINED, store

OUTSIDE = "make the sequence outside compiled code, and pass it in"


def constant(argument: Any) -> Any:
    """Return the value of an argument that is a constant or was left out, or else its type."""
    if isinstance(argument, types.Omitted):
        return argument.value
    if isinstance(argument, types.Literal):
        return argument.literal_value
    return None if argument == types.none else argument


def require_integers(**arguments: Any) -> None:
    for name, argument in arguments.items():
        kind = argument.type if isinstance(argument, types.Optional) else constant(argument)
        if not isinstance(kind, (int, types.Integer, types.Boolean)):
            way_out = f"; for other letters, {OUTSIDE}" * (name == "alphabet")
            raise TypingError(f"in compiled code, {name} must be an integer, not {kind}{way_out}")


def require_row(name: str, row: Any) -> None:
    row = row.type if isinstance(row, types.Optional) else row
    if isinstance(row, types.BaseTuple):
        items = list(row.types)  # type: ignore[attr-defined]
    elif isinstance(row, (types.List, types.ListType)) or getattr(row, "ndim", 0) == 1:
        items = [row.dtype]
    else:
        items = [row]
        row = None
    if row is None or not all(isinstance(item, (types.Integer, types.Boolean)) for item in items):
        raise TypingError(
            f"in compiled code, {name} must be a tuple, list or flat array of integers; "
            f"for anything else, {OUTSIDE}"
        )


def _index_finder(name: str, names: tuple[str, ...]) -> Any:
    """Return a jitable function that gives the index in `names` of the argument called `name`.

    For a constant argument, the index is found at compile time.
    """
    message = f"{name} must be one of {', '.join(map(repr, names))}"

    def choose(given: Any) -> int:
        for i, known in enumerate(names):
            if given == known:
                return i
        raise ValueError(message)

    @overload(choose, prefer_literal=True, **INLINED)
    def _choose(given: Any) -> Any:
        if not isinstance(given, (types.StringLiteral, types.UnicodeType)):
            raise TypingError(f"{message}, not {given}")
        if constant(given) not in names:
            return choose
        index = names.index(constant(given))
        return lambda given: index

    return choose


order_index, end_index = _index_finder("order", ORDERS), _index_finder("fastest", ENDS)


@intrinsic
def _store_tuple(context: Any, address: Any, row: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        items = builder.inttoptr(arguments[0], context.get_value_type(int64).as_pointer())
        fits = cgutils.true_bit
        for i, item in enumerate(cgutils.unpack_tuple(builder, arguments[1], len(row))):
            item = context.cast(builder, item, row[i], int64)
            builder.store(item, cgutils.gep_inbounds(builder, items, i))
            if row[i] == uint64:
                fits = builder.and_(fits, builder.icmp_signed(">=", item, item.type(0)))
        return fits

    return types.boolean(uint64, row), lower


def store_row(address: Any, row: Any) -> Any:
    """Store the integers of `row` at `address` as int64, and return whether all fit.

    One that does not fit is stored as a negative number.
    """
    fits = True
    for i, number in enumerate(row):
        store(address, i, int64(number))
        fits &= (int64(number) < 0) == (number < 0)
    return fits


@overload(store_row, strict=False)
def _store_any_row(address: Any, row: Any) -> Any:
    """Unroll the loop for a tuple: Numba cannot loop over one that is empty or mixes types."""
    is_tuple = isinstance(row, types.BaseTuple)
    return (lambda address, row: _store_tuple(address, row)) if is_tuple else store_row
