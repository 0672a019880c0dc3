"""`tails` ties the scores that are equal on paper, and no others."""

import array
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import formulas
import numpy as np
import pytest
import random_problems

import graygen
from graygen._scores import scanning


def on_paper(s, index, **arguments):
    scores = formulas.exact(s, **arguments)[0]
    return (
        (scores < scores[index]).sum(),
        (scores == scores[index]).sum(),
        (scores > scores[index]).sum(),
    )


def fractions_of(numerators, denominator):
    return np.frompyfunc(Fraction, 2, 1)(np.asarray(numerators, object), denominator)


def test_it_is_a_named_tuple_of_integers(engine):
    tails = engine.cycle(4).strings().scores([3, 4, 7, 20]).tails("1100")
    assert tails == (3, 2, 11) == (tails.less, tails.equal, tails.greater)
    assert type(tails) is graygen.Tails and {*map(type, tails)} == {int}
    assert pickle.loads(pickle.dumps(tails)) == tails


def test_the_word_must_be_in_the_sequence(engine):
    sums = engine.combinations(range(5), 2).scores(np.ones(5))
    for scores, word in (sums, (0, 1, 2)), (sums[1:], (0, 1)), (sums[:0], (0, 1)):
        with pytest.raises(ValueError, match=r"\(0, 1.* is not"):
            scores.tails(word)


@pytest.mark.parametrize("kind", [np.float16, np.float32, float, lambda x: Decimal(str(x))])
def test_tenths_tie(engine, kind):
    values = [kind(x) for x in (0.1, 0.2, 0.3, 0.0)]
    assert engine.combinations(range(4), 2).scores(values).tails((0, 1)) == (2, 2, 2)


@pytest.mark.parametrize("kind", [int, float])
@pytest.mark.parametrize("unit", [1, 1000])
def test_timestamps_a_millisecond_apart_do_not(engine, kind, unit):
    times = np.array([3, 7, 4, 8, 1, 2, 6, 5, 4], kind) + 1_700_000_000_000
    scores = engine.combinations(range(9), 4).scores(times if unit == 1 else times / unit)
    less, equal, greater = scores.tails((0, 1, 2, 3))
    assert 2 * (min(less, greater) + equal) == 38


@pytest.mark.parametrize(
    "make",
    [
        lambda i: 1.7e9 + i * 1e-6,
        lambda i: 2461000.5 + i / 86400e3,  # Julian dates, a millisecond apart
        lambda i: np.float32(2e6 + i),
        lambda i: np.float32(1500 + i / 1000),
        lambda i: np.float16(i),
    ],
)
@pytest.mark.parametrize(("n", "r"), [(250, 1), (12, 6)])
def test_values_near_the_precision_of_their_dtype_stay_apart(engine, make, n, r):
    s, steps = engine.combinations(range(n), r), np.random.default_rng(n).permutation(n)
    assert s.scores(make(steps)).tails(s[0]) == on_paper(s.digits(), 0, linear=steps)


THIRDS = np.array([1, 2, 4, 5, 7, 8, 10, 11]), 3


def holders():
    values = (THIRDS[0] / 3).astype(np.float32)
    yield from (values, list(values), dict(enumerate(values)), np.array(list(values), object))
    yield from ([*values[:7], 11 / 3], array.array("f", values))
    yield [[0, x] for x in values]
    pandas = pytest.importorskip("pandas")
    yield from (pandas.Series(values, dtype=x) for x in (None, "Float32", "Sparse[f4]"))
    if pandas.Index(values).dtype == np.float32:  # before version 2, pandas widens categories
        yield pandas.Series(values, dtype="category")
    yield pandas.DataFrame({0: np.zeros(8), 1: values})


def test_the_dtype_is_known_however_the_floats_come(engine):
    s = engine.combinations(range(8), 4)
    expected = on_paper(s.digits(), 33, linear=fractions_of(*THIRDS))
    for given in holders():
        scores = s.scores(given)
        assert scores.tails(s[33]) == pickle.loads(pickle.dumps(scores)).tails(s[33]) == expected
    widened = s.scores((THIRDS[0] / 3).astype(np.float32).astype(float))
    assert widened.tails(s[33]).equal < expected[1]


@pytest.mark.parametrize("listed", [tuple, np.ndarray.tolist])  # a series gives the latter
def test_letters_have_a_dtype_too(engine, listed):
    exact, narrow = (
        engine.permutations(x) for x in (THIRDS[0][:5], listed(np.float32(THIRDS[0][:5] / 3)))
    )
    for arguments in {"linear": range(5)}, {"quadratic": np.eye(5, k=1, dtype=int)}:
        assert narrow.scores(**arguments).tails(narrow[7]) == exact.scores(**arguments).tails(
            exact[7]
        )


@pytest.mark.native
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("denominator", [1, 10, 3, 7 * 10**20, Fraction(7, 10**9)])
def test_random_problems_tie_as_their_fractions_do(dtype, denominator):
    for seed in range(40):
        r = random.Random(f"{seed} {denominator}")
        s = random_problems.sequence(r)[:300].digits()
        whole, index = formulas.draw(s, r.choice(formulas.FORMS), "int", seed), r.randrange(s.size)
        floats = {
            name: fractions_of(x, 3 if name == "between" else denominator).astype(dtype)
            for name, x in whole.items()
        }
        if "between" in whole and "linear" in whole:
            whole["linear"] = 3 * whole["linear"]
        assert s.scores(**floats).tails(s[index]) == on_paper(s, index, **whole), seed


@pytest.mark.parametrize("word", [(0, 2, 3, 4), (2, 3, 5, 8), (0, 1, 4, 7)])
@pytest.mark.parametrize(
    ("dtype", "outliers"),
    [
        (np.float32, [10**7, 2]),
        (np.float32, [-(10**9), 3]),
        (np.float64, [10**16, 2]),
        (np.float64, [-(10**40), 2]),
        (np.float64, [3 * 10**15, 10**12]),
    ],
)
def test_an_outlier_blurs_nothing_else(engine, dtype, outliers, word):
    s, values = engine.combinations(range(10), 4), fractions_of([*outliers, *THIRDS[0].tolist()], 3)
    expected = on_paper(s.digits(), s.index(word), linear=values)
    assert s.scores(values.astype(dtype)).tails(word) == expected


@pytest.mark.parametrize("huge", [[1e30, 0], [1e30, -1e30], [-1e18, 3e17]])
@pytest.mark.parametrize("threads", [1, 2])
def test_huge_terms_that_the_word_lacks(engine, huge, threads):
    s, linear = engine.cycle(8), np.array([*huge, *THIRDS[0][:6] / 3])
    less, equal, greater = s.scores(linear).tails((0, 0, 1, 0, 0, 1, 0, 0), threads=threads)
    assert s.scores(quadratic=np.diag(linear)).tails((0, 0, 1, 0, 0, 1, 0, 0)) == (
        less,
        equal,
        greater,
    )
    # Of the sums of 1, 2, 4, 5, 7 and 8, seven are below 6 and two are 6. If the huge terms cancel,
    # their rounding hides any difference.
    parts = {
        0: (7, 2, 55),
        1e30: (0, 0, 64),
        3e17: (0, 0, 64),
        -1e18: (64, 0, 0),
        -1e30: (64, 0, 0),
    }
    both = (0, 64, 0) if not sum(huge) else parts[huge[0]]
    assert [less, equal, greater] == np.sum([parts[0], *map(parts.get, huge), both], 0).tolist()


@pytest.mark.native
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_many_decimals_are_counted_as_integers(dtype):
    cents, s = np.random.default_rng(0).integers(0, 1000, 80), graygen.fixed_weight(80, 40)
    assert s.scores((cents / 100).astype(dtype)).tails(s[0]) == s.scores(cents).tails(s[0])


@pytest.mark.native
def test_a_word_near_an_end_of_too_many_to_scan():
    energies = graygen.cycle(70, 1, (-1, 1)).scores(quadratic=random_problems.qubo(70, 0) / 10)
    ranks, least = energies.smallest(40)
    less = int((least < least[20] - 0.01).sum())
    equal = int((abs(least - least[20]) < 0.01).sum())
    assert energies.tails(energies._words[ranks[20]]) == (less, equal, 2**70 - less - equal)


@pytest.mark.native
def test_neither_an_outlier_nor_a_word_of_zeros_needs_a_scan(monkeypatch):
    monkeypatch.delattr(scanning.Scan, "run")
    s, whole = graygen.cycle(40), np.tile(np.int64([1, -2, 4, -1, 2]), 8)
    for last in 2, 10**12:
        whole[-1] = last
        for word in s[0], s[1], s[10**9]:
            assert s.scores(whole / 3).tails(word) == s.scores(whole).tails(word)
