"""Chooses the engine, once, at import."""

from __future__ import annotations

import os
import warnings
from typing import Literal

from ._engine import Engine


def _choose() -> tuple[Literal["native", "python"], type[Engine], str | None]:
    wanted = os.environ.get("GRAYGEN_BACKEND", "")
    if wanted not in ("", "native", "python"):
        raise ImportError(f"GRAYGEN_BACKEND must be 'native' or 'python', not {wanted!r}")
    if wanted != "python":
        try:
            from ._native import Engine as NativeEngine
            from ._native import choose_kernel
        except ImportError as error:
            problem = (
                f"graygen's native extension did not load from {os.path.dirname(__file__)} "
                f"({error}). In a checkout, build it with `pip install -e .`"
            )
            if wanted:
                raise ImportError(f"GRAYGEN_BACKEND is 'native', but {problem}") from error
            warnings.warn(
                f"{problem}. Using the much slower pure-Python engine; "
                "set GRAYGEN_BACKEND=python to choose it without this warning.",
                RuntimeWarning,
                stacklevel=2,
            )
        else:
            return "native", NativeEngine, choose_kernel(os.environ.get("GRAYGEN_KERNEL", ""))
    from ._python import Engine as PythonEngine

    return "python", PythonEngine, None


backend, default_engine, kernel = _choose()
