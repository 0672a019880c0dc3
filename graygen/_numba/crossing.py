"""Sequences that cross from Python into compiled code: as arguments, and as global constants."""

from __future__ import annotations

import pickle
from functools import cache
from typing import Any

from numba.core import cgutils
from numba.core.imputils import lower_constant
from numba.extending import NativeValue, box, typeof_impl, unbox

from .._engines.choice import extension
from .._sequence import GraySequence
from .kinds import BITS, GENERAL, SINGLE, WINDOW, SequenceType, StepType
from .native import NEEDS_NATIVE

# Making a type takes longer than all the rest of a call.
_sequence_type = cache(SequenceType)


@typeof_impl.register(GraySequence)
def _type_of(sequence: GraySequence[Any], context: Any) -> SequenceType:
    """Numba reports a ValueError as a part of its typing error."""
    if extension() is None:
        raise ValueError(NEEDS_NATIVE)
    engine, ranks = sequence._parts()
    if engine.view in ("letters", "strings"):
        bounds = engine.form.bounds
        if bounds is None or bounds[0] < -(2**63) or bounds[1] >= 2**63:
            raise ValueError(
                "compiled code needs a graygen sequence whose letters are 64-bit signed "
                "integers; pass its .digits() or .ints()"
            )
    is_bits = abs(ranks.step) == 1 and engine.sizes.count(2) == len(engine.sizes) <= 64
    return _sequence_type(
        GENERAL if engine.k > 1 else BITS if is_bits else SINGLE, engine.view == "ints"
    )


def lend(sequence: GraySequence[Any]) -> Any:
    """Return an object that keeps a window on the sequence at its `address`.

    Cached machine code names this function and the next.
    """
    engine, ranks = sequence._parts()
    return extension().Loan(engine, ranks, engine.form.cells if engine.view == "letters" else None)


@cache
def lend_constant(pickled: bytes) -> Any:
    """The same for good. There are only as many of these as compiled functions have constants."""
    if extension() is None:
        raise RuntimeError(NEEDS_NATIVE)
    return lend(pickle.loads(pickled))


def _borrow(context: Any, builder: Any, kind: Any, function: Any, argument: Any) -> Any:
    """Call `function`. Return the loan, which may be null, and a sequence that has no owner yet."""
    python, made = context.get_python_api(builder), context.make_helper(builder, kind)
    callee = python.unserialize(python.serialize_object(function))
    loan = python.call_function_objargs(callee, [argument])
    python.decref(callee)
    with builder.if_then(cgutils.is_not_null(builder, loan), likely=True):
        address = python.object_getattr_string(loan, "address")
        window = context.get_value_type(WINDOW).as_pointer()
        made.window = builder.load(builder.bitcast(python.long_as_voidptr(address), window))
        python.decref(address)
    return loan, made


@unbox(SequenceType)
def _unbox(kind: Any, sequence: Any, c: Any) -> Any:
    loan, made = _borrow(c.context, c.builder, kind, lend, sequence)
    has_failed = cgutils.is_null(c.builder, loan)
    with c.builder.if_then(c.builder.not_(has_failed), likely=True):
        made.owner = c.pyapi.nrt_meminfo_new_from_pyobject(cgutils.voidptr_t(None), loan)
        c.pyapi.decref(loan)
    return NativeValue(made._getvalue(), is_error=has_failed)


@lower_constant(SequenceType)
def _constant(context: Any, builder: Any, kind: Any, sequence: GraySequence[Any]) -> Any:
    python = context.get_python_api(builder)
    gil = python.gil_ensure()
    pickled = python.unserialize(python.serialize_object(pickle.dumps(sequence)))
    loan, made = _borrow(context, builder, kind, lend_constant, pickled)
    python.decref(pickled)
    python.decref(loan)
    python.gil_release(gil)
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, loan)):
        context.call_conv.return_exc(builder)
    return made._getvalue()


@box(SequenceType)
@box(StepType)
def _box(kind: Any, value: Any, c: Any) -> Any:
    """Refuse when it is run: Numba compiles this for functions that only compiled code calls."""
    c.context.nrt.decref(c.builder, kind, value)
    c.pyapi.err_set_string(
        "PyExc_TypeError",
        "compiled code cannot return a graygen sequence or step to Python; return its numbers",
    )
    return c.pyapi.get_null_object()
