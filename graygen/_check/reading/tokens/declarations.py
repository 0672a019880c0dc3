"""Finds what source code states about its words: a list's name and size, a base and a width.

It also recognises a statement that changes a list, and a line that is a comment in some language.
`lists` and `tokenise` use these to refuse a file, or to read it as it says. None is parsed further.
"""

from __future__ import annotations

import re
from typing import NamedTuple

_BASES = {"2": 2, "bin": 2, "8": 8, "oct": 8, "10": 10, "dec": 10, "uns": 10, "16": 16, "hex": 16}
_RADIX = re.compile(r"(?im)^[ \t]*(?!address)\w{0,40}radix[ \t]*=[ \t]*(\w+)[ \t]*;")
_WIDTH = re.compile(r"(?im)^[ \t]*width[ \t]*=[ \t]*(\d{1,4})[ \t]*;")

# The text before a list's bracket: a name, its dimensions or type, a sign, and any constructor.
_NAMED = re.compile(
    r"""\b([A-Za-z_]\w*)["']?(?:\s*\[[^\[\]]*\])*(?:\s*PROGMEM)?"""
    r"""\s*(?:(?::[^=\n]*?)?:?=|<-|:|(?<=\]))\s*[\w.!&'\[\] ]*$"""
)
# `column` has always accepted this name too, though it may be the type's, as in `t: list[int] =`.
_ALIAS = re.compile(r"""(\w+)["']?(?:\s*\[[^=]*\]|\s+:[^:=]+:)?\s*[=:<]$""")
_C_SIZE = re.compile(r"\w\[ *(\d{1,9}) *\](?:\[\w*\])*[\w ]*=?\s*$")
_VHDL_RANGE = re.compile(r"(?i)\( *(\d{1,9}) +to +(\d{1,9}) *\)")
# Marks that begin a comment in assemblers, MATLAB, Fortran, BASIC, HTML and Pascal.
_COMMENT = re.compile(r"(?i)(?:^|\s)(?:[;%!]|rem\s|<!--|\(\*)|^\s*'(?![^']*')")
_CHANGERS = "append|clear|erase|extend|fill|insert|pop|push|remove|shuffle|sort|splice|swap"


class Declaration(NamedTuple):
    """What the text before a list says about it."""

    name: str  # the variable or key that the list is assigned to, or ""
    alias: str
    c_size: int  # the 8 of `int code[8] =`, or 0. C fills the rest with zeros
    vhdl_size: int  # the 8 of `(0 to 7)`, or 0. It says how many words `others` stands for
    is_array: bool  # it has square brackets, as only source code does
    is_comment: bool


def find_declaration(text: str, sign: int, bracket: int) -> Declaration:
    """Describe the list that opens at an offset. `sign` is the offset of its = or the like."""
    start = max(sign - 200, 0)
    before = text[start:bracket]
    line = text[text.rfind("\n", start, sign) + 1 or start : sign]
    name, alias = _NAMED.search(before), _ALIAS.search(text, start, sign + 1)
    size, ranges = _C_SIZE.search(before), _VHDL_RANGE.findall(text, max(sign - 4096, 0), bracket)
    return Declaration(
        name=name[1] if name else "",
        alias=alias[1] if alias else "",
        c_size=int(size[1]) if size and text[bracket] == "{" else 0,
        vhdl_size=int(ranges[-1][1]) - int(ranges[-1][0]) + 1 if ranges else 0,
        is_array="]" in line,
        is_comment=is_commented(line) or text.count('"""', 0, sign) % 2 == 1,
    )


def is_commented(before: str) -> bool:
    """Whether what follows this start of a line is in a comment that `Cleaner` does not know."""
    return bool(_COMMENT.search(before))


def changing_pattern(name: str) -> re.Pattern[str]:
    """Return a pattern for a statement that changes the list of this name."""
    item = r"(?:[\[(][^=]{0,200}[\])]\s*)?"
    return re.compile(
        rf"(?:^|[;{{):,])\s*{name}\s*{item}(?:(?:[-+*^|&:<]|<<|>>)?=(?!=|\s*{name}\s*[,)])|<-|\+\+)"
        rf"|\b{name}\.(?:{_CHANGERS})\w*\(|\b(?:{_CHANGERS})\( *&?{name}\b|\bdel {name}\["
    )


def stated_base(head: str) -> int | None:
    """Return the base that the header of a .coe or .mif file gives to its data, if any."""
    found = _RADIX.search(head)
    return _BASES.get(found[1].lower()) if found else None


def stated_width(head: str, name: str) -> int:
    """Return the bits that the file allows for each word of this name, or 0 if it does not say."""
    widths = list(map(int, _WIDTH.findall(head)))
    if re.fullmatch(r"\w+", name):
        widths += [int(top) + 1 for top in re.findall(rf"\[(\d{{1,4}}):0\] *{name}\b", head)]
        widths += map(int, re.findall(rf"int(8|16)_t +{name}\b", head))
    return max(widths, default=0)
