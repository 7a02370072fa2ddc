"""Compares everything that `orograph measure` gives with igraph, with and without direction, weights and a filter.

Usage: compare_measures.py PATH_OF_OROGRAPH
"""

import csv
import io
import itertools
import math
import random
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import igraph
from pyarrow import parquet

Rows = list[dict[str, str]]
Comparison = tuple[str, list[float], list[float]]


@dataclass(frozen=True)
class Case:
    directed: bool
    # Empty, or a value of measures.length.
    length: str
    filtered: bool

    def flags(self) -> list[str]:
        settings = [
            "input.directed=yes",
            f"measures.directed={self.directed}",
            f"measures.weighted={bool(self.length)}",
            f"measures.length={self.length or 'weight'}",
            *(["filter.edge_categories=kind!=c", "filter.hidden=n0,n7"] if self.filtered else []),
        ]
        return [word for setting in settings for word in ("--set", setting)]


def write_graph(path: Path) -> None:
    """Communities with hubs, repeats, self-loops, opposite edges, tied lengths and small components."""
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("source,target,weight,kind\n")
        for _ in range(2000):
            source = rng.randrange(400)
            target = (
                source // 50 * 50 + int(50 * rng.random() ** 2) if rng.random() < 0.85 else rng.randrange(400)
            )
            file.write(f"n{source},n{target},{rng.choice([0.1, 0.2, 0.3, 1, 2])},{rng.choice('aabc')}\n")
        file.write("x,y,1,a\ny,z,1,a\nalone,alone,1,a\n")


def measure(program: str, graph: Path, case: Case, kind: str, names: list[str]) -> Rows:
    command = [program, "measure", str(graph), "--of", kind, "--measures", ",".join(names), *case.flags()]
    return list(
        csv.DictReader(
            io.StringIO(subprocess.run(command, check=True, capture_output=True, text=True).stdout)
        )
    )


def numbers(rows: Rows, name: str) -> list[float]:
    return [float(row[name] or "nan") for row in rows]


def merged(listed: igraph.Graph, directed: bool, how: str) -> igraph.Graph:
    graph = listed.copy() if directed else listed.as_undirected(mode="each")
    return graph.simplify(combine_edges={"weight": how})


def participation(graph: igraph.Graph, node: int, clusters: list[int], weighted: bool) -> float:
    sums: dict[int, float] = {}
    for edge in graph.es[graph.incident(node, mode="out")]:
        cluster = clusters[edge.source + edge.target - node]
        sums[cluster] = sums.get(cluster, 0) + (edge["weight"] if weighted else 1)
    return 1 - sum((part / sum(sums.values())) ** 2 for part in sums.values()) if sums else 0


def comparisons(program: str, path: Path, case: Case) -> Iterator[Comparison]:
    nodes = measure(program, path, case, "nodes", ["cluster"])
    edges = measure(program, path, case, "edges", ["betweenness"])
    with path.open() as file:
        rows = list(csv.DictReader(file))
    rows = [
        row
        for row in rows
        if not (case.filtered and (row["kind"] == "c" or {"n0", "n7"} & set(row.values())))
    ]
    places = {node["id"]: place for place, node in enumerate(nodes)}
    pairs = [(places[row["source"]], places[row["target"]]) for row in rows]
    listed = igraph.Graph(len(nodes), pairs, directed=True, edge_attrs={"weight": numbers(rows, "weight")})
    names = sorted({node["cluster"] for node in nodes})
    clusters = [names.index(node["cluster"]) for node in nodes]

    plain, arcs, summed = (
        merged(listed, False, "sum"),
        merged(listed, True, "sum"),
        merged(listed, case.directed, "sum"),
    )
    paths = merged(listed, case.directed, "sum" if case.length == "inverse" else "min")
    lengths = (
        [1 / own if case.length == "inverse" else own for own in paths.es["weight"]] if case.length else None
    )
    weights = "weight" if case.length else None
    of_nodes = {
        "degree": plain.degree(),
        "indegree": listed.indegree(loops=False),
        "outdegree": listed.outdegree(loops=False),
        "strength": plain.strength(weights="weight"),
        "pagerank": summed.pagerank(weights="weight"),
        "coreness": plain.coreness(),
        "clustering": plain.transitivity_local_undirected(mode="zero"),
        "participation": [participation(summed, node, clusters, bool(weights)) for node in range(len(nodes))],
        "eigenvector": summed.eigenvector_centrality(weights=weights),
        "hub": arcs.hub_score(weights=weights),
        "authority": arcs.authority_score(weights=weights),
        "closeness": paths.closeness(mode="out", weights=lengths),
        "harmonic": paths.harmonic_centrality(mode="out", weights=lengths),
        "betweenness": paths.betweenness(weights=lengths),
    }
    found = measure(program, path, case, "nodes", list(of_nodes))
    yield from ((name, numbers(found, name), values) for name, values in of_nodes.items())

    on_pairs = paths.edge_betweenness(weights=lengths)
    expected = [
        0 if source == target else on_pairs[paths.get_eid(source, target)] for source, target in pairs
    ]
    yield "edge betweenness", numbers(edges, "betweenness"), expected

    of_graph = {
        "edges": len(rows),
        "density": summed.density(),
        "components": len(plain.components()),
        "strong_components": len(arcs.components()),
        "reciprocity": arcs.reciprocity(),
        "clustering": plain.transitivity_undirected(),
        "mean_clustering": plain.transitivity_avglocal_undirected(),
        "assortativity": summed.assortativity_degree(),
        "modularity": summed.modularity(clusters, weights=weights),
        "diameter": paths.diameter(weights=lengths),
        "mean_path_length": paths.average_path_length(weights=lengths),
    }
    found = measure(program, path, case, "graph", list(of_graph))
    yield from ((row["measure"], numbers([row], "value"), [of_graph[row["measure"]]]) for row in found)

    found = measure(program, path, case, "clusters", ["density", "conductance"])
    members = [[node for node, own in enumerate(clusters) if names[own] == row["name"]] for row in found]
    yield "cluster density", numbers(found, "density"), [summed.subgraph(own).density() for own in members]
    volumes = [sum(plain.strength(own, weights=weights)) for own in members]
    cuts = [
        volume - sum(plain.subgraph(own).strength(weights=weights)) for own, volume in zip(members, volumes)
    ]
    expected = [cut / min(own, sum(volumes) - own) if own else math.nan for cut, own in zip(cuts, volumes)]
    yield "conductance", numbers(found, "conductance"), expected

    found = measure(program, path, case, "ties", ["edges"])
    crossing = Counter(frozenset(names[clusters[end]] for end in pair) for pair in pairs)
    yield (
        "ties",
        numbers(found, "edges"),
        [crossing[frozenset([row["source"], row["target"]])] for row in found],
    )


def agree(found: list[float], expected: list[float]) -> bool:
    def is_near(a: float, b: float) -> bool:
        return math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-8) or (math.isnan(a) and math.isnan(b))

    return len(found) == len(expected) > 0 and all(map(is_near, found, expected))


def main() -> None:
    # igraph warns of eigenvectors in a graph of several components, which is wanted here.
    warnings.simplefilter("ignore", RuntimeWarning)
    program, results = sys.argv[1], []
    with tempfile.TemporaryDirectory() as folder:
        path, table = Path(folder, "graph.csv"), Path(folder, "table.parquet")
        write_graph(path)
        for case in itertools.starmap(
            Case, itertools.product([False, True], ["", "weight", "inverse"], [False, True])
        ):
            results += [
                (f"{name} for {case}", agree(*values)) for name, *values in comparisons(program, path, case)
            ]
        subprocess.run(
            [program, "measure", path, "--measures", "closeness", "-o", table],
            check=True,
            capture_output=True,
        )
        written = [
            math.nan if own is None else own for own in parquet.read_table(table)["closeness"].to_pylist()
        ]
        printed = numbers(measure(program, path, Case(False, "", False), "nodes", ["closeness"]), "closeness")
        results.append(("Parquet", agree(written, printed)))
    wrong = [name for name, agrees in results if not agrees]
    print(*(f"differs: {name}" for name in wrong), sep="\n", end="\n" * bool(wrong))
    print(f"{len(results) - len(wrong)} of {len(results)} measures agree with igraph")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
