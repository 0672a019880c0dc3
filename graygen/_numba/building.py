"""Makes a sequence of any family in compiled code, for `constructors` and `swaps`.

A constructor calls `allocate`, stores its numbers in that memory, and calls `make`. For n positions
the memory holds, as 64-bit integers: n pool sizes, the n digits of the shift, room for n items, and
then the native engine's own data.
"""

from __future__ import annotations

from typing import Any

from numba import int64, uint64

from . import native
from .arguments import store_row
from .kinds import Window
from .native import ONE, ZERO, inlined, store

# What a word shows, as Shown in src/numba/building.pxi.
DIGITS, ITEMS, SUBSETS = range(3)


@inlined
def allocate(family: Any, n: Any, parameters: Any) -> Any:
    """Return an owner, and the address of its memory, in which the shift is all zeros.

    `family` is an index into FAMILIES, and `parameters` a tuple of at most three integers.
    """
    stored = native.three_stack_ints()
    store_row(stored, parameters)
    size = 24 * n + native.sequence_bytes(family, n, stored, len(parameters))
    owner, memory = native.allocate(size, native.no_owner())
    for i in range(n):
        store(memory, n + i, 0)
    return owner, memory


@inlined
def make(
    memory: Any,
    family: Any,
    n: Any,
    parameters: Any,
    k: Any,
    order: Any,
    is_mirrored: Any,
    shown: Any,
) -> Any:
    """Return 0 or the native engine's Fault, and a window on all the words.

    `order` is an index into ORDERS, and `shown` is DIGITS, ITEMS or SUBSETS.
    """
    stored, zero = native.three_stack_ints(), int64(0)
    store_row(stored, parameters)
    window = Window(
        ZERO, ZERO, n, int64(k), int64(is_mirrored), ZERO, ONE, ZERO, ZERO, zero, zero, zero
    )
    room = memory + uint64(24 * n)
    return native.make_sequence(window, room, family, stored, len(parameters), memory, order, shown)
