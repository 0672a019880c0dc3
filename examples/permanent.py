"""A matrix permanent by Glynn's formula, in Numba.

The formula sums over all ways to sign the rows but the first. In Gray order one sign flips
at a time, so the column sums are updated in O(n) and not recomputed in O(n^2).
"""

import numba
import numpy as np
from numpy.typing import NDArray

import graygen


@numba.njit(nogil=True, fastmath={"reassoc"})
def permanent(matrix: NDArray[np.float64]) -> float:
    n = len(matrix)
    if matrix.shape[1] != n:
        raise ValueError("the matrix must be square")
    if n == 0:
        return 1.0  # one way to choose nothing
    sums = matrix.sum(axis=0)
    total, sign = sums.prod(), 1.0
    for ((row, old, new),) in graygen.cycle(n - 1).changes():  # digit 1 is a minus sign
        weight, term = 2.0 * (old - new), 1.0
        for j in range(n):
            sums[j] += weight * matrix[row + 1, j]
            term *= sums[j]
        sign = -sign
        total += sign * term
    return float(total / 2.0 ** (n - 1))


if __name__ == "__main__":
    print(round(permanent(1 - np.eye(12))), "permutations of 12 things leave none in place")
