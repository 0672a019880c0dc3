"""--weight and --permute, and what verify says of complete lists."""

import itertools
from math import comb, factorial
from pathlib import Path

import numpy as np
import pytest
from support import draws

import graygen


def test_generate_size_and_rank(cli):
    terms = "7 13 14 11 25 26 28 21 22 19"
    assert cli("generate -n 5 --weight 3 --format int").out.split() == terms.split()
    assert cli("generate -n 3 --weight 1 --fastest first").out == "100\n010\n001\n"
    assert cli("generate --permute a,b,c --reverse --count 2").out == "bac\nbca\n"
    assert cli("generate --permute red,-1 -k 2 --format csv").out == "red,-1\n-1,red\n"
    assert cli("generate -n 3 --weight 4") == (0, b"", "")
    assert cli("size -n 200 --weight 71").out == f"{comb(200, 71)}\n"
    assert cli(f"size --permute {','.join(map(str, range(40)))}").out == f"{factorial(40)}\n"
    assert cli("rank -n 5 --weight 3 11001 00111").out == "4\n0\n"
    assert cli("rank --permute a,b,c cab").out == "2\n"
    assert cli("generate --permute 7,300,2 -o a.npy").status == 0
    assert np.load("a.npy")[:2].tolist() == [[7, 300, 2], [7, 2, 300]]


@draws
@pytest.mark.parametrize("options", ["-n 5 --weight 2", "--permute a,b,c,d"])
def test_plot(cli, options):
    assert cli(f"plot {options} -o a.png").status == 0
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("size --weight 2", "with -n"),
        ("size -n 4 --weight -1", "at least 0"),
        ("size -n 4 --weight 2 -k 1", "leave -k out"),
        ("size -n 4 --weight 2 -p 3", "-p"),
        ("size -n 4 --weight 2 --first 0011", "--first"),
        ("size -n 4 --weight 2 --length 4", "--length"),
        ("size --permute a,b --weight 1", "--weight"),
        ("size --permute a,b -n 3", "-n"),
        ("size --permute a,b --fastest first", "--fastest"),
        ("size --sum 3", "-n"),
        ("size -n 3 --sum 3 --letters abc", "--letters"),
        ("size -n 3 --sum 3 --weight 2", "does not go with"),
        ("size --pool 0,1 --pool 1,2 --sum 2", "must be 0,1,2"),
        ("size -n 4 --sum 100000000000", "--sum must be"),
        ("size -n 4 --sum 100000000", "the limits are"),
        ("rank -n 3 --sum 3 013", "do not add up to 3"),
        ("rank --permute a,b,a abb", "too often"),
        ("size --permute 1-4", "--permute 1,2,3,4"),
        ("size --permute abc", "--permute a,b,c"),
        ("rank -n 4 --weight 2 0111", "its weight is not 2"),
        ("rank --permute a,b,c aab", "repeats an item"),
    ],
)
def test_refusals(cli, command, message):
    done = cli(command)
    assert done.status == 2 and message in done.err


@pytest.mark.sampled
@pytest.mark.parametrize("suffix", ["txt", "csv", "npy"])
@pytest.mark.parametrize(
    ("options", "complete_for"),
    [
        ("-n 6 --weight 3", "words of 6 bits with weight 3"),
        ("-n 16 --weight 5 --fastest first", "words of 16 bits with weight 5"),
        ("-n 9 --weight 1", "words of 9 bits with weight 1"),
        ("--permute a,b,c", "permutations of 3 letters"),
        ("--permute 0,1,2,3,4,5,6", "permutations of 7 letters"),
        ("--permute 1,2,3,4", "permutations of 4 letters"),
        ("--permute red,green,blue,grey", "permutations of 4 letters"),
    ],
)
def test_verify_says_what_a_list_is_complete_for(cli, options, complete_for, suffix):
    cli(f"generate {options} -o a.{suffix}")
    done = cli(f"verify a.{suffix}")
    assert done.status == 0 and done.out.endswith(f"; complete for the {complete_for}\n")
    cli(f"generate {options} --skip 1 -o a.{suffix}")
    assert cli(f"verify a.{suffix} --path").out.endswith("; not of maximum length\n")


@pytest.mark.sampled
@pytest.mark.parametrize("format", ["int", "hex"])
@pytest.mark.parametrize("n", [5, 6, 8, 9, 12, 32])
def test_numbers_of_one_weight_are_read_back(cli, n, format):
    for weight in 1, 2, n - 1:
        cli(f"generate -n {n} --weight {weight} --format {format} -o a")
        for options in "", f"-n {n}":
            assert cli(f"verify a {options}").out.endswith(f"{n} bits with weight {weight}\n")
    cli(f"generate -n {n} --weight 1 --format {format} --skip 1 -o a")
    assert cli(f"verify a -n {n} --path").status != 1


def test_permuted_digits_and_letters_are_no_numbers(cli):
    cli("generate --permute 1,2,a -o a")
    assert cli("verify a").out.endswith("complete for the permutations of 3 letters\n")


def test_the_options_for_permuted_words_of_bits_settle_it(cli):
    cli("generate --permute 00,01,10 -o a")
    assert "Pass -n 6 for the first, or --format csv -n 3 for the second" in cli("verify a").err
    assert [cli(f"verify a {x}").status for x in ("-n 6", "--format csv -n 3")] == [1, 0]


@pytest.mark.parametrize("form", [iter, list, np.asarray])
def test_so_does_the_report(form):
    bits, orders = graygen.fixed_weight(12, 5), graygen.permutations("abcde")
    for s in bits, bits.ints(), bits.strings():
        report = graygen.verify(form(s))
        assert (bool(report), report.k, report.is_maximum) == (True, 2, None)
        assert report.complete_for == "words of 12 bits with weight 5"
    for s in orders, orders.digits(), orders.strings():
        assert graygen.verify(form(s)).complete_for == "permutations of 5 letters"


def test_subsets_are_judged_as_bits():
    report = graygen.verify(graygen.combinations("abcdef", 2))
    assert (bool(report), report.k, report.complete_for) == (
        True,
        2,
        "words of 6 bits with weight 2",
    )
    assert graygen.verify(graygen.cycle(4).subsets("abcd")).is_maximum
    assert not graygen.verify(graygen.combinations("abcdef", 3)[::2])
    with pytest.raises(ValueError, match="judged as the bits"):
        graygen.verify(graygen.combinations("abc", 2), alphabet="abc")


@pytest.mark.parametrize("form", [iter, list, np.array])
def test_listed_combinations_are_pointed_out(form):
    for r in 2, 3, 4:
        report = graygen.verify(form(list(graygen.combinations(range(7), r))))
        assert not report and "may be combinations" in report.notes[-1]
    for words in itertools.product("abc", "xy"), itertools.permutations("abc"):
        report = graygen.verify(form(list(words)), k=2)
        assert not report and not report.notes


@pytest.mark.parametrize("form", [list, np.array])
def test_the_right_count_alone_is_not_completeness(form):
    words = list(graygen.fixed_weight(12, 5))
    words[-1] = next(
        w
        for w in itertools.product((0, 1), repeat=12)
        if sum(w) == 7 and sum(a != b for a, b in zip(w, words[-2], strict=True)) == 2
    )
    report = graygen.verify(form(words), cyclic=False)
    assert (bool(report), report.complete_for, report.is_maximum) == (True, None, False)
    equal = graygen.verify(["aab", "aba", "baa"])
    assert equal.complete_for == "permutations of 3 letters, some of them equal"


@pytest.mark.parametrize("format", ["text", "csv", "int", "hex", "npy"])
@pytest.mark.parametrize(
    ("code", "line"),
    [
        ("-n 8 -k 3 --order balanced", "transitions:" + " 96" * 8),
        ("-n 10 --order long-run --first 0110100111 --fastest first", "shortest run: 8"),
    ],
)
def test_the_spread_orders_keep_their_promise_in_a_file(cli, code, line, format):
    assert cli(f"generate {code} --format {format} -o words").status == 0
    verdict = cli(f"verify words --stats --format {format}")
    assert verdict.status == 0 and line in verdict.out.splitlines()


@pytest.mark.parametrize("order", ["balanced", "long-run"])
def test_their_words_and_ranks(cli, order):
    code = f"-n 50 --letters ab --order {order}"
    words = graygen.reference.cycle(50, 1, "ab", order=order).strings()[10**14 :][:3]
    assert cli(f"generate {code} --skip {10**14} --count 3").out.split() == list(words)
    assert cli(f"rank {code} {words[1]}").out == f"{10**14 + 1}\n"
    assert cli(f"size {code}").out == f"{2**50}\n"
    for wrong, reason in ("-k 2", "not k=2"), ("--length 10", "length does not go"):
        refusal = cli(f"generate {code} {wrong}")
        assert refusal.status == 2 and reason in refusal.err
