"""What other programs write in place of a word."""

from __future__ import annotations

import re

from ...._text.syntax import CELL_ERROR

_CAUSES = {
    CELL_ERROR: "is damaged: it holds a spreadsheet's error value",
    r"[0-9](?:[.,][0-9]+)?[eE]\+[0-9]+$": (
        "is a rounded number: a spreadsheet has lost its digits. "
        "Format the column as text and export it again"
    ),
    r"(?:\.\.\.?|\u2026)$": "shows that the list is abridged; save all of it",
    r"$": "is damaged: a field is empty",
}
_MISSING = re.compile(r"nan|null|none|<na>|n/a", re.IGNORECASE)
_UNKNOWN = re.compile(r"(?:\d*'s?[bodh])?[0-9a-f_]*[xzu?-][0-9a-fxzu?_-]*", re.IGNORECASE)


def damage(fields: list[str]) -> str | None:
    """Return what is wrong with the fields, if one of them is no word or letter in any file."""
    causes = (cause for sign, cause in _CAUSES.items() if any(re.match(sign, x) for x in fields))
    return next(causes, None)


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(text))


def has_unknown_bits(text: str) -> bool:
    """Whether it is a number as a simulator writes one that is not all known."""
    return bool(_UNKNOWN.fullmatch(text)) and not re.fullmatch("0x[0-9a-f]+", text, re.IGNORECASE)
