"""Small files in layouts that people use, each with its right result."""

import shlex
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "samples"

RESULTS = [
    ("answer.json", "", 0, "count=8, k=1, n=3, p=2"),
    ("bullets-counting.md", "", 1, "at rank 2:"),
    ("first-step.txt", "", 1, "k was inferred from the first step"),
    ("first-step.txt", "-k 1", 1, "at rank 1:"),
    ("frame.csv", "", 0, "count=8, k=1, n=3, p=2"),
    ("hex-swapped.mem", "", 2, "--format hex"),
    ("hex-swapped.mem", "--format hex", 1, "at rank 8:"),
    ("knob.txt", "", 1, "--trace"),
    ("knob.txt", "--trace", 0, "count=11, k=1, n=2, p=2"),
    ("loaded.mem", "", 0, "count=8, k=1, n=3, p=2"),
    ("pairs-swapped.txt", "", 2, "--column 2"),
    ("pairs-swapped.txt", "--column 2", 1, "at rank 5:"),
    ("printed.txt", "", 0, "count=8, k=1, n=3, p=2"),
    ("rows-swapped.txt", "", 1, "at rank 5:"),
    ("sharps.csv", "", 0, "count=4, k=1, n=2, p=2"),
    ("sharps.csv", "--pool C,D --pool 'a #1,a #2'", 0, "count=4, k=1, n=2, p=2"),
    ("simulation.log", "", 2, "--column ptr"),
    ("simulation.log", "--column ptr --trace", 1, "at rank 10: line 11 "),
    ("sized-counting.v", "", 1, "at rank 2:"),
    ("states-swapped.sv", "", 1, "at rank 5:"),
    ("table.h", "", 0, "count=16, k=1, n=4, p=2"),
    ("truth-table.md", "", 2, "1 Position, 2 Binary, 3 Gray"),
    ("truth-table.md", "--column Gray", 0, "count=8, k=1, n=3, p=2"),
    ("truth-table.md", "--column Binary", 1, "at rank 2:"),
]


@pytest.mark.parametrize(("name", "options", "status", "text"), RESULTS)
def test_a_sample_gets_its_result(cli, name, options, status, text):
    done = cli(f"verify {shlex.quote(str(FOLDER / name))} {options}")
    assert done.status == status
    assert text in (done.err if status == 2 else done.out)


def test_every_sample_has_a_result():
    assert {path.name for path in FOLDER.iterdir()} == {name for name, *_ in RESULTS}
