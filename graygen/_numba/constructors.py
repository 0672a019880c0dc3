"""The overloads that let compiled code call `cycle` and `grid`. They build on `building`.

Their error messages are constants, so unlike Python's they do not quote the bad value.
"""

from __future__ import annotations

from typing import Any

from numba import int64, uint64
from numba.core.errors import TypingError
from numba.extending import overload

from .._arguments import MAX_LETTERS, MAX_POSITIONS
from .._construct import cycle, grid, max_length, product
from .._families import FAMILIES, spread
from .._families.base import ORDERS
from .._families.cycles import SPREAD, SUBSTITUTION
from . import building, native
from .arguments import (
    OUTSIDE,
    constant,
    end_index,
    order_index,
    require_integers,
    require_row,
    store_row,
)
from .kinds import BITS, GENERAL, SINGLE, SequenceType, Window
from .native import ALL_ONES, INLINED, ONE, ZERO, assemble, inlined, load, store

_FIRST_SPREAD = ORDERS.index(spread.ORDERS[0])
_SUBSTITUTION, _SPREAD = FAMILIES.index(SUBSTITUTION), FAMILIES.index(SPREAD)
_FAR_LENGTH = f"in compiled code, length needs n of at most 64; {OUTSIDE}"


@inlined
def _reflected_window(n: Any, is_mirrored: Any) -> Any:
    """Return a window on the reflected binary code of n bits, which needs no plan."""
    last = ALL_ONES if n >= 64 else (ONE << uint64(n)) - ONE
    is_cut, is_wide = int64(n > 64), int64(n > 63)
    return Window(
        ZERO, ZERO, n, int64(1), is_mirrored, ZERO, ONE, last, ZERO, int64(0), is_cut, is_wide
    )


@inlined
def _family_for(order: Any) -> Any:
    return _SPREAD if order >= _FIRST_SPREAD else _SUBSTITUTION


@inlined
def _allocate(n: Any, order: Any, first: Any) -> Any:
    """Return an owner and the address of its memory, with any `first` stored as the shift."""
    if first is not None and len(first) != n:
        raise ValueError("first must have n letters")
    if n > MAX_POSITIONS:
        raise ValueError("words can have at most 4096 positions")
    owner, numbers = building.allocate(_family_for(order), n, ())
    if first is not None:
        store_row(numbers + uint64(8 * n), first)
    return owner, numbers


@inlined
def _make_window(numbers: Any, n: Any, k: Any, order: Any, is_mirrored: Any, has_first: Any) -> Any:
    """Check the sizes and the first word at `numbers`. Return 0 or a fault, and the window."""
    window = _reflected_window(n, is_mirrored)  # a placeholder to return with a fault
    for i in range(n):
        if not 0 <= load(numbers, i) <= MAX_LETTERS:
            return _BAD_SIZE, window
        if has_first and not 0 <= load(numbers, n + i) < load(numbers, i):
            return _FOREIGN_LETTER, window
    if k < 1:
        return _NO_CHANGES, window
    return building.make(numbers, _family_for(order), n, (), k, order, is_mirrored, building.DIGITS)


# The positive faults are those of Fault in src/core/plan.pxi. `_make_window` adds the others.
_TOO_MANY_CHANGES, _UNEQUAL_POOLS, _OPEN_BASE = 1, 2, 3
_NOT_BITS, _TOO_MANY_BITS, _UNSPREAD_CHANGES, _NO_MEMORY = 4, 5, 6, 7
_BAD_SIZE, _FOREIGN_LETTER, _NO_CHANGES = -1, -2, -3


@inlined
def _raise_fault(fault: Any) -> None:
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
    if fault == _NOT_BITS:
        raise ValueError("order='balanced' and 'long-run' need two letters at every position")
    if fault == _TOO_MANY_BITS:
        raise ValueError("order='balanced' and 'long-run' need at most 64 positions")
    if fault == _UNSPREAD_CHANGES:
        raise ValueError("order='balanced' needs k=1 or an odd k below n; 'long-run' needs k=1")
    if fault == _NO_MEMORY:
        raise MemoryError("no memory for the tables of this order")
    raise ValueError(
        "order='reflected' would break the rule of k changes: its base does not close because "
        "the slowest size is odd; use order='auto'"
    )


@inlined
def _short_cycle_start(n: Any, k: Any, alphabet: Any, order: Any, length: Any) -> Any:
    """Check `length`, and return the first rank of the middle slice of that many words."""
    if order >= _FIRST_SPREAD:
        raise ValueError("length does not go with order='balanced' or 'long-run'")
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
    return (ONE << uint64(n - 1)) - uint64(length // 2)


@inlined
def _sliced(w: Any, start: Any, length: Any) -> Any:
    last = uint64(length - 1)
    return Window(w[0], w[1], w[2], w[3], w[4], start, ONE, last, w[8], w[9], w[10], w[11])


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
    require_integers(n=n, k=k, alphabet=alphabet)
    if constant(length) is not None:
        require_integers(length=length)
    if constant(first) is not None:
        require_row("first", first)
    is_bits = (constant(k), constant(alphabet), constant(first)) == (1, 2, None)
    is_bits &= constant(order) in ORDERS[:_FIRST_SPREAD]
    made = SequenceType(BITS if is_bits else SINGLE if constant(k) == 1 else GENERAL, False)

    def make(
        n: Any,
        k: Any = 1,
        alphabet: Any = 2,
        order: Any = "auto",
        first: Any = None,
        fastest: Any = "last",
        length: Any = None,
    ) -> Any:
        positions, start = int64(n), ZERO
        order_id, is_mirrored = order_index(order), int64(end_index(fastest))
        if not 0 <= positions <= MAX_POSITIONS:
            raise ValueError("n must be from 0 to 4096")
        if length is not None:
            start = _short_cycle_start(positions, k, alphabet, order_id, int64(length))
        if is_bits:
            owner, window = native.no_owner(), _reflected_window(positions, is_mirrored)
        else:
            owner, numbers = _allocate(positions, order_id, first)
            for i in range(positions):
                store(numbers, i, int64(alphabet))
            if first is not None:
                # Xor the word at `start` into the shift, so that the slice begins at `first`.
                word = start ^ (start >> ONE)
                for bit in range(min(positions, 64)):
                    i = positions + (bit if is_mirrored else positions - 1 - bit)
                    store(numbers, i, load(numbers, i) ^ int64(word >> uint64(bit) & ONE))
            fault, window = _make_window(
                numbers, positions, int64(k), order_id, is_mirrored, first is not None
            )
            if not 0 <= int64(alphabet) <= MAX_LETTERS:
                fault = _BAD_SIZE
            if fault:
                _raise_fault(fault)
                raise SystemError  # unreachable; it makes Numba free `owner` before the error
        if length is not None:
            window = _sliced(window, start, int64(length))
        return assemble(made, (owner, window))

    return make


@overload(grid, prefer_literal=True, **INLINED)
def _grid(
    sizes: Any, k: Any = 1, order: Any = "reflected", first: Any = None, fastest: Any = "last"
) -> Any:
    native.require_native()
    require_row("sizes", sizes)
    require_integers(k=k)
    if constant(first) is not None:
        require_row("first", first)
    made = SequenceType(SINGLE if constant(k) == 1 else GENERAL, False)

    def make(
        sizes: Any, k: Any = 1, order: Any = "reflected", first: Any = None, fastest: Any = "last"
    ) -> Any:
        n, order_id, is_mirrored = int64(len(sizes)), order_index(order), int64(end_index(fastest))
        owner, numbers = _allocate(n, order_id, first)
        store_row(numbers, sizes)
        fault, window = _make_window(numbers, n, int64(k), order_id, is_mirrored, first is not None)
        if fault:
            _raise_fault(fault)
            raise SystemError  # unreachable; it makes Numba free `owner` before the error
        return assemble(made, (owner, window))

    return make


@overload(product)
def _product(*arguments: Any, **options: Any) -> Any:
    raise TypingError(f"compiled code cannot call product; use grid(sizes), or {OUTSIDE}")


@overload(max_length)
def _max_length(*arguments: Any, **options: Any) -> Any:
    raise TypingError("compiled code cannot call max_length; use len(cycle(n, k, alphabet))")
