"""What `generate`, `size`, `rank` and `plot` print."""

import csv
import gzip
import io
import itertools
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from known_codes import CODES
from support import draws, number_of

import graygen
from graygen import reference


@pytest.mark.parametrize("code", CODES)
def test_each_format_holds_the_words(cli, code):
    words = list(CODES[code])
    texts = [list(map(str, word)) for word in words]
    numbers = [number_of(word, CODES[code].radices) for word in CODES[code].digits()]

    def output(format):
        done = cli(f"generate {code} --format {format}")
        assert (done.status, done.err) == (0, "")
        return done

    is_short = all(len(letter) == 1 for word in texts for letter in word)
    assert output("text").out == "".join(f"{('' if is_short else ' ').join(w)}\n" for w in texts)
    assert list(csv.reader(io.StringIO(output("csv").out))) == texts
    assert list(map(int, output("int").out.split())) == numbers
    lines = output("hex").out.split()
    assert [int(line, 16) for line in lines] == numbers and len(set(map(len, lines))) == 1
    assert np.load(io.BytesIO(output("npy").data)).tolist() == list(map(list, words))


@pytest.mark.parametrize("code", CODES)
def test_size_counts_and_rank_inverts(cli, code):
    lines = cli(f"generate {code}").out.splitlines()
    assert cli(f"size {code}").out == f"{len(lines)}\n"
    quoted = " ".join(f"'{line}'" for line in lines)
    assert cli(f"rank {code} -- {quoted}").out.split() == list(map(str, range(len(lines))))


@pytest.mark.slow
@pytest.mark.parametrize("format", ["text", "int"])
def test_windows_at_huge_ranks(cli, format):
    s = reference.cycle(100, 7)
    s = s.strings() if format == "text" else s.ints()
    command = f"generate -n 100 -k 7 --format {format} --skip {2**94 - 3000} --count 6000"
    assert cli(command).out.split() == list(map(str, s[2**94 - 3000 :][:6000]))
    assert cli(f"{command} --reverse").out.split()[:9] == list(
        map(str, s[::-1][2**94 - 3000 :][:9])
    )


def test_the_longest_words(cli):
    assert cli("generate -n 4096 --skip 1 --count 1").out == "0" * 4095 + "1\n"
    assert cli("size -n 4096").out == f"{2**4096}\n"
    assert cli("generate -n 3 --skip 8")[:2] == (0, b"")


def test_letters_with_separators_stay_unambiguous(cli):
    lines = cli("""generate --pool '"a b",a,"c,d"' --pool 'b c,c'""").out.splitlines()
    words = [tuple(row) for row in csv.reader(lines, delimiter=" ")]
    assert sorted(words) == sorted(itertools.product(["a b", "a", "c,d"], ["b c", "c"]))


def test_csv_keeps_formulas_as_text_and_negative_numbers_as_numbers(cli):
    out = cli("generate --pool '=1+1,+x,-x,@y,-2,-1.5e3' --format csv").out
    cells = [cell for (cell,) in csv.reader(io.StringIO(out))]
    assert cells == ["'=1+1", "'+x", "'-x", "'@y", "-2", "-1.5e3"]


def test_the_suffix_chooses_the_format(cli):
    assert cli("generate -n 2 -o a.csv") == (0, b"", "")
    assert Path("a.csv").read_text() == "0,0\n0,1\n1,1\n1,0\n"


@pytest.mark.parametrize("suffix", ["", ".txt", ".csv", ".HEX", ".npy"])
def test_gz_compresses_what_the_name_before_it_asks_for(cli, suffix):
    for name in f"a{suffix}", f"a{suffix}.gz", f"b{suffix}.GZ":
        assert cli(f"generate -n 12 -k 3 -o {name}") == (0, b"", "")
    packed = Path(f"a{suffix}.gz").read_bytes()
    assert gzip.decompress(packed) == Path(f"a{suffix}").read_bytes()
    assert packed == Path(f"b{suffix}.GZ").read_bytes()
    assert cli(f"verify a{suffix}.gz").out.startswith("valid cycle: count=4096, k=3")


@pytest.mark.parametrize(
    "name", ["a.json", "a.XLSX", "a.json.gz", "a.xz", "a.npy --format int", "a.csv --format npy"]
)
def test_a_name_that_belies_the_format_gets_a_note(cli, name):
    done = cli(f"generate -n 2 -o {name}")
    assert done.status == 0 and done.err.startswith(f"graygen: note: {name.split()[0]} will hold")


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *[(text, "AB") for text in ("A,B", "A, B", "A B", "A;B", "A/B", "[A,B]", "A-B", "A,B,")],
        *[(text, "0123456789") for text in ("0-9", "0..9", "0:9", "[0-9]")],
        *[(text, "+-") for text in ("+,-", "+/-", "+ -")],
        ("0-F", "0123456789ABCDEF"),
        ("0-f", "0123456789abcdef"),
        ("[ACGT]", "ACGT"),
        ("yes/no", ["yes", "no"]),
        ("0.5,1", [0.5, 1]),
        ("10-8", [10, 9, 8]),
        ("01a-c", "01abc"),
        ("a-cx-z", "abcxyz"),
        ("0-11", range(12)),
        ("8-11", range(8, 12)),
        ("red,green", ["red", "green"]),
        ("-1,1", [-1, 1]),
    ],
)
def test_letters_that_look_like_a_list_or_a_range_are_refused_with_both_meanings(cli, text, meant):
    def letters(option):
        out = cli(f"generate -n 1 {option} --format csv").out
        return [cell.removeprefix("'") for (cell,) in csv.reader(io.StringIO(out))]

    done = cli(f"generate -n 2 --letters '{text}'")
    assert (done.status, done.data) == (2, b"")
    option, *literal = re.findall(r"(?:write|or) (-[-\w]+ (?:'[^']*'|\S+))", done.err)
    assert letters(option) == list(map(str, meant))
    if len(set(text)) == len(text):
        assert letters(literal[-1]) == list(text) and sorted(letters(literal[0])) == sorted(text)


@pytest.mark.parametrize("text", ["+-0", "-01", "01,", "ACGT-N", "abc,.!", "abcdef 123", "()"])
def test_other_punctuation_is_letters(cli, text):
    assert cli(f"size -n 1 --letters '{text}'").out == f"{len(text)}\n"


def test_a_pool_of_one_letter_that_looks_like_a_range_needs_quotes(cli):
    assert "write --pool 1,2,3 for that" in cli("size --pool 1-3 --pool a,b").err
    for pool in """'"1-3"'""", "dark-red", "1/2", "2024-12":
        assert cli(f"size --pool {pool} --pool a,b").out == "2\n"


@pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
def test_verilog_loads_text_and_hex(cli):
    cli("generate -n 9 -k 3 -o words.txt")
    cli("generate -n 9 -k 3 -o words.hex")
    Path("load.v").write_text("""
        module load;
          reg [8:0] b [0:511], h [0:511];
          integer i;
          initial begin
            $readmemb("words.txt", b);
            $readmemh("words.hex", h);
            for (i = 0; i < 512; i = i + 1) $display("%0d %0d", b[i], h[i]);
          end
        endmodule""")
    subprocess.run(["iverilog", "-o", "load", "load.v"], check=True)
    printed = subprocess.check_output(["vvp", "load"], text=True).splitlines()
    assert printed == [f"{x} {x}" for x in reference.cycle(9, 3).ints()]


@draws
def test_plot_writes_a_picture(cli):
    assert cli("plot -n 40 -k 3 --skip 1000 --count 32 -o a.png").status == 0
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert cli("plot -n 3 -o a.unknown").status == 2
    assert [path.name for path in Path().iterdir()] == ["a.png"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "COMMAND"),
        ("generate", "-n"),
        ("generate -n 3 -k 4", "k must be at most"),
        ("generate -n 1000000000", "at most 4096"),
        ("generate -n 3 -k 0", "at least 1"),
        ("generate -n 3.5", "invalid integer"),
        ("generate -n 3 --letters AAC", "repeats the letter 'A'"),
        ("generate -n 3 --first 012", "foreign letter '2'"),
        ("generate -n 3 --skip 9", "there are 8 words"),
        ("generate -n 3 -p 3 -k 2 --order reflected", "does not close"),
        ("generate -n 3 -p 3 --pool a,b", "not allowed"),
        ("generate --pool a,,b", "empty letter"),
        ("generate -n 70 --format npy", "--count"),
        ("generate -n 3 -o missing/a.txt", "missing/a.txt"),
        ("rank -n 3 01", "has 2 letters, not 3"),
        ("rank -n 3 -k 2 000 001", "not in this cycle"),
        ("plot -n 30 -o a.png", "--count"),
    ],
)
def test_bad_usage_names_its_cause_and_prints_no_data(cli, command, message):
    done = cli(command)
    assert (done.status, done.data) == (2, b"")
    assert message in done.err


def test_the_version_names_the_backend_and_the_kernel(cli):
    out = cli("--version").out
    assert out.startswith(f"graygen {graygen.__version__} ({graygen.backend} backend")
    assert "kernel" in out


@pytest.mark.parametrize(
    "command", ["generate", "size", "rank", "verify", pytest.param("plot", marks=draws)]
)
def test_the_examples_in_the_help_run(cli, command):
    cli("generate -n 3 -k 2 -o sweep.csv")
    examples = cli(f"{command} --help").out.partition("examples:\n")[2].strip().splitlines()
    assert f"graygen {command}" in examples[0] and examples[0] in cli("--help").out
    for example in examples:
        example = example.replace("| graygen verify", "-o piped | graygen verify piped")
        for stage in example.split("|"):
            assert cli(stage.strip().removeprefix("graygen")).status == 0


@pytest.mark.slow
@pytest.mark.parametrize(("p", "n"), [(10, 1), (10, 19), (16, 16), (3, 40), (2, 13), (2, 65)])
def test_numbers_of_every_length(cli, p, n):
    s, width = graygen.reference.grid([p] * n).ints(), len(f"{p**n - 1:x}")
    for skip in {max(10**i - 3, 0) for i in range(20) if 10**i < s.size} | {s.size - 6}:
        command, numbers = f"generate -p {p} -n {n} --order reflected", s[skip:][:6]
        command += f" --skip {skip} --count 6 --format"
        assert cli(f"{command} int").out == "".join(f"{x}\n" for x in numbers)
        assert cli(f"{command} hex").out == "".join(f"{x:0{width}x}\n" for x in numbers)
