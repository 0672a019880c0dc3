"""Every small case over one alphabet is a longest cycle."""

import itertools

import pytest
from support import distance, is_gray_cycle, reachable, slow, theorem_length

import graygen


def cases(most_words):
    return [(p, n) for p in range(2, 9) for n in range(1, 17) if p**n <= most_words]


@pytest.mark.sampled
@pytest.mark.parametrize(("p", "n"), [x if x in cases(2500) else slow(*x) for x in cases(50_000)])
def test_every_case_is_a_cycle_of_length_lambda(engine, p, n):
    for k in range(1, n + 1):
        words = list(engine.cycle(n, k, p))
        assert len(words) == theorem_length([p] * n, k) == graygen.max_length(n, k, p)
        assert is_gray_cycle(words, k, [p] * n)


@pytest.mark.parametrize(("p", "n"), cases(260))
def test_nothing_longer_is_possible(p, n):
    for k in range(1, n + 1):
        assert graygen.max_length(n, k, p) == reachable([p] * n, k)
        assert graygen.max_length(n, k, p, at_most=True) == p**n


@pytest.mark.sampled
@pytest.mark.parametrize("order", ["reflected", "modular"])
@pytest.mark.parametrize(("p", "n"), cases(1300))
def test_the_other_orders_keep_the_rule_or_say_why(engine, order, p, n):
    for k in range(1, n + 1):
        if order == "modular" or p % 2 == 0 or k == n:
            assert is_gray_cycle(list(engine.cycle(n, k, p, order=order)), k, [p] * n)
        elif k > 1:
            with pytest.raises(ValueError, match="does not close"):
                engine.cycle(n, k, p, order=order)


@pytest.mark.parametrize("p", range(2, 8))
def test_the_reflected_order_moves_a_letter_to_its_neighbour(engine, p):
    code = engine.cycle(3, alphabet=p, order="reflected")
    assert len(set(code)) == p**3
    for a, b in itertools.pairwise(code):
        assert sum(abs(x - y) for x, y in zip(a, b, strict=True)) == 1
    assert code.is_cycle == (p % 2 == 0)


@pytest.mark.parametrize("p", range(2, 8))
def test_a_modular_letter_is_its_digit_minus_the_digit_to_its_left(engine, p):
    counting = itertools.product(range(p), repeat=3)
    expected = [(a, (b - a) % p, (c - b) % p) for a, b, c in counting]
    assert list(engine.cycle(3, alphabet=p, order="modular")) == expected


@pytest.mark.parametrize("first", ["2013", (2, 0, 1, 3), [2, 0, 1, 3]])
def test_first_is_added_to_every_word(engine, first):
    expected = [
        tuple((digit + int(added)) % 5 for digit, added in zip(word, first, strict=True))
        for word in engine.cycle(4, 2, 5)
    ]
    assert list(engine.cycle(4, 2, 5, first=first)) == expected


def test_letters_stand_for_their_digits(engine):
    expected = [tuple("ACGT"[d] for d in word) for word in engine.cycle(3, 2, 4, first="213")]
    assert list(engine.cycle(3, 2, "ACGT", first="GCT")) == expected


def test_the_two_parities_hold_every_word(engine):
    even, odd = set(engine.cycle(7, 4)), set(engine.cycle(7, 4, first="1000000"))
    assert even | odd == set(itertools.product((0, 1), repeat=7))
    assert not any(word in engine.cycle(7, 4) for word in odd)


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("p", "k"), [(2, 1), (2, 6), (2, 4095), (2, 4096), (3, 4), (4, 4096), (2**31, 2)]
)
def test_the_longest_words_need_no_recursion(engine, p, k):
    code = engine.cycle(4096, k, p)
    assert code.size == theorem_length([p] * 4096, k)
    assert distance(code[-1], code[0]) == k
    before, after = code[max(code.size // p - 1, 0) :][:2]
    assert distance(before, after) == k
    assert code.index(code[-1]) == code.size - 1


def test_edges(engine):
    assert list(engine.cycle(0)) == list(engine.product()) == [()]
    assert list(engine.cycle(0).ints()) == [0]
    assert list(engine.cycle(0).strings()) == [""]
    assert list(engine.cycle(3, alphabet=1)) == [(0, 0, 0)]
    assert list(engine.cycle(3, alphabet=0)) == list(engine.cycle(3, alphabet="")) == []
