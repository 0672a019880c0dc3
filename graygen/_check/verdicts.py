"""Judges records that may be read in several ways, for `files` and `tables`.

`reading.readings` lists the readings, and `distance` checks the words of each. Only the strictest
reading can give a pass. If it fails and another passes, the input is ambiguous: a ValueError.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .._arguments import Blank, show
from .._words.blocks import Block
from .distance import Checker, Rules, check_blocks
from .doubts import check_labels, check_pass
from .reading.batches import Batch, Disorder, Layout, LeftAside, Sample, batched, named, sampled
from .reading.hints import Hints
from .reading.readings import Findings, find_readings
from .reading.readings.forms import Numbers
from .reading.readings.reading import Reading
from .report import Report

SHOWN_LETTERS = 16


def check_records(
    batches: Iterator[Batch],
    layout: Layout,
    hints: Hints,
    rules: Rules,
    aside: LeftAside | None = None,
    disorder: Disorder | None = None,
) -> Report:
    """Return the report for the strictest reading, or raise if anything casts doubt on it.

    For a text file, reading the batches fills in `aside` and `disorder`.
    """
    sample, batches = sampled(batches)
    if not sample.records:
        raise ValueError(layout.why_empty)
    findings, aside = find_readings(sample, layout, hints), aside or LeftAside()
    for line, fields in findings.titles:
        aside.add(line, " ".join(fields))
    aside.notes += [
        f"{named(title)} is taken for a header; pass {hints.say('header', 0)} if it is a word"
        for title in findings.titles[-8:]
    ]
    reading, extent = findings.readings[0], _Extent()
    how = f"{reading}{f' in {layout.syntax}' * bool(layout.syntax)}"
    blocks = extent.follow(reading.blocks(batches, findings.body, aside))
    report = judge(blocks, how, rules)
    if sample.is_whole:
        deque(blocks, 0)  # after a fault, to learn where the words end
    if disorder:
        check_labels(disorder, reading, hints)
    confirm(report, sample, findings, rules)
    if layout.unit == "line":
        check_pass(report, findings, layout, rules)
        aside.notes += [str(extent), *[str(aside)] * bool(aside.count)]
    return replace(report, notes=(*aside.notes, *report.notes))


class _Extent:
    """The first and the last word of a file, for the note on what was judged."""

    def __init__(self) -> None:
        self.first = self.last = ""

    def follow(self, blocks: Iterable[Block]) -> Iterator[Block]:
        block = None
        for block in blocks:
            self.first = self.first or block.name(0)
            yield block
        self.last = block.name(len(block.rows) - 1) if block else ""

    def __str__(self) -> str:
        end = f"to {self.last}" if self.last else "on, and were read as far as the fault"
        return f"the words run from {self.first} {end}"


def judge(blocks: Iterable[Block], how: str, rules: Rules) -> Report:
    """Return the report on the words, with a note of `how` they were read and what was inferred."""
    checker = Checker(rules)
    blocks = rules.echo(blocks) if rules.echo else blocks
    report = checker.check(blocks)
    if rules.echo:
        deque(blocks, 0)  # the words after a fault are shown too
    inferred = [f"k={report.k}"] * (rules.k is None and report.k is not None)
    if rules.alphabet is None and rules.pools is None:
        letters = sorted(map(str, checker.positions.letters()), key=lambda x: (len(x), x))
        shown = " ".join(x if x.isalnum() else show(x) for x in letters[:SHOWN_LETTERS])
        inferred += [f"the letters {shown}{' ...' * (len(letters) > SHOWN_LETTERS)}"] * bool(shown)
    note = f"read as {how}" + f"; inferred {' and '.join(inferred)}" * bool(inferred)
    return replace(report, notes=(*report.notes, note))


def confirm(report: Report, sample: Sample, findings: Findings, rules: Rules) -> None:
    """Raise a ValueError if the report's fault may come from misreading the input.

    That is so if another reading passes the sample, or if a record of the sample is not understood.
    A fault after the sample stands, because all the valid steps before it support the reading.
    """
    if report:
        return
    reading, *others = findings.readings
    words = list(reading.blocks(batched(sample.records), findings.body, LeftAside()))
    if not sample.is_whole and report.count > sum(len(block.rows) for block in words):
        return
    is_near_miss = _is_near_miss(words)
    for other in others:
        if not (other.is_vacuous and is_near_miss) and _passes(other, sample, findings, rules):
            raise ValueError(_disagreement(report, reading, other, rules))


def _passes(reading: Reading, sample: Sample, findings: Findings, rules: Rules) -> bool:
    """Whether the sample has two or more words and no fault under this reading."""
    rules = rules._replace(cyclic=rules.cyclic and sample.is_whole)
    if reading.is_vacuous:  # it also represents numbers over any other alphabet, with any k
        rules = rules._replace(k=None)
    try:
        report = check_blocks(
            reading.blocks(batched(sample.records), findings.body, LeftAside()), rules
        )
    except ValueError:
        return False
    return bool(report) and report.count > 1


def _is_near_miss(blocks: list[Block]) -> bool:
    """Whether the words are numbers that form a complete binary code, apart from a few mistakes.

    They must be at least 12, fill their bits with at most one number missing, and have the same
    distance in three quarters of their steps. Such numbers are not meant in another alphabet.
    """
    numbers = [
        int.from_bytes(row.tobytes(), "little")
        for block in blocks
        if block.is_bits
        for row in np.packbits(np.asarray(block.rows)[:, ::-1], 1, bitorder="little")
    ]
    count = len(set(numbers))
    if count < 12 or count + 1 < 1 << max(numbers).bit_length():
        return False
    steps = Counter((a ^ b).bit_count() for a, b in pairwise(numbers) if a != b)
    return 4 * max(steps.values()) >= 3 * steps.total()


def _disagreement(report: Report, reading: Reading, other: Reading, rules: Rules) -> str:
    """Return the message for an input that fails as `reading` but passes as `other`."""
    say = rules.say
    ours = other.denial or reading.options
    ways = [f"{ours} for the first"] * bool(ours)
    ways += [f"{other.options} for the second"] * bool(other.options)
    advice = f"Pass {', or '.join(ways)}"
    if not other.options:
        advice += "; for the second, write the words in the order of reading"
    elif isinstance(reading.form, Numbers) and rules.n is None and not other.denial:
        sizes = f"{say('n', Blank('N'))} {say('alphabet', Blank('P'))}"
        advice += f"; numbers are words of bits unless {sizes} say otherwise"
    return f"it is wrong as {reading}, where {report.problem}; but it passes as {other}. {advice}"
