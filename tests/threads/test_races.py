"""Four threads use each piece of shared state at once. docs/architecture.md lists those pieces.

The tests are most searching on free-threaded CPython. Expected values come from the Python engine,
or from one thread alone.
"""

import gc
import pickle
import sys
import threading
from collections import Counter, deque
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from operator import length_hint

import numpy as np
import pytest
from support import Alarm, posix_only, run_python

import graygen
from graygen import reference
from graygen._scores import scanning

pytestmark = pytest.mark.native

HAS_GIL = getattr(sys, "_is_gil_enabled", lambda: True)()
ROUNDS = 3 if HAS_GIL else 100
THREADS = 4


@pytest.fixture(scope="module")
def together():
    """Calls function(i) in each thread i, at the same moment, and returns the results."""
    barrier, interval = threading.Barrier(THREADS), sys.getswitchinterval()

    def run(function):
        return list(pool.map(lambda i: (barrier.wait(60), function(i))[1], range(THREADS)))

    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(THREADS) as pool:
        yield run
    sys.setswitchinterval(interval)


def made_by(engine, call):
    return eval(call, {**vars(engine), "pairs": [(i, [i]) for i in range(9)]})


ITERATORS = [
    *("iter(cycle(15))", "iter(cycle(9, 3, 'abc'))", "iter(cycle(2, 1, range(300, 480)))"),
    *("iter(cycle(15, order='balanced'))", "iter(permutations(pairs[:7]))"),
    *("iter(combinations(range(17), 7))", "iter(cycle(14).subsets(range(14)))"),
    *(
        "iter(cycle(15).ints())",
        "iter(cycle(9, 2, 3).ints())",
        "iter(cycle(60, 1, 3).ints()[:9000])",
    ),
    *("iter(cycle(14).strings())", "iter(cycle(14).strings('→'))", "iter(cycle(20)[::101])"),
    *("iter(permutations(range(8))[::2])", "iter(permutations(range(30)).ints()[:9000:2])"),
    *(
        "cycle(15).changes(wrap=True)",
        "cycle(14, 3).changes()",
        "permutations('abcdefg').changes()",
    ),
    *("combinations(range(17), 7).swaps()", "iter(cycle(2, 1, range(2**70, 2**70 + 40)))"),
    *("cycle(2, 1, range(2**70, 2**70 + 40)).changes()", "cycle(12).ints().chunks(9)"),
    *("iter(cycle(14).scores([2**i for i in range(14)]))", "cycle(9).scores(range(9)).chunks(5)"),
]


@pytest.mark.parametrize("call", ITERATORS)
def test_a_shared_iterator_gives_each_item_once(together, call):
    expected = Counter(map(repr, made_by(graygen, call)))
    for _ in range(1 + ROUNDS // 30):
        shared = made_by(graygen, call)
        ways = [shared, shared, iter(shared.__next__, object()), ([x][0] for x in shared)]
        ways[2] = shared if "chunks" in call else ways[2]  # arrays do not compare with a sentinel
        shares = together(lambda i, ways=ways: list(map(repr, ways[i])))
        assert Counter(chain(*shares)) == expected and length_hint(shared) == 0


@pytest.mark.parametrize("call", ["iter(cycle(9))", "cycle(70)[2**69:][:500].changes()"])
def test_so_does_one_of_the_python_engine(together, call):
    for _ in range(1 + ROUNDS // 30):
        shared = made_by(reference, call)
        shares = together(lambda _, shared=shared: list(shared))
        assert Counter(chain(*shares)) == Counter(made_by(graygen, call))


@pytest.mark.parametrize(
    "call", ["cycle(16)", "cycle(16, order='balanced')", "permutations('abcdefgh')"]
)
def test_a_word_that_another_thread_holds_is_not_reused(together, call):
    words, passed = iter(made_by(graygen, call)), deque()

    def work(i):
        changed = 0
        for word in words:
            passed.append((word, list(word)))
            if i % 2 or len(passed) > 8:
                word, letters = passed.popleft()
                changed += list(word) != letters
        return changed

    assert together(work) == [0] * THREADS


@pytest.mark.parametrize(
    "call",
    [
        *("permutations(x)", "cycle(5, 2, x)", "cycle(14, 1, x[:2], order='balanced')"),
        "combinations_with_replacement(x, 9)",
    ],
)
def test_letters_keep_their_reference_counts(together, call):
    """Each thread patches its own tuples, but all hold the same letters."""
    letters = [[i] for i in range(7)]
    spare = letters * 100_000  # so that a lost count frees nothing
    before = list(map(sys.getrefcount, letters))
    s = eval(call, {**vars(graygen), "x": letters})
    together(lambda _, s=s: [deque(s, 0) for _ in range(ROUNDS // 3)])
    del s
    gc.collect()
    assert list(map(sys.getrefcount, letters)) == before and spare


@pytest.mark.parametrize(
    "call", ["cycle(15)", "cycle(60, 1, 3).ints()[:9000]", "cycle(13).strings()"]
)
def test_an_iterator_may_be_pickled_while_others_drain_it(together, call):
    s = made_by(graygen, call)
    shared = iter(s)

    def work(i):
        if i % 2:
            return deque(shared, 0)
        while left := length_hint(shared):
            copy = pickle.loads(pickle.dumps(shared))
            assert (rest := length_hint(copy)) <= left
            assert list(islice(copy, 2)) == list(s[s.size - rest :][:2])

    together(work)


def test_equal_small_cycles_share_an_engine_but_no_scratch(together):
    shapes = [(n, k, p) for n in range(3, 7) for k in (1, 3) for p in (2, 3)]
    shapes += [(1, 1, p) for p in range(2, 50)]  # more than are kept
    arrays = {shape: reference.cycle(*shape).to_numpy() for shape in shapes}

    def work(i):
        tried = shapes * (1 + ROUNDS // 10) + [(6, 1, 2)] * 30 * ROUNDS
        return all(
            np.array_equal(graygen.cycle(*x).to_numpy(f"u{2 ** (i % 3 // 2)}"), arrays[x])
            for x in tried
        )

    assert all(together(work))


@pytest.mark.parametrize(
    "call",
    ["cycle(9, 2, 3)", "cycle(14, 3).ints()", "fixed_weight(16, 7)", "permutations(range(7))"],
)
def test_lookups_share_a_sequence_while_its_tables_grow(together, call):
    words = made_by(graygen, call).to_numpy()
    for _ in range(1 + ROUNDS // 10):
        s = made_by(graygen, call)

        def work(i, s=s):
            rng = np.random.default_rng(i)
            for size in 1, 7, 100, 3, 2000, 20, 9000, 1, 300:
                ranks = rng.integers(len(words), size=size)
                assert np.array_equal(s.indices(words[ranks]), ranks)
                assert np.array_equal(s.take(ranks), words[ranks])
                assert np.array_equal(s[size:].to_numpy(), words[size:])

        together(work)


FIRST_USES = [
    *("s.size, s.radices, s[3:].size", "s.pools, repr(s)", "s.strings('-')[5], s.ints()[7]"),
    *("text.index(text[9])", "wide[77], wide[2**69]", "s.count(('x',)), hash(s) == hash(s[:])"),
    *("numerals[-1], pickle.loads(pickle.dumps(s)) == s", "s.to_numpy().tolist()"),
]


@pytest.mark.parametrize("use", FIRST_USES)
def test_what_is_made_at_first_use_is_made_safely(together, use):
    def names(engine):
        s, numerals = engine.cycle(4, 2, "abc"), engine.cycle(2, 1, range(5000, 5100)).strings(",")
        wide = engine.cycle(70, 3).ints()
        return {"s": s, "text": s.strings(), "wide": wide, "numerals": numerals, "pickle": pickle}

    code = compile(use, use, "eval")
    expected = eval(code, names(reference))
    for _ in range(3 * ROUNDS):
        shared = names(graygen)
        assert together(lambda _, shared=shared: eval(code, dict(shared))) == [expected] * THREADS


def test_so_is_what_a_process_makes_once():
    """That is NumPy's import, the modules that load lazily, and the strands."""
    program = """
        import threading, graygen
        from concurrent.futures import ThreadPoolExecutor
        barrier = threading.Barrier(4)

        def work(i):
            barrier.wait()
            cycles = [graygen.cycle(n, order=x) for n in (9, 14) for x in ("balanced", "long-run")]
            arrays = [s.ints().to_numpy() for s in cycles]
            return [graygen.verify(x).count for x in arrays], cycles[0].scores([1] * 9).max()

        print(*{str(x) for x in ThreadPoolExecutor(4).map(work, range(4))})
    """
    for _ in range(1 + ROUNDS // 30):
        assert run_python(program).stdout == "([512, 512, 16384, 16384], 9)\n"


@pytest.mark.parametrize("call", ["cycle(19)", "fixed_weight(20, 9)", "permutations(range(8))"])
def test_scores_are_shared_and_so_are_the_pieces_of_one_call(together, monkeypatch, call):
    monkeypatch.setattr(scanning, "SHORTEST_PIECE", 64)
    monkeypatch.setattr(scanning, "PIECES_PER_THREAD", 200)
    s, rng = made_by(graygen, call), np.random.default_rng(0)
    linear, quadratic = rng.integers(-9, 9, s.n), rng.integers(-9, 9, (s.n, s.n))
    x = s.to_numpy(np.int64)
    expected, scores = x @ linear + ((x @ quadratic) * x).sum(1), s.scores(linear, quadratic)
    middle = int(np.median(expected))

    def work(i):
        threads = 1 + 3 * (i % 2)
        assert scores.argmin(threads=threads) == expected.argmin()
        assert scores.count_between(middle, None, threads=threads) == (expected >= middle).sum()
        assert np.array_equal(scores.to_numpy(threads=threads), expected)
        assert np.isclose(
            scores.log_partition(1e-4, threads=threads), np.logaddexp.reduce(-1e-4 * expected)
        )
        found = scores.ranks_between(middle, middle, threads=threads)
        assert np.array_equal(found, np.flatnonzero(expected == middle))

    together(work)  # once: without the GIL, CPython starts threads very slowly on a busy machine


@pytest.mark.slow
def test_threads_that_first_use_a_compiled_constant_get_one_loan(together, monkeypatch):
    numba = pytest.importorskip("numba")
    from graygen._numba import crossing

    s, barrier = graygen.cycle(7, 1, [3, 5, 9, 1000]), threading.Barrier(THREADS)
    lend, loans = crossing.lend, []

    def lend_together(sequence):
        barrier.wait(60)
        loans.append(lend(sequence))
        return loans[-1]

    def total():
        return sum([word[0] * word[6] for word in s])

    compiled = numba.njit("int64()", nogil=True)(total)
    monkeypatch.setattr(crossing, "lend", lend_together)
    monkeypatch.setattr(crossing, "_constants", {})
    assert len({*together(lambda _: id(crossing.lend_constant(pickle.dumps(s))))}) == 1
    crossing._constants.clear()
    assert together(lambda _: compiled()) == [total()] * THREADS and len(loans) == 2 * THREADS


@posix_only
def test_a_child_may_use_what_other_threads_were_using_at_the_fork():
    program = """
        import os, signal, sys, threading, graygen
        s, forks = graygen.cycle(70), int(sys.argv[1])

        def use():
            return graygen.cycle(3), s.size

        def keep_using():
            while forks:
                use()

        for _ in range(4):
            threading.Thread(target=keep_using, daemon=True).start()
        while forks:
            if not os.fork():
                signal.alarm(20)
                os._exit(use()[1] != 2**70)
            assert os.wait()[1] == 0
            forks -= 1
        print("done")
    """
    assert run_python(program, 3 * ROUNDS).stdout == "done\n"


def test_a_list_may_change_while_it_is_verified(together):
    numbers = list(graygen.cycle(12).ints())

    def work(i):
        for _ in range(ROUNDS):
            if i % 2:
                numbers.extend(range(2**40, 2**40 + 5000))
                del numbers[4096:]
            else:
                assert graygen.verify(numbers).rank in (None, 4096)

    together(work)


def test_iteration_leaves_the_collector_on(together):
    def work(i):
        if i:
            return sum(1 for _ in graygen.cycle(14).subsets(range(14))) == 2**14
        return all(gc.isenabled() for _ in range(50_000))

    assert all(together(work))


@posix_only
@pytest.mark.parametrize("call", ["iter(cycle(60))", "iter(cycle(3000, 1, 3).ints())"])
def test_a_signal_handler_may_wait_for_a_thread_that_shares_the_iterator(alarm, call):
    shared, taken = made_by(graygen, call), []

    def handler():
        helper = threading.Thread(target=lambda: taken.append(next(shared)), daemon=True)
        helper.start()
        helper.join(20)
        raise Alarm

    for _ in range(10):
        with pytest.raises(Alarm):
            alarm(handler, 0.001)
            deque(shared, 0)
        assert taken.pop()
