"""Bad arguments fail at the call, alike on both engines, with a message that names the cause."""

import re

import numpy as np
import pytest

import graygen

CASES = [
    ("cycle(-1)", ValueError, "n must be at least 0, not -1"),
    ("cycle(4097)", ValueError, "n must be at most 4096, not 4097"),
    ("cycle(10**5000)", ValueError, "n must be at most 4096"),
    ("cycle(3.0)", TypeError, "n must be an integer, not float 3.0"),
    ("cycle('3')", TypeError, "n must be an integer"),
    ("cycle(3, 0)", ValueError, "k must be at least 1, not 0"),
    ("cycle(3, 4)", ValueError, "positions that can vary, 3, not 4"),
    ("cycle(3, 2.0)", TypeError, "k must be an integer"),
    ("cycle(3, 1, -2)", ValueError, "alphabet must be at least 0"),
    ("cycle(3, 1, 2**31 + 1)", ValueError, "alphabet must be at most 2147483648"),
    ("cycle(3, 1, 2.0)", TypeError, "alphabet must be"),
    ("cycle(3, 1, {'a', 'b'})", TypeError, "alphabet must be ordered"),
    ("cycle(3, 1, 'ACA')", ValueError, "repeats the letter 'A'"),
    (
        "cycle(3, order='snake')",
        ValueError,
        "order must be 'auto', 'reflected', 'modular', 'balanced' or 'long-run'",
    ),
    ("cycle(3, 2, 3, order='reflected')", ValueError, "use order='auto'"),
    ("cycle(3, first='012')", ValueError, "foreign letter '2' at position 2"),
    ("cycle(3, 1, 'ACGT', first='AXA')", ValueError, "foreign letter 'X' at position 1"),
    ("cycle(3, first=(0, -1, 0))", ValueError, "foreign letter -1"),
    ("cycle(3, first='01')", ValueError, "has 2 letters, but n is 3"),
    ("cycle(3, first=5)", TypeError, "first must be a word"),
    ("max_length(3, 4)", ValueError, "k must be at most"),
    ("product('ab', repeat=-1)", ValueError, "repeat must be at least 0, not -1"),
    ("product('ab', repeat=4097)", ValueError, "at most 4096 positions"),
    ("product('ab', 3)", TypeError, "pool 1 must be an iterable"),
    ("product('ab', [[1], [1]])", ValueError, "pool 1 repeats the letter [1]"),
    ("product([1, 1.0])", ValueError, "repeats the letter"),
    ("product('ab', [5, 5])", ValueError, "range(len(items)) gives indexes"),
    ("cycle(2, 1, 'aa')", ValueError, "range(len(items)) gives indexes"),
    ("cycle(2, 1, [1, '1']).strings()", ValueError, "use .digits()"),
    ("product(range(2**31 + 1))", ValueError, "size of pool 0 must be at most"),
    ("product('ab', 'c', k=2)", ValueError, "positions that can vary, 1, not 2"),
    ("product('ab', 'abc', order='modular')", ValueError, "pools of one size"),
    ("cycle(3)[8]", IndexError, "index 8 is out of range for a sequence of 8 words"),
    ("cycle(3)[-9]", IndexError, "index -9 is out of range"),
    ("cycle(3)[2**64]", IndexError, "out of range"),
    ("cycle(3)[2:4][2]", IndexError, "out of range"),
    ("cycle(3)[1.0]", TypeError, "index must be an integer"),
    ("cycle(3)[[1, 2]]", TypeError, "use take()"),
    ("cycle(3)[::0]", ValueError, "step cannot be zero"),
    ("cycle(3).strings(0)", TypeError, "sep must be a string"),
    ("cycle(3).split(0)", ValueError, "parts must be at least 1"),
    ("cycle(3).chunks(0)", ValueError, "size must be at least 1"),
    ("cycle(3).to_numpy(threads=0)", ValueError, "threads must be at least 1"),
    ("cycle(3).to_dask(0)", ValueError, "chunk_size must be at least 1"),
    ("cycle(3)[::2].changes()", ValueError, "slice with step 1 or -1"),
    ("cycle(3)[::2].change_arrays()", ValueError, "slice with step 1 or -1"),
    ("cycle(3)[:3].changes(wrap=True)", ValueError, "wrap=True needs a cycle"),
    ("cycle(2, 1, 3, order='reflected').change_arrays(wrap=True)", ValueError, "needs a cycle"),
    ("cycle(60).to_numpy()", MemoryError, "take a slice, or go through the words with chunks()"),
    ("cycle(200).change_arrays()", MemoryError, "take a slice"),
    ("cycle(60).chunks(2**60)", MemoryError, "take a slice"),
    ("cycle(65).ints()[:1].to_numpy('u8')", ValueError, "dtype=object"),
    ("cycle(9).ints().to_numpy('u1')", ValueError, "cannot hold every value from 0 to 511"),
    ("cycle(60).ints()[:1].to_numpy(float)", ValueError, "cannot hold"),
    ("product([0.5, 1]).to_numpy(int)", ValueError, "unaltered"),
    ("product([1, 'a']).to_numpy(str)", ValueError, "unaltered"),
    ("cycle(3).strings().to_numpy('U2')", ValueError, "cannot hold strings"),
    ("cycle(3).__array__(copy=False)", ValueError, "stores no words"),
    ("GraySequence()", TypeError, "graygen.cycle()"),
]


@pytest.mark.parametrize(("call", "error", "message"), CASES, ids=[case[0] for case in CASES])
def test_bad_arguments(engine, call, error, message):
    names = {"max_length": graygen.max_length, "GraySequence": graygen.GraySequence}
    with pytest.raises(error, match=re.escape(message)):
        eval(call, {"cycle": engine.cycle, "product": engine.product, **names})


def test_numpy_integers_are_integers(engine):
    code = engine.cycle(np.int8(70), np.uint64(3), np.int16(4))
    assert code == engine.cycle(70, 3, 4)
    assert code[np.uint64(2**63)] == code[2**63]
    assert code[np.int8(1) : np.int8(-1)] == code[1:-1]
