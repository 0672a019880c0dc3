"""`graygen generate`: writes a sequence in chunks, with an encoder and a file from `_export`."""

from __future__ import annotations

from .._export.encoders import encoder_for
from .._export.output import format_for, writing
from .._progress import is_terminal
from .families import sequence_for
from .options import CodeOptions, SliceOptions
from .progress import note, progress

CHUNK_BYTES = 2**18
SAMPLED_LETTERS = 2000


def run(
    options: CodeOptions, part: SliceOptions, reverse: bool, format: str | None, output: str | None
) -> int:
    whole = sequence_for(options)
    format, is_gzip = format_for(output or "", format, note)
    encoder = encoder_for(format, whole)
    words = part.of(encoder.words[:: -1 if reverse else 1])
    header = encoder.header(words.size)

    # Lines may differ in length, so estimate the output's size from a sample. Multiples of the
    # golden ratio spread the sample evenly, without following any period of the code.
    samples = range(min(SAMPLED_LETTERS // (whole.n + 10) + 4, words.size))
    ranks = {words.size * ((i + 1) * 61803 % 100003) // 100003 for i in samples}
    sampled = sum(len(encoder.encode(words[rank : rank + 1])) for rank in ranks)
    size = len(header) + words.size * sampled // max(len(ranks), 1)
    chunk = max(CHUNK_BYTES * len(ranks) // max(sampled, 1), 1)

    with (
        writing(output, size, is_gzip) as out,
        progress(words.size, " words", not is_terminal(out)) as count,
    ):
        if format == "npy" and is_terminal(out):
            raise ValueError("npy is a binary format; pass -o FILE, or redirect the output")
        out.write(header)
        for start in range(0, words.size, chunk):
            piece = words[start : start + chunk]
            data = memoryview(encoder.encode(piece))
            while data:  # an unbuffered stream may take only some
                data = data[out.write(data) :]
            count(piece.size)
    return 0
