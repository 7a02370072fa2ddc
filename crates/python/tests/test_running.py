"""Long work: progress, Ctrl-C, threads and processes."""

import concurrent.futures
import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import orograph
from orograph import Map

pytestmark = pytest.mark.filterwarnings("ignore::orograph.OrographWarning")


def random_pairs(node_count):
    return np.random.default_rng(1).integers(node_count, size=(4 * node_count, 2))


def test_progress_goes_to_a_function_or_to_standard_error(capsys):
    pairs, reports = random_pairs(30_000), []
    Map(pairs, progress=lambda *report: reports.append(report))
    assert "Clustering" in dict(reports) and all(0 <= fraction <= 1 for _, fraction in reports)
    Map(pairs)
    assert capsys.readouterr() == ("", "")
    Map(pairs, progress=True)
    out, err = capsys.readouterr()
    assert out == "" and "\rClustering" in err and "%" in err and err.endswith(" \r")


def test_ctrl_c_stops_the_work():
    # Exact betweenness would take many minutes. The child ends well only if the call raises and its threads end.
    code = """
import os, time, numpy as np, orograph, pyarrow
def thread_count():
    return len(os.listdir("/proc/self/task"))
def report(step, _):
    if is_measuring:
        print(step, flush=True)
is_measuring, idle_count = False, thread_count()
pairs = np.random.default_rng(1).integers(200_000, size=(400_000, 2))
land = orograph.Map(pairs, measures_samples=10**9, layout_steps=4, progress=report)
is_measuring = True
try:
    land.measure("betweenness")
except KeyboardInterrupt:
    while thread_count() > idle_count:
        time.sleep(0.05)
    print("stopped", len(orograph.layout([(0, 1)])))
"""
    with subprocess.Popen(
        [sys.executable, "-W", "ignore", "-c", code], stdout=subprocess.PIPE, text=True
    ) as child:
        try:
            assert child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0].endswith("stopped 2\n")
        finally:
            child.kill()


def test_an_interrupted_save_leaves_the_old_file_and_a_usable_map(tmp_path):
    is_armed = threading.Event()

    def interrupt(step, _):
        if is_armed.is_set() and step == "Drawing":
            raise KeyboardInterrupt

    land, figure = Map(random_pairs(3000), progress=interrupt), tmp_path / "map.png"
    figure.write_text("old")
    is_armed.set()
    with pytest.raises(KeyboardInterrupt):
        land.save(figure, size=(3000, 2000))
    is_armed.clear()
    # This takes as long as the drawing that may still be going on.
    assert land.save(tmp_path / "other.png", size=(3000, 2000)).stat().st_size > 1000
    assert figure.read_text() == "old"


def test_the_gil_is_released(tmp_path):
    # Reading waits for a pipe that only another thread of Python fills.
    os.mkfifo(pipe := tmp_path / "nodes.csv")
    code = f"""
import threading, orograph
def fill():
    with open({str(pipe)!r}, "w") as pipe:
        pipe.write("id,age\\na,1\\nb,2\\n")
threading.Thread(target=fill).start()
print(orograph.Map([("a", "b")], {str(pipe)!r}).nodes["age"].to_pylist())
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True, timeout=60) == "[1, 2]\n"


def test_threads_may_share_a_map(caves):
    land = Map(caves)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda seed: land.replace(seed=seed).coordinates, range(8)))
    assert np.array_equal(together, [Map(caves, seed=seed).coordinates for seed in range(8)])


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_can_work(caves):
    expected = orograph.communities(caves)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(orograph.communities, [caves]).get(timeout=60) == expected


def test_other_libraries_are_imported_only_on_demand(tmp_path):
    code = f"""
import sys, orograph
orograph.Map([(0, 1)]).save({str(tmp_path / "map.svg")!r})
print(sorted({{"igraph", "networkx", "pandas", "polars", "pyarrow", "scipy"}} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
