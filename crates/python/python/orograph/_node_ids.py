"""Node objects, and the text ids by which the native module knows them."""

from collections.abc import Hashable, Iterable

import numpy as np


def is_integer(node: object) -> bool:
    """Whether it is an integer of Python or NumPy, and no flag or member of an enum."""
    return type(node) is int or isinstance(node, np.integer)


class NodeIds:
    """Gives distinct nodes distinct ids, even if they print alike, and finds each node again by its id."""

    def __init__(self) -> None:
        self.ids: dict[Hashable, str] = {}
        self.nodes: dict[str, Hashable] = {}
        self._repeats: dict[str, int] = {}

    def add(self, nodes: Iterable[Hashable]) -> None:
        """Gives an id to each node that has none.

        It is the text that the node prints as. Where that is taken, as that of `"1"` is by `1`, or would not
        survive in a table, it is the node's `repr`.
        """
        new = [node for node in dict.fromkeys(nodes) if node not in self.ids]
        # Strings come last, so that a number has the id that it also has in a column of numbers.
        for node in sorted(new, key=lambda node: isinstance(node, str)):
            text = _encodable(str(node))
            if text in self.nodes or not text or text != text.strip():
                text = self._unused(_encodable(repr(node)).strip() or "node")
            self.ids[node], self.nodes[text] = text, node

    def id_of(self, node: Hashable) -> str:
        """The id of a node, or the text of anything else, which may be a label."""
        return self.ids.get(node) or _encodable(str(node))

    def _unused(self, text: str) -> str:
        candidate = text
        while candidate in self.nodes:
            self._repeats[text] = self._repeats.get(text, 1) + 1
            candidate = f"{text} #{self._repeats[text]}"
        return candidate


def _encodable(text: str) -> str:
    """Escapes lone surrogates, as file names may have them, which UTF-8 cannot hold."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()
