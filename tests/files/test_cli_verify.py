"""`graygen verify` reads files as people save them, and never guesses a wrong one valid."""

import gzip
import lzma

import numpy as np
import pytest
from cases import GRAY, VALID, joined, npy
from known_codes import PRINTED_H_3_2

from graygen._check.reading import lines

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
    "subscripts": lambda w: joined(w, "{}\u2082\n"),
    "a remark": lambda w: "b4,b3,b2,b1,b0,note\n" + joined(w, "{},checked\n", ","),
    "an unnamed remark": lambda w: joined(w, "{},as planned\n"),
    "quoted words": lambda w: joined(w, '"{}"\n'),
    "quoted letters": lambda w: joined(w, '"{}"\n', '","'),
    "kept zeros": lambda w: joined(w, '="{}"\n'),
    "semicolons": lambda w: "sep=;\n" + joined(w, "{};\n", ";"),
    "tabs": lambda w: joined(w, between="\t"),
    "spaces": lambda w: joined(w, between="  "),
    "printed tuples": lambda w: joined(w, "({})\n", ", "),
}


@pytest.mark.sampled
@pytest.mark.parametrize("chunk_bytes", [2**20, 25])
@pytest.mark.parametrize("style", SAVED)
def test_how_a_file_is_saved_does_not_change_the_verdict(check, style, chunk_bytes, monkeypatch):
    monkeypatch.setattr(lines, "CHUNK_CHARACTERS", chunk_bytes)
    assert check(SAVED[style](GRAY))[:2] == (0, VALID.encode())
    for words, rank in (GRAY[:20] + GRAY[21:], 20), (GRAY[:-1], 0), (["00110", *GRAY[1:]], 2):
        done = check(SAVED[style](words))
        assert done.status == 1 and done.out.startswith(f"invalid at rank {rank}:")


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
        ("0,0,oops 0,0 0,1 1,1 1,0", "", 2),
        ("red,S, red,S,1 red,S,2 red,L,2 blue,L,2 blue,L,1 blue,S,1", "", 2),
        ("oops,0,0 0,0 0,1 1,1 1,0", "", 2),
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
        ("00,0\n01,1\n10,2\n11,3\n", "2 columns: 1 ('01', ...), 2 ('1', ...)"),
        ("0,1\n0,0\n0,1\n1,1\n1,0\n", "--header 1"),
        (joined([*GRAY[:9], "0x101", *GRAY[10:]]), "line 10 ('0x101') "),
        (joined([*GRAY[:9], "zzzzz", *GRAY[10:]]), "line 10 ('zzzzz') has unknown bits"),
        (joined(["xxxxx", "xxxxx", *GRAY]), "--header 2"),
        (joined([*GRAY[:9], "0010x"], between=","), "line 10 ('0 0 1 0 x') has unknown bits"),
        (joined([*GRAY[:9], "Page two", *GRAY[9:]]), "line 10 ('Page two') is not one of"),
        (joined([*GRAY[:3], "...", *GRAY[-3:]]), "abridged"),
        (joined(["/* never closed", *GRAY]), "the comment on line 1 is not closed"),
        ("[0, 1, 3, 2", "its list is not closed"),
        ("[0, 1, 3, 2}", "not a plain list or table: line 1"),
        ("[0, 1, 1 << 1 | 1, 2]", "not a plain list"),
        ("a = [0, 1, 3, 2]\nb = [0, 1, 2, 3]\n", "not a plain list"),
        ("[0, 1,\n 3, 2]\n6\n", "line 3: Extra data"),
        ("[[[[0, 1]]]]", "nested more than 3 deep"),
        ("@0 00 01\n@3 11 10\n", "no word has the address 2"),
        ("2'd0\n2'd1\n2'd7\n2'd2\n", 'line 3 ("2\'d7")'),
        ("00001111\n00111100\n01100110\n", "down the columns"),
        ("000 110\n001 111\n011 101\n010 100\n", "down the columns"),
        ("$date today $end\n$var wire 2 ! g $end\n#0\nb00 !\n", "VCD waveform; export"),
        (gzip.compress(joined(GRAY).encode(), mtime=0)[:-9], "cut short"),
        (gzip.compress(gzip.compress(b"0\n1\n", mtime=0), mtime=0), "anything but one gzip"),
        (lzma.compress(b"0\n1\n"), "unpack it"),
        (npy(np.eye(2)).replace(b"NUMPY\x01", b"NUMPY\x07"), "version is 7.0"),
        (npy(np.eye(2)).replace(b"NUMPY\x01\x00", b"NUMPY\x01\x01"), "version is 1.1"),
        (npy(np.arange(8)[:, None]), "-n 1"),
        (npy(np.arange(16).reshape(4, 4)), "--column all"),
        ("a,b,c\n", "one line"),
        (joined(["#DIV/0!", *GRAY[1:]]), "line 1 ('#DIV/0!') is damaged"),
        (joined([*GRAY, "#N/A"]), "line 33 ('#N/A') is damaged"),
        (joined([*GRAY[:4], "1.1E+04"]), "line 5 ('1.1E+04') is a rounded number"),
        (joined([*GRAY[:2], '"00011']), "line 3"),
        ("0,0\n0,1\n1,,1\n", "line 3"),
        (b"PK\x03\x04\x14\0\0\0", "export the sheet as CSV"),
        (b"01\n1\0\n", "line 2 has a NUL byte"),
        (joined(GRAY).encode("utf-16")[:-1], "cut short"),
        (npy(np.zeros((4, 2)))[:-1], "cut short"),
        (npy(np.array([{}, {}])), "not a list of words"),
        ("0\n" + "1" * (2**20 + 1), "at most 4096 positions"),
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
    table = np.array([range(32), numbers, range(32)]).T
    assert (
        check(npy(table), "--column 2").out
        == check(npy(np.c_[table[:, 0], bits]), "--numbered").out
        == VALID
    )
    assert check(npy(np.reshape(numbers, (4, 8))), "--column all").out == VALID
    assert "too large" in check(npy(numbers), "-n 4").err


def test_what_was_inferred_is_stated(check):
    table = "Codes\nstep,gray\n" + joined(f"{i},{word}" for i, word in enumerate(GRAY)) + "Done\n"
    notes = check(table, "--column gray").err
    assert "line 1 ('Codes') is taken for a header" in notes and "line 35 ('Done')" in notes
    assert "words of 5 characters in column 2 (gray); inferred k=1 and the letters 0 1" in notes
    assert "inferred" not in check(joined(GRAY), "-k 1 -p 2").err


@pytest.mark.parametrize(
    ("content", "options", "verdict"),
    [
        ("e\u0301e\u0301\n\xe9a\naa\nae\u0301\n", "", "count=4, k=1, n=2, p=2"),
        ("e\u0301e\u0301\n\xe9a\naa\nae\u0301\n", "--letters a\xe9", "count=4, k=1, n=2, p=2"),
        ("\xe9\xe9\n\xe9a\naa\na\xe9\n", "--letters ae\u0301", "count=4, k=1, n=2, p=2"),
        ("00\n0\uff11\n11\n\uff11\uff10\n", "", "count=4, k=1, n=2, p=2"),
        ("a,http://x\na,http://y\nb,http://y\nb,http://x\n", "", "count=4, k=1, n=2, p=2"),
        ("#f00,S\n#f00,L\n#00f,L\n#00f,S\n", "", "count=4, k=1, n=2, p=2"),
        ("a // 1,S\na // 1,L\na // 2,L\na // 2,S\n", "", "count=4, k=1, n=2, p=2"),
        ("red,S # first\nred,L\nblue,L // third\nblue,S\n", "", "count=4, k=1, n=2, p=2"),
        ("...\n..#\n.##\n.#.\n##.\n###\n#.#\n#..\n", "", "count=8, k=1, n=3, p=2"),
        ("@0 00 11 11 10\n@1 01\n", "", "count=4, k=1, n=2, p=2"),
        ("@0 0 1 11 10\n", "", "count=4, k=1, n=2, p=2"),
        ("00\n01\n-----\n11\n10\n", "", "count=4, k=1, n=2, p=2"),
        ('{"a": [0, 1, 2, 3], "x": {"b": [0, 1, 3, 2]}}', "--column b", "count=4, k=1, n=2, p=2"),
        ("t,a,b\n0,0,0\n1,0,1\n2,1,1\n3,1,0\n", "--column 2-3", "count=4, k=1, n=2, p=2"),
        ("t a b\n0 0 0\n1 0 1\n2 1 1\n3 1 0\n", "--column b --column A", "count=4, k=1, n=2"),
        ("x\nt,g\n0,00\n1,01\n2,11\n3,10\n", "--header 2 --column g", "count=4, k=1, n=2"),
        ("0\n1\n2\n3\n4\n5\n6\n7\n", "-n 1", "count=8, k=1, n=1, p=8"),
        ("0,1,3,2\n6,7,5,4\n12,13,15,14\n10,11,9,8\n", "-n 4", "count=16, k=1, n=4, p=2"),
    ],
)
def test_right_codes_with_unusual_letters_or_options(check, content, options, verdict):
    assert check(content, options).out.startswith(f"valid cycle: {verdict}")


@pytest.mark.parametrize("options", ["", "--path", "-n 4", "-p 2", "--format csv", "--trace"])
@pytest.mark.parametrize(
    "line", ["{0}", "{0:02}", "{0:04x}", "S{0:02}", "<td>{1:x}</td>", "{0},{0:04b}", "gray {0:04b}"]
)
def test_counting_never_passes(check, line, options):
    assert check("".join(line.format(i, i + 16) + "\n" for i in range(16)), options).status


@pytest.mark.parametrize(
    ("content", "options", "status"),
    [
        ("+ + +\n+ + -\n+ - -\n+ - +\n- - +\n- - -\n- + -\n", "", 1),
        ("+ + +\n+ + -\n+ - -\n+ - +\n- - +\n- - -\n- + -\n- + +\n", "", 0),
        ("0 1 3 2\n6 7 5 4\n12 13 15 14\n10 11 9 8\n16 words\n", "", 2),
        ("g[0] = 00\ng[1] = 01\ng[1] = 11\ng[2] = 10\n", "", 2),
        ("+ + +\n+ + -\n+ - -\n+ - +\n", "-n 3", 0),
        ("Gray code: 11 01\n00 01\n11 10\n", "", 2),
        ("00\n01\n11\n10 (last)\n", "", 2),
        ("gray = [0, 1, 3, 2] + [4, 5, 6, 7]\n", "", 2),
        ("gray = [0, 1, 3, 2] * 2\n", "", 2),
        ("enum {A = 0, B, C = 3, D = 2};\n", "", 2),
        ("... ..# .## .#. ##. ### #.# #..\n", "--column all", 0),
        ("... ..# .## .#. ##. ### #.# #.. #..\n", "--column all", 1),
        ("| A | B |\n|---|---|\n| L | L |\n| L | H |\n| H | H |\n| H | L |\n", "", 0),
        ("| H | H |\n|---|---|\n| L | L |\n| L | H |\n| H | H |\n| H | L |\n", "", 1),
        ("0,1\nadam,1\nadam,32\nsgd,32\nsgd,1\n", "", 0),
    ],
)
def test_no_word_is_dropped_or_added_in_silence(check, content, options, status):
    assert check(content, options).status == status


def test_a_log_that_begins_unknown_is_told_how_to_skip_that(check):
    log = "t=0 g=xx\nt=1 g=xx\nt=2 g=00\nt=3 g=01\nt=4 g=11\n"
    assert "--header 2" in check(log, "--column g --trace").err
    assert check(log, "--column g --trace --header 2").status == 0


def test_a_recording_may_rest_and_turn(check):
    walk = [GRAY[i] for i in (3, 3, 4, 5, 4, 4, 3, 2)]
    assert check(joined(walk), "--trace").out == "valid trace: count=8, k=1, n=5, p=2\n"
    assert check(joined([*walk, GRAY[0]]), "--trace").out.startswith("invalid at rank 8:")
    assert check(joined([*walk, GRAY[0]]), "--trace -k 2 --at-most").status == 0
    assert check(joined(GRAY[::2]), "--trace").out.startswith("invalid at rank 1:")
    assert check("a=0 b=0\nreset\na=0 b=1\na=0 b=1\n", "--trace --column a --column b").status == 0


def test_a_missing_file_is_an_error(cli):
    assert cli("verify nowhere")[::2] == (2, "graygen: error: nowhere: No such file or directory\n")


def test_a_markdown_table_may_stand_in_much_prose(check):
    prose = "Some words, and then some more; in all a long line.\n" * 30
    rows = joined(GRAY[:4], "| {} |\n", " | ")
    table = f"| a | b | c | d | e |\n|---|---|---|---|---|\n{rows}"
    assert check(f"{prose}\n{table}\nThe end.\n").out.startswith("valid cycle: count=4, k=1, n=5")


def test_a_missing_comma_is_seen_after_a_long_comment(check):
    done = check("# " + "a remark " * 600 + "\n['00', '01'\n '11', '10']\n")
    assert done.status == 2 and "line 3" in done.err
