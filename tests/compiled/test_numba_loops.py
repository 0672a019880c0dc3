"""Jitted loops over words and swaps give what their source gives in Python."""

import itertools
import random

import numpy as np
import pytest
from agreement import SEQUENCES, agree, numba, parts, survey

from graygen import (
    combinations,
    cycle,
    distinct_permutations,
    fixed_weight,
    grid,
    permutations,
    product,
)

pytestmark = [pytest.mark.native, pytest.mark.slow]


@numba.njit
def read_at_once(s):
    seen = [-1]
    for word in s:
        seen.append(len(word))
        seen.extend(word)
    return seen


@numba.njit
def kept(s):
    return [word for word in s]  # noqa: C416


@numba.njit
def swaps(s, wrap):
    return [pair for pair in s.swaps(wrap=wrap)]  # noqa: C416


SUBSETS = [
    grid((3, 1, 4, 9)).subsets(range(4)),
    product(range(3), repeat=4, k=2).subsets((8, -1, 5, 2)),
    *(combinations(range(9), r) for r in (0, 1, 4, 9, 10)),
    *(cycle(9).subsets(range(90, 0, -10)), cycle(70, 3).subsets(range(70)), cycle(0).subsets(())),
    *(combinations(range(200), 71), fixed_weight(12, 5).subsets([i * i - 50 for i in range(12)])),
]


def test_words_of_any_slice_are_right_at_once_and_when_kept():
    orders = [permutations(range(n)) for n in (0, 1, 6, 30)]
    slices = [(part[:90],) for s in SEQUENCES + SUBSETS + orders for part in parts(s)]
    agree(read_at_once, slices)
    agree(kept, slices)


@pytest.mark.parametrize("edge", [2**7, 2**15, 2**31, 2**63 - 1])
def test_letters_at_the_edges_of_each_width(edge):
    ends = [(0, edge - 1), (0, edge), (-edge, 1), (-edge - 1, 1), (edge - 2, edge - 1)]
    pools = [pool for low, high in ends for pool in ((high, low), range(low, high + 1, high - low))]
    cases = [s for pool in pools for s in (cycle(9, 1, pool), product(pool, range(99), (4, 2)))]
    cases += [combinations([*pool, *range(10, 20)], 5) for pool in pools]
    cases += [permutations([*pool, *range(10, 14)]) for pool in pools]
    agree(read_at_once, zip(cases))
    long_pool = random.Random(0).sample(range(-9, 5000), 5000)
    agree(read_at_once, [(product(long_pool, (edge, 0)),)])


def test_a_negative_letter_indexes_from_the_end():
    @numba.njit
    def total(s, values):
        return [values[i] - values[j] for i, j in s]

    pairs = combinations(range(-20, 20), 2), combinations(range(40), 2), grid((40, 40))
    agree(
        total, [(s, np.arange(40) ** 2) for s in pairs] + [(cycle(3), np.arange(2))], [ValueError]
    )


def test_a_kept_word_acts_as_a_tuple_after_its_batch_has_gone():
    @numba.njit
    def uses(s):
        best = previous = s[0]
        steps, copies = 0, []
        for i, word in enumerate(s):
            steps += word != previous and word[-1] in previous
            previous = word
            if i == 77:
                best = word
                copies.append(word[:])
        facts = best == copies[0], best[1:], best[-1], bool(best), sum(best), max(best)
        return steps, best, facts, list(np.array(best)), list(np.array(best, np.float64))

    agree(uses, [(combinations(range(3, 20), 5),), (permutations([5, -1, 700, 3, 8, 0, 2]),)])


def test_a_word_is_stored_in_an_array_and_has_an_iterator():
    @numba.njit
    def stored(s):
        out = np.zeros((len(s), 3), np.int32)
        for i, word in enumerate(s):
            out[i] = word
        out[0, :] = s[-1]
        return list(out.flat), list(iter(s[3]))

    agree(stored, [(combinations(range(9), 3),)])


def test_a_list_of_words_makes_an_array():
    tables = numba.njit(lambda s: (np.array(list(s)), np.array(list(s), np.int16)))
    for s in combinations(range(-3, 20), 3), permutations(range(4)), cycle(0):
        for made, expected in zip(tables(s), tables.py_func(s), strict=True):
            assert np.array_equal(made, expected) and made.shape == expected.shape
    assert [made.dtype for made in tables(cycle(2))] == [np.int64, np.int16]
    assert tables(combinations(range(2), 3))[0].size == 0
    with pytest.raises(ValueError, match="different lengths"):
        tables(cycle(2).subsets((4, 5)))


def test_a_comprehension_makes_an_array():
    @numba.njit
    def arrays(s, wrap, skipped):
        steps = s.changes(wrap=wrap)
        for _ in zip(range(skipped), steps):  # noqa: B905 (Numba has no `strict`)
            pass
        sums = np.array([sum(word) for word in s])
        numbers = np.array([number + 1 for number in s.ints()])
        positions = np.array([step[0][0] for step in steps])
        letters = np.array([2 * letter for letter in cycle(5, 3, 3)[7]])
        return list(sums), list(numbers), list(positions), list(letters)

    cases = cycle(3), cycle(3)[:0], grid((2, 3, 4)), fixed_weight(9, 4), fixed_weight(2, 3)
    agree(arrays, itertools.product(cases, [False, True], [0, 3, 999]))
    with pytest.raises(OverflowError, match="take a slice"):
        arrays(cycle(63), False, 0)


def test_nested_loops_zip_and_break():
    @numba.njit
    def loops(s, stop):
        seen = []
        for i, outer in enumerate(s):
            for inner, (a, b) in zip(s[1:], s.swaps()):  # noqa: B905 (Numba has no `strict`)
                if inner == outer:
                    break
                seen.append((i, outer[0], inner[-1], a, b))
            if i == stop:
                break
        for word, step, count in zip(s, s.changes(), range(stop)):  # noqa: B905
            seen.append((count, word[0], step[0][0], step[1][2], len(word)))
        return seen

    cases = combinations(range(11), 3), permutations(range(5))[::-1], combinations(range(2), 3)
    agree(loops, itertools.product(cases, [0, 50, 999]))


def test_an_iterator_that_another_function_advances():
    @numba.extending.register_jitable
    def skip(words):
        for _ in range(5000):
            next(words)

    @numba.njit
    def first_and_later(s):
        words = iter(s)
        first = next(words)
        skip(words)
        return first[0], first[7], next(words)

    agree(first_and_later, [(permutations(range(8)),)])


def test_swaps_of_any_slice():
    families = [*SUBSETS, fixed_weight(9, 4), *(permutations(range(n)) for n in (0, 2, 6, 30))]
    families += [
        distinct_permutations(x) for x in ([0, 0, 0, 0, 0, 0, 1, 1, 1, 1], [0, 0, 1, 1, 2, 2, 2])
    ]
    cases = [(part[:900], False) for s in families for part in parts(s)]
    cases += [(s[::step], True) for s in families if s.size < 999 for step in (1, -1)]
    agree(swaps, cases, [ValueError])
    for s in cycle(4), cycle(4, 2), grid((0, 3)):
        with pytest.raises(ValueError, match=r"use changes\(\)"):
            swaps(s, False)


def test_combinations_and_permutations_made_inside():
    @numba.njit
    def made(items, r):
        pairs = [(i, j) for i, j in combinations(range(len(items)), 2)]
        orders = [p for chosen in combinations(items, r) for p in permutations(chosen)]
        return pairs, orders, list(combinations(items, r).swaps()), list(permutations(items))

    agree(made, itertools.product([np.array([7, -1, 300, 4, 0]), np.arange(0)], range(7)))
    items = np.array([7, -1, 300, 4, 0])
    assert sorted(made(items, 3)[1]) == sorted(itertools.permutations(items.tolist(), 3))


def test_products_of_ranges():
    @numba.njit
    def made(start, stop, step, k, repeat):
        s = product(range(start, stop, step), range(3), k=k, repeat=repeat)
        return survey(s, False), list(s[:99]), list(product()), list(product(range(2), repeat=0))

    ranges = (0, 4, 1), (9, -3, -4), (5, 5, 1), (7, 8, 3), (0, 2**31 + 1, 1), (0, 3, 0)
    ranges += (-(2**62), 2**62, 2**61), (2**62, -(2**62), -(2**62)), (0, 2**31, 1)
    cases = itertools.product(ranges, [0, 1, 3], [-1, 0, 1, 2, 2049])
    agree(made, [(*bounds, k, repeat) for bounds, k, repeat in cases], [ValueError])


def test_products_of_listed_pools():
    @numba.njit
    def made(pool, first, order):
        pools = pool, (4, np.int8(-1)), [9, 8, 7], range(20, 0, -7)
        s = product(*pools, order=order, first=first, fastest="first")
        return survey(s, False), list(s[:40])

    pools = [[5, -2, 9], [5, 5], [5], [], [*range(99), 7], range(5000, 0, -1), range(2**20 + 1)]
    firsts = (5, -1, 7, 13), (5, -1, 7, 12), (5, 4, 9, -1), (6, 4, 9, 20)
    cases = itertools.product(map(np.array, pools, itertools.repeat(np.int32)), firsts)
    orders = "auto", "reflected", "modular"
    agree(made, [(*case, order) for case in cases for order in orders], [ValueError])


def test_arguments_that_may_be_none():
    @numba.njit
    def made(n, has_first, has_length):
        first, length = (np.arange(3) % 2 if has_first else None), (6 if has_length else None)
        return list(cycle(n, first=first, length=length))

    agree(made, itertools.product([2, 3, 4], [False, True], [False, True]), [ValueError])


def test_an_error_can_be_caught():
    @numba.njit
    def letter(items, i):
        try:
            return permutations(items)[1][i]
        except Exception:
            return -1

    agree(letter, itertools.product([(4, 5, 6), (4, 5, 4)], [2, 3]))


def test_prange_and_generators():
    @numba.njit(parallel=True)
    def in_parts(s, values):
        found = np.zeros(8, np.int64)
        for i in numba.prange(8):
            part = s[len(s) * i // 8 : len(s) * (i + 1) // 8]
            for word in part:
                found[i] += values[word[0]] * word[2]
            for a, b in part.swaps():
                found[i] += values[a] * b
            for a, b in product(range(i), range(9), k=2 - (i < 2)):
                found[i] += a * values[b]
        return found

    @numba.njit
    def words(n):
        for word in permutations(range(n)):  # noqa: UP028 (Numba has no `yield from`)
            yield word

    agree(
        in_parts,
        [(s, np.arange(20) ** 2) for s in (combinations(range(20), 6), combinations(range(9), 4))],
    )
    assert list(words(5)) == list(permutations(range(5)))
