"""Each jitted function gives what its source gives in Python."""

import itertools
import random

import numpy as np
import pytest
from agreement import SEQUENCES, agree, numba, parts, passed, survey

import graygen
from graygen import cycle, decode, encode, grid

pytestmark = [pytest.mark.native, pytest.mark.slow]


def test_the_classic_code():
    @numba.njit
    def classic(n, fastest, start, stop, wrap):
        return survey(cycle(n, fastest=fastest)[start:stop], wrap)

    bounds = [(0, 2**40), (3, 13), (1, 2), (5, 2), (2**33 - 4, 2**33 + 4), (2**62 - 3, 2**62 + 9)]
    cases = itertools.product([0, 1, 2, 4, 7, 40, 63, 64, 65, 4096], ["first", "last"], bounds)
    agree(
        classic,
        [(n, end, *part, wrap) for n, end, part in cases for wrap in (False, True)],
        [ValueError],
    )


def test_cycles_of_any_k_alphabet_and_order():
    @numba.njit
    def any_cycle(n, k, p, order, fastest):
        return survey(graygen.cycle(n, k, p, order=order, fastest=fastest), True)

    orders = ["balanced", "long-run", "auto", "reflected", "modular", "sorted"]
    ends = ["first", "last", "middle"]
    agree(
        any_cycle,
        itertools.product(range(-1, 6), range(6), range(-1, 5), orders, ends),
        [ValueError],
    )
    agree(any_cycle, itertools.product([70], [1, 2, 7], [2, 3, 2**31], ["auto"], ends[:2]))
    spread = itertools.product([9, 21, 63, 64, 65], [1, 2, 7], [2], orders[:2], ends[:2])
    agree(any_cycle, spread, [ValueError])


@pytest.mark.parametrize("container", [tuple, np.array, lambda x: np.array(x, np.uint8)[::-1]])
def test_grids(container):
    @numba.njit
    def scans(sizes, k, order, first):
        snake = survey(grid(sizes), False) + survey(grid(sizes, order=order, first=first), False)
        return snake + survey(grid(sizes, k, order=order, fastest="first", first=first), False)

    def case(rng):
        sizes = rng.choices([1, 2, 2, 3, 3, 4, 5, 9], k=4)
        first = [rng.randrange(size + (rng.random() < 0.02)) for size in sizes]
        order = rng.choice(["auto", "auto", "reflected", "modular"])
        return container(sizes), rng.randint(1, 3), order, container(first)

    agree(scans, map(case, map(random.Random, range(300))), [ValueError])


def test_sizes_as_constants_lists_and_shapes():
    @numba.njit
    def scans(array):
        sizes = [
            len(grid(array.shape)),
            len(grid(())),
            len(grid([2, 0])),
            len(grid((2, np.uint8(3)))),
        ]
        return sizes + survey(grid((3, 2), first=(0, 1)), False) + survey(cycle(2, 1, 3), True)

    agree(scans, [(np.zeros((3, 5)),)])


def test_lengths():
    @numba.njit
    def short(n, k, length, first):
        shifted = cycle(n, k, first=first, fastest="first", length=length)
        return survey(cycle(n, length=length), True) + survey(shifted, True)

    cases = itertools.product([0, 1, 2, 4, 63, 64], range(1, 6), range(-1, 19))
    agree(short, [(n, k, length, np.arange(n) % 3 % 2) for n, k, length in cases], [ValueError])


@pytest.mark.parametrize("view", ["letters", "digits"])
def test_sequences_that_are_passed_in(view):
    views = [s if view == "letters" else s.digits() for s in SEQUENCES]
    agree(passed, [(part, False) for s in views for part in parts(s)], [ValueError])
    agree(passed, [(s[::step], True) for s in views for step in (1, -1)], [ValueError])


def test_words_at_any_index():
    @numba.njit
    def word(s, i):
        return s[i]

    far = [0, 1, 5, 10**6, 2**63 - 1, np.uint64(2**64 - 1)]
    cases = [(part, i) for s in SEQUENCES for part in parts(s) for i in far]
    cases += [(s, i) for s, _ in cases[::6] for i in (-1, -6, -(2**63))]
    agree(word, cases, [IndexError])
    ends = numba.njit(lambda n, fastest, i: list(cycle(n, fastest=fastest)[3:][i]))
    agree(ends, itertools.product([5, 64, 65, 99], ["first", "last"], [0, -1, -6]))


def test_a_word_acts_as_a_tuple():
    @numba.njit
    def uses(s, j):
        word = s[5]
        y, x = word
        facts = word == s[5], word != s[4], word == (1, 1), word[::-1] == word, (y,) != word
        arrays = np.array(word).sum(), np.asarray(word, dtype=np.float64)[0], np.array(s.ints())[4]
        return word[j], x, len(word), max(word), sum(word), sum(s.ints()), word[1:], facts, arrays

    agree(uses, [(grid((3, 4)), j) for j in range(-3, 3)] + [(grid((2, 3)), 0)], [IndexError])


def test_ints():
    @numba.njit
    def numbers(s, i):
        seen = [s.ints()[i], s.digits().ints()[-1]]
        for number in s[:200]:
            seen.append(number)
        return seen + [old for step in s[:9].changes() for _, old, _ in step]

    @numba.njit
    def strided(s):
        return [number for number in s.ints()]  # noqa: C416

    narrow = [s for s in SEQUENCES if s.n < 10] + [cycle(63), cycle(63, 5), cycle(39, 2, 3)]
    agree(numbers, [(x.ints(), 2) for s in narrow for x in (s, s[::-1], s[3:])], [IndexError])
    agree(strided, [(part[:50],) for s in narrow for part in parts(s)])


def test_slices_follow_ranges_rules():
    @numba.njit
    def sliced(s, a, b):
        return [(len(x), x.size, x[0] if x else -1) for x in (s[a:b], s[a:], s[:b], s[:][a:][:b])]

    bounds = [*range(-8, 9), -(2**63), 2**63 - 1]
    views = grid((2, 3)).ints(), cycle(2).ints()[::-1], cycle(0).ints(), cycle(2).ints()[:0]
    agree(sliced, itertools.product(views, bounds, bounds))


def test_a_step_unpacks_and_may_be_kept():
    @numba.njit
    def kept(s):
        steps = [step for step in s.changes(wrap=True)]  # noqa: C416
        seen = []
        for (a, old, _), (b, _, new) in steps:
            seen.append((a, old, b, new))
        return seen, steps

    @numba.njit
    def by_hand(n):
        steps = cycle(n).changes()
        ((position, _, _),) = next(steps)
        return [position] + [step[0][0] for step in steps] + [step[0][0] for step in steps]

    agree(kept, [(cycle(3, 2, (5, 7, 6)),), (cycle(4, 3),)], [ValueError])
    agree(by_hand, [(3,)])


def test_a_variable_that_starts_as_a_constant():
    @numba.njit
    def totals(n):
        k, p, total = 1, 2, 0
        while k < n:
            s = cycle(n, k, p) if k % 2 else cycle(n)
            for step in s.changes():
                for position, _, new in step:
                    total += position * new
            k, p = k + 1, p + 1
        return total

    agree(totals, [(5,)])


def test_a_generator():
    @numba.njit
    def positions(sizes):
        for ((position, _, _),) in grid(sizes).changes():
            yield position

    assert list(positions((3, 2, 3))) == list(positions.py_func((3, 2, 3)))


SPINS = cycle(4, 2, (-1, 0, 1))[::-1]


def test_a_global_sequence():
    @numba.njit(nogil=True)
    def constant():
        return survey(SPINS, True)

    agree(constant, [(), ()])


@pytest.mark.slow
def test_prange():
    @numba.extending.register_jitable
    def least_sum(part, weights):
        total = 0
        for position, letter in enumerate(part[0]):
            total += weights[position] * letter
        least = total
        for step in part.changes():
            for position, old, new in step:
                total += weights[position] * (new - old)
            least = min(least, total)
        return least

    @numba.njit(parallel=True, nogil=True)
    def in_parts(s, weights):
        found, size = np.zeros((16, 3), np.int64), len(s) // 16
        for i in numba.prange(16):
            found[i, 0] = least_sum(s[i * size : (i + 1) * size], weights)
            own = cycle(s.n)[i * 8 : i * 8 + 8]
            for ((position, _, new),) in own.changes():
                found[i, 1] += position * new + own[0][position]
            found[i, 2] = own.ints()[1] + decode(encode(i) + 1) + s.ints()[i]
        return found

    weights = np.random.default_rng(0).integers(-99, 99, 8)
    agree(in_parts, [(cycle(8, 1, (1, -1)), weights), (cycle(8, 3, 3), weights)])


@pytest.mark.parametrize("dtype", [np.int8, np.uint64])
def test_encode_and_decode(dtype):
    @numba.njit
    def both(x):
        return encode(x), decode(x)

    @numba.njit
    def arrays(x):
        out = np.empty_like(x)
        return list(graygen.decode(x, out=out).flat), list(graygen.encode(x).flat), list(out.flat)

    least, most = np.iinfo(dtype).min, np.iinfo(dtype).max
    numbers = np.array([0, 1, 6, most // 2, most - 1, most, least, 5], dtype).reshape(2, 4)
    errors = [ValueError] * bool(least)
    agree(both, zip([*numbers.flat, 0, 2**63 - 1]), errors)
    agree(arrays, [(numbers,), (numbers[:, :2],), (numbers[:0],)], errors)
