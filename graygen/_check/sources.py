"""Helps `verify` tell what kind of input it was given: `is_file` and `natural_array`."""

from __future__ import annotations

import inspect
import io
import os
from collections.abc import Sequence, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._engines.choice import extension
from .._words.arrays import is_array


def is_file(words: Any) -> bool:
    """Whether `words` is a path, an open file, or an object with a file's methods.

    A `read` method is not enough, because a collection of words may have one too.
    """
    if isinstance(words, (os.PathLike, io.IOBase)):
        return True
    if not callable(getattr(words, "read", None)):
        return False
    if not hasattr(words, "__iter__"):
        return True
    if isinstance(words, Sequence) or is_array(words):
        return False
    return hasattr(words, "readline") or (not isinstance(words, Sized) and _takes_size(words.read))


def _takes_size(read: Any) -> bool:
    try:
        inspect.signature(read).bind(1)
    except TypeError:
        return False
    except ValueError:  # a built-in method may have no signature
        pass
    return True


def natural_array(words: Any) -> NDArray[np.uint64] | None:
    """Return a list, tuple or object array of integers in `range(2**64)` as a `uint64` array.

    Return None for any other input, or if the extension is not in use.
    """
    if type(words) is np.ndarray and words.ndim == 1 and words.dtype == object:
        words = words.tolist() if words.flags.c_contiguous else None
    if extension() is None or type(words) not in (list, tuple):
        return None
    if not (words and isinstance(words[0], (int, np.integer))):
        return None
    array = np.empty(len(words), np.uint64)
    return array if extension().read_naturals(words, array) else None
