"""Compiles `zip` over words or steps so that it frees them.

When a later iterator of a `zip` ends, Numba's own code drops the items that the earlier ones have
just given, without releasing them. Each such loop would leak its batches. Any `zip` that has
nothing of graygen's is left to Numba.
"""

from __future__ import annotations

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, call_iternext, iternext_impl
from numba.extending import lower_builtin

from .kinds import STEP, WORD


class _MatchesOurs(type(types.ZipType)):  # type: ignore[misc]
    """Numba chooses how to compile a call by `isinstance` on its arguments' types."""

    def __instancecheck__(cls, kind: Any) -> bool:
        items = kind.yield_type.name if isinstance(kind, types.ZipType) else ""
        return WORD.name in items or STEP.name in items


class _OurZip(types.ZipType, metaclass=_MatchesOurs):
    pass


@lower_builtin("iternext", _OurZip)
@iternext_impl(RefType.NEW)
def _next(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    (kind,) = signature.args
    iterators = context.make_helper(builder, kind, arguments[0])
    items = cgutils.alloca_once_value(builder, context.get_constant_null(kind.yield_type))
    is_valid = cgutils.alloca_once_value(builder, cgutils.true_bit)
    for i, (iterator, source) in enumerate(zip(iterators, kind.source_types, strict=True)):
        with builder.if_then(builder.load(is_valid)):
            answer = call_iternext(context, builder, source, iterator)
            builder.store(answer.is_valid(), is_valid)
            with builder.if_then(answer.is_valid()):
                builder.store(answer.yielded_value(), cgutils.gep_inbounds(builder, items, 0, i))
    result.set_valid(builder.load(is_valid))
    with builder.if_else(builder.load(is_valid)) as (complete, ended):
        with complete:
            result.yield_(builder.load(items))
        with ended:
            context.nrt.decref(builder, kind.yield_type, builder.load(items))
