"""`graygen verify` reads files as people save them, and never guesses a wrong one valid."""

import io
from pathlib import Path

import numpy as np
import pytest
from test_cli_generate import CODES
from test_published import PRINTED_H_3_2

from graygen._files import lines

GRAY = [f"{i ^ i >> 1:05b}" for i in range(32)]
VALID = "valid cycle: count=32, k=1, n=5, p=2; of maximum length\n"


def joined(words, line="{}\n", between=""):
    return "".join(line.format(between.join(word)) for word in words)


SAVED = {
    "clean": joined,
    "no last newline": "\n".join,
    "byte-order mark": lambda w: joined(w).encode("utf-8-sig"),
    "UTF-16": lambda w: joined(w, "{}\r\n").encode("utf-16"),
    "UTF-16 unmarked": lambda w: joined(w).encode("utf-16-be"),
    "CRLF": lambda w: joined(w, "{}\r\n"),
    "CR": lambda w: joined(w, "{}\r"),
    "blank lines": lambda w: joined(w, "\n{}\n \n"),
    "spaces around": lambda w: joined(w, "  {} \t\n"),
    "comments": lambda w: "# made by hand\n" + joined(w, "{} // next, 1\n"),
    "Latin-1 comment": lambda w: ("# Néraud\n" + joined(w)).encode("latin-1"),
    "title": lambda w: "Gray code, 5 bits\n-----\n" + joined(w),
    "fenced": lambda w: f"```text\n{joined(w)}```\n",
    "tight comments": lambda w: joined(w, "{}# next\n"),
    "short title": lambda w: "Table 1\n" + joined(w),
    "printed array": lambda w: str(np.array([list(map(int, word)) for word in w])),
    "JSON": lambda w: "[\n" + joined(w, '  "{}",\n') + "]\n",
    "literals": lambda w: joined(w, "0b{}\n"),
    "header": lambda w: "word\n" + joined(w),
    "column names": lambda w: "b4,b3,b2,b1,b0\n" + joined(w, between=","),
    "quoted words": lambda w: joined(w, '"{}"\n'),
    "quoted letters": lambda w: joined(w, '"{}"\n', '","'),
    "kept zeros": lambda w: joined(w, '="{}"\n'),
    "semicolons": lambda w: "sep=;\n" + joined(w, "{};\n", ";"),
    "tabs": lambda w: joined(w, between="\t"),
    "spaces": lambda w: joined(w, between="  "),
    "printed tuples": lambda w: joined(w, "({})\n", ", "),
}


@pytest.fixture
def check(cli):
    def run(content, options=""):
        Path("words").write_bytes(content.encode() if isinstance(content, str) else content)
        return cli(f"verify words {options}")

    return run


def npy(array):
    out = io.BytesIO()
    np.save(out, array)
    return out.getvalue()


@pytest.mark.parametrize("chunk_bytes", [2**20, 25])
@pytest.mark.parametrize("style", SAVED)
def test_how_a_file_is_saved_does_not_change_the_verdict(check, style, chunk_bytes, monkeypatch):
    monkeypatch.setattr(lines, "CHUNK_BYTES", chunk_bytes)
    assert check(SAVED[style](GRAY))[:2] == (0, VALID.encode())
    for words, rank in (GRAY[:20] + GRAY[21:], 20), (GRAY[:-1], 0), (["00110", *GRAY[1:]], 2):
        done = check(SAVED[style](words))
        assert done.status == 1 and done.out.startswith(f"invalid at rank {rank}:")


@pytest.mark.parametrize("format", ["text", "csv", "int", "hex", "npy"])
@pytest.mark.parametrize("code", CODES)
def test_it_reads_all_that_generate_writes(cli, code, format):
    s = CODES[code]
    letters = code.split(" --order")[0].split(" --first")[0]
    cli(f"generate {code} --format {format} -o words")
    for options in [f"{letters} --format {format}"] + [""] * (format not in ("int", "hex")):
        done = cli(f"verify words --path {options}")
        assert done.out.startswith(f"valid path: count={s.size}, k={s.k}, n={s.n},"), done
        assert done.out.endswith("; of maximum length\n")


@pytest.mark.parametrize(
    "first", ["0000", "000000", "0000x", "00O00", "2", "xxxxx", "0,0", "0000l"]
)
def test_a_bad_first_word_is_no_header(check, first):
    for options in "", "--path":
        assert check(joined([first, *GRAY[1:]]), f"-p 2 {options}").status in (1, 2)


@pytest.mark.parametrize(
    ("words", "options", "status"),
    [
        ("G,T A,A A,C C,C C,A", "-k 1 --letters ACGT", 1),
        ("G,T A,A A,C C,C C,A", "-k 1", 2),
        ("GTT AA AC CC CA", "--letters ACGT", 1),
        ("GTT AA AC CC CA", "", 2),
        ("green,M red,S red,L blue,L blue,S", "--pool red,blue,green --pool S,M,L", 1),
        ("colour,size red,S red,L blue,L blue,S", "--pool red,blue --pool S,L", 0),
        ("0,0,oops 0,0 0,1 1,1 1,0", "", 1),
        ("oops,0,0 0,0 0,1 1,1 1,0", "", 1),
        ("data code text", "--pool data,code,text", 0),
        ("C#,0 C#,1 C,1 C,0", "", 0),
        ("(( () )) )(", "", 0),
    ],
)
def test_a_first_line_that_may_be_a_word_is_not_skipped(check, words, options, status):
    assert check(joined(words.split()), options).status == status


def test_the_options_choose_the_rule(check):
    assert check(joined(GRAY[:-1]), "--path").out.startswith("valid path: count=31")
    assert check(joined(GRAY), "-k 2").status == 1
    assert check(joined(GRAY), "-k 2 --at-most").status == 0
    assert check(joined(GRAY), "-p 3").out.endswith("not of maximum length\n")
    assert "foreign letter '1'" in check(joined(GRAY), "--letters 02").out
    assert "line 10 ('100')" in check(joined(PRINTED_H_3_2.split())).out


DROPPED = joined(str(int(word)) for word in GRAY)
NUMBERED = joined(f"{i},{word}" for i, word in enumerate(GRAY))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no words"),
        ("# nothing\n\n", "no words"),
        (DROPPED, "line 1 ('0') is shorter than 5 letters"),
        (NUMBERED, "--numbered"),
        ("0: 00\n1: 01\n2: 10\n3: 11\n", "first column"),
        ("00,0\n01,1\n10,2\n11,3\n", "last column"),
        ("0,1,2\n0,0,0\n0,0,1\n", "line 1 ('0 1 2') may be a header"),
        ("a,b,c\n", "one line"),
        (joined(["#DIV/0!", *GRAY[1:]]), "line 1 ('#DIV/0!') is damaged"),
        (joined([*GRAY, "#N/A"]), "line 33 ('#N/A') is damaged"),
        (joined([*GRAY[:4], "1.1E+04"]), "line 5 ('1.1E+04') is a rounded number"),
        (joined([*GRAY[:2], '"00011']), "line 3"),
        ("0,0\n0,1\n1,,1\n", "line 3"),
        (b"PK\x03\x04\x14\0\0\0", "not text"),
        (joined(GRAY).encode("utf-16")[:-1], "cut short"),
        (npy(np.zeros((4, 2)))[:-1], "cut short"),
        (npy(np.array([{}, {}])), "not a list of words"),
        ("0\n" + "1" * (2**20 + 1), "line 2 is longer than 1048576 bytes"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_damaged_file_is_an_error_that_names_the_cause(check, content, message):
    done = check(content)
    assert (done.status, done.data) == (2, b"")
    assert message in done.err


def test_the_way_out_that_an_error_names_works(check):
    assert check(DROPPED, "-n 5 --pad").out == VALID
    assert check(NUMBERED, "--numbered").out == VALID
    assert check("12345\n" + joined(GRAY), "--header 1").out == VALID


def test_integers_and_arrays_need_no_options(check):
    numbers = [int(word, 2) for word in GRAY]
    bits = np.array(list(map(list, GRAY)), np.uint8)
    assert check(joined(map(str, numbers))).out == VALID
    assert check(joined(map(hex, numbers))).out == VALID
    for array in numbers, bits, np.asfortranarray(bits), np.array(GRAY):
        assert check(npy(array)).out == VALID
    assert check(npy(numbers), "-n 6").out.endswith("n=6, p=2; not of maximum length\n")
    assert "too large" in check(npy(numbers), "-n 4").err


def test_a_missing_file_is_an_error(cli):
    assert cli("verify nowhere")[::2] == (2, "graygen: error: nowhere: No such file or directory\n")
