"""Reads `linear` and `quadratic` from mappings of their nonzero entries, such as {(0, 1): -1}.

A key names positions by their numbers. In a view of subsets, it may name them by their items.
"""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np

from .._arguments import show
from .._bulk.dtypes import Array
from .._words.pools import Pool
from .inputs import Entry, entries_array, read_entry

Key = tuple[Any, ...]  # the names of one position, or of two


def read_mappings(
    mappings: dict[str, Mapping[Any, Any]], n: int, items: Pool | None
) -> dict[str, Array]:
    """Return each argument as a dense array. The keys of all of them are read in the same way."""
    keys = {name: [_key(name, key, items) for key in given] for name, given in mappings.items()}
    names = dict.fromkeys(x for listed in keys.values() for key in listed for x in key)
    position_of = dict(zip(names, _positions(list(names), n, items), strict=True))
    arrays = {}
    for name, given in mappings.items():
        entries: dict[tuple[int, ...], Entry] = {}
        for key, (written, value) in zip(keys[name], given.items(), strict=True):
            if (entry := read_entry(value)) is None:
                where = f"{name}[{show(written)}]"
                raise TypeError(f"{where} is {show(value)}; {name} must hold real numbers")
            index = tuple(map(position_of.__getitem__, key))
            entries[index] = entries[index] + entry if index in entries else entry
        values = entries_array(name, list(entries.values()))
        arrays[name] = np.zeros((n,) if name == "linear" else (n, n), values.dtype)
        if entries:
            arrays[name][tuple(np.transpose(list(entries)))] = values
    return arrays


def _key(name: str, key: Any, items: Pool | None) -> Key:
    """Check that a key names one position for `linear`, or two for `quadratic`."""
    is_item = name == "linear" and items is not None and items.digit(key) is not None
    parts = tuple(key) if isinstance(key, (tuple, frozenset)) and not is_item else (key,)
    if len(parts) > 2:
        raise ValueError(
            f"{name} has the key {show(key)}, a term of {len(parts)} positions; only pairs are "
            "supported"
        )
    is_unordered = isinstance(key, frozenset) and not is_item
    if len(parts) != (1 if name == "linear" else 2) or is_unordered:
        raise ValueError(
            f"{name} has the key {show(key)}; write single positions as linear={{i: weight}}, "
            "and pairs as quadratic={(i, j): weight}"
        )
    return parts


def _positions(names: list[Any], n: int, items: Pool | None) -> list[Any]:
    """Return the position of each name, or raise ValueError if that is unknown or in doubt."""
    as_numbers = [int(x) if isinstance(x, Integral) and 0 <= int(x) < n else None for x in names]
    as_items = [None if items is None else items.digit(x) for x in names]
    readings = list(zip(names, as_numbers, as_items, strict=True))
    if None not in as_items:
        if None not in as_numbers and as_numbers != as_items:
            name, _, position = next(x for x in readings if x[1] != x[2])
            raise ValueError(
                f"the keys could be positions or items, and the item {name} is at position "
                f"{position}. For positions, call .digits().scores(...). For items, do the same "
                "with each key x replaced by items.index(x)"
            )
        return as_items
    found = [number if isinstance(x, Integral) else item for x, number, item in readings]
    if None not in found:
        return found
    for name, number, item in readings:
        if number is None and item is None:
            raise ValueError(
                f"the key {show(name)} is no position, which is an integer in range({n})"
                + (", and no item" if items else "; for other keys, call .subsets(keys) first")
            )
    raise ValueError(
        f"the key {show(names[found.index(None)])} can only be an item, and the key "
        f"{show(names[as_items.index(None)])} only a position; write all keys in one way"
    )
