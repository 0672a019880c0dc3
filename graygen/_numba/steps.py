"""The compiled functions behind `iterators`: over changes, ints, and the triples of a step.

ITERATORS has two for each kind. One opens the iterator, and returns its owner and State. The other
takes the window and a State that has an item left, and returns the item and the next State. All are
inlined, and the State is on the caller's stack, so it ends up in registers.
"""

from __future__ import annotations

from typing import Any

from numba import int64, uint64

from . import native
from .kinds import BITS, GENERAL, SINGLE, State
from .members import bits_at, check_width
from .native import ALL_ONES, ONE, ZERO, inlined, load, store

_CLOSING = ALL_ONES  # the number of the closing step; the others count from 1

# Offsets, in 64-bit integers, into the native structs of a walk, a wheel and a cell. _WHEEL and
# _CELL are those structs' sizes.
_TAKEN, _WHEELS, _TRIPLES = 0, 2, 4
_FOCUS, _LEFT, _MOVE, _MOVE_SUM, _SIZE, _POSITION, _DIGIT, _WHEEL = 0, 1, 2, 3, 4, 5, 6, 8
_START, _STEP, _TABLE, _CELL = range(4)
_CLOSED_STEPS, _NO_STEPS, _NO_CLOSING_STEP = 1, 2, 3  # results of `native.window_steps`


@inlined
def _letter(window: Any, position: Any, digit: Any) -> Any:
    if not window.cells:
        return digit
    cell = _CELL * position
    table = uint64(load(window.cells, cell + _TABLE))
    if table:
        return load(table, digit)
    start = uint64(load(window.cells, cell + _START))
    step = uint64(load(window.cells, cell + _STEP))
    return int64(start + step * uint64(digit))


@inlined
def _single_change(window: Any, position: Any, old: Any, new: Any) -> Any:
    """Return a step of one change, from its digits."""
    return ((position, _letter(window, position, old), _letter(window, position, new)),)


@inlined
def _count_steps(window: Any) -> Any:
    return ZERO if window.is_empty else window.last


@inlined
def _count_words(window: Any) -> Any:
    return ZERO if window.is_empty else window.last + ONE


@inlined
def _after_item(state: Any) -> Any:
    return State(state.at + ONE, state.end, state.closes, state.walk, state.extra)


@inlined
def _after_closing(state: Any) -> Any:
    return State(state.at, state.end, ZERO, state.walk, state.extra)


@inlined
def _has_closing_step(window: Any, wrap: Any) -> Any:
    """Return 1 if `wrap` adds a step, or else 0. Raise if the window cannot give these changes."""
    steps = native.window_steps(window, wrap)
    if steps == _NO_STEPS:
        raise ValueError("neighbours in a strided slice are not one step apart; use step 1 or -1")
    if steps == _NO_CLOSING_STEP:
        raise ValueError("wrap=True needs a cycle, and this sequence is none; leave wrap out")
    return uint64(steps == _CLOSED_STEPS)


# The reflected binary code. Between adjacent ranks, the number of trailing zeros in the higher one
# says which bit flips.


@inlined
def _open_flips(s: Any, wrap: Any) -> Any:
    closes = _has_closing_step(s._window, wrap) if wrap else ZERO
    return s._owner, State(ZERO, _count_steps(s._window), closes, ZERO, ZERO)


@inlined
def _next_flip(window: Any, state: Any) -> Any:
    if state.closes and state.at == state.end:
        word, following = bits_at(window, ZERO), _after_closing(state)
        bit = native.trailing_zeros(word ^ bits_at(window, window.last))
    else:
        word, following = bits_at(window, state.at + ONE), _after_item(state)
        higher = window.start + window.step * state.at + uint64(window.step == ONE)
        bit = native.trailing_zeros(higher)
    new = int64(word >> bit & ONE)
    position = int64(bit) if window.is_mirrored else window.n - 1 - int64(bit)
    return _single_change(window, position, 1 - new, new), following


@inlined
def _open_bits(s: Any) -> Any:
    check_width(s._window)
    return native.no_owner(), State(ZERO, _count_words(s._window), ZERO, ZERO, ZERO)


@inlined
def _next_bits(window: Any, state: Any) -> Any:
    return int64(bits_at(window, state.at)), _after_item(state)


# Any other code, by a native walk.


@inlined
def _start_walk(s: Any) -> Any:
    """Return the owner and the address of a new native walk, or nulls if `s` is empty."""
    window = s._window
    if window.is_empty:
        return native.no_owner(), ZERO
    owner, walk = native.allocate(native.walk_bytes(window), s._owner)
    native.open_walk(window, walk)
    return owner, walk


@inlined
def _open_numbers(s: Any) -> Any:
    check_width(s._window)
    owner, walk = _start_walk(s)
    return owner, State(ZERO, _count_words(s._window), ZERO, walk, ZERO)


@inlined
def _next_number(window: Any, state: Any) -> Any:
    return native.walk_number(state.walk), _after_item(state)


@inlined
def _open_steps(s: Any, wrap: Any) -> Any:
    closes = _has_closing_step(s._window, wrap)
    owner, walk = _start_walk(s)
    wheels = uint64(load(walk, _WHEELS)) if walk else ZERO
    return owner, State(ZERO, _count_steps(s._window), closes, walk, wheels)


@inlined
def _next_single(window: Any, state: Any) -> Any:
    if state.closes and state.at == state.end:
        return (_find_triple(window, _CLOSING, 0),), _after_closing(state)
    if state.extra:
        return _step_wheels(window, state.extra), _after_item(state)
    native.walk_step(state.walk)
    return (_triple_at(state.walk, _TRIPLES),), _after_item(state)


@inlined
def _step_wheels(window: Any, wheels: Any) -> Any:
    """Take a step of Algorithm H (Knuth, TAOCP 7.2.1.1), as `step_base` in src/ does."""
    level = load(wheels, _FOCUS)
    if not level:  # the usual case; the CPU predicts this branch, and need not wait for `level`
        return _step_wheel(window, wheels, 0)
    store(wheels, _FOCUS, 0)
    return _step_wheel(window, wheels + uint64(8 * _WHEEL * level), level)


@inlined
def _step_wheel(window: Any, wheel: Any, level: Any) -> Any:
    old, move, size = load(wheel, _DIGIT), load(wheel, _MOVE), load(wheel, _SIZE)
    new, left = int64(min(uint64(old + move), uint64(old + move - size))), load(wheel, _LEFT) - 1
    store(wheel, _DIGIT, new)
    store(wheel, _LEFT, left)
    if not left:
        store(wheel, _LEFT, size - 1)
        store(wheel, _MOVE, load(wheel, _MOVE_SUM) - move)
        store(wheel, _FOCUS, load(wheel, _WHEEL + _FOCUS))
        store(wheel, _WHEEL + _FOCUS, level + 1)
    return _single_change(window, load(wheel, _POSITION), old, new)


@inlined
def _next_step(window: Any, state: Any) -> Any:
    """Take a step of any k. The item is its number, which `iterators` wraps in a StepType."""
    if state.closes and state.at == state.end:
        return _CLOSING, _after_closing(state)
    native.walk_step(state.walk)
    return state.at + ONE, _after_item(state)


# The triples of a step.


@inlined
def _triple_at(address: Any, index: Any) -> Any:
    return load(address, index), load(address, index + 1), load(address, index + 2)


@inlined
def _find_triple(window: Any, number: Any, slot: Any) -> Any:
    room = native.three_stack_ints()
    native.window_change(window, ZERO if number == _CLOSING else number, slot, room)
    return _triple_at(room, 0)


@inlined
def triple_of(window: Any, walk: Any, number: Any, slot: Any) -> Any:
    """Return the (position, old, new) triple at `slot` of the step with this number.

    The walk stores only its latest step. Any other step is worked out again, in O(n).
    """
    if uint64(load(walk, _TAKEN)) == number:
        return _triple_at(walk, _TRIPLES + 3 * slot)
    return _find_triple(window, number, slot)


@inlined
def _next_triple(window: Any, state: Any) -> Any:
    return triple_of(window, state.walk, state.extra, int64(state.at)), _after_item(state)


ITERATORS = {
    ("changes", BITS): (_open_flips, _next_flip),
    ("changes", SINGLE): (_open_steps, _next_single),
    ("changes", GENERAL): (_open_steps, _next_step),
    ("ints", BITS): (_open_bits, _next_bits),
    ("ints", SINGLE): (_open_numbers, _next_number),
    ("ints", GENERAL): (_open_numbers, _next_number),
    ("triples", GENERAL): (None, _next_triple),
}
