"""Tables from Néraud's paper and the OEIS, and the paper's faults."""

import pytest
from known_codes import PRINTED_H_3_2
from support import distance, is_gray_cycle

GAMMA_5_3 = """
    00000 11100 00101 11111 00110 11010 00011 11001 01100 10000 01001 10011 01010 10110 01111
    10101 11000 00100 11101 00111 11110 00010 11011 00001 10100 01000 10001 01011 10010 01110
    10111 01101"""
REPAIRED_H_3_2 = """
    000 101 202 012 110 211 021 122 220 100 201 002 112 210 011 121 222 020 200 001 102 212 010
    111 221 022 120"""
GAMMA_3_1 = "000 100 101 111 110 010 011 001"
RHO_3_1 = "100 000 001 011 010 110 111 101"

A003188 = "0 1 3 2 6 7 5 4 12 13 15 14 10 11 9 8"
A006068 = "0 1 3 2 7 6 4 5 15 14 12 13 8 9 11 10"
A128173 = "0 1 2 5 4 3 6 7 8 17 16 15 12 13 14 11 10 9 18 19 20 23 22 21 24 25 26"
A105530 = "0 1 2 5 3 4 7 8 6 15 16 17 11 9 10 13 14 12 21 22 23 26 24 25 19 20 18"


def numbers(table):
    return list(map(int, table.split()))


def digit_words(table):
    return [tuple(map(int, word)) for word in table.split()]


def reflected(p, n):
    """The paper's g."""
    if n == 0:
        return [()]
    below = reflected(p, n - 1)
    return [(q, *word) for q in range(p) for word in (below[::-1] if q % 2 else below)]


def papers_h(p, n, k):
    """The paper's h, literally: word q * p**(n-1) + r gets the letter theta**(q + r) of 0."""
    if k == 1:
        return reflected(p, n)
    below = papers_h(p, n - 1, k - 1)
    return [((q + r) % p, *word) for q in range(p) for r, word in enumerate(below)]


def papers_gamma_and_rho(n, k):
    """The paper's gamma and rho for odd k, literally."""
    if k == 1:
        g = reflected(2, n)
        return g[:1] + g[:0:-1], g[-1:] + g[:-1]
    below = papers_gamma_and_rho(n - 2, k - 2)
    return tuple(
        [
            (a ^ r % 2, b ^ r % 2, *word)
            for q, (a, b) in enumerate(digit_words(quarters))
            for r, word in enumerate(below[q % 2])
        ]
        for quarters in ("00 01 11 10", "10 11 01 00")
    )


def test_gamma_is_the_printed_table(engine):
    assert list(engine.cycle(5, k=3).strings()) == GAMMA_5_3.split()


def test_printed_bases_lie_under_the_first_two_quarters(engine):
    low = [word[2:] for word in engine.cycle(5, k=3).strings()[:16]]
    assert low == GAMMA_3_1.split() + RHO_3_1.split()


@pytest.mark.parametrize(("n", "k"), [(4, 3), (5, 3), (6, 5), (8, 3), (9, 5), (10, 7)])
def test_gamma_and_rho_follow_the_definition(engine, n, k):
    gamma, rho = papers_gamma_and_rho(n, k)
    assert list(engine.cycle(n, k)) == gamma
    assert list(engine.cycle(n, k, first="1".ljust(n, "0"))) == rho


@pytest.mark.parametrize("parity", [0, 1])
def test_even_k_puts_an_alternating_bit_on_gamma(engine, parity):
    expected = [f"{(i + parity) % 2}{word}" for i, word in enumerate(GAMMA_5_3.split())]
    assert list(engine.cycle(6, k=4, first=f"{parity}00000").strings()) == expected


def test_n_equal_to_k_gives_a_word_and_its_complement(engine):
    assert list(engine.cycle(4, k=4, first="0110").strings()) == ["0110", "1001"]


@pytest.mark.parametrize(("p", "n", "k"), [(4, 3, 2), (4, 5, 3), (6, 4, 1), (3, 4, 4), (8, 3, 3)])
def test_h_is_the_papers_wherever_that_is_right(engine, p, n, k):
    assert list(engine.cycle(n, k, p)) == papers_h(p, n, k)


def test_the_printed_ternary_table_has_three_bad_steps():
    words = digit_words(PRINTED_H_3_2)
    assert words == papers_h(3, 3, 2)
    assert [i for i in range(27) if distance(words[i - 1], words[i]) != 2] == [0, 9, 18]


def test_the_repaired_ternary_table(engine):
    assert list(engine.cycle(3, 2, 3)) == digit_words(REPAIRED_H_3_2)


@pytest.mark.parametrize("p", [3, 5, 7])
@pytest.mark.parametrize(("n", "k"), [(2, 1), (3, 1), (3, 2), (4, 2), (4, 3)])
def test_the_paper_fails_for_odd_alphabets_and_the_repair_does_not(engine, p, n, k):
    assert not is_gray_cycle(papers_h(p, n, k), k, [p] * n)
    assert is_gray_cycle(list(engine.cycle(n, k, p)), k, [p] * n)


@pytest.mark.parametrize("order", ["auto", "reflected", "modular"])
def test_the_binary_code_and_its_inverse(engine, order):
    code = engine.cycle(4, order=order).ints()
    assert list(code) == numbers(A003188)
    assert list(map(code.index, range(16))) == numbers(A006068)


@pytest.mark.parametrize(
    ("order", "table", "closes"),
    [("reflected", A128173, False), ("modular", A105530, True), ("auto", A105530, True)],
)
def test_the_ternary_codes(engine, order, table, closes):
    code = engine.cycle(3, alphabet=3, order=order)
    assert list(code.ints()) == numbers(table)
    assert code.is_cycle == closes
