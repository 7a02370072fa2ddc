"""Functions that stand in for the layouts and the community detection of NetworkX and igraph."""

import math
import random
from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from orograph import _native
from orograph._errors import SettingError, warn
from orograph._map import points_of
from orograph._node_ids import is_integer
from orograph._pipeline import EmptyGraphError, Pipeline, read
from orograph._progress import Progress, Work
from orograph._settings import Changes, SettingsLike
from orograph._tables import is_instance

Seed: TypeAlias = int | random.Random | np.random.RandomState | np.random.Generator | None

_SEEDS = 2**32


def layout(
    graph: Any,
    *,
    weight: str | None = "weight",
    scale: float | None = 1,
    center: ArrayLike | None = None,
    dim: int = 2,
    seed: Seed = None,
    settings: SettingsLike | None = None,
    progress: Progress = None,
    threads: int | None = None,
    **keywords: object,
) -> Any:
    """The positions of `Map(graph)`, in the form that the graph's library uses.

    Args:
        graph: Any graph that `Map` takes.
        weight: The edge attribute with the weights, or None for none. By default it is found as for a `Map`.
            A graph of igraph may also have `weights`, as a name or as a number for each edge.
        scale: The radius of the circle that the layout fills.
        center: The middle of that circle.
        dim: 2, or 3 for nested spheres.
        seed: A whole number, or a generator to draw one from. Without one, the result is always the same.
        settings, progress, threads, **keywords: As for a `Map`.

    Returns:
        For a graph of igraph, an `igraph.Layout` in the order of its vertices. For any other, a dict from
        each node to an array of `dim` coordinates, as `networkx.spring_layout` gives.

    >>> layout([("a", "b"), ("b", "c")])["a"].shape
    (2,)
    """
    graph, weight = _with_igraph_weights(graph, weight, keywords)
    if dim not in (2, 3):
        raise ValueError(f"dim must be 2 or 3, not {dim!r}")
    middle = np.zeros(dim) if center is None else np.asarray(center, np.float64)
    if middle.shape != (dim,):
        raise ValueError(f"center must have {dim} coordinates, not {center!r}")
    radius = 1 if scale is None else scale
    if not math.isfinite(radius):
        raise ValueError(f"scale must be finite, not {scale!r}")
    if dim == 3:
        keywords = {"layout": "spheres"} | keywords
    work = Work(progress, threads)
    nodes: list[Hashable] = []
    points = np.zeros((0, dim))
    if (pipeline := _read(graph, weight, seed, settings, keywords, work)) is not None:
        with work.runner() as runner:
            survey = pipeline.atlas.survey(pipeline.settings, runner)
        nodes, points = _nodes(graph, pipeline, survey), points_of(survey)[:, :dim] * radius + middle
    if is_instance(graph, "igraph", "Graph"):
        import igraph

        return igraph.Layout(points.tolist(), dim=dim)
    return dict(zip(nodes, points, strict=True))


def communities(
    graph: Any,
    *,
    weight: str | None = "weight",
    level: int = 1,
    seed: Seed = None,
    settings: SettingsLike | None = None,
    progress: Progress = None,
    threads: int | None = None,
    **keywords: object,
) -> Any:
    """The clusters of `Map(graph)`, in the form that the graph's library uses. Nothing is laid out.

    Args:
        graph: Any graph that `Map` takes.
        weight: The edge attribute with the weights, or None for none. By default it is found as for a `Map`.
            A graph of igraph may also have `weights`, as a name or as a number for each edge.
        level: 1 for the top clusters, 2 for those inside them, and so on.
        seed: A whole number, or a generator to draw one from. Without one, the result is always the same.
        settings, progress, threads, **keywords: As for a `Map`, such as `resolution=2`.

    Returns:
        For a graph of igraph, an `igraph.VertexClustering`. For any other, a list of sets of nodes, as
        `networkx.community.louvain_communities` gives. The largest community comes first, and none spans two
        connected components.

    >>> communities([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3), (5, 6), (6, 3)])
    [{3, 4, 5, 6}, {0, 1, 2}]
    """
    given, (graph, weight) = graph, _with_igraph_weights(graph, weight, keywords)
    if not (is_integer(level) and 1 <= level < 2**32):
        raise ValueError(f"level must be a whole number from 1, not {level!r}")
    work = Work(progress, threads)
    nodes: list[Hashable] = []
    membership: list[int] = []
    if (pipeline := _read(graph, weight, seed, settings, keywords, work)) is not None:
        with work.runner() as runner:
            survey = pipeline.atlas.unplaced_survey(pipeline.settings, runner)
            # A cluster and a component as one number.
            pairs = np.frombuffer(survey.memberships(level, runner), np.uint64)
        nodes = _nodes(graph, pipeline, survey)
        _, first, community, sizes = np.unique(
            pairs, return_index=True, return_inverse=True, return_counts=True
        )
        membership = np.argsort(np.lexsort([first, -sizes]))[community].tolist()
    if is_instance(graph, "igraph", "Graph"):
        import igraph

        weighted = {"weights": graph.es[weight]} if weight in graph.edge_attributes() else {}
        return igraph.VertexClustering(given, membership, modularity_params=weighted)
    sets: list[set[Hashable]] = [set() for _ in range(max(membership, default=-1) + 1)]
    for node, number in zip(nodes, membership, strict=True):
        sets[number].add(node)
    return sets


def _with_igraph_weights(
    graph: Any, weight: str | None, keywords: dict[str, object]
) -> tuple[Any, str | None]:
    """Takes the keyword `weights` of igraph, which may have a number for each edge, as an attribute."""
    if "weights" not in keywords or not is_instance(graph, "igraph", "Graph"):
        return graph, weight
    weights: Any = keywords.pop("weights")
    if weights is None or isinstance(weights, str):
        return graph, weights
    # igraph would repeat a list that is too short.
    if len(weights) != graph.ecount():
        raise ValueError(f"there are {len(weights)} weights for {graph.ecount()} edges")
    weighted = graph.copy()
    weighted.es["weight"] = list(weights)
    return weighted, "weight"


def _read(
    graph: Any,
    weight: str | None,
    seed: Seed,
    settings: SettingsLike | None,
    keywords: dict[str, object],
    work: Work,
) -> Pipeline | None:
    """The pipeline of a graph, unless it has no nodes."""
    # NetworkX takes a graph without the attribute `weight` as unweighted, and so does the default setting.
    if not (isinstance(weight, str) and weight == "weight"):
        keywords = keywords | {"weight": weight}
    if seed is not None:
        keywords = keywords | {"seed": _drawn(seed)}
    try:
        return read(graph, None, Changes(settings, keywords), work)
    except EmptyGraphError:
        return None


def _drawn(seed: Seed) -> object:
    if isinstance(seed, random.Random):
        return seed.randrange(_SEEDS)
    if isinstance(seed, np.random.RandomState | np.random.Generator):
        return int.from_bytes(seed.bytes(4), "little")
    return seed


def _nodes(graph: Any, pipeline: Pipeline, survey: _native.Survey) -> list[Hashable]:
    """The nodes of a survey. It warns of the survey's notes, and sees to it that igraph gets every vertex."""
    for note in pipeline.notes(survey):
        warn(note)
    nodes = pipeline.nodes(survey)
    if is_instance(graph, "igraph", "Graph") and len(nodes) != graph.vcount():
        raise SettingError(
            f"igraph needs a result for each of its {graph.vcount()} vertices, and the settings leave {len(nodes)}\n"
            "use a Map, or take a subgraph first"
        )
    return nodes
