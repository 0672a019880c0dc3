"""The groups of options that several commands share. `parser` fills them in."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple
from unicodedata import normalize

from .._arguments import MAX_LETTERS, MAX_POSITIONS, integer, show
from .._families.base import Order
from .._sequence import GraySequence
from .._text.spelling import Pools
from .._words.forms import Fastest
from .alphabets import read_characters, read_pool, typed_pools


class LetterOptions(NamedTuple):
    """-n, -p, --letters and --pool."""

    n: int | None
    p: int | None
    characters: str | None
    pool: list[str] | None

    def alphabet(self) -> Sequence[Any] | None:
        """Return the letters that -p or --letters gives."""
        if self.p is not None:
            return range(integer("-p", self.p, 0, MAX_LETTERS))
        return None if self.characters is None else read_characters(self.characters)

    def composed(self) -> LetterOptions:
        """Return the options with --letters in Unicode NFC, so that an accent joins its letter."""
        return self._replace(characters=self.characters and normalize("NFC", self.characters))

    def pools(self) -> Pools | None:
        """Return the letters of each position, or None if neither -n nor --pool is given."""
        if self.pool:
            if self.n not in (None, len(self.pool)):
                raise ValueError(f"-n is {self.n}, but each --pool is one position; leave -n out")
            return typed_pools([read_pool(text) for text in self.pool])
        if self.n is None:
            return None
        alphabet = self.alphabet()
        n = integer("-n", self.n, 0, MAX_POSITIONS)
        return [range(2) if alphabet is None else alphabet] * n


class CodeOptions(NamedTuple):
    """The options that say which sequence is meant. `families.sequence_for` makes it."""

    letters: LetterOptions
    k: int | None
    order: Order
    first: str | None
    fastest: Fastest
    length: int | None
    flags: dict[str, Any]  # the value of each of `families.FLAGS` that was given, by its name


class SliceOptions(NamedTuple):
    """--skip and --count."""

    skip: int
    most: int | None

    def of(self, sequence: GraySequence[Any]) -> GraySequence[Any]:
        """Return the slice of `sequence` that these options select."""
        if self.skip > sequence.size:
            raise ValueError(
                f"--skip is {show(self.skip)}, but there are {show(sequence.size)} words"
            )
        return sequence[self.skip :][: self.most]
