"""Strings of ranges, whose letters are turned into text on demand."""

import itertools
import pickle
import tracemalloc

import numpy as np
import pytest

RANGES = [
    range(11),
    range(1024),
    range(1025),
    range(1000, 1030),
    range(-600, 600),
    range(10**6, -(10**6), -70_001),
    range(2**31),
    range(-(2**60), 2**60, 2**55 + 1),
    range(2**70, 2**70 + 20),
]


@pytest.mark.sampled
@pytest.mark.parametrize("pool", RANGES, ids=repr)
@pytest.mark.parametrize("sep", [",", "-", " → ", "1.0"])
def test_words_are_their_letters_joined(engine, pool, sep):
    letters = engine.product(pool, "ab", pool, k=2)
    letters = letters[letters.size // 2 - 100 :][:300]
    s, expected = letters.strings(sep), [sep.join(map(str, word)) for word in letters]
    assert list(s) == s.to_numpy().tolist() == [s[i] for i in range(s.size)] == expected
    assert (
        list(map(s.index, expected))
        == s.indices(np.array(expected)).tolist()
        == list(range(s.size))
    )
    assert list(s.changes()) == [
        tuple((i, str(old), str(new)) for i, old, new in step) for step in letters.changes()
    ]
    assert pickle.loads(pickle.dumps(s)) == s


@pytest.mark.native
@pytest.mark.parametrize("size", [1500, 1501])
def test_a_long_iteration_keeps_its_numerals(size):
    from graygen import cycle

    letters = cycle(3, 2, range(-7, size - 7))[:20_000]
    assert list(letters.strings(" ")) == [" ".join(map(str, word)) for word in letters]


def test_other_spellings_of_a_number_are_no_letters(engine):
    s = engine.cycle(2, 1, range(-50, 5000)).strings(",")
    assert "7,0" in s and "-7,4999" in s
    for text in (
        "07",
        "+7",
        "-0",
        "-",
        "",
        " 7",
        "7 ",
        "7.0",
        "\u0667",
        "1_0",
        "5000",
        "7,7",
        "9" * 30,
    ):
        assert f"{text},0" not in s and f"0,{text}" not in s


def test_a_range_needs_no_separator_if_its_text_has_one_reading(engine):
    for pool in range(5, 40), range(-9, 10), range(1000, 3000):
        s = engine.cycle(2, 1, pool).strings()[:900]
        assert list(map(s.index, s)) == list(range(s.size))
    for pool, sep in itertools.product([range(1, 40), range(2000)], ["", "0"]):
        with pytest.raises(ValueError, match="more than one way"):
            engine.cycle(2, 1, pool).strings(sep)


def test_strings_are_equal_if_their_texts_are(engine):
    numbers = engine.cycle(2, 1, 50).strings(" ")
    assert numbers == engine.cycle(2, 1, list(map(str, range(50)))).strings(" ")
    assert numbers != engine.cycle(2, 1, list(map(str, range(1, 51)))).strings(" ")
    assert numbers != engine.cycle(2, 1, range(1, 51)).strings(" ")


@pytest.mark.resources
def test_many_ranges_are_not_spelled_out(engine):
    pools = [range(i, i + 1000) for i in range(1000)]
    tracemalloc.start()
    word = engine.product(*pools).strings(",")[5]
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert word == ",".join(map(str, [*range(999), 1004]))
    assert most < 5_000_000  # a million strings take over 50 MB
