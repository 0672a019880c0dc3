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
    ("pairs-swapped.txt", "", 2, "--column NUMBER"),
    ("pairs-swapped.txt", "--column 2", 1, "at rank 5:"),
    ("printed.txt", "", 0, "count=8, k=1, n=3, p=2"),
    ("rows-swapped.txt", "", 1, "at rank 5:"),
    ("sharps.csv", "", 0, "count=4, k=1, n=2, p=2"),
    ("sharps.csv", "--pool C,D --pool 'a #1,a #2'", 0, "count=4, k=1, n=2, p=2"),
    ("simulation.log", "", 2, " ptr"),
    ("simulation.log", "--column ptr --trace", 1, "at rank 10: line 11 "),
    ("sized-counting.v", "", 1, "at rank 2:"),
    ("states-swapped.sv", "", 1, "at rank 5:"),
    ("table.h", "", 0, "count=16, k=1, n=4, p=2"),
    ("truth-table.md", "", 2, "1 Position, 2 Binary, 3 Gray"),
    ("truth-table.md", "--column Gray", 0, "count=8, k=1, n=3, p=2"),
    ("truth-table.md", "--column Binary", 1, "at rank 2:"),
    ("base-octal.h", "", 2, "C reads 011 as octal"),
    ("base-radix.coe", "", 1, "at rank 2:"),
    ("base-tick-d.v", "", 2, "does not fit in its stated size"),
    ("dots.txt", "", 0, "count=16, k=1, n=4, p=2"),
    ("labels-address.mif", "--column BEGIN", 2, "the label 2 after 3"),
    ("labels-counting.v", "", 2, "the label 2 after 3"),
    ("letter-case.csv", "", 1, "both 'SMALL' and 'small'"),
    ("one-line.coe", "", 2, "may be a setting"),
    ("one-line.coe", "--lines 2", 0, "count=8, k=1, n=3, p=2"),
    ("other-comment.asm", "", 2, "in a comment"),
    ("other-patched.py", "", 2, "changes the list"),
    ("other-pins.ino", "", 0, "in the list pins"),
    ("other-pins.ino", "--match 0x..", 1, "at rank 2:"),
    ("other-shape.m", "--column t", 2, "changes the list"),
    ("pic.asm", "", 2, "--column NUMBER"),
    ("pic.asm", "--match \"b'([01]+)'\"", 0, "count=8, k=1, n=3, p=2"),
    ("rows-lines.m", "", 2, "begins a list"),
    ("rows-lines.m", r"--match '(\d) (\d)'", 0, "count=4, k=1, n=2, p=2"),
    ("stimulus.v", "", 2, "from its # on"),
    ("stimulus.v", '--match "3\'b[01]+"', 0, "count=8, k=1, n=3, p=2"),
    ("transposed-labelled.csv", "", 2, "9 columns"),
    ("two-tables.rs", "", 2, "FORWARD on line 1, BACK on line 2"),
    ("two-tables.rs", "--lines 1", 0, "count=8, k=1, n=3, p=2"),
    ("two-tables.rs", "--lines 2", 1, "at rank 4:"),
    ("typo-last.txt", "--path", 2, "line 8 ('1OO')"),
    ("unknown-bits.mem", "", 2, "unknown bits"),
    ("vhdl-others.vhd", "", 2, "fills the rest"),
]


@pytest.mark.parametrize(("name", "options", "status", "text"), RESULTS)
def test_a_sample_gets_its_result(cli, name, options, status, text):
    done = cli(f"verify {shlex.quote(str(FOLDER / name))} {options}")
    assert done.status == status
    assert text in done.err + done.out and bool(done.out) == (status < 2)


def test_every_sample_has_a_result():
    assert {path.name for path in FOLDER.iterdir()} == {name for name, *_ in RESULTS}
