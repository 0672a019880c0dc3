"""A subset-sum search over a Dask cluster. Workers make their own words: none is sent."""

from collections.abc import Sequence

import numpy as np
from dask.distributed import Client

import graygen


def subsets_with_sum(weights: Sequence[int], target: int) -> list[tuple[int, ...]]:
    subsets = graygen.cycle(len(weights))  # a word says which weights are in
    sums = subsets.to_dask(chunk_size=2**16) @ np.array(weights)
    (ranks,) = (sums == target).nonzero()
    return [subsets[rank] for rank in ranks.compute()]


if __name__ == "__main__":
    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None):
        found = subsets_with_sum([i * i for i in range(1, 21)], 1000)
    print(len(found), "sets of the first 20 squares sum to 1000")
