"""Draws gap against time: `plot.py CURVES_JSON OUTPUT_SVG`."""

import json
import sys
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
STYLES = {
    "gls": ("#000000", "o"),
    "ailsii": ("#D55E00", "s"),
    "commiv": ("#0072B2", "^"),
    "hygese": ("#009E73", "D"),
    "pyvrp": ("#CC79A7", "v"),
    "ortools": ("#E69F00", "P"),
}
# The scale is logarithmic above this gap and linear below it, since a gap can be zero.
LINEAR_BELOW = 0.1


def draw(title: str, curves: list[tuple[str, str, list[tuple[float, float]]]]) -> Figure:
    figure = Figure(figsize=(7.5, 4.5), layout="constrained")
    axes = figure.subplots()
    for solver, label, points in curves:
        colour, marker = STYLES[solver]
        seconds, gaps = zip(*sorted(points), strict=True)
        axes.plot(seconds, gaps, color=colour, marker=marker, label=label, lw=2.5 if solver == "gls" else 1.3)
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=LINEAR_BELOW, linscale=0.3)
    all_gaps = [gap for _, _, points in curves for _, gap in points]
    axes.set_ylim(min(0, *all_gaps), 1.5 * max(LINEAR_BELOW, *all_gaps))
    axes.yaxis.set_ticks(
        [tick for tick in (0, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50) if tick < axes.get_ylim()[1]]
    )
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    axes.set(title=title, xlabel="mean seconds really taken", ylabel="mean gap to the best known cost, %")
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    return figure


if __name__ == "__main__":
    # The same results give the same file, and its words stay text.
    matplotlib.rcParams.update({"svg.hashsalt": "gls", "svg.fonttype": "none"})
    draw(**json.loads(Path(sys.argv[1]).read_text())).savefig(sys.argv[2], metadata={"Date": None})
