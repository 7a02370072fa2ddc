"""The map of a graph."""

from __future__ import annotations

import base64
import html
import os
from collections.abc import Callable, Hashable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from orograph import _explorer, _native
from orograph._errors import ExportError, SettingError, suggestion, warn
from orograph._messages import reworded
from orograph._node_ids import is_integer
from orograph._pipeline import Pipeline, read
from orograph._progress import Progress, Work
from orograph._settings import Changes, SettingsLike, Value, values_of

if TYPE_CHECKING:
    import pyarrow as pa

_USUAL_SIZE = (1920, 1080)
_LARGEST_SIDE = 2**32 - 1
_NOTEBOOK_SIZE = (1000, 600)
# The layout shows whether these can be met. For any others, the picture has to be built.
_SECTIONS_OF_LAYOUT = ("input.", "two_mode.", "cluster.", "layout.")
_DEFAULTS = values_of(_native.Settings())


class Map:
    """A graph, clustered and laid out. In a notebook it shows as an interactive page.

    Args:
        graph: A graph of NetworkX or igraph; an edge table of pandas, Polars or Arrow; a sparse adjacency
            matrix of SciPy; an array or a list of `(source, target)` or `(source, target, weight)`; or the
            path of a graph file or a project.
        nodes: A table of node attributes with a row for each id, a dict of its columns, or its path.
        settings: A mapping such as `{"terrain.height": 2}`, or the path of a settings file.
        progress: True or False shows or hides a bar on standard error. By default one shows on a terminal
            or in a notebook once work takes a second. A function gets the step and its share that is done.
        threads: How many threads do the work; by default one for each core. The result is the same.
        **keywords: Any setting as `section_key`, such as `terrain_height=2`; `orograph.settings()` lists
            them. These have short names: `source`, `target`, `weight`, `directed`, `id`, `label`,
            `clustering`, `clusters`, `resolution`, `layout`, `seed`, `view`, `color`, `size` and `theme`.

    Raises:
        InputError: The graph has no nodes, or cannot be read.
        SettingError: A setting does not exist, or cannot be met.

    Whatever is guessed, merged or skipped gives an `OrographWarning`.

    >>> land = Map([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)], color="pagerank")
    >>> land
    <orograph.Map of 6 nodes, 7 edges and 2 clusters>
    >>> land.nodes["degree"].to_pylist()
    [2, 2, 3, 3, 2, 2]
    """

    def __init__(
        self,
        graph: Any,
        nodes: Any = None,
        *,
        settings: SettingsLike | None = None,
        progress: Progress = None,
        threads: int | None = None,
        **keywords: object,
    ) -> None:
        work = Work(progress, threads)
        self._lay_out(read(graph, nodes, Changes(settings, keywords), work), work, known_notes=[])

    def _lay_out(self, pipeline: Pipeline, work: Work, known_notes: list[str]) -> None:
        self._pipeline, self._work = pipeline, work
        changed = (key for key, value in self.settings.items() if value != _DEFAULTS[key])
        with work.runner() as runner:
            self._survey = pipeline.atlas.survey(pipeline.settings, runner)
            if not all(key.startswith(_SECTIONS_OF_LAYOUT) for key in changed):
                pipeline.atlas.check_scene(pipeline.settings, _USUAL_SIZE, runner)
        for note in self.warnings:
            if note not in known_notes:
                warn(note)

    def replace(self, *, settings: SettingsLike | None = None, **keywords: object) -> Map:
        """A map with other settings. It reruns only what they touch, so another colour needs no new layout.

        A value of None restores the default.
        """
        other = object.__new__(type(self))
        other._lay_out(self._pipeline.changed(Changes(settings, keywords)), self._work, self.warnings)
        return other

    @property
    def settings(self) -> dict[str, Value]:
        """The value of every setting, by its key. It is a copy; `replace` makes changes."""
        return values_of(self._pipeline.settings)

    @property
    def warnings(self) -> list[str]:
        """What was guessed, merged or skipped."""
        return self._pipeline.notes(self._survey)

    @cached_property
    def coordinates(self) -> NDArray[np.float64]:
        """The positions as one read-only array, with a row for each row of `nodes`."""
        points = points_of(self._survey)[:, : 3 if self._survey.is_spatial() else 2].copy()
        points.flags.writeable = False
        return points

    @cached_property
    def positions(self) -> dict[Hashable, NDArray[np.float64]]:
        """The `[x, y]` of each node, by your own node objects, as `networkx.draw` takes them.

        The map fills the circle of radius 1 around the origin. A layout in space gives `[x, y, z]`.
        """
        return dict(zip(self._pipeline.nodes(self._survey), self.coordinates.copy(), strict=True))

    @cached_property
    def nodes(self) -> pa.Table:
        """A row for each node, in the order of `positions`.

        The columns are `id`, `label`, `x`, `y`, `cluster`, `cluster_name`, `lowest_cluster`, the quick
        measures, and your own attributes.
        """
        return self._table(self._survey.nodes, "id")

    @cached_property
    def edges(self) -> pa.Table:
        """A row for each edge: `source`, `target`, any `weight` and `directed`, and your own attributes."""
        return self._table(self._survey.edges, "source", "target")

    @cached_property
    def clusters(self) -> pa.Table:
        """A row for each cluster of every level.

        The columns are `id`, `parent`, `level`, the bounding circle as `x`, `y` and `radius`, `name`, `size`,
        figures such as `conductance`, and the `key` by which settings refer to it.
        """
        return self._table(self._survey.clusters)

    def measure(self, *names: str) -> pa.Table:
        """The `id`, the `label` and these measures of each node, such as `"betweenness"`.

        One that was only estimated, as on a large graph, is followed by a column `NAME_estimate`.
        """
        for name in names:
            if name not in _native.MEASURES:
                remedy = f"{suggestion(str(name), _native.MEASURES)}there are {', '.join(_native.MEASURES)}"
                raise SettingError(f"there is no measure `{name}`\n{remedy}")
        return self._table(lambda runner: self._survey.measures(list(dict.fromkeys(names)), runner), "id")

    def save(self, path: str | os.PathLike[str], *, size: tuple[int, int] = _USUAL_SIZE) -> Path:
        """Writes the map in the format that the extension asks for, and returns the path.

        That is an interactive page (`.html`), a figure of `size` pixels (`.svg`, `.pdf`, `.png`), a model
        (`.glb`, `.obj`), a project (`.oro`), or the graph with positions and clusters (`.graphml`, `.gexf`,
        `.gml`, `.dot`, `.net`, `.json`, `.csv`, `.parquet`). A failure leaves any old file whole.

        Raises:
            ExportError: There is no such format, or the file is one that was read.
            WriteError: The file cannot be written.
        """
        path = Path(path).expanduser()
        with self._work.runner() as runner:
            omissions = self._pipeline.atlas.save(self._pipeline.settings, str(path), _checked(size), runner)
        for omission in omissions:
            warn(reworded(omission))
        return path

    def to_html(self, *, size: tuple[int, int] = _USUAL_SIZE) -> str:
        """The interactive page, as `save` writes it. It needs no other file and no network."""
        return self._to_bytes("map.html", _checked(size)).decode()

    def explore(self, *, wait: bool = False) -> None:
        """Opens the map in the desktop explorer, and with `wait` returns only once that is closed.

        Raises:
            ExplorerError: The program is neither on the PATH nor in the environment variable `OROGRAPH`, or
                it cannot start.
        """
        _explorer.explore(lambda: self._to_bytes("map.oro"), wait)

    def __repr__(self) -> str:
        nodes, edges, clusters = (
            f"{count:,} {noun}{'' if count == 1 else 's'}"
            for count, noun in zip(self._survey.counts(), ["node", "edge", "cluster"], strict=True)
        )
        return f"<orograph.Map of {nodes}, {edges} and {clusters}>"

    def _repr_html_(self) -> str:
        title = html.escape(repr(self)[1:-1])
        try:
            page = self.to_html(size=_NOTEBOOK_SIZE)
        except SettingError as error:
            if not str(error).startswith("view_kind:"):
                raise
            # A view that has no page shows as a figure.
            figure = base64.b64encode(self._to_bytes("map.png", _NOTEBOOK_SIZE)).decode()
            return f'<img alt="{title}" style="max-width: 100%" src="data:image/png;base64,{figure}">'
        # Without `allow-same-origin`, the page can reach neither the notebook nor its server.
        return (
            f'<iframe title="{title}" sandbox="allow-scripts" allow="fullscreen" '
            f'style="width: 100%; height: {_NOTEBOOK_SIZE[1]}px; border: 0" '
            f'srcdoc="{html.escape(page)}"></iframe>'
        )

    def _to_bytes(self, name: str, size: tuple[int, int] = _USUAL_SIZE) -> bytes:
        with self._work.runner() as runner:
            content, omissions = self._pipeline.atlas.to_bytes(self._pipeline.settings, name, size, runner)
        for omission in omissions:
            warn(reworded(omission))
        return content

    def _table(self, make: Callable[[_native.Runner], bytes], *id_columns: str) -> pa.Table:
        import pyarrow as pa

        with self._work.runner() as runner:
            table = pa.ipc.open_stream(make(runner)).read_all()
        if id_columns and self._pipeline.has_integers and self._survey.integer_ids() is not None:
            for name in id_columns:
                table = table.set_column(table.column_names.index(name), name, table[name].cast(pa.int64()))
        return table


def _checked(size: tuple[int, int]) -> tuple[int, int]:
    sides = tuple(size) if isinstance(size, tuple | list) else ()
    if len(sides) != 2 or not all(is_integer(side) and 0 <= side <= _LARGEST_SIDE for side in sides):
        raise ExportError(f"size cannot be {size!r}\ngive a width and a height in pixels")
    return sides[0], sides[1]


def points_of(survey: _native.Survey) -> NDArray[np.float64]:
    """The x, y and z of each node."""
    return np.frombuffer(survey.points(), np.float32).reshape(-1, 3).astype(np.float64)
