"""Loads the native extension, once, at import, unless it is unwanted or missing."""

from __future__ import annotations

import os
import warnings
from typing import Literal

backend: Literal["native", "python"] = "python"
kernel: str | None = None

_wanted = os.environ.get("GRAYGEN_BACKEND", "")
if _wanted not in ("", "native", "python"):
    raise ImportError(f"GRAYGEN_BACKEND must be 'native' or 'python', not {_wanted!r}")
if _wanted != "python":
    try:
        import graygen._native as native
    except ImportError as error:
        _problem = (
            "graygen's native extension did not load from "
            f"{os.path.dirname(os.path.dirname(__file__))} ({error}). "
            "In a checkout, build it with `pip install -e .`"
        )
        if _wanted:
            raise ImportError(f"GRAYGEN_BACKEND is 'native', but {_problem}") from error
        warnings.warn(
            f"{_problem}. Using the much slower pure-Python engine; "
            "set GRAYGEN_BACKEND=python to choose it without this warning.",
            RuntimeWarning,
            stacklevel=1,
        )
    else:
        backend, kernel = "native", native.choose_kernel(os.environ.get("GRAYGEN_KERNEL", ""))

__all__ = ["backend", "kernel", "native"]
