"""Long outputs and lookups of the balanced and long-run orders equal the oracle's words."""

import random
from operator import methodcaller

import numpy as np
import pytest

import graygen

pytestmark = pytest.mark.native

CODES = [
    *(("balanced", n, 1) for n in (1, 3, 8, 13, 16, 17, 21, 32, 33, 47, 64)),
    *(("balanced", n, k) for n, k in [(8, 3), (15, 7), (24, 23), (33, 3), (64, 31)]),
    *(("long-run", n, 1) for n in (2, 6, 8, 9, 16, 17, 20, 21, 32, 41, 64)),
]


def pair(order, n, k, rng):
    """A window on both engines."""
    options = {"order": order, "fastest": rng.choice(["first", "last"])}
    options["alphabet"] = letters = rng.choice([(0, 1), (0, 1), (1, -1), (48, 49), (7, 70_000)])
    options["first"] = rng.choice([None, rng.choices(letters, k=n)])
    start = rng.choice([0, rng.randrange(2**n), max(2 ** rng.randint(0, n) - 2500, 0)])
    window, step = slice(start, start + 5000), rng.choice([1, 1, -1])
    return [x.cycle(n, k, **options)[window][::step] for x in (graygen, graygen.reference)]


@pytest.mark.sampled
@pytest.mark.parametrize(("order", "n", "k"), CODES)
def test_every_way_to_the_words(kernel, order, n, k):
    rng = random.Random(f"{kernel} {order} {n} {k}")
    for _ in range(2):
        whole, oracle = pair(order, n, k, rng)
        ranks = np.arange(whole.size)
        for view in (lambda s: s), methodcaller("digits"), methodcaller("ints"):
            s, model = view(whole), view(oracle)
            expected, listed = s.take(ranks), list(s)
            sample = rng.choices(range(s.size), k=40)
            assert [listed[i] for i in sample] == [model[i] for i in sample]
            assert np.array_equal(np.array(listed, expected.dtype), expected)
            assert list(map(hash, s)) == list(map(hash, listed))  # this lets tuples be reused
            for dtype in expected.dtype, np.uint64 if expected.ndim == 1 else np.int64:
                guarded = np.full(expected.size + 65, 77, dtype)
                assert s.fill(guarded[1:-64], threads=rng.choice([1, 3])) == s.size
                assert (guarded[1:-64] == expected.ravel()).all()
                assert guarded[0] == 77 and (guarded[-64:] == 77).all()
            for words in expected, np.asfortranarray(expected):
                assert (s.indices(words) == ranks).all()
                assert s[1:].indices(words, missing=-1).tolist() == list(range(-1, s.size - 1))
        steps = np.stack(whole.change_arrays(), -1).tolist()
        assert [list(map(list, step)) for step in whole.digits().changes()] == steps
        digits = whole.digits().to_numpy()
        assert [[x[0] for x in step] for step in steps] == [
            np.flatnonzero(row).tolist() for row in digits[1:] != digits[:-1]
        ]


@pytest.mark.parametrize("order", ["balanced", "long-run"])
@pytest.mark.parametrize("n", [10, 18, 30])
def test_bit_planes_are_decoded(kernel, order, n):
    s = graygen.cycle(n, order=order)
    ranks = np.random.default_rng(n).integers(0, 2**n, 70_001)
    planes = np.ascontiguousarray(s.take(ranks).T)
    for given in planes, planes.astype(bool), planes.astype(np.int32):
        assert (s.indices(given.T) == ranks).all()
    planes[3, 5] = 2
    assert np.flatnonzero(s.indices(planes.T, missing=-1) != ranks).tolist() == [5]
