"""Draws the chart of docs/performance.md, from the rows there that TASKS names.

Run `python -m bench.summary`. Nothing is measured here.
"""

from __future__ import annotations

from matplotlib.figure import Figure

from .report import DOCS, read_speeds

FASTER, SLOWER = "#4477aa", "#cc3311"

# For each task: the work and the peer as a reader would name them, and the start of their row.
TASKS = {
    "Searches and counts": [
        ("least `x @ Q @ x`, 40 bits", "toulbar2", "`min` of a dense QUBO"),
        ("best 15 of 30 under a budget", "NumPy on `chunks`", "`min(where=...)` of 15 of 30"),
        ("count among 13 of 26", "NumPy on `chunks`", "`count_between` of `fixed_weight"),
        ("permutation test, 14 + 14 values", "a loop in Numba", "a permutation test of 14"),
        ("count among 25 + 25 values", "halves in NumPy", "`count_between` of 25 + 25"),
        ("partition function, 14 of 28", "SciPy on `chunks`", "`log_partition` of `fixed_weight"),
    ],
    "Python loops": [
        ("sum each word of 18 bits", "`itertools`", "`sum` of each word"),
        ("look up `s[i]`, 20 positions", "more-itertools", "`s[i]` of `cycle"),
        ("`list(cycle(5))`", "`itertools`", "`list` of `cycle(5)`"),
    ],
    "Arrays": [
        ("`change_arrays`, 23 bits", "NumPy", "`change_arrays` of `cycle"),
        ("`take`, 13 positions", "`numpy.unravel_index`", "`take` of 2^18 words of `cycle"),
        ("`fill` 256 MiB", "`memset`", "`fill` of"),
    ],
    "Loops in Numba": [
        ("swaps of 13 out of 26", "Knuth's Algorithm R", "`swaps` of 13"),
        ("changes of 24 bits", "a loop by hand", "`changes` of `cycle(24)`"),
        ("each choice of 3 out of 200", "nested loops", "the words of 3 of 200"),
    ],
}


def main() -> None:
    speeds = read_speeds()
    heights = [len(picks) for picks in TASKS.values()]
    figure = Figure((9, 0.3 * sum(heights) + 2), layout="constrained")
    axes = figure.subplots(len(TASKS), sharex=True, height_ratios=heights)
    for ax, (task, picks) in zip(axes, TASKS.items(), strict=True):
        for y, (_, _, start) in enumerate(picks):
            (text,) = (speed for row, speed in speeds if row.startswith(start))
            speed = float(text.rstrip("×"))
            bar = ax.barh(y, speed - 1, 0.65, left=1, color=FASTER if speed >= 1 else SLOWER)
            ax.bar_label(bar, [text if speed >= 1 else f"{text}, slower"], padding=4)
        labels = [f"{work}, beside {beside}".replace("`", "") for work, beside, _ in picks]
        ax.set_yticks(range(len(picks)), labels)
        ax.set(xscale="log", xlim=(0.02, 5000), ylim=(len(picks) - 0.5, -0.5))
        ax.set_title(task, loc="left", fontsize=11, fontweight="bold")
        ax.axvline(1, color="black", linewidth=1.5)
        ax.spines[["left", "right", "top"]].set_visible(False)
        ax.tick_params(which="both", left=False, bottom=False)
    axes[-1].set_xticks([0.1, 1, 10, 100, 1000], ["0.1×", "1×", "10×", "100×", "1000×"])
    axes[-1].set_xlabel("graygen's speed (1× is as fast as the other)")
    figure.savefig(DOCS / "images" / "benchmark.png", dpi=110)


if __name__ == "__main__":
    main()
