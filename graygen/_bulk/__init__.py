"""Many words at once. What works on a sequence is given an engine and a range of ranks."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["arrays", "buffers", "dask", "lookups", "numbers"]

if TYPE_CHECKING:
    from . import arrays, buffers, dask, lookups, numbers
else:
    # Each loads when first used: most need NumPy, which is far slower to import than graygen.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(f".{name}", __name__)
