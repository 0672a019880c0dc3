"""Runs tests on both engines. A missing extension is a failure unless Python was asked for."""

import gc
import os
import random
import runpy
import shlex
import signal
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from support import ROOT

os.environ.setdefault("GRAYGEN_BACKEND", "native")
os.environ["MPLBACKEND"] = "agg"
# The README's install compiles no bytecode, and each child process would compile NumPy again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

import graygen
from graygen._cli.main import main

IS_NATIVE = graygen.backend == "native"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)  # before `-m` selects the tests
def pytest_collection_modifyitems(items):
    """Marks all but a quarter of each sampled test's cases as slow, and as outside the sample."""
    cases = defaultdict(list)
    for item in items:
        if item.get_closest_marker("sampled"):
            cases[item.function, bool(item.get_closest_marker("slow"))].append(item)
    for listed in cases.values():
        # Not every fourth case: those might all share the value of a parameter.
        for item in random.Random(0).sample(listed, 3 * len(listed) // 4):
            item.add_marker("slow")
            item.add_marker("unsampled")


def pytest_collection_finish():
    """Hides the collected tests and imported modules from the garbage collector, to save time."""
    gc.freeze()


def pytest_runtest_setup(item):
    if item.get_closest_marker("native") and not IS_NATIVE:
        pytest.skip("GRAYGEN_BACKEND is python")
    if sys.platform == "win32" and any(map(item.get_closest_marker, ("compiler", "resources"))):
        pytest.skip("untried on Windows: Wine has no MSVC, nor Windows' own times and memory")


@pytest.fixture(
    params=[
        pytest.param("native", marks=pytest.mark.native),
        pytest.param("python", marks=pytest.mark.reference),
    ]
)
def engine(request):
    """A module with `cycle` and `product`."""
    return graygen if request.param == "native" else graygen.reference


FIRST_KERNEL, *OTHER_KERNELS = graygen._native.kernels() if IS_NATIVE else ["none"]


@pytest.fixture(
    params=[FIRST_KERNEL, *(pytest.param(name, marks=pytest.mark.slow) for name in OTHER_KERNELS)]
)
def kernel(request):
    """Makes each vector kernel of this CPU the one in use. The short run has only the default."""
    if not IS_NATIVE:
        pytest.skip("GRAYGEN_BACKEND is python")
    yield graygen._native.choose_kernel(request.param)
    graygen._native.choose_kernel(graygen._engines.choice.kernel)


@pytest.fixture
def without_halves(monkeypatch):
    """Leaves counts of linear scores to the search and the scan."""
    monkeypatch.setattr("graygen._scores.halves.FEWEST_WORDS", float("inf"))


@pytest.fixture(scope="session")
def replay():
    """Compiles a user's Cython module, and gives its function that lists what a Stepper shows."""
    build = runpy.run_path(str(ROOT / "examples" / "ising_run.py"))["build"]
    return build(ROOT / "tests" / "engines" / "replay.pyx").replay


@pytest.fixture
def tmp_path(tmp_path_factory):
    """Replaces pytest's own, which lists all earlier folders to number each new one."""
    return Path(tempfile.mkdtemp(dir=tmp_path_factory.getbasetemp()))


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    """Keeps the checkout from shadowing the installed package in child processes."""
    monkeypatch.chdir(tmp_path)


class Outcome(NamedTuple):
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode().replace(os.linesep, "\n")


@pytest.fixture
def cli(capfdbinary, monkeypatch):
    """Runs a command line in this process."""
    monkeypatch.setattr(signal, "signal", lambda number, handler: None)
    monkeypatch.setattr(sys, "set_int_max_str_digits", lambda digits: None, raising=False)

    def run(command):
        try:
            status = main(shlex.split(command))
        except SystemExit as stop:
            status = stop.code
        data, err = capfdbinary.readouterr()
        return Outcome(status, data, err.decode())

    return run


@pytest.fixture
def check(cli):
    """Runs `graygen verify` on a file with this content."""

    def run(content, options=""):
        Path("words").write_bytes(content.encode() if isinstance(content, str) else content)
        return cli(f"verify words {options}")

    return run


@pytest.fixture
def alarm():
    """Runs a handler once the process has used so many more seconds."""
    before, callbacks = signal.getsignal(signal.SIGVTALRM), gc.callbacks[:]
    gc.collect()  # an exception would be dropped inside a finalizer of an earlier test's garbage
    gc.callbacks.clear()  # Hypothesis has one, and the same holds for it

    def set_alarm(handler, seconds, again=0):
        signal.signal(signal.SIGVTALRM, lambda *_: handler())
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds, again)

    yield set_alarm
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, before)
    gc.callbacks[:] = callbacks
