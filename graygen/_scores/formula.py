"""Formula: the checked arguments of `GraySequence.scores`, which both engines read.

A score is a sum of terms: one for each position, and one for each ordered pair of positions. This
module also makes sure that no such sum can overflow.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import Any, NamedTuple, NoReturn

import numpy as np

from .._arguments import show
from .._bulk.dtypes import Array
from .._engines.interface import Engine
from . import fractions
from .arguments import read_arguments
from .inputs import GREATEST_INT, LEAST_INT, Number, as_floats, check_finite, read_array
from .letters import Letters, as_float, letters_of
from .rounding import DOUBLE, argument_rounding

INTEGER, FLOAT = np.dtype(np.int64), np.dtype(np.float64)
MAX_MAGNITUDE = 2.0**1022  # of floats; a quarter of the greatest, which leaves room for rounding
ROUNDING = 1e-9  # more than the relative error of a sum of floats here, whose signs all agree
TERMS_AT_A_TIME = 2**16  # bounds the memory of `extremes` and `_magnitude`


class Formula(NamedTuple):
    """Its arrays are C-contiguous, and all of int64 or all of float64. Nobody else holds them.

    The engines compute *raw* scores from them. Those are the scores themselves, unless there is a
    denominator.
    """

    linear: Array | None
    quadratic: Array | None
    between: Array | None
    # By position and digit, the row and column of `between`, as int64. None if that is the digit.
    between_index: Array | None
    denominator: int | None  # for decimals and fractions, whose raw scores are numerators
    letters: Letters | None  # None if the terms need only the digits
    is_float: bool
    magnitude: float  # a bound on the sum of the magnitudes of any word's terms
    rounding: float = 0.0  # the share of a term by which the arguments' own rounding can change it

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the raw scores."""
        return FLOAT if self.is_float else INTEGER

    @property
    def is_quadratic(self) -> bool:
        return self.quadratic is not None

    @property
    def shown_dtype(self) -> np.dtype[Any]:
        return FLOAT if self.denominator else self.dtype

    def shown(self, raw: Array) -> Array:
        """Return raw scores as the caller gets them."""
        return fractions.nearest_floats(raw, self.denominator) if self.denominator else raw

    def term_rounding(self) -> float:
        """Return the share of a float term by which all rounding can have changed it."""
        factors = 1 + (self.quadratic is not None and self.between is None)
        return self.rounding + factors * (DOUBLE + (self.letters.rounding if self.letters else 0))

    def magnitudes(self) -> Formula:
        """Return the formula whose terms are the magnitudes of these, which are floats."""
        linear, quadratic, between = (x if x is None else np.abs(x) for x in self[:3])
        letters = self.letters and self.letters.magnitudes()
        return self._replace(linear=linear, quadratic=quadratic, between=between, letters=letters)

    def extremes(self) -> tuple[Number, Number]:
        """Return a bound below all raw scores, and one above them.

        Those are the sums of each term's least value and of its greatest, with 0 among its values.
        """
        if self.is_float:
            least, greatest = self.extremes_as(float)
            return least * (1 + ROUNDING), greatest * (1 + ROUNDING)
        # Both sums are known to fit in int64, so a factor that wraps round has the weight 0.
        ends = self.letters.ends() if self.letters else ()
        are_letters_small = all(LEAST_INT <= x <= GREATEST_INT for end in ends for x in end)
        return self.extremes_as(np.int64 if are_letters_small else object)

    def extremes_as(self, kind: type) -> tuple[Any, Any]:
        """Return those sums, worked out in float, in int64, or in Python's integers for object."""
        sums: Array = np.zeros(2, kind)
        for values in self._values_of_terms(kind):
            sums[0] += np.min(values, 0, initial=0).sum()
            sums[1] += np.max(values, 0, initial=0).sum()
        least, greatest = sums.tolist()
        return least, greatest

    def _values_of_terms(self, kind: type) -> Iterator[list[Array]]:
        """Yield, for some terms at a time, arrays of values among which each has its extremes."""
        ends: list[Array] = [
            np.array(list(map(as_float, end)) if kind is float else end, kind)
            for end in (self.letters.ends() if self.letters else ())
        ]
        ends = [end for end in ends if end.any()] or ends[:1]  # 0 is among the values anyway
        if self.linear is not None and self.linear.ndim == 2:
            yield [f(self.linear, 1, initial=0).astype(kind) for f in (np.min, np.max)]
        elif self.linear is not None:
            yield [self.linear.astype(kind) * end for end in ends]
        if self.quadratic is None:
            return
        factors: list[Any] = []
        if self.between is not None:
            factors = [f(self.between, initial=0).item() for f in (np.min, np.max)]
        rows = TERMS_AT_A_TIME // (len(self.quadratic) + 1) + 1
        for start in range(0, len(self.quadratic), rows):
            if self.between is None:
                factors = [np.outer(a[start : start + rows], b) for a in ends for b in ends]
            weights: Array = self.quadratic[start : start + rows].astype(kind)
            yield [weights * factor for factor in factors]

    def equals(self, other: Formula) -> bool:
        return self is other or (self.magnitude == other.magnitude and self._key() == other._key())

    def _key(self) -> tuple[Any, ...]:
        """Return a tuple that is equal for equal formulas. Adding 0 turns -0.0 into 0.0."""
        arrays = self.linear, self.quadratic, self.between, self.between_index
        contents = [None if x is None else (x.shape, (x + 0).tobytes()) for x in arrays]
        return self.is_float, self.denominator, *contents, self.letters


def read_formula(engine: Engine, linear: Any, quadratic: Any, between: Any, by: Any) -> Formula:
    """Check the arguments of `scores` for an engine's words, and return the formula."""
    arrays, between_index = read_arguments(engine, linear, quadratic, between, by)
    letters, denominator = _letters_for(engine, arrays), None
    is_float = _has_floats(arrays, letters)
    if not is_float and (
        (letters and letters.has_fractions) or any(map(fractions.has_fractions, arrays.values()))
    ):
        arrays, denominator = fractions.as_numerators(arrays, letters.denominator if letters else 1)
    rounding = 0.0
    if is_float:
        given = {"linear": linear, "quadratic": quadratic, "between": between}
        each = [argument_rounding(x, arrays.get(name)) for name, x in given.items()]
        rounding = max(each[0], each[1] + each[2])
    return _checked_formula(engine, arrays, between_index, denominator, letters, is_float, rounding)


def restore_formula(
    engine: Engine,
    linear: Any,
    quadratic: Any,
    between: Any,
    index: Any,
    denominator: int | None,
    rounding: float,
) -> Formula:
    """Return the formula that had these fields. They come from a pickle, so they are checked."""
    by_digit = between if index is None else None
    arrays, _ = read_arguments(engine, linear, quadratic, by_digit, "digit")
    if index is not None:
        size, shape = len(between), (len(engine.sizes), max(engine.sizes))
        arrays["between"] = read_array("between", between, {"(p, p)": (size, size)})
        index = read_array("between_index", index, {"(n, p)": shape}).astype(np.int64)
        if quadratic is None or not ((index >= 0) & (index < size)).all():
            raise ValueError("damaged graygen pickle: bad index into between")
    letters = _letters_for(engine, arrays)
    is_float = _has_floats(arrays, letters)
    return _checked_formula(engine, arrays, index, denominator, letters, is_float, rounding)


def _letters_for(engine: Engine, arrays: dict[str, Array]) -> Letters | None:
    """Return the letters if a term multiplies them."""
    if "linear" in arrays and arrays["linear"].ndim == 1:
        return letters_of(engine, "linear of shape (n,)")
    if "quadratic" in arrays and "between" not in arrays:
        return letters_of(engine, "quadratic without between")
    return None


def _has_floats(arrays: dict[str, Array], letters: Letters | None) -> bool:
    are_floats = [array.dtype.kind == "f" for array in arrays.values()]
    return any(are_floats) or (letters is not None and letters.has_floats)


def _checked_formula(
    engine: Engine,
    arrays: dict[str, Array],
    between_index: Array | None,
    denominator: int | None,
    letters: Letters | None,
    is_float: bool,
    rounding: float,
) -> Formula:
    """Copy the arrays to one dtype, and return the formula unless a score could overflow."""
    if letters and not is_float and letters.has_fractions:
        letters = letters.numerators
    with np.errstate(all="ignore"):
        for name, array in arrays.items():
            arrays[name] = (
                as_floats(name, array) if is_float else _as_int64(name, array, denominator)
            )
        if "linear" in arrays and arrays["linear"].ndim == 2 and len({*engine.sizes}) > 1:
            p = max(engine.sizes)
            check_finite("linear", arrays["linear"])
            arrays["linear"][np.arange(p) >= np.array(engine.sizes)[:, None]] = 0  # never used
        magnitude = _magnitude(arrays, letters)
        linear, quadratic, between = map(arrays.get, ("linear", "quadratic", "between"))
        formula = Formula(
            linear,
            quadratic,
            between,
            between_index,
            denominator,
            letters,
            is_float,
            magnitude,
            rounding,
        )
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


def _as_int64(name: str, array: Array, denominator: int | None) -> Array:
    """Return a copy of an array of integers as int64."""
    if array.dtype.kind in "uO" and array.size:
        for extreme in int(array.min()), int(array.max()):
            if not LEAST_INT <= extreme <= GREATEST_INT:
                if denominator:
                    raise fractions.overflow(name)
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
        for start in range(0, len(greatest), rows := TERMS_AT_A_TIME // (len(greatest) + 1) + 1):
            sizes = np.abs(arrays["quadratic"][start : start + rows], dtype=float)
            total += np.vdot(sizes, greatest[start : start + rows, None] * greatest)
    return float(total)


def _refuse_floats(arrays: dict[str, Array]) -> NoReturn:
    for name, array in arrays.items():
        check_finite(name, array)
    raise ValueError(
        f"with this {' and '.join(arrays)} and these letters, a score or a product of two "
        "letters could overflow float64; scale them down"
    )


def _check_integers(formula: Formula, names: str) -> None:
    """Raise ValueError if a score could overflow. Floats tell quickly, except near the limit."""
    extremes = formula.extremes_as(float)
    if not all(ROUNDING < abs(abs(x) / 2**63 - 1) < inf for x in extremes):
        extremes = formula.extremes_as(object)
    for extreme in extremes:
        if not LEAST_INT <= extreme <= GREATEST_INT:
            if formula.denominator:
                raise fractions.overflow(names)
            total = f"about {extreme:.3g}" if isinstance(extreme, float) else show(extreme)
            raise ValueError(
                f"with this {names}, the terms of a score could add up to {total}, which "
                "overflows int64; pass floats, such as numpy.array(values, float)"
            )
