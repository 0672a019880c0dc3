"""The syntax of Verilog's $readmemb and $readmemh files, in which @ sets the next address.

`tokenise` detects one with `is_memory`, and reads it with `memory_records`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..batches import Layout, Record, named
from .comments import Text

MAX_SORTED = 2**20  # only this many words are held in memory to be sorted by address

LAYOUT = Layout("a memory file", base=16)
_ADDRESS = re.compile(r"(?<!\S)@([0-9a-fA-F][0-9a-fA-F_]{0,31})(?!\S)")


def is_memory(head: str) -> bool:
    """Whether the text has an address, and begins with nothing but addresses and numbers."""
    is_numbers = not re.search(r"[^\s@0-9a-fA-FxXzZ_?]", head[:1024])
    return is_numbers and "@" in head and bool(_ADDRESS.search(head))


def memory_records(texts: Iterator[Text]) -> Iterator[Record]:
    """Yield the words in order of address, and raise a ValueError at a gap.

    As in a simulator, the last word written to an address replaces earlier ones.
    """
    words = _addressed(texts)
    held: dict[int, tuple[int, str]] = {}
    size = 0
    for address, number, word in words:
        held[address] = number, word
        size += len(word)
        if len(held) == MAX_SORTED or size > 64 * MAX_SORTED:
            break
    following = min(held, default=0)
    in_order = ((address, *held.pop(address)) for address in sorted(held))
    for part in in_order, words:
        for address, number, word in part:
            if address != following:
                cause = (
                    f"no word has the address {following:x}"
                    if address > following
                    else f"only the first {MAX_SORTED} words may be out of order"
                )
                raise ValueError(f"{named((number, [word]))} is at {address:x}, but {cause}")
            following += 1
            yield number, [word]


def _addressed(texts: Iterator[Text]) -> Iterator[tuple[int, int, str]]:
    """Yield the address, line number and text of each word, in the order of the file."""
    address = 0
    for text in texts:
        for number, line in text.lines():
            for word in line.split():
                if found := word[0] == "@" and _ADDRESS.match(word):
                    address = int(found[1].replace("_", ""), 16)
                else:
                    yield address, number, word
                    address += 1
