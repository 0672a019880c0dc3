"""Fixed weight, subsets, combinations and permutations, against their definitions and peers."""

import itertools
import random
from math import comb, factorial

import numpy as np
import pytest
from support import differences, distance, rows
from sympy.combinatorics import Permutation
from sympy.utilities.iterables import generate_bell

import graygen


def reflected(n):
    return [tuple(map(int, f"{i ^ i >> 1 | 1 << n:b}"[1:])) for i in range(2**n)]


def rank_by_formula(word):
    """Knuth's, for the ones at bits x_1 < ... < x_w (TAOCP 7.2.1.3)."""
    rank = 0
    for t, x in enumerate([x for x, bit in enumerate(word[::-1]) if bit], 1):
        rank = comb(x + 1, t) - 1 - rank
    return rank


def closed_steps(words):
    return differences(words + words[:1]) if len(words) > 1 else []


def test_the_published_terms(engine):
    assert list(engine.fixed_weight(5, 3).ints()) == [7, 13, 14, 11, 25, 26, 28, 21, 22, 19]
    first = "1234 1243 1423 4123 4132 1432 1342 1324 3124"  # OEIS A207324
    assert list(engine.permutations("1234").strings()[:9]) == first.split()


@pytest.mark.parametrize("n", range(11))
def test_fixed_weight_is_the_reflected_code_filtered(engine, n):
    for weight, fastest in itertools.product(range(n + 3), ("last", "first")):
        s = engine.fixed_weight(n, weight, fastest=fastest)
        words = [w[:: -1 if fastest == "first" else 1] for w in reflected(n) if sum(w) == weight]
        assert list(s) == words == [s[i] for i in range(s.size)] == list(reversed(s))[::-1]
        assert list(map(s.index, words)) == list(range(comb(n, weight)))
        assert list(s.changes(wrap=True)) == closed_steps(words)
        assert {len(step) for step in closed_steps(words)} <= {2}
        assert (s.n, s.k, s.radices, s.is_cycle) == (n, 2, (2,) * n, bool(words))


@pytest.mark.parametrize("n", range(9))
def test_combinations_are_those_of_itertools(engine, n):
    items = "hgfedcba"[:n]
    for r in range(n + 2):
        s, bits = engine.combinations(items, r), engine.fixed_weight(n, r, fastest="first")
        words = list(s)
        assert sorted(words) == sorted(itertools.combinations(items, r))
        assert words == [tuple(itertools.compress(items, w)) for w in bits] == list(s[::-1])[::-1]
        assert list(map(s.index, words)) == list(range(len(words)))
        assert list(s.changes(wrap=True)) == closed_steps(list(bits))
        assert s == bits.subsets(iter(items)) and s.digits() == bits.digits()


@pytest.mark.parametrize("n", range(8))
def test_permutations_are_plain_changes(engine, n):
    s = engine.permutations(range(n))
    words = list(generate_bell(n)) if n else [()]
    assert list(s) == words == list(reversed(s))[::-1]
    assert sorted(words) == list(itertools.permutations(range(n)))
    assert list(map(s.index, words)) == list(range(len(words)))
    assert list(s.changes(wrap=True)) == closed_steps(words)
    assert all(right[0] - left[0] == 1 for left, right in closed_steps(words))
    assert (s.n, s.k, s.radices, s.is_cycle) == (n, 2, (n,) * n, True)


@pytest.mark.parametrize("n", [12, 20, 21, 40, 64, 65, 130])
def test_far_permutations_are_sympys(engine, n):
    s, rng = engine.permutations(range(n)), random.Random(n)
    assert s.size == factorial(n)
    for rank in 0, s.size - 1, s.size // 2, *(rng.randrange(s.size) for _ in range(20)):
        word = tuple(Permutation.unrank_trotterjohnson(n, rank).array_form)
        assert s[rank] == word and s.index(word) == rank


@pytest.mark.parametrize(
    ("n", "weight"),
    [(34, 17), (64, 32), (67, 33), (68, 30), (68, 31), (200, 71), (200, 3), (1000, 10), (999, 990)],
)
def test_far_words_of_a_weight_follow_the_formula(engine, n, weight):
    s, rng = engine.fixed_weight(n, weight), random.Random(n)
    assert s.size == comb(n, weight)
    for rank in 0, s.size - 1, comb(n - 1, weight), *(rng.randrange(s.size) for _ in range(20)):
        assert sum(s[rank]) == weight and rank_by_formula(s[rank]) == rank == s.index(s[rank])


@pytest.mark.parametrize(
    "call", ["fixed_weight(4096, 2048)", "fixed_weight(4096, 6)", "permutations(range(4096))"]
)
def test_the_greatest_sizes(engine, call):
    s = eval(f"engine.{call}")
    words = list(s[s.size // 3 :][:3])
    assert [s.index(w) - s.size // 3 for w in words] == [0, 1, 2]
    assert distance(*words[:2]) == distance(*words[1:]) == distance(s[0], s[-1]) == 2


@pytest.mark.native
@pytest.mark.parametrize(
    "call",
    [
        *(f"fixed_weight({n}, {weight})" for n in range(2, 9) for weight in range(1, n)),
        *(f"permutations(range({n}))" for n in range(2, 6)),
        *("combinations(range(7), 3)", "combinations(range(7), 4)"),
    ],
)
def test_a_walk_starts_at_any_rank_and_goes_either_way(call):
    s, words = eval(call, {**vars(graygen)}), list(eval(f"graygen.reference.{call}"))
    for start, step in itertools.product(range(s.size), (1, -1)):
        assert list(s[start::step]) == words[start::step]


def test_subsets_of_any_sequence_of_bits(engine):
    items = [[], "b", 3.5, None, (4,)]
    for bits in (
        engine.cycle(5),
        engine.cycle(5, 3, "xy", first="yxxyx")[::-3],
        engine.cycle(5, length=12, fastest="first").ints(),
        engine.fixed_weight(5, 2),
    ):
        s = bits.subsets(items)
        words = [tuple(itertools.compress(items, w)) for w in bits.digits()]
        assert list(s) == words == [s[i] for i in range(s.size)]
        assert list(map(s.index, words)) == list(range(s.size))
        assert list(s[:1].changes()) == [] and s.ints() == bits.ints() and s != bits
    s = engine.cycle(3, 1, "xy").subsets("abc")
    assert list(s.changes(wrap=True)) == closed_steps(reflected(3))


def test_the_edges_follow_itertools(engine):
    assert list(engine.permutations([])) == list(engine.combinations([], 0)) == [()]
    assert list(engine.combinations("abc", 0)) == list(engine.cycle(0).subsets("")) == [()]
    assert list(engine.combinations("abc", 4)) == list(engine.combinations("a", 10**30)) == []
    assert list(engine.combinations(iter("ab"), 2)) == [("a", "b")]


def test_permutations_of_two_items_or_none_are_bits(engine):
    assert list(engine.permutations("ab").subsets("xy")) == [("y",), ("x",)]
    assert list(engine.permutations("").subsets("")) == [()]


@pytest.mark.parametrize(
    "call", ["to_numpy()", "fill(bytearray(9))", "chunks(2)", "take([0])", "indices([()])"]
)
def test_subsets_of_unequal_size_make_no_array(engine, call):
    with pytest.raises(ValueError, match=r"differ in size.*\.digits\(\)"):
        eval(f"engine.cycle(3).subsets(range(3)).{call}")


def test_rows_that_are_no_words_are_missing(engine):
    wrong = np.array([[1, 0], [1, 1], [0, 4], [-1, 2], [0, 2]] * 500)
    assert engine.combinations(range(4), 2).indices(wrong, missing=-1).tolist() == (
        [-1, -1, -1, -1, 2] * 500
    )
    found = engine.permutations(range(2)).indices(wrong, missing=-1)
    assert found.tolist() == [1, -1, -1, -1, -1] * 500


@pytest.mark.parametrize(("n", "r"), [(3, 0), (0, 0), (3, 3), (3, 5), (0, 2)])
def test_arrays_at_the_edges(engine, n, r):
    s, words = engine.combinations(range(n), r), list(itertools.combinations(range(n), r))
    assert s.to_numpy().shape == (len(words), r) and rows(s.to_numpy()) == words
    assert s.indices(s.to_numpy()).tolist() == list(range(len(words)))
    assert s.fill(np.zeros((2, r), int)) == len(words)
    assert s.change_arrays()[0].shape == (0, 2)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("g.fixed_weight(-1, 0)", ValueError, "n must be at least 0"),
        ("g.fixed_weight(4097, 1)", ValueError, "n must be at most 4096"),
        ("g.fixed_weight(5, -1)", ValueError, "weight must be at least 0"),
        ("g.fixed_weight(5, 2.0)", TypeError, "weight must be an integer"),
        ("g.fixed_weight(5, 2, fastest='left')", ValueError, "fastest must be"),
        ("g.combinations('abc', -1)", ValueError, "r must be at least 0"),
        ("g.combinations('abc', None)", TypeError, "r must be an integer"),
        ("g.combinations('aba', 2)", ValueError, r"repeats the letter 'a'.*range\(len\(items\)\)"),
        ("g.permutations([1, 1.0])", ValueError, r"range\(len\(items\)\)"),
        ("g.permutations([float('nan'), float('nan')])", ValueError, "repeats"),
        ("g.permutations(5)", TypeError, r"pass range\(5\)"),
        ("g.permutations(itertools.count())", ValueError, "at most 4096 items"),
        ("g.combinations(range(10**30), 1)", ValueError, "at most 4096 items"),
        ("g.cycle(3).subsets(itertools.repeat(0))", ValueError, "at most 4096 items"),
        ("g.cycle(3).subsets('ab')", ValueError, "one per position, 3, not 2"),
        ("g.fixed_weight(4, 2).index((1, 1, 1, 0))", ValueError, "its weight is 3, not 2"),
        ("g.fixed_weight(4, 2).ints().indices([3, 1])", ValueError, r"words\[1\].*weight is 1"),
        ("g.fixed_weight(200, 71).ints().index(7)", ValueError, "its weight is 3, not 71"),
        ("g.combinations('abc', 2).index(('a',))", ValueError, "its length is 1, not 2"),
        ("g.fixed_weight(3, 5000).index((1, 1, 1))", ValueError, "no weight can be above 3"),
        ("g.cycle(3).subsets({'a', 'b', 'c'})", TypeError, "is a set"),
        ("g.combinations('abc', 2).index('ab')", ValueError, "tuples; a subset is a tuple"),
        ("g.permutations('abc').index(tuple('azb'))", ValueError, "position 1 has no letter 'z'"),
        ("g.permutations('abc').index(tuple('ab'))", ValueError, "it has 2 letters, not 3"),
        ("g.combinations('abc', 2).index(('a', 'a'))", ValueError, "repeats an item"),
        ("g.combinations('abc', 2).index(('b', 'a'))", ValueError, "order in which they were"),
        ("g.combinations('abc', 2).index(('a', 'z'))", ValueError, "'z' is none of the items"),
        ("g.combinations('abc', 2).index({'a', 'b'})", ValueError, "a subset is a tuple"),
        ("g.permutations('abc').index(tuple('aba'))", ValueError, "repeats the item 'a'"),
        ("g.permutations(range(70)).index((69,) * 70)", ValueError, "repeats the item 69"),
    ],
)
def test_bad_input_names_its_cause(engine, call, error, message):
    with pytest.raises(error, match=message):
        eval(call, {"g": engine, "itertools": itertools})


@pytest.mark.parametrize("fastest", ["first", "last"])
def test_lookups_of_a_few_items_out_of_many(engine, fastest):
    s = engine.fixed_weight(40, 3, fastest=fastest).subsets(range(40))
    ranks = np.arange(0, s.size, 37)
    words = [s[rank] for rank in ranks]
    assert rows(s.take(ranks)) == words and s.indices(np.array(words)).tolist() == ranks.tolist()
    absent = np.array([[0, 0, 1], [2, 1, 3], [-1, 0, 1], [1, 2, 40], [1, 2, 2], [-(2**63), 1, 2]])
    assert s.indices(absent, missing=-1).tolist() == [-1] * 6
