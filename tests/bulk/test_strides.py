"""A slice with a small stride makes all the words in between, and gives the same ones."""

import pickle
from itertools import islice

import numpy as np
import pytest
from support import slow

import graygen

pytestmark = pytest.mark.native

CALLS = [
    "combinations(range(22), 11)",
    "combinations(range(200), 3)",
    "combinations([[i] for i in range(70)], 35)",
    "fixed_weight(24, 9).ints()",
    "fixed_weight(200, 71)",
    "fixed_weight(4096, 7).strings()",
    "permutations(range(9))",
    "permutations(range(10)).ints()",
    "permutations('abcdefghi').strings('→')",
    "permutations(range(30))",
    "permutations(range(2**70, 2**70 + 9))",
    "permutations(range(300))",
    "cycle(100, 3).ints()",
    "cycle(400, 5, 3)",
    "cycle(64, order='long-run').ints()",
    "cycle(33, 5, order='balanced')",
]


@pytest.mark.sampled
@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("stride", [2, -7, *map(slow, (-2, 3, -16, 90))])
def test_arrays_and_iterators_agree_with_the_definition(call, stride):
    s, oracle = (eval(call, vars(module)) for module in (graygen, graygen.reference))
    count = 600_000 // s.n // abs(stride) + 2
    dtype = object if "ints" in call and s.n > 64 else None
    for start in 0, s.size // 3, max(s.size - (count - 1) * abs(stride) - 1, 0):
        dense = slice(start, start + (count - 1) * abs(stride) + 1)
        part, expected = s[dense][::stride], oracle[dense][::stride]
        for i in 0, 1, part.size // 2, -1:
            assert part[i] == expected[i]
        rows = s[dense].to_numpy(dtype)[::stride]
        assert np.array_equal(part.to_numpy(dtype), rows)
        assert np.array_equal(np.concatenate(list(part.chunks(count // 5 + 1, dtype))), rows)
        assert list(part[:500]) == [part[i] for i in range(part[:500].size)]
        assert list(part[-3:]) == list(expected[-3:])


@pytest.mark.parametrize(
    "call", ["combinations(range(12), 5)", "permutations('abcdef').strings('→')"]
)
@pytest.mark.parametrize("taken", [0, 1, 2, 100, 1000])
def test_a_strided_iterator_counts_and_pickles(call, taken):
    words = iter(eval(call, vars(graygen))[1::3])
    expected = list(eval(call, vars(graygen.reference)))[1::3]
    assert list(islice(words, taken)) == expected[:taken]
    assert words.__length_hint__() == len(expected[taken:])
    assert list(pickle.loads(pickle.dumps(words))) == list(words) == expected[taken:]


@pytest.mark.parametrize("order", ["balanced", "long-run"])
def test_a_stride_of_nearly_all_64_bits_is_no_small_one(order):
    s, oracle = (x.cycle(64, order=order).ints() for x in (graygen, graygen.reference))
    for stride in 2**64 - 1, 2**64 - 3, 3 - 2**64:
        assert s[::stride].to_numpy().tolist() == list(s[::stride]) == list(oracle[::stride])
