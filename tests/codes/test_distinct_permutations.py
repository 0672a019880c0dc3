"""Permutations with repeats, against their definition and more-itertools."""

import itertools
import math
import pickle
import random

import more_itertools
import numpy as np
import pytest
from support import differences, rows, slow

import graygen


def eades_mckay(n, ones):
    if ones in (0, n):
        return [(int(ones > 0),) * n]
    if ones == 1:
        return [tuple(int(i == j) for j in range(n)) for i in range(n)]
    return [
        *((*word, 0) for word in eades_mckay(n - 1, ones)),
        *((*word, 0, 1) for word in reversed(eades_mckay(n - 2, ones - 1))),
        *((*word, 1, 1) for word in eades_mckay(n - 2, ones - 2)),
    ]


def arrangements(counts):
    if not counts:
        return [()]
    choices, words = eades_mckay(sum(counts), sum(counts[:-1])), []
    for rank, earlier in enumerate(arrangements(counts[:-1])):
        for bits in choices[:: -1 if rank % 2 else 1]:
            letters = iter(earlier)
            words.append(tuple(next(letters) if bit else len(counts) - 1 for bit in bits))
    return words


def items_of(counts):
    return np.repeat(range(len(counts)), counts).tolist() if counts else []


def test_two_published_lists(engine):
    two, three = (" ".join(engine.distinct_permutations(x).strings()) for x in ("0011", "0012"))
    assert two == "0011 0101 1001 1010 0110 1100"
    assert three == "0012 0021 0201 2001 2010 0210 0120 0102 1002 1020 1200 2100"


@pytest.mark.parametrize("n", [*range(6), slow(6), pytest.param(7, marks=pytest.mark.exhaustive)])
def test_every_small_case_follows_the_definition(engine, n):
    splits = (c for size in range(n + 1) for c in itertools.product(range(1, n + 1), repeat=size))
    for counts in (c for c in splits if sum(c) == n and (n < 7 or len(c) < 5)):
        s, words = engine.distinct_permutations(items_of(counts)), arrangements(counts)
        assert list(s) == words == list(s[::-1])[::-1] == rows(s.to_numpy())
        assert sorted(words) == sorted(more_itertools.distinct_permutations(items_of(counts)))
        assert list(map(s.index, words)) == list(range(s.size))
        assert list(s.changes()) == differences(words) and set(map(len, s.changes())) <= {2}


def test_without_repeats_they_are_plain_changes(engine):
    for n in range(6):
        assert list(engine.distinct_permutations("edcba"[:n])) == list(
            engine.permutations("edcba"[:n])
        )
    far = slice(10**100, 10**100 + 9)
    assert list(engine.distinct_permutations(range(90))[far]) == list(
        engine.permutations(range(90))[far]
    )


@pytest.mark.native
@pytest.mark.parametrize("seed", [0, *map(slow, range(1, 6))])
def test_walks_from_any_rank(seed):
    """`take` uses the closed form, which the tests above check, and takes no step."""
    rng = random.Random(seed)
    for _ in range(12):
        counts = rng.choices([1, 1, 2, 2, 3, 4, 7, 12, 70], k=rng.randint(2, 5))
        whole = graygen.distinct_permutations(items_of(counts))[:: rng.choice([1, -1])]
        s = whole[rng.choice([0, rng.randrange(whole.size)]) :][:3000]
        expected = s.take(np.arange(s.size))
        assert np.array_equal(s.to_numpy(), expected) and list(s) == rows(expected)
        assert s.indices(expected).tolist() == list(range(s.size))


@pytest.mark.native
def test_rows_of_bytes_of_every_length():
    for n, step in itertools.product(range(7, 67), [1, -1]):
        whole = graygen.distinct_permutations([-128] * (n - 5) + [127, 127, 3, 3, 3])[::step]
        s = whole[whole.size // 3 :][:400]
        assert np.array_equal(s.to_numpy(np.int8), s.take(range(s.size)))


@pytest.mark.parametrize("counts", [(500, 500), (20,) * 50, slow((2048, 2048)), slow((2, 4094))])
def test_far_ranks(engine, counts):
    s, oracle = (x.distinct_permutations(items_of(counts)) for x in (engine, graygen.reference))
    assert s.size == math.factorial(sum(counts)) // math.prod(map(math.factorial, counts))
    for rank in 0, s.size // 3, s.size - 3:
        window = list(s[rank:][:3])
        assert window == list(oracle[rank:][:3]) and sorted(window[1]) == items_of(counts)
        assert list(map(s.index, window)) == [rank, rank + 1, rank + 2]


def test_equal_items_are_one_letter_in_order_of_first_appearance(engine):
    s = engine.distinct_permutations([2, 1.0, True, 2.0, 1])
    assert repr(s[0]) == "(2, 2, 1.0, 1.0, 1.0)" and s.size == 10 and s.pools[0] == (2, 1.0)
    assert engine.distinct_permutations([math.nan, float("nan"), 0]).size == 3
    lists = engine.distinct_permutations(iter([[1], {}, [1]]))
    assert list(lists) == [([1], [1], {}), ([1], {}, [1]), ({}, [1], [1])]
    assert lists.index(({}, [1], [1])) == 2 and pickle.loads(pickle.dumps(lists)) == lists
    assert engine.distinct_permutations(np.array([3, 3, 1])).size == 3
    assert engine.distinct_permutations("aba") == engine.distinct_permutations("aab")


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        ("distinct_permutations(3)", TypeError, r"pass range\(3\)"),
        ("distinct_permutations([0] * 4097)", ValueError, "at most 4096 items"),
        ("distinct_permutations('aab').index(tuple('abb'))", ValueError, "'b' 2 times, not 1"),
        ("permutations('aab')", ValueError, "repeats the letter .* distinct_permutations"),
    ],
)
def test_errors_name_their_cause(engine, call, error, text):
    with pytest.raises(error, match=text):
        eval(call, vars(engine))


def test_verify_knows_when_all_are_there(engine):
    s = engine.distinct_permutations("aabbc")
    expected = "permutations of 5 letters, some of them equal"
    assert graygen.verify(s, cyclic=False).complete_for == expected
    assert graygen.verify(s[1:], cyclic=False).complete_for is None
