"""Whole processes, start-up included. Needs `head`, `cat` and `seq`."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from graygen._export.output import PIPE_BYTES

from .harness import Row, at_most, compare

# An installed package has its bytecode, so PYTHONDONTWRITEBYTECODE is ignored.
PYTHON = [sys.executable, "-E"]
GRAYGEN = [*PYTHON, "-m", "graygen"]
NAMES = "red,green,blue,grey"

VERIFY = """
import operator, sys
seen, last = set(), None
for line in sys.stdin:
    word = line[:-1].split(",") if "," in line else line
    assert line not in seen and (last is None or sum(map(operator.ne, word, last)) == 1)
    seen.add(line)
    last = word
"""
RANK = """
import sys, graygen
index = graygen.cycle(20).strings().index
for line in sys.stdin:
    print(index(line.strip()))
"""


def _run(command: list[str], source: Path | None = None) -> None:
    """graygen widens its pipe, so both sides get one that is wide already."""
    with (
        open(source or "/dev/null", "rb") as stdin,
        subprocess.Popen(
            ["cat"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, pipesize=PIPE_BYTES
        ) as reader,
    ):
        subprocess.run(command, stdin=stdin, stdout=reader.stdin, stderr=reader.stdin, check=True)


def _row(
    work: str,
    beside: str,
    ours: str,
    theirs: list[str],
    source: Path | None = None,
    target: float | None = None,
) -> Row:
    sides = partial(_run, [*GRAYGEN, *ours.split()], source), partial(_run, theirs, source)
    return compare(work, beside, *sides, target, agree=False)


def rows() -> Iterator[Row]:
    ours, zeros = f"generate -n 26 -k 7 --count {10**9 // 27}", f"head -c {10**9} /dev/zero"
    yield _row("`generate` of 1 GB of bits", "`head -c` of zeros", ours, zeros.split())
    ours = "generate -n 24 -k 7 --format int"
    yield _row("`generate` of 2^24 numbers", "`seq`", ours, ["seq", str(2**24)])
    with tempfile.TemporaryDirectory() as folder:
        bits, names, beside = (
            Path(folder, "bits.txt"),
            Path(folder, "names.csv"),
            "a loop in Python",
        )
        for path, options in (bits, "-n 20"), (names, f"--pool {NAMES} " * 10):
            _run([*GRAYGEN, "generate", *options.split(), "-o", str(path)])
            work = f"`verify` of 2^20 lines of {path.stem}"
            yield _row(work, beside, "verify", [*PYTHON, "-c", VERIFY], path)
        work, theirs = "`rank` of 2^20 lines", [*PYTHON, "-c", RANK]
        yield _row(work, f"{beside} on `index`", "rank -n 20", theirs, bits, at_most(1.5))
