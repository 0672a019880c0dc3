"""The groups of options that several commands share."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple
from unicodedata import normalize

from .._arguments import MAX_LETTERS, MAX_POSITIONS, integer, show
from .._codes import Order, read_length, spread
from .._construct import fixed_weight, permutations, product
from .._sequence import GraySequence
from .._text.spelling import Pools, read_word
from .._words.forms import Fastest
from .._words.given import check_distinct
from .alphabets import read_characters, read_pool, typed_pools

NUMBER_THEM = "list each once, or use the indexes 0,1,2,... in their place"


class Letters(NamedTuple):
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

    def composed(self) -> Letters:
        """Return the options with each accent in --letters joined to its letter."""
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


class Cycle(NamedTuple):
    """The letters, -k, --order, --first, --fastest, --length, --weight and --permute."""

    letters: Letters
    k: int | None
    order: Order
    first: str | None
    fastest: Fastest
    length: int | None
    weight: int | None
    permute: str | None

    @property
    def is_product(self) -> bool:
        """Whether a position may have any pool, even one of a single letter."""
        return self.weight is None and self.permute is None and self.order not in spread.ORDERS

    def sequence(self) -> GraySequence[tuple[Any, ...]]:
        """Return the whole cycle."""
        if self.permute is not None:
            items = typed_pools([read_pool(self.permute, "--permute")])[0]
            if len(items) == 1 and str(items[0]) == self.permute and len(self.permute) > 1:
                raise ValueError(
                    f"--permute {show(self.permute)} is one item; put commas between the items, "
                    "as in --permute a,b,c"
                )
            check_distinct("--permute", tuple(items), NUMBER_THEM)
            others = {
                f"-n {self.letters.n}": self.letters.n not in (None, len(items)),
                "-p": self.letters.p is not None,
                "--fastest first": self.fastest != "last",
            }
            self._refuse("--permute", others | {"--weight": self.weight is not None})
            return permutations(items)
        if self.weight is not None:
            self._refuse("--weight", {f"-p {self.letters.p}": self.letters.p not in (None, 2)})
            if self.letters.n is None:
                raise ValueError("give the length of the words with -n")
        pools = self.letters.pools()
        if pools is None:
            raise ValueError("give the length of the words with -n, or each position with --pool")
        for pool in {id(pool): pool for pool in pools if not isinstance(pool, range)}.values():
            check_distinct("--pool" if self.letters.pool else "--letters", tuple(pool), NUMBER_THEM)
        return self.over(pools, None if self.first is None else read_word(self.first, pools))

    def _refuse(self, option: str, others: dict[str, bool]) -> None:
        """Raise an error for an option that this one would leave without effect."""
        others |= {
            "--letters": self.letters.characters is not None,
            "--pool": bool(self.letters.pool),
            "--order": self.order != "auto",
            "--first": self.first is not None,
            "--length": self.length is not None,
        }
        if self.k not in (None, 2):
            raise ValueError(f"with {option}, each step changes 2 positions; leave -k out")
        if other := next((name for name, is_given in others.items() if is_given), None):
            raise ValueError(f"{option} does not go with {other}; leave one of them out")

    def over(self, pools: Pools, first: Sequence[Any] | None) -> GraySequence[tuple[Any, ...]]:
        """Return the cycle with these letters and this first word."""
        if self.permute is not None:
            return permutations(pools[0])
        if self.weight is not None:
            return fixed_weight(len(pools), self.weight, fastest=self.fastest)
        make = partial(product, *pools, k=self.k or 1, order=self.order, fastest=self.fastest)
        whole = make(first=first)
        if self.length is None:
            return whole
        part = read_length(self.length, whole.radices, whole.k, self.order)
        # As in `cycle`: adding a word of bits twice undoes it.
        return (whole if first is None else make(first=whole[part][0]))[part]


class Window(NamedTuple):
    """--skip and --count."""

    skip: int
    most: int | None

    def of(self, sequence: GraySequence[Any]) -> GraySequence[Any]:
        """Return that part of the sequence."""
        if self.skip > sequence.size:
            raise ValueError(
                f"--skip is {show(self.skip)}, but there are {show(sequence.size)} words"
            )
        return sequence[self.skip :][: self.most]
