"""--lines and --match point at the words, --show prints them, and the notes say what was judged."""

import io
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from cases import GRAY, VALID, joined, npy
from support import posix_only

import graygen
from graygen._check.reading import lines

GRAYGEN = [sys.executable, "-m", "graygen"]
TWO_LISTS = joined([*sorted(GRAY), "and then", *GRAY, "11111"])  # the code is on lines 34 to 65
BENCH = "initial begin // 5'b11111\n" + joined(GRAY, "  #10 in = 5'b{}; /* x\n") + "end\n"


@pytest.fixture(params=[2**20, 25])
def any_chunks(request, monkeypatch):
    monkeypatch.setattr(lines, "CHUNK_CHARACTERS", request.param)


def test_lines_reads_those_alone_and_keeps_their_numbers(check, any_chunks):
    done = check(TWO_LISTS, "--lines 34-65")
    assert done.out == VALID and "from line 34 ('00000') to line 65 ('10000')" in done.err
    assert "line 3 ('00010') differs from line 2" in check(TWO_LISTS, "--lines 1-32").out
    assert "line 66 ('11111')" in check(TWO_LISTS, "--lines 34-").out
    assert check(TWO_LISTS, "--lines 30-65 --header 33").out == VALID
    assert check(TWO_LISTS, "--lines 40-45 --trace").out.startswith("valid trace: count=6")
    assert check(TWO_LISTS, "--lines 66 --show").out == "66\t11111\n"


def test_lines_stops_reading_at_the_last_of_them():
    class Endless:
        def read(self, size):
            return b"00\n01\n11\n10\n" * (size // 12 + 1)

    assert graygen.verify(Endless(), lines=(5, 8)).count == 4


def test_match_interprets_nothing_else(check, any_chunks):
    done = check(BENCH, "--match '= (\\S+);'")
    assert done.out == VALID
    assert "line 2 (" in check(BENCH, '--match "5\'b[01]+"').out  # the comment's word counts too
    assert check(BENCH, '--match "5\'b[01]+" --lines 2-33').out == VALID
    assert check(BENCH, "--match 'b(.)(.)(.)(.)(.);'").out == VALID
    assert check(BENCH, "--match 'b(..).*;' --trace").out.startswith("valid trace: count=32")
    assert check(" ".join(GRAY), "--match '[01]*'").out == VALID
    assert check(joined(GRAY, "x-{}\n"), "--match '-(\\d+)'").out == VALID


@pytest.mark.parametrize("line", ["{}", "0b{}", "({})", '"{}"', "{} ", "[{}]"])
@pytest.mark.parametrize("between", ["", " ", ", ", "|"])
def test_a_match_is_read_as_on_a_line_of_its_own(check, line, between):
    for words in GRAY, sorted(GRAY):
        alone = check(joined(words, f"{line}\n", between))
        matched = check(joined(words, f"7 <{line}> 7\n", between), "--match '<(.*)>'")
        assert matched[:2] == alone[:2]


def test_each_group_is_a_position(check):
    rows = joined(["00,00", "00,01", "01,01", "01,00"])
    assert check(rows, "--match '(..),(..)'").out.startswith("valid cycle: count=4, k=1, n=2,")
    counting = joined(sorted(GRAY), "g={}\n")
    assert "-n 2" in check(counting, "--match '(g|h)=(.*)'").err
    assert check(counting, "--match '(g|h)=(.*)' -n 2").status == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--lines 33", "it has 32 lines, so there is no line 33"),
        ("--lines 5-40", "there is no line 40"),
        ("--lines 40-", "there is no line 40"),
        ("--lines 0-3", "--lines counts from 1"),
        ("--lines 9-3", "--lines counts from 1"),
        ("--lines 3..9", "--lines must be like 7, 10-25"),
        ("--match '[01'", "is no regular expression: unterminated character set"),
        ("--match '0{99999999999}'", "is no regular expression"),
        ("--match 7", "--match 7 matches nothing"),
        ("--match 'x*'", "matches nothing"),
        ("--match 11111 --lines 1-4", "matches nothing in those lines"),
        ("--match '(00000)|(.+)'", "on line 1, group 2 of the pattern has no part"),
        ("--match '0(x?)'", "empty"),
    ],
)
def test_a_wrong_option_is_an_error_with_its_cause(check, options, cause):
    done = check(joined(GRAY), options)
    assert (done.status, done.data) == (2, b"") and cause in done.err


def test_only_errors_about_the_layout_name_the_options(check):
    assert re.search("--lines.*--match", check("x = f(y);\n").err)
    for content in b"PK\3\4\0", b"01\n1\0\n", npy(np.zeros((4, 2)))[:-1]:
        assert check(content).status == 2 and "--match" not in check(content).err
    assert "no lines" in check(npy([0, 1, 3, 2]), "--lines 1-2").err


def test_the_arguments_of_verify():
    Path("words").write_text(TWO_LISTS)
    for given in (34, 65), [34, 65], range(34, 66), "34-65", (np.int8(34), 65):
        assert graygen.verify(Path("words"), lines=given).is_maximum
    assert graygen.verify(Path("words"), lines=(34, None)).rank == 32
    assert graygen.verify(io.StringIO("x\n[0, 1, 3, 2]\n9\n"), lines=2).count == 4
    for pattern in r"B(\d+);", re.compile(r"b(\d+);", re.IGNORECASE):
        assert graygen.verify(io.StringIO(BENCH.upper()), match=pattern).is_maximum
    assert graygen.verify(io.StringIO("a=0 a=00"), match="0+", relation=str.__ne__).count == 2
    with pytest.raises(ValueError, match=r"\n  verify\(\.\.\., lines='2-33', match="):
        graygen.verify(io.StringIO(BENCH.replace("/* x", "")))
    for options in {"lines": 1.5}, {"lines": range(1, 9, 2)}, {"match": b"0"}, {"match": 0}:
        with pytest.raises(TypeError, match="must be a"):
            graygen.verify(Path("words"), **options)
    with pytest.raises(ValueError, match="are for files"):
        graygen.verify(GRAY, match="0")


def test_show_prints_every_word_whatever_the_verdict(check, any_chunks):
    assert check("0 1 2\n3 4", "--show")[:2] == (
        0,
        b"1\t000\n1\t001\n1\t010\n2\t011\n2\t100\n",
    )
    assert check("0, 1, 3,\n2, 6,\n", "--show").out == "1\t000\n1\t001\n1\t011\n2\t010\n2\t110\n"
    assert check("00\n01\n\n1\n10\n", "--show").out == "1\t00\n2\t01\n4\t1\n5\t10\n"
    rows = "colour,size\nred,S\nred,L\nlight blue,L\nlight blue,S\nred,S\n"
    assert check(rows, "--show").out.splitlines()[2:4] == ['4\t"light blue",L', '5\t"light blue",S']
    assert check(npy([0, 1, 2]), "--show").out == "0\t00\n1\t01\n2\t10\n"
    counting = [f"{i:013b}" for i in range(2**13)]
    assert check(joined(counting), "--show").out.split()[1::2] == counting


def test_show_prints_the_words_before_a_line_that_is_not_understood(check):
    done = check(joined([*GRAY[:9], "O1101", *GRAY[10:]]), "--show")
    assert (done.status, done.out.split()[1::2]) == (2, GRAY[:9]) and "line 10 " in done.err


def test_show_is_an_error_if_the_words_could_be_read_otherwise(check):
    done = check("0,1\n0,0\n0,1\n1,1\n1,0\n", "--show")
    assert done.status == 2 and done.out.startswith("1\t01\n") and "--header 1" in done.err


@posix_only
@pytest.mark.slow
def test_standard_input_and_a_reader_that_leaves():
    command = [*GRAYGEN, "verify", "--lines", "2-33", "--match", "b([01]+)"]
    assert subprocess.run(command, input=BENCH, capture_output=True, text=True).stdout == VALID
    subprocess.run([*GRAYGEN, "generate", "-n", "18", "-o", "words"], check=True)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*GRAYGEN, "verify", "words", "--show"], **pipes) as shown:
        assert shown.stdout.readline() == b"1\t" + b"0" * 18 + b"\n"
        shown.stdout.close()
        assert (shown.stderr.read(), shown.wait()) == (b"", 0)


def test_the_notes_say_what_was_judged(check, any_chunks):
    for words in "0\n1\n3\n2\n", "0\n1\n3\n2\n3\n":
        assert "from line 2 ('0') to line " in check(f"# a remark\n{words}").err
    assert "(g) of a log;" in check("g=00\ng=01\nh=7\ng=11\ng=10\nend\n", "--column g").err
    counting = check(joined(f"{i:013b}" for i in range(2**13))).err
    assert "from line 1 ('0000000000000') on, and were read as far as the fault" in counting


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_quoted_field_may_have_line_breaks(check, any_chunks, delimiter):
    rows = [("a\n# b", "S"), ("a\n# b", 'L"'), ("a # b", 'L"'), ("a # b", "S"), ("c", 'L"')]
    quoted = [delimiter.join('"' + x.replace('"', '""') + '"' for x in row) for row in rows]
    assert check("\r\n".join(quoted[:4])).out.startswith("valid cycle: count=4, k=1, n=2, p=2")
    assert "rank 4: line 7 (" in check("\n".join(quoted)).out
    pools = ["a\n# b", "a # b"], ["S", 'L"']
    assert graygen.verify(io.StringIO("\n".join(quoted[:4])), pools=pools).is_maximum
    remarks = [f'{word}{delimiter}"first\n\n{i} more"' for i, word in enumerate(GRAY)]
    assert check(joined([f'gray{delimiter}"a\nremark"', *remarks]), "--column gray").out == VALID
