"""Makes Numba compile a cached function again if another graygen has compiled it.

Cached machine code calls graygen's native functions by name, and knows the layout of their structs.
With another graygen it could crash, or give wrong words. Numba ignores a function's cache unless
that holds Numba's own version. So if a cache mentions graygen, this graygen's stamp is added to the
version that it must hold. The caches of other functions are left as they are.
"""

from __future__ import annotations

import hashlib
from functools import cache
from itertools import chain, count, takewhile
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import IndexDataCacheFile

from .._engines.choice import extension

_MENTION = b"graygen"  # in the name of a native function or of a type, or in the annotated source

_load_as_numba_does, _save_as_numba_does = IndexDataCacheFile.load, IndexDataCacheFile.save


@cache
def _stamp() -> str:
    """Name this graygen by the file that has its version, this folder's code and its extension."""
    folder = Path(__file__).parent
    paths = folder.parent / "__init__.py", *sorted(folder.glob("*.py"))
    paths += (Path(extension().__file__),) if extension() else ()
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths if path.is_file()))
    return f" with graygen {digest.hexdigest()}"


def _set_version(files: Any, new: bytes = b"") -> None:
    """Set the version for a function's cache, from what its files hold and what is to be added."""
    data_paths = (files._data_path(files._data_name(number)) for number in count(1))
    paths = map(Path, chain([files._index_path], data_paths))
    stored = (path.read_bytes() for path in takewhile(Path.is_file, paths))
    is_ours = _MENTION in new or any(_MENTION in data for data in stored)
    files._version = numba.__version__ + (_stamp() if is_ours else "")


def _load(files: Any, key: Any) -> Any:
    _set_version(files)
    return _load_as_numba_does(files, key)


def _save(files: Any, key: Any, data: Any) -> None:
    _set_version(files, files._dump(data))
    _save_as_numba_does(files, key, data)


IndexDataCacheFile.load, IndexDataCacheFile.save = _load, _save
