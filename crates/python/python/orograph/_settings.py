"""Keywords, mappings and files as settings."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from orograph import _native
from orograph._errors import SettingError, suggestion
from orograph._messages import reworded, translated
from orograph._node_ids import NodeIds

Value: TypeAlias = bool | int | float | str | list[str]
SettingsLike: TypeAlias = Mapping[str, Any] | str | os.PathLike[str]

# The keys that each short keyword sets.
SHORTCUTS = {
    "source": ["input.source"],
    "target": ["input.target"],
    "weight": ["input.weight"],
    "directed": ["input.directed"],
    "id": ["input.id"],
    "label": ["input.label"],
    "clustering": ["cluster.method"],
    "clusters": ["cluster.columns"],
    "resolution": ["cluster.resolution"],
    "layout": ["layout.method"],
    "seed": ["cluster.seed", "layout.seed"],
    "view": ["view.kind"],
    "color": ["nodes.color"],
    "size": ["nodes.size"],
    "theme": ["look.theme"],
}
_NAMING_NODES = frozenset(
    {
        "selection.nodes",
        "filter.nodes",
        "filter.hidden",
        "path.from",
        "path.to",
        "lens.foci",
        "hyperbolic.root",
        "camera.focus",
    }
)


@dataclass(frozen=True)
class Setting:
    """One thing that can be changed."""

    key: str
    """Its name in the manual and in files, such as `terrain.height`."""
    default: Value
    """Its value unless it is set."""
    help: str
    """What it does."""
    accepts: str
    """The values that it may have, in words."""
    choices: tuple[str, ...]
    """The names that it may have, if it is one of a few."""

    @property
    def keyword(self) -> str:
        """Its name as a keyword argument, such as `terrain_height`."""
        return self.key.replace(".", "_")


_SETTINGS = {
    key: Setting(key, default, reworded(help), accepts, tuple(choices))
    for key, default, help, accepts, choices in _native.Settings().describe()
}
_KEYWORDS = {setting.keyword: [key] for key, setting in _SETTINGS.items()} | SHORTCUTS


def settings() -> dict[str, Setting]:
    """Every setting, by its key.

    >>> settings()["terrain.height"].accepts
    'a number from 0 to 3'
    """
    return dict(_SETTINGS)


def values_of(own: _native.Settings) -> dict[str, Value]:
    return {key: value for key, value, *_ in own.describe()}


class Changes:
    """What a call asks for: a file or a mapping, and keywords over that. Wrong names are refused at once."""

    def __init__(self, given: SettingsLike | None, keywords: Mapping[str, object]) -> None:
        self._file: str | None = None
        named: list[tuple[str, object]] = []
        if isinstance(given, str | os.PathLike):
            self._file = os.fspath(given)
        elif isinstance(given, Mapping):
            named += _flattened(given)
        elif given is not None:
            raise TypeError(f"settings must be a mapping or a path, not {type(given).__name__}")
        # A full keyword wins over a shortcut, as `layout_seed` does over `seed`.
        named += sorted(keywords.items(), key=lambda item: item[0] not in SHORTCUTS)
        self._values = {key: value for name, value in named for key in _keys_of(name)}

    def applied(self, base: _native.Settings, node_ids: NodeIds) -> _native.Settings:
        """A copy of the settings with these changes."""
        changed = base.copy()
        with translated():
            if self._file is not None:
                changed.apply_file(self._file)
            for key, value in self._values.items():
                _set(changed, _SETTINGS[key], value, node_ids)
        changed.drop_stale_pose(base)
        _check_hierarchy(values_of(changed), values_of(base))
        return changed


def _flattened(given: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
    """The items of a mapping that may have a mapping for each section, as a settings file does."""
    for name, value in given.items():
        if isinstance(value, Mapping):
            yield from ((f"{name}.{key}", own) for key, own in value.items())
        elif name != "version":
            yield str(name), value


def _keys_of(name: str) -> list[str]:
    if name in _SETTINGS:
        return [name]
    if name in _KEYWORDS:
        return _KEYWORDS[name]
    known = _SETTINGS if "." in name else _KEYWORDS
    in_sections = [own.keyword for key, own in _SETTINGS.items() if key.partition(".")[2] == name]
    if in_sections and not suggestion(name, SHORTCUTS):
        guess = f"did you mean {' or '.join(in_sections)}? "
    else:
        guess = suggestion(name, known)
    raise SettingError(f"there is no setting `{name}`\n{guess}orograph.settings() lists them all")


def _set(target: _native.Settings, setting: Setting, value: object, node_ids: NodeIds) -> None:
    def text_of(item: object) -> str:
        if setting.key in _NAMING_NODES and isinstance(item, Hashable):
            return node_ids.id_of(item)
        if isinstance(item, bool | np.bool_):
            return str(item).lower()
        if isinstance(item, os.PathLike):
            return os.fsdecode(item)
        if isinstance(item, Iterable) and not isinstance(item, str):
            kind = type(item).__name__
            raise SettingError(f"{setting.keyword} cannot take a {kind}\ngive {accepts}")
        return str(item)

    is_list = isinstance(setting.default, list)
    accepts = "a list of texts" if is_list else setting.accepts
    if setting.key in ("nodes.color", "nodes.size"):
        accepts = "the name of an attribute or a measure; values of your own go in the node table"
    if value is None:
        # As in NetworkX, `weight=None` asks for no weights.
        value = "none" if setting.key == "input.weight" else setting.default
    if is_list:
        is_node = setting.key in _NAMING_NODES and isinstance(value, Hashable) and value in node_ids.ids
        items = value if isinstance(value, Iterable) and not (is_node or isinstance(value, str)) else [value]
        if isinstance(items, Mapping):
            raise SettingError(f"{setting.keyword} cannot take a mapping\ngive {accepts}")
        target.set_list(setting.key, [text_of(item) for item in items])
        return
    text = text_of(value)
    try:
        target.set(setting.key, text)
    except _native.Failure:
        remedy = f"{suggestion(text, setting.choices)}give {accepts}"
        raise SettingError(f"{setting.keyword} cannot be {value!r}\n{remedy}") from None


def _check_hierarchy(values: dict[str, Value], earlier: dict[str, Value]) -> None:
    """Refuses settings of which one would silently override another."""
    keys = ["cluster.method", "cluster.columns", "cluster.files"]
    method, columns, files = (values[key] for key in keys)
    is_unused = {"auto": columns and files, "columns": files}.get(str(method), columns or files)
    if is_unused and any(values[key] != earlier[key] for key in keys):
        raise SettingError(
            "more than one hierarchy was asked for\ngive only one of clustering, clusters and cluster_files"
        )
