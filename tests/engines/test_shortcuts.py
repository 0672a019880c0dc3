"""The native constructors and members read raw arguments. They must do as the Python ones do."""

import array
import collections
import enum
import fractions
import inspect
import itertools
import pickle
import random
import sys

import numpy as np
import pytest

import graygen
from graygen import reference

pytestmark = [
    pytest.mark.native,
    pytest.mark.filterwarnings("ignore:In future:DeprecationWarning"),  # NumPy 1, of its booleans
]


class Two(enum.IntEnum):
    VALUE = 2


class Text(str):
    pass


Pair = collections.namedtuple("Pair", "a b")

NUMBERS = [0, 1, 2, 3, -1, True, False, Two.VALUE, np.int8(2), np.uint64(3), np.array(2)]
NUMBERS += [4097, 2**31 + 1, 2**32 + 2, 2**63, 2**64 + 2, -(2**63), 2.0, "2", None, [2], Ellipsis]
POOLS = [
    *([], (), "", "a", "ab", "aa", "01", "é€", b"ab", Text("ab"), Pair(0, 1), [0, 1], (1, 0)),
    *([0, 0], [0, False], (False, True), (0.0, 1.0), [1, 1.0], [-1, -2], [0, 1, 2**64]),
    *([[0], [1]], [[0], [0]], [float("nan"), 1], [None, ()], list(range(99, 0, -1))),
    *([*range(1, 99), 1], {0, 1}, {"a": 1, "b": 2}, np.array([3, 4]), np.eye(2), range(2)),
    *(range(0), range(5, 6), range(3, 0, -1), range(255, 258), range(2**62, 2**62 + 2)),
    *(range(-(2**63), 2**63, 2**63), range(2**31), range(2**31 + 1), range(2**70), len),
]
FIRSTS = [
    *((), (0,), (0, 1), [1, 1], (1, 2), (-1, 0), (True, 0), (1.0, 0), (2**32, 0), (2**64, 1)),
    *("01", "12", "ab", "ba", "a1", "0²", Text("10"), b"\0\1", ("0", "1"), Pair(1, 0), range(2)),
    *(np.array([1, 0]), {0: 1, 1: 0}, {0, 1}, 1, ([0], [1]), (fractions.Fraction(1), 0)),
]
ORDERS = ["auto", "modular", "reflected", "".join("auto"), Text("modular"), "", b"auto", None, []]


def plain(result):
    if isinstance(result, graygen.GraySequence):
        return repr(result), pickle.dumps(result.pools[:9], 0), repr(list(result[:9]))
    if isinstance(result, np.ndarray):
        return result.dtype, result.shape, result.flags.writeable, repr(result.tolist())
    return list(map(plain, result)) if type(result) in (list, tuple) else repr(result)


def compare(call, cases):
    """`call` takes an engine and a case. Both results and refusals must occur."""

    def outcome(engine, case):
        try:
            return True, plain(call(engine, *case))
        except (TypeError, ValueError, LookupError, OverflowError, MemoryError) as error:
            return False, type(error), str(error)

    verdicts = set()
    for case in cases:
        native = outcome(graygen, case)
        assert native == outcome(reference, case), case
        verdicts.add(native[0])
    assert verdicts == {True, False}


def test_the_numbers_of_cycle():
    compare(lambda engine, *given: engine.cycle(*given), itertools.product(NUMBERS, repeat=3))


def test_small_cycles_that_are_kept_are_never_confused():
    cases = list(itertools.product(range(12), range(1, 5), range(6), ORDERS[:3], ["last", "first"]))
    for _ in range(2):
        random.Random(0).shuffle(cases)
        compare(lambda engine, *x: engine.cycle(*x[:3], order=x[3], fastest=x[4]), cases)


def test_the_numbers_of_product():
    compare(
        lambda engine, pools, k, repeat: engine.product(*pools, k=k, repeat=repeat),
        itertools.product([(), ("ab",), ("ab", range(3)), (5,)], NUMBERS, NUMBERS),
    )


def test_alphabets_with_first_words_and_orders():
    def call(engine, alphabet, first, order):
        return engine.cycle(2, 1, alphabet, first=first, order=order)

    compare(call, itertools.product([2, 3, *POOLS], [None, *FIRSTS], ["auto"]))
    compare(call, itertools.product([2, 3, "aa"], [None, (9, 9)], ORDERS))


def test_lengths_and_ends():
    def call(engine, alphabet, first, length, fastest):
        return engine.cycle(2, 1, alphabet, first=first, length=length, fastest=fastest)

    ends = ["first", Text("first"), "First", None, True]
    compare(call, itertools.product([2, 3, "ab"], [None, "01", "ba"], [4, *NUMBERS], ends))


def test_the_sizes_of_grid():
    sizes = [*POOLS, *NUMBERS, *((2, size) for size in NUMBERS), [1] * 4096, [1] * 4097]
    compare(lambda engine, *given: engine.grid(*given), itertools.product(sizes, [1, 2, 0]))


def test_counts_and_items():
    compare(
        lambda engine, *given: engine.fixed_weight(*given), itertools.product(NUMBERS, repeat=2)
    )
    compare(lambda engine, items: engine.permutations(items), zip(POOLS + NUMBERS))
    compare(lambda engine, *given: engine.combinations(*given), itertools.product(POOLS, NUMBERS))
    compare_member(lambda s, items: s.subsets(items), POOLS)


def test_pairs_of_pools():
    compare(lambda engine, *pools: engine.product(*pools), itertools.product(POOLS, repeat=2))


def test_an_iterator_passed_twice_is_read_twice():
    letters = iter("ab")
    assert graygen.product(letters, letters).radices == (2, 0)


def sequences(engine):
    bits, mixed = engine.cycle(3), engine.product(range(3), [-5, 200], range(255, 257), k=2)
    yield from (bits, bits.ints(), bits.strings(), bits[::-3], bits[:0], bits[2:3].ints())
    yield from (mixed, mixed.digits()[::-1], mixed.ints(), engine.cycle(0), engine.cycle(0).ints())
    yield from (engine.cycle(2, 1, "ab"), engine.cycle(4, 2).ints(), engine.cycle(64).ints()[-4:])
    yield from (
        engine.combinations(range(4), 3),
        engine.permutations(range(3)),
        bits.subsets("abc"),
    )


def compare_member(call, values):
    made = {engine: list(sequences(engine)) for engine in (graygen, reference)}
    cases = itertools.product(range(len(made[graygen])), values)
    compare(lambda engine, i, value: call(made[engine][i], value), cases)


def test_indexes_and_slices():
    slices = itertools.starmap(slice, itertools.product([None, 0, -2, True, 2**70, 1.0], repeat=3))
    compare_member(lambda s, i: s[i], [*NUMBERS, *slices])


def test_words():
    words = [*NUMBERS, *FIRSTS, "011", "01", (0, 1, 1), (0, True, 1), (1, 200, 256), 2**63 + 1]
    compare_member(lambda s, word: (word in s, s.index(word), s.index(word, 1)), words)


def test_dtypes():
    dtypes = [None, *"?bBhHiIlLqQefdOU", ">u2", "<u2", int, np.intp, "2i", "i,i", "junk", 3]
    compare_member(lambda s, dtype: s.to_numpy(dtype), dtypes)
    compare_member(lambda s, dtype: s.take([0], dtype), dtypes)
    compare_member(lambda s, dtype: s.change_arrays(dtype=dtype), dtypes)


ARRAYS = [
    *(np.array([1, 0, 1], kind) for kind in [*"?bBhiqQdO", ">i4"]),
    *(np.array([-1, 0, 1], kind) for kind in "bhiq"),
    *(np.array(1), np.zeros(0, int), np.zeros((0, 3), int), np.ones((2, 3), "B"), np.eye(3)),
    *(np.eye(3, dtype=int).T, np.arange(6)[::2], np.ones((2, 1, 3), int), np.array([2**63 + 1])),
    *(np.ma.array([0, 1, 1], mask=[0, 1, 0]), np.array(["011"]), np.array([1], "m8[s]")),
]


@pytest.mark.parametrize("member", ["take", "indices"])
def test_lookups(member):
    lists = [[], [0, -1], (1, 2), [True], [1.0], [2**63], [[0, 1, 1]], [(0, 1, 1)], ["011"]]
    values = [*ARRAYS, *lists, range(2), range(9, 0, -1), b"\1", array.array("h", [1]), 1, None]
    compare_member(lambda s, given: getattr(s, member)(given), values)


def test_missing():
    cases = itertools.product([*ARRAYS, [(0, 1, 1), 3, "011"]], [-1, 0, 2**63, True, 1.0])
    compare_member(lambda s, case: s.indices(case[0], missing=case[1]), cases)


@pytest.mark.parametrize("name", ["encode", "decode"])
def test_numbers_to_convert(name):
    def call(engine, given, out):
        function = getattr(graygen, name)
        function = function if engine is graygen else function.__wrapped__
        return function(given, out=out and np.zeros(*out))

    outs = [None, (3, "q"), (3, "B"), ((), "q"), ((2, 3), "B")]
    compare(call, itertools.product([*NUMBERS, *ARRAYS, *FIRSTS], outs))


def test_buffers():
    def fill(s, make):
        out = make()
        return s.fill(out), repr(out).partition(" at 0x")[0]

    makers = [*(x.copy for x in ARRAYS), bytes, list, lambda: bytearray(7), lambda: b"abc"]
    makers += [lambda: np.zeros((4, 3), "h", order="F"), lambda: np.zeros(9, "Q")[::2]]
    compare_member(fill, [*makers, lambda: array.array("q", [7] * 99)])


@pytest.mark.parametrize("member", ["changes", "swaps", "change_arrays"])
def test_wrap(member):
    compare_member(lambda s, wrap: list(getattr(s, member)(wrap=wrap)), [True, False, 0, 1, None])


@pytest.mark.parametrize(
    "name",
    [
        "cycle",
        "grid",
        "product",
        "fixed_weight",
        "combinations",
        "permutations",
        "fixed_sum",
        "combinations_with_replacement",
        "distinct_permutations",
    ],
)
def test_the_constructors_are_plain_functions(name):
    native, original = getattr(graygen, name), getattr(reference, name)
    assert inspect.signature(native) == inspect.signature(original)
    assert (native.__qualname__, native.__doc__) == (name, original.__doc__)
    assert pickle.loads(pickle.dumps(native)) is native
    with pytest.raises(TypeError, match=rf"^{name}\(\) "):
        native(3, colour="grey")


@pytest.mark.parametrize(
    "call",
    [
        "list(cycle(5))",
        "list(cycle(5, 2, 'abc', order='modular', first='abcab').strings())",
        "list(product([1.5, 2.5], ('a', None), range(3), k=2)[1::2].digits())",
        "list(grid((3, 5), fastest='first')), encode(5), decode(2**70)",
        "list(reversed(cycle(5).ints()))",
        "list(combinations('abc', 2)), list(permutations(range(3))), list(cycle(2).subsets('ab'))",
        "list(fixed_weight(5, 2).changes()), combinations('abc', 2).index(('a', 'c'))",
        "list(fixed_sum((3, 4), 2)), list(combinations_with_replacement('ab', 3))",
        "list(cycle(5, 3).changes(wrap=True)), list(permutations(range(3)).swaps(wrap=True))",
        "cycle(5).ints().to_numpy(), cycle(5, 2, [-1, 1]).to_numpy('b'), cycle(5).change_arrays()",
        "cycle(5).fill(bytearray(20)), cycle(5).take([1, 2]), cycle(5).ints().indices([1, 2])",
        "cycle(5)[3], cycle(2).index((1, 1)), 3 in cycle(5).ints(), len(cycle(5)), cycle(5).size",
        "cycle(5).n, cycle(5).k, cycle(5).radices",
    ],
)
def test_a_small_call_runs_no_python(call):
    function = eval(f"lambda: ({call})", vars(graygen).copy())
    function()  # it may import NumPy
    called = []
    sys.setprofile(lambda frame, event, _: event == "call" and called.append(frame.f_code.co_name))
    try:
        function()
    finally:
        sys.setprofile(None)
    assert called == ["<lambda>"]
