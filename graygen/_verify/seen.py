"""The set of words met so far: a bit per possible word, or sorted keys if those are sparse."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[Any]

SMALL_BITMAP = 2**26  # bits; a larger one must have a word for every SPARSITY bits
SPARSITY = 128
PIECE = 2**18  # keys handled at a time when the set is rebuilt
LONG_RUN = 2**21  # runs of keys merge freely up to this length


class Packing:
    """Turns columns of digits into sortable keys: 64-bit numbers, or rows of them.

    A position takes no room until it varies, and then becomes the most significant.
    """

    def __init__(self, room: dict[int, int]) -> None:
        self.room = room  # digits that fit, by position, least significant first
        self.space = prod(room.values())
        self.places: dict[int, tuple[int, int]] = {}  # limb and weight, by position
        limb, weight = 0, 1
        for position, size in room.items():
            if weight * size > 2**64:
                limb, weight = limb + 1, 1
            self.places[position] = limb, weight
            weight *= size
        self.limbs = limb + 1

    def widened(self, sizes: Sequence[int]) -> Packing:
        """Return a packing that fits these sizes. Large ones double, so that this is rare."""
        room = dict(self.room)
        for position, size in enumerate(sizes):
            old = room.get(position, 1)
            if size > old:
                room[position] = max(size, 2 * old) if old > 16 else size
        if room == self.room:
            return self
        if prod(room.values()) > 2**64:  # long words would be repacked for every new letter
            room = dict.fromkeys(range(len(sizes)), 1 << (max(sizes) - 1).bit_length())
        return Packing(room)

    def keeps_keys_of(self, old: Packing) -> bool:
        return self.limbs == old.limbs and old.places.items() <= self.places.items()

    def pack(self, columns: dict[int, NDArray[Any]], count: int) -> Keys:
        dtype = np.uint32 if self.space <= 2**32 else np.uint64
        limbs = np.zeros((self.limbs, count), dtype)
        for position, (limb, weight) in self.places.items():
            if position in columns:
                limbs[limb] += np.multiply(columns[position], dtype(weight), dtype=dtype)
        if self.limbs == 1:
            return limbs[0].astype(np.uint64, copy=False)  # type: ignore[no-any-return]
        return np.ascontiguousarray(limbs.T).view(f"S{8 * self.limbs}").ravel()

    def unpack(self, keys: Keys) -> dict[int, NDArray[Any]]:
        limbs = keys.view(np.uint64).reshape(len(keys), self.limbs)
        return {
            position: (limbs[:, limb] // np.uint64(weight) % np.uint64(room)).astype(np.uint32)
            for position, (limb, weight) in self.places.items()
            for room in [self.room[position]]
        }


class Bitmap:
    """Keys below `space`, a bit each."""

    def __init__(self, space: int) -> None:
        self.bits = np.zeros(space // 8 + 1, np.uint8)

    def grow(self, space: int) -> None:
        self.bits.resize(space // 8 + 1, refcheck=False)

    def holds(self, keys: Keys) -> NDArray[np.bool_]:
        index, masks = self._locate(keys)
        return self.bits[index] & masks != 0  # type: ignore[no-any-return]

    def add(self, keys: Keys) -> None:
        """Add keys that are sorted."""
        index, masks = self._locate(keys)
        starts = np.flatnonzero(np.diff(index, prepend=-1))
        self.bits[index[starts]] |= np.bitwise_or.reduceat(masks, starts)

    def drain(self) -> Iterator[Keys]:
        for start in range(0, len(self.bits), PIECE):
            bits = np.unpackbits(self.bits[start : start + PIECE], bitorder="little")
            yield (np.flatnonzero(bits) + 8 * start).astype(np.uint64)

    @staticmethod
    def _locate(keys: Keys) -> tuple[NDArray[Any], NDArray[Any]]:
        return keys.view(np.int64) >> 3, np.uint8(1) << (keys.astype(np.uint8) & 7)


class Runs:
    """Any keys, in a few sorted arrays."""

    def __init__(self) -> None:
        self.runs: list[Keys] = []

    def grow(self, space: int) -> None:
        pass

    def holds(self, keys: Keys) -> NDArray[np.bool_]:
        found = np.zeros(len(keys), bool)
        for run in self.runs:
            found |= run.take(run.searchsorted(keys), mode="clip") == keys
        return found

    def add(self, keys: Keys) -> None:
        """Add keys that are sorted. Merges stay small beside the whole, to bound memory."""
        runs = self.runs
        longest = max(LONG_RUN, sum(map(len, runs)) // 8)
        runs.append(keys)
        runs.sort(key=len, reverse=True)
        while len(runs) > 1 and len(runs[-2]) <= min(2 * len(runs[-1]), longest // 2):
            merged = np.concatenate([runs.pop(), runs.pop()])
            merged.sort(kind="stable")
            runs.append(merged)

    def drain(self) -> Iterator[Keys]:
        while self.runs:
            run = self.runs.pop()
            for start in range(0, len(run), PIECE):
                yield run[start : start + PIECE]


class Seen:
    """Words as columns of digits. A column that is added later was all zeros before."""

    def __init__(self) -> None:
        self.packing = Packing({})
        self.store: Bitmap | Runs = Bitmap(1)
        self.count = 0

    def add(self, columns: Sequence[NDArray[Any]], sizes: Sequence[int], count: int) -> int | None:
        """Add `count` words, or return the index of the first that is a repeat."""
        self.count += count
        self._make_room(sizes)
        keys = self.packing.pack(dict(enumerate(columns)), count)
        ordered = np.sort(keys)
        if not (self.store.holds(ordered).any() or (ordered[1:] == ordered[:-1]).any()):
            self.store.add(ordered)
            return None
        is_new = np.zeros(count, bool)
        is_new[np.unique(keys, return_index=True)[1]] = True
        return int(np.argmax(~is_new | self.store.holds(keys)))

    def _make_room(self, sizes: Sequence[int]) -> None:
        old, new = self.packing, self.packing.widened(sizes)
        is_dense = new.space <= max(SMALL_BITMAP, SPARSITY * self.count)
        if is_dense == isinstance(self.store, Bitmap) and new.keeps_keys_of(old):
            self.store.grow(new.space)
        else:
            store = Bitmap(new.space) if is_dense else Runs()
            for keys in filter(len, self.store.drain()):
                if not new.keeps_keys_of(old):
                    keys = np.sort(new.pack(old.unpack(keys), len(keys)))
                store.add(keys)
            self.store = store
        self.packing = new
