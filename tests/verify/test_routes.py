"""Sequences, lists of integers and rows of any dtype take faster routes to the same reports."""

import random
from dataclasses import asdict, replace

import numpy as np
import pytest
from support import changes_and_run

import graygen
from graygen import verify
from graygen._check import seen

pytestmark = pytest.mark.native


def assert_same(report, words, **options):
    """An iterator of Python objects takes none of those routes."""
    listed = verify(iter(words), **options)
    # An iterator is counted up to its fault, and the notes on a fault depend on the size of blocks.
    expected = listed if listed else replace(listed, count=len(words), notes=report.notes)
    assert asdict(report) == asdict(expected)


@pytest.mark.sampled
@pytest.mark.parametrize(
    "call",
    [
        "cycle(10, 3)",
        "cycle(10, 4, fastest='first').ints()",
        "cycle(6, 2, 3).ints()",
        "cycle(64, order='long-run').ints()[-3000:]",
        "cycle(70, 3).ints()[2**66:][:900]",
        "cycle(70, fastest='first').ints()[:1024]",
        "cycle(66, 1, fastest='first').ints()[2**65 - 300:][:600]",
        "cycle(45, 1, 3).ints()[3**44:][:200]",
        "cycle(5, 2, 'ACGT')",
        "cycle(5, 2, 'ACGT').strings()",
        "cycle(9, 3, 'αβ', fastest='first').strings(', ')",
        "cycle(9).strings('0')",
        "cycle(2, 1, 30).strings(' ')",
        "cycle(2, 1, range(5, 1500, 5))[:3000]",
        "cycle(300, 7, 'ab')[5:400]",
        "product('ab', [0.5, None, [1]], range(3), 'x', [True, float('nan')], repeat=2, k=3)",
        "product(range(10**9), 'ab', [1, '1'], range(7, 27))[10**9:][:700]",
        "cycle(7, 1, [1, '1'])",
        "permutations('abcdef')",
        "permutations('abcdef').strings('-')",
        "fixed_weight(12, 5).strings()",
    ],
)
def test_a_sequence_gets_the_report_of_its_words(call):
    whole = eval(call, vars(graygen))
    for s in whole, whole[::-1], whole[3:-40], whole[::2]:
        words = list(s)
        letters = [{}] if "ints" in call else [{}, {"alphabet": 2}, {"alphabet": "ACG"}]
        for options in *letters, {"cyclic": False}, {"k": s.k + 1}, {"trace": True, "k": s.k}:
            assert_same(verify(s, **options), words, **options)


def test_subsets_get_the_report_of_their_bits():
    for s in graygen.combinations("abcdefghij", 4), graygen.cycle(8, 3).subsets("abcdefgh")[::3]:
        bits = [tuple(int(item in word) for item in "abcdefghij"[: s.n]) for word in s]
        assert_same(verify(s), bits)


def test_a_sequence_is_judged_by_the_words_that_it_makes(monkeypatch):
    def damaged(s, dtype=None):
        words = to_numpy(s, dtype)
        words[500:501, 0] ^= 1
        return words

    to_numpy = graygen.GraySequence.to_numpy
    monkeypatch.setattr(graygen.GraySequence, "to_numpy", damaged)
    assert verify(graygen.cycle(12)).rank == 500


def test_a_huge_word_does_not_hide_an_earlier_fault():
    assert verify([(0, 0), (1, 1), [0] * 2**21], 1).rank == 1
    assert verify([0, 1, 2, 3, 1 << 2**21]).rank == 2


def test_a_huge_sequence_ends_at_its_first_fault():
    assert verify(graygen.cycle(200)[::2], 1).rank == verify(graygen.cycle(30)[::2], 1).rank == 1


@pytest.mark.parametrize(
    "form", [list, tuple, lambda x: np.array(x, object), lambda x: list(map(np.uint64, x))]
)
@pytest.mark.parametrize("high", [0, 2**40, 2**63])
def test_so_does_a_list_of_integers(form, high):
    right = [high + (i ^ i >> 1) for i in range(1024)]
    for words in right, right[:-1], [*right[:700], right[698]], [*right, 2**64 - 1]:
        assert_same(verify(form(words)), words)


def test_a_list_that_only_begins_with_integers():
    right = [i ^ i >> 1 for i in range(1024)]
    assert verify([*right, 512 + 2**64], cyclic=False).count == 1025
    assert verify([False, True, *right[2:]]).is_maximum
    for last, error in (-1, ValueError), (np.int8(-1), ValueError), (1.0, TypeError):
        with pytest.raises(error, match="word 1024"):
            verify([*right, last])


LETTERS = {
    "f8": [0.1, 0.2, -np.inf, 0.0, 1e300],
    "f4": [0.5, 1.0, np.nan, 0.0, 3.0],
    ">f8": [0.1, 0.2, 0.3, 0.0, 0.5],
    "f2": [0.5, 1.0, 2.0, 0.0, 3.0],
    "g": [0.5, 1.0, 2.0, 0.0, 3.0],
    "i8": [-1000, 1000, 256, 0, 2**40],
    "i1": [-1, 1, 5, 0, -128],
    "U5": ["adam", "adamw", "", "sgd", "é"],
    "S3": [b"no", b"yes", b"", b"n", b"yet"],
}


@pytest.mark.sampled
@pytest.mark.parametrize("dtype", LETTERS)
@pytest.mark.parametrize("call", ["grid([4, 2, 3, 2, 4, 3])", "cycle(40, 30, 4)[:700]"])
def test_and_rows_of_any_dtype(dtype, call):
    rng, letters = random.Random(dtype), np.array(LETTERS[dtype], dtype)
    digits = eval(call, vars(graygen)).to_numpy()
    right = letters[(digits + np.arange(digits.shape[1])) % 4]  # the positions' letters differ
    for fault in "none", "letter", "swap", "retrace", "sign":
        words, i = right.copy(), rng.randrange(2, len(right))
        if fault == "letter":
            words[i, rng.randrange(words.shape[1])] = letters[4]
        elif fault == "swap":
            words[[i, 1]] = words[[1, i]]
        elif fault == "retrace":
            words = np.concatenate([words, words[-2:-1]]).astype(dtype)
        elif fault == "sign" and words.dtype.kind == "f":  # other bits, and yet the same letters
            words[i:][(words[i:] == 0) | np.isnan(words[i:])] *= -1
        for layout in words, np.asfortranarray(words), words[::-1]:
            assert_same(
                verify(layout, cyclic=False), list(map(tuple, layout.tolist())), cyclic=False
            )


def test_zero_and_its_negative_are_no_step():
    words = graygen.cycle(10, 1, [0.0, 1.0]).to_numpy()
    for padding in 0, 300:
        rows = np.pad(words, ((0, 0), (padding, 0)))
        rows[:, padding][512:] = -0.0
        assert verify(rows).rank == 512


def test_more_distinct_floats_than_a_byte_can_number():
    words = graygen.cycle(2, 1, 300).to_numpy(float) / 8
    assert verify(words).radices == (300, 300)
    words[80_000] = words[79_998]
    assert verify(words).rank == 80_000


@pytest.mark.sampled
@pytest.mark.parametrize("has_extension", [True, False])
@pytest.mark.parametrize(
    "call",
    [
        "cycle(64, 41)",
        "cycle(130, 101)",
        "cycle(600, 500)",
        "permutations(range(20))",
        "cycle(9, 9, 5)",
    ],
)
def test_sparse_words_are_all_remembered(monkeypatch, call, has_extension):
    """The keys move as the letters come to light: to other packings, and back to a bitmap."""
    monkeypatch.setattr(seen, "SMALL_BITMAP", 2**8)
    if not has_extension:
        monkeypatch.setattr(seen, "extension", lambda: None)
    words = eval(call, vars(graygen))[: 20_000 if "600" not in call else 3000].to_numpy()
    report = verify(words, cyclic=False)
    assert (report.transitions, report.shortest_run) == changes_and_run(words, False)
    for earlier in 0, 1, 700, len(words) - 2:
        again = np.concatenate([words, words[[earlier] * 40]])
        report = verify(again, words.shape[1], at_most=True)
        assert report.rank == len(words) and "repeats" in report.problem


@pytest.mark.parametrize("limbs", [1, 2, 5])
def test_the_hash_table_is_a_set(limbs):
    rng = np.random.default_rng(limbs)
    keys = np.unique(
        rng.integers(0, 2**16 if limbs == 1 else 9, (30_000, limbs), np.uint64), axis=0
    )
    keys = rng.permutation(np.unique(np.concatenate([keys, 0 * keys[:1], ~keys]), axis=0))
    keys = keys.view(f"S{8 * limbs}" if limbs > 1 else np.uint64).ravel()
    table, half = seen.LongKeys() if limbs > 1 else seen.HashTable(), len(keys) // 2
    assert table.add(keys[:half]) == half
    assert table.add(np.concatenate([keys[half:], keys[:1]])) == len(keys) - half
    assert not any(table.add(keys[i : i + 1]) for i in range(len(keys)))
    assert sorted(np.concatenate([*table.drain()]).tolist()) == sorted(keys.tolist())


def test_long_keys_with_one_hash_are_told_apart(monkeypatch):
    monkeypatch.setattr(seen, "_hashes_of", lambda keys: np.zeros(len(keys), np.uint64))
    keys, table = np.arange(40, dtype=np.uint64).view("S16"), seen.LongKeys()
    assert table.add(keys[:10]) == 10
    assert table.add(keys[[10, 11, 3]]) == table.add(keys[[12, 13, 12]]) == 2
