"""`cycle` and `grid` in compiled code, where an error's message cannot hold a value."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import int64, types, uint64
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic, overload, register_jitable

from .._arguments import MAX_LETTERS, MAX_POSITIONS
from .._codes import ENDS, ORDERS
from .._construct import cycle, grid, max_length, product
from . import native
from .kinds import BITS, GENERAL, SINGLE, SequenceType, Window
from .native import INLINED, assemble, inlined, load, store

_ZERO, _ONE, _ALL = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)
_OUTSIDE = "make the sequence outside compiled code, and pass it in"
_FAR_LENGTH = f"in compiled code, length needs n of at most 64; {_OUTSIDE}"


def _constant(argument: Any) -> Any:
    """Return the value of an argument that is a constant or was left out, or else its type."""
    if isinstance(argument, types.Omitted):
        return argument.value
    if isinstance(argument, types.Literal):
        return argument.literal_value
    return None if argument == types.none else argument


def _require_integers(**arguments: Any) -> None:
    for name, argument in arguments.items():
        kind = argument.type if isinstance(argument, types.Optional) else _constant(argument)
        if not isinstance(kind, (int, types.Integer, types.Boolean)):
            way_out = f"; for other letters, {_OUTSIDE}" * (name == "alphabet")
            raise TypingError(f"in compiled code, {name} must be an integer, not {kind}{way_out}")


def _require_row(name: str, row: Any) -> None:
    row = row.type if isinstance(row, types.Optional) else row
    if isinstance(row, types.BaseTuple):
        items = list(row)
    elif isinstance(row, (types.List, types.ListType)) or getattr(row, "ndim", 0) == 1:
        items = [row.dtype]
    else:
        items = [row]
        row = None
    if row is None or not all(isinstance(item, (types.Integer, types.Boolean)) for item in items):
        raise TypingError(
            f"in compiled code, {name} must be a tuple, list or flat array of integers; "
            f"for anything else, {_OUTSIDE}"
        )


def _chooser(name: str, names: tuple[str, ...]) -> Any:
    """Return a function from the argument `name` to its index. A constant costs nothing."""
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
        if _constant(given) not in names:
            return choose
        index = names.index(_constant(given))
        return lambda given: index

    return choose


_order, _end = _chooser("order", ORDERS), _chooser("fastest", ENDS)


@intrinsic
def _store_tuple(context: Any, address: Any, row: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        items = builder.inttoptr(arguments[0], context.get_value_type(int64).as_pointer())
        for i, item in enumerate(cgutils.unpack_tuple(builder, arguments[1], len(row))):
            item = context.cast(builder, item, row[i], int64)
            builder.store(item, cgutils.gep_inbounds(builder, items, i))
        return context.get_dummy_value()

    return types.none(uint64, row), lower


def _store_row(address: Any, row: Any) -> None:
    for i in range(len(row)):
        store(address, i, int64(row[i]))


@overload(_store_row, strict=False)
def _store_any_row(address: Any, row: Any) -> Any:
    """A tuple may be empty, or mix types, and then takes no index."""
    is_tuple = isinstance(row, types.BaseTuple)
    return (lambda address, row: _store_tuple(address, row)) if is_tuple else _store_row


@inlined
def _bits(n: Any, is_mirrored: Any) -> Any:
    """Return the window of the classic code."""
    last = _ALL if n >= 64 else (_ONE << uint64(n)) - _ONE
    is_cut, is_wide = int64(n > 64), int64(n > 63)
    return Window(
        _ZERO, _ZERO, n, int64(1), is_mirrored, _ZERO, _ONE, last, _ZERO, int64(0), is_cut, is_wide
    )


@register_jitable
def _allocate(n: Any) -> Any:
    """Return memory for n sizes, n digits of a first word, which are 0, and then a source."""
    if n > MAX_POSITIONS:
        raise ValueError("words can have at most 4096 positions")
    owner, numbers = native.allocate(16 * n + native.source_bytes(n))
    for i in range(n):
        store(numbers, n + i, 0)
    return owner, numbers


@register_jitable
def _plan(numbers: Any, n: Any, k: Any, order: Any, is_mirrored: Any, has_first: Any) -> Any:
    """Return the whole cycle's window, and a fault, or 0."""
    window = Window(
        _ZERO, _ZERO, n, k, is_mirrored, _ZERO, _ONE, _ZERO, _ZERO, int64(0), int64(0), int64(0)
    )
    for i in range(n):
        if not 0 <= load(numbers, i) <= MAX_LETTERS:
            return _BAD_SIZE, window
        if has_first and not 0 <= load(numbers, n + i) < load(numbers, i):
            return _FOREIGN_LETTER, window
    if k < 1:
        return _NO_CHANGES, window
    return native.make_window(window, numbers + uint64(16 * n), numbers, order)


_TOO_MANY_CHANGES, _UNEQUAL_POOLS, _OPEN_BASE = 1, 2, 3  # as Fault in src/plan/plan.pxi
_BAD_SIZE, _FOREIGN_LETTER, _NO_CHANGES = -1, -2, -3


@inlined
def _refuse(fault: Any) -> None:
    if fault == _BAD_SIZE:
        raise ValueError("a size or an alphabet must be from 0 to 2**31")
    if fault == _FOREIGN_LETTER:
        raise ValueError("first has a foreign letter: each must be from 0 to its size less one")
    if fault == _NO_CHANGES:
        raise ValueError("k must be at least 1")
    if fault == _TOO_MANY_CHANGES:
        raise ValueError("k must be at most the number of positions that can vary")
    if fault == _UNEQUAL_POOLS:
        raise ValueError("order='modular' needs pools of one size; use order='auto'")
    raise ValueError(
        "order='reflected' would break the rule of k changes: its base does not close because "
        "the slowest size is odd; use order='auto'"
    )


@inlined
def _centre(n: Any, k: Any, alphabet: Any, length: Any) -> Any:
    """Return the first rank of the centred slice."""
    if k != 1 or alphabet != 2:
        raise ValueError("length needs two letters and k=1")
    if length < 2:
        raise ValueError("length must be at least 2: fewer words make no step")
    if length % 2:
        raise ValueError("length must be even: each step changes the parity of the word")
    if n < 63 and length > 1 << n:
        raise ValueError("length is more than the 2**n words of n bits")
    if n > 64:
        raise ValueError(_FAR_LENGTH)
    return (_ONE << uint64(n - 1)) - uint64(length // 2)


@inlined
def _part(w: Any, start: Any, length: Any) -> Any:
    last = uint64(length - 1)
    return Window(w[0], w[1], w[2], w[3], w[4], start, _ONE, last, w[8], w[9], w[10], w[11])


@inlined
def _check_first(first: Any, n: Any) -> None:
    if first is not None and len(first) != n:
        raise ValueError("first must have n letters")


@overload(cycle, prefer_literal=True, **INLINED)
def _cycle(
    n: Any,
    k: Any = 1,
    alphabet: Any = 2,
    order: Any = "auto",
    first: Any = None,
    fastest: Any = "last",
    length: Any = None,
) -> Any:
    native.require_native()
    _require_integers(n=n, k=k, alphabet=alphabet)
    if _constant(length) is not None:
        _require_integers(length=length)
    if _constant(first) is not None:
        _require_row("first", first)
    is_bits = (_constant(k), _constant(alphabet), _constant(first)) == (1, 2, None)
    made = SequenceType(BITS if is_bits else SINGLE if _constant(k) == 1 else GENERAL, False)

    def make(
        n: Any,
        k: Any = 1,
        alphabet: Any = 2,
        order: Any = "auto",
        first: Any = None,
        fastest: Any = "last",
        length: Any = None,
    ) -> Any:
        positions, how, is_mirrored, start = int64(n), _order(order), int64(_end(fastest)), _ZERO
        if not 0 <= positions <= MAX_POSITIONS:
            raise ValueError("n must be from 0 to 4096")
        if length is not None:
            start = _centre(positions, k, alphabet, int64(length))
        if is_bits:
            owner, window = native.no_owner(), _bits(positions, is_mirrored)
        else:
            _check_first(first, positions)
            owner, numbers = _allocate(positions)
            for i in range(positions):
                store(numbers, i, int64(alphabet))
            if first is not None:
                _store_row(numbers + uint64(8 * positions), first)
                word = start ^ (start >> _ONE)  # taken off, so that the slice begins at `first`
                for bit in range(min(positions, 64)):
                    i = positions + (bit if is_mirrored else positions - 1 - bit)
                    store(numbers, i, load(numbers, i) ^ int64(word >> uint64(bit) & _ONE))
            fault, window = _plan(numbers, positions, int64(k), how, is_mirrored, first is not None)
            if not 0 <= int64(alphabet) <= MAX_LETTERS:
                fault = _BAD_SIZE
            if fault:
                _refuse(fault)
                raise SystemError  # never reached, but Numba now frees `owner` before the refusal
        if length is not None:
            window = _part(window, start, int64(length))
        return assemble(made, (owner, window))

    return make


@overload(grid, prefer_literal=True, strict=False)
def _grid(
    sizes: Any, k: Any = 1, order: Any = "reflected", first: Any = None, fastest: Any = "last"
) -> Any:
    native.require_native()
    _require_row("sizes", sizes)
    _require_integers(k=k)
    if _constant(first) is not None:
        _require_row("first", first)
    made = SequenceType(SINGLE if _constant(k) == 1 else GENERAL, False)

    def make(
        sizes: Any, k: Any = 1, order: Any = "reflected", first: Any = None, fastest: Any = "last"
    ) -> Any:
        n, how, is_mirrored = int64(len(sizes)), _order(order), int64(_end(fastest))
        _check_first(first, n)
        owner, numbers = _allocate(n)
        _store_row(numbers, sizes)
        if first is not None:
            _store_row(numbers + uint64(8 * n), first)
        fault, window = _plan(numbers, n, int64(k), how, is_mirrored, first is not None)
        if fault:
            _refuse(fault)
            raise SystemError  # never reached, but Numba now frees `owner` before the refusal
        return assemble(made, (owner, window))

    return make


@overload(product)
def _product(*arguments: Any, **options: Any) -> Any:
    raise TypingError(f"compiled code cannot call product; use grid(sizes), or {_OUTSIDE}")


@overload(max_length)
def _max_length(*arguments: Any, **options: Any) -> Any:
    raise TypingError("compiled code cannot call max_length; use len(cycle(n, k, alphabet))")
