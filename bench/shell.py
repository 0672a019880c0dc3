"""Whole processes, start-up included. Needs `head`, `cat`, `seq` and GNU `time`."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from graygen._files.output import PIPE_BYTES

from .cases import Tuples, lengthened, uniform, varied
from .harness import Row, label, race, speed_at_least, time_at_most

GRAYGEN = [sys.executable, "-m", "graygen"]
GB = 10**9
LINES = 2**24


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
    return Row(f"{work}, peak memory", case, "the limit", peak, limit, time_at_most(1), "bytes")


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


def verify() -> Iterator[Row]:
    work, case = "`graygen verify`, 2^24 lines", "(2, 24, 1)"
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "words.txt"))
        subprocess.run([*GRAYGEN, "generate", "-n", "24", "-o", path], check=True)
        command = [*GRAYGEN, "verify", path]
        times = race(lambda: _into_pipe(command), lambda: _into_pipe(["cat", path]), 1)
        yield Row(work, case, "`cat`", *times, None)
        yield _memory(work, case, command, 300e6)


def startup() -> Iterator[Row]:
    timed = "import time; t = time.perf_counter(); import graygen; print(time.perf_counter() - t)"
    with tempfile.TemporaryDirectory() as cache:  # an installed package has its bytecode
        command = [sys.executable, "-E", "-X", f"pycache_prefix={cache}", "-c", timed]
        best = min(float(subprocess.check_output(command)) for _ in range(10))
    yield Row("`import graygen`", "", "the limit", best, 0.030, time_at_most(1))
