"""Registers iteration with Numba: `iter(s)`, `s.changes()`, and looping over or indexing a step.

The types are in `kinds`, and the functions that open and advance an iterator are in `steps`.
"""

from __future__ import annotations

import inspect
import operator
from typing import Any

from numba import int64, types, uint64
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import RefType, impl_ret_borrowed, iternext_impl
from numba.core.typing.templates import AttributeTemplate, bound_function
from numba.extending import infer_getattr, lower_builtin, lower_cast, overload

from .kinds import STATE, STEP, WINDOW, IteratorType, SequenceType, State, StepType, Window
from .native import INLINED, call_compiled
from .steps import ITERATORS, triple_of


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
        return triple_of(step._window, step._walk, step._number, slot)

    return triple


@lower_cast(IteratorType, IteratorType)
@lower_cast(types.UniTuple, StepType)
def _refuse_mixed_kinds(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    raise TypingError(
        "in compiled code, one variable cannot hold graygen iterators or steps of different "
        "kinds; choose between the sequences instead, and start a kept step as None"
    )


def _iterator(context: Any, builder: Any, kind: Any, window: Any, owner: Any, state: Any) -> Any:
    made = context.make_helper(builder, kind)
    made.owner, made.window, made.state = owner, window, cgutils.alloca_once_value(builder, state)
    return made._getvalue()


def _open(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Lower `iter(s)`, and `s.changes(wrap)`."""
    kind, s = signature.return_type, context.make_helper(builder, signature.args[0], arguments[0])
    given = zip(signature.args, arguments, strict=True)
    opened = call_compiled(context, builder, ITERATORS[kind.items, kind.kind][0], *given)
    return _iterator(context, builder, kind, s.window, *cgutils.unpack_tuple(builder, opened))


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
    k = builder.extract_value(step.window, Window._fields.index("k"))
    state = context.make_tuple(builder, STATE, State(zero, k, zero, step.walk, step.number))
    made = _iterator(context, builder, signature.return_type, step.window, step.owner, state)
    return impl_ret_borrowed(context, builder, signature.return_type, made)


@lower_builtin("iternext", IteratorType)
@iternext_impl(RefType.NEW)
def _next(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    """Lower `next` for all kinds of iterator.

    The test for the end is kept apart from the advance, as in Numba's own `range`. Otherwise LLVM
    does not vectorise the caller's loop.
    """
    kind = signature.args[0]
    iterator = context.make_helper(builder, kind, arguments[0])
    packed = builder.load(iterator.state)
    state = State(*cgutils.unpack_tuple(builder, packed))
    found = builder.or_(
        builder.icmp_unsigned("!=", state.at, state.end), cgutils.is_true(builder, state.closes)
    )
    result.set_valid(found)
    with builder.if_then(found):
        advance = ITERATORS[kind.items, kind.kind][1]
        answer = call_compiled(
            context, builder, advance, (WINDOW, iterator.window), (STATE, packed)
        )
        item, following = cgutils.unpack_tuple(builder, answer)
        builder.store(following, iterator.state)
        if kind.yield_type == STEP:
            step = context.make_helper(builder, STEP)
            step.owner, step.window = iterator.owner, iterator.window
            step.walk, step.number = state.walk, item
            item = impl_ret_borrowed(context, builder, STEP, step._getvalue())
        result.yield_(item)
