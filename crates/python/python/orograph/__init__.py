"""Shows a clustered graph as a landscape.

>>> import orograph
>>> land = orograph.Map([("a", "b"), ("b", "c"), ("c", "a")])
>>> list(land.positions)
['a', 'b', 'c']

`Map` clusters a graph, lays it out and draws it. `layout` and `communities` stand in for the functions of
NetworkX and igraph. `settings` lists all that can be changed.
"""

from orograph._drop_in import communities, layout
from orograph._errors import (
    ExplorerError,
    ExportError,
    InputError,
    OrographError,
    OrographWarning,
    SettingError,
    WriteError,
)
from orograph._map import Map
from orograph._native import __version__
from orograph._settings import Setting, settings

__all__ = [
    "ExplorerError",
    "ExportError",
    "InputError",
    "Map",
    "OrographError",
    "OrographWarning",
    "Setting",
    "SettingError",
    "WriteError",
    "__version__",
    "communities",
    "layout",
    "settings",
]
