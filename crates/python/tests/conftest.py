import os
import subprocess

import networkx as nx
import pytest


@pytest.fixture
def command():
    """Runs the desktop command, whose path is in the environment variable OROGRAPH."""

    def run(*arguments):
        done = subprocess.run(
            [os.environ["OROGRAPH"], *map(str, arguments)], capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def karate():
    return nx.karate_club_graph()


@pytest.fixture
def caves():
    """Six cliques of ten in a ring."""
    return nx.connected_caveman_graph(6, 10)
