"""A sampler for dimod that returns a model's lowest states exactly."""

from __future__ import annotations

from typing import Any

import dimod
import numpy as np
from dimod.core.sampler import Sampler

import graygen


class LowestStates(Sampler):
    @property
    def parameters(self) -> dict[str, list[str]]:
        return {"num_reads": [], "threads": []}

    @property
    def properties(self) -> dict[str, Any]:
        return {}

    def sample(self, bqm: Any, num_reads: int = 1, threads: int = 1, **others: Any) -> Any:
        """Return the `num_reads` states of least energy."""
        self.remove_unknown_kwargs(**others)
        labels = list(bqm.variables)
        linear, (rows, columns, couplings), _ = bqm.to_numpy_vectors(labels)
        quadratic = np.zeros((len(labels), len(labels)))
        quadratic[rows, columns] = couplings
        states = graygen.product(*[sorted(bqm.vartype.value)] * len(labels))
        ranks, _ = states.scores(linear, quadratic).smallest(num_reads, threads=threads)
        return dimod.SampleSet.from_samples_bqm((states.take(ranks), labels), bqm)


if __name__ == "__main__":
    model = dimod.generators.ran_r(1, 60, seed=0)  # 60 spins, with couplings of 1 or -1
    print("the lowest energies are", *LowestStates().sample(model, num_reads=4).record.energy)
