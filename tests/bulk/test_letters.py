"""Arrays whose items are no plain integers, to and from words."""

import numpy as np
import pytest

import graygen

CASES = [
    ("cycle(7, 3).strings(',')", [None, object, "U40"]),
    ("cycle(4, 2, 'ACGT').strings()", [None, object, "U9", ">U4"]),
    ("cycle(5, 1, ['no', 'yes']).strings(' ')", [None, object]),
    ("cycle(0).strings()", [None, object]),
    ("cycle(70, 3).ints()[2**68:]", [object]),
    ("cycle(50, 2, 3).ints()[::-1]", [object]),
    ("cycle(7, 3)", [object, complex, np.longdouble, ">i4"]),
    ("cycle(7, 1, [-1, True])", [object]),
    ("cycle(7, 1, 'ab')", [object, "U3"]),
    ("cycle(3, 2, range(-(2**63), 2**63, 2**61))", [object, None]),
    ("product(range(-3, 3), [0.5, 1.5], range(10**9), k=2)", [None, float]),
    ("product(range(2**63, 2**63 + 9), [(1, 2), (3, 4)], 'ab')", [None]),
    ("product(range(-1, 2), range(2**63, 2**63 + 9), [(1, 2), (3, 4)])", [None]),
    ("product(range(2**70, 2**70 + 9), [[1, 2], [3, 4]], [[5, 6], [7, 8]])", [None]),
    ("combinations(['a', 'bb', 'ccc', 'd', 'e'], 3)", [None, object]),
    ("combinations(range(9), 4)", [object]),
]


def typed(words):
    return [[(type(x), x) for x in word] if type(word) in (list, tuple) else word for word in words]


@pytest.mark.parametrize(("call", "dtypes"), CASES, ids=[call for call, _ in CASES])
def test_an_array_holds_the_words(engine, call, dtypes):
    s = eval(call, vars(engine))[:120]
    words = list(eval(call, vars(graygen.reference))[:120])
    for dtype in dtypes:
        array = s.to_numpy(dtype)
        assert dtype is None or array.dtype == dtype
        if array.dtype == object:
            assert typed(array.tolist()) == typed(words)
        assert array.tolist() == [list(x) if type(x) is tuple else x for x in words]
        assert s.take([[-1, 0]], dtype).tolist() == array[[[-1, 0]]].tolist()
        assert s.indices(array).tolist() == list(range(s.size))
        with pytest.raises(IndexError, match=r"ranks\[1\] is -121"):
            s.take([0, -121], dtype)


@pytest.mark.native
@pytest.mark.parametrize(
    "call",
    [
        "cycle(12, 2, 'ACGT')",
        "cycle(12, 1, ['no', 'yes'])",
        "cycle(12, 1, [b'no', b'yes'])",
        "cycle(12, 1, [False, True])",
        "cycle(12, 1, [0.0, float('nan')])",
        "cycle(12, 1, [1j, 2j])",
        "cycle(12, 1, list(np.arange(2).astype('M8[ns]')))",
        "cycle(3, 2, [i / 2 for i in range(1000)])",
        "cycle(3, 2, range(5, 5000, 7))",
        "cycle(3, 2, range(10**6, -(10**6), -3))",
        "cycle(3, 2, range(2**63, 2**63 + 500))",
        "product('abc', 'cd', 'abc', 'xyzw', 'cd', repeat=2)",
        "product(range(1, 300), [7, -7], range(4), repeat=2)",
        "permutations('abcdefgh')",
        "combinations('abcdefghijklmnop', 6)",
    ],
)
@pytest.mark.parametrize("count", [20, 1500])
def test_rows_of_letters_are_found(call, count):
    s = eval(call, {**vars(graygen), "np": np})
    ranks = np.random.default_rng(0).integers(0, s.size, count)
    rows = s.take(ranks)
    for layout in rows, np.asfortranarray(rows), rows.astype(rows.dtype.newbyteorder()):
        assert s.indices(layout).tolist() == ranks.tolist()
    if rows.dtype.kind != "b":
        rows[7, 1] = {"U": "?", "S": b"?"}.get(
            rows.dtype.kind, 6000 if rows.dtype.kind != "i" else 6
        )
        ranks[7] = -1
        assert s.indices(rows, missing=-1).tolist() == ranks.tolist()
        with pytest.raises(ValueError, match=r"words\[7\]"):
            s.indices(rows)


@pytest.mark.sampled
@pytest.mark.parametrize("pool", [range(3, 90, 4), range(9, -9, -1), range(-(2**61), 2**61, 2**58)])
@pytest.mark.parametrize("dtype", ["i1", "u1", "i8", "u8", "f8"])
def test_a_number_is_a_letter_of_a_range_only_if_it_is_in_it(engine, pool, dtype):
    edges = [x + d for x in (0, pool[0], pool[-1], 2**63, -(2**63), 2**64) for d in range(-5, 6)]
    limits = np.iinfo("i8" if dtype == "f8" else dtype)
    numbers = np.array([x for x in edges if limits.min <= x <= limits.max] * 200, dtype)
    expected = [pool.index(int(x)) if int(x) in pool else -1 for x in numbers.tolist()]
    s = engine.product(pool, order="reflected")
    assert s.indices(numbers[:, None], missing=-1).tolist() == expected
