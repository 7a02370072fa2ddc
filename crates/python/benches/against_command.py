"""Times the package against the command, on a generated graph. Run it on a quiet machine.

    python crates/python/benches/against_command.py PATH_OF_OROGRAPH [NODES]

Each side is a whole process, from its start: the command reads an edge list, and Python an array.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

import numpy as np

RUNS = 3
EDGES_PER_NODE = 5


def planted_pairs(node_count: int) -> np.typing.NDArray[np.int64]:
    """Edges within nested groups of 40, 1,600 and 64,000 nodes and across them all, between shuffled ids."""
    random = np.random.default_rng(1)
    sources = np.repeat(np.arange(node_count), EDGES_PER_NODE)
    reach = random.choice([40, 1600, 64_000, node_count], len(sources), p=[0.7, 0.2, 0.08, 0.02])
    targets = (sources // reach * reach + random.integers(reach)) % node_count
    return random.permutation(node_count)[np.column_stack([sources, targets])]


def cost(arguments: list[str], folder: str) -> tuple[float, float]:
    """The seconds on the clock and on the processor."""
    start = time.perf_counter()
    with subprocess.Popen(arguments, cwd=folder, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime


def main(program: str, node_count: str = "1000000") -> None:
    command = [os.path.abspath(program), "layout", "edges.txt", "-o"]
    python = [sys.executable, "-c"]
    start = "import numpy, orograph; land = orograph.Map(numpy.load('edges.npy'))"
    contenders = {
        "orograph layout -o map.oro": [*command, "map.oro"],
        "Map(array).save('map.oro')": [*python, f"{start}; land.save('map.oro')"],
        "orograph layout -o map.parquet": [*command, "map.parquet"],
        "Map(array).save('map.parquet')": [*python, f"{start}; land.save('map.parquet')"],
        "Map(array).positions": [*python, f"{start}; land.positions"],
        "Map(array)": [*python, start],
    }
    with tempfile.TemporaryDirectory() as folder:
        pairs = planted_pairs(int(node_count))
        np.save(f"{folder}/edges.npy", pairs)
        np.savetxt(f"{folder}/edges.txt", pairs, fmt="%d")
        rounds = [[cost(arguments, folder) for arguments in contenders.values()] for _ in range(RUNS)]
    print(f"{'Median of ' + str(RUNS):32} {'clock':>8} {'CPU':>8}")
    for name, costs in zip(contenders, zip(*rounds, strict=True), strict=True):
        clock, processor = map(statistics.median, zip(*costs, strict=True))
        print(f"{name:32} {clock:6.2f} s {processor:6.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
