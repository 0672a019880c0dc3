"""Draws the results in docs/performance.md. Run `python -m bench.chart`."""

from __future__ import annotations

from collections import defaultdict

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .report import PAGE, read_page

MET, MISSED = "#4477aa", "#cc3311"
NO_TOOLS = "the limit", "n = 16", "n = 400", "a pool of 4", "a tenth as many", "`min` of floats"


def main() -> None:
    lines: dict[str, list[tuple[float, bool]]] = defaultdict(list)
    for work, _, beside, _, _, ratio, target in read_page():
        figure, measure = ratio.split("× ")
        if target and beside not in NO_TOOLS:
            speedup = float(figure) if measure == "speed" else 1 / float(figure)
            lines[f"{work}  vs  {beside}".replace("`", "")].append((speedup, "missed" in target))

    ax = Figure((10, 0.28 * len(lines) + 1), layout="constrained").subplots()
    for y, points in enumerate(lines.values()):
        for speedup, is_missed in points:
            ax.plot(speedup, y, "X" if is_missed else "o", color=MISSED if is_missed else MET)
    ax.axvline(1, color="black", linewidth=0.8, zorder=1)
    ax.set(xscale="log", xlabel="graygen's speed over the other's; one mark per case")
    ticks = [0.01, 0.1, 1, 10, 100, 1000]
    ax.set_xticks(ticks, [f"{tick:g}×" for tick in ticks])
    ax.set_yticks(range(len(lines)), list(lines))
    ax.set_ylim(len(lines) - 0.4, -0.6)
    ax.grid(color="#e8e8e8")
    marks = [Line2D([], [], marker=m, color=c, ls="") for m, c in (("o", MET), ("X", MISSED))]
    ax.legend(marks, ["target met", "target missed"], loc="upper right")
    ax.figure.canvas.figure.savefig(PAGE.parent / "images" / "benchmark.png", dpi=100)


if __name__ == "__main__":
    main()
