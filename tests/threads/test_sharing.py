"""The promises about threads hold on both engines. test_races.py stresses the native one."""

import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import slow

import graygen


@pytest.fixture
def in_eight_threads():
    """Runs a function in eight threads that switch as often as Python allows."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    with ThreadPoolExecutor(8) as pool:
        yield lambda function: list(pool.map(function, range(8)))
    sys.setswitchinterval(interval)


@pytest.mark.slow
@pytest.mark.parametrize("threads", [2, 3, 16])
def test_any_number_of_threads_writes_the_same_bytes(engine, threads):
    size = 1_000_003 if engine is graygen and graygen.backend == "native" else 1003
    code = engine.product(*map(range, [2, 3, 5] * 6), k=4)[10**6 :][:size]
    for view in code, code.ints()[::-1], code[:1003].strings("-"):
        assert np.array_equal(view.to_numpy(threads=threads), view.to_numpy())
    for s in engine.combinations(range(11), 5), engine.permutations(range(6)):
        assert np.array_equal(s.to_numpy(threads=threads), s.to_numpy())
    out = bytearray(size * code.n)
    assert code.fill(out, threads=threads) == size and out == code.to_numpy("u1").tobytes()


@pytest.mark.sampled
@pytest.mark.parametrize(
    "start",
    [
        iter,
        lambda s: iter(s.digits()),
        lambda s: iter(s.ints()),
        lambda s: iter(s.strings()),
        lambda s: iter(s.strings("→")),
        lambda s: s.changes(),
    ],
)
@pytest.mark.parametrize("n", [9, slow(41)])
def test_threads_that_share_an_iterator_get_each_item_once(engine, in_eight_threads, start, n):
    code = engine.cycle(n, 3, "abc")[: 19_000 if engine is graygen else 1500]
    shared = start(code)
    shares = in_eight_threads(lambda _: [repr(item) for item in shared])
    assert sum(map(Counter, shares), Counter()) == Counter(map(repr, start(code)))


@pytest.mark.slow
def test_threads_that_share_a_sequence_need_no_lock(engine, in_eight_threads):
    code = engine.cycle(15 if engine is graygen and graygen.backend == "native" else 8, 5)
    expected = np.array(list(code))

    def agrees(thread):
        step, dtype = (-1) ** thread, f"u{2 ** (thread // 2)}"
        return all(
            np.array_equal(code[::step].to_numpy(dtype), expected[::step])
            and code.index(code[i]) == i
            for i in range(10)
        )

    assert all(in_eight_threads(agrees))


def test_threads_that_share_chunks_get_each_once(engine, in_eight_threads):
    code = engine.cycle(30, 3).ints()[
        : 400_000 if graygen.backend == "native" and engine is graygen else 900
    ]
    shared = code.chunks(len(code) // 100 + 1)
    chunks = [chunk for share in in_eight_threads(lambda _: list(shared)) for chunk in share]
    chunks.sort(key=lambda chunk: code.index(chunk[0]))
    assert np.concatenate(chunks).tolist() == list(code)
