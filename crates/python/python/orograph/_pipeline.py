"""Reads any kind of graph into the native pipeline, and finds the user's nodes again in its results."""

import errno
import os
import re
import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from orograph import _graphs, _native
from orograph._errors import InputError, SettingError
from orograph._messages import GRAPH, NODE_TABLE, reworded, translated
from orograph._node_ids import NodeIds, is_integer
from orograph._progress import Work
from orograph._settings import Changes, values_of
from orograph._tables import Table, is_instance, is_table

_INTEGER = re.compile(r"0|-?[1-9][0-9]*")


class EmptyGraphError(InputError):
    """The graph has no nodes."""

    def __init__(self, message: str = "the graph has no nodes, so there is nothing to map") -> None:
        super().__init__(message)


@dataclass(frozen=True)
class Pipeline:
    """A graph with its settings."""

    atlas: _native.Atlas
    settings: _native.Settings
    node_ids: NodeIds
    # Whether the nodes are integers. Otherwise a node is what `objects` has for its id, or else that id.
    has_integers: bool = False
    objects: Mapping[str, Hashable] | None = None
    # Whether the graph can be read again in another way.
    is_file: bool = False
    # Whether all input is in memory, so that it has rows and no lines.
    has_rows: bool = False

    def changed(self, changes: Changes) -> "Pipeline":
        """The pipeline with other settings. It shares the results that those do not touch."""
        settings = changes.applied(self.settings, self.node_ids)
        old, new = values_of(self.settings), values_of(settings)
        for key in [] if self.is_file else old:
            if key.startswith("input.") and key != "input.keep_isolated" and old[key] != new[key]:
                problem = reworded(f"{key} cannot change once the graph has been read")
                raise SettingError(f"{problem}\nmake a new Map of the graph")
        return replace(self, atlas=self.atlas.copy(), settings=settings)

    def notes(self, survey: _native.Survey) -> list[str]:
        return [reworded(note, has_rows=self.has_rows) for note in survey.notes]

    def nodes(self, survey: _native.Survey) -> list[Hashable]:
        """The user's object for each node of a survey."""
        if self.has_integers and (packed := survey.integer_ids()) is not None:
            numbers: list[Hashable] = np.frombuffer(packed, np.int64).tolist()
            return numbers
        ids = survey.ids()
        if self.has_integers:
            return [int(id) if _INTEGER.fullmatch(id) else id for id in ids]
        return list(map(self.objects.get, ids, ids) if self.objects else ids)


def read(graph: Any, nodes: Any, changes: Changes, work: Work) -> Pipeline:
    """The pipeline of a graph and of any node table."""
    node_ids = NodeIds()
    # A wrong value should not wait for a large graph to be converted.
    changes.applied(_native.Settings(), node_ids)
    if _is_path(graph) and (nodes is None or _is_path(nodes)):
        return _open(_existing(graph), nodes, changes, work)

    source: str | Table | _native.Graph
    if _is_path(graph):
        source = _existing(graph)
    elif is_table(graph):
        source = Table(graph, GRAPH, node_ids, is_of_nodes=False)
        if source.is_empty and nodes is None:
            raise EmptyGraphError
    else:
        source = _converted(graph, node_ids)
    # Only arrays and matrices give a graph whose nodes are not listed.
    has_integers = isinstance(source, _native.Graph) and all(map(is_integer, node_ids.ids))
    node_file = None if nodes is None or _is_path(nodes) else _node_table(nodes, node_ids).to_file(node_ids)

    settings = _with_node_table(changes.applied(_native.Settings(), node_ids), nodes)
    values = values_of(settings)
    if values["input.snapshots"]:
        raise SettingError("input_snapshots goes only with files\ngive the graph and any node table as paths")
    objects = node_ids.nodes
    with work.runner() as runner:
        if isinstance(source, _native.Graph):
            atlas = _native.Atlas.of_graph(source, node_file, settings, runner)
        elif isinstance(source, str):
            atlas, objects = _native.Atlas.of_file(source, node_file, settings, runner), {}
        else:
            if not values["input.list_separator"] and any(isinstance(node, tuple) for node in node_ids.ids):
                # The commas in the id of a tuple do not divide a list of targets.
                settings.set("input.list_separator", "none")
            atlas = _native.Atlas.of_file(source.to_file(node_ids), node_file, settings, runner)
            # An adjacency matrix has its nodes in the first column.
            ends = atlas.end_columns or [0]
            has_integers = source.has_integers(ends)
            objects = {} if has_integers else objects | source.nodes_in(ends)
    has_rows = not (isinstance(source, str) or values["input.node_table"])
    return Pipeline(atlas, settings, node_ids, has_integers, objects, has_rows=has_rows)


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _existing(path: str | os.PathLike[str]) -> str:
    """The whole path, which stays right if the working directory changes."""
    whole = os.path.join(os.getcwd(), os.path.expanduser(os.fsdecode(path)))
    if not os.path.exists(whole):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
    return whole


def _open(path: str, nodes: str | os.PathLike[str] | None, changes: Changes, work: Work) -> Pipeline:
    atlas, node_ids = _native.Atlas.open(path), NodeIds()
    with work.runner() as runner:
        settings = changes.applied(atlas.saved_settings(runner), node_ids)
    return Pipeline(atlas, _with_node_table(settings, nodes), node_ids, is_file=True)


def _with_node_table(settings: _native.Settings, nodes: Any) -> _native.Settings:
    """The settings, naming the node table if that is a file. No export then replaces it."""
    if nodes is not None and values_of(settings)["input.node_table"]:
        raise SettingError("there are two node tables\ngive only one of nodes and input_node_table")
    if _is_path(nodes):
        settings.set("input.node_table", _existing(nodes))
    return settings


def _converted(graph: Any, node_ids: NodeIds) -> _native.Graph:
    sparse = sys.modules.get("scipy.sparse")
    with translated():
        if is_instance(graph, "networkx", "Graph"):
            native = _graphs.of_networkx(graph, node_ids)
        elif is_instance(graph, "igraph", "Graph"):
            native = _graphs.of_igraph(graph, node_ids)
        elif sparse is not None and sparse.issparse(graph):
            native = _graphs.of_sparse(graph)
        elif hasattr(graph, "__array__"):
            native = _graphs.of_array(np.asanyarray(graph), node_ids)
        elif isinstance(graph, Iterable) and not _is_ambiguous(graph):
            native = _graphs.of_edges(graph, node_ids)
        else:
            raise TypeError(
                f"a {type(graph).__name__} is no graph\ngive a graph of NetworkX or igraph, a table of pandas, "
                "Polars or Arrow, a sparse matrix of SciPy, an array or a list of pairs, or a path"
            )
    if native is None:
        raise EmptyGraphError
    return native


def _is_ambiguous(graph: object) -> bool:
    """A dict may hold columns, neighbours or weights, and the lines of a file are no edges."""
    return isinstance(graph, dict | bytes) or hasattr(graph, "read")


def _node_table(nodes: Any, node_ids: NodeIds) -> Table:
    if is_instance(nodes, "pandas", "Series"):
        nodes = nodes.rename_axis(nodes.index.name or "id").to_frame(nodes.name or "value")
    if not (is_table(nodes) or isinstance(nodes, Mapping)):
        raise TypeError(
            f"a {type(nodes).__name__} is no node table\n"
            "give a table of pandas, Polars or Arrow, a dict of columns, or a path"
        )
    return Table(nodes, NODE_TABLE, node_ids, is_of_nodes=True)
