"""Rows as a Markdown table, and back."""

from __future__ import annotations

import os
import platform
import subprocess
import sys
from pathlib import Path

import numpy as np

from .harness import Row

HEADER = "| work | case | beside | ours | theirs | ratio | target |\n" + "|---" * 7 + "|"
PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
MARK = "<!-- results -->"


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
    """State the ratio in the form of its target: times the cost, or times the speed."""
    is_speed = row.target is not None and row.target.measure == "speed"
    ratio = row.speedup if is_speed else 1 / row.speedup
    measure = "speed" if is_speed else "time" if row.unit == "seconds" else row.unit
    target = f"{'≥' if is_speed else '≤'} {row.target.bound:g}" if row.target else ""
    cells = [
        *(row.work, row.case, row.beside, _cost(row.ours, row.unit), _cost(row.theirs, row.unit)),
        f"{_figure(ratio)}× {measure}",
        target + ("" if row.is_met else ", **missed**"),
    ]
    return f"| {' | '.join(cells)} |"


def _cost(cost: float, unit: str) -> str:
    if unit != "seconds":
        return f"{cost / 1e6:.0f} MB" if unit == "bytes" else f"{cost:.0f}"
    return f"{_figure(cost * 1e9)} ns" if cost < 1e-3 else f"{_figure(cost * 1e3)} ms"


def _figure(number: float) -> str:
    return (
        f"{number:.0f}" if number >= 100 else f"{number:.1f}" if number >= 10 else f"{number:.2f}"
    )


def write_page(machine: str, tables: dict[str, str]) -> None:
    """Replace these groups' tables in the docs, by their titles, and keep those of the others."""
    before, results, after = PAGE.read_text("utf-8").split(MARK)
    old = (group.partition("\n") for group in results.split("\n### ")[1:])
    merged = {title: table.strip() for title, _, table in old} | tables
    groups = "".join(f"\n### {title}\n\n{table}\n" for title, table in merged.items())
    PAGE.write_text(MARK.join([before, f"\n{machine}\n{groups}", after]), "utf-8")


def read_page() -> list[list[str]]:
    """Return the cells of the rows in the docs, without the group of detours."""
    groups = PAGE.read_text("utf-8").split(MARK)[1].split("\n### ")
    lines = [line for x in groups if not x.startswith("Detours") for line in x.splitlines()]
    rows = [line for line in lines if line.startswith("|") and line not in HEADER]
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows]
