"""The other families give in Numba what the same source gives in Python."""

import itertools

import numpy as np
import pytest
from agreement import agree, numba, passed, survey

from graygen import (
    combinations,
    combinations_with_replacement,
    cycle,
    distinct_permutations,
    fixed_sum,
    fixed_weight,
    grid,
    permutations,
)

pytestmark = [pytest.mark.native, pytest.mark.slow]


@numba.extending.register_jitable
def ends(s):
    seen = survey(s, True) + survey(s.digits()[2:], False)
    if s:
        seen.extend(s[-1])
    return seen


def test_fixed_weight():
    @numba.njit
    def made(n, weight, fastest):
        s = fixed_weight(n, weight, fastest=fastest)
        seen = ends(s)
        if n < 64:
            seen.extend(s.ints()[:99])
        return seen

    small = itertools.product(range(-1, 7), range(-1, 8))
    large = (63, 30), (68, 34), (200, 71), (4096, 2), (4097, 2), (5, 2**40)
    cases = itertools.product([*small, *large], ["first", "last"])
    agree(made, [(*sizes, end) for sizes, end in cases], [ValueError])


def test_spread_orders_that_are_constants():
    @numba.njit
    def made(n, first):
        seen = ends(cycle(n, order="balanced")) + ends(cycle(n, order="long-run", first=first))
        seen += ends(grid(np.full(n, 2), order="long-run")) + ends(cycle(8, 3, order="balanced"))
        for s in cycle(n, order="long-run").ints(), cycle(n, order="long-run", first=first).ints():
            seen.extend(s[:99])
            seen.append(s[-1])
        return seen

    agree(made, [(n, np.arange(n) % 3 % 2) for n in (1, 5, 12, 40, 62, 65)], [ValueError])
    short = numba.njit(lambda n: len(cycle(n, order="balanced", length=6)))
    with pytest.raises(ValueError, match="length"):
        short(4)


def test_ranges_of_items():
    @numba.njit
    def made(start, stop, r):
        return ends(combinations(range(start, stop), r)) + ends(permutations(range(start, stop)))

    agree(made, itertools.product([0, -3], [0, 1, 4, 30, 90, 5000], [-1, 0, 2, 40]), [ValueError])


@pytest.mark.parametrize("container", [tuple, np.array])
def test_listed_items(container):
    @numba.njit
    def made(items):
        return ends(combinations(items, 2)) + ends(permutations(items))

    lists = [5, -2, 9, 0], [-4, -3, -4, 1], [0, 1, 2, 0], [-5, -6, -7, -8], [3, 3, 4, 5]
    agree(made, [(container(items),) for items in lists], [ValueError])


@pytest.mark.parametrize("container", [tuple, np.array])
def test_items_must_fit_in_int64(container):
    first = numba.njit(lambda items: permutations(items)[0][0])
    assert first(container(np.array([2**63 - 1, 1], np.uint64))) == 2**63 - 1
    with pytest.raises(OverflowError, match="fit in int64"):
        first(container(np.array([1, 2**63], np.uint64)))


def test_fixed_sums():
    @numba.njit
    def made(sizes, total, wrap):
        s, t = fixed_sum(sizes, total), fixed_sum(sizes, total, fastest="first")[:99]
        return survey(s, False), list(s[:99]), list(t.swaps(wrap=wrap))

    sizes = [], [3], [4, 4, 4], [2, 2, 3], [3, 0], [2, 1, 5, 3], [9] * 40, [2**31] * 3, [-1]
    cases = itertools.product(sizes, [-1, 0, 1, 3, 100, 2**31, 2**63 - 1], [False, True])
    agree(made, [(np.array(x, np.int64), *more) for x, *more in cases], [ValueError])


def test_repeated_items():
    @numba.njit
    def made(items, r):
        s = combinations_with_replacement(range(5, 5 + len(items)), r)
        orders = distinct_permutations(items) if r else distinct_permutations(range(3))
        last = list(s[-1]) if s else [0]
        return (
            list(s[:99]),
            last,
            list(orders[:99]),
            survey(orders, False),
            list(orders[:99].swaps()),
        )

    lists = [], [7], [4, 4], [5, -2, 5, 300, -2], [0, 1] * 20
    cases = itertools.product(lists, [-1, 0, 1, 9, 4096, 4097])
    agree(made, [(np.array(x, np.int64), r) for x, r in cases], [ValueError])


def test_items_must_be_integers():
    with pytest.raises(numba.TypingError, match=r"pass its \.digits\(\)"):
        passed(combinations("abc", 2), False)
    with pytest.raises(numba.TypingError, match="items must be a tuple, list or flat array"):
        numba.njit(lambda: len(permutations("abc")))()
