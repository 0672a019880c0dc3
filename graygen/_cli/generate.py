"""`graygen generate`."""

from __future__ import annotations

import os

from .._files.encoders import encoder_for
from .._files.output import replacing
from .options import Cycle, Window
from .progress import progress

CHUNK_BYTES = 2**18
SAMPLED_LETTERS = 2000


def run(cycle: Cycle, window: Window, reverse: bool, format: str | None, output: str | None) -> int:
    whole = cycle.sequence()
    suffix = os.path.splitext(output or "")[1][1:].lower()
    format = format or (suffix if suffix in ("csv", "hex", "npy") else "text")
    encoder = encoder_for(format, whole, cycle.over)
    words = window.of(encoder.words[:: -1 if reverse else 1])
    header = encoder.header(words.size)

    # Lines may differ in length. Multiples of the golden ratio sample them without a pattern.
    samples = range(min(SAMPLED_LETTERS // (whole.n + 10) + 4, words.size))
    ranks = {words.size * ((i + 1) * 61803 % 100003) // 100003 for i in samples}
    sampled = sum(len(encoder.encode(words[rank : rank + 1])) for rank in ranks)
    size = len(header) + words.size * sampled // max(len(ranks), 1)
    chunk = max(CHUNK_BYTES * len(ranks) // max(sampled, 1), 1)

    with (
        replacing(output, size) as out,
        progress(words.size, " words", not out.isatty()) as count,
    ):
        if format == "npy" and out.isatty():
            raise ValueError("npy is a binary format; pass -o FILE, or redirect the output")
        out.write(header)
        for start in range(0, words.size, chunk):
            part = words[start : start + chunk]
            data = memoryview(encoder.encode(part))
            while data:  # an unbuffered stream may take only some
                data = data[out.write(data) :]
            count(part.size)
    return 0
