"""Small calls beside the lines that they replace. Each row times a whole expression."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from typing import Any

import more_itertools
import numpy as np

import graygen

from .cases import UNIFORM
from .harness import Row, label, race_statements, speed_at_least, time_at_most

SIZES = 3, 5, 8
CALLS = 2000  # in a round

NAMES = {
    "cycle": graygen.cycle,
    "product": graygen.product,
    "itertools": itertools,
    "arange": np.arange,
    "log2": np.log2,
    "nth_product": more_itertools.nth_product,
    "product_index": more_itertools.product_index,
}

TABLE = "i = arange(2**n); g = i ^ (i >> 1)"
WHOLE = (  # ours, the peer's name, the peer, the target
    ("list(cycle(n))", "`itertools.product`", "list(itertools.product((0, 1), repeat=n))", 1.5),
    ("list(cycle(n).ints())", "a comprehension", "[i ^ (i >> 1) for i in range(2**n)]", 1.5),
    ("cycle(n).ints().to_numpy()", "NumPy `i ^ (i >> 1)`", TABLE, 1.5),
    ("cycle(n).change_arrays()", "NumPy `log2` of xors", f"{TABLE}; log2(g[1:] ^ g[:-1])", 1),
)


def whole() -> Iterator[Row]:
    for ours, beside, theirs, bound in WHOLE:
        for n in SIZES:
            times = _race(ours, theirs, n=n)
            yield Row(f"`{ours}`", f"n = {n}", beside, *times, time_at_most(bound))


def lookups() -> Iterator[Row]:
    for n in SIZES:
        s, i = graygen.cycle(n).ints(), np.random.default_rng(0).integers(0, 2**n, 10)
        times = _race("s.take(i)", "i ^ (i >> 1)", s=s, i=i)
        yield Row("`take` of ten", f"n = {n}", "NumPy `i ^ (i >> 1)`", *times, time_at_most(1.5))
    for n in SIZES:
        s, i = graygen.cycle(n).ints(), np.random.default_rng(0).integers(0, 2**n, 10)
        more = "".join(f"; i ^= i >> {shift}" for shift in (2, 4) if shift < n)
        times = _race("s.indices(g)", f"i = g ^ (g >> 1){more}", s=s, g=i ^ (i >> 1))
        yield Row("`indices` of ten", f"n = {n}", "NumPy prefix xors", *times, time_at_most(1.5))


def new_pools() -> Iterator[Row]:
    """No two calls in a round have a letter in common."""
    pools = [
        ([f"x{i}", f"y{i}"], [3 * i + 300, 3 * i + 301, 3 * i + 302], (i + 0.25, i + 0.5))
        for i in range(CALLS)
    ]
    calls = "list(product(a, b, c))", "list(itertools.product(a, b, c))"
    times = _race(*(f"for a, b, c in pools: {call}" for call in calls), repeat=1, pools=pools)
    case = "12 words, new pools"
    yield Row(f"`{calls[0]}`", case, "`itertools.product`", *times, time_at_most(4))


def indexing() -> Iterator[Row]:
    for p, _, k in UNIFORM:
        s = graygen.cycle(20, k, p)
        ranks = random.Random(0).sample(range(s.size), CALLS)
        pools = [tuple(pool) for pool in s.pools]
        for name, values, ours, beside in (
            ("i", ranks, "s[i]", "nth_product"),
            ("w", [s[i] for i in ranks], "s.index(w)", "product_index"),
        ):
            loops = (f"for {name} in values: {x}" for x in (ours, f"{beside}({name}, *pools)"))
            times = _race(*loops, repeat=1, s=s, values=values, pools=pools)
            yield Row(f"`{ours}`", label(s), f"`{beside}`", *times, speed_at_least(20))


def _race(*statements: str, repeat: int = CALLS, **values: Any) -> tuple[float, float]:
    """Time two statements that make CALLS calls in `repeat` runs."""
    return race_statements(*statements, repeat=repeat, items=CALLS, names={**NAMES, **values})
