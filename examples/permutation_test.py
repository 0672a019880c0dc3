"""An exact two-sample permutation test of a difference of means, in Numba.

The test goes through every way to deal the values into two groups. In revolving-door order one
value leaves the first group and one enters, so its sum takes a subtraction and an addition.
"""

import timeit

import numba
import numpy as np
from numpy.typing import NDArray
from scipy import stats

import graygen

Sample = NDArray[np.int64]


@numba.njit()
def p_value(a: Sample, b: Sample) -> float:
    """Return the two-sided p-value. Integers keep the running sum exact, and so its ties."""
    values = np.concatenate((a, b))
    deals = graygen.combinations(range(len(values)), len(a))
    total = observed = a.sum()  # the first deal is the one that was observed
    below = above = 1
    for low, high in deals.changes():
        leaves, enters = (low[0], high[0]) if low[1] else (high[0], low[0])
        total += values[enters] - values[leaves]
        below += total <= observed
        above += total >= observed
    return min(2 * min(below, above) / len(deals), 1.0)


def p_value_by_scipy(a: Sample, b: Sample) -> float:
    def difference(x: Sample, y: Sample, axis: int) -> NDArray[np.float64]:
        return np.asarray(x.mean(axis) - y.mean(axis))

    return float(stats.permutation_test((a, b), difference, n_resamples=np.inf).pvalue)


if __name__ == "__main__":
    a, b = np.random.default_rng(0).integers([[40], [50]], 80, (2, 10))
    for name, test in ("graygen", p_value), ("SciPy", p_value_by_scipy):
        p = test(a, b)
        seconds = timeit.Timer("test(a, b)", globals=globals()).timeit(1)
        print(f"{name}: p = {p:.6f}, in {1000 * seconds:.1f} ms")
