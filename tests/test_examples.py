"""Each example runs, and agrees with an answer found another way."""

import itertools
import runpy
import subprocess
import sys
import unittest
from math import prod
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, draws, is_gray_cycle

import graygen

EXAMPLES = ROOT / "examples"


def output(name, *arguments):
    return subprocess.check_output([sys.executable, EXAMPLES / name, *arguments], text=True)


@pytest.mark.native
@pytest.mark.slow
def test_the_permanent(capsys):
    pytest.importorskip("numba", reason="Numba has no wheel for this platform")
    permanent = runpy.run_path(str(EXAMPLES / "permanent.py"), run_name="__main__")["permanent"]
    assert capsys.readouterr().out.startswith("176214841 ")  # OEIS A000166
    for n in 0, 1, 2, 7:
        matrix = np.random.default_rng(n).normal(size=(n, n))
        terms = (prod(map(matrix.item, enumerate(x))) for x in itertools.permutations(range(n)))
        assert permanent(matrix) == pytest.approx(sum(terms))


@pytest.mark.native
@pytest.mark.slow
def test_the_permutation_test(capsys):
    pytest.importorskip("scipy")
    example = runpy.run_path(str(EXAMPLES / "permutation_test.py"), run_name="__main__")
    ours, theirs = (line.split()[3] for line in capsys.readouterr().out.splitlines())
    assert ours == theirs
    for sizes in (2, 2), (3, 8), (7, 6):
        a, b = (np.random.default_rng(size).integers(0, 9, size) for size in sizes)
        assert example["p_value"](a, b) == pytest.approx(example["p_value_by_scipy"](a, b))
    assert example["p_value"](*np.float32([[0.1, 0.3, 0.5], [1.1, 1.2, 1.3]])) == 0.1
    times = np.array([3, 7, 4, 8, 1, 2, 6, 5, 4]) + 1.7e12
    assert example["p_value"](times[:4], times[4:]) == 38 / 126


@pytest.mark.native
@pytest.mark.compiler
@pytest.mark.slow
def test_the_ising_ground_state(capsys):
    ising = runpy.run_path(str(EXAMPLES / "ising_run.py"), run_name="__main__")["ising"]
    assert "-19.0 (" in capsys.readouterr().out  # an odd ring leaves one of its 21 bonds unhappy
    couplings = np.triu(np.random.default_rng(0).normal(size=(10, 10)), 1)
    couplings += couplings.T
    energies = {s: -(s @ couplings @ s) / 2 for s in itertools.product((1, -1), repeat=10)}
    least, spins = ising.ground_state(couplings)
    assert least == pytest.approx(min(energies.values())) == energies[spins]


@pytest.mark.native
@pytest.mark.slow
def test_the_dask_search():
    rng = np.random.default_rng(0)
    h, J = rng.normal(size=70), np.triu(rng.normal(size=(70, 70)), 1)
    least = graygen.cycle(70, alphabet=(-1, 1)).scores(h, J).min()
    assert output("dask_search.py") == f"the least energy of 70 spins is {least:.6f}\n"


@pytest.mark.slow
def test_the_dimod_sampler():
    dimod = pytest.importorskip("dimod")
    sampler = runpy.run_path(str(EXAMPLES / "dimod_sampler.py"))["LowestStates"]()
    dimod.testing.assert_sampler_api(sampler)

    @dimod.testing.load_sampler_bqm_tests(type(sampler))
    class Checks(unittest.TestCase):
        pass

    result = unittest.TestResult()
    unittest.defaultTestLoader.loadTestsFromTestCase(Checks).run(result)
    assert result.testsRun and result.wasSuccessful(), result.errors + result.failures
    for vartype in "SPIN", "BINARY":
        model = dimod.generators.gnp_random_bqm("abcdefghi", 0.6, vartype, random_state=1)
        found = sampler.sample(model, num_reads=5)
        dimod.testing.assert_sampleset_energies(found, model)
        expected = np.sort(dimod.ExactSolver().sample(model).record.energy)[:5]
        assert found.record.energy == pytest.approx(expected)


def test_the_bus_vectors():
    values = [int(line, 16) for line in output("bus_vectors.py").split()]
    assert (values[0], len(values)) == (0xA5, 256)
    assert is_gray_cycle([list(map(int, f"{value:08b}")) for value in values], 3, [2] * 8)


@pytest.mark.slow
@draws
def test_the_picture():
    output("picture.py", "a.png")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    figure = runpy.run_path(str(EXAMPLES / "picture.py"))["draw"]()
    assert [len(ax.collections[0].get_offsets()) for ax in figure.axes] == [31, 3 * 31]


@pytest.mark.slow
@draws
def test_the_picture_of_the_orders():
    output("orders.py", "a.png")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    titles = [ax.get_title() for ax in runpy.run_path(str(EXAMPLES / "orders.py"))["draw"]().axes]
    assert titles[0] == "reflected: changes per position 2 2 4 8 16 32; shortest run 2"
    assert titles[1].startswith("balanced") and titles[2].endswith("shortest run 4")
