"""Compares a jitted function with its source, and has functions and sequences to compare."""

import numpy as np
import pytest

from graygen import cycle, grid, product, reference

numba = pytest.importorskip("numba", reason="Numba has no wheel for this platform")


def outcome(function, arguments):
    try:
        result = function(*arguments)
    except (ValueError, IndexError, OverflowError) as error:
        return type(error)
    return (result.dtype, result.tolist()) if isinstance(result, np.ndarray) else result


def agree(function, cases, errors=()):
    """Return how many cases gave a result. Exactly `errors` must occur among the others."""
    raised, results = set(), 0
    for case in cases:
        compiled = outcome(function, case)
        assert compiled == outcome(function.py_func, case), case
        raised |= {compiled} if isinstance(compiled, type) else set()
        results += not isinstance(compiled, type)
    assert results and raised == set(errors)


@numba.extending.register_jitable
def survey(s, wrap):
    """Its facts, its first and last words, and its first steps."""
    seen = [s.n, s.k, int(bool(s))]
    if s:
        seen += [letter for letter in s[0]] + [letter for letter in s[:99][-1]]  # noqa: C416
    for i, step in enumerate(s.changes(wrap=wrap)):
        if i == 300:
            break
        seen += [len(step), step[0][0], step[-1][2]]
        for position, old, new in step:
            seen += [position, old, new - old]
    return seen


@numba.njit
def passed(s, wrap):
    return survey(s, wrap)


SEQUENCES = [
    *(cycle(5), cycle(5, alphabet=(1, -1), fastest="first"), cycle(64, first="01" * 32), cycle(0)),
    *(cycle(70), cycle(70, 3), cycle(66, 6, fastest="first"), cycle(45, 4, 3), cycle(6, 4)),
    *(
        grid((3, 1, 4, 2)),
        grid((3, 5, 7), order="auto"),
        grid([3] * 50),
        grid((2, 0)),
        cycle(4, 1, 3),
    ),
    product([7, -(2**61), 9], range(50, 5, -9), [2**61, 0], k=2, first=(9, 41, 0)),
    product([7, 3, 9], range(5, 50, 9), fastest="first"),
    reference.product([7, 3, 9], range(4), range(2), k=2, fastest="first"),
    reference.grid((2, 0)),
]


def parts(s):
    for start in sorted({0, 3, max(s.size - 9, 0), s.size // 2, min(2**64 - 5, s.size)}):
        yield from (
            s[start:],
            s[start::-1],
            s[start : start + 20],
            s[start::7],
            s[start :: -(2**40)],
        )
