"""Recognises what other programs write in place of a word, such as #N/A, 1E+11, ... or 01xz.

`titles`, `forms` and `reading` use it, so that such a field is not taken for a title or a letter.
"""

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


def why_corrupt(fields: list[str]) -> str | None:
    """Return the end of an error message if a field is corrupt in any file format; else None."""
    causes = (cause for sign, cause in _CAUSES.items() if any(re.match(sign, x) for x in fields))
    return next(causes, None)


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(text))


def has_unknown_bits(text: str) -> bool:
    """Whether the text is a simulator's number with unknown bits, such as 01xz or 4'b1x00."""
    return bool(_UNKNOWN.fullmatch(text)) and not re.fullmatch("0x[0-9a-f]+", text, re.IGNORECASE)
