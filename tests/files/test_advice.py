"""A program is refused with a command that reads it, and `match` is safe on programs."""

import io
import re
import subprocess
import sys
from pathlib import Path

import pytest
from cases import suggested
from support import posix_only

import graygen

WORDS = ["000", "001", "011", "010", "110", "111", "101", "100"]
VALID = "valid cycle: count=8, k=1, n=3, p=2; of maximum length\n"
LABELLED = [
    "3'd{0}: g = 3'b{1};",
    "3'b{0:03b} : g <= 3'b{1};",
    'when "{0:03b}" => g <= "{1}";',
    '"{1}" when "{0:03b}",',
    "case {0}:\n  return 0b{1};",
    "t[0x{0:x}] = 0b{1};",
    "m.put({0}, 0b{1});",
    "{0} => 0b{1},",
    "elif i == {0}: g = '{1}'",
]


def program(line, places=range(8)):
    return "\n".join(["f(i) {", *map(line.format, places, WORDS), "}"])


@pytest.mark.parametrize("line", LABELLED)
def test_labels_become_the_index(cli, check, line):
    refused = check(program(line))
    (command,) = suggested(refused)
    assert re.search(r"words is not a plain list or table\. To check the 8 literals", refused.err)
    assert "(?P<index>" in command and cli(command).out == VALID
    for places in [0, 1, 2, 4, 3, 5, 6, 7], [0, 1, 2, 3, 5, 6, 7, 8], [0, 1, 2, 2, 4, 5, 6, 7]:
        statuses = [cli(x).status for x in suggested(check(program(line, places)))]
        assert 0 not in statuses and cli(command).status == 2


@pytest.mark.parametrize("line", [*LABELLED[:3], "g = 3'b{1};", "  g = 0b{1}"])
@pytest.mark.parametrize("options", ["--column g", "--column 2", "--column all"])
def test_column_names_no_variable(check, line, options):
    assert check("\n".join(map(line.format, range(8), WORDS)), options).status == 2


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        ("1 2 3 4", None),
        ("8 9 10 11", None),
        ("08 09 0a 0b", None),
        ("00 01 10 11", None),
        ("0x0 0x1 0x2 0x3", None),
        ("3 2 1 0", "line 2 has the index 2 after 3"),
        ("0 1 3 4", "line 3 has the index 3 after 1"),
        ("0 1 1 2", "line 3 has the index 1 after 1"),
        ("0 1 2 11", "line 4 has the index 11 after 2"),
        ("w x y z", "line 1 has the index w, which is no number"),
    ],
)
def test_the_index_counts_up_by_one(check, labels, cause):
    text = "".join(map("{}: {}\n".format, labels.split(), ["00", "01", "11", "10"]))
    done = check(text, r"--match '(?P<index>\w+): (\w+)'")
    assert done.status == (2 if cause else 0) and (cause or "") in done.err


def test_an_index_needs_a_word(check):
    text = "0:\n00\n1:\n2:\n01\n3:\n11\n4:\n10\n"
    assert "line 3 has the index 1, and no word" in check(text, r"--match '(?P<index>.):|(..)'").err
    assert "needs another for the word" in check(text, "--match '(?P<index>.):'").err


@pytest.mark.parametrize("mark", ["//", "/*", "#", "--", ";", "%", "!"])
@pytest.mark.parametrize("at", [0, 3, 7])
def test_a_match_in_a_comment_is_refused(check, mark, at):
    lines = [f" {mark * (i == at)} 0b{word}" for i, word in enumerate(WORDS)]
    done = check("\n".join(lines), "--match '0b[01]+'")
    assert done.status == 2 and f"line {at + 1} begins with {mark}" in done.err
    assert check("".join(f"{mark} 0b{x}\n" for x in WORDS), "--match '0b[01]+'").out == VALID


def test_a_commented_macro_differs_from_the_others(check):
    lines = [f"{'// ' * (i == 2)}#define S 0b{word}" for i, word in enumerate(WORDS)]
    assert "line 3 begins with //" in check("\n".join(lines), "--match '0b[01]+'").err


def test_a_command_keeps_the_rule_that_was_given(cli, check):
    (command,) = suggested(check(program(LABELLED[0]).replace("3'd7", "//"), "--path -k 1 -p 2"))
    assert cli(command).out.startswith("valid path: count=7, k=1, n=3")


def test_a_long_program_is_read_to_its_end(cli, check):
    lines = [f"16'd{i}: g = 16'h{i ^ i >> 1:04x};\n" for i in range(2**16)]
    (command,) = suggested(check("".join(["case (i)\n", *lines, "default: g = 0;\nendcase\n"])))
    assert cli(command).out.startswith("valid cycle: count=65536, k=1, n=16")


def test_python_gets_a_call():
    text = program(LABELLED[0])
    with pytest.raises(ValueError, match="8 literals from 3'b000 to 3'b100") as refused:
        graygen.verify(io.StringIO(text))
    call = str(refused.value).splitlines()[-1].replace("...", "io.StringIO(text)")
    assert eval(call, {"verify": graygen.verify, "io": io, "text": text}).is_maximum


@posix_only
@pytest.mark.slow
@pytest.mark.parametrize("line", [LABELLED[0], LABELLED[2], "x = ${1}; // it's", "g = '{1}';"])
def test_a_command_can_be_pasted_into_a_shell(cli, line):
    Path("it's a rom.v").write_text(program(line))
    (command,) = suggested(cli('verify "it\'s a rom.v"'))
    pasted = subprocess.run(
        f"{sys.executable} -m graygen {command}", shell=True, capture_output=True
    )
    assert pasted.stdout.startswith(b"valid cycle: count=8, k=1")


@pytest.mark.parametrize("between", ["Page two", "#ifdef ALL", "Page 2"])
def test_half_of_a_list_is_not_suggested(cli, check, between):
    halves = ["".join(f"0b{word},\n" for word in half) for half in (WORDS[:4], WORDS[4:])]
    for first, status in (halves[1], 0), (halves[1].replace("0b101", "0b1000"), 1):
        refused = check(f"t = {{\n{halves[0]}{between}\n{first}}};\n")
        statuses = [cli(command).status for command in suggested(refused)]
        assert statuses == ([status] if between == "Page two" else [])


@pytest.mark.parametrize(
    "text",
    [
        "| g |\n|---|\n| 00 |\n| 01 |\n<!-- | 11 | -->\n| 10 |\n",
        "int g[] = {\n 0x0,\n 0x1,\n#if 0\n 0x3,\n#endif\n 0x2,\n};\n",
        "G = [\n0 0\n0 1\n%{\n1 1\n%}\n1 0\n];\n",
        'G = [\n "00",\n "01",\n"""\n "11",\n"""\n "10",\n]\n',
        "gray:\n .byte 0x0\n .byte 0x1\n@ .byte 0x3\n .byte 0x2\n",
        "gray:\n retlw 0x00 ; 00\n retlw 0x01 ; 01\n retlw 0x02 ; 11\n retlw 0x03 ; 10\n",
        "i,g,i,g\n0,000,4,110\n1,001,5,000\n2,011,6,101\n3,010,7,100\n",
        "| Decimal | Gray |\n|---|---|\n",
    ],
)
def test_other_words_than_the_live_ones_do_not_pass(cli, check, text):
    refused = check(text)
    assert refused.status == 2 and all(cli(command).status for command in suggested(refused))


@pytest.mark.parametrize("before", ["", "const T = "])
@pytest.mark.parametrize("tables", ['[["0","1"],["00","01","11","10"]]', "[[0,1],[0,1,3,2]]"])
def test_a_list_of_right_tables_is_no_fault(cli, check, before, tables):
    refused = check(before + tables)
    assert refused.status == 2 and all(cli(command).status != 1 for command in suggested(refused))


def test_why_a_column_cannot_be_read_is_said(check):
    refused = check("Step,Gray\n0,0\n1,1\n2,11\n3,10\n")
    assert "With --column Gray: " in refused.err and "-n 2 --pad" in refused.err


PAIRS = ["00", "11", "22", "10", "21", "02", "20", "01", "12"]  # two changes in each step


@pytest.mark.parametrize("mark", [".", ":", ")"])
def test_items_whose_numbers_are_as_long_as_the_words(cli, check, mark):
    (command,) = suggested(check("".join(f"{i}{mark} {x}\n" for i, x in enumerate(PAIRS, 1))))
    assert cli(command).out.startswith("valid cycle: count=9, k=2")


def test_a_table_that_holds_the_words_of_another_is_no_half_of_it(cli, check):
    tables = [
        "| i | gray |\n|-|-|\n" + "".join(f"| {i} | {x} |\n" for i, x in enumerate(words))
        for words in (["00", "01", "11", "10"], PAIRS)
    ]
    verdicts = [cli(command).out[:20] for command in suggested(check("\n".join(tables)))]
    assert verdicts == ["valid cycle: count=9", "valid cycle: count=4"]
