"""Quotes letters for a line of text or CSV, and splits such a line into letters again.

It works on strings alone, and knows nothing of pools.
"""

from __future__ import annotations

import re
import string

FORMATS = ("text", "csv", "int", "hex", "npy")

# Letters that can stand side by side: none is a separator, a quote or part of a comment.
PLAIN = string.ascii_letters + string.digits + "+-.*_"
# A spreadsheet's error value, such as #N/A or #DIV/0!. It must not be skipped as a comment.
CELL_ERROR = r"#(?:N/A\b|NAME\?|[A-Z]+(?:/0)?!)"
# A comment starts at //, at a Markdown fence, or at a # that begins the line or follows a space or
# a digit. So the musical note C# is a letter.
COMMENT = r"(?<![^\s0-9])#|//|^```"

_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NEGATIVE = re.compile(r"-(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_TYPOGRAPHY = str.maketrans("\u201c\u201d\u2018\u2019\ufeff\u200b\x1a", "\"\"''   ")


def is_plain(letter: str) -> bool:
    """Whether the letter needs neither quotes nor a separator."""
    return len(letter) == 1 and (letter in PLAIN or letter.isalnum())


def quoted(letter: str) -> str:
    """Return the letter, in CSV's quotes if it holds anything that is not plain."""
    return letter if all(map(is_plain, letter)) else '"' + letter.replace('"', '""') + '"'


def csv_guarded(letter: str) -> str:
    """Put an apostrophe before a letter that a spreadsheet would run as a formula."""
    return f"'{letter}" if _FORMULA.match(letter) and not _NEGATIVE.fullmatch(letter) else letter


def split_fields(line: str) -> list[str]:
    """Return the fields of a line, without quotes, brackets and comments.

    The separator is the first of tab, semicolon, comma and space that the line has. For example,
    "(a, b)  # note" gives ["a", "b"].
    """
    if '"' not in line:
        line = line.translate(_TYPOGRAPHY)
    line = line.lstrip("\ufeff")
    # The outline is the line with quoted text replaced by underscores, so that offsets still match.
    outline = _QUOTED.sub(lambda match: "_" * len(match[0]), line)
    if comment := re.search(COMMENT, outline):
        if re.match(CELL_ERROR, outline[comment.start() :]):
            raise ValueError("it holds a spreadsheet's error value")
        outline = outline[: comment.start()]
    if '"' in outline:
        raise ValueError("a quote is not closed")
    outline = outline.rstrip().rstrip(" \t,;")
    start = len(outline) - len(outline.lstrip())
    if outline[start:].strip("()[]") or len(outline) == start + 1:  # else brackets are the letters
        outline = outline.rstrip(" ,)]")
        start = len(outline) - len(outline.lstrip().lstrip("(["))
    separator = next((mark for mark in "\t;," if mark in outline[start:]), None)
    if separator is None:
        spans = [match.span() for match in re.compile(r"\S+").finditer(outline, start)]
    else:
        spans = []
        for field in outline[start:].split(separator):
            if not field.strip():
                raise ValueError("a field is empty")
            spans.append((start, start + len(field)))
            start += len(field) + 1
    return [unquoted(line[begin:end].strip()) for begin, end in spans]


def split_line(line: str, is_one_letter: bool) -> list[str]:
    """Return the letters on a line: "a,b" and "ab" both give ["a", "b"].

    With `is_one_letter`, words have one position, so "ab" gives ["ab"].
    """
    fields = split_fields(line)
    if len(fields) != 1 or is_one_letter:
        return fields
    inner = re.split(r"[\s,;]+", fields[0].strip().removeprefix("'"))  # a whole row in one cell
    return inner if len(inner) > 1 else list(inner[0])


def unquoted(field: str) -> str:
    """Return a field without the quotes of CSV or Python."""
    if field[-1:] not in "\"'":
        return field
    if _QUOTED.fullmatch(field.removeprefix("=")):  # ="007" is how a spreadsheet keeps zeros
        return field.removeprefix("=")[1:-1].replace('""', '"')
    return field[1:-1] if len(field) > 2 and field[0] == field[-1] == "'" else field
