"""Small files in layouts that people use, each with its right result."""

import shlex
from pathlib import Path

import pytest
from cases import suggested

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
    ("truth-table.md", "", 2, "1 Position, 2 Binary, 3 Gray"),
    ("truth-table.md", "--column Gray", 0, "count=8, k=1, n=3, p=2"),
    ("truth-table.md", "--column Binary", 1, "at rank 2:"),
    ("dots.txt", "", 0, "count=16, k=1, n=4, p=2"),
    ("empty-bit-column.csv", "", 2, "the column b0 is empty"),
    ("empty-column.csv", "", 2, "the column gray is empty"),
    ("header-only.csv", "", 2, "it holds no words"),
    ("letter-case.csv", "", 1, "both 'SMALL' and 'small'"),
    ("numeric-key.json", "--column 3", 0, "count=8, k=1, n=3, p=2"),
    ("quoted-letters.csv", "--format csv -n 2", 0, "count=4, k=1, n=2, p=2"),
    ("transposed-labelled.csv", "", 2, "9 columns"),
    ("typo-last.txt", "--path", 2, "line 8 ('1OO')"),
    ("unknown-bits.mem", "", 2, "unknown bits"),
    ("base-octal.h", "", 2, "is in doubt"),
    ("decoder.vhd", "--column g", 2, "decoder.vhd is not a plain list or table"),
    ("labels-swapped.v", "--match \"3'd(?P<index>\\d).*(3'b[01]+)\"", 2, "line 4 has the index 3"),
    ("missing-comma.py", "", 2, "lacks a comma"),
    ("other-shape.m", "--column t", 2, "not a plain list or table"),
    ("other-pins.ino", "--match 0x..", 1, "at rank 2:"),
    ("pic.asm", "--match \"b'([01]+)'\"", 0, "count=8, k=1, n=3, p=2"),
    ("row-commented-out.c", "--match '0b[01]+'", 2, "line 5 begins with //"),
    ("rows-lines.m", r"--match '(\d) (\d)'", 0, "count=4, k=1, n=2, p=2"),
    ("table.h", "--lines 3-6", 0, "count=16, k=1, n=4, p=2"),
    ("unsized.v", "", 2, "is in doubt"),
]

# Files that are refused, and what each command that is suggested then gives.
SUGGESTED = {
    "base-octal.h": [],
    "base-radix.coe": [(1, "at rank 2:")],
    "base-tick-d.v": [(2, "does not fit in its stated size")],
    "decoder.vhd": [(0, "count=4, k=1, n=2, p=2")],
    "labels-address.mif": [(2, "line 8 has the index 3 after 1")],
    "labels-counting.v": [(2, "line 4 has the index 3 after 1")],
    "labels-swapped.v": [(2, "line 4 has the index 3'd3 after 3'd1")],
    "list-of-tables.js": [(0, "count=4, k=1, n=2, p=2")],
    "missing-comma.py": [],
    "notes.md": [(0, "count=8, k=1, n=3, p=2")],
    "numeric-key.json": [(0, "count=8,"), (0, "count=4,")],
    "one-line.coe": [(0, "count=8, k=1, n=3, p=2")],
    "other-comment.asm": [(1, "at rank 2:")],
    "pairs-swapped.txt": [(1, "at rank 5:")],
    "pic.asm": [(0, "count=8, k=1, n=3, p=2")],
    "row-commented-out.c": [(1, "at rank 3:")],
    "rows-lines.m": [(0, "count=4, k=1, n=2, p=2")],
    "simulation.log": [(1, "--trace")],
    "stimulus.v": [(0, "count=8, k=1, n=3, p=2")],
    "table.h": [(0, "count=16, k=1, n=4, p=2")],
    "truth-table.md": [(0, "count=8, k=1, n=3, p=2")],
    "two-tables.rs": [(0, "count=8, k=1, n=3, p=2"), (1, "at rank 4:")],
    "unsized.v": [],
    "vhdl-others.vhd": [],
}


@pytest.mark.parametrize(("name", "options", "status", "text"), RESULTS)
def test_a_sample_gets_its_result(cli, name, options, status, text):
    done = cli(f"verify {shlex.quote(str(FOLDER / name))} {options}")
    assert done.status == status
    assert text in done.err + done.out and bool(done.out) == (status < 2)


@pytest.mark.parametrize("name", SUGGESTED)
def test_what_is_suggested_gets_its_result(cli, name):
    refused = cli(f"verify {shlex.quote(str(FOLDER / name))}")
    assert refused.status == 2
    for command, (status, text) in zip(suggested(refused), SUGGESTED[name], strict=True):
        done = cli(command)
        assert done.status == status and text in done.err + done.out, (command, done)


def test_every_sample_has_a_result():
    assert {path.name for path in FOLDER.iterdir()} == {*(x for x, *_ in RESULTS), *SUGGESTED}
