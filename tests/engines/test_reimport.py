"""Test runners and notebooks drop graygen from sys.modules, and import it again."""

import pytest
from support import run_python

PRELUDE = """
import os, pickle, sys, numpy
from unittest import mock

def forget():
    for name in [name for name in sys.modules if name.partition(".")[0] == "graygen"]:
        del sys.modules[name]

def check_words(g):
    assert g.cycle(2, 1, "ab").strings().to_numpy().tolist() == ["aa", "ab", "bb", "ba"]
    assert g.cycle(2).strings(",").take([3]).tolist() == ["1,0"]
    assert g.verify(g.combinations("abcd", 2)).complete_for == "words of 4 bits with weight 2"
    assert repr(g.combinations("abcd", 2)) == "graygen.combinations('abcd', 2)"

def check_all(g):
    check_words(g)
    for call in "cycle(3)", "cycle(2, 1, 'ab').strings()", "combinations('abcd', 2)":
        s = eval(call, vars(g))
        assert isinstance(s, g.GraySequence)
        assert s == eval(call, vars(g.reference)) == pickle.loads(pickle.dumps(s))
    assert pickle.loads(pickle.dumps(g.cycle)) is g.cycle
"""
SCENES = {
    "first inside a patch": """
        with mock.patch.dict(sys.modules):
            import graygen as first
        import graygen
        check_all(graygen)
        check_words(first)
    """,
    "used inside a patch": """
        with mock.patch.dict(sys.modules):
            import graygen as first
            check_all(first)
        import graygen._check.seen
        check_all(graygen)
        check_words(first)
    """,
    "used after its patch": """
        with mock.patch.dict(sys.modules):
            import graygen
        check_words(graygen)
    """,
    "again inside a patch": """
        import graygen
        with mock.patch.dict(sys.modules):
            forget()
            import graygen as second
            check_all(second)
        check_all(graygen)
    """,
    "three times": """
        for _ in range(3):
            forget()
            import graygen
            check_all(graygen)
    """,
    "reloaded": """
        import graygen, importlib
        check_all(importlib.reload(graygen))
    """,
    "on the other backend": """
        import graygen as first
        forget()
        os.environ["GRAYGEN_BACKEND"] = "python"
        import graygen
        assert graygen.backend == "python"
        check_all(graygen)
        check_words(first)
    """,
    "after a failed import": """
        with mock.patch.dict(sys.modules), mock.patch.dict(os.environ, GRAYGEN_KERNEL="mmx"):
            try:
                import graygen
            except ImportError:
                pass
        import graygen
        check_all(graygen)
    """,
}


@pytest.mark.sampled
@pytest.mark.parametrize(
    "backend",
    [
        pytest.param("native", marks=pytest.mark.native),
        pytest.param("python", marks=pytest.mark.slow),
    ],
)
@pytest.mark.parametrize("scene", SCENES)
def test_each_import_gives_right_results(scene, backend):
    code = f"{PRELUDE}\nif True:{SCENES[scene]}\nprint('done')"
    assert run_python(code, GRAYGEN_BACKEND=backend).stdout == "done\n"


@pytest.mark.native
@pytest.mark.slow
def test_numba_knows_the_sequences_of_a_second_import():
    pytest.importorskip("numba")
    code = """
        import numba, graygen as first
        count = numba.njit(lambda s: len(s))
        assert count(first.cycle(3)) == 8
        forget()
        import graygen
        print(count(graygen.cycle(4)), numba.njit(lambda n: graygen.cycle(n).ints()[2])(3))
    """
    assert run_python(f"{PRELUDE}\nif True:{code}").stdout == "16 3\n"
