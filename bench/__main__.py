"""Runs the groups of rows, and prints them as Markdown."""

from __future__ import annotations

import argparse

from . import bulk, callers, jobs, shell, small, step, words
from .report import HEADER, machine, table_row, write_page

GROUPS = {
    "small": (small.whole, small.lookups, small.new_pools, small.indexing),
    "callers": (
        callers.loops,
        callers.permanent,
        callers.numbers,
        callers.arrays,
        callers.mirrored,
    ),
    "words": (words.tuples, words.views, words.changes),
    "bulk": (bulk.fill, bulk.packed, bulk.change_arrays, bulk.lookups, bulk.threads),
    "step": (step.cython, step.loopless),
    "jobs": (jobs.verify,),
    "shell": (shell.generate, shell.verify, shell.startup),
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    either = parser.add_mutually_exclusive_group().add_argument
    either("--only", nargs="+", choices=GROUPS, default=GROUPS, help="run only these groups")
    either("--write", action="store_true", help="put the results in docs/performance.md")
    options = parser.parse_args()
    lines: list[str] = []

    def emit(line: str) -> None:
        print(line, flush=True)
        lines.append(line)

    emit(machine())
    for name in options.only:
        emit(f"\n### {name.capitalize()}\n\n{HEADER}")
        for rows in GROUPS[name]:
            for row in rows():
                emit(table_row(row))
    if options.write:
        write_page("\n".join(lines))


main()
