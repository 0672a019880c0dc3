"""`graygen verify`."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from contextlib import nullcontext

from .._verify import Report
from .._verify.distance import Rules, check_blocks
from .._words.pools import Pool, make_pools
from .code import alphabet_of, pools_of
from .progress import progress
from .reading import read_file


def run(options: Namespace) -> int:
    is_stdin = options.file == "-"
    if is_stdin and (sys.stdin is None or sys.stdin.isatty()):
        raise ValueError("give a FILE to check, or send words to standard input")
    if options.pad and pools_of(options) is None:
        raise ValueError("--pad needs the length of the words; give it with -n")
    alphabet = alphabet_of(options)
    pools = pools_of(options) if options.pool else None
    rules = Rules(
        k=options.k,
        alphabet=None if alphabet is None else Pool("the alphabet", alphabet),
        pools=None if pools is None else make_pools(pools),
        cyclic=not options.path,
        at_most=options.at_most,
        n=options.n,
    )
    with (
        nullcontext(sys.stdin.buffer) if is_stdin else open(options.file, "rb") as stream,
        progress(os.fstat(stream.fileno()).st_size or None, "B", True) as count,
    ):

        def read(size: int) -> bytes:
            data = stream.read(size)
            count(len(data))
            return data

        try:
            report = check_blocks(read_file(read, options), rules)
            if not report.count:
                raise ValueError("it holds no words")
            if report and report.count == 1 and alphabet is None and pools is None:
                raise ValueError(
                    "it holds one line, so there is no step to check; put one word on each line"
                )
        except (TypeError, ValueError) as error:
            raise ValueError(f"{'standard input' if is_stdin else options.file}: {error}") from None
    verdict = _verdict(report, rules).encode(sys.stdout.encoding, "backslashreplace")
    print(verdict.decode(sys.stdout.encoding))
    return 0 if report else 1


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
