"""Mappings, labels and `by` say which entry belongs to which position and letter."""

import itertools
import pickle
import random

import numpy as np
import pandas as pd
import pytest
from support import linux_only, run_in_a_gigabyte

Q = np.array([[1, -3, 0], [4, 1, 2], [7, 0, -2]])
SHUFFLED = [2, 0, 1]


def test_a_mapping_gives_the_nonzero_entries(engine):
    words = engine.cycle(3, alphabet=(-1, 1))
    scores = words.scores({2: 0.5}, {(0, 1): -1, (1, 0): 3, (np.int64(2), 2): 7})
    assert list(scores) == [0.5 * z + 2 * x * y + 7 for x, y, z in words]
    assert words.scores({}, {(0, 1): 2**62}).dtype == np.int64
    assert list(words.scores(quadratic={})) == [0] * 8


def test_the_mappings_of_dimod(engine):
    dimod = pytest.importorskip("dimod")
    model = dimod.generators.ran_r(5, 6, seed=0)
    model.add_linear(3, 2)
    words = engine.cycle(6, alphabet=(-1, 1))
    expected = [model.energy(dict(enumerate(word))) for word in words]
    assert list(words.scores(model.linear, model.quadratic)) == expected


@pytest.mark.parametrize(
    ("items", "linear", "quadratic"),
    [
        ("abc", {"c": 5}, {("b", "a"): 7}),
        ("abc", {2: 5}, {(1, 0): 7}),
        ("abc", {"c": 2, 2: 3}, {("b", 0): 7}),
        (range(3), {2: 5}, {(1, 0): 7}),
        ([1, 2, 3], {3: 5}, {(2, 1): 7}),  # 3 is no position, so the other keys are items too
        ([1, 2, 3], {2: 5}, {(1, 0): 7}),  # and 0 is no item
        ([(0, 0), (0, 1), (1, 1, 1)], {(1, 1, 1): 5}, {((0, 1), (0, 0)): 7}),
    ],
)
def test_in_subsets_keys_are_positions_or_items(engine, items, linear, quadratic):
    assert list(engine.combinations(items, 2).scores(linear, quadratic)) == [7, 5, 5]


@pytest.mark.parametrize(
    ("items", "arguments", "message"),
    [
        ("abc", {"quadratic": {(0, 1, 2): 1}}, "only pairs are supported"),
        ("abc", {"linear": {(0, 1, 2): 1}}, "only pairs are supported"),
        ("abc", {"linear": {(0, 1): 1}}, r"quadratic=\{\(i, j\): weight\}"),
        ("abc", {"quadratic": {0: {1: 2}}}, r"quadratic=\{\(i, j\): weight\}"),
        ("abc", {"quadratic": {frozenset("ab"): 1}}, r"quadratic=\{\(i, j\): weight\}"),
        ("abc", {"linear": {-1: 1}}, "-1 is no position"),
        ("abc", {"quadratic": {("a", "z"): 1}}, "'z' is no position.*and no item"),
        ("abc", {"linear": {"a": None}}, r"linear\['a'\] is None"),
        ([1, 2, 3], {"linear": {1: 1}}, r"positions or items.*\.digits\(\)"),
        ([1, 2, 3], {"linear": {0: 1, 3: 1}}, "3 can only be an item, and the key 0 only"),
    ],
)
def test_keys_that_are_refused(engine, items, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        engine.combinations(items, 2).scores(**arguments)


@pytest.mark.parametrize(
    ("items", "series"),
    [
        ("abc", pd.Series({"c": 100, "a": 1, "b": 10})),
        ("abc", pd.Series({"z": np.nan, "c": 100, "a": 1, "b": 10})),
        ("abc", pd.Series({2: 100, 0: 1, 1: 10})),
        ("abc", pd.Series({"x": 1, "z": 10, "y": 100})),
        (range(3), pd.Series({2: 100, 0: 1, 1: 10})),
        (range(3), pd.Series({1: 1, 2: 10, 3: 100})),
        (SHUFFLED, pd.Series({2: 1, 0: 10, 1: 100})),
        ([1, 2, 3], pd.Series({3: 100, 2: 10, 1: 1})),
        ([1, 2, 3], pd.Series([1, 10, 100])),
        ([4, 1, 2], pd.Series([0, 10, 100, 0, 1])),
        ([("a", 1), ("a", 2), ("b", 1)], pd.Series({("b", 1): 100, ("a", 1): 1, ("a", 2): 10})),
    ],
)
def test_a_series_is_matched_by_label(engine, items, series):
    assert list(engine.combinations(items, 1).scores(series)) == [1, 10, 100]


@pytest.mark.parametrize("names", [[0, 1, 2], list("abc")])
def test_a_frame_is_matched_in_any_order(engine, names):
    words, frame = engine.combinations(names, 2), pd.DataFrame(Q, names, names)
    for rows, columns in itertools.product(itertools.permutations(names), repeat=2):
        given = frame.loc[list(rows), list(columns)]
        assert words.scores(quadratic=given) == words.scores(quadratic=Q)


def test_the_columns_of_a_square_frame_follow_its_index(engine):
    words, frame = engine.cycle(3, alphabet=3), pd.DataFrame(Q, list("zxy"), list("zxy"))
    shuffled = frame[list("xyz")]
    assert words.scores(shuffled, shuffled, between=shuffled) == words.scores(Q, Q, between=Q)
    words, shuffled = engine.permutations("abc"), pd.DataFrame(Q).loc[SHUFFLED, [1, 0, 2]]
    assert words.scores(shuffled) == words.scores(Q)


def test_tables_are_matched_to_the_letters_of_each_pool(engine):
    rng, words = np.random.default_rng(0), engine.product("ba", "c", "dbc")
    rent = pd.DataFrame(rng.integers(99, size=(3, 5)), SHUFFLED, list("edcba"))
    between = pd.DataFrame(rng.integers(99, size=(5, 4)), list("abecd"), list("dcab"))
    pairs = list(itertools.product(range(3), repeat=2))
    assert list(words.scores(rent, Q, between=between)) == [
        sum(rent.loc[i, w[i]] for i in range(3))
        + sum(Q[i, j] * between.loc[w[i], w[j]] for i, j in pairs)
        for w in words
    ]


def test_the_columns_of_polars_are_matched_too(engine):
    table = pytest.importorskip("polars").DataFrame({"b": [1, 10], "a": [0, 0]})
    assert list(engine.cycle(2, alphabet="ab").scores(table)) == [0, 10, 11, 1]


def test_labels_that_are_integers_name_the_letters_unless_by_says_digit(engine):
    words, table = engine.product([1, 0]), pd.DataFrame([[7, 5]], columns=[1, 0])
    assert list(words.scores(table)) == list(words.scores(table, by="letter")) == [7, 5]
    assert list(words.scores(table, by="digit")) == [5, 7]
    with pytest.raises(ValueError, match="by='letter' or by='digit'"):
        words.scores(pd.DataFrame([[7, 5]]))


@pytest.mark.parametrize(
    ("items", "arguments", "message"),
    [
        (SHUFFLED, [pd.Series([1, 2, 3])], r"items.*or the positions.*\.loc.*to_numpy"),
        ("abc", [pd.Series({"c": 1, "a": 2, "B": 3})], "the item 'c' is in the index of linear"),
        ("abc", [pd.Series([1, 2, 3], list("aab"))], "just once"),
        ("abc", [None, pd.DataFrame(Q, columns=list("cab"))], "columns of quadratic must be"),
        (
            "abc",
            [pd.Series(1, list("xyz")), pd.DataFrame(Q, *[list("zyx")] * 2)],
            "different orders",
        ),
        (range(3), [pd.Series([1, 2, 3, 4])], "must have the shape"),
    ],
)
def test_labels_that_leave_a_doubt(engine, items, arguments, message):
    with pytest.raises(ValueError, match=message):
        engine.combinations(items, 2).scores(*arguments)


def test_a_cut_with_a_fixed_vertex(engine):
    sides, cut = engine.product([1], [0, 1]), {"quadratic": {(0, 1): 1}, "between": 1 - np.eye(2)}
    with pytest.raises(ValueError, match=r"letter 1 is the digit 0.*by='letter' or by='digit'"):
        sides.scores(**cut)
    assert list(sides.scores(**cut, by="letter")) == [1, 0]
    assert list(sides.scores(**cut, by="digit")) == list(sides.digits().scores(**cut)) == [0, 1]


@pytest.mark.parametrize("labels", [(0, 0, 0, 1, 1, 1, 2, 2), (2, 2, 0, 0, 0, 1, 1, 1)])
def test_three_groups_in_any_order_of_their_labels(engine, labels):
    values = np.roll([4, 7, 5, 9, 8, 12, 6, 11], labels.index(0))
    deals, between = engine.distinct_permutations(labels), np.diag(6 // np.bincount(labels))
    spread = deals.scores(quadratic=np.outer(values, values), between=between, by="letter")
    assert (spread >= spread[deals.index(labels)]).sum() == 96


@pytest.mark.parametrize("kind", [int, float])
@pytest.mark.parametrize("seed", range(20))
def test_tables_by_letter_may_be_larger_than_the_pools(engine, seed, kind):
    draw, rng = random.Random(seed), np.random.default_rng(seed)
    n = 8 if engine.__name__ == "graygen" else 4  # enough for blocks
    words = draw.choice(
        [
            engine.product(*(draw.sample(range(9), draw.randint(1, 5)) for _ in range(n))),
            engine.permutations(range(n, 1, -1)),
            engine.product(*(draw.sample(range(9), 3) for _ in range(n)), k=2)[::3],
        ]
    )
    n, x = words.n, words.to_numpy()
    rent, flow, distance = (rng.integers(-9, 9, s).astype(kind) for s in [(n, 9), (n, n), (9, 9)])
    scores = words.scores(rent.tolist(), flow, between=distance.tolist(), by="letter")
    expected = rent[range(n), x].sum(1) + (flow * distance[x[:, :, None], x[:, None]]).sum((1, 2))
    assert np.array_equal(scores, expected) and scores.argmin() == expected.argmin()
    assert np.array_equal(pickle.loads(pickle.dumps(scores)), expected)


@pytest.mark.parametrize(
    ("letters", "table", "by", "message"),
    [
        ([1, 2], [[0, 1, 2]], None, "by='letter' or by='digit'"),
        ([1.0, 0.0], [[0, 1]], None, "by='letter' or by='digit'"),
        ([1, 2], [[0, 1, 2]], "digit", "must have the shape"),
        ([1, 2], [[0, 1]], "letter", r"integers in range\(2\), not 2"),
        ([-1, 1], [[0, 1]], "letter", "not -1"),
        ("ab", [[0, 1]], "letter", "not 'a'"),
        ([0, 1], [[0, 1]], "name", "by must be 'digit' or 'letter'"),
    ],
)
def test_tables_that_are_refused(engine, letters, table, by, message):
    with pytest.raises(ValueError, match=message):
        engine.product(letters).scores(table, by=by)


@pytest.mark.parametrize("letters", [(-1, 1), (1, 2), "ba"])
def test_letters_that_cannot_index_a_table_leave_no_doubt(engine, letters):
    assert list(engine.product(letters).scores([[5, 7]])) == [5, 7]


@linux_only
@pytest.mark.native
@pytest.mark.resources
def test_the_longest_words_are_checked_for_overflow_in_little_memory():
    code = """
        import graygen, numpy
        words = graygen.cycle(4096)[: 2**24]
        print(words.scores(quadratic=numpy.full((4096, 4096), 1000)).count_between(None, None))
        for entry in 2**50, 2**39:  # the second gives exactly 2**63
            try:
                words.scores(quadratic=numpy.full((4096, 4096), entry))
            except ValueError as error:
                print("overflows int64" in str(error))
    """
    assert run_in_a_gigabyte(code).stdout.split() == [str(2**24), "True", "True"]


def test_items_that_are_their_own_numbers_are_matched_like_any_others(engine):
    singles = engine.combinations(range(3), 1)
    scores = singles.scores(pd.Series({2: 100, 0: 1, 5: 7, 1: 10}))
    assert dict(zip(singles, scores, strict=True)) == {(0,): 1, (1,): 10, (2,): 100}
    with pytest.raises(ValueError, match="not every item"):
        singles.scores(pd.Series({2: 100, 0: 1, 5: 10}))
    assert singles.scores(pd.Series({1: 1, 2: 10, 3: 100})) == singles.scores([1, 10, 100])
