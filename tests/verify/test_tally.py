"""`transitions` and `shortest_run` follow their definitions, however the words arrive."""

import random
from pathlib import Path

import numpy as np
import pytest
from support import changes_and_run

import graygen
from graygen._check import distance
from graygen._words import blocks

CODES = {
    "reflected": graygen.cycle(11),
    "three changes": graygen.cycle(11, 3),
    "long runs": graygen.cycle(12, order="long-run"),
    "very long runs": graygen.cycle(24, order="long-run")[5000:9000],
    "balanced": graygen.cycle(10, 3, order="balanced"),
    "still positions": graygen.product(*map(range, (1, 3, 5, 1, 2, 7, 4, 3, 1)), k=2),
    "a window": graygen.cycle(40, 3)[2**30 :][:2000],
    "long words": graygen.cycle(100, 33)[:1500],
    "one weight": graygen.fixed_weight(12, 5),
    "few": graygen.cycle(3),
}


def as_file(rows):
    Path("words.txt").write_text("".join("".join(map(str, row)) + "\n" for row in rows.tolist()))
    return Path("words.txt")


FORMS = {
    "array": np.asarray,
    "fortran": np.asfortranarray,
    "tuples": lambda rows: map(tuple, rows.tolist()),
    "strings": lambda rows: ["".join("abcdefgh"[d] for d in row) for row in rows.tolist()],
    "floats": lambda rows: rows / 2,
    "file": as_file,
}


def stats(report):
    assert report, report.problem
    return report.transitions, report.shortest_run


@pytest.mark.sampled
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", CODES)
def test_cycles_and_paths(name, form, monkeypatch):
    rng, rows = random.Random(name + form), CODES[name].to_numpy(np.uint8)
    closes = (rows[0] != rows[-1]).sum() == CODES[name].k
    for _ in range(4):
        monkeypatch.setattr(blocks, "BLOCK_LETTERS", rng.choice([2**21, 100 * rows.shape[1]]))
        monkeypatch.setattr(distance, "MIN_PIECE", rng.choice([256, 3]))
        cyclic = closes and rng.random() < 0.5
        words = np.roll(rows, rng.randrange(len(rows)), 0) if closes else rows
        words = words if cyclic else words[: rng.randint(len(rows) // 2, len(rows))]
        options = {"format": "text", "n": rows.shape[1]} if form == "file" else {}
        report = graygen.verify(FORMS[form](words), cyclic=cyclic, **options)
        assert stats(report) == changes_and_run(words, cyclic)


@pytest.mark.parametrize("listed", [np.asarray, np.ndarray.tolist])
@pytest.mark.parametrize("name", ["reflected", "three changes", "long runs", "few"])
def test_numbers_count_from_their_highest_bit(name, listed, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_LETTERS", 1000)  # so the words grow longer on the way
    s = CODES[name]
    assert stats(graygen.verify(listed(s.ints().to_numpy()))) == changes_and_run(s.to_numpy())


@pytest.mark.parametrize("n", [7, 12, 25])
def test_one_short_run_is_found_wherever_it_stands(kernel, n, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_LETTERS", 1100 * (n + 1))
    rows = graygen.cycle(n, order="long-run")[:1500].to_numpy()
    places = [1, 2, 30, 31, 32, 33, *range(476, 484), *range(508, 515), *range(1096, 1103)]
    for at in (x for x in [*places, len(rows) - 4, len(rows) - 3] if x < len(rows) - 2):
        for run in (1, 2, 3):
            pulse = np.zeros((len(rows), 1), rows.dtype)
            pulse[at : at + run] = 1
            words = np.hstack([rows, pulse])
            expected = changes_and_run(words, False)
            assert stats(graygen.verify(words, 2, cyclic=False, at_most=True)) == expected


def test_a_run_around_the_cycle():
    rows = graygen.cycle(10, order="long-run").to_numpy()
    for before, after in [(1, 1), (2, 1), (0, 3), (3, 0), (2, 3)]:
        pulse = np.zeros((len(rows), 1), rows.dtype)
        pulse[:after] = pulse[len(rows) - before :] = 1
        words = np.hstack([pulse, rows])
        for given in (words, words.tolist()):
            assert graygen.verify(given, 2, at_most=True).shortest_run == before + after


def test_the_rests_of_a_trace_lengthen_its_runs():
    rows = graygen.cycle(9).to_numpy().repeat(3, 0)
    report = graygen.verify(np.vstack([rows, rows[::-1]]), trace=True)
    assert stats(report) == (tuple(2 * 2**i for i in range(9)), 6)


@pytest.mark.parametrize(
    ("words", "cyclic", "expected"),
    [
        (["00", "01", "11", "10"], True, ((2, 2), 2)),
        (["00", "01", "11"], False, ((1, 1), None)),
        (["0", "1"], True, ((2,), 1)),
        (["ab"], True, ((0, 0), None)),
    ],
)
def test_by_hand(words, cyclic, expected):
    assert stats(graygen.verify(words, cyclic=cyclic)) == expected


def test_the_papers_cycle_is_uneven():
    assert graygen.verify(graygen.cycle(8, 3)).transitions == (254, 254, 12, 8, 16, 32, 64, 128)


def test_there_are_none_for_a_fault_or_a_relation():
    for report in graygen.verify([0, 1, 2, 3]), graygen.verify([0, 1], relation=int.__ne__):
        assert (report.transitions, report.shortest_run) == (None, None)


def test_the_shell_prints_them(cli):
    as_file(graygen.cycle(4).to_numpy())
    lines = cli("verify --stats words.txt").out.splitlines()
    assert lines[1:] == ["transitions: 2 2 4 8", "shortest run: 2"]
    assert cli("verify words.txt").out.splitlines() == lines[:1]
    Path("words.txt").write_text("00\n01\n11\n")
    assert cli("verify --stats --path words.txt").out.endswith("shortest run: none\n")
    assert "transitions" not in cli("verify --stats words.txt").out
