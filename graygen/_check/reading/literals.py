"""`find_series` finds the literals that may be words in any text, and a pattern that picks them.

A series is a list, or literals that follow the same text in a stretch of lines. It is only advice:
nothing is trusted but the pattern that the user then passes.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product, zip_longest
from typing import NamedTuple

from ..._text.syntax import unquoted
from .numbering import INDEX_BASES, is_monotonic
from .numerals import number
from .syntax.comments import ANYWHERE, Cleaner

MIN_WORDS = 4  # fewer are too often a shape, or settings
MAX_GAP = 6  # lines of other text between two literals of a series

_MARKED = r"""(?i)(?<![\w.'])(?:(?P<prefix>\d*'s?[bodh](?!\w*')|0[box]|\$(?=[\da-f]+\b))\w+
    |(?P<open>\d*[box]?["'`]|\d\d?\#)\w+(?P<close>["'`\#])|%s(?![\w']|\.\d))"""
_NUMBER, _HEX, _ROW = r"\b\d\w*", r"\b[0-9a-fA-F]+\b", r"\b\d(?:[, ]+\d\b)+"  # bare literals
_IN_LIST = re.compile(
    r"[\]})]*[\s,][\s,\[\]{}()]*|[\s,]*\n\s*\.?[A-Za-z]+\s+"
)  # or a new line, and "db"
_CONTEXT = re.compile(r"(?:[^\W\d]\w*)?\W*$")  # the last name and the signs, as in "gray = "
_COMMENTS = rf"{ANYWHERE}|(?<!\S);.*|^\s*[%!]\s.*"
_SKIPS = "", "//.*|", r"//.*|/\*.*?\*/|", r"(?:#|--|;)\s.*|"  # each passes over comments


class Token(NamedTuple):
    line: int  # its index in the text
    start: int  # in the line
    text: str
    shape: str  # a pattern for literals like it
    gap: str  # the text since the token before
    before: str  # the text before it in its line, and after it; each cut short
    after: str


class Series(NamedTuple):
    words: list[Token]
    labels: list[Token]  # none; or one for each word, but perhaps not for the last

    def pattern(self, lines: list[str]) -> str | None:
        """Return the simplest pattern that picks just these literals in their lines, or None."""
        tokens, patterns = sorted([*self.words, *self.labels]), _patterns(self.words, "")
        wanted = sorted([(*x[:3], bool(i)) for i, some in enumerate(self) for x in some])
        if self.labels:
            is_inline = [x.line for x in self.labels] == [x.line for x in self.words]
            way = 1 if tokens[0] == self.labels[0] else -1
            pairs = product(_patterns(self.labels, "?P<index>"), patterns)
            patterns = [(".*?" if is_inline else "|").join(x[::way]) for x in pairs]
        # The text before the first literal and after the last may hold others, such as a size.
        ends = {tokens[0].before: "^{}|", tokens[-1].after: "{}$|"}
        outside = "".join(
            form.format(_escaped(x)) for x, form in ends.items() if re.search(r"\d", x)
        )
        for parts in product(("", outside), _SKIPS, sorted(patterns, key=len)):
            pattern, numbers = (
                re.compile("".join(parts)),
                range(tokens[0].line, tokens[-1].line + 1),
            )
            matches = ((i, x) for i in numbers for x in pattern.finditer(lines[i]))
            groups = [
                (j, j == pattern.groupindex.get("index")) for j in range(1, pattern.groups + 1)
            ]
            found = (
                (i, x.start(j), x[j], is_label)
                for i, x in matches
                for j, is_label in groups
                if x[j]
            )
            if all(a == b for a, b in zip_longest(found, wanted)):
                return pattern.pattern
        return None


def _escaped(text: str) -> str:
    return re.sub(r"[][\\.^$*+?{}()|]", r"\\\g<0>", text)


def _patterns(tokens: list[Token], name: str) -> list[str]:
    """Return patterns with a group for these tokens, and more or less of the text around them."""
    group, token = f"({name}{'|'.join(dict.fromkeys(x.shape for x in tokens))})", tokens[-1]
    starts = [re.sub(r"\s+", r"\\s*", _escaped(x)) for x in ("", _context(token), token.before)]
    sign = "".join(rf"\s*{_escaped(x)}" for x in token.after.strip()[:1] if not x.isalnum())
    return [
        re.sub(r"\d[\w']*", r"[\\w']+", x) + group + y for x in starts for y in {"": 0, sign: 0}
    ]


def _context(token: Token) -> str:
    return _CONTEXT.findall(token.gap.rpartition("\n")[2][-40:])[0].lstrip()  # type: ignore[no-any-return]


def _tokens(text: str, bare: str) -> Iterator[Token]:
    line = end = start = 0  # `start` is that of the line
    for x in re.finditer(_MARKED % bare, text, re.VERBOSE):
        gap, opening = text[end : x.start()], x["prefix"] or x["open"]
        start = end + gap.rindex("\n") + 1 if "\n" in gap else start
        line, end = line + gap.count("\n"), x.end()
        shape = rf"{_escaped(opening)}\w+{x['close'] or ''}" if opening else bare
        before, after = text[max(start, x.start() - 200) : x.start()], text[end : end + 200]
        yield Token(line, x.start() - start, x[0], shape, gap, before, after.partition("\n")[0])


def find_series(text: str, is_hex: bool, reasons: list[str]) -> Iterator[Series]:
    """Yield the series of a text. Add to `reasons` why any is left out."""
    text = Cleaner(_COMMENTS).blanked(text.replace("#define", " define"))
    for bare in _HEX if is_hex else _NUMBER, _ROW:
        tokens = [x for x in _tokens(text, bare) if bare != _ROW or x.shape == _ROW]
        places, labels = {token: i for i, token in enumerate(tokens)}, set[Token]()
        groups = _groups(tokens, text.split("\n"), reasons)
        # Labels count, and come before their words. So they are known by the time of their turn.
        for words in sorted(groups, key=lambda x: (is_monotonic([y.text for y in x]), -x[0].start)):
            letters = [x for word in words for x in word.text if x.isdigit()]
            are_rows = len({len(x.text) for x in words}) == 1 and 3 * len({*letters}) < len(letters)
            if labels.isdisjoint(words[:2]) and (are_rows or bare != _ROW):
                before = [
                    [tokens[(places[x] + i) % len(tokens)] for x in words] for i in (-1, -2, -3, 1)
                ]
                yield _labelled(words, before, labels)


def are_distinct(texts: Sequence[str]) -> bool:
    """Whether over two thirds are distinct, as in a code with a few slips."""
    return 3 * len({*texts}) > 2 * len(texts) > 4


def _groups(tokens: list[Token], lines: list[str], reasons: list[str]) -> Iterator[list[Token]]:
    """Yield the lists, and then the other tokens by the text before them, if few repeat."""
    runs: list[list[Token]] = []
    for token in tokens:
        gap = token.gap.replace(";", ",") if token.shape == _ROW else token.gap
        runs += [] if runs and _IN_LIST.fullmatch(gap) else [[]]
        runs[-1].append(token)
    by_context: dict[object, list[list[Token]]] = defaultdict(lambda: [[]])
    for run in runs:
        shapes, gaps, last = [x.shape for x in run], [x.gap for x in run[1:]], run[-1]
        if are_distinct([x.text for x in run]) and 4 * shapes.count(shapes[1]) >= 3 * len(run):
            after = "\n".join([last.after, *lines[last.line + 1 : last.line + 3]])
            if any(map(str.isspace, gaps)) and "," in "".join(gaps):
                reasons.append("A list lacks a comma, so two of its items may be taken for one.")
            elif re.match(r"\s*,\s*\w| *[^\s,;\])}]", after) or run[0].gap.rstrip().endswith(","):
                reasons.append("A list has items that are no literals.")
            else:
                yield run
            continue
        for token in run:
            context = re.sub(r"\d+|\s", "", _context(token))
            is_named = re.match(r"[^\W\d].*[=:]", context) and not context.isupper()
            place = bool(re.search("[=:]", context)) or -len(
                re.findall(r"[,|&]|</|\d\s", token.before)
            )  # its column
            stretches = by_context[context if is_named else (context[-1:], token.shape, place)]
            between = lines[stretches[-1][-1].line + 1 : token.line] if stretches[-1] else []
            stretches += [[]] * (sum(map(bool, map(str.strip, between))) > MAX_GAP)
            stretches[-1].append(token)
    yield from (
        x for some in by_context.values() for x in some if are_distinct([y.text for y in x])
    )


def _labelled(words: list[Token], candidates: list[list[Token]], known: set[Token]) -> Series:
    """Return the words with the first candidates that count, if any, and add those to `known`."""
    taken = {*words}
    for before, base in product(candidates, INDEX_BASES):
        pairs = [
            (x, y)
            for x, y in zip(before, words, strict=True)
            if x not in taken and _may_label(x, y)
        ]
        pairs = [(x, y) for x, y in pairs if x.shape == pairs[len(pairs) // 2][0].shape]
        labels, kept = [x for x, _ in pairs], [y for _, y in pairs]
        values = [x for label in labels if (x := _value(label.text, base)) is not None]
        is_whole = len(values) == len(labels) >= max(len(words) - 2, MIN_WORDS - 1)
        if is_whole and max(values) - min(values) < 1.5 * len(values) < 3 * len({*values}):
            known.update(labels)
            # A default branch is the last word if the others are one short of a power of two.
            kept += words[-1:] * (
                words[-1] != kept[-1] and len(kept).bit_count() == len(kept).bit_length()
            )
            is_falling = all(a == b + 1 for a, b in pairwise(values))
            are_states = [x.text for x in labels[1:]] == [
                x.text for x in kept[:-1]
            ]  # each leads on
            return Series(kept, [] if is_falling or are_states else labels)
    return Series(words, [])


def _may_label(label: Token, word: Token) -> bool:
    """Whether they share a line, or the label ends one just above, as "case 3:" does."""
    is_above = 0 < word.line - label.line < 3 and not re.search("[,;]", label.after)
    return is_above or (word.line == label.line and (label < word or label.gap.strip().isalpha()))


def _value(label: str, base: int) -> int | None:
    return number(re.sub(r"^\d+'", "'", unquoted(label)), base)  # whether or not it fits its size
