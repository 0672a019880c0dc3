"""Runs tests on both engines. A missing extension is a failure unless Python was asked for."""

import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("GRAYGEN_BACKEND", "native")
os.environ["MPLBACKEND"] = "agg"

import graygen

IS_NATIVE = graygen.backend == "native"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if item.get_closest_marker("native") and not IS_NATIVE:
        pytest.skip("GRAYGEN_BACKEND is python")


@pytest.fixture(params=[pytest.param("native", marks=pytest.mark.native), "python"])
def engine(request):
    """A module with `cycle` and `product`."""
    return graygen if request.param == "native" else graygen.reference


@pytest.fixture(params=graygen._native.kernels() if IS_NATIVE else ["none"])
def kernel(request):
    """Makes each vector kernel of this CPU the one in use."""
    if not IS_NATIVE:
        pytest.skip("GRAYGEN_BACKEND is python")
    yield graygen._native.choose_kernel(request.param)
    graygen._native.choose_kernel(graygen._backend.kernel)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    """Keeps the checkout from shadowing the installed package in child processes."""
    monkeypatch.chdir(tmp_path)
