"""Rows as Markdown tables: with targets for the terminal, and without them for the docs."""

from __future__ import annotations

import os
import platform
import subprocess
import sys
from pathlib import Path

import numpy as np

from .harness import LIMIT, Row

COLUMNS = ["work", "case", "beside", "graygen", "the other", "graygen's speed"]
DOCS = Path(__file__).parent.parent / "docs"
PAGE = DOCS / "benchmark.md"
MARK = "<!-- written by the benchmark -->"


def table(columns: list[str], rows: list[list[str]]) -> str:
    return "\n".join([_line(columns), "|---" * len(columns) + "|", *map(_line, rows)])


def _line(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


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


def row_with_target(row: Row) -> str:
    target = "" if row.target is None else f"≥ {_figure(row.target)}×"
    return _line([*_cells(row), target + ("" if row.is_met else ", **missed**")])


def _cells(row: Row) -> list[str]:
    costs = cost(row.ours, row.unit), cost(row.theirs, row.unit)
    return [row.work, row.case, row.beside, *costs, f"{_figure(row.speedup)}×"]


def _published(row: Row) -> list[str]:
    """Return a row's cells for the docs. A limit is only a target, so it is left out."""
    work, case, _, ours, *_ = cells = _cells(row)
    return [work, case, "", ours, "", ""] if row.beside == LIMIT else cells


def cost(amount: float, unit: str) -> str:
    if unit != "seconds":
        return f"{amount / 1e6:.0f} MB" if unit == "bytes" else f"{amount:.0f} {unit}"
    scales = (1e9, "ns"), (1e6, "µs"), (1e3, "ms")
    scale, name = next((x for x in scales if amount * x[0] < 1000), (1, "s"))
    return f"{_figure(amount * scale)} {name}"


def _figure(number: float) -> str:
    decimals = 0 if number >= 100 else 1 if number >= 10 else 2 if number >= 0.1 else 3
    return f"{number:.{decimals}f}"


def replace_marked(page: Path, text: str) -> None:
    """Replace what stands between the two marks of a page."""
    before, _, after = page.read_text("utf-8").split(MARK)
    page.write_text(MARK.join([before, f"\n\n{text}\n\n", after]), "utf-8")


def write_section(title: str, remark: str, rows: list[Row], names_machine: bool) -> None:
    """Replace the section of the docs that has this title, or add it. Keep all the others."""
    before, _, results = PAGE.read_text("utf-8").partition(MARK)
    head, *old = results.split("\n## ")
    sections = dict(section.split("\n", 1) for section in old)
    sections[title] = f"\n{remark}\n\n{table(COLUMNS, list(map(_published, rows)))}\n"
    head = f"\n\n{machine()}\n" if names_machine else head
    body = "".join(f"\n## {name}\n{text}" for name, text in sections.items())
    PAGE.write_text(before + MARK + head + body, "utf-8")


def read_speeds() -> list[tuple[str, str]]:
    """Return each row of the docs with its speed, but for the sections on other interpreters."""
    sections = PAGE.read_text("utf-8").split("\n## ")
    usual = [x for x in sections if ", on " not in x.partition("\n")[0]]
    rows = [line[2:-2] for x in usual for line in x.splitlines() if line.endswith("× |")]
    return [(row, row.rpartition(" | ")[2]) for row in rows]
