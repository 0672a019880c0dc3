"""`graygen verify`."""

from __future__ import annotations

import os
import sys
from contextlib import nullcontext

from .._files.reading import Hints, read_file
from .._verify import Report
from .._verify.distance import Rules, check_blocks
from .._words.given import read_letters, read_pools
from .._words.pools import Pool
from .options import Letters
from .progress import progress


def run(
    file: str,
    letters: Letters,
    k: int | None,
    path: bool,
    at_most: bool,
    format: str | None,
    header: int | None,
    numbered: bool,
    pad: bool,
) -> int:
    is_stdin = file == "-"
    if is_stdin and (sys.stdin is None or sys.stdin.isatty()):
        raise ValueError("give a FILE to check, or send words to standard input")
    alphabet, pools = letters.alphabet(), letters.pools()
    if pad and pools is None:
        raise ValueError("--pad needs the length of the words; give it with -n")
    hints = Hints(file, format, pools, alphabet, header, numbered, pad)
    rules = Rules(
        k=k,
        alphabet=None if alphabet is None else Pool(read_letters("the alphabet", alphabet)),
        pools=read_pools(pools) if pools and letters.pool else None,
        cyclic=not path,
        at_most=at_most,
        n=letters.n,
    )
    with (
        nullcontext(sys.stdin.buffer) if is_stdin else open(file, "rb") as stream,
        progress(os.fstat(stream.fileno()).st_size or None, "B", True) as count,
    ):

        def read(size: int) -> bytes:
            data = stream.read(size)
            count(len(data))
            return data

        try:
            report = check_blocks(read_file(read, hints, _note), rules)
            if not report.count:
                raise ValueError("it holds no words")
            if report and report.count == 1 and alphabet is None and not letters.pool:
                raise ValueError(
                    "it holds one line, so there is no step to check; put one word on each line"
                )
        except (TypeError, ValueError) as error:
            raise ValueError(f"{'standard input' if is_stdin else file}: {error}") from None
    verdict = _verdict(report, rules).encode(sys.stdout.encoding, "backslashreplace")
    print(verdict.decode(sys.stdout.encoding))
    return 0 if report else 1


def _note(message: str) -> None:
    print(f"graygen: note: {message}", file=sys.stderr)


def _verdict(report: Report, rules: Rules) -> str:
    if not report:
        return f"invalid at rank {report.rank}: {report.problem}"
    radices = report.radices or ()
    letters = f"p={radices[0]}" if len(set(radices)) == 1 else f"sizes={list(radices)}"
    k = f"k{'<=' if rules.at_most else '='}{report.k}, " if report.k else ""
    return (
        f"valid {'cycle' if rules.cyclic else 'path'}: count={report.count}, {k}n={len(radices)}, "
        f"{letters}; {'' if report.is_maximum else 'not '}of maximum length"
    )
