"""A graph drawn in the plane, and figures for how well it is drawn."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial

Points = NDArray[np.float64]
Pairs = NDArray[np.int64]

SAMPLED_NODES = 4000
SAMPLED_PAIRS = 200_000


@dataclass(frozen=True)
class Drawing:
    points: Points
    pairs: Pairs
    """Each linked pair of nodes once."""

    @classmethod
    def from_cgl(cls, path: Path) -> "Drawing":
        with path.open() as file:
            file.readline()
            counts = [int(count) for count in file.readline().split()]
            numbers = np.fromstring(file.read(), sep=" ")
        ends = numbers[3 * sum(counts) :].astype(np.int64).reshape(-1, 2)
        keys = np.unique(ends.min(axis=1) * counts[0] + ends.max(axis=1))
        pairs = np.column_stack(np.divmod(keys, counts[0]))
        return cls(numbers[: 3 * counts[0]].reshape(-1, 3)[:, :2], pairs[pairs[:, 0] < pairs[:, 1]])

    def kept_neighbours(self) -> float:
        """For a node with k neighbours, the share of them among its k nearest nodes; on average."""
        count = len(self.points)
        matrix = sparse.csr_array((np.ones(len(self.pairs)), tuple(self.pairs.T)), shape=(count, count))
        rows = (matrix + matrix.T).tocsr()
        index = spatial.KDTree(self.points)

        def kept(node: int) -> float:
            linked = set(rows.indices[rows.indptr[node] : rows.indptr[node + 1]])
            _, nearest = index.query(self.points[node], k=len(linked) + 1)
            return len(linked.intersection(nearest)) / len(linked)

        sample = np.random.default_rng(1).permutation(np.unique(self.pairs))[:SAMPLED_NODES]
        return float(np.mean([kept(node) for node in sample]))

    def edge_length(self) -> float:
        """The mean length of an edge, as a share of the mean distance between any two nodes."""

        def mean_distance(pairs: Pairs) -> float:
            return float(np.hypot(*(self.points[pairs[:, 0]] - self.points[pairs[:, 1]]).T).mean())

        any_two = np.random.default_rng(1).integers(len(self.points), size=(SAMPLED_PAIRS, 2))
        return mean_distance(self.pairs) / mean_distance(any_two)
