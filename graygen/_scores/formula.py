"""Formula: the checked arguments of `GraySequence.scores`, which both engines read.

A score is a sum of terms: one for each position, and one for each ordered pair of positions. This
module also makes sure that no such sum can overflow.
"""

from __future__ import annotations

from typing import Any, NamedTuple, NoReturn

import numpy as np

from .._arguments import show
from .._bulk.dtypes import Array
from .._engines.interface import Engine
from .inputs import GREATEST_INT, LEAST_INT, Number, as_floats, check_finite, read_array
from .letters import Letters, letters_of

INTEGER, FLOAT = np.dtype(np.int64), np.dtype(np.float64)
MAX_MAGNITUDE = 2.0**1022  # of floats; a quarter of the greatest, which leaves room for rounding


class Formula(NamedTuple):
    """Its arrays are C-contiguous, and all of int64 or all of float64. Nobody else holds them."""

    linear: Array | None
    quadratic: Array | None
    between: Array | None
    letters: Letters | None  # None if the terms need only the digits
    is_float: bool
    magnitude: float  # a bound on the sum of the magnitudes of any word's terms

    @property
    def dtype(self) -> np.dtype[Any]:
        return FLOAT if self.is_float else INTEGER

    def extremes(self) -> tuple[Number, Number]:
        """Return a bound below all scores, and one above them.

        Those are the sums of each term's least value and of its greatest, with 0 among its values.
        """
        kind = float if self.is_float else object  # Python's integers cannot overflow
        ends = [np.array(end, kind) for end in (self.letters.ends() if self.letters else ())]
        candidates: list[list[Array]] = []  # for each kind of term, arrays of values that it takes
        if self.linear is not None and self.linear.ndim == 2:
            candidates.append([f(self.linear, 1, initial=0).astype(kind) for f in (np.min, np.max)])
        elif self.linear is not None:
            candidates.append([self.linear.astype(kind) * end for end in ends])
        if self.quadratic is not None:
            factors = [np.outer(a, b) for a in ends for b in ends]
            if self.between is not None:
                factors = [f(self.between, initial=0).item() for f in (np.min, np.max)]
            candidates.append([self.quadratic.astype(kind) * factor for factor in factors])
        least = sum(np.min(values, 0, initial=0).sum() for values in candidates)
        greatest = sum(np.max(values, 0, initial=0).sum() for values in candidates)
        margin = 1 + 1e-9 if self.is_float else 1  # for rounding
        return least * margin, greatest * margin

    def key(self) -> tuple[Any, ...]:
        """Return a tuple that is equal for equal formulas. Adding 0 turns -0.0 into 0.0."""
        arrays = self.linear, self.quadratic, self.between
        contents = [None if x is None else (x.shape, (x + 0).tobytes()) for x in arrays]
        return self.is_float, *contents, self.letters


def read_formula(engine: Engine, linear: Any, quadratic: Any, between: Any) -> Formula:
    """Check the arguments of `scores` for an engine's words, and return the formula."""
    if quadratic is None and between is not None:
        raise ValueError(
            "between needs quadratic, whose entries it multiplies; pass quadratic too, or give "
            "linear the shape (n, p) for a score of each digit at each position"
        )
    if linear is None and quadratic is None:
        raise ValueError("scores needs linear or quadratic, or both; without them all would be 0")
    n, p = len(engine.sizes), max(engine.sizes, default=0)
    arrays, letters = {}, None
    if linear is not None:
        arrays["linear"] = read_array("linear", linear, {"(n,)": (n,), "(n, p)": (n, p)})
    if quadratic is not None:
        arrays["quadratic"] = read_array("quadratic", quadratic, {"(n, n)": (n, n)})
    if between is not None:
        arrays["between"] = read_array("between", between, {"(p, p)": (p, p)})
    is_table = linear is not None and arrays["linear"].ndim == 2
    if linear is not None and not is_table:
        letters = letters_of(engine, "linear of shape (n,)")
    elif quadratic is not None and between is None:
        letters = letters_of(engine, "quadratic without between")
    is_float = letters is not None and letters.has_floats
    for array in arrays.values():
        is_float |= array.dtype.kind == "f"

    with np.errstate(all="ignore"):
        for name, array in arrays.items():
            arrays[name] = as_floats(name, array) if is_float else _as_int64(name, array)
        if is_table and min(engine.sizes, default=p) < p:
            check_finite("linear", arrays["linear"])
            arrays["linear"][np.arange(p) >= np.array(engine.sizes)[:, None]] = 0  # never used
        magnitude = _magnitude(arrays, letters)
    linear, quadratic, between = map(arrays.get, ("linear", "quadratic", "between"))
    formula = Formula(linear, quadratic, between, letters, is_float, magnitude)
    if is_float and not magnitude < MAX_MAGNITUDE:
        _refuse_floats(arrays)
    if not is_float and not magnitude < 2.0**62:
        _check_integers(formula, " and ".join(arrays))
    if is_float and letters and letters.long_range:
        raise ValueError(
            f"scores of floats cannot take the letters {show(letters.long_range)}, which are many "
            "and do not fit in int64; score .digits(), and scale the inputs to match"
        )
    return formula


def _as_int64(name: str, array: Array) -> Array:
    """Return a copy of an array of integers as int64."""
    if array.dtype.kind in "uO" and array.size:
        for extreme in int(array.min()), int(array.max()):
            if not LEAST_INT <= extreme <= GREATEST_INT:
                raise ValueError(
                    f"{name} holds {show(extreme)}, and scores of integers must fit in int64; "
                    "pass floats, such as numpy.array(values, float)"
                )
    return array.astype(np.int64, "C")


def _magnitude(arrays: dict[str, Array], letters: Letters | None) -> float:
    """Return Formula.magnitude. It is NaN or infinite if an input is, or if it overflows."""
    greatest = letters.greatest_magnitudes if letters else np.empty(0)
    total = 0.0
    if "linear" in arrays:
        sizes = np.abs(arrays["linear"], dtype=float)
        total += sizes.dot(greatest) if sizes.ndim == 1 else sizes.max(1, initial=0).sum()
    if "between" in arrays:
        factor = np.abs(arrays["between"], dtype=float).max(initial=0)
        total += (np.abs(arrays["quadratic"], dtype=float) * factor).sum()
    elif "quadratic" in arrays:
        total += np.vdot(np.abs(arrays["quadratic"], dtype=float), greatest[:, None] * greatest)
    return float(total)


def _refuse_floats(arrays: dict[str, Array]) -> NoReturn:
    for name, array in arrays.items():
        check_finite(name, array)
    raise ValueError(
        f"with this {' and '.join(arrays)} and these letters, a score or a product of two "
        "letters could overflow float64; scale them down"
    )


def _check_integers(formula: Formula, names: str) -> None:
    for extreme in formula.extremes():
        if not LEAST_INT <= extreme <= GREATEST_INT:
            raise ValueError(
                f"with this {names}, the terms of a score could add up to {show(extreme)}, which "
                "overflows int64; pass floats, such as numpy.array(values, float)"
            )
