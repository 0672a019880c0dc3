"""Whole processes, start-up included. Needs `head`, `cat`, `seq`, `wc` and GNU `time`."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from graygen._export.output import PIPE_BYTES

from .cases import Tuples, lengthened, uniform, varied
from .harness import LIMIT, Row, Work, label, race, speed_at_least, time_at_most

# An installed package has its bytecode, so PYTHONDONTWRITEBYTECODE is ignored.
PYTHON = [sys.executable, "-E"]
GRAYGEN = [*PYTHON, "-m", "graygen"]
GB = 10**9
LINES = 2**24
NAMES = [
    f"{shade}{colour}"
    for shade in ("", "dark", "light", "pale")
    for colour in ("red", "green", "blue", "grey")
]
BY_HAND = """
import operator, sys
seen, last = set(), None
for line in open(sys.argv[1]):
    word = line[:-1].split(sys.argv[2])
    assert line not in seen and (last is None or sum(map(operator.ne, word, last)) == 1)
    seen.add(line)
    last = word
"""


def _into_pipe(command: list[str]) -> None:
    # graygen widens its pipe, so both sides get one that is wide already.
    with subprocess.Popen(
        ["cat"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, pipesize=PIPE_BYTES
    ) as reader:
        subprocess.run(command, stdout=reader.stdin, check=True)


def _memory(work: str, case: str, command: list[str], limit: float) -> Row:
    # A child of this large process would start with its high-water mark; one of `time` does not.
    done = subprocess.run(
        ["time", "-f", "%M", *command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=True,
    )
    peak = int(done.stderr.split()[-1]) * 1024
    return Row(f"{work}, peak memory", case, LIMIT, peak, limit, time_at_most(1), "bytes")


def generate() -> Iterator[Row]:
    work = "`graygen generate`, 1 GB"
    for s in lengthened(uniform(), GB):
        count = GB // (s.n + 1)
        options = f"-p {s.radices[0]} -n {s.n} -k {s.k} --count {count}"
        command = [*GRAYGEN, "generate", *options.split()]
        times = race(
            lambda command=command: _into_pipe(command),  # type: ignore[misc]
            lambda: _into_pipe(["head", "-c", str(GB), "/dev/zero"]),
            1,
        )
        yield Row(work, label(s), "`head -c`", *times, speed_at_least(0.5))
    yield _memory(work, label(s), command, 100e6)


def numerals() -> Iterator[Row]:
    for s in lengthened(varied(), LINES, 1):
        for format in "int", "hex":
            yield _numerals(s, format)


def _numerals(s: Tuples, format: str) -> Row:
    command = [*GRAYGEN, "generate", "-k", str(s.k), "--count", str(LINES), "--format", format]
    for size in s.radices:
        command += ["--pool", ",".join(map(str, range(size)))]
    times = race(lambda: _into_pipe(command), lambda: _into_pipe(["seq", str(LINES)]), 1)
    work = f"`graygen generate --format {format}`, 2^24 lines"
    return Row(work, label(s), "`seq`", *times, time_at_most(2))


def _written(folder: str, options: str, suffix: str = "txt") -> list[str]:
    """Have `generate` write a file, and return the command that checks it."""
    path = str(Path(folder, f"words.{suffix}"))
    subprocess.run([*GRAYGEN, "generate", *options.split(), "-o", path], check=True)
    return [*GRAYGEN, "verify", "--path", path]


def _quietly(command: list[str]) -> Work:
    return lambda: subprocess.run(command, capture_output=True, check=True)


def verify() -> Iterator[Row]:
    work = "`graygen verify`, 2^24 lines"
    cases = {
        "(2, 24, 1)": "-n 24",
        "(4, 12, 1), ACGT": "-n 12 --letters ACGT",
        "(2, 24, 7)": "-n 24 -k 7",
    }
    with tempfile.TemporaryDirectory() as folder:
        for case, options in cases.items():
            command = _written(folder, options)
            times = race(_quietly(command), _quietly(["wc", "-l", command[-1]]), 1)
            yield Row(work, case, "`wc -l`", *times, time_at_most(16))
        yield _memory(work, case, command, 100e6)


def long_letters() -> Iterator[Row]:
    work, count = "`graygen verify`, 2^20 lines of names", 2**20
    with tempfile.TemporaryDirectory() as folder:
        for n, suffix in (5, "txt"), (10, "csv"):
            pool = ",".join(NAMES[: round(count ** (1 / n))])
            command = _written(folder, f"--pool {pool} " * n, suffix)
            by_hand = [*PYTHON, "-c", BY_HAND, command[-1], "," if suffix == "csv" else " "]
            times = race(_quietly(command), _quietly(by_hand), count)
            yield Row(work, f"n={n}, {suffix}", "a loop in Python", *times, time_at_most(1))
            yield Row(work, f"n={n}, {suffix}", LIMIT, times[0], 2e-6, time_at_most(1))


def long_words() -> Iterator[Row]:
    work, count = "`graygen verify`, 7,500 long words", 7500
    for suffix in "txt", "npy":
        with tempfile.TemporaryDirectory() as long, tempfile.TemporaryDirectory() as short:
            ours = _written(long, f"-n 4000 -k 3 --count {count}", suffix)
            theirs = _written(short, f"-n 400 -k 3 --count {count}", suffix)
            times = race(_quietly(ours), _quietly(theirs), 1)
            yield Row(work, f"(2, 4000, 3), {suffix}", "n = 400", *times, time_at_most(10))
            yield _memory(work, f"30 MB, {suffix}", ours, 120e6)


def startup() -> Iterator[Row]:
    timed = "import time; t = time.perf_counter(); import graygen; print(time.perf_counter() - t)"
    best = min(float(subprocess.check_output([*PYTHON, "-c", timed])) for _ in range(10))
    yield Row("`import graygen`", "", LIMIT, best, 0.030, time_at_most(1))
