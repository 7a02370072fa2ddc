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

# The settings that name columns of each table.
_EDGE_COLUMNS = ["input.source", "input.target", "input.weight", "input.time", "input.end_time"]
_NODE_COLUMNS = ["input.id", "input.label", "input.parent", "nodes.color", "nodes.size"]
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
    # The nodes that are not their own ids, and whether the ids that spell integers stand for those.
    objects: Mapping[str, Hashable]
    has_integers: bool = False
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
            return [int(id) if _INTEGER.fullmatch(id) else self.objects.get(id, id) for id in ids]
        return list(map(self.objects.get, ids, ids) if self.objects else ids)


def read(graph: Any, nodes: Any, changes: Changes, work: Work) -> Pipeline:
    """The pipeline of a graph and of any node table."""
    node_ids = NodeIds()
    # A wrong value should not wait for a large graph to be converted.
    changes.applied(_native.Settings(), node_ids)
    if _is_path(graph) and (nodes is None or _is_path(nodes)):
        return _open(_existing(graph), nodes, changes, work)

    source = _source(graph, node_ids)
    if nodes is None and (source is None or (isinstance(source, Table) and source.is_empty)):
        raise EmptyGraphError
    # Arrays and matrices have integers without listing them.
    has_integers = not isinstance(source, str) and all(map(is_integer, node_ids.ids))
    node_table = None if nodes is None or _is_path(nodes) else _node_table(nodes, node_ids)
    node_file = None if node_table is None else node_table.to_file(node_ids)

    settings = _with_node_table(changes.applied(_native.Settings(), node_ids), nodes)
    values = values_of(settings)
    if values["input.snapshots"]:
        raise SettingError("input_snapshots goes only with files\ngive the graph and any node table as paths")
    for table, keys in [(source, _EDGE_COLUMNS), (node_table, _NODE_COLUMNS)]:
        for key in keys:
            if isinstance(table, Table) and (heading := table.headings.get(str(values[key]))):
                settings.set(key, heading)

    objects = node_ids.nodes
    with work.runner() as runner:
        if isinstance(source, Table):
            atlas = _read_table(source, node_file, settings, node_ids, runner)
            # An adjacency matrix has its nodes in the first column.
            ends = atlas.end_columns or [0]
            has_integers = source.has_integers(ends)
            objects = objects if has_integers else objects | source.nodes_in(ends)
        elif isinstance(source, str):
            atlas, objects = _native.Atlas.of_file(source, node_file, settings, runner), {}
        else:
            source = source or _native.Graph.of_arrays(GRAPH, None, 0, b"", None, False)
            atlas = _native.Atlas.of_graph(source, node_file, settings, runner)
    has_rows = not (isinstance(source, str) or values["input.node_table"])
    return Pipeline(atlas, settings, node_ids, objects, has_integers, has_rows=has_rows)


def _read_table(
    table: Table,
    node_file: tuple[str, bytes] | None,
    settings: _native.Settings,
    node_ids: NodeIds,
    runner: _native.Runner,
) -> _native.Atlas:
    """Reads an edge table. Its types tell better than a guess whether a cell lists several targets."""
    file, is_open = table.to_file(node_ids), not values_of(settings)["input.list_separator"]
    if is_open and any(isinstance(node, tuple | frozenset) for node in node_ids.ids):
        settings.set("input.list_separator", "none")
    atlas = _native.Atlas.of_file(file, node_file, settings, runner)
    if is_open and atlas.end_columns and table.has_lists(atlas.end_columns[1]):
        settings.set("input.list_separator", ";")
        atlas = _native.Atlas.of_file(file, node_file, settings, runner)
    return atlas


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
    return Pipeline(atlas, _with_node_table(settings, nodes), node_ids, {}, is_file=True)


def _with_node_table(settings: _native.Settings, nodes: Any) -> _native.Settings:
    """The settings, naming the node table if that is a file. No export then replaces it."""
    if nodes is not None and values_of(settings)["input.node_table"]:
        raise SettingError("there are two node tables\ngive only one of nodes and input_node_table")
    if _is_path(nodes):
        settings.set("input.node_table", _existing(nodes))
    return settings


def _source(graph: Any, node_ids: NodeIds) -> str | Table | _native.Graph | None:
    """A path, a table, or any other graph that has nodes."""
    if _is_path(graph):
        return _existing(graph)
    if is_table(graph):
        return Table(graph, GRAPH, node_ids, is_of_nodes=False)
    sparse = sys.modules.get("scipy.sparse")
    with translated():
        if is_instance(graph, "networkx", "Graph"):
            return _graphs.of_networkx(graph, node_ids)
        if is_instance(graph, "igraph", "Graph"):
            return _graphs.of_igraph(graph, node_ids)
        if sparse is not None and sparse.issparse(graph):
            return _graphs.of_sparse(graph)
        if hasattr(graph, "__array__"):
            return _graphs.of_array(np.asanyarray(graph), node_ids)
        if isinstance(graph, Iterable) and not _is_ambiguous(graph):
            return _graphs.of_edges(graph, node_ids)
    raise TypeError(
        f"a {type(graph).__name__} is no graph\ngive a graph of NetworkX or igraph, a table of pandas, "
        "Polars or Arrow, a sparse matrix of SciPy, an array or a list of pairs, or a path"
    )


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
