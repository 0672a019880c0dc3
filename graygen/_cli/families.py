"""Turns options into a sequence: a product, unless one of FLAGS chooses another family."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from .._arguments import show
from .._construct import fixed_weight, permutations, sequence_of
from .._families import cycles
from .._sequence import GraySequence
from .._text.spelling import read_word
from .._words.given import check_distinct, read_pools
from .alphabets import read_pool, typed_pools
from .options import Cycle

Words = GraySequence[tuple[Any, ...]]

_NUMBER_THEM = "list each once, or use the indexes 0,1,2,... in their place"


def sequence_for(cycle: Cycle) -> Words:
    """Return all the words that the options describe."""
    if not cycle.flags:
        return _product(cycle)
    name = list(cycle.flags)[-1]
    return FLAGS[name].make(cycle, cycle.flags[name])


def why_absent(cycle: Cycle, k: int) -> str:
    """Say why the sequence, whose steps have k changes, lacks a word with the right letters."""
    for name, value in cycle.flags.items():
        return FLAGS[name].why_absent.format(show(value))
    if cycle.length is not None:
        return f"--length {cycle.length} leaves it out"
    return (
        f"no steps of {k} changes lead there from its first word; "
        "--first chooses the cycle that has it"
    )


def _product(cycle: Cycle) -> Words:
    pools = cycle.letters.pools()
    if pools is None:
        raise ValueError("give the length of the words with -n, or each position with --pool")
    for pool in {id(pool): pool for pool in pools if not isinstance(pool, range)}.values():
        check_distinct("--pool" if cycle.letters.pool else "--letters", tuple(pool), _NUMBER_THEM)
    first = None if cycle.first is None else read_word(cycle.first, pools)
    code = cycles.read(read_pools(pools), cycle.k or 1, cycle.order, first, cycle.fastest)
    whole = sequence_of(code)
    if cycle.length is None:
        return whole
    code, part = cycles.shortened(code, cycle.length, first is not None)
    return sequence_of(code)[part]


def _fixed_weight(cycle: Cycle, weight: int) -> Words:
    letters = cycle.letters
    _refuse_others(cycle, "--weight", {f"-p {letters.p}": letters.p not in (None, 2)})
    if letters.n is None:
        raise ValueError("give the length of the words with -n")
    return fixed_weight(len(letters.pools() or ()), weight, fastest=cycle.fastest)


def _permutations(cycle: Cycle, text: str) -> Words:
    items = typed_pools([read_pool(text, "--permute")])[0]
    if len(items) == 1 and str(items[0]) == text and len(text) > 1:
        raise ValueError(
            f"--permute {show(text)} is one item; put commas between the items, "
            "as in --permute a,b,c"
        )
    check_distinct("--permute", tuple(items), _NUMBER_THEM)
    others = {
        f"-n {cycle.letters.n}": cycle.letters.n not in (None, len(items)),
        "-p": cycle.letters.p is not None,
        "--fastest first": cycle.fastest != "last",
    }
    _refuse_others(cycle, "--permute", others)
    return permutations(items)


def _refuse_others(cycle: Cycle, flag: str, others: dict[str, bool]) -> None:
    """Raise an error for an option that would have no effect beside this flag: any other flag,
    an option of `product` alone, or one of `others` whose value is True."""
    others |= {name: name != flag for name in cycle.flags} | {
        "--letters": cycle.letters.characters is not None,
        "--pool": bool(cycle.letters.pool),
        "--order": cycle.order != "auto",
        "--first": cycle.first is not None,
        "--length": cycle.length is not None,
    }
    if cycle.k not in (None, 2):
        raise ValueError(f"with {flag}, each step changes 2 positions; leave -k out")
    if other := next((name for name, is_given in others.items() if is_given), None):
        raise ValueError(f"{flag} does not go with {other}; leave one of them out")


class Flag(NamedTuple):
    """An option that chooses a family."""

    make: Callable[[Cycle, Any], Words]  # from all the options, and this one's value
    is_count: bool  # its value is an integer from 0 up; otherwise it is text
    metavar: str
    help: str
    why_absent: str  # for `graygen rank`; {} stands for the value


FLAGS = {
    "--weight": Flag(
        _fixed_weight, True, "W", "only the words of N bits with W ones", "its weight is not {}"
    ),
    "--permute": Flag(
        _permutations,
        False,
        "a,b,c",
        "all orderings of these, by swaps of neighbours",
        "it repeats an item",
    ),
}
