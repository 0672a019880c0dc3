"""`graygen rank`: prints the index of each word in the arguments, or on standard input."""

import sys
from math import prod
from typing import Any

from .._arguments import show
from .._check.reading.lines import decoded
from .._text.spelling import read_number, read_word
from .families import sequence_for, why_absent
from .options import CodeOptions

MAX_LINE = 2**20  # characters


def run(options: CodeOptions, words: list[str], format: str) -> int:
    whole = sequence_for(options)
    is_number, pools, space = format in ("int", "hex"), whole.pools, prod(whole.radices)
    sequence = whole.ints() if is_number else whole

    def rank(text: str) -> int:
        try:
            word: Any = read_number(text, format) if is_number else read_word(text, pools)
        except ValueError as error:
            may_be_number = not is_number and text.isalnum() and text[0].isdigit()
            hint = "; for a number, pass --format int or hex" * may_be_number
            raise ValueError(f"{error}{hint}") from None
        if word in sequence:
            return sequence.index(word)
        if is_number and word >= space:
            reason = f"the numbers of its words are below {show(space)}; check -n and --format"
        else:
            reason = why_absent(options, whole.k)
        raise ValueError(f"{show(text)} is not in this cycle: {reason}")

    if words:
        print(*map(rank, words), sep="\n")
        return 0
    if sys.stdin is None:
        raise ValueError("standard input is closed; give the words as arguments")
    text = decoded(sys.stdin.buffer, "replace")  # type: ignore[arg-type]
    try:
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE + 1), ""), 1):
            if len(line) > MAX_LINE:
                raise ValueError(f"line {number} is longer than {MAX_LINE} characters")
            try:
                if line.strip():
                    print(rank(line.strip()), flush=True)  # the sender may wait for each answer
            except ValueError as error:
                raise ValueError(f"line {number}: {error}") from None
    finally:
        text.detach()
    return 0
