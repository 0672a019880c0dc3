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
PIECE = 2**18  # digits handled at a time when the set is rebuilt
LONG_RUN = 2**22  # runs of keys merge freely up to so many bytes


class Packing:
    """Turns rows of digits into sortable keys: 64-bit numbers, or rows of them.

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
        self.positions = np.array(list(room), np.intp)
        self.limb_of = np.array([limb for limb, _ in self.places.values()], np.intp)
        self.weights = np.array([weight for _, weight in self.places.values()], np.uint64)
        self.width = max(room, default=0) + 1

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
            width = min(_power_of_two(len(sizes)), len(sizes) + 511 & -512)  # or new position
            room = dict.fromkeys(range(width), _power_of_two(max(sizes)))
        return Packing(room)

    def keeps_keys_of(self, old: Packing) -> bool:
        return self.limbs == old.limbs and old.places.items() <= self.places.items()

    def pack(self, digits: NDArray[Any]) -> Keys:
        if not self.room:
            return np.zeros(len(digits), np.uint64)
        if digits.shape[1] < self.width:
            digits = np.pad(digits, ((0, 0), (0, self.width - digits.shape[1])))
        terms = digits.take(self.positions, 1) * self.weights
        limbs: Keys = np.add.reduceat(terms, np.flatnonzero(self.weights == 1), 1)
        return (limbs if self.limbs == 1 else limbs.view(f"S{8 * self.limbs}")).ravel()

    def unpack(self, keys: Keys) -> NDArray[Any]:
        limbs = keys.view(np.uint64).reshape(len(keys), self.limbs)
        digits = np.zeros((len(keys), self.width), np.uint32)
        sizes = np.array(list(self.room.values()), np.uint64)
        digits[:, self.positions] = limbs.take(self.limb_of, 1) // self.weights % sizes
        return digits

    def repack(self, keys: Keys, old: Packing) -> Keys:
        """Return our keys for the words that `old` packed."""
        size = max(PIECE // self.width, 1)
        pieces = (keys[start : start + size] for start in range(0, len(keys), size))
        return np.concatenate([self.pack(old.unpack(piece)) for piece in pieces])


def _power_of_two(least: int) -> int:
    return 1 << (least - 1).bit_length()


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
            used = start + np.flatnonzero(self.bits[start : start + PIECE] != 0)
            bits = np.flatnonzero(np.unpackbits(self.bits[used], bitorder="little"))
            yield (8 * used[bits >> 3] + (bits & 7)).astype(np.uint64)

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
        longest = max(LONG_RUN // keys.itemsize, sum(map(len, runs)) // 8)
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
    """Words as rows of digits. A position that is added later was 0 before."""

    def __init__(self) -> None:
        self.packing = Packing({})
        self.store: Bitmap | Runs = Bitmap(1)

    @property
    def is_dense(self) -> bool:
        return isinstance(self.store, Bitmap)

    def add(self, keys: Keys) -> int | None:
        """Add words that `packing` has packed; or add none, and return the index of a repeat."""
        ordered = np.sort(keys)
        if not (self.store.holds(ordered).any() or (ordered[1:] == ordered[:-1]).any()):
            self.store.add(ordered)
            return None
        is_new = np.zeros(len(keys), bool)
        is_new[np.unique(keys, return_index=True)[1]] = True
        return int(np.argmax(~is_new | self.store.holds(keys)))

    def make_room(self, sizes: Sequence[int], count: int) -> None:
        """Get ready to hold `count` words in all, with so many letters at each position."""
        old, new = self.packing, self.packing.widened(sizes)
        is_dense = new.space <= max(SMALL_BITMAP, SPARSITY * count)
        if is_dense == self.is_dense and new.keeps_keys_of(old):
            self.store.grow(new.space)
        else:
            store = Bitmap(new.space) if is_dense else Runs()
            for keys in filter(len, self.store.drain()):
                store.add(keys if new.keeps_keys_of(old) else np.sort(new.repack(keys, old)))
            self.store = store
        self.packing = new
