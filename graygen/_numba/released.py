"""Converts what 0.2.0's words and steps were into today's, for functions that it has cached."""

from __future__ import annotations

from typing import Any

from numba import types
from numba.extending import lower_cast

from .batches import word_of_array
from .emit import Code, Typed
from .kinds import STEP, BatchedStepType, BatchedWordType, PartsType, Step, StepType, WordType
from .native import open_sequence

_BATCHES = 3  # the offset of their address in the Head of src/numba/released.pxi
_CLOSING = -1  # the number of the closing step; the others count from 1


@lower_cast(WordType, BatchedWordType)
def _word(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return word_of_array(Code(context, builder), builder.extract_value(value, 0))


@lower_cast(types.ArrayIterator, PartsType)
def _letters(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    """In 0.2.0 a word's iterator was an array's, so one variable could hold either."""
    code, iterator = Code(context, builder), context.make_helper(builder, source, value)
    return code.pack(target, word_of_array(code, iterator.array), iterator.index)


@lower_cast(StepType, BatchedStepType)
def _step(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    """Such a step is in no batch, so it is always found again from its index."""
    code = Code(context, builder)
    owner, window = open_sequence(code, Typed(source, value))
    walk, number = code.members(Typed(source, value))[2:]
    index, zero = (number == _CLOSING).choose(window.last, number - 1), code.int(0)
    return code.pack(
        STEP, *Step(owner, walk.load(_BATCHES), zero, index, window.k, zero, zero, zero)
    )
