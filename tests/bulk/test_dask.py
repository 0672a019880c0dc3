"""to_dask, on worker processes."""

import os

import numpy as np
import pytest
from distributed import Client, LocalCluster

import graygen


@pytest.mark.slow
def test_workers_compute_a_slice_past_two_to_the_64():
    code = graygen.cycle(50, 3, "ACGT")[2**70 + 5 :][:1000]
    options = {"n_workers": 2, "threads_per_worker": 1, "processes": True}
    with (
        LocalCluster(host="127.0.0.1", dashboard_address=None, **options) as cluster,
        Client(cluster) as client,
    ):
        assert os.getpid() not in client.run(os.getpid).values()
        for view in code, code.digits()[::-7], code.strings():
            assert np.array_equal(view.to_dask(99).compute(), np.array(list(view)))


@pytest.mark.parametrize("size", [0, 1, 10, 27])
def test_the_array_equals_to_numpy(engine, size):
    code = engine.cycle(3, 2, 3)[:size]
    for view in code, code.ints(), code.strings():
        lazy, eager = view.to_dask(10), view.to_numpy()
        assert (lazy.shape, lazy.dtype) == (eager.shape, eager.dtype)
        assert np.array_equal(lazy.compute(scheduler="sync"), eager)


def test_unlike_sequences_have_unlike_names():
    code = graygen.cycle(70)
    views = code[:9], code[2**64 :][:9], code[:9].strings(), graygen.cycle(70, 3)[:9]
    assert len({view.to_dask().name for view in views}) == len(views)


def test_a_large_array_is_lazy_and_a_vast_one_is_refused():
    code = graygen.cycle(36).ints()
    assert code.to_dask().shape == (2**36,)
    with pytest.raises(ValueError, match="take a slice, or raise chunk_size"):
        code.to_dask(1000)
