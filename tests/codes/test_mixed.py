"""A different alphabet at each position."""

import itertools
import random
from math import prod

import more_itertools
import pytest
from support import is_gray_cycle, reachable, slow, theorem_length

import graygen


def all_sizes(most_words, prefix=()):
    """Every tuple of sizes from 2 to 7, in any order."""
    for size in range(2, 8):
        if size <= most_words:
            yield (*prefix, size)
            yield from all_sizes(most_words // size, (*prefix, size))


def with_ones(sizes, rng):
    sizes = list(sizes)
    for _ in range(rng.randint(1, 3)):
        sizes.insert(rng.randint(0, len(sizes)), 1)
    return sizes


def check_every_k(engine, sizes):
    for k in range(1, sum(size > 1 for size in sizes) + 1):
        code = engine.product(*map(range, sizes), k=k)
        words = list(code)
        assert len(words) == code.size == theorem_length(sizes, k), (sizes, k)
        assert is_gray_cycle(words, k, sizes), (sizes, k)


def test_every_tiny_case(engine):
    for sizes in itertools.product(range(1, 8), repeat=3):
        check_every_k(engine, sizes)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, *map(slow, range(1, 4))])
def test_a_sample_of_cases(engine, seed):
    rng = random.Random(seed)
    for sizes in rng.sample(list(all_sizes(3000)), 150 if engine is graygen else 8):
        check_every_k(engine, with_ones(sizes, rng) if rng.random() < 0.3 else sizes)


@pytest.mark.exhaustive
@pytest.mark.parametrize("part", range(16))
def test_every_case(engine, part):
    rng = random.Random(part)
    most_words = 3000 if engine is graygen else 500  # the Python engine would take hours
    for sizes in list(all_sizes(most_words))[part::16]:
        check_every_k(engine, sizes)
        if engine is graygen:  # there is no end of places for one-letter pools
            check_every_k(engine, with_ones(sizes, rng))


@pytest.mark.slow
def test_nothing_longer_is_possible(engine):
    for sizes in {tuple(sorted(sizes)) for sizes in all_sizes(150)}:
        for k in range(1, len(sizes) + 1):
            assert engine.product(*map(range, sizes), k=k).size == reachable(sizes, k)


def test_two_odd_sizes_close_by_mending_the_last_two_runs(engine):
    words = engine.product(range(3), range(5)).strings()
    assert " ".join(words) == "00 01 02 03 04 14 13 12 10 11 21 22 23 24 20"


@pytest.mark.parametrize(
    "sizes", [(2, 3), (3, 2), (4, 7), (7, 4), (3, 5), (5, 2, 3), (2, 2, 2), (3, 4, 5, 2)]
)
def test_the_reflected_order_is_gray_product_reversed(engine, sizes):
    pools = [range(10 * i, 10 * i + size) for i, size in enumerate(sizes)]
    code = engine.product(*reversed(pools), order="reflected")
    assert [word[::-1] for word in code] == list(more_itertools.gray_product(*pools))
    assert code.is_cycle == (sizes[-1] % 2 == 0)


@pytest.mark.parametrize(("p", "n", "k"), [(2, 6, 3), (2, 6, 4), (3, 4, 2), (4, 3, 3)])
def test_equal_pools_give_the_cycle(engine, p, n, k):
    code = engine.product(range(p), repeat=n, k=k)
    assert code == engine.cycle(n, k, p)
    assert list(code) == list(engine.cycle(n, k, p))


@pytest.mark.parametrize("k", [1, 2, 7, 150, 299])
def test_windows_among_hundreds_of_pools(engine, k):
    rng = random.Random(k)
    sizes = [rng.choice([2, 2, 2, 3, 4, 5, 7, 1000]) for _ in range(300)]
    code = engine.product(*map(range, sizes), k=k)
    assert code.size == prod(sizes)
    for start in 2**64 - 5, rng.randrange(code.size - 10), code.size // 2 - 5, code.size - 10:
        words = list(code[start : start + 10])
        assert words == [code[start + i] for i in range(10)]
        assert [code.index(word) - start for word in words] == list(range(10))
        assert {len(step) for step in code[start : start + 10].changes()} == {k}
