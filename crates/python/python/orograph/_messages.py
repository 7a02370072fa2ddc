"""Rewords the messages of the native module, which are written for the command line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from orograph import _native
from orograph._errors import ExportError, InputError, OrographError, SettingError, WriteError

# What messages call the input that is in no file.
GRAPH = "<graph>"
NODE_TABLE = "<node table>"

_KINDS = {"setting": SettingError, "input": InputError, "export": ExportError, "write": WriteError}
_KEYS = frozenset(key for key, *_ in _native.Settings().describe())
_FLAGS = {"--format": "input.format", "--node-table": "nodes", "--clusters": "cluster.files"}
# The native module counts the header of a table as line 1.
_LINE_OF_FIRST_ROW = 2


def reworded(message: str, *, has_rows: bool = False) -> str:
    """The message with keywords for flags and keys. If the input `has_rows`, these replace its lines."""
    message = message.replace("`orograph settings`", "orograph.settings()")
    message = re.sub(f"^({GRAPH}|{NODE_TABLE}):(\\d+):", _with_row, message)
    # The user's own words are between backticks.
    parts = message.split("`")
    parts[::2] = [_with_keywords(part, has_rows) for part in parts[::2]]
    return "`".join(parts)


@contextmanager
def translated() -> Iterator[None]:
    """Turns a failure of the native module into the package's error of its kind."""
    try:
        yield
    except _native.Failure as failure:
        kind, message = failure.args
        is_in_memory = message.startswith((GRAPH, NODE_TABLE))
        raise _KINDS.get(kind, OrographError)(reworded(message, has_rows=is_in_memory)) from None


def _with_row(place: re.Match[str]) -> str:
    row = int(place[2]) - _LINE_OF_FIRST_ROW
    return f"{place[1]}:" if row < 0 else f"{place[1]}, row {row}:"


def _with_keywords(text: str, has_rows: bool) -> str:
    text = re.sub(r"--format (adjlist|edgelist)", r"input.format=\1", text.replace("--set ", ""))
    text = re.sub("|".join(_FLAGS), lambda flag: _FLAGS[flag[0]], text)
    text = re.sub(r"(?<![\w/.])(\w+\.\w+)(?:=([a-z]+)\b)?(?![\w/])", _as_keyword, text)
    if has_rows:
        text = re.sub(r"\bline (\d+)", lambda line: f"row {max(int(line[1]) - _LINE_OF_FIRST_ROW, 0)}", text)
    return text


def _as_keyword(assignment: re.Match[str]) -> str:
    key, value = assignment.groups()
    if key not in _KEYS:
        return assignment[0]
    keyword = key.replace(".", "_")
    if value is None:
        return keyword
    return f"{keyword}={value.title()}" if value in ("true", "false") else f'{keyword}="{value}"'
