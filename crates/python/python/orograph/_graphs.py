"""The graphs of NetworkX, igraph and SciPy, and arrays and lists of edges, on their way in.

Each function gives None for a graph without nodes.
"""

from collections.abc import Hashable, Iterable, Mapping
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orograph import _native
from orograph._errors import InputError, warn
from orograph._messages import GRAPH
from orograph._node_ids import NodeIds
from orograph._tables import is_instance

_LARGEST_ID = np.iinfo(np.int64).max
# Up to here, a float holds every whole number.
_LARGEST_WHOLE_FLOAT = 2**53


def of_networkx(graph: Any, node_ids: NodeIds) -> _native.Graph | None:
    native = _of_tuples(list(graph), graph.edges(data=True), node_ids, True, graph.is_directed())
    if native is not None:
        native.add_node_rows(graph.nodes.values())
    return native


def vertices_of(graph: Any) -> list[Hashable]:
    """The names of the vertices of an igraph graph if each has its own, or else their numbers."""
    if "name" in graph.vertex_attributes():
        names: list[Hashable] = graph.vs["name"]
        try:
            if len(set(names) - {None}) == len(names):
                return names
        except TypeError:
            pass
        warn("vertices go by their numbers, since not each has a name of its own")
    return list(range(graph.vcount()))


def of_igraph(graph: Any, node_ids: NodeIds) -> _native.Graph | None:
    vertices = vertices_of(graph)
    if not vertices:
        return None
    node_ids.add(vertices)
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int64).tobytes()
    ids = map(node_ids.ids.__getitem__, vertices)
    native = _native.Graph.of_arrays(GRAPH, ids, 0, ends, None, graph.is_directed())
    for name in graph.vertex_attributes():
        native.add_node_column(str(name), graph.vs[name])
    for name in graph.edge_attributes():
        native.add_edge_column(str(name), graph.es[name])
    return native


def of_sparse(matrix: Any) -> _native.Graph | None:
    """An adjacency matrix. It is undirected if it is symmetric."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, and this one has the shape {matrix.shape}\n"
            "for a two-mode graph B, pass scipy.sparse.bmat([[None, B], [B.T, None]])"
        )
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"a matrix of {matrix.dtype} holds no weights\ngive one of real numbers")
    if matrix.shape[0] == 0:
        return None
    # Coordinates take no memory for the rows, of which a matrix may claim billions.
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    ends, weights = np.column_stack([entries.row, entries.col]), entries.data.astype(np.float64)
    by_row, by_column = np.lexsort(ends.T[::-1]), np.lexsort(ends.T)
    is_symmetric = np.array_equal(ends[by_row], ends[by_column, ::-1]) and np.array_equal(
        weights[by_row], weights[by_column], equal_nan=True
    )
    kept = by_row[(ends[:, 0] <= ends[:, 1])[by_row]] if is_symmetric else by_row
    packed = None if np.all(weights == 1) else weights[kept].tobytes()
    return _native.Graph.of_arrays(
        GRAPH, None, matrix.shape[0], _packed(ends[kept]), packed, not is_symmetric
    )


def of_array(array: NDArray[Any], node_ids: NodeIds) -> _native.Graph | None:
    """Rows of a source, a target and, optionally, a weight."""
    if array.size == 0:
        return None
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        remedy = "give it the shape (edges, 2), or (edges, 3) with weights"
        if array.ndim == 2 and array.shape[0] == array.shape[1]:
            remedy = "if it is an adjacency matrix, pass scipy.sparse.csr_array(matrix)"
        elif array.ndim == 2 and array.shape[0] in (2, 3):
            remedy = "if its columns are the edges, pass array.T"
        raise InputError(f"an array of the shape {array.shape} is no list of edges\n{remedy}")
    if np.ma.is_masked(array):
        raise InputError("the array has masked values\ndrop their rows with numpy.ma.compress_rows")
    if array.dtype.kind not in "iufUSO":
        raise InputError(f"an array of {array.dtype} is no list of edges\ngive one of integers or strings")
    if array.shape == (3, 3):
        warn(
            "a 3 by 3 array was taken as three edges with weights; pass an adjacency matrix as a SciPy array"
        )
    array = np.asarray(array)
    ends = array[:, :2]
    if array.dtype.kind == "f":
        is_whole = (ends == np.trunc(ends)) & (np.abs(ends) <= np.float64(_LARGEST_WHOLE_FLOAT))
        if not is_whole.all():
            row = int(np.argmin(is_whole.all(axis=1)))
            raise InputError(f"the ends of edge {row} are no whole numbers: {ends[row]}\ncheck that row")
    elif array.dtype.kind not in "iu" or (array.dtype == np.uint64 and int(ends.max()) > _LARGEST_ID):
        return of_edges(array.tolist(), node_ids)
    weights = array[:, 2].astype(np.float64).tobytes() if array.shape[1] == 3 else None
    return _native.Graph.of_arrays(GRAPH, None, 0, _packed(ends), weights, False)


def of_edges(edges: Iterable[Any], node_ids: NodeIds) -> _native.Graph | None:
    """Tuples of two nodes and, optionally, a weight or a mapping of attributes."""
    if is_instance(edges, "networkx.classes.reportviews", "OutMultiEdgeView"):
        # Its third items are keys, and no weights.
        edges = [edge[:2] for edge in edges]
    tuples = [_checked(row, edge) for row, edge in enumerate(edges)]
    try:
        nodes = list(dict.fromkeys(chain.from_iterable(map(itemgetter(0, 1), tuples))))
    except TypeError as error:
        raise InputError(f"a node must be hashable, but there is an {error}") from None
    if any(node is None or (isinstance(node, float) and np.isnan(node)) for node in nodes):
        raise InputError("an end of an edge is None or NaN\ndrop the edges that lack a source or a target")
    return _of_tuples(nodes, tuples, node_ids, False, False)


def _checked(row: int, edge: Any) -> tuple[Any, ...]:
    is_sequence = isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Mapping)
    parts = tuple(edge) if is_sequence else ()
    if len(parts) not in (2, 3):
        remedy = "give (source, target), with a weight or a dict of attributes as an optional third"
        raise InputError(f"item {row} is no edge: {edge!r:.80}\n{remedy}")
    return parts


def _of_tuples(
    nodes: list[Hashable],
    edges: Iterable[tuple[Any, ...]],
    node_ids: NodeIds,
    is_ordered: bool,
    is_directed: bool,
) -> _native.Graph | None:
    if not nodes:
        return None
    node_ids.add(nodes)
    ids, places = map(node_ids.ids.__getitem__, nodes), dict(zip(nodes, range(len(nodes)), strict=True))
    return _native.Graph.of_tuples(GRAPH, ids, places, edges, is_ordered, is_directed)


def _packed(ends: NDArray[Any]) -> bytes:
    return ends.astype(np.int64, copy=False).tobytes()
