"""The peers. Each is timed for its one call, on a graph that is already in its memory."""

import subprocess
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import igraph
import networkit
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sgtsnepi import sgtsnepi
from tulip import tlp

from drawing import Pairs, Points


class Stopwatch:
    seconds = 0.0

    def __enter__(self) -> None:
        self.start = time.perf_counter()

    def __exit__(self, *_: object) -> None:
        self.seconds = time.perf_counter() - self.start


Scores = NDArray[np.float64]
Result = TypeVar("Result")
Peer = Callable[[int, Pairs, Stopwatch], Result]


def timed(peer: Peer[Result], count: int, pairs: Pairs) -> tuple[float, Result]:
    watch = Stopwatch()
    result = peer(count, pairs, watch)
    return watch.seconds, result


def fmme(count: int, pairs: Pairs, watch: Stopwatch) -> Points:
    graph = tlp.newGraph()
    nodes = graph.addNodes(count)
    for batch in np.array_split(pairs, len(pairs) // 100_000 + 1):
        graph.addEdges([(nodes[source], nodes[target]) for source, target in batch.tolist()])
    places = graph.getLayoutProperty("places")
    with watch:
        graph.applyLayoutAlgorithm("Fast Multipole Multilevel Embedder (OGDF)", places)
    return np.array([(places[node].x(), places[node].y()) for node in nodes])


def sfdp(count: int, pairs: Pairs, watch: Stopwatch) -> Points:
    """Graphviz is a program, so its time includes reading and writing."""
    statements = [*map(str, range(count)), *(f"{source}--{target}" for source, target in pairs.tolist())]
    source = "graph { overlap=true; node [shape=point];" + ";".join(statements) + "}"
    with watch:
        plain = subprocess.run(["sfdp", "-Tplain"], input=source, text=True, capture_output=True, check=True)
    points = np.zeros((count, 2))
    for words in (line.split() for line in plain.stdout.splitlines() if line.startswith("node ")):
        points[int(words[1])] = float(words[2]), float(words[3])
    return points


def sg_t_sne(count: int, pairs: Pairs, watch: Stopwatch) -> Points:
    matrix = sparse.csc_matrix((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    symmetric = matrix + matrix.T
    with watch:
        points = sgtsnepi(symmetric, silent=True)
    return np.asarray(points.T, dtype=np.float64)


def networkit_graph(count: int, pairs: Pairs) -> networkit.Graph:
    graph = networkit.Graph(count)
    graph.addEdges((pairs[:, 0].astype(np.uint64), pairs[:, 1].astype(np.uint64)))
    return graph


def by_networkit(name: str, count: int, pairs: Pairs, watch: Stopwatch) -> float:
    graph = networkit_graph(count, pairs)
    method = getattr(networkit.community, name)(graph)
    with watch:
        method.run()
    return float(networkit.community.Modularity().getQuality(method.getPartition(), graph))


def igraph_leiden(count: int, pairs: Pairs, watch: Stopwatch) -> float:
    graph = igraph.Graph(n=count, edges=pairs)
    with watch:
        clusters = graph.community_leiden(objective_function="modularity")
    return float(graph.modularity(clusters.membership))


def igraph_centrality(name: str, count: int, pairs: Pairs, watch: Stopwatch) -> Scores:
    graph = igraph.Graph(n=count, edges=pairs)
    with watch:
        scores = getattr(graph, name)()
    return np.asarray(np.nan_to_num(scores), dtype=np.float64)


def networkit_betweenness(count: int, pairs: Pairs, watch: Stopwatch) -> Scores:
    graph = networkit_graph(count, pairs)
    method = networkit.centrality.Betweenness(graph)
    with watch:
        method.run()
    # It counts each pair of nodes in both directions.
    return np.asarray(np.array(method.scores()) / 2, dtype=np.float64)


def networkit_closeness(count: int, pairs: Pairs, watch: Stopwatch) -> Scores:
    graph = networkit_graph(count, pairs)
    method = networkit.centrality.Closeness(graph, True, networkit.centrality.ClosenessVariant.GENERALIZED)
    with watch:
        method.run()
    # It multiplies by the share of the other nodes that a node reaches.
    components = networkit.components.ConnectedComponents(graph).run()
    sizes = components.getComponentSizes()
    reached = np.array([sizes[components.componentOfNode(node)] - 1 for node in range(count)])
    scores: Scores = np.array(method.scores()) * (count - 1) / np.maximum(reached, 1)
    return scores


LAYOUTS: dict[str, Peer[Points]] = {"fmme": fmme, "sfdp": sfdp, "sg-t-sne": sg_t_sne}
CLUSTERINGS: dict[str, Peer[float]] = {
    "networkit-plm": partial(by_networkit, "PLM"),
    "networkit-leiden": partial(by_networkit, "ParallelLeiden"),
    "igraph-leiden": igraph_leiden,
}
CENTRALITIES: dict[str, dict[str, Peer[Scores]]] = {
    name: {f"igraph-{name}": partial(igraph_centrality, name), f"networkit-{name}": by_it}
    for name, by_it in [("betweenness", networkit_betweenness), ("closeness", networkit_closeness)]
}
