"""What a user's type checker sees."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import graygen

PROGRAM = """
from typing_extensions import assert_type
from typing import Any
import graygen, numpy, numpy.typing

s = graygen.cycle(3)
assert_type(s[0], tuple[int, ...])
assert_type(s[1:], graygen.GraySequence[tuple[int, ...]])
assert_type(s.ints()[0], int)
assert_type(next(iter(s[::2].strings())), str)
assert_type(graygen.cycle(3, alphabet="ACGT")[0], tuple[str, ...])
assert_type(graygen.reference.product([1.5], [2.5])[0], tuple[float, ...])
assert_type(graygen.grid([3, 5], fastest="first")[0], tuple[int, ...])
assert_type(next(graygen.permutations("abc").swaps()), tuple[int, int])
assert_type(graygen.decode(graygen.encode(5)), int)
assert_type(graygen.encode(numpy.uint8(5)), numpy.uint8)
assert_type(graygen.encode([5]), numpy.typing.NDArray[Any])
assert_type(s.scores([1, 2, 3])[1:], graygen.Scores)
assert_type(s.scores([1, 2, 3]).argmin(threads=2), int)
assert_type(graygen.verify(s).rank, int | None)
graygen.cycle(3, order="sorted")  # type: ignore[call-overload]
"""


@pytest.mark.slow
def test_views_and_letters_have_their_types():
    Path("user.py").write_text(PROGRAM)
    # mypy cannot follow the import hook of an editable install.
    is_installed = Path(graygen.get_include()).name in ("site-packages", "dist-packages")
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "user.py"],
        env={**os.environ, "MYPYPATH": "" if is_installed else graygen.get_include()},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
