"""`sum` of a word or of an `ints()` view in compiled code. A sum past int64 is an OverflowError."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import overload

from .._arguments import MAX_POSITIONS
from .batches import letter_of, open_word
from .emit import INT64_MAX, Code, Typed, lowers
from .kinds import WordType
from .words import is_row

_MOST_SUMMED = 2**32


def _is_exact(start: Any = 0) -> bool:
    return isinstance(start, (int, types.Omitted)) or types.unliteral(start) in types.signed_domain


@infer_global(sum)
class _SumOfWord(AbstractTemplate):
    def generic(self, arguments: Any, options: Any) -> Any:
        is_word = not options and len(arguments) in (1, 2) and isinstance(arguments[0], WordType)
        return types.int64(*arguments) if is_word and _is_exact(*arguments[1:]) else None


@lowers(sum, WordType)
@lowers(sum, WordType, types.Integer)
def _sum_of_word(code: Code, result: Any, given: Typed, start: Typed | None = None) -> Any:
    """Unless the sum wraps round, its upper half exceeds the sum of the letters' upper halves by
    at most one carry for each letter. In a helper that can raise, this takes five times as long."""
    word, first = open_word(code, given), code.integer(start)[0] if start else code.int(0)
    total, upper = code.variable(first), code.variable(first.shift_signed(32))
    with code.counting(word.length) as i:
        letter = code.int(letter_of(code, word, i))
        total.set(total.get() + letter)
        upper.set(upper.get() + letter.shift_signed(32))
    has_wrapped = (total.get().shift_signed(32) - upper.get()).is_below(MAX_POSITIONS + 1) == 0
    too_large = "the sum of these letters does not fit in int64; start it as 0.0"
    code.refuse(has_wrapped, OverflowError, too_large)
    return total.get()


@overload(sum, strict=False, jit_options={"forceinline": True})
def _sum(row: Any, start: Any = 0) -> Any:
    def total(row: Any, start: Any = 0) -> Any:
        result = start
        for number in row:
            result += number
        return result

    def checked_total(row: Any, start: Any = 0) -> Any:
        """Numbers are distinct, and not negative. So if there are more than 2**32, their sum
        overflows; and otherwise the sums of their upper and of their lower halves cannot."""
        upper = lower = np.uint64(0)
        for number in row[:_MOST_SUMMED]:
            upper += np.uint64(number) >> np.uint64(32)
            lower += np.uint64(number) & np.uint64(2**32 - 1)
        upper += lower >> np.uint64(32)
        result = np.int64(upper << np.uint64(32) | lower & np.uint64(2**32 - 1))
        if row[_MOST_SUMMED:] or upper >> np.uint64(31) or result > INT64_MAX - max(start, 0):
            raise OverflowError("the sum of these ints() does not fit in int64; start it as 0.0")
        return result + start

    if not is_row(row):
        return None
    if not _is_exact(start):
        return total
    return None if isinstance(row, WordType) else checked_total
