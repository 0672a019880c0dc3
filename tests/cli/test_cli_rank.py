"""`--fastest` and `--length`, and `graygen rank` on numbers and on standard input."""

import io
import subprocess
import sys

import numpy as np
import pytest


@pytest.fixture
def typed(monkeypatch):
    def feed(data):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))

    return feed


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("-n 2 --fastest first", "00 10 11 01"),
        ("-n 2 --fastest first --format int", "0 1 3 2"),
        (
            "--pool a,b,c --pool x,yy --fastest first --order reflected --format csv --count 4",
            "a,x b,x c,x c,yy",
        ),
        ("-n 3 --length 6", "001 011 010 110 111 101"),
        ("-n 3 --length 6 --first 000 --format csv --reverse --count 2", "1,0,0 1,1,0"),
        ("-n 3 --length 4 --letters éß --fastest first", "ßßé éßé éßß ßßß"),
        ("-n 3 --length 4 --format hex", "3 2 6 7"),
        ("-n 4 -k 2 --length 4", "1111 0110 1010 0011"),
    ],
)
def test_generate(cli, options, words):
    assert cli(f"generate {options}").out.split() == words.split()


def test_the_other_commands_take_a_length(cli):
    assert cli("size -n 9 --length 360").out == "360\n"
    assert cli("generate -n 9 --length 360 -o a.npy").status == 0
    assert np.load("a.npy").shape == (360, 9) and cli("verify a.npy").status == 0
    refused = cli("size -n 9 --length 361")
    assert refused.status == 2 and "must be even" in refused.err


@pytest.mark.parametrize("format", ["text", "csv", "int", "hex"])
@pytest.mark.parametrize(
    "code", ["-n 9 --length 360", "-n 5 -k 3 --fastest first", "--pool a,bb,c --pool -1,1 -k 2"]
)
def test_rank_undoes_generate(cli, typed, code, format):
    words = cli(f"generate {code} --format {format}").data
    typed(words)
    ranks = cli(f"rank {code} --format {format}").out.split()
    assert ranks == list(map(str, range(words.count(b"\n")))) != []


def test_numbers_as_arguments(cli):
    assert cli("rank -n 8 --format int 128 006").out == "255\n4\n"
    assert cli("rank -n 8 --format hex 0x80 0C c").out == "255\n8\n8\n"
    assert "--format int or hex" in cli("rank -n 8 128").err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_input_as_other_programs_save_it(cli, typed, encoding):
    typed('6\r\n\r\n "7" \r\n5'.encode(encoding))
    assert cli("rank -n 3 --format int").out == "4\n5\n6\n"


@pytest.mark.parametrize(
    ("options", "line", "message"),
    [
        ("--format int", "8", "below 8"),
        ("--format int", "-1", "not a decimal number"),
        ("--format int", "0x1", "not a decimal number"),
        ("--format hex", "g", "not a hexadecimal number"),
        ("--format int --length 6", "0", "--length 6 leaves it out"),
        ("--format int -k 2", "1", "--first"),
        pytest.param("--format int", "1" * 2**21, "longer than", id="long"),
    ],
)
def test_a_bad_line_is_named(cli, typed, options, line, message):
    typed(f"3\n\n{line}\n3\n".encode())
    done = cli(f"rank -n 3 {options}")
    assert (done.status, len(done.out.split())) == (2, 1)
    assert "line 3" in done.err and message in done.err


def test_each_line_is_answered_as_it_arrives():
    command = [sys.executable, "-m", "graygen", "rank", "-n", "3", "--format", "int"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as child:
        for word, rank in (b"6\n", 4), (b"4\n", 7):
            child.stdin.write(word)
            assert int(child.stdout.readline()) == rank
    assert child.returncode == 0


@pytest.mark.parametrize("letters", ["-p 3", "-p 12", "--letters aßc", "--pool=-1,0.5,1 " * 3])
def test_lines_may_change_their_spelling(cli, typed, letters):
    options = letters if "pool" in letters else f"-n 3 {letters}"
    words = [line.split(",") for line in cli(f"generate {options} --format csv").out.split()]
    spellings = [",".join, " ".join, "\t".join, lambda x: f"({', '.join(x)})  # a note", ";".join]
    spellings += ["".join] * (letters in ("-p 3", "--letters aßc"))
    lines = [spellings[i // 2 % len(spellings)](word) for i, word in enumerate(words)]
    typed("\r\n".join(lines).encode())
    assert cli(f"rank {options}").out.split() == list(map(str, range(len(words))))
