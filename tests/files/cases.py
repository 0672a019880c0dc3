"""Right and broken codes for the tests of files, and what several of those tests need."""

import io
import itertools
import re

import numpy as np
from writers import BITS, CHARACTERS, ROWS

from graygen import reference

BINARY = [
    *(reference.cycle(n) for n in (2, 3, 4, 5, 6, 8)),
    *(reference.cycle(n, k) for n, k in [(4, 2), (4, 3), (5, 3), (6, 4), (7, 5)]),
    reference.cycle(4, first="1010"),
    reference.cycle(5, fastest="first"),
    reference.cycle(4, length=12),
    reference.cycle(6, length=36),
]
SINGLE = [
    reference.cycle(3, 1, 3),
    reference.cycle(2, 2, 5),
    reference.cycle(3, 2, "ACGT"),
    reference.cycle(3, 1, "éñü"),
    reference.grid([2, 3, 4]),
]
LONGER = [
    reference.cycle(2, 1, 12),
    reference.product(["red", "light green", "blue"], ["S", "XL"], [0.5, -1], k=2),
    reference.product(["C#", "é"], [1, 20, 300], ["on", "off"]),
]
FAULTS = ["swap", "repeat", "drop", "flip", "counting"]
CASES = {
    **{name: (writer, BINARY) for name, writer in BITS.items()},
    **{name: (writer, BINARY + SINGLE * 2) for name, writer in CHARACTERS.items()},
    **{name: (writer, BINARY[:7] + SINGLE + LONGER * 2) for name, writer in ROWS.items()},
    **{
        f"{name} with dots": ((CHARACTERS | ROWS)[name], [reference.cycle(4, 1, ".1")])
        for name in ("lines", "one column", "Arduino", "spaces", "CSV")
    },
}


def spoiled(rng, code, fault):
    words = [list(map(str, word)) for word in code]
    i, j = rng.sample(range(len(words)), 2)
    if fault == "swap":
        words[i], words[j] = words[j], words[i]
    elif fault == "repeat":
        words.insert(i, words[rng.choice([i, j])])
    elif fault == "drop":
        del words[i]
    elif fault == "flip":
        at = rng.randrange(code.n)
        words[i][at] = rng.choice([x for x in map(str, code.pools[at]) if x != words[i][at]])
    elif fault == "counting":
        words = [list(map(str, word)) for word in itertools.product(*code.pools)]
    return words


def suggested(done):
    """The commands that an error suggests, without the program's name."""
    commands = re.findall(r"(?m)^  graygen (verify .*)$", done.err)
    assert len(commands) <= 3
    return commands


GRAY = [f"{i ^ i >> 1:05b}" for i in range(32)]
VALID = "valid cycle: count=32, k=1, n=5, p=2; of maximum length\n"


def joined(words, line="{}\n", between=""):
    return "".join(line.format(between.join(word)) for word in words)


def npy(array):
    out = io.BytesIO()
    np.save(out, array)
    return out.getvalue()
