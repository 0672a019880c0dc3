"""Calls beside a detour through graygen's other calls, which they should never be far behind."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

import graygen

from .harness import Row, race_statements, time_at_most

WORDS = 2**18


def _row(work: str, call: str, detour: str, bound: float, **values: Any) -> Row:
    """Time two statements about `s`, the sequence that `call` makes, per word of it."""
    s = _made(call)
    names = {"np": np, "islice": itertools.islice, "verify": graygen.verify, "s": s, **values}
    times = race_statements(work, detour, repeat=1, items=s.size, names=names)
    return Row(f"`{work}`", f"`{call}`", f"`{detour}`", *times, time_at_most(bound))


def _made(call: str) -> graygen.GraySequence[Any]:
    made: graygen.GraySequence[Any] = eval(call, dict(vars(graygen)))
    return made


def arrays() -> Iterator[Row]:
    for work, call, detour in (
        ("s.to_numpy()", "cycle(18).strings(',')", "np.array(list(s))"),
        ("s.to_numpy('U32')", "cycle(18).strings()", "s.to_numpy().astype('U32')"),
        ("s.to_numpy(object)", "cycle(18).strings()", "np.array(list(s), object)"),
        ("s.to_numpy(object)", "cycle(18)", "s.to_numpy().astype(object)"),
        ("s.to_numpy(object)", "cycle(100, 3).ints()[:2**18]", "np.array(list(s), object)"),
    ):
        yield _row(work, call, detour, 1.5)


def indices() -> Iterator[Row]:
    for call in "cycle(9, 2, 'ACGT')", "cycle(18, 1, ['no', 'yes'])":
        s = _made(call)
        rows = s.take(np.random.default_rng(0).permutation(s.size))
        words = [s[i] for i in s.indices(rows).tolist()]
        yield _row(
            "s.indices(rows)", call, "[s.index(w) for w in words]", 1.5, rows=rows, words=words
        )


def verify() -> Iterator[Row]:
    for call in "cycle(20)", "cycle(10, 2, 'ACGT').strings()", "combinations(range(22), 11)":
        digits = _made(call).digits().to_numpy(np.uint8)
        yield _row("verify(s)", call, "verify(digits)", 2, digits=digits)
    call = "cycle(20, 3).ints()"
    array = _made(call).to_numpy()
    yield _row("verify(listed)", call, "verify(array)", 2, listed=array.tolist(), array=array)
    call = "cycle(20, 3, [0.1, 0.2])"
    floats, integers = _made(call).to_numpy(), _made(call).digits().to_numpy(np.int64)
    yield _row("verify(floats)", call, "verify(int64s)", 2, floats=floats, int64s=integers)


def strides() -> Iterator[Row]:
    for call in (
        "combinations(range(24), 12)",
        "permutations(range(10))",
        "fixed_weight(24, 12).ints()",
    ):
        yield _row("s[::3].to_numpy()", call, "s.to_numpy()[::3].copy()", 2)
    call = "combinations(range(200), 3)"
    yield _row("for w in s[::3]: pass", call, "for w in islice(s, 0, None, 3): pass", 2)


def long_pools() -> Iterator[Row]:
    smaller, ranks = graygen.cycle(3, 1, 1024).strings(","), range(0, 2**30, 2**30 // WORDS)
    beside = "a pool of 1,024"
    names: dict[str, Any]
    for size in 2000, 10**6:
        call = f"cycle(3, 1, {size}).strings(',')"
        for work in "for w in s[-2**18:]: pass", "for i in ranks: s[i]":
            names = {"s": _made(call), "t": smaller, "ranks": ranks}
            loops = work, work.replace("s[", "t[")
            times = race_statements(*loops, repeat=1, items=WORDS, names=names)
            yield Row(f"`{work}`", f"`{call}`", beside, *times, time_at_most(2))

    work = "product(*pools).strings(',')[5]"
    pools = [range(1000) for _ in range(4000)]
    names = {"product": graygen.product, "grid": graygen.grid, "pools": pools}
    times = race_statements(
        work, "grid([1000] * 4000).strings(',')[5]", repeat=1, items=1, names=names
    )
    yield Row(f"`{work}`", "4,000 ranges of 1,000", "`grid`", *times, None)
