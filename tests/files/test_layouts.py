"""Every layout, crossed with right and broken codes, gets the verdict of its words alone."""

import csv
import math
import random
import re
from pathlib import Path

import pytest
from cases import CASES, FAULTS, spoiled, suggested
from support import distance
from writers import BITS, saved

from graygen._check.reading import lines


def first_fault(words, k):
    """The rank of the first wrong word, by the definition; None if there is none."""
    k = k or distance(words[0], words[1])
    for rank in range(1, len(words)):
        if words[rank] in words[:rank] or distance(words[rank - 1], words[rank]) != k:
            return rank
    return None if distance(words[-1], words[0]) == k else 0


def expected(words, k, has_length):
    """The start of the verdict."""
    rank = first_fault(words, k)
    if rank is not None:
        return f"invalid at rank {rank}:"
    sizes = [len(set(column)) for column in zip(*words, strict=True)]
    n = len(sizes) if has_length else max(int("".join(word), 2) for word in words).bit_length()
    letters = f"p={sizes[0]}" if len(set(sizes)) == 1 else f"sizes={sizes}"
    return f"valid cycle: count={len(words)}, k={distance(*words[:2])}, n={n}, {letters};"


def way_out(writer, error):
    """The options among those in the error that tell the truth about the file."""
    choice = "for the second" if writer.options == "--header" else "for the first|to judge it"
    if header := re.search(rf"--header \d+(?= ({choice}))", error):
        return header[0]
    return "--column all" if writer.is_packed and "--column all" in error else writer.options


def check_shown(shown, judged, writer, words):
    """--show prints the words that were written, or is an error just as the verdict is."""
    assert shown.status == 2 * (judged.status == 2), (shown, judged)
    if shown.status or (judged.status and not (writer.has_ranks and len(words) > 3)):
        return
    text = shown.out.replace(".", "") if writer is BITS["floats"] else shown.out
    printed = [line.split("\t")[1] for line in text.splitlines()]
    if writer.has_length:
        assert [next(csv.reader([x])) if "," in x else list(x) for x in printed] == words
    else:
        assert [int(x, 2) for x in printed] == [int("".join(word), 2) for word in words]


def try_layout(cli, monkeypatch, name, seed):
    rng, (writer, codes) = random.Random(f"{name} {seed}"), CASES[name]
    for fault in [None, None, *FAULTS]:
        code = rng.choice(codes)
        words, k = spoiled(rng, code, fault), rng.choice([None, None, code.k])
        if writer.has_default and words[-1] in words[:-1]:  # a default may rightly repeat a word
            continue
        data, verdict = saved(rng, writer, words), expected(words, k, writer.has_length)
        verdict = (
            verdict if writer.has_ranks and len(words) > 3 else re.sub(r"rank .*", "", verdict)
        )
        Path("words").write_bytes(data)
        monkeypatch.setattr(lines, "CHUNK_CHARACTERS", rng.choice([2**20, 2**20, 61]))
        command = f"verify words {f'-k {k}' if k else ''}"
        done = cli(command)
        check_shown(cli(f"{command} --show"), done, writer, words)
        case = f"{code!r} {fault} {command}\n{writer.write(words)[:100]!r}\n{done}"
        commands = suggested(done)
        results = [cli(x) for x in commands]
        case += "".join(f"\n{x}" for x in results)
        is_right = verdict.startswith("valid")
        assert all(x.status != is_right for x in [done, *results]), case
        if done.status == 2 and not writer.is_data:
            # Advice needs a few words, which do not just count, and labels that do not wrap round.
            start = verdict.split(" n=")[0]  # a number may lose its leading zeros
            is_clear = 8 < len(words) <= math.prod(code.radices) and fault != "counting"
            assert any(x.out.startswith(start) for x in results) or not is_clear, case
            continue
        if done.status == 2:
            is_usual = writer.is_ordinary and len(words) > 8 and code.k == 1
            assert not (is_usual and verdict.startswith("valid")), case
            options = way_out(writer, done.err)
            assert options and options.split()[0] in done.err, case
            done = cli(f"{command} {options}")
            check_shown(cli(f"{command} {options} --show"), done, writer, words)
            case += f"\n{options} {done}"
        assert done.out.startswith(verdict), f"{verdict}\n{case}"
        assert done.status == verdict.startswith("invalid")


@pytest.mark.sampled
@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(
    "seeds",
    [
        pytest.param(range(1), id="short"),
        pytest.param(range(1, 4), id="more", marks=pytest.mark.slow),
        pytest.param(range(4, 60), id="many", marks=pytest.mark.exhaustive),
    ],
)
def test_the_verdict_is_that_of_the_words(cli, monkeypatch, name, seeds):
    for seed in seeds:
        try_layout(cli, monkeypatch, name, seed)
