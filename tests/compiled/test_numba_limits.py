"""What compiled code refuses, what it keeps alive and frees, and what it caches."""

import gc
import sys
from pathlib import Path

import numpy as np
import pytest
from support import linux_only, run_python

import graygen
from graygen import cycle, grid

numba = pytest.importorskip("numba", reason="Numba has no wheel for this platform")

native = pytest.mark.native


def jitted(expression):
    names = {"graygen": graygen, "cycle": cycle, "grid": grid, "np": np}
    return numba.njit(eval(f"lambda s: {expression}", names))


@pytest.mark.slow
@native
@pytest.mark.parametrize(
    ("expression", "alternative"),
    [
        ("np.array(s)", "to_numpy"),
        ("hash(s[0])", "unpack it"),
        ("tuple(s[0])", "unpack it"),
        ("len({s[0]})", "unpack it"),
        ("s[0] < s[1]", "unpack it"),
        ("s[0].count(1)", "numpy.array"),
        ("np.sum(s[0])", "numpy.array"),
        ("np.prod(s[0])", "numpy.array"),
        ("np.dot(np.ones(2), s[0])", "numpy.array"),
        ("np.ones(2) * s[0]", "numpy.array"),
        ("len(s[0] if s.n else (0, 0)) + s.n + s.k", "start it as"),
        ("s.swaps(True)", "wrap=True"),
        ("graygen.permutations(range(3), 2)", r"combinations\(items, r\)"),
        ("cycle(3, colour=1)", "wrong arguments"),
        ("s.to_numpy()", "use it outside"),
        ("s.split(2)", "take slices"),
        ("(0, 1) in s", "indices"),
        ("s[::2]", "outside"),
        ("np.eye(2)[s[1]]", "unpack it"),
        # CPython may copy a shorter ending into both branches, and then nothing is mixed.
        ("len(list(s.changes() if s.n else grid((2,)).changes())) + s.n + s.k", "choose between"),
        ("s.changes(True)", "wrap=True"),
        ("cycle(3, alphabet='ab')", "pass it in"),
        ("cycle(3.0)", "n must be an integer"),
        ("cycle(3, first='010')", "array of integers"),
        ("grid(np.ones(3))", "array of integers"),
        ("grid(3)", "array of integers"),
        ("graygen.product((0, 1), (0.5, 1.5))", r"a pool must be .* range\(len\(items"),
        ("graygen.encode(1.5)", "an integer"),
    ],
)
def test_what_is_unsupported_names_the_alternative(expression, alternative):
    with pytest.raises(numba.TypingError, match=alternative):
        jitted(expression)(cycle(2))


@pytest.mark.slow
@native
@pytest.mark.parametrize("s", [cycle(2).strings(), cycle(2, 1, "ab"), cycle(2, 1, [0, 2**63])])
def test_letters_must_be_integers(s):
    with pytest.raises(numba.TypingError, match=r"pass its \.digits\(\)"):
        jitted("s.n")(s)


@pytest.mark.slow
@native
@pytest.mark.parametrize(
    ("expression", "error"),
    [
        ("len(s)", OverflowError),
        ("len(cycle(63))", OverflowError),
        ("s[-5:].n", OverflowError),
        ("s[2**62:][2**61:][2**61:][2**61:].n", OverflowError),
        ("cycle(64)[2**63 - 9 : 2**63 - 1].n", OverflowError),
        ("s.ints()[0]", OverflowError),
        ("[x for x in cycle(64).ints()[:2]]", OverflowError),
        ("cycle(65, length=4).n", ValueError),
        ("grid(np.ones(4097, np.int64)).n", ValueError),
        ("grid((2, 2**31 + 1)).n", ValueError),
        ("cycle(3, first=(0, 1)).n", ValueError),
        ("next(s.changes())[3]", IndexError),
        ("s[:3]", TypeError),
    ],
)
def test_what_64_bits_cannot_hold_is_an_error(expression, error):
    with pytest.raises(error):
        jitted(expression)(cycle(100, 3))


@pytest.mark.slow
@native
def test_a_sequence_may_go_out_of_scope_while_it_is_stepped():
    @numba.njit
    def positions(s):
        for step in s.changes():
            yield step[0][2] + step[1][2]

    @numba.njit
    def made(n):
        return cycle(n, 2, 3)

    @numba.njit
    def litter(n):
        total = 0
        for step in made(n).changes():
            total += step[1][0] * len(made(n - 1)[1:])
        return total

    def make():
        return cycle(5, 2, [10, 30, 20])

    expected, steps = list(positions.py_func(make())), positions(make())
    gc.collect()
    others = [positions(cycle(5, 2, [1, 3, 2])) for _ in range(100)]
    assert list(steps) == expected != list(others[0])
    assert litter(4) == sum(step[1][0] * 26 for step in cycle(4, 2, 3).changes())


@native
@linux_only
@pytest.mark.resources
@pytest.mark.slow
def test_a_million_constructions_leak_nothing():
    code = """
        import resource, sys, numba, graygen
        from numba.core.runtime import rtsys

        @numba.njit
        def work(s, count, k):
            total = 0
            for i in range(count):
                for step in graygen.cycle(3, k, 3)[i % 9 :].changes():
                    total += step[0][0]
                    break
                for x in graygen.grid((2, 3)).ints():
                    total += x + s[x][0]
                orders = graygen.permutations(range(7))[: 99 if i % 500 else 5000]
                for word, _ in zip(orders, range(i % 40 if i % 500 else 4000)):
                    total += word[0]
                for (a, _), step in zip(orders.swaps(), orders.changes()):
                    total += a + step[0][1]
            return total

        refused = numba.njit(lambda k: graygen.product((1, 2), range(3), k=k).n)
        first = numba.njit(lambda s: (s[0], next(s.changes())))
        s, blocks, peaks = graygen.cycle(3, 2, [5, 7, 6]), [], []
        for _ in range(3):
            work(s, 400_000, 2)
            for _ in range(1000):
                try:
                    work(s, 1, 2), first(s), refused(4)
                except ValueError:
                    pass
            stats = rtsys.get_allocation_stats()
            blocks.append(sys.getallocatedblocks())
            peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
        print(stats.alloc, stats.alloc - stats.free, blocks[2] - blocks[1], peaks[2] - peaks[0])
    """
    made, alive, growth, kib = map(int, run_python(code, NUMBA_NRT_STATS="1").stdout.split())
    assert made > 2 * 10**6 and alive == 0 and growth < 100 and kib < 4000


CACHED = """
import numba, graygen

FAR = graygen.cycle(70, 3, [5, 7, 6])[3**69:]

@numba.njit(cache=True)
def made(n, k):
    return [step[0][0] for step in graygen.cycle(n, k).changes()] + [FAR[1][0]]

@numba.njit(cache=True, parallel=True)
def passed(s):
    total = 0
    for i in numba.prange(len(s)):
        total += i * s[i][1] + graygen.grid((3, 3)).ints()[i]
    return total

for function, arguments in (made, (4, 3)), (passed, (graygen.cycle(2, 1, [5, 7, 6]),)):
    assert function(*arguments) == function.py_func(*arguments)
    print(len(function.stats.cache_hits))
"""


CACHED_LOOPS = """
@numba.njit(cache=True)
def loops(n):
    seen = [i * j for i, j in graygen.combinations(range(n), 2)]
    seen += [i - j for i, j in graygen.permutations(range(5)).swaps()]
    return seen, [word for word in graygen.product(range(n), (5, -1))]

assert loops(30) == loops.py_func(30)
print(len(loops.stats.cache_hits))
"""


@native
@pytest.mark.slow
def test_cached_code_runs_in_another_process():
    Path("cached.py").write_text(CACHED + CACHED_LOOPS)
    runs = [run_python("import cached", PYTHONWARNINGS="error") for _ in range(2)]
    assert [run.stdout.split() for run in runs] == [["0"] * 3, ["1"] * 3]
    assert "graygen's sequences need its native engine" in (
        run_python("import cached", check=False, GRAYGEN_BACKEND="python").stderr
    )


UNRELATED = """
@numba.njit(cache=True)
def unrelated(n):
    return 2 * n

print(unrelated(1) // 2 * len(unrelated.stats.cache_hits))
"""
# Releases up to 0.3.0 had no stamp. This one also calls a native function by another name.
ANOTHER_VERSION = """
import llvmlite.binding, graygen
from graygen._numba import caches, native

caches._stamp, call = lambda: {!r}, native.call
address = graygen._native.compiled_functions()["make_sequence"]
llvmlite.binding.add_symbol("graygen_make_old", address)
renamed = lambda name: name.replace("make_sequence", "make_old")
native.call = lambda code, name, *x, **y: call(code, renamed(name), *x, **y)
import cached
"""


@native
@pytest.mark.slow
@pytest.mark.parametrize("stamp", ["", " with graygen 99"])
def test_the_cache_of_another_version_is_compiled_again(stamp):
    Path("cached.py").write_text(CACHED + UNRELATED)
    codes = ANOTHER_VERSION.format(stamp), "import cached", "import cached"
    hits = [" ".join(run_python(code).stdout.split()) for code in codes]
    assert hits == ["0 0 0", "0 0 1", "1 1 1"]


@pytest.mark.slow
def test_the_python_backend_converts_numbers_and_says_what_else_needs():
    code = """
        import numba, graygen
        print(numba.njit(lambda x: graygen.decode(graygen.encode(x) + 1))(4))
        for function, x in (lambda n: graygen.cycle(n).n, 3), (lambda s: s.n, graygen.cycle(3)):
            try:
                numba.njit(function)(x)
            except numba.TypingError as error:
                print("need its native engine" in str(error))
    """
    assert run_python(code, GRAYGEN_BACKEND="python").stdout.split() == ["5", "True", "True"]


@pytest.mark.slow
@native
def test_a_passed_sequence_is_not_kept():
    s, function = cycle(3, 2, [5, 7, 6]), jitted("s[1][0]")
    assert function(s) == s[1][0]
    gc.collect()
    before = sys.getrefcount(s), sys.getrefcount(s._engine)
    assert {function(s) for _ in range(100)} == {s[1][0]}
    assert (sys.getrefcount(s), sys.getrefcount(s._engine)) == before


@native
@pytest.mark.slow
@pytest.mark.parametrize("name", ["for_iter", "call_iternext"])  # needed early, and last
def test_a_numba_that_lacks_a_private_name_fails_only_where_graygen_is_used(name):
    code = f"""
        import warnings, numba
        from numba.core import entrypoints, imputils
        import numba.cpython.builtins, numba.cpython.iterators, numba.typed.typeddict
        warnings.simplefilter("error")
        kept = imputils.{name}
        del imputils.{name}
        entrypoints.init_all()
        imputils.{name} = kept  # Numba itself needs it
        print(numba.njit(lambda x: x + 1)(1))
        import graygen
        for function, x in (lambda n: len(graygen.cycle(n)), 3), (lambda s: s.n, graygen.cycle(3)):
            try:
                numba.njit(function)(x)
            except numba.TypingError as error:
                print("does not work with Numba" in str(error) and "{name}" in str(error))
    """
    assert run_python(code).stdout.split() == ["2", "True", "True"]
