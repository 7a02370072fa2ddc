"""Plots the time of a layout against the size of the graph, for Orograph and its peers.

The graphs are grids from `orograph generate`. Times are taken as in race.py, and also printed as a table.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from peers import LAYOUTS
from race import own_layout, typical

# For each method, the seconds by the number of nodes.
Times = dict[str, dict[int, float]]

SIZES = [1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000]
STYLES = {
    "circles": ("Orograph, circles", "#0072b2"),
    "regions": ("Orograph, regions", "#56a0d0"),
    "fmme": ("OGDF FMME", "#d55e00"),
    "sfdp": ("Graphviz sfdp", "#8a6d00"),
    "sg-t-sne": ("SG-t-SNE", "#00805c"),
}


def measure(program: Path, longest_seconds: float) -> Times:
    times: Times = {name: {} for name in STYLES}
    print("| Nodes | " + " | ".join(label for label, _ in STYLES.values()) + " |")
    print("|---" * (1 + len(STYLES)) + "|")
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            graph = Path(folder, "grid.graph")
            subprocess.check_call(
                [program, "generate", "grid", "--nodes", str(size), "--no-clusters", "-o", graph]
            )
            for layout in ("circles", "regions"):
                times[layout][size], drawing = own_layout(program, graph, layout)
        for name, peer in LAYOUTS.items():
            if max(times[name].values(), default=0) < longest_seconds:
                times[name][size] = typical(peer, size, drawing.pairs)[0]
        cells = (f"{own[size]:.3f}" if size in own else "" for own in times.values())
        print(f"| {size:,} | " + " | ".join(cells) + " |", flush=True)
    return times


def plot(times: Times, output: Path) -> None:
    figure = Figure(figsize=(7.6, 4.4), layout="constrained")
    axes = figure.subplots()
    for name, own in times.items():
        label, color = STYLES[name]
        axes.loglog(list(own), list(own.values()), "o-", color=color, markersize=4)
        last = max(own)
        # Orograph's two lines end close together, so the name of the lower one goes lower.
        rise = {"circles": -5, "regions": 4}.get(name, 0)
        axes.annotate(
            label, (last, own[last]), (7, rise), textcoords="offset points", color=color, va="center"
        )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="Nodes of a grid, with about 8 edges each", ylabel="Seconds")
    axes.set_title("Time to lay out a graph", loc="left")
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    with rc_context({"svg.hashsalt": "orograph"}):
        figure.savefig(output, metadata={"Date": None} if output.suffix == ".svg" else None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the orograph binary")
    parser.add_argument("output", type=Path, help="the picture to write, such as scaling.svg")
    parser.add_argument(
        "--longest", type=float, default=15, help="a peer that took so many seconds gets no larger graph"
    )
    options = parser.parse_args()
    plot(measure(options.program, options.longest), options.output)


if __name__ == "__main__":
    main()
