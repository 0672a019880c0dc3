"""Lists of words as people and programs save them. Words are sequences of strings."""

import csv
import gzip
import io
import json
import unicodedata
from typing import NamedTuple

import numpy as np
import pandas as pd


class Writer(NamedTuple):
    write: object
    options: str = ""  # these settle a file that is unclear
    is_ordinary: bool = True  # a right code needs no option
    has_ranks: bool = True  # false if another reading may put a fault elsewhere
    has_length: bool = True  # leading zeros are kept
    remark: str = "# {}"  # how it writes a comment
    takes_title: bool = True
    is_data: bool = True  # or else it may be refused, with a command that reads it

    @property
    def is_packed(self):
        return self.write.__qualname__.startswith("packed")

    @property
    def has_default(self):
        return self.write.__qualname__.startswith("chain")


def each(line, between=""):
    """A line for each word, from a format with its text, number and rank."""

    def write(words):
        return "".join(line.format(**fields(i, w, between)) + "\n" for i, w in enumerate(words))

    return write


def fields(rank, word, between=""):
    text, n = between.join(word), len(word)
    if set(word) - {"0", "1"}:
        return {"w": text, "i": rank, "j": rank + 1, "t": 5 * rank}
    value = int("".join(word), 2)
    return {
        "w": text,
        "i": rank,
        "j": rank + 1,
        "t": 5 * rank,
        "n": n,
        "x": value,
        "h": f"{value:0{(n + 3) // 4}x}",
        "b": f"{rank % 2**n:0{n}b}",
        "d": f"{value:0{len(str(2**n - 1))}}",
        "u": f"{text[:-2]}_{text[-2:]}" if n > 2 else text,
    }


def packed(item, per_line, before="", after="", between=", ", end=","):
    """Several words on a line."""

    def write(words):
        items = [item.format(**fields(i, word)) for i, word in enumerate(words)]
        lines = [between.join(items[i : i + per_line]) for i in range(0, len(items), per_line)]
        return before + f"{end}\n".join("    " + line for line in lines) + "\n" + after

    return write


def framed(before, write, after=""):
    return lambda words: before + write(words) + after


def texts(words):
    return list(map("".join, words))


def numbers(words):
    return [int(text, 2) for text in texts(words)]


def digits(words):
    return [list(map(int, word)) for word in words]


def whole(write):
    def printed(words):
        with np.printoptions(threshold=10**6):
            return write(words) + "\n"

    return printed


def as_csv(words, **options):
    out = io.StringIO()
    csv.writer(out, **{"lineterminator": "\n", **options}).writerows(words)
    return out.getvalue()


def named(words, delimiter=",", name="b{}"):
    header = [name.format(i) for i in reversed(range(len(words[0])))]
    return as_csv([header, *words], delimiter=delimiter)


def banks(words):
    """The second half of a memory, and then the first."""
    half = len(words) // 2
    return f"@{half:x}\n" + each("{w}")(words[half:]) + "@0 " + " ".join(texts(words[:half]))


def chain(first, line, last):
    """A statement whose first and last words are written differently from the others."""

    def write(words):
        middle = "".join(line.format(**fields(i, x)) for i, x in enumerate(words[:-1]))
        return first + middle + last.format(**fields(0, words[-1]))

    return write


def numerals(write, options="--format int", **more):
    return Writer(write, options, **{"has_length": False, **more})


def literals(write, **more):
    return Writer(write, **{"has_length": False, "remark": "// {}", **more})


def other(write, remark="// {}", **more):
    """A layout that is no plain list or table, such as a program."""
    return Writer(write, **{"has_length": False, "remark": remark, "is_data": False, **more})


def among_text(write):
    """Such a layout, with words of any characters."""
    return other(write, has_length=True)


def table(write, options, **more):
    return Writer(write, options, is_ordinary=False, **more)


CASE = """module code (input [7:0] index, output reg [7:0] gray);
  always @(*) begin
    case (index)
"""
PROGRAM = "#include <stdint.h>\n#define COUNT 16\n\nstatic const uint16_t code[COUNT] =\n{\n"
MAIN = "};\n\nint at(int i)\n{\n    return code[i & 15];\n}\n"
STATEMENTS = "import time\nPIN, RATE = 13, 9600\n\n"
USES = "for i in range(16):\n    write(PIN, code[i] >> 1)\n    time.sleep(0.5)\n"

# For words whose letters are single characters.
CHARACTERS = {
    "lines": Writer(each("{w}")),
    "indented": Writer(each("  {w} \t")),
    "blank lines": Writer(each("\n{w}\n ")),
    "remarks": Writer(each("{w} // step {i}, next")),
    "quoted": Writer(each('"{w}"')),
    "kept zeros": Writer(each('="{w}"')),
    "commas after": Writer(each("{w},")),
    "bullets": Writer(each("- {w}")),
    "code bullets": Writer(each("* `{w}`")),
    "items": table(each("{j}. {w}"), "--column 2"),
    "fenced": Writer(framed("```text\n", each("{w}"), "```\n")),
    "one column": Writer(framed("| Gray code |\n|:---:|\n", each("| {w} |"))),
    "headed": Writer(framed("word\n", each("{w}"))),
    "footer": Writer(framed("", each("{w}"), "-----------\nEnd of the listing\n")),
    "labelled": table(each("Output: {w}"), "--column Output"),
    "JSON": Writer(whole(lambda w: json.dumps(texts(w))), takes_title=False),
    "indented JSON": Writer(whole(lambda w: json.dumps(texts(w), indent=2)), takes_title=False),
    "JSON object": Writer(
        whole(lambda w: json.dumps({"n": 3, "code": texts(w)}, indent=1)), takes_title=False
    ),
    "printed": Writer(whole(lambda w: str(texts(w))), takes_title=False),
    "printed strings": Writer(whole(lambda w: repr(np.array(texts(w)))), takes_title=False),
    "series": Writer(lambda w: pd.Series(texts(w)).to_csv()),
    "series alone": Writer(lambda w: pd.Series(texts(w)).to_csv(index=False)),
    "frame of words": Writer(lambda w: pd.DataFrame({"gray": texts(w)}).to_csv()),
    "printed frame": Writer(whole(lambda w: pd.DataFrame({"gray": texts(w)}).to_string())),
    "numbered": table(each("{i},{w}"), "--numbered"),
    "colons": table(each("{i}: {w}"), "--column 2"),
    "numbered after": table(each("{w}\t{j}"), "--column 1"),
    "log": table(each("[INFO] t={t} ptr={w} ok=1"), "--column ptr"),
    "JSON Lines": table(each('{{"t": {t}, "ptr": "{w}"}}'), "--column ptr"),
    "JSON records": table(
        whole(lambda w: json.dumps([{"i": i, "g": x} for i, x in enumerate(texts(w))])),
        "--column g",
        takes_title=False,
    ),
    "Arduino": table(each("12:00:01.{t:04} -> {w}"), "--column 3", takes_title=False),
    "arrows": among_text(packed("{w}", 10**6, between=" -> ")),
    "HTML cells": among_text(each("<tr><td>{i}</td><td>{w}</td></tr>")),
    "LaTeX cells": among_text(
        framed("\\begin{tabular}{cc}\ni & word \\\\\n", each("{i} & {w} \\\\"), "\\end{tabular}\n")
    ),
    "titled JSON": among_text(framed("The words\n", whole(lambda w: json.dumps(texts(w))))),
    "second table": among_text(
        framed("| a | b |\n|-|-|\n| x | y |\n\n| i | word |\n|-|-|\n", each("| {i} | {w} |"))
    ),
}

# For any letters.
ROWS = {
    "CSV": Writer(as_csv),
    "all quoted": Writer(lambda w: as_csv(w, quoting=csv.QUOTE_ALL)),
    "spaces": Writer(lambda w: as_csv(w, delimiter=" ")),
    "tabs": Writer(lambda w: as_csv(w, delimiter="\t")),
    "semicolons": Writer(lambda w: "sep=;\n" + as_csv(w, delimiter=";").replace("\n", ";\n")),
    "padded": Writer(each("{w}", " ,  ")),
    "names": Writer(named),
    "Markdown": Writer(lambda w: named(w[:1], "|").split()[0] + "\n-|-\n" + each("{w}", "|")(w)),
    "tuples": Writer(lambda w: "".join(f"{tuple(word)}\n" for word in w)),
    "nested JSON": Writer(whole(json.dumps), takes_title=False),
    "nested, indented": Writer(whole(lambda w: json.dumps(w, indent=2)), takes_title=False),
    "list of tuples": Writer(whole(lambda w: str(list(map(tuple, w)))), takes_title=False),
    "frame": Writer(lambda w: pd.DataFrame(w).to_csv()),
    "named frame": Writer(lambda w: pd.DataFrame(w).add_prefix("col_").to_csv(sep="\t")),
    "numbered rows": table(each("{j},{w}", ","), "--numbered"),
}

# For bits.
BITS = {
    "grouped": Writer(each("{u}")),
    "one line": Writer(packed("{w}", 10**6, between=" ")),
    "labelled line": other(framed("Gray code:", packed("{w}", 10**6))),
    "several": Writer(packed("{w}", 3, between=" ", end="")),
    "$readmemb": Writer(
        framed("/* Two\n lines */\n@10\n", each("{u} /* {i} */")), remark="// {}", takes_title=False
    ),
    "addresses": Writer(each("@{i:02x} {w}"), remark="// {}", takes_title=False),
    "banks": Writer(banks, remark="// {}", takes_title=False),
    "rows in cells": Writer(each('"{w}"', " ")),
    "matrix": Writer(whole(lambda w: str(np.array(digits(w)))), takes_title=False),
    "array": Writer(whole(lambda w: repr(np.array(digits(w), np.uint8))), takes_title=False),
    "floats": Writer(whole(lambda w: str(np.array(digits(w), float))), takes_title=False),
    "C matrix": other(framed("int code[][8] = {\n", each("  {{{w}}},", ", "), "};\n")),
    "frame alone": Writer(
        lambda w: pd.DataFrame(digits(w)).to_csv(index=False),
        "--header",
        False,
        False,
        takes_title=False,
    ),
    "printed bits": Writer(whole(lambda w: pd.DataFrame(digits(w)).to_string())),
    "decimal": numerals(each("{x}")),
    "padded decimal": numerals(each("{d}"), is_ordinary=False, has_ranks=False),
    "decimal rows": numerals(packed("{x}", 4, between=" ", end="")),
    "hexadecimal": numerals(each("{h}"), "--format hex"),
    "hexadecimal rows": numerals(packed("{x:02X}", 8, between=" ", end=""), "--format hex"),
    "$readmemh": literals(framed("@0\n", packed("{h}", 4, between=" ", end="")), takes_title=False),
    "0b": literals(each("0b{w}")),
    "bin()": literals(each("{x:#b}")),
    "0x": literals(each("0x{x:02X}u,")),
    "0o": literals(packed("{x:#o}", 5)),
    "0b rows": literals(packed("0b{u}", 4)),
    "0x rows": literals(packed("0x{h}", 2, between=" ", end=""), options="--format hex"),
    "assembler": literals(each("0{h}h")),
    "Verilog": literals(packed("{n}'b{u}", 2), has_length=True),
    "Verilog hex": literals(each("{n}'h{h},"), has_length=True),
    "Verilog array": other(
        packed("{n}'d{x}", 4, "localparam logic [7:0] CODE [0:15] = '{\n", "};\n"), has_length=True
    ),
    "unsized": other(packed("'h{h}", 4, "int code[] = '{\n", "};\n")),
    "parameters": other(each("localparam S{i} = {n}'b{w};"), has_length=True),
    "case": other(
        framed(
            CASE,
            each("      8'd{i}: gray = {n}'b{w};"),
            "      default: gray = 0;\n    endcase\n  end\nendmodule\n",
        )
    ),
    "VHDL": other(
        packed(
            '"{w}"', 4, "type rom is array (0 to 15) of word;\nconstant CODE : rom := (\n", ");\n"
        ),
        "-- {}",
        has_length=True,
    ),
    "VHDL hex": other(packed('{i} => x"{h}"', 2, "constant CODE : rom := (\n", ");\n"), "-- {}"),
    "VHDL based": other(packed("16#{h}#", 4, "constant CODE : rom := (\n", ");\n"), "-- {}"),
    "C": other(packed("0x{x:04x}", 8, PROGRAM, MAIN)),
    "C decimal": other(packed("{x:3}", 4, PROGRAM, MAIN)),
    "C designated": other(packed("[{i}] = {x}", 4, PROGRAM, MAIN)),
    "Rust": other(packed("{x}u8", 8, "const CODE: [u8; 16] = [\n", "];\n")),
    "numbers": Writer(whole(lambda w: str(numbers(w))), has_length=False, takes_title=False),
    "NumPy numbers": Writer(
        whole(lambda w: repr(np.array(numbers(w)))), has_length=False, takes_title=False
    ),
    "NumPy scalars": Writer(
        packed("np.int64({x})", 10**6, "[", "]"), has_length=False, takes_title=False
    ),
    "series of numbers": Writer(lambda w: pd.Series(numbers(w)).to_csv(), has_length=False),
    "side by side": table(each("{b} {w}"), "--column 2"),
    "literals side by side": table(each("{n}'b{b}, {n}'b{w}"), "--column 2"),
    "truth table": table(
        framed("| Position | Binary | Gray |\n|--:|---|---|\n", each("| {i} | {b} | **{w}** |")),
        "--column Gray",
    ),
    "LaTeX": other(
        framed(
            "\\begin{tabular}{cc}\nBinary & Gray code \\\\\n\\hline\n",
            each("{b} & \\texttt{{{w}}} \\\\"),
            "\\end{tabular}\n",
        )
    ),
    "HTML": other(each("<tr><td>{i}</td><td>{w}</td></tr>")),
    **{f"joined by {x}": other(each(f"{{i}}{x}{{w}}")) for x in "=-/)"},
    "decimal table": table(framed("n,gray\n", each("{i},{x}")), "--column gray", has_length=False),
    "among statements": other(packed("{x}", 6, STATEMENTS + "code = [\n", "]\n" + USES), "# {}"),
    "beside a shape": other(packed("{x}", 6, "shape = (4, 2)\ncode = [\n", "]\n" + USES)),
    "coe": other(
        packed("{h}", 1, "memory_initialization_radix=16;\nmemory_initialization_vector=\n", ";\n")
    ),
    "mif": other(framed("DATA_RADIX=BIN;\nCONTENT BEGIN\n", each("{i} : {w};"), "END;\n"), "-- {}"),
    "switch": other(framed("switch (i) {\n", each("case {i}:\n  gray = 0x{h};\n  break;"), "}\n")),
    "literal indexes": other(each("rom[8'h{i:02x}] = {n}'b{w};"), has_length=True),
    "retlw": other(each("  retlw b'{w}' ; {i}")),
    "test bench": other(framed("initial begin\n", each("  #10 in = {n}'b{w};"), "end\n")),
    "quoted assignments": other(each('code[{i}] = "{w}";')),
    "dictionary": other(whole(lambda w: str(dict(enumerate(texts(w))))), "# {}"),
    "assigned list": other(whole(lambda w: f"codes = {texts(w)}"), "# {}"),
    "bytes": other(lambda w: "table:\n" + packed("{x}", 4, end="")(w).replace("    ", "  db ")),
    "with others": other(
        chain("with a select\n g <=", ' "{w}" when "{b}",\n', ' "{w}" when others;\n'), "-- {}"
    ),
    "else": other(chain("g <=", ' "{w}" when a = {i} else\n', ' "{w}";\n'), "-- {}"),
    "question marks": other(chain("assign g =", " (a == 8'd{i}) ? {n}'b{w} :\n", " {n}'b{w};\n")),
    "cells on lines": other(each("<tr>\n <th>{i}</th>\n <td>{w}</td>\n</tr>")),
    "object of objects": other(
        lambda w: pd.DataFrame({"gray": texts(w)}).to_json(), takes_title=False
    ),
    "Arduino bits": other(packed("B{w}", 4, PROGRAM, MAIN)),
    "two codes of columns": other(
        lambda w: "".join(
            f"{i},{','.join(fields(i, x)['b'])},{','.join(x)}\n" for i, x in enumerate(w)
        ),
        "# {}",
    ),
    "defines": other(each("#define STEP{i} 0x{h}")),
    "enumeration": other(framed("enum step {\n", each("  STEP_{i} = 0b{w},"), "};\n")),
    "pairs": other(framed("t = [\n", each("  ({i}, 0b{w}),"), "]\n"), "# {}"),
    "conditions": other(framed("def code(i):\n", each("  if i == {i}:\n    return {x}")), "# {}"),
    "remarked": other(framed("int t[] = {\n", each("  0x{h}, // {i}, or 0x{i:x}"), "};\n")),
    "selected": other(
        framed("with i select g <=\n", each('  "{w}" when "{b}",'), "  x when others;\n"), "-- {}"
    ),
    "monitor": table(each("# time = {t:4}, gray = {w}"), "--column gray", takes_title=False),
}

TITLES = ["", "", "", "Gray code\n", "Table 2: the reflected code\n==========\n\n"]
REMARKS = ["", "", "made by hand, 2 bits", "Néraud's [0, 1]"]


def _wide(text):
    return text.translate({code: code + 0xFEE0 for code in range(48, 58)})


ENCODINGS = [
    *[str.encode] * 4,
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.rstrip("\n").encode(),
    lambda text: gzip.compress(text.encode()),
    lambda text: _wide(text).encode(),
    lambda text: unicodedata.normalize("NFD", text).encode(),
]


def saved(rng, writer, words):
    """Return the bytes of a file, with a chance of a title, a comment and an unusual encoding."""
    title, remark = rng.choice(TITLES) * writer.takes_title, rng.choice(REMARKS)
    remark = remark and writer.remark.format(remark) + "\n"
    return rng.choice(ENCODINGS)(remark + title + writer.write(words))
