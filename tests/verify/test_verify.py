"""`verify` agrees with the paper's three conditions, however the words arrive."""

import itertools
import random
import tracemalloc

import numpy as np
import pytest
from known_codes import PRINTED_H_3_2
from support import distance, reachable

import graygen
from graygen import verify
from graygen._check import seen
from graygen._words import blocks

SQUARE = ["00", "01", "11", "10"]

FORMS = {
    "tuples": list,
    "lists": lambda words: (list(word) for word in words),
    "strings": lambda words: ["".join("abcdefgh"[d] for d in word) for word in words],
    "greek": lambda words: ["".join(chr(0x3B1 + d) for d in word) for word in words],
    "unhashable": lambda words: [[[d] for d in word] for word in words],
    "array": np.array,
    "floats": lambda words: np.array(words) / 2 - 1,
    "text array": lambda words: np.array(words).astype(str),
    "times": lambda words: np.array(words).astype("M8[ns]"),
    "fortran": lambda words: np.asfortranarray(words, ">i4"),
}


def first_fault(words, k, cyclic, at_most):
    """The rank of the first wrong word, by the definition; None if there is none."""

    def is_step(a, b):
        return distance(a, b) <= k if at_most else distance(a, b) == k

    for rank in range(1, len(words)):
        if words[rank] in words[:rank] or not is_step(words[rank - 1], words[rank]):
            return rank
    return 0 if cyclic and not is_step(words[-1], words[0]) else None


def damaged_cycle(rng):
    sizes = [rng.randint(2, 4) for _ in range(rng.randint(2, 4))]
    k = rng.randint(1, len(sizes))
    words = list(graygen.reference.product(*map(range, sizes), k=k))
    i, j = rng.randrange(len(words)), rng.randrange(len(words))
    match rng.randrange(5):
        case 0:
            words[i], words[j] = words[j], words[i]
        case 1:
            words = words[: i + 1] + words[: i + 1][::-1][1:]  # steps back: only a repeat
        case 2:
            words = words[: max(i, 2)]
        case 3:
            words[i] = tuple(map(rng.randrange, sizes))
    return words * (1 + (len(words) == 1)), k


@pytest.mark.slow
@pytest.mark.sampled
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("is_sparse", [False, True])
def test_damaged_cycles_fail_where_the_definition_says(form, is_sparse, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_LETTERS", 20)
    if is_sparse:
        monkeypatch.setattr(seen, "SMALL_BITMAP", 2)
        monkeypatch.setattr(seen, "SPARSITY", 1)
    rng = random.Random(form)
    verdicts = set()
    for _ in range(120):
        words, k = damaged_cycle(rng)
        cyclic, at_most = rng.random() < 0.7, rng.random() < 0.3
        report = verify(FORMS[form](words), k, cyclic=cyclic, at_most=at_most)
        rank = first_fault(words, k, cyclic, at_most)
        assert (report.rank, bool(report)) == (rank, rank is None), words
        verdicts.add(rank and "inside")
    assert verdicts == {None, 0, "inside"}


@pytest.mark.parametrize("sizes", [(2, 2, 2, 2), (3, 3, 3), (2, 3, 2), (4, 2), (2, 1, 2, 5)])
def test_k_and_the_alphabet_are_inferred(sizes):
    for k in range(1, len(sizes) - sizes.count(1) + 1):
        report = verify(graygen.product(*map(range, sizes), k=k))
        assert report
        assert (report.k, report.count, report.radices) == (k, reachable(sizes, k), sizes)
        assert report.is_maximum


def test_a_cycle_is_maximum_only_over_its_whole_alphabet():
    assert verify(SQUARE).is_maximum
    assert verify(SQUARE, alphabet=3).is_maximum is False
    assert verify(SQUARE, pools=["01", "012"]).is_maximum is False
    assert verify(["000", "001", "011", "010"]).is_maximum is False
    assert verify(["000", "011", "101", "110"]).is_maximum
    assert verify(["000", "011", "101", "110"], at_most=True).is_maximum is False


def test_the_only_word_there_is_makes_a_cycle():
    assert verify([()], 1) and verify(["aa"], 1, alphabet="a") and verify(["ab"])
    assert not verify(["aa"], alphabet="ab")


def test_the_papers_ternary_table_fails_at_rank_9():
    report = verify(PRINTED_H_3_2.split())
    assert (bool(report), report.k, report.rank, report.count) == (False, 2, 9, 27)
    assert "'100'" in report.problem and "'222'" in report.problem


@pytest.mark.parametrize(
    ("words", "options", "rank", "problem"),
    [
        (SQUARE, {"k": 2}, 1, "in 1 position, not 2"),
        ([*SQUARE, "00"], {}, 4, "repeats word 0"),
        (["00", "01", "11", "01"], {}, 3, "('01') repeats"),
        (["00", "00"], {}, 1, "repeats"),
        (SQUARE[:1], {"k": 1}, 0, "does not close"),
        (SQUARE[:3], {}, 0, "does not close"),
        (["00", "01", "110", "10"], {}, 2, "has 3 letters, not 2"),
        (["00", "01", "21", "20"], {"alphabet": "01"}, 2, "foreign letter '2' at position 0"),
        (np.array([[0, 0], [0, 2]]), {"alphabet": 2}, 1, "foreign letter 2 at position 1"),
        (["000", "001", "110"], {"k": 2, "at_most": True}, 2, "more than 2"),
        (["0" * 99, "0" * 60 + "11" + "0" * 37], {"k": 1}, 1, "not 1: at [60, 61]"),
        ([0, 1, 2, 3], {}, 2, "2 = 0b10"),
        ([], {}, 0, "no words"),
    ],
)
def test_the_problem_shows_the_words(words, options, rank, problem):
    report = verify(words, **options)
    assert (bool(report), report.is_maximum, report.rank) == (False, False, rank)
    assert problem in report.problem


@pytest.mark.parametrize("form", [list, iter, np.array, lambda x: np.array(x, np.uint16)])
def test_integers_are_binary_words(form):
    codes = [i ^ i >> 1 for i in range(2**10)]
    report = verify(form(codes))
    assert (report.k, report.count, report.is_maximum) == (1, 1024, True)
    assert verify(form([*codes[:700], codes[698]])).rank == 700


def test_words_longer_than_a_machine_word():
    ring = [(1 << i) - 1 for i in range(200)] + [2**200 - (1 << i) for i in range(200)]
    for words in ring, [f"{x:0200b}" for x in ring]:
        assert verify(words) and not verify(words).is_maximum
        assert verify([*words[:300], words[298]]).rank == 300


def test_long_words_whose_letters_keep_arriving():
    rng, word, words = random.Random(0), [0] * 300, []
    for step in range(900):
        word[rng.randrange(300)] = step + 1
        words.append(tuple(word))
    assert verify(words, cyclic=False)
    assert verify([*words, words[5]], 300, at_most=True).rank == 900


def levenshtein(a, b):
    if not (a and b):
        return len(a + b)
    edits = levenshtein(a[1:], b), levenshtein(a, b[1:]), levenshtein(a[1:], b[1:]) - (a[0] == b[0])
    return 1 + min(edits)


def test_a_relation_takes_words_of_any_lengths():
    def is_near(a, b):
        return levenshtein(a, b) == 1

    words = ["0", "00", "01", "11", "10", "1"]  # the paper's example
    report = verify(words, relation=is_near)
    assert (bool(report), report.count, report.k, report.is_maximum) == (True, 6, None, None)
    assert verify(words[:4], relation=is_near).rank == 0
    assert verify(words[:4], relation=is_near, cyclic=False)
    assert verify(["0", "11"], relation=is_near).rank == 1
    assert verify([*words, "0"], relation=is_near).rank == 6
    assert verify(words, relation=is_near, alphabet="0").rank == 2


def test_a_gray_sequence_is_not_trusted(engine):
    assert verify(engine.cycle(3, alphabet=3, order="reflected")).rank == 0
    assert verify(engine.cycle(4)[::2], 1).rank == 1


def test_a_generator_may_reuse_one_list():
    def words():
        word = [0, 0]
        for position in 1, 0, 1, 0:
            yield word
            word[position] ^= 1

    assert verify(words()).is_maximum


def test_an_endless_input_ends_at_its_first_fault():
    assert verify(itertools.cycle(SQUARE)).rank == 4


@pytest.mark.parametrize(
    ("words", "options", "error"),
    [
        ("0110", {}, TypeError),
        (set(SQUARE), {}, TypeError),
        ([0.0, 1.0], {}, TypeError),
        ([0, "1"], {}, TypeError),
        ([0, -1], {}, ValueError),
        ([0, 1, 2], {"alphabet": 3}, ValueError),
        (np.zeros((2, 2, 2)), {}, ValueError),
        (SQUARE, {"k": 0}, ValueError),
        (SQUARE, {"k": 1, "relation": max}, ValueError),
        (SQUARE, {"relation": 1}, TypeError),
    ],
)
def test_what_is_no_sequence_of_words_is_an_error(words, options, error):
    with pytest.raises(error):
        verify(words, **options)


@pytest.mark.native
@pytest.mark.resources
@pytest.mark.parametrize(("n", "k", "bytes_per_word"), [(24, 1, 1 / 4), (62, 41, 16)])
def test_memory_grows_by_a_bit_per_dense_word_and_a_key_per_sparse_one(n, k, bytes_per_word):
    def peak(size):
        words = graygen.cycle(n, k).ints()[:size].to_numpy()
        tracemalloc.start()
        assert verify(words, cyclic=False)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(2**22) - peak(2**18) < 2**22 * bytes_per_word
