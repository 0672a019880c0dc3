"""Fixed sums and combinations with replacement, against their definition and their peers."""

import itertools
import math
import random

import numpy as np
import pytest
from support import differences, linux_only, rows, run_in_a_gigabyte, slow

import graygen


def reflected(sizes):
    """The reflected code, by its recursion."""
    if not sizes:
        return [()]
    rest = reflected(sizes[1:])
    return [(d, *word) for d in range(sizes[0]) for word in rest[:: -1 if d % 2 else 1]]


def test_two_published_lists(engine):
    first, second = engine.fixed_sum((4, 4, 4), 3), engine.fixed_sum((2, 3, 4), 3)
    assert " ".join(first.strings()) == "003 012 021 030 120 111 102 201 210 300"
    assert " ".join(second.strings()) == "003 012 021 120 111 102"


@pytest.mark.parametrize("n", [0, 1, 2, 3, pytest.param(4, marks=pytest.mark.exhaustive)])
def test_they_are_the_reflected_code_without_other_sums(engine, n):
    for sizes in itertools.product(range(6 if n < 4 else 5), repeat=n):
        grid = reflected(sizes)
        for total in range(sum(sizes) + 2):
            s, words = engine.fixed_sum(sizes, total), [w for w in grid if sum(w) == total]
            assert list(s) == words == list(s[::-1])[::-1] == rows(s.to_numpy())
            assert [s.index(w) if w in s else -1 for w in grid if w in s] == list(range(s.size))
            moves = {tuple(sorted(new - old for _, old, new in step)) for step in s.changes()}
            assert moves <= {(-1, 1)}
            mirror = engine.fixed_sum(sizes[::-1], total, fastest="first")
            assert [word[::-1] for word in mirror] == words


def test_a_nearly_full_sum_is_as_cheap_as_a_nearly_empty_one(engine):
    s = engine.fixed_sum([3] * 1000, 1999)
    assert s.size == 1000 and s.index(s[777]) == 777
    assert [word.index(1) for word in s[:: 1 if engine is graygen else 111]] == list(
        range(0, 1000, 1 if engine is graygen else 111)
    )
    for sizes in [2**31] * 4, [2**31 - 1, 6, 2**31, 99]:
        s = engine.fixed_sum(sizes, sum(sizes) - 4 - 3)
        holes = [tuple(np.subtract(sizes, word) - 1) for word in s]
        assert sorted(holes) == [w for w in itertools.product(range(4), repeat=4) if sum(w) == 3]
        assert list(map(s.index, s)) == list(range(20)) and rows(s.to_numpy()) == list(s)
        assert (np.abs(np.diff(holes, axis=0)).sum(1) == 2).all()


def test_for_bits_it_is_the_revolving_door(engine):
    for n in range(8):
        for total in range(n + 2):
            assert list(engine.fixed_sum([2] * n, total)) == list(engine.fixed_weight(n, total))


def test_combinations_with_replacement_are_those_of_itertools(engine):
    for n, r in itertools.product(range(6), range(7)):
        s = engine.combinations_with_replacement("edcba"[:n], r)
        peer = list(itertools.combinations_with_replacement("edcba"[:n], r))
        assert sorted(s) == sorted(peer) and list(s[:1]) == peer[:1]
        assert s == engine.fixed_sum([r + 1] * n, r, fastest="first").subsets("edcba"[:n])
        assert list(map(s.index, s)) == s.indices(s.to_numpy()).tolist() == list(range(s.size))
    assert list(engine.combinations_with_replacement([], 10**30)) == []
    unhashable = engine.combinations_with_replacement([[1], [2]], 2)
    assert list(unhashable) == [([1], [1]), ([1], [2]), ([2], [2])] and ([1], [2]) in unhashable


@pytest.mark.native
@pytest.mark.parametrize("seed", [0, *map(slow, range(1, 4))])
def test_walks_and_arrays_from_any_rank(seed):
    """`take` uses the closed form, which the tests above check, and takes no step."""
    rng = random.Random(seed)
    for _ in range(12):
        sizes = rng.choices([1, 2, 2, 3, 3, 4, 5, 8], k=rng.randint(5, 14))
        total = rng.randint(1, max(sum(sizes) - len(sizes) - 1, 1))
        whole = graygen.fixed_sum(sizes, total, fastest=rng.choice(["first", "last"]))
        whole = whole[:: rng.choice([1, -1])][rng.randrange(whole.size + 1) // 2 :][:20_000]
        for s in whole, whole.subsets(range(50, 50 + len(sizes))), whole[::3], whole.ints():
            expected = s.take(np.arange(s.size))
            assert np.array_equal(s.to_numpy(), expected)
            assert list(map(hash, s)) == list(map(hash, rows(expected)))
            assert s.indices(expected).tolist() == list(range(s.size))
        steps = np.stack(whole.change_arrays(), -1).tolist()
        assert steps == [list(map(list, step)) for step in differences(list(whole))]


@pytest.mark.parametrize(("n", "total"), [(100, 100), (3, 10**4), (1000, 5), slow(2, 10**5)])
def test_far_ranks(engine, n, total):
    s, oracle = (x.fixed_sum([total + 1] * n, total) for x in (engine, graygen.reference))
    assert s.size == math.comb(n + total - 1, total)
    for rank in 0, s.size // 3, s.size - 20:
        window = list(s[rank:][:20])
        assert window == list(oracle[rank:][:20]) and {sum(word) for word in window} == {total}
        assert list(map(s.index, window)) == list(range(rank, rank + 20))


def test_an_impossible_total_gives_no_words_however_large(engine):
    for sizes, total in ((3, 3), 5), ((3, 0), 1), ((), 1), ((9, 9), 10**30), ([2] * 4096, 5000):
        s = engine.fixed_sum(sizes, total)
        assert list(s) == list(s.swaps(wrap=True)) == list(s.subsets(range(s.n))) == []
        assert s.to_numpy().shape == (0, len(sizes)) and (0,) * len(sizes) not in s


def test_subsets_of_any_pools(engine):
    s = engine.grid((3, 1, 2)).subsets("abc")
    assert list(map("".join, s)) == ["", "c", "ac", "a", "aa", "aac"]
    assert s.index(("a", "a", "c")) == 5
    assert not any(tuple(text) in s for text in ("aaa", "b", "ca", "cc", "d"))
    pairs = engine.fixed_sum((3, 2, 2), 2).subsets(range(3))
    assert pairs.indices(np.array([[1, 1], [0, 0], [2, 1]]), missing=-1).tolist() == [-1, 3, -1]
    assert len(engine.combinations_with_replacement("ab", 4096)[7]) == 4096


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        ("fixed_sum((2, 3), -1)", ValueError, "total must be at least 0"),
        ("fixed_sum((2, 3), 1.0)", TypeError, "total must be an integer"),
        ("fixed_sum(3, 1)", TypeError, "sizes must be a sequence"),
        ("fixed_sum((2, -3), 1)", ValueError, r"sizes\[1\]"),
        ("fixed_sum((2, 3), 1, fastest='middle')", ValueError, "fastest must be"),
        ("fixed_sum([2**31] * 3, 2**31)", ValueError, "the limits are 4194304 counts"),
        ("fixed_sum([2001] * 2000, 2000)", ValueError, "and 256 MiB"),
        ("fixed_sum((3, 3), 2).index((2, 2))", ValueError, "its sum is 4, not 2"),
        ("fixed_sum((4, 4, 4), 3).swaps(wrap=True)", ValueError, "moves several units"),
        ("fixed_sum((5000, 5000), 4097).subsets('ab')", ValueError, "at most 4096"),
        ("grid((3000, 3000)).subsets('ab')", ValueError, "at most 4096"),
        (
            "grid((3, 3)).subsets('ab').index(tuple('aaa'))",
            ValueError,
            "'a' may come at most 2 times",
        ),
        ("combinations_with_replacement('ab', -1)", ValueError, "r must be at least 0"),
        ("combinations_with_replacement('ab', 4097)", ValueError, "at most 4096"),
        ("combinations_with_replacement('aa', 1)", ValueError, "repeats the letter"),
        ("combinations_with_replacement('ab', 2).index(('a',))", ValueError, "length is 1, not 2"),
    ],
)
def test_errors_name_their_cause(engine, call, error, text):
    with pytest.raises(error, match=text):
        eval(call, vars(engine))


@linux_only
@pytest.mark.resources
@pytest.mark.native
def test_the_largest_tables_fit_in_a_gigabyte():
    code = """
        import graygen
        for n, total in (1000, 1000), (2, 2**21 - 2), (2, 2**21 - 1), (1100, 1100), (4096, 10**6):
            for engine in graygen, graygen.reference:
                try:
                    s = engine.fixed_sum([total + 1] * n, total)
                    print(s.index(s[s.size // 3]) == s.size // 3)
                except ValueError:
                    print("refused")
                s = None
    """
    assert run_in_a_gigabyte(code).stdout.split() == ["True"] * 4 + ["refused"] * 6


def test_verify_knows_when_all_the_words_of_a_sum_are_there(engine):
    def complete_for(words, **options):
        report = graygen.verify(words, cyclic=False, **options)
        assert report and report.is_maximum is False  # as it was in 0.2.0
        return report.complete_for

    s, bounded = engine.fixed_sum((4, 4, 4), 3), engine.fixed_sum((2, 3, 4), 3)
    for words in s, list(s), s.to_numpy(), list(s.strings()), s.subsets("abc"):
        assert complete_for(words) == "words of 3 digits below 4 with sum 3"
    assert complete_for(bounded) == "words of 3 digits below (2, 3, 4) with sum 3"
    assert complete_for(bounded, alphabet=4) is complete_for(s[1:], alphabet=4) is None
    assert complete_for(s[:6]) is complete_for([(a + 0.5, b, c) for a, b, c in s]) is None
    assert complete_for([(0, 2), (2, 0), ("2", "0")]) is None
    assert complete_for([(0, 2), (1, 1), (2, 0)], alphabet=[0, 1, 2, "x"]) is None
    assert (
        complete_for(["02", "11", "20"], alphabet="210") == "words of 2 digits below 3 with sum 2"
    )
    long = graygen.fixed_sum([4] * (9 if graygen.backend == "native" else 5), 11).to_numpy()
    assert complete_for(long).endswith("below 4 with sum 11") and complete_for(long[:-1]) is None
