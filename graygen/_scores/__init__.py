"""Scores: one number for each word of a sequence, and the search, counts and sums over them.

`arguments` reads the arguments of `GraySequence.scores`, and `formula` checks them as a whole.
`sequence` and `conditions` have the public classes. `methods` chooses among `search`, `halves`,
`boltzmann` and a scan, and `tails` decides which floats tie.
`reductions`, `filters` and `arrays` have the scans, and share out their work through `scanning`.
The scores themselves come from src/scores/ or, on the Python engine, from `reference`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import sequence as sequence
else:
    # It loads when first used, since it needs NumPy, which is far slower to import than graygen.
    def __getattr__(name: str) -> object:
        if name != "sequence":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(".sequence", __name__)
