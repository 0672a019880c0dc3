"""The syntax of a file that is one list or object: JSON, or what Python or NumPy prints."""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ...._arguments import Blank, show
from ..hints import Hints
from ..lines import MAX_LINE
from ..records import SAMPLE_RECORDS, Layout, Records, Unclear

_STRING = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
# What NumPy adds: array( and the options before its ), and np.int64( before a scalar.
_NUMPY = r"(?:np\.)?array\(|(?<=\])(?:,\s*(?:dtype|shape)=(?:\([^()]*\)|[^,()]+))+\)|np\.\w+\("
_TOKEN = re.compile(
    rf"""(?P<dropped>{_NUMPY}|,(?=\s*[\])}}]))|(?P<string>{_STRING})|(?P<bracket>[()])
    |(?<![\w.+-])(?!(?:0|[1-9]\d*)\s*[,\]])(?P<atom>[\w.+-]+)""",
    re.VERBOSE,
)


def is_list(lines: list[str]) -> bool:
    """Whether `first_lines` begin with a bracket that spans them, and are not a row on each."""
    if not (lines and re.match(r"\s*(?:(?:np\.)?array\(|[\[{(])", lines[0])):
        return False
    depth = sum(map(lines[0].count, "[{(")) - sum(map(lines[0].count, "]})"))
    return (depth > 0 or len(lines) == 1) and bool(re.search(r"\w|^\s*\[", "".join(lines)))


def list_records(texts: Iterable[str], number: int, hints: Hints) -> tuple[Layout, Records]:
    """Return a record for each item of the list, whose text begins on the line of this number."""
    text = "\n" * (number - 1)
    for part in texts:
        if len(text := text + part) > MAX_LINE + number:
            raise ValueError(f"its list has over {MAX_LINE} characters; put a word on each line")
    items, layout = _parsed(text), Layout(" in a list", "word", is_table=True)
    if isinstance(items, tuple):
        items, layout = _by_key(items, layout, hints)
    if items and isinstance(items[0], tuple):  # records, as objects
        layout = layout._replace(names=tuple(key for key, _ in items[0]))
        items = [
            [dict(x).get(key) for key in layout.names] if type(x) is tuple else x for x in items
        ]
    base = 10 if items and type(items[0]) is int else None
    return layout._replace(base=base), enumerate(map(_row, items))


def _parsed(text: str) -> Any:
    """Return the value of the text, with a tuple of pairs for each object.

    Python's syntax is turned into JSON, since `ast` takes hundreds of bytes for each character.
    """
    is_wrapped: list[bool] = []  # for each open parenthesis, whether it is NumPy's

    def as_json(found: re.Match[str]) -> str:
        token = found[0]
        if token.endswith("("):
            is_wrapped.append(token != "(")
        if (token.endswith(")") and is_wrapped and is_wrapped.pop()) or found["dropped"]:
            return "\n" * token.count("\n")
        if found["bracket"]:
            return "[" if token == "(" else "]"
        if token[0] == "'":
            return json.dumps(ast.literal_eval(token) if "\\" in token else token[1:-1])
        return token if found["string"] else f'"{token}"'

    try:
        # `print` of an array has no commas.
        if all(x[0] != "," for x in re.finditer(f"{_STRING}|,", text)):
            text = re.sub(rf"""({_STRING}|[\w.\]])(?=\s+[^\s\]])|({_STRING})""", _with_comma, text)
        return json.loads(_TOKEN.sub(as_json, text), object_pairs_hook=tuple)
    except json.JSONDecodeError as error:
        if not error.doc[error.pos :].strip():
            raise ValueError("its list is not closed: the file may be cut short") from None
        raise Unclear(
            f"it is not a plain list or table: line {error.lineno}: {error.msg}"
        ) from None
    except (RecursionError, SyntaxError, UnicodeError):
        raise ValueError("its list is damaged, or is nested too deeply") from None


def _with_comma(found: re.Match[str]) -> str:
    return found[2] or f"{found[1]},"


def _by_key(pairs: tuple[Any, ...], layout: Layout, hints: Hints) -> tuple[list[Any], Layout]:
    """Return the object's list that was asked for, or its only one. Several make a table."""
    lists = list(_lists_in(pairs))
    keys, wanted = [key for key, _ in lists], list(map(str, hints.columns))
    if len(keys) == 1 and (hints.says_all or not wanted):
        return lists[0][1], layout._replace(place=f" in the list {keys[0]}")
    if not keys:
        raise Unclear("it is not a plain list or table, but an object that holds no list")
    if not wanted or any(keys.count(key) != 1 for key in wanted):
        way = hints.say("column", Blank("KEY"))
        choices = [({"column": key}, list(map(str, x[:SAMPLE_RECORDS]))) for key, x in lists]
        raise Unclear(f"it has the lists {show(keys)}; say which has the words with {way}", choices)
    chosen = [lists[keys.index(key)][1] for key in wanted]
    if len(set(map(len, chosen))) > 1:
        raise ValueError(f"its lists {show(wanted)} differ in length")
    columns = tuple(range(1, len(wanted) + 1)) if len(wanted) > 1 else ()
    layout = layout._replace(place=f" in the list {', '.join(wanted)}", columns=columns)
    return list(map(list, zip(*chosen, strict=True))) if columns else chosen[0], layout


def _lists_in(pairs: tuple[Any, ...]) -> Iterator[tuple[str, list[Any]]]:
    for key, value in pairs:
        if isinstance(value, (list, tuple)):
            yield from _lists_in(value) if isinstance(value, tuple) else [(key, value)]


def _row(item: Any) -> list[str]:
    """Return an item's fields. A list within a row is one field, such as "0 1 1"."""
    row = item if type(item) is list and item else [item]
    return [_field(x) if type(x) is list else "" if x is None else str(x) for x in row]


def _field(letters: list[Any]) -> str:
    if any(isinstance(x, (list, tuple)) for x in letters):
        raise Unclear("it is not a plain list or table: its lists are nested more than 3 deep")
    return " ".join(map(str, letters))
