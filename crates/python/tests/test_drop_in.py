import random

import igraph
import matplotlib.figure
import networkx as nx
import numpy as np
import pytest

import orograph


def test_networkx_draws_the_layout():
    graph = nx.grid_2d_graph(5, 5)
    positions, axes = orograph.layout(graph), matplotlib.figure.Figure().subplots()
    nx.draw(graph, positions, ax=axes)
    assert type(positions) is dict and list(positions) == list(graph)
    assert np.array_equal(axes.collections[0].get_offsets(), orograph.Map(graph).coordinates)


def test_the_layout_takes_the_arguments_of_networkx(karate):
    plain = np.array(list(orograph.layout(karate).values()))
    assert np.allclose(list(orograph.layout(karate, scale=3, center=(1, 2)).values()), 3 * plain + [1, 2])
    assert not np.allclose(list(orograph.layout(karate, weight=None).values()), plain)
    assert np.ptp(list(orograph.layout(karate, dim=3).values()), axis=0).min() > 0.1
    assert len(orograph.layout(nx.path_graph(3), weight="weight")) == 3
    for wrong in [{"dim": 4}, {"center": (1, 2, 3)}, {"scale": float("inf")}, {"threads": 0}]:
        with pytest.raises(ValueError, match=next(iter(wrong))):
            orograph.layout(karate, **wrong)


@pytest.mark.parametrize("make", [int, np.int64, random.Random, np.random.RandomState, np.random.default_rng])
def test_a_seed_fixes_the_layout(karate, make):
    first, again, other = (orograph.layout(karate, seed=make(seed))[0] for seed in [4, 4, 5])
    assert np.array_equal(first, again) and not np.array_equal(first, other)


def test_communities_are_a_partition_as_good_as_louvain(karate):
    found = orograph.communities(karate)
    assert nx.community.is_partition(karate, found)
    assert [len(own) for own in found] == sorted(map(len, found), reverse=True)
    louvain = nx.community.louvain_communities(karate, seed=1)
    assert nx.community.modularity(karate, found) >= nx.community.modularity(karate, louvain) - 1e-9
    assert len(orograph.communities(karate, resolution=3)) > len(found)
    groups = orograph.Map(karate).nodes.to_pandas().groupby("cluster")["id"]
    assert sorted(map(sorted, found)) == sorted(list(ids) for _, ids in groups)


def test_a_deeper_level_divides_the_communities():
    graph = nx.powerlaw_cluster_graph(1500, 2, 0.7, seed=1)
    tops, inner = orograph.communities(graph), orograph.communities(graph, level=2)
    assert len(inner) > len(tops) and all(any(own <= top for top in tops) for own in inner)
    with pytest.raises(ValueError, match="level"):
        orograph.communities(graph, level=0)


def test_lone_nodes_are_communities_of_their_own():
    assert orograph.communities(nx.empty_graph("abc")) == [{"a"}, {"b"}, {"c"}]


def test_igraph_gets_its_own_types_in_the_order_of_its_vertices(caves):
    order = np.random.default_rng(1).permutation(len(caves)).tolist()
    graph = igraph.Graph(len(caves), [(order[a], order[b]) for a, b in caves.edges])
    graph.vs["name"] = [str(order.index(vertex)) for vertex in range(len(caves))]
    layout, clustering = orograph.layout(graph), orograph.communities(graph)
    assert isinstance(layout, igraph.Layout) and np.array_equal(
        layout.coords, orograph.Map(graph).coordinates
    )
    assert sorted(map(sorted, clustering)) == sorted(sorted(order[at : at + 10]) for at in range(0, 60, 10))
    assert clustering.modularity > 0.8
    with pytest.raises(orograph.SettingError, match="each of its 60 vertices"):
        orograph.layout(graph, filter_hidden="3")


def test_empty_graphs_give_empty_results():
    assert (orograph.layout(nx.Graph()), orograph.communities(nx.Graph())) == ({}, [])
    assert (len(orograph.layout(igraph.Graph())), len(orograph.communities(igraph.Graph()))) == (0, 0)


def test_igraph_may_have_its_weights_as_a_list():
    ring = igraph.Graph.Ring(4)
    for weights, expected in [([9, 1, 9, 1], [[0, 1], [2, 3]]), ([1, 9, 1, 9], [[0, 3], [1, 2]])]:
        found = orograph.communities(ring, weights=weights)
        assert list(found) == expected and found.modularity == pytest.approx(0.4)
    assert found.graph is ring and ring.edge_attributes() == []
    with pytest.raises(ValueError, match="2 weights for 4 edges"):
        orograph.layout(ring, weights=[1, 2])
