"""The tables of the balanced and long-run orders: made when needed, safely, and of bounded size.

Each test starts a process, since tables are kept for good.
"""

import pytest
from support import linux_only, posix_only, run_python

from graygen import reference

ORDERS = ["balanced", "long-run"]
BACKENDS = [pytest.param("native", marks=pytest.mark.native), "python"]


@pytest.mark.slow
@pytest.mark.parametrize("backend", BACKENDS)
def test_threads_that_ask_at_once_get_the_same_words(backend):
    code = """
        import sys, threading, graygen
        from concurrent.futures import ThreadPoolExecutor
        sys.setswitchinterval(1e-6)
        barrier = threading.Barrier(8)
        def words(_):
            barrier.wait()
            return [graygen.cycle(n, order=x).ints()[-999] for x in sys.argv[1:] for n in (32, 17)]
        for found in ThreadPoolExecutor(8).map(words, range(8)):
            print(found)
    """
    expected = [reference.cycle(n, order=x).ints()[-999] for x in ORDERS for n in (32, 17)]
    done = run_python(code, *ORDERS, GRAYGEN_BACKEND=backend)
    assert done.stdout.splitlines() == [str(expected)] * 8


@pytest.mark.native
@pytest.mark.slow
def test_so_do_compiled_threads_without_the_gil():
    pytest.importorskip("numba")
    code = """
        import threading, numba, graygen
        from concurrent.futures import ThreadPoolExecutor
        word = numba.njit(lambda n: graygen.cycle(n, order="balanced").ints()[777], nogil=True)
        word(10)
        barrier = threading.Barrier(8)
        def words(_):
            barrier.wait()
            return [word(n) for n in (40, 19)]
        for found in ThreadPoolExecutor(8).map(words, range(8)):
            print(found)
    """
    expected = [reference.cycle(n, order="balanced").ints()[777] for n in (40, 19)]
    assert run_python(code).stdout.splitlines() == [str(expected)] * 8


@pytest.mark.native
@posix_only
def test_a_forked_child_makes_tables_too():
    code = """
        import os, graygen
        graygen.cycle(10, order="balanced")
        if not os.fork():
            print(graygen.cycle(12, order="balanced")[777], flush=True)
            os._exit(0)
        os.wait()
    """
    assert run_python(code).stdout == f"{reference.cycle(12, order='balanced')[777]}\n"


@pytest.mark.resources
@linux_only
@pytest.mark.parametrize("backend", BACKENDS)
def test_none_is_made_before_its_time_and_all_fit_in_32_mb(backend):
    code = """
        import mmap, graygen
        def resident():
            with open("/proc/self/statm") as status:
                return int(status.read().split()[1]) * mmap.PAGESIZE
        graygen.cycle(4, order="balanced")[1]
        before = resident()
        for order in "balanced", "long-run":
            for n in range(1, 65):
                graygen.cycle(n, order=order)[1]
        print(resident() - before)
    """
    assert 10**7 < int(run_python(code, GRAYGEN_BACKEND=backend).stdout) <= 32 * 10**6


@pytest.mark.native
@pytest.mark.resources
@linux_only
def test_lack_of_memory_is_an_error_that_passes():
    code = """
        import mmap, resource, graygen
        with open("/proc/self/statm") as status:
            size = int(status.read().split()[0]) * mmap.PAGESIZE
        limits = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (size + 2**22, limits[1]))
        try:
            graygen.cycle(20, order="balanced")
        except MemoryError:
            resource.setrlimit(resource.RLIMIT_AS, limits)
            print(graygen.cycle(20, order="balanced")[-777])
    """
    assert run_python(code).stdout == f"{reference.cycle(20, order='balanced')[-777]}\n"
