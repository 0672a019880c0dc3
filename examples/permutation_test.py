"""An exact two-sample permutation test of a difference of means.

The test counts over every way to deal the values into two groups. The difference of the means
rises with the first group's sum, so that sum can be the score.
"""

import timeit
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

import graygen

Sample = NDArray[Any]


def p_value(a: Sample, b: Sample) -> float:
    """Return the two-sided p-value."""
    values = np.concatenate((a, b))
    sums = graygen.combinations(range(len(values)), len(a)).scores(values)
    less, equal, greater = sums.tails(tuple(range(len(a))))
    return min(2 * (min(less, greater) + equal) / sums.size, 1.0)


def p_value_by_scipy(a: Sample, b: Sample) -> float:
    def difference(x: Sample, y: Sample, axis: int) -> NDArray[np.float64]:
        return np.asarray(x.mean(axis) - y.mean(axis))

    return float(stats.permutation_test((a, b), difference, n_resamples=np.inf).pvalue)


if __name__ == "__main__":
    a, b = np.random.default_rng(0).normal([[0.0], [0.5]], 1, (2, 10))
    for name, test in ("graygen", p_value), ("SciPy", p_value_by_scipy):
        p = test(a, b)
        seconds = timeit.Timer("test(a, b)", globals=globals()).timeit(1)
        print(f"{name}: p = {p:.6f}, in {1000 * seconds:.1f} ms")
