"""An array gets the same report as the list of its words."""

import random

import numpy as np
import pytest

import graygen

pytestmark = pytest.mark.native

CODES = {
    "bits": graygen.cycle(11, 3),
    "half the bits": graygen.cycle(12, 4),
    "mixed": graygen.product(*map(range, (3, 5, 1, 2, 7, 4, 3)), k=3),
    "short rows": graygen.cycle(3, 2, 12),
    "signs": graygen.cycle(11, 1, [-1, 1]),
    "characters": graygen.cycle(5, 2, "ACGT"),
    "booleans": graygen.cycle(11, 1, [False, True]),
    "a window": graygen.cycle(40, 3)[2**30 - 1 :][:2000][1:],
    "a rare letter": graygen.cycle(9, 1, 3)[: 3**7 + 3][::-1],
    "numbers": graygen.cycle(11, 3).ints(),
    "high numbers": graygen.cycle(64).ints()[2**63 :][:2048],
}
LAYOUTS = [np.asarray, np.asfortranarray, lambda x: x.repeat(2, -1)[..., ::2]]


def spoil(rng, words):
    i, j = (rng.choice([0, 1, 510, 511, 512, -2, -1, rng.randrange(len(words))]) for _ in "ij")
    fault = rng.choice(["swap", "repeat", "drop", "letter", "retrace", "none"])
    if fault == "swap":
        words[[i, j]] = words[[j, i]]
    elif fault == "repeat":
        words[i] = words[j]
    elif fault == "drop":
        return np.delete(words, i, 0)
    elif fault == "retrace":  # every step is of the right length
        return np.concatenate([words, words[-2:-3:-1]])
    elif fault == "letter":
        flat = words.reshape(len(words), -1)
        others = {"U": ["B", "Ł"], "b": [False, True]}.get(words.dtype.kind, [0, 1, 2, 100])
        flat[i, rng.randrange(flat.shape[1])] = rng.choice(others)
    return words


@pytest.mark.parametrize("name", CODES)
def test_right_arrays_pass_and_wrong_ones_get_the_same_report(kernel, name):
    rng, s = random.Random(name + kernel), CODES[name]
    right = s.to_numpy()
    assert graygen.verify(right, cyclic=False).k == s.k
    for _ in range(8):
        words = right.copy()
        if words.ndim == 2 and words.dtype.kind in "iu":
            words = words.astype(rng.choice([words.dtype, "i1", "i2", "i4", "i8"]))
        words = rng.choice(LAYOUTS)(spoil(rng, words))
        options = {"cyclic": rng.random() < 0.5, "at_most": rng.random() < 0.3}
        options["k"] = rng.choice([None, None, s.k, s.k + 1])
        if words.ndim == 2:
            options["pools"] = rng.choice([None, s.pools, [s.pools[0][:1], *s.pools[1:]]])
        ours, theirs = (graygen.verify(x, **options) for x in (words, words.tolist()))
        # With at_most, a faulty sequence's k is that of the blocks read so far.
        assert ours == theirs or (options["at_most"] and ours.problem == theirs.problem)


@pytest.mark.parametrize("letter", [256, -256, 2**40])
def test_a_wide_letter_does_not_pass_for_its_lowest_byte(kernel, letter):
    words = graygen.cycle(12).to_numpy(np.int64)
    words[1234, 0] += letter
    assert graygen.verify(words).rank == 1234


def test_an_explicit_byte_order():
    words = graygen.cycle(8).ints().to_numpy()
    for order in "<>":
        assert graygen.verify(words.astype(words.dtype.newbyteorder(order))).is_maximum


def test_true_is_one_letter_whatever_its_byte():
    raw = graygen.cycle(7, 1, 3).to_numpy()
    assert graygen.verify(raw) and graygen.verify(raw.view(bool)).rank == 2
