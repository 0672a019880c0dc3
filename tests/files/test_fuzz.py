"""Any bytes get a verdict or a clear error, and the bulk paths change neither."""

import gzip
import io
import random
import re
from pathlib import Path

import numpy as np
import pytest
from cases import CASES, spoiled

from graygen._check.reading import records
from graygen._check.reading.syntax import rows

PIECES = [
    *"01019afxzb_ \t\n\n\r,,;:=|\"'#@[]{}()<>-+.*/\\`$%&",
    *["/*", "*/", "//", "-- ", "0x", "4'b", "=>", "...", "é", "\u0301", "²", "\u0663", "\x1c"],
]
OPTIONS = [
    *[""] * 8,
    *["-n 0", "-n 1", "-n 3", "-n 4 --pad", "-p 0", "-p 3", "-n 2 -p 12", "--letters ab", "-k 2"],
    *["--pool 0,1 --pool a,b", "--format int", "--format hex", "--format text", "--format csv"],
    *["--column 2", "--column 1,3", "--column gray", "--column all", "--numbered", "--trace"],
    *["--header 0", "--header 2", "--path", "--at-most"],
    *["--lines 2-5", "--lines 3-", "--match '\\w+'", "--match '(.)(.)'"],
]


def mangled(rng):
    """A damaged file of some layout, or noise."""
    if rng.random() < 0.2:
        return "".join(rng.choices(rng.sample(PIECES, 6), k=rng.randrange(60))).encode()
    writer, codes = CASES[rng.choice(list(CASES))]
    code = rng.choice([code for code in codes if code.size <= 32])
    text = writer.write(spoiled(rng, code, None))
    for _ in range(rng.randrange(4)):
        start = rng.randrange(len(text) + 1)
        stop = start + rng.choice([0, 0, 1, 1, 5, 1000])
        text = text[:start] + "".join(rng.choices(PIECES, k=rng.randrange(3))) + text[stop:]
    data = bytearray(text.encode())
    if rng.random() < 0.15:
        out, shape = io.BytesIO(), rng.choice([(4,), (4, 1), (2, 2), (1, 4)])
        np.save(out, np.array([0, 1, 3, 2]).astype(rng.choice("?bfSU")).reshape(shape))
        data = bytearray(
            rng.choice([gzip.compress(data, mtime=0), text.encode("utf-16"), out.getvalue()])
        )
    if data and rng.random() < 0.15:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data)


def without_letters(done):
    """Which letters have been met by the time of a fault depends on the size of the blocks."""
    return done._replace(err=re.sub("the letters .*", "", done.err)) if done.status == 1 else done


@pytest.mark.slow
@pytest.mark.sampled
@pytest.mark.parametrize(
    "seed",
    [
        *range(2),
        *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 10)),
        *(pytest.param(seed, marks=pytest.mark.exhaustive) for seed in range(10, 200)),
    ],
)
def test_any_bytes_end_in_a_status(cli, monkeypatch, seed):
    rng, statuses = random.Random(seed), set()
    for _ in range(100):
        Path("words").write_bytes(data := mangled(rng))
        command = f"verify words {rng.choice(OPTIONS)} {rng.choice(['', '', *OPTIONS[-13:]])}"
        monkeypatch.setattr(records, "SAMPLE_RECORDS", rng.choice([4096, 9]))  # grids come after it
        done = cli(command)
        is_clear = "error: words" in done.err and any(
            x in done.err for x in ("line", " it", "word ", "column")
        )
        assert bool(done.data) == (done.status < 2) and (done.data or is_clear), (command, data)
        with monkeypatch.context() as plain:
            plain.setattr(rows, "plain_grid", lambda *_: None)
            assert without_letters(cli(command)) == without_letters(done), (command, data)
        statuses.add(done.status)
    assert statuses == {0, 1, 2}
