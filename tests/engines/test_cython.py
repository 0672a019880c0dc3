"""The public Cython interface, from a module compiled against the installed package."""

import shutil
from pathlib import Path

import pytest
from support import ROOT, differences, run_python

import graygen
from graygen import reference

pytestmark = [pytest.mark.native, pytest.mark.compiler]


RELEASES = sorted(path.parents[1] for path in ROOT.glob("tests/frozen/*/graygen/_native.pxd"))
CYCLES = [((2,) * 6, 1), ((2,) * 7, 3), ((2,) * 6, 4), ((3,) * 4, 2), ((3, 5, 1, 2, 4), 3)]


@pytest.mark.slow
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(("sizes", "k"), CYCLES)
def test_a_stepper_goes_round_the_cycle(replay, engine, sizes, k, direction):
    words = list(reference.product(*map(range, sizes), k=k))[::direction]
    s = engine.product(*map(range, sizes), k=k)[::direction]
    assert replay(s) == (words, differences(words))
    assert replay(s, wrap=True) == (words + words[:1], differences(words + words[:1]))


@pytest.mark.slow
def test_it_starts_from_any_slice_of_any_view(replay):
    s, oracle = graygen.cycle(100, 3, "ACGT").strings(), reference.cycle(100, 3, 4)
    window = slice(4**99 - 20, 4**99 + 20)
    assert replay(s[window]) == (list(oracle[window]), differences(list(oracle[window])))
    assert replay(s[5:6]) == ([oracle[5]], [])
    assert replay(graygen.cycle(0)) == ([()], [])


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_module_compiled_against_a_release_loads_quietly_and_steps(release):
    shutil.copy(Path(__file__).with_name("replay.pyx"), ".")
    build = """
        import sys
        from Cython.Build import cythonize
        from setuptools import setup
        modules = cythonize("replay.pyx", include_path=[sys.argv[1]], depfile=True)
        setup(ext_modules=modules, script_args=["build_ext", "--inplace"])
    """
    run_python(build, release, CFLAGS="-O0")
    assert str(Path(release.name, "graygen", "_native.pxd")) in Path("replay.c.dep").read_text()
    walk = f"""
        import graygen, replay
        for sizes, k in {CYCLES}:
            print(replay.replay(graygen.product(*map(range, sizes), k=k)))
    """
    done = run_python(walk, PYTHONWARNINGS="error")
    cycles = [list(reference.product(*map(range, sizes), k=k)) for sizes, k in CYCLES]
    assert done.stdout.splitlines() == [str((words, differences(words))) for words in cycles]
    assert done.stderr == ""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sequence", "wrap", "error"),
    [
        ([(0,), (1,)], False, TypeError),
        (graygen.cycle(3)[:0], False, ValueError),
        (graygen.cycle(3)[::2], False, ValueError),
        (graygen.cycle(3)[:3], True, ValueError),
    ],
    ids=["list", "empty", "strided", "open"],
)
def test_what_has_no_steps_is_refused(replay, sequence, wrap, error):
    with pytest.raises(error):
        replay(sequence, wrap)
