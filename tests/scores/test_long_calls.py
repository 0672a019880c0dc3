"""Ctrl-C, the GIL and memory, in calls that would go on for a long time."""

import threading
import time
from itertools import count

import numpy as np
import pytest
from support import Alarm, linux_only, posix_only, ring, run_python

import graygen
from graygen._scores import methods


def vast(*shape):
    """Numbers among which nearly every score has to be refined."""
    numbers = np.random.default_rng(0).normal(size=shape)
    numbers.flat[0] = 1e200
    return numbers


ENDLESS = {
    "blocks": lambda: graygen.cycle(50).scores(np.ones(50), np.eye(50)),
    "steps": lambda: graygen.permutations(range(19)).scores(np.arange(19.0)),
    "packed": lambda: graygen.cycle(50, 3)[::5].scores(np.ones(50)),
    "long leaps": lambda: graygen.fixed_weight(900, 400)[:: 3**99][: 2**60].scores(np.ones(900)),
    "no tables": lambda: graygen.cycle(1100, 99)[: 2**60].scores(quadratic=np.eye(1100)),
    "refined": lambda: graygen.cycle(300)[: 2**60].scores(quadratic=vast(300, 300)),
}


@posix_only
@pytest.mark.native
@pytest.mark.resources
@pytest.mark.parametrize("name", ENDLESS)
@pytest.mark.parametrize(
    "call", ["min()", "count_between(0, 7, threads=2)", "histogram([0, 1e9], progress=True)"]
)
def test_a_scan_answers(monkeypatch, alarm, name, call):
    monkeypatch.setattr(methods, "ALWAYS_SCANNED", 2**63)
    scores, began = ENDLESS[name](), time.process_time()
    with pytest.raises(Alarm):
        alarm(ring, 0.1)
        eval(f"scores.{call}", {"scores": scores})
    assert time.process_time() - began < 1.5


@posix_only
def test_an_interrupted_iterator_loses_no_score(engine, alarm):
    n = 22 if engine is graygen and graygen.backend == "native" else 11
    scores = engine.cycle(n).scores(np.arange(n) ** 2)
    items, got = iter(scores), []
    for interrupts in count():
        try:
            alarm(ring, 0.001 + interrupts / 1000)
            got.extend(items)
            alarm(ring, 0)
            break
        except Alarm:
            pass
    assert interrupts and got == scores.to_numpy().tolist()


@pytest.mark.native
def test_threads_may_share_scores_and_their_iterator():
    scores = graygen.cycle(16).scores(2 ** np.arange(16))
    items, got = iter(scores), []

    def work():
        got.append([scores.max()])
        got.append(list(items))

    threads = [threading.Thread(target=work) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(x for part in got for x in part) == [*range(2**16), *[2**16 - 1] * 3]


@linux_only
@pytest.mark.native
@pytest.mark.resources
def test_a_scan_takes_little_memory_and_leaks_none():
    code = """
    import numpy, graygen
    from graygen._scores import methods

    methods.ALWAYS_SCANNED = 2**63

    def peak():
        return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024

    q = numpy.random.default_rng(0).normal(size=(36, 36))
    scores = graygen.cycle(36).scores(quadratic=q)
    scores[: 2**31].smallest(100, threads=2)
    scores[2**35 :][: 2**30].ranks_between(None, -90)
    print(peak())
    for _ in range(300):
        scores[: 2**20].min(), scores[: 2**16 : 3].min()
        graygen.cycle(36, 3)[: 2**15].scores(quadratic=q).max()
    print(peak())
    """
    first, last = map(int, run_python(code).stdout.split())
    assert first < 100e6 and last - first < 5e6
