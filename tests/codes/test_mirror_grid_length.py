"""The mirror image, grids, and cycles of any even length."""

import itertools
import pickle
import random

import more_itertools
import numpy as np
import pytest
from support import differences, is_gray_cycle, number_of, slow, theorem_length

import graygen


def random_pools(rng):
    return [rng.sample("abcdefg", rng.randint(2, 4)) for _ in range(rng.randint(1, 4))]


@pytest.mark.parametrize("seed", range(30))
def test_the_mirrored_reflected_code_is_that_of_more_itertools(engine, seed):
    pools = random_pools(random.Random(seed))
    s = engine.product(*pools, order="reflected", fastest="first")
    assert list(s) == list(more_itertools.gray_product(*pools))


@pytest.mark.parametrize("seed", range(40))
def test_the_mirror_is_the_reversed_pools_with_each_word_reversed(engine, seed):
    rng = random.Random(seed)
    sizes = rng.choices(rng.choice([[2], [1, 2, 2, 3, 4], [3]]), k=rng.randint(1, 5))
    k, first = rng.randint(1, max(len(sizes) - sizes.count(1), 1)), [*map(rng.randrange, sizes)]
    plain = graygen.reference.product(*map(range, sizes[::-1]), k=k, first=first[::-1])
    words = [word[::-1] for word in plain]
    numbers = [number_of(word, sizes[::-1]) for word in plain]
    s = engine.product(*map(range, sizes), k=k, first=first, fastest="first")
    assert (list(s), s.radices, s[0]) == (words, tuple(sizes), tuple(first))
    assert list(s.changes()) == differences(words)
    assert list(s.ints()) == s.ints().to_numpy().tolist() == numbers
    assert s.ints().indices(np.array(numbers)).tolist() == list(range(s.size))
    assert list(map(s.ints().index, numbers)) == list(map(s.index, words)) == list(range(s.size))


def test_position_j_of_the_mirror_is_bit_j(engine):
    s = engine.cycle(70, fastest="first")
    for rank in 5, 2**64 + 3, 2**70 - 1:
        code = rank ^ (rank >> 1)
        assert (s.ints()[rank], s[rank]) == (code, tuple(code >> j & 1 for j in range(70)))


def test_the_mirror_is_a_value_of_its_own(engine):
    s = engine.cycle(4, 3, fastest="first").ints()[1:]
    assert repr(s) == "graygen.cycle(4, k=3, fastest='first').ints()[1:16]"
    assert s == pickle.loads(pickle.dumps(s)) == eval(repr(s)) != engine.cycle(4, 3).ints()[1:]
    assert list(pickle.loads(pickle.dumps(s.changes()))) == list(s.changes())


@pytest.mark.parametrize("fastest", ["last", "first"])
@pytest.mark.parametrize("sizes", [(3, 5), (5, 3, 3), (4, 1, 2), (7,), (), (3, 0)])
def test_a_grid_is_scanned_cell_by_neighbouring_cell(engine, sizes, fastest):
    cells = list(engine.grid(sizes, fastest=fastest))
    assert sorted(cells) == list(itertools.product(*map(range, sizes)))
    assert all(np.abs(np.subtract(a, b)).sum() == 1 for a, b in itertools.pairwise(cells))


@pytest.mark.parametrize("make", [list, np.array, iter, lambda x: np.array(x, np.uint8), bytes])
def test_a_grid_is_a_product_of_ranges(engine, make):
    options = {"k": 2, "order": "auto", "first": (1, 4, 0), "fastest": "first"}
    assert engine.grid(make((3, 5, 2)), **options) == engine.product(
        *map(range, (3, 5, 2)), **options
    )


@pytest.mark.parametrize(
    ("sizes", "error", "message"),
    [
        (5, TypeError, "such as"),
        ("35", TypeError, "such as"),
        ({3, 5}, TypeError, "such as"),
        (np.ones((2, 2), int), TypeError, "such as"),
        ((3, 5.0), TypeError, r"sizes\[1\] must be an integer"),
        ((3, -1), ValueError, r"sizes\[1\] must be at least 0"),
        (itertools.repeat(2), ValueError, "at most 4096"),
    ],
)
def test_bad_sizes(engine, sizes, error, message):
    with pytest.raises(error, match=message):
        engine.grid(sizes)


@pytest.mark.parametrize("n", [*range(1, 8), slow(8)])
def test_every_even_length_closes(engine, n):
    for k in range(1, n + 1):
        longest = theorem_length([2] * n, k)
        for length in range(2, longest + 1, 2):
            s = engine.cycle(n, k, length=length)
            assert s.size == length and s.is_cycle and is_gray_cycle(list(s), k, [2] * n)
        with pytest.raises(ValueError, match=f"more than the {longest} words"):
            engine.cycle(n, k, length=longest + 2)


def test_it_is_the_centred_slice(engine):
    assert engine.cycle(9, 3, length=360) == engine.cycle(9, 3)[76:436]
    assert engine.cycle(10, 2, length=360) == engine.cycle(10, 2)[77:437]
    for k in 2, 3, 50, 199:
        assert engine.cycle(200, k, length=2 * 3**120).is_cycle
    assert engine.cycle(9, length=360) == engine.cycle(9)[76:436]


@pytest.mark.parametrize("fastest", ["last", "first"])
@pytest.mark.parametrize("n", [6, 100])
@pytest.mark.parametrize("k", [1, 2, 3])
def test_a_short_cycle_begins_at_its_first_word(engine, n, k, fastest):
    first = "hl" * (n // 2)
    s = engine.cycle(n, k, iter("lh"), first=first, length=12, fastest=fastest)
    words = list(s.strings())
    assert words[0] == first and len(set(words)) == 12
    assert {len(step) for step in differences(words + words[:1])} == {k}
    assert s == pickle.loads(pickle.dumps(s))


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"length": 7}, ValueError, "parity"),
        ({"length": 18}, ValueError, "16 words of 4 bits; use 5 bits"),
        ({"length": 0}, ValueError, "at least 2"),
        ({"length": 6.0}, TypeError, "length must be an integer"),
        ({"length": 10, "k": 2}, ValueError, "8 words of 4 bits with k=2; use 5 bits"),
        ({"length": 5, "k": 2}, ValueError, "must be even"),
        ({"length": 6, "alphabet": 3}, ValueError, "two letters"),
        ({"length": 2, "alphabet": 1}, ValueError, "two letters"),
        ({"fastest": 0}, ValueError, "'last' or 'first'"),
    ],
)
def test_refusals_say_why(engine, options, error, message):
    with pytest.raises(error, match=message):
        engine.cycle(4, **options)
