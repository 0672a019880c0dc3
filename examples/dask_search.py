"""The ground state of a spin glass, by a search over a Dask cluster."""

from __future__ import annotations

import numpy as np
from dask.distributed import Client
from numpy.typing import NDArray

import graygen

Floats = NDArray[np.float64]
State = tuple[int, ...]

PARTS = 16


def good_state(h: Floats, J: Floats) -> State:
    """Return the best state of 100 runs of simulated annealing. Nothing proves that it is best."""
    rng = np.random.default_rng(0)
    spins, couplings = rng.choice([-1.0, 1.0], (100, len(h))), J + J.T
    for temperature in np.geomspace(np.linalg.norm(J) / len(h) ** 0.5, 0.1, 200):
        for i, noise in enumerate(rng.logistic(0, temperature / 2, spins.T.shape)):
            spins[:, i] = np.where(h[i] + spins @ couplings[i] < noise, 1, -1)
    return tuple(map(int, min(spins, key=lambda s: h @ s + s @ J @ s)))


def best_in(
    part: graygen.GraySequence[State], h: Floats, J: Floats, bound: float
) -> list[tuple[float, State]]:
    """Return the part's least energy and its state, or nothing if that is above the bound."""
    energies = part.scores(h, J)
    ranks, least = energies.smallest(1, where=energies <= bound)
    return [(energy, part[rank]) for rank, energy in zip(ranks, least, strict=True)]


def ground_state(client: Client, h: Floats, J: Floats) -> tuple[float, State]:
    states = graygen.cycle(len(h), alphabet=(-1, 1))
    bound = states.scores(h, J)[states.index(good_state(h, J))]
    jobs = [client.submit(best_in, part, h, J, bound) for part in states.split(PARTS)]
    best: tuple[float, State] = min(x for found in client.gather(jobs) for x in found)
    return best


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    h, J = rng.normal(size=70), np.triu(rng.normal(size=(70, 70)), 1)
    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
        energy, state = ground_state(client, h, J)
    print(f"the least energy of {len(state)} spins is {energy:.6f}")
