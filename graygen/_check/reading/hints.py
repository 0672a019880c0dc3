"""What the caller has said about a file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..._arguments import Say, as_keyword
from ..._text.spelling import NUMERAL, Pools
from ..._text.syntax import csv_guarded
from ..._words.pools import Letters
from .lines import folded


@dataclass(frozen=True)
class Hints:
    """None leaves a matter to the reader."""

    name: str = ""
    format: str | None = None
    n: int | None = None
    alphabet: Letters | None = None
    pools: Sequence[Letters] | None = None  # if they are given position by position
    columns: tuple[Any, ...] = ()  # names, or numbers from 1
    header: int | None = None  # lines to skip
    numbered: bool = False  # the first column numbers the rows
    pad: bool = False  # leading zeros may be missing
    trace: bool = False
    say: Say = as_keyword

    @property
    def base(self) -> int | None:
        """The base that the format gives to numbers."""
        return {"int": 10, "hex": 16}.get(self.format or "")

    @property
    def names(self) -> tuple[str, ...]:
        """Those of the columns that were asked for by name."""
        return () if self.says_all else tuple(x for x in self.columns if isinstance(x, str))

    @property
    def says_all(self) -> bool:
        """Whether each field is a word."""
        return self.columns == ("all",)

    @property
    def says_letters(self) -> bool:
        """Whether no word is a number. CSV alone does not say so."""
        return self.format == "text" or (self.format == "csv" and self.n is not None)

    @cached_property
    def declared(self) -> Pools:
        """The pools that were given, or the one alphabet."""
        return self.pools or ([] if self.alphabet is None else [self.alphabet])

    @cached_property
    def number_pools(self) -> Pools | None:
        """The letters for the digits of a number; None for as many bits as it takes."""
        if self.pools or self.n is None:
            return self.pools
        return [range(2) if self.alphabet is None else self.alphabet] * self.n

    @cached_property
    def may_fold(self) -> bool:
        """Whether other forms of a character can be read as it, and all letters stay distinct."""
        texts = set(map(str, self._listed))
        return len(set(map(folded, texts))) == len(texts)

    @cached_property
    def letters(self) -> dict[str, Any]:
        """The declared letters that are not in ranges, by each way to write them."""
        texts = {(folded if self.may_fold else str)(str(x)): x for x in self._listed}
        return {csv_guarded(text): letter for text, letter in texts.items()} | texts

    def declares(self, text: str) -> bool:
        """Whether the text spells a letter that was given."""
        if text in self.letters:
            return True
        return bool(NUMERAL.fullmatch(text)) and any(int(text) in x for x in self._ranges)

    @cached_property
    def _ranges(self) -> set[range]:
        return {pool for pool in self.declared if isinstance(pool, range)}

    @property
    def _listed(self) -> list[Any]:
        pools = {id(pool): pool for pool in self.declared if not isinstance(pool, range)}
        return [letter for pool in pools.values() for letter in pool]
