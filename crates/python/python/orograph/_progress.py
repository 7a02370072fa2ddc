"""How native work is run, and how its progress shows."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from orograph import _native
from orograph._messages import translated
from orograph._node_ids import is_integer

Progress: TypeAlias = bool | Callable[[str, float], object] | None

_MOST_THREADS = 1024
_DELAY_SECONDS = 1.0
_BAR_WIDTH = 30


class _Bar:
    """One line on standard error, which is wiped in the end."""

    def __init__(self, delay: float) -> None:
        self._due = time.monotonic() + delay
        self._line = ""

    def __call__(self, step: str, fraction: float) -> None:
        line = f"{step:18} {'#' * round(fraction * _BAR_WIDTH):-<{_BAR_WIDTH}} {fraction:4.0%}"
        if line != self._line and time.monotonic() >= self._due:
            print("\r" + line.ljust(len(self._line)), end="", file=sys.stderr, flush=True)
            self._line = line

    def wipe(self) -> None:
        if self._line:
            print("\r" + " " * len(self._line), end="\r", file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Work:
    """The `progress` and `threads` of a call."""

    progress: Progress
    threads: int | None

    def __post_init__(self) -> None:
        if not (self.progress is None or isinstance(self.progress, bool) or callable(self.progress)):
            raise TypeError(f"progress must be True, False, None or a function, not {self.progress!r}")
        if self.threads is not None and not (is_integer(self.threads) and 1 <= self.threads <= _MOST_THREADS):
            raise ValueError(
                f"threads must be a whole number from 1 to {_MOST_THREADS}, not {self.threads!r}"
            )

    @contextmanager
    def runner(self) -> Iterator[_native.Runner]:
        """What native calls need. Their failures become the package's errors."""
        bar = None
        if self.progress is True or (self.progress is None and _is_watched()):
            bar = _Bar(0 if self.progress else _DELAY_SECONDS)
        try:
            with translated():
                yield _native.Runner(self.threads or 0, self.progress if callable(self.progress) else bar)
        finally:
            if bar is not None:
                bar.wipe()


def _is_watched() -> bool:
    """Whether standard error is a terminal or the cell of a notebook."""
    return sys.stderr is not None and (
        sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")
    )
