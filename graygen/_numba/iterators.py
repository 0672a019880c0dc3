"""Iteration in compiled code: over changes, over ints, and over the triples of a step.

Each kind of iterator is two functions. One opens it, and gives its memory and its state, four
unsigned numbers. The other takes the window and the state to (found, item, next state). They are
inlined, and the state lies on the caller's stack, so it ends up in registers.
"""

from __future__ import annotations

import inspect
import operator
from typing import Any

import numpy as np
from numba import int64, types, uint64
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import RefType, impl_ret_borrowed, iternext_impl
from numba.core.typing.templates import AttributeTemplate, bound_function
from numba.extending import infer_getattr, lower_builtin, overload, register_jitable

from . import native
from .kinds import BITS, GENERAL, SINGLE, STATE, STEP, WINDOW, IteratorType, SequenceType, StepType
from .members import bits_at, check_width
from .native import INLINED, call_compiled, inlined, load, store

_ZERO, _ONE = np.uint64(0), np.uint64(1)
_CLOSING = np.uint64(2**64 - 1)  # the number of the closing step; the others count from 1

# As in src/compiled and src/plan/plan.pxi.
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
def _closes(window: Any, wrap: Any) -> Any:
    steps = native.window_steps(window, wrap)
    if steps == _NO_STEPS:
        raise ValueError("neighbours in a strided slice are not one step apart; use step 1 or -1")
    if steps == _NO_CLOSING_STEP:
        raise ValueError("wrap=True needs a cycle, and this sequence is none; leave wrap out")
    return uint64(steps == _CLOSED_STEPS)


# The classic code. Of two neighbouring ranks, the higher one's trailing zeros say which bit flips.


@inlined
def _open_flips(window: Any, wrap: Any) -> Any:
    closes = _closes(window, wrap) if wrap else _ZERO
    higher = window.start + uint64(window.step == _ONE)
    end = higher + window.step * _count_steps(window)
    return native.no_owner(), (higher, end, bits_at(window, window.start), closes)


@inlined
def _next_flip(window: Any, state: Any) -> Any:
    higher, end, word, closes = state
    if higher != end:
        bit = native.trailing_zeros(higher)
        higher += window.step
    elif closes:
        bit, closes = native.trailing_zeros(word ^ bits_at(window, window.start)), _ZERO
    else:
        return False, ((0, 0, 0),), state
    old = int64(word >> bit & _ONE)
    position = int64(bit) if window.is_mirrored else window.n - 1 - int64(bit)
    return True, _only(window, position, old, 1 - old), (higher, end, word ^ _ONE << bit, closes)


@inlined
def _open_bits(window: Any) -> Any:
    check_width(window)
    left = _ZERO if window.is_empty else window.last + _ONE
    return native.no_owner(), (left, window.start, _ZERO, _ZERO)


@inlined
def _next_bits(window: Any, state: Any) -> Any:
    left, rank, _, _ = state
    if not left:
        return False, 0, state
    return True, int64(bits_at(window, rank)), (left - _ONE, rank + window.step, _ZERO, _ZERO)


# Any other code, by a native walk.


@register_jitable
def _walk(window: Any) -> Any:
    if window.is_empty:
        return native.no_owner(), _ZERO
    memory, walk = native.allocate(native.walk_bytes(window))
    native.open_walk(window, walk)
    return memory, walk


@inlined
def _open_numbers(window: Any) -> Any:
    check_width(window)
    memory, walk = _walk(window)
    return memory, (_ZERO if window.is_empty else window.last + _ONE, walk, _ZERO, _ZERO)


@inlined
def _next_number(window: Any, state: Any) -> Any:
    left, walk, _, _ = state
    if not left:
        return False, 0, state
    return True, native.walk_number(walk), (left - _ONE, walk, _ZERO, _ZERO)


@inlined
def _open_steps(window: Any, wrap: Any) -> Any:
    closes = _closes(window, wrap)
    memory, walk = _walk(window)
    wheels = uint64(load(walk, _WHEELS)) if walk else _ZERO
    return memory, (_count_steps(window), walk, wheels, closes)


@inlined
def _next_single(window: Any, state: Any) -> Any:
    left, walk, wheels, closes = state
    if not left:
        if not closes:
            return False, ((0, 0, 0),), state
        return True, (_find_triple(window, _CLOSING, 0),), (left, walk, wheels, _ZERO)
    if wheels:
        return True, _turn(window, wheels), (left - _ONE, walk, wheels, closes)
    native.walk_step(walk)
    return True, (_triple_at(walk, _TRIPLES),), (left - _ONE, walk, wheels, closes)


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
    """Its item is a step's walk and number."""
    left, walk, wheels, closes = state
    if not left:
        return closes != _ZERO, (walk, _CLOSING), (left, walk, wheels, _ZERO)
    native.walk_step(walk)
    return True, (walk, uint64(load(walk, _TAKEN))), (left - _ONE, walk, wheels, closes)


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
def _triple(window: Any, walk: Any, number: Any, slot: Any) -> Any:
    """The walk lists its latest step alone. One that was kept is worked out again, in O(n)."""
    if uint64(load(walk, _TAKEN)) == number:
        return _triple_at(walk, _TRIPLES + 3 * slot)
    return _find_triple(window, number, slot)


@inlined
def _next_triple(window: Any, state: Any) -> Any:
    slot, walk, number, _ = state
    if int64(slot) == window.k:
        return False, (0, 0, 0), state
    return True, _triple(window, walk, number, int64(slot)), (slot + _ONE, walk, number, _ZERO)


@overload(len, **INLINED)
def _len(step: Any) -> Any:
    return (lambda step: step._window.k) if step == STEP else None


@overload(operator.getitem, **INLINED)
def _getitem(step: Any, index: Any) -> Any:
    if step != STEP:
        return None
    if not isinstance(index, types.Integer):
        raise TypingError("in compiled code, a step takes an integer index; or loop over it")

    def triple(step: Any, index: Any) -> Any:
        slot = int64(index) + (step._window.k if index < 0 else 0)
        if not 0 <= slot < step._window.k:
            raise IndexError("index is out of range for a step of k changes")
        return _triple(step._window, step._walk, step._number, slot)

    return triple


# Numba's side.

_ITERATORS = {
    ("changes", BITS): (_open_flips, _next_flip),
    ("changes", SINGLE): (_open_steps, _next_single),
    ("changes", GENERAL): (_open_steps, _next_step),
    ("ints", BITS): (_open_bits, _next_bits),
    ("ints", SINGLE): (_open_numbers, _next_number),
    ("ints", GENERAL): (_open_numbers, _next_number),
    ("triples", GENERAL): (None, _next_triple),
}


def _iterator(context: Any, builder: Any, kind: Any, source: Any, memory: Any, state: Any) -> Any:
    """Return an iterator that borrows its owner and its memory."""
    made = context.make_helper(builder, kind)
    made.owner, made.window, made.memory = source.owner, source.window, memory
    made.state = cgutils.alloca_once_value(builder, state)
    return made._getvalue()


def _open(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Lower `iter(s)`, and `s.changes(wrap)`."""
    kind, s = signature.return_type, context.make_helper(builder, signature.args[0], arguments[0])
    given = [(WINDOW, s.window), *zip(signature.args[1:], arguments[1:], strict=True)]
    _, opened = call_compiled(context, builder, _ITERATORS[kind.items, kind.kind][0], *given)
    context.nrt.incref(builder, signature.args[0], arguments[0])
    return _iterator(context, builder, kind, s, *cgutils.unpack_tuple(builder, opened))


lower_builtin("getiter", SequenceType)(_open)
lower_builtin("graygen.changes", SequenceType, types.Boolean)(_open)


@infer_getattr
class _Changes(AttributeTemplate):
    key = SequenceType

    @bound_function("graygen.changes")
    def resolve_changes(self, s: Any, arguments: Any, options: Any) -> Any:
        wrap = options.get("wrap", types.boolean)
        if arguments or options.keys() - {"wrap"} or not isinstance(wrap, types.Boolean):
            raise TypingError("changes takes one argument, by its name: wrap=True or wrap=False")
        signature = IteratorType("changes", s.kind)(types.boolean)
        return signature.replace(pysig=inspect.signature(lambda wrap=False: None))


@lower_builtin("getiter", StepType)
def _open_triples(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    step, zero = context.make_helper(builder, STEP, arguments[0]), context.get_constant(uint64, 0)
    state = context.make_tuple(builder, STATE, [zero, step.walk, step.number, zero])
    made = _iterator(context, builder, signature.return_type, step, step.memory, state)
    return impl_ret_borrowed(context, builder, signature.return_type, made)


@lower_builtin("iternext", IteratorType)
@iternext_impl(RefType.BORROWED)
def _next(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    kind = signature.args[0]
    iterator = context.make_helper(builder, kind, arguments[0])
    given = (WINDOW, iterator.window), (STATE, builder.load(iterator.state))
    _, answer = call_compiled(context, builder, _ITERATORS[kind.items, kind.kind][1], *given)
    found, item, state = cgutils.unpack_tuple(builder, answer)
    builder.store(state, iterator.state)
    result.set_valid(found)
    if kind.yield_type == STEP:
        step = context.make_helper(builder, STEP)
        step.owner, step.window, step.memory = iterator.owner, iterator.window, iterator.memory
        step.walk, step.number = cgutils.unpack_tuple(builder, item)
        item = step._getvalue()
    with builder.if_then(found):
        result.yield_(item)
