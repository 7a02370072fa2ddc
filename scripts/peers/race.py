"""Times Orograph beside its peers, and prints a Markdown table of times and quality.

Orograph's layout time is the whole process: reading, clustering, laying out and writing. Its
clustering time covers every level of the hierarchy, where the peers find one. Its time for an exact
centrality is the whole process too. Weights are ignored.

Each run of a peer has a new process. FMME pins its process to one core for good, and threads that
then share that core spin against each other, so whatever ran after it would look many times slower.
"""

import argparse
import csv
import io
import json
import multiprocessing
import statistics
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

import numpy as np

from drawing import Drawing, Pairs
from peers import CENTRALITIES, CLUSTERINGS, LAYOUTS, Peer, Stopwatch, timed

Result = TypeVar("Result")

RUNS = 5
# A peer that takes longer than this runs once.
LONG_SECONDS = 5
UNWEIGHTED_LEIDEN = ["--clustering", "leiden", "--set", "input.weight=none"]


def run(program: Path, *arguments: str | Path) -> str:
    return subprocess.check_output([program, *arguments, *UNWEIGHTED_LEIDEN], text=True)


def own_layout(program: Path, graph: Path, layout: str) -> tuple[float, Drawing]:
    watches = [Stopwatch() for _ in range(RUNS)]
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "drawing.cgl")
        for watch in watches:
            with watch:
                run(program, "layout", graph, "--layout", layout, "-o", output)
        return statistics.median(watch.seconds for watch in watches), Drawing.from_cgl(output)


def own_clustering(program: Path, graph: Path) -> tuple[float, float]:
    reports = [json.loads(run(program, "bench", graph, "--json", "--frames", "0")) for _ in range(RUNS)]
    return statistics.median(report["seconds"]["cluster"] for report in reports), reports[0]["modularity"]


def alone(peer: Peer[Result], count: int, pairs: Pairs) -> tuple[float, Result]:
    """The seconds and the result of one run, in a process of its own."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as process:
        return process.submit(timed, peer, count, pairs).result()


def typical(peer: Peer[Result], count: int, pairs: Pairs) -> tuple[float, Result]:
    """The run with the median time."""
    runs = [alone(peer, count, pairs)]
    if runs[0][0] < LONG_SECONDS:
        runs += [alone(peer, count, pairs) for _ in range(RUNS - 1)]
    return sorted(runs, key=lambda own: own[0])[len(runs) // 2]


def describe(drawing: Drawing) -> str:
    return f"neighbours {drawing.kept_neighbours():.2f}, edge length {drawing.edge_length():.3f}"


def print_row(graph: Path, name: str, seconds: float, own_seconds: float, quality: str) -> None:
    print(
        f"| {graph.name} | {name} | {seconds:.3f} | {seconds / max(own_seconds, 1e-3):.1f} | {quality} |",
        flush=True,
    )


def race_layouts(program: Path, graph: Path, without: list[str], layout: str) -> None:
    seconds, drawing = own_layout(program, graph, layout)
    count, pairs = len(drawing.points), drawing.pairs
    print_row(graph, f"orograph {layout}", seconds, seconds, describe(drawing))
    for name, lay_out in LAYOUTS.items():
        if name not in without:
            peer_seconds, points = typical(lay_out, count, pairs)
            print_row(graph, name, peer_seconds, seconds, describe(Drawing(points, pairs)))

    seconds, modularity = own_clustering(program, graph)
    print_row(graph, "orograph clustering", seconds, seconds, f"modularity {modularity:.4f}")
    for name, cluster in CLUSTERINGS.items():
        if name not in without:
            peer_seconds, modularity = typical(cluster, count, pairs)
            print_row(graph, name, peer_seconds, seconds, f"modularity {modularity:.4f}")


def race_centralities(program: Path, graph: Path, without: list[str]) -> None:
    def rows(*arguments: str) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(run(program, "measure", graph, *arguments))))

    places = {row["id"]: place for place, row in enumerate(rows("--measures", "degree"))}
    ends = np.sort([(places[row["source"]], places[row["target"]]) for row in rows("--of", "edges")])
    pairs = np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0)
    for measure, peers in CENTRALITIES.items():
        watches = [Stopwatch() for _ in range(3)]
        for watch in watches:
            with watch:
                table = run(
                    program,
                    "measure",
                    graph,
                    "--measures",
                    measure,
                    "--set",
                    f"measures.samples={len(places)}",
                )
        seconds = statistics.median(watch.seconds for watch in watches)
        own = np.array([float(row[measure] or 0) for row in csv.DictReader(io.StringIO(table))])
        print_row(graph, f"orograph {measure}", seconds, seconds, "exact")
        for name, peer in peers.items():
            if name not in without:
                peer_seconds, scores = typical(peer, len(places), pairs)
                difference = np.abs(scores - own).max() / own.max()
                print_row(graph, name, peer_seconds, seconds, f"differs by {difference:.0e} of the greatest")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the orograph binary")
    parser.add_argument("graphs", type=Path, nargs="+", help="graph files with at least one edge")
    peers = [*LAYOUTS, *CLUSTERINGS, *(name for own in CENTRALITIES.values() for name in own)]
    parser.add_argument("--without", action="append", default=[], choices=peers)
    parser.add_argument("--only", choices=["layout", "centrality"], help="layout includes clustering")
    parser.add_argument("--layout", default="circles", help="Orograph's layout (default: circles)")
    options = parser.parse_args()
    print("| Graph | Method | Seconds | Times Orograph's | Quality |\n|---|---|---|---|---|")
    for graph in options.graphs:
        if options.only != "centrality":
            race_layouts(options.program, graph, options.without, options.layout)
        if options.only != "layout":
            race_centralities(options.program, graph, options.without)


if __name__ == "__main__":
    main()
