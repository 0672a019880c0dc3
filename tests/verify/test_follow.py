"""The native loop over a stream changes no report: it is compared with the definition."""

import random

import numpy as np
import pytest

import graygen
from graygen._check import seen
from graygen._words import blocks

pytestmark = pytest.mark.native

CODES = [
    graygen.cycle(11, 3),
    graygen.cycle(7, 1, 3),
    graygen.cycle(2, 2, 40),
    *(graygen.cycle(n, k)[:2000] for n, k in [(63, 1), (64, 40), (65, 3), (128, 2), (700, 5)]),
]
LAYOUTS = [np.asarray, np.asfortranarray, lambda x: np.hstack([x, x[::-1, :2]])[:, :-2]]


def first_fault(rows, k, at_most, trace):
    met = set()
    for rank, row in enumerate(rows):
        step = int((row != rows[rank - 1]).sum()) if rank else k
        is_step = 0 < step <= k if at_most else step == k
        if (not (is_step or step == 0)) if trace else (row.tobytes() in met or not is_step):
            return rank
        met.add(row.tobytes())
    return None


@pytest.mark.sampled
@pytest.mark.parametrize("code", CODES, ids=repr)
def test_faults_are_found_where_the_definition_says(kernel, code, monkeypatch):
    rng, follow, passed = random.Random(kernel + repr(code)), graygen._native.follow, []
    monkeypatch.setattr(
        graygen._native, "follow", lambda *x: passed.append(follow(*x)) or passed[-1]
    )
    for _ in range(12):
        monkeypatch.setattr(blocks, "BLOCK_LETTERS", rng.choice([2**21, 100 * code.n]))
        monkeypatch.setattr(seen, "SMALL_BITMAP", rng.choice([2**26, 2]))
        monkeypatch.setattr(seen, "SPARSITY", rng.choice([128, 1]))
        rows = code.to_numpy(np.uint8)
        i = rng.randrange(2, len(rows))
        match rng.randrange(5):
            case 0:
                rows[i, rng.choice([0, -1, rng.randrange(code.n)])] ^= rng.choice([1, 64, 128])
            case 1:
                rows = np.concatenate([rows[:i], rows[i - 2 :]])
            case 2:
                rows = np.concatenate([rows[:i], rows[i - 1 :]])
        at_most, trace = rng.random() < 0.3, rng.random() < 0.3
        k = code.k + at_most
        report = graygen.verify(
            rng.choice(LAYOUTS)(rows), k, cyclic=False, at_most=at_most, trace=trace
        )
        assert report.rank == first_fault(rows, k, at_most, trace)
    assert sum(count for count, _ in passed) > 1000
