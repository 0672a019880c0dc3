"""The pickle format: a version number and plain arguments.

Stored pickles name this module and its two `restore` functions, so those names are frozen.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import Any

from . import _construct, reference
from ._arguments import integer, show
from ._construct import product
from ._engines import python
from ._engines.interface import Engine
from ._sequence import GraySequence
from ._words.forms import Change

# Format 2 adds `fastest` to a sequence. What needs no more than format 1 is written in that.
VERSION = 2


def reduce_sequence(engine: Engine, ranks: range) -> tuple[Any, ...]:
    """Return the __reduce__ value of a sequence."""
    code, view, sep = engine.code, engine.view, engine.form.sep
    pools = tuple(pool.letters for pool in code.pools)
    shift = code.shift if any(code.shift) else None
    fields = pools, code.k, code.order, shift, view, sep, ranks
    return restore_sequence, (1, *fields) if code.fastest == "last" else (2, *fields, code.fastest)


def restore_sequence(version: int, *fields: Any) -> GraySequence[Any]:
    """Rebuild a sequence on the default engine, checking every field as a caller's argument."""
    if version == 1:
        fields = (*fields, "last")
    pools, k, order, shift, view, sep, ranks, fastest = _fields(version, fields, 8)
    if type(pools) is not tuple or not all(type(pool) in (tuple, range) for pool in pools):
        raise _damaged("pools", pools)
    try:
        first = shift and [pool[integer("", d, 0)] for pool, d in zip(pools, shift, strict=True)]
    except (TypeError, ValueError, IndexError):
        raise _damaged("first word", shift) from None
    whole: GraySequence[Any] = product(*pools, k=k, order=order, first=first, fastest=fastest)
    if view == "strings":
        whole = whole.strings(sep)
    elif view in ("digits", "ints"):
        whole = getattr(whole, view)()
    elif view != "letters":
        raise _damaged("view", view)
    if type(ranks) is not range:
        raise _damaged("ranks", ranks)
    if ranks and not (0 <= ranks[0] < whole.size and 0 <= ranks[-1] < whole.size):
        raise _damaged("ranks", ranks)
    return whole._with_ranks(ranks)


def reduce_changes(sequence: GraySequence[Any], wrap: bool, taken: int) -> tuple[Any, ...]:
    """Return the __reduce__ value of a change stream that has yielded `taken` steps."""
    return restore_changes, (1, sequence, wrap, taken)


def restore_changes(version: int, *fields: Any) -> Iterator[Change]:
    """Rebuild a part-used change stream."""
    sequence, wrap, taken = _fields(version, fields, 3)
    if not isinstance(sequence, GraySequence):
        raise _damaged("sequence", sequence)
    return sequence._changes(bool(wrap), integer("steps taken", taken, 0, sequence.size))


def _fields(version: int, fields: tuple[Any, ...], count: int) -> tuple[Any, ...]:
    if version not in range(1, VERSION + 1):
        raise ValueError(
            f"this pickle has format {show(version)}, and this graygen reads formats 1 to "
            f"{VERSION}; upgrade graygen"
        )
    if len(fields) != count:
        raise _damaged("fields", fields)
    return fields


def _damaged(what: str, value: object) -> ValueError:
    return ValueError(f"damaged graygen pickle: bad {what} {show(value)}")


class _Constructors:
    """0.1.0 pickled `cycle` and `product` as methods of an object that held an engine's class."""

    _engine: type

    def __getattr__(self, name: str) -> Any:
        if name not in ("cycle", "product"):
            raise AttributeError(name)
        return getattr(reference if self._engine is python.Engine else _construct, name)


# The names in those pickles.
vars(_construct)["Constructors"] = _Constructors
sys.modules["graygen._python"] = python

GraySequence._pickle_sequence = reduce_sequence
GraySequence._pickle_changes = reduce_changes
