"""Rows as a Markdown table, and back."""

from __future__ import annotations

import os
import platform
import subprocess
import sys
from pathlib import Path

import numpy as np

from .harness import Row

HEADER = "| work | case | beside | ours, ns | theirs, ns | ratio | target |\n" + "|---" * 7 + "|"


def machine() -> str:
    """Describe the hardware and software of this run."""
    cpu = platform.processor()
    info = Path("/proc/cpuinfo")
    for line in info.read_text().splitlines() if info.exists() else ():
        if line.startswith("model name"):
            cpu = line.partition(":")[2].strip()
    version = subprocess.check_output([sys.executable, "-m", "graygen", "--version"], text=True)
    return (
        f"{version.strip()}; {cpu}, {os.cpu_count()} cores; {platform.system()}; "
        f"CPython {platform.python_version()}; NumPy {np.__version__}"
    )


def table_row(row: Row) -> str:
    """State the ratio in the form of its target: times the time, or times the speed."""
    measure = row.target.measure if row.target else "speed"
    ratio = row.speedup if measure == "speed" else 1 / row.speedup
    target = f"{'≥' if measure == 'speed' else '≤'} {row.target.bound:g}" if row.target else ""
    cells = [
        *(row.work, row.case, row.beside),
        *(_figure(row.ours * 1e9), _figure(row.theirs * 1e9)),
        f"{_figure(ratio)}× {measure}",
        target + ("" if row.is_met else ", **missed**"),
    ]
    return f"| {' | '.join(cells)} |"


def _figure(number: float) -> str:
    return (
        f"{number:.0f}" if number >= 100 else f"{number:.1f}" if number >= 10 else f"{number:.2f}"
    )
