"""Whether output will fit on its disk."""

from __future__ import annotations

import math
import os
import shutil
import stat
from typing import IO


def free_bytes(place: str | IO[bytes]) -> float:
    """Return the room in a folder or for an open file, which is infinite if nobody can tell."""
    try:
        if isinstance(place, str):
            total, _, free = shutil.disk_usage(place)
        elif stat.S_ISREG(os.fstat(place.fileno()).st_mode):
            disk = os.fstatvfs(place.fileno())
            total, free = disk.f_blocks, disk.f_bavail * disk.f_frsize
        else:
            return math.inf
    except (AttributeError, OSError):  # Windows knows only of folders
        return math.inf
    return free if total else math.inf  # ramfs, and some network drives, report no blocks


def check_room(place: str | IO[bytes], size: int, name: str, reused: int = 0) -> None:
    """Refuse output of `size` bytes that cannot fit, even over so many that are there already."""
    if size > (free := free_bytes(place) + reused):
        raise ValueError(
            f"{name} would take about {_bytes(size)}, and its disk has {_bytes(int(free))} free; "
            "write a part with --skip and --count, or use a pipe"
        )


def _bytes(count: int) -> str:
    power = int(math.log10(max(count, 1)))
    if power >= 21:
        return f"{count / 10**power:.1f}e{power} bytes"
    unit = ("bytes", "kB", "MB", "GB", "TB", "PB", "EB")[power // 3]
    return f"{count / 1000 ** (power // 3):.4g} {unit}"
