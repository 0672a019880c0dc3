"""The compiled functions that iterate over changes, over ints, and over the triples of a step.

Each kind of iterator is two functions. One opens it, and gives its owner and its state. The other
takes the window and a state that has an item left to that item and the next state. They are
inlined, and the state lies on the caller's stack, so it ends up in registers.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from numba import int64, uint64

from . import native
from .kinds import (
    BITS,
    GENERAL,
    SINGLE,
    State,
)
from .members import bits_at, check_width
from .native import inlined, load, store

_ZERO, _ONE = np.uint64(0), np.uint64(1)
_CLOSING = np.uint64(2**64 - 1)  # the number of the closing step; the others count from 1

# As in src/numba and src/core/plan.pxi.
_TAKEN, _WHEELS, _TRIPLES = 0, 2, 4
_FOCUS, _LEFT, _MOVE, _TURN, _SIZE, _POSITION, _DIGIT, _WHEEL = 0, 1, 2, 3, 4, 5, 6, 8
_START, _STEP, _TABLE, _CELL = range(4)
_CLOSED_STEPS, _NO_STEPS, _NO_CLOSING_STEP = 1, 2, 3


@inlined
def _letter(window: Any, position: Any, digit: Any) -> Any:
    if not window.cells:
        return digit
    cell = _CELL * position
    table = uint64(load(window.cells, cell + _TABLE))
    if table:
        return load(table, digit)
    start, step = (
        uint64(load(window.cells, cell + _START)),
        uint64(load(window.cells, cell + _STEP)),
    )
    return int64(start + step * uint64(digit))


@inlined
def _only(window: Any, position: Any, old: Any, new: Any) -> Any:
    """Return a step of one change, from its digits."""
    return ((position, _letter(window, position, old), _letter(window, position, new)),)


@inlined
def _count_steps(window: Any) -> Any:
    return _ZERO if window.is_empty else window.last


@inlined
def _count_words(window: Any) -> Any:
    return _ZERO if window.is_empty else window.last + _ONE


@inlined
def _moved(state: Any) -> Any:
    return State(state.at + _ONE, state.end, state.closes, state.walk, state.extra)


@inlined
def _closed(state: Any) -> Any:
    return State(state.at, state.end, _ZERO, state.walk, state.extra)


@inlined
def _closes(window: Any, wrap: Any) -> Any:
    steps = native.window_steps(window, wrap)
    if steps == _NO_STEPS:
        raise ValueError("neighbours in a strided slice are not one step apart; use step 1 or -1")
    if steps == _NO_CLOSING_STEP:
        raise ValueError("wrap=True needs a cycle, and this sequence is none; leave wrap out")
    return uint64(steps == _CLOSED_STEPS)


# The classic code. Of two neighbouring ranks, the higher one's trailing zeros say which bit flips.


@inlined
def _open_flips(s: Any, wrap: Any) -> Any:
    closes = _closes(s._window, wrap) if wrap else _ZERO
    return s._owner, State(_ZERO, _count_steps(s._window), closes, _ZERO, _ZERO)


@inlined
def _next_flip(window: Any, state: Any) -> Any:
    if state.closes and state.at == state.end:
        word, following = bits_at(window, _ZERO), _closed(state)
        bit = native.trailing_zeros(word ^ bits_at(window, window.last))
    else:
        word, following = bits_at(window, state.at + _ONE), _moved(state)
        higher = window.start + window.step * state.at + uint64(window.step == _ONE)
        bit = native.trailing_zeros(higher)
    new = int64(word >> bit & _ONE)
    position = int64(bit) if window.is_mirrored else window.n - 1 - int64(bit)
    return _only(window, position, 1 - new, new), following


@inlined
def _open_bits(s: Any) -> Any:
    check_width(s._window)
    return native.no_owner(), State(_ZERO, _count_words(s._window), _ZERO, _ZERO, _ZERO)


@inlined
def _next_bits(window: Any, state: Any) -> Any:
    return int64(bits_at(window, state.at)), _moved(state)


# Any other code, by a native walk.


@inlined
def _walk(s: Any) -> Any:
    window = s._window
    if window.is_empty:
        return native.no_owner(), _ZERO
    owner, walk = native.allocate(native.walk_bytes(window), s._owner)
    native.open_walk(window, walk)
    return owner, walk


@inlined
def _open_numbers(s: Any) -> Any:
    check_width(s._window)
    owner, walk = _walk(s)
    return owner, State(_ZERO, _count_words(s._window), _ZERO, walk, _ZERO)


@inlined
def _next_number(window: Any, state: Any) -> Any:
    return native.walk_number(state.walk), _moved(state)


@inlined
def _open_steps(s: Any, wrap: Any) -> Any:
    closes = _closes(s._window, wrap)
    owner, walk = _walk(s)
    wheels = uint64(load(walk, _WHEELS)) if walk else _ZERO
    return owner, State(_ZERO, _count_steps(s._window), closes, walk, wheels)


@inlined
def _next_single(window: Any, state: Any) -> Any:
    if state.closes and state.at == state.end:
        return (_find_triple(window, _CLOSING, 0),), _closed(state)
    if state.extra:
        return _turn(window, state.extra), _moved(state)
    native.walk_step(state.walk)
    return (_triple_at(state.walk, _TRIPLES),), _moved(state)


@inlined
def _turn(window: Any, wheels: Any) -> Any:
    """Take a step of Algorithm H (Knuth, TAOCP 7.2.1.1), as `step_base` in src/ does."""
    level = load(wheels, _FOCUS)
    if not level:  # most steps; given a branch to predict, the CPU need not wait for the level
        return _turn_wheel(window, wheels, 0)
    store(wheels, _FOCUS, 0)
    return _turn_wheel(window, wheels + uint64(8 * _WHEEL * level), level)


@inlined
def _turn_wheel(window: Any, wheel: Any, level: Any) -> Any:
    old, move, size = load(wheel, _DIGIT), load(wheel, _MOVE), load(wheel, _SIZE)
    new, left = int64(min(uint64(old + move), uint64(old + move - size))), load(wheel, _LEFT) - 1
    store(wheel, _DIGIT, new)
    store(wheel, _LEFT, left)
    if not left:
        store(wheel, _LEFT, size - 1)
        store(wheel, _MOVE, load(wheel, _TURN) - move)
        store(wheel, _FOCUS, load(wheel, _WHEEL + _FOCUS))
        store(wheel, _WHEEL + _FOCUS, level + 1)
    return _only(window, load(wheel, _POSITION), old, new)


@inlined
def _next_step(window: Any, state: Any) -> Any:
    """Its item is the step's number."""
    if state.closes and state.at == state.end:
        return _CLOSING, _closed(state)
    native.walk_step(state.walk)
    return state.at + _ONE, _moved(state)


# The triples of a step.


@inlined
def _triple_at(address: Any, index: Any) -> Any:
    return load(address, index), load(address, index + 1), load(address, index + 2)


@inlined
def _find_triple(window: Any, number: Any, slot: Any) -> Any:
    room = native.room_for_triple()
    native.window_change(window, _ZERO if number == _CLOSING else number, slot, room)
    return _triple_at(room, 0)


@inlined
def triple_of(window: Any, walk: Any, number: Any, slot: Any) -> Any:
    """The walk lists its latest step alone. One that was kept is worked out again, in O(n)."""
    if uint64(load(walk, _TAKEN)) == number:
        return _triple_at(walk, _TRIPLES + 3 * slot)
    return _find_triple(window, number, slot)


@inlined
def _next_triple(window: Any, state: Any) -> Any:
    return triple_of(window, state.walk, state.extra, int64(state.at)), _moved(state)


ITERATORS = {
    ("changes", BITS): (_open_flips, _next_flip),
    ("changes", SINGLE): (_open_steps, _next_single),
    ("changes", GENERAL): (_open_steps, _next_step),
    ("ints", BITS): (_open_bits, _next_bits),
    ("ints", SINGLE): (_open_numbers, _next_number),
    ("ints", GENERAL): (_open_numbers, _next_number),
    ("triples", GENERAL): (None, _next_triple),
}
