"""Refuses graygen in compiled code if Numba lacks a private name that the extension needs.

It uses only what Numba documents.
"""

from __future__ import annotations

from typing import Any

import numba
from numba.core.errors import TypingError
from numba.extending import overload, typeof_impl

from .. import _construct, _numbers
from .._sequence import GraySequence

_reasons: list[str] = []


def check_loaded() -> None:
    """Raise unless the whole extension has loaded."""
    if _reasons:
        raise TypingError(_reasons[0])


def refuse_all(error: Exception) -> None:
    """Make each use of a sequence or a function an error, whatever has been registered so far."""
    _reasons.append(
        f"graygen's Numba extension does not work with Numba {numba.__version__} ({error}); "
        "upgrade graygen, or install an older Numba"
    )

    @typeof_impl.register(GraySequence)
    def refuse_sequence(sequence: Any, context: Any) -> None:
        raise ValueError(_reasons[0])  # Numba puts its text in a typing error

    for function in *_construct.CONSTRUCTORS, _numbers.encode, _numbers.decode:
        overload(function, strict=False)(lambda *arguments, **options: check_loaded())
