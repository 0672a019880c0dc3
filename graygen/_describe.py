"""Builds the repr of a GraySequence: the call that makes it, with long pools abridged.

The family writes the constructor's call, and this module adds the view and the slice.
"""

from __future__ import annotations

from ._arguments import DECIMAL_BITS
from ._engines.interface import Engine
from ._words.subsets import Subsets


def describe(engine: Engine, ranks: range) -> str:
    """Return an expression such as "graygen.cycle(5, k=3).ints()[2:8]"."""
    code, form = engine.code, engine.form
    if isinstance(form, Subsets):
        call = code.family.describe_subsets(code, form.items.as_argument())
    else:
        view = f".{engine.view}({form.sep and repr(form.sep)})" * (engine.view != "letters")
        call = code.family.describe(code) + view
    return f"graygen.{call}" + ("" if ranks == range(engine.size) else _slice_text(ranks))


def _slice_text(ranks: range) -> str:
    if not ranks:
        return "[0:0]"
    stop = "" if ranks.stop < 0 else _integer_text(ranks.stop)
    step = "" if ranks.step == 1 else f":{_integer_text(ranks.step)}"
    return f"[{_integer_text(ranks.start)}:{stop}{step}]"


def _integer_text(number: int) -> str:
    return str(number) if number.bit_length() < DECIMAL_BITS else hex(number)
