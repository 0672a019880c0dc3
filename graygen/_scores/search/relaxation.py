"""`Relaxation` finds the diagonal that makes the bound by squares strong.

Given a matrix A, it minimises sum(d) - weight * log det M, where M = A + diag(d). M also gets a
positive multiple of each side of a condition, which can only lower a wanted word's value. Any d and
any such multiples give a valid bound, so precision here affects only speed.
"""

from __future__ import annotations

from math import inf, sqrt

import numpy as np

from ..._bulk.dtypes import Array
from ..jobs import Steps

MOST_STEPS = 60  # of Newton's method, for one weight
# The Newton decrements at which a point is near enough to the least: on the way, and at the end.
ROUGHLY, CLOSELY = 2, 0.7


class Relaxation:
    def __init__(self, matrix: Array, sides: Array, strengths: Array, weight: float) -> None:
        """The arguments are as in `Spins`. The first d is in proportion to the `strengths`."""
        self._matrix, self._sides, self.weight = matrix, sides, weight
        n = self._n = len(matrix)
        # d, and then the multiples
        self._point = np.append(np.zeros(n), weight / np.linalg.norm(sides, axis=(1, 2)))
        scaled = self.matrix() / np.sqrt(strengths[:, None] * strengths)
        self._point[:n] = weight - strengths * np.linalg.eigvalsh(scaled)[0]

    def trace(self) -> float:
        return float(self._point[: self._n].sum())

    def magnitude(self) -> float:
        """Return the sum of the magnitudes of all that it adds to the matrix."""
        d, multiples = self._point[: self._n], self._point[self._n :]
        return float(np.abs(d).sum() + np.abs(self._sides).sum((1, 2)) @ multiples)

    def matrix(self) -> Array:
        """Return M."""
        matrix = self._matrix.copy()
        matrix.reshape(-1)[:: self._n + 1] += self._point[: self._n]
        if self._sides.size:
            matrix += np.tensordot(self._point[self._n :], self._sides, 1)
        return matrix

    def approach(self, weight: float) -> Steps[None]:
        """Go near to the least point for a lower weight, by way of those in between."""
        while True:
            is_last = self.weight <= weight
            for _ in range(MOST_STEPS):
                decrement = self._step()
                yield 0
                if decrement < (CLOSELY if is_last else ROUGHLY):
                    break
            if is_last:
                return
            self.weight = max(self.weight / 2, weight)

    def _step(self) -> float:
        """Take a damped Newton step, which keeps M positive definite, and return the decrement.
        If rounding spoils the step, stay, and return 0."""
        n, multiples = self._n, self._point[self._n :]
        try:
            inverse = np.linalg.inv(self.matrix())
            descent, hessian = inverse.diagonal() - 1 / self.weight, inverse * inverse
            if len(multiples):
                images = inverse @ self._sides
                across = np.einsum("kij,ji->ik", images, inverse)
                among = np.einsum("kij,lji->kl", images, images) + np.diag(multiples**-2)
                hessian = np.block([[hessian, across], [across.T, among]])
                descent = np.append(descent, np.einsum("kii->k", images) + 1 / multiples)
            step = np.linalg.solve(hessian, descent)
        except np.linalg.LinAlgError:
            return 0
        decrement = sqrt(abs(descent @ step))
        point = self._point + step / (1 + decrement)
        if not (decrement < inf and (point[n:] > 0).all()):
            return 0
        self._point = point
        return decrement
