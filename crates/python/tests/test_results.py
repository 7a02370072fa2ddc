"""Positions and tables, against the command and against NetworkX."""

import doctest
import importlib
import pkgutil

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow.parquet
import pytest

import orograph
from orograph import Map, SettingError


def assert_is_laid_out_as_by_command(land, command, file, *flags):
    command("layout", file, "-o", file.with_name("out.parquet"), *flags)
    (written,) = [
        path for path in file.parent.glob("out*.parquet") if "x" in pyarrow.parquet.read_schema(path).names
    ]
    theirs = pyarrow.parquet.read_table(written)
    assert theirs["id"].to_pylist() == [str(node) for node in land.positions]
    # Files have the nodes about 40 points apart.
    scaled = land.coordinates * 40 * np.sqrt(len(land.positions))
    np.testing.assert_allclose(scaled, np.column_stack([theirs["x"], theirs["y"]]), atol=2e-3)


def test_a_graph_is_laid_out_as_by_the_command(command, tmp_path):
    graph = nx.les_miserables_graph()
    graph.add_node("Nobody")
    nx.write_graphml(graph, tmp_path / "in.graphml")
    assert_is_laid_out_as_by_command(Map(graph), command, tmp_path / "in.graphml")
    assert_is_laid_out_as_by_command(Map(graph, seed=5), command, tmp_path / "in.graphml", "--seed", 5)


@pytest.mark.parametrize(
    "kind", [np.asarray, np.ndarray.tolist, lambda pairs: pd.DataFrame(pairs, columns=["source", "target"])]
)
def test_pairs_are_laid_out_as_by_the_command(command, tmp_path, kind):
    pairs = np.random.default_rng(1).permutation(nx.powerlaw_cluster_graph(3000, 3, 0.5, seed=1).edges) * 3
    np.savetxt(tmp_path / "in.txt", pairs, fmt="%d")
    assert_is_laid_out_as_by_command(Map(kind(pairs)), command, tmp_path / "in.txt")


def test_the_number_of_threads_changes_nothing(caves):
    assert np.array_equal(Map(caves, threads=1).coordinates, Map(caves, threads=5).coordinates)


def test_positions_agree_with_the_node_table(karate):
    land = Map(karate)
    assert land.nodes["id"].to_pylist() == list(land.positions) == list(karate)
    assert np.array_equal(list(land.positions.values()), np.column_stack([land.nodes["x"], land.nodes["y"]]))
    assert np.linalg.norm(land.coordinates, axis=1).max() <= 1
    land.positions[0] += 5
    assert abs(land.coordinates[0, 0]) <= 1


def test_a_layout_in_space_has_a_third_coordinate(caves):
    land = Map(caves, layout="spheres")
    assert land.positions[0].shape == (3,)
    assert np.array_equal(land.nodes["z"], land.coordinates[:, 2]) and np.ptp(land.coordinates[:, 2]) > 0.1


def test_measures_agree_with_networkx(karate):
    land = Map(karate)
    expected = {
        "degree": dict(karate.degree),
        "strength": dict(karate.degree(weight="weight")),
        "pagerank": nx.pagerank(karate, tol=1e-10),
        "coreness": nx.core_number(karate),
        "clustering": nx.clustering(karate),
    }
    for name, values in expected.items():
        np.testing.assert_allclose(
            land.nodes[name], [values[node] for node in karate], atol=1e-6, err_msg=name
        )
    betweenness = nx.betweenness_centrality(karate, normalized=False)
    np.testing.assert_allclose(land.measure("betweenness")["betweenness"], list(betweenness.values()))
    with pytest.raises(SettingError, match=r"did you mean betweenness\?"):
        land.measure("betweeness")


def test_the_cluster_table_is_the_hierarchy_of_the_nodes():
    land = Map(nx.powerlaw_cluster_graph(1500, 2, 0.7, seed=1))
    nodes, clusters = land.nodes.to_pandas(), land.clusters.to_pandas().set_index("id")
    assert clusters.index.is_unique and clusters["level"].max() > 1
    tops, inner = clusters[clusters["level"] == 1], clusters[clusters["level"] > 1]
    assert tops["parent"].isna().all()
    assert nodes["cluster"].value_counts().to_dict() == tops["size"].to_dict()
    assert list(tops.loc[nodes["cluster"], "name"]) == list(nodes["cluster_name"])
    for sizes in [nodes["lowest_cluster"].value_counts(), inner.groupby("parent")["size"].sum()]:
        assert list(clusters.loc[sizes.index, "size"]) == list(sizes)
    own = clusters.loc[nodes["lowest_cluster"], ["x", "y", "radius"]].to_numpy()
    assert (np.linalg.norm(land.coordinates - own[:, :2], axis=1) <= own[:, 2] + 1e-5).all()

    alone = land.replace(hierarchy_alone=tops["key"].iloc[2])
    assert set(alone.positions) == set(nodes["id"][nodes["cluster"] == tops.index[2]])


def test_a_graph_that_is_not_divided_is_one_cluster():
    land = Map(nx.complete_graph(4))
    assert land.clusters["size"].to_pylist() == [4]
    assert set(land.nodes["cluster"].to_pylist()) == set(land.clusters["id"].to_pylist())
    assert repr(land) == "<orograph.Map of 4 nodes, 6 edges and 1 cluster>"


def test_clusters_may_come_from_an_attribute(karate):
    nodes = Map(karate, clusters="club").nodes
    assert nodes["cluster_name"].to_pylist() == nodes["club"].to_pylist()


def test_a_filter_applies_to_all_results(karate):
    land, core = Map(karate, filter_core=4), nx.k_core(karate, 4)
    assert land.nodes["id"].to_pylist() == list(land.positions) == sorted(core)
    assert land.edges.num_rows == core.number_of_edges()


def test_the_examples_in_the_docstrings_hold():
    names = ["orograph", *(f"orograph.{module.name}" for module in pkgutil.iter_modules(orograph.__path__))]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 5
    assert sum(result.failed for result in results) == 0


@pytest.mark.filterwarnings("ignore:the times of the edges")
def test_a_comparison_keeps_the_order_of_the_nodes():
    edges = [(0, 9, {"year": 1990}), (1, 2, {"year": 2001}), (2, 3, {"year": 2002}), (3, 4, {"year": 2002})]
    land = Map(edges, filter_compare="2001", filter_time="2002")
    assert land.nodes["id"].to_pylist() == list(land.positions) == [1, 2, 3, 4]
    assert land.nodes["status"].to_pylist() == ["lost", "kept", "gained", "gained"]
