"""A subset-sum search over a Dask cluster. Workers make their own words: none is sent."""

from collections.abc import Sequence

from dask.distributed import Client

import graygen

PARTS = 16


def matches(
    part: graygen.GraySequence[tuple[int, ...]], weights: Sequence[int], target: int
) -> list[tuple[int, ...]]:
    return [part[rank] for rank in part.scores(weights).ranks_between(target, target)]


def subsets_with_sum(client: Client, weights: Sequence[int], target: int) -> list[tuple[int, ...]]:
    parts = graygen.cycle(len(weights)).split(PARTS)  # a word says which weights are in
    found = client.gather(client.map(matches, parts, weights=weights, target=target))
    return [word for words in found for word in words]


if __name__ == "__main__":
    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
        found = subsets_with_sum(client, [i * i for i in range(1, 31)], 1000)
    print(len(found), "sets of the first 30 squares sum to 1000")
