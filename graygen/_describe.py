"""The repr of a sequence: the call that makes it, with long pools abridged."""

from __future__ import annotations

from ._arguments import DECIMAL_BITS, show
from ._codes import Code
from ._engines.interface import Engine
from ._words.pools import Pool, distinct
from ._words.subsets import Subsets


def describe(engine: Engine, ranks: range) -> str:
    """Return an expression such as "graygen.cycle(5, k=3).ints()[2:8]"."""
    code, view, form = engine.code, engine.view, engine.form
    name, arguments = _call(code)
    argument = _letters(form.items) if isinstance(form, Subsets) else form.sep and repr(form.sep)
    if (name, view, code.fastest) == ("fixed_weight", "subsets", "first"):
        name, arguments, view = "combinations", [argument, str(code.weight)], "letters"
    text = f"graygen.{name}({', '.join(arguments)})" + f".{view}({argument})" * (view != "letters")
    return text if ranks == range(engine.size) else text + _slice(ranks)


def _call(code: Code) -> tuple[str, list[str]]:
    pools = code.pools
    k = [f"k={code.k}"] * (code.k != 1)
    if code.family == "permutations":
        name, arguments = "permutations", [_letters(pools[0]) if pools else "()"]
    elif code.family == "fixed_weight":
        name, arguments = "fixed_weight", [str(len(pools)), str(code.weight)]
    elif len(distinct(pools)) == 1:
        alphabet = str(pools[0].size) if pools[0].is_digits else _letters(pools[0])
        name, arguments = "cycle", [str(len(pools)), *k]
        arguments += [f"alphabet={alphabet}"] * (alphabet != "2")
    else:
        name, arguments = "product", [*map(_letters, pools), *k]
    if code.order != "auto":
        arguments.append(f"order={code.order!r}")
    if any(code.shift):
        first = tuple(pool.letters[d] for pool, d in zip(pools, code.shift, strict=True))
        arguments.append(f"first={show(first)}")
    if code.fastest != "last":
        arguments.append(f"fastest={code.fastest!r}")
    return name, arguments


def _letters(pool: Pool) -> str:
    letters = pool.letters
    if isinstance(letters, tuple) and all(type(x) is str and len(x) == 1 for x in letters):
        return show("".join(letters))
    return show(letters)


def _slice(ranks: range) -> str:
    if not ranks:
        return "[0:0]"
    stop = "" if ranks.stop < 0 else _number(ranks.stop)
    step = "" if ranks.step == 1 else f":{_number(ranks.step)}"
    return f"[{_number(ranks.start)}:{stop}{step}]"


def _number(number: int) -> str:
    return str(number) if number.bit_length() < DECIMAL_BITS else hex(number)
