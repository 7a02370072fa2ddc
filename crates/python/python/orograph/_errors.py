"""The exceptions and the warning of the package."""

import difflib
import inspect
import warnings
from collections.abc import Iterable


class OrographError(Exception):
    """The base of Orograph's errors. The first line of one says what is wrong, and the next what to do."""


class InputError(OrographError, ValueError):
    """A graph or a table cannot be read."""


class SettingError(OrographError, ValueError):
    """A setting does not exist, cannot have its value, or names something that the graph lacks."""


class ExportError(OrographError, ValueError):
    """The map cannot be saved in that format or size, or under that name."""


class WriteError(OrographError, OSError):
    """A file could not be written. Any old one is still whole."""


class ExplorerError(OrographError, RuntimeError):
    """The desktop explorer is not installed, or stopped on an error."""


class OrographWarning(UserWarning):
    """Something was guessed, merged or skipped."""


# Tracebacks then show the name by which each is imported.
for _kind in [OrographError, *OrographError.__subclasses__(), OrographWarning]:
    _kind.__module__ = "orograph"


def warn(message: str) -> None:
    """Warns at the line of the user's code that led here."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, OrographWarning, stacklevel=level)


def suggestion(name: str, known: Iterable[str]) -> str:
    """The question that names the nearest of the known names, or nothing if none is near."""
    nearest = difflib.get_close_matches(name.lower(), list(known), n=1, cutoff=0.7)
    return f"did you mean {nearest[0]}? " if nearest else ""
