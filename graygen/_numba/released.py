"""Converts the words and steps that functions cached by 0.2.0 return into today's."""

from __future__ import annotations

from typing import Any

from numba.extending import lower_cast

from .batches import own_word
from .emit import INT, Code, Typed
from .kinds import LETTERS, STEP, BatchedStepType, BatchedWordType, Step, StepType, WordType
from .native import open_sequence

_BATCHES = 3  # the offset of their address in the Head of src/numba/released.pxi
_CLOSING = -1  # the number of the closing step; the others count from 1


@lower_cast(WordType, BatchedWordType)
def _word(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    code = Code(context, builder)
    array = context.make_array(LETTERS)(context, builder, builder.extract_value(value, 0))
    address = code.int(builder.ptrtoint(array.data, INT))
    return own_word(code, array.meminfo, address, code.int(array.nitems))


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
