"""Graphs of NetworkX, igraph and SciPy, arrays, lists and files."""

import datetime
import decimal
import enum
import fractions

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from orograph import InputError, Map, OrographWarning


def rows(table, *names):
    return list(zip(*(table[name].to_pylist() for name in names), strict=True))


class Alike:
    def __repr__(self):
        return "same"


@pytest.mark.filterwarnings("ignore::orograph.OrographWarning")
@pytest.mark.parametrize(
    "nodes",
    [
        ["1", 1, "'1'", 1.5, "1.5"],
        [(0, 1), "(0, 1)", frozenset([2]), b"bytes", datetime.date(2020, 1, 1)],
        ["", " ", "a", "a ", "a\nb", "\0", "\udc80", "\\udc80", "東京"],
        [Alike(), Alike(), Alike(), "same", "same #2"],
        [5, -3, 2**40, 2**80],
        [True, False, "True"],
        list(enum.IntEnum("Level", "LOW MIDDLE HIGH")),
    ],
)
def test_any_hashable_is_a_node_of_its_own(nodes):
    land = Map(nx.cycle_graph(nodes))
    assert [(type(node), node) for node in land.positions] == [(type(node), node) for node in nodes]
    assert len({tuple(point) for point in land.positions.values()}) == len(nodes)
    assert len(set(land.nodes["id"].to_pylist())) == len(nodes)
    assert land.nodes["degree"].to_pylist() == [2] * len(nodes)


def test_isolated_nodes_are_kept_unless_that_is_turned_off():
    graph = nx.Graph([("a", "b")])
    graph.add_node("alone")
    assert list(Map(graph).positions) == ["a", "b", "alone"]
    with pytest.warns(OrographWarning, match="without edges were dropped"):
        assert list(Map(graph, input_keep_isolated=False).positions) == ["a", "b"]
    assert list(Map(nx.empty_graph(1)).positions) == [0]


def test_a_directed_multigraph_keeps_every_edge():
    graph = nx.MultiDiGraph([(1, 2, {"weight": 2}), (1, 2, {"weight": 0.5}), (2, 1), (3, 3)])
    with pytest.warns(OrographWarning) as caught:
        land = Map(graph)
    assert rows(land.edges, "source", "target", "weight", "directed") == [
        (1, 2, 2, True),
        (1, 2, 0.5, True),
        (2, 1, 1, True),
        (3, 3, 1, True),
    ]
    assert [str(warning.message) for warning in caught] == land.warnings
    assert {warning.filename for warning in caught} == {__file__}
    for topic in ["without a weight", "self-loops", "repeat another"]:
        assert any(topic in note for note in land.warnings)


def test_the_keys_of_a_multigraph_are_no_weights():
    assert Map(nx.MultiGraph([(1, 2), (2, 3)]).edges).edges.column_names == ["source", "target"]


def test_attributes_keep_their_types():
    graph = nx.path_graph("abc")
    given = {
        "whole": ([1, np.int8(2), None], [1, 2, None]),
        "real": ([np.float32(0.1), decimal.Decimal("2.5"), fractions.Fraction(1, 4)], [0.1, 2.5, 0.25]),
        "gaps": ([float("nan"), pd.NA, 3.5], [None, None, 3.5]),
        "flag": ([True, np.False_, pd.NaT], [True, False, None]),
        "zip": (["01234", "2", "3"], ["01234", "2", "3"]),
        "long": ([2**70, 2**70 + 1, 2**70 + 2], [str(2**70 + step) for step in range(3)]),
        "tags": ([["p", "q"], ("r",), []], ["p; q", "r", None]),
        7: ([{"inner": 1}, {}, {"inner": 3}], None),
    }
    for name, (values, _) in given.items():
        nx.set_node_attributes(graph, dict(zip(graph, values, strict=True)), name)
    nodes = Map(graph).nodes
    for name, (_, expected) in given.items():
        assert expected is None or nodes[name].to_pylist() == expected, name
    assert nodes["7.inner"].to_pylist() == [1, None, 3]
    assert str(nodes["whole"].type) == "int64"


def test_a_mixed_attribute_becomes_text_with_a_warning():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 1, "b": "many", "c": 2.5}, "amount")
    with pytest.warns(OrographWarning, match="`many` in `amount` on row 1"):
        assert Map(graph).nodes["amount"].to_pylist() == ["1", "many", "2.5"]


def test_an_attribute_gives_way_to_a_computed_column():
    graph = nx.path_graph("ab")
    nx.set_node_attributes(graph, {"a": "BSc", "b": "MSc"}, "degree")
    assert rows(Map(graph).nodes, "degree", "degree_2") == [(1, "BSc"), (1, "MSc")]


def test_an_attribute_that_holds_itself_or_raises_does_no_harm():
    class Mute:
        def __str__(self):
            raise KeyError("no words")

    graph = nx.path_graph("ab")
    graph.nodes["a"]["own"] = graph.nodes["a"]
    assert "own.own.own.own" in Map(graph).nodes.column_names
    graph.nodes["b"]["mute"] = Mute()
    with pytest.raises(KeyError, match="no words"):
        Map(graph)


def test_the_weight_is_guessed_chosen_or_left_out():
    graph = nx.Graph([("a", "b", {"count": 3, "km": 7}), ("b", "c", {"count": 4, "km": 8})])
    with pytest.warns(OrographWarning, match="taken as the weight; set input_weight"):
        assert Map(graph).edges["weight"].to_pylist() == [3, 4]
    assert Map(graph, weight="km").edges["weight"].to_pylist() == [7, 8]
    assert "weight" not in Map(graph, weight=None).edges.column_names
    with pytest.raises(InputError, match="names no column: `miles`\nthere are `count`, `km`"):
        Map(graph, weight="miles")
    with pytest.raises(InputError, match="row 1: the weight `heavy` is not a number"):
        Map([("a", "b", 1), ("b", "c", "heavy")])


def test_dates_on_edges_can_be_filtered():
    days = [datetime.date(2019, 5, 1), datetime.date(2021, 5, 1)]
    with pytest.warns(OrographWarning, match="time"):
        land = Map([("a", "b", {"date": days[0]}), ("b", "c", {"date": days[1]})])
    assert rows(land.replace(filter_time="2021").edges, "source", "target") == [("b", "c")]


def test_igraph_keeps_the_order_of_its_vertices():
    graph = igraph.Graph(4, [(3, 0), (0, 1)], directed=True, edge_attrs={"weight": [2, 3]})
    graph.vs["team"] = ["red", None, "blue", "red"]
    land = Map(graph)
    assert rows(land.nodes, "id", "team") == [(0, "red"), (1, None), (2, "blue"), (3, "red")]
    assert rows(land.edges, "source", "target", "weight", "directed") == [(3, 0, 2, True), (0, 1, 3, True)]
    graph.vs["name"] = ["z", "y", "x", "w"]
    assert list(Map(graph).positions) == ["z", "y", "x", "w"]
    graph.vs["name"] = ["z", "z", "x", "w"]
    with pytest.warns(OrographWarning, match="go by their numbers"):
        assert rows(Map(graph).nodes, "id", "label") == [(0, "z"), (1, "z"), (2, "x"), (3, "w")]


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csc_matrix, sparse.lil_array, sparse.dok_array])
def test_a_matrix_is_undirected_if_it_is_symmetric(kind):
    land = Map(kind(np.array([[0, 2, 0], [2, 0, 0], [0, 0, 0]])))
    assert list(land.positions) == [0, 1, 2]
    assert land.edges.to_pylist() == [{"source": 0, "target": 1, "weight": 2}]
    edges = Map(kind(np.array([[0, 2], [3, 0]]))).edges
    assert rows(edges, "source", "target", "weight", "directed") == [(0, 1, 2, True), (1, 0, 3, True)]


def test_repeats_and_zeros_in_a_matrix_count_as_in_scipy():
    matrix = sparse.coo_array(([1, 2, 0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    assert rows(Map(matrix).edges, "source", "target", "weight") == [(0, 1, 3)]
    assert matrix.nnz == 3


PAIRS = np.array([[30, 10], [10, 20], [20, 30], [30, 40]])


@pytest.mark.parametrize(
    "edges",
    [
        PAIRS.astype(np.uint8),
        PAIRS.astype(">i4"),
        PAIRS.astype(float),
        PAIRS.astype(object),
        np.asfortranarray(PAIRS),
        np.repeat(PAIRS, 2, axis=0)[::2],
        PAIRS.tolist(),
        [tuple(pair) for pair in PAIRS],
    ],
)
def test_pairs_may_have_any_type_and_order_in_memory(edges):
    land = Map(edges)
    assert list(land.positions) == [10, 20, 30, 40]
    assert rows(land.edges, "source", "target") == [tuple(pair) for pair in PAIRS.tolist()]


def test_arrays_may_have_any_ids_and_weights():
    assert list(Map(np.array([[5, -2], [-2, 2**62]])).positions) == [-2, 5, 2**62]
    assert set(Map(np.array([[1, 2**63 + 1]], np.uint64)).positions) == {1, 2**63 + 1}
    assert list(Map(np.array([["b", "a"], ["a", "c"]])).positions) == ["b", "a", "c"]
    assert Map(np.array([[0, 1, 0.25], [1, 2, 4]])).edges["weight"].to_pylist() == [0.25, 4]
    assert list(Map((node, node + 1) for node in range(2)).positions) == [0, 1, 2]
    with pytest.warns(OrographWarning, match="3 by 3 array was taken as three edges"):
        Map(np.array([[0, 1, 1], [1, 2, 1], [2, 0, 1]]))


@pytest.mark.parametrize(
    ("graph", "problem"),
    [
        (nx.Graph(), "no nodes"),
        (igraph.Graph(), "no nodes"),
        ([], "no nodes"),
        (np.zeros((0, 2)), "no nodes"),
        (pd.DataFrame({"source": [], "target": []}), "no nodes"),
        (np.arange(4), r"shape \(4,\)"),
        (np.ones((5, 5)), "csr_array"),
        (np.ones((2, 9)), r"array\.T"),
        (np.array([[0, 1], [1, 2.5]]), "edge 1 are no whole numbers"),
        (np.array([[0, np.nan]]), "edge 0 are no whole numbers"),
        (np.array([[0, np.inf]]), "edge 0 are no whole numbers"),
        (np.array([[0, 1j]]), "complex"),
        (np.ma.masked_equal([[0, 1], [1, 2]], 2), "masked"),
        (sparse.csr_array((2, 3)), "must be square"),
        (sparse.coo_array((10**10, 10**10)), "more than the limit"),
        (["ab", "cd"], "item 0 is no edge"),
        ([(1, 2), (1, 2, 3, 4)], "item 1 is no edge"),
        ([(1, None)], "None or NaN"),
        ([([1], 2)], "hashable"),
        ([(0, 1, dict.fromkeys(range(5000), 1))], "more than 4096 attributes"),
    ],
)
def test_bad_graphs_are_refused(graph, problem):
    with pytest.raises(InputError, match=problem):
        Map(graph)


@pytest.mark.parametrize("graph", [None, 7, {"a": ["b"]}, b"a b"])
def test_other_things_are_no_graphs(graph):
    with pytest.raises(TypeError, match="is no graph"):
        Map(graph)


def test_a_file_has_strings_as_nodes(tmp_path, monkeypatch):
    (tmp_path / "edges.txt").write_text("2 1\n1 3\n")
    (tmp_path / "nodes.csv").write_text("id,team\n1,red\n2,red\n3,blue\n")
    monkeypatch.chdir(tmp_path)
    assert list(Map("edges.txt").positions) == ["1", "2", "3"]
    for nodes in ["nodes.csv", pd.read_csv("nodes.csv")]:
        assert Map(tmp_path / "edges.txt", nodes).nodes["team"].to_pylist() == ["red", "red", "blue"]


def test_bad_files_are_refused(tmp_path):
    with pytest.raises(FileNotFoundError):
        Map(tmp_path / "none.gml")
    (tmp_path / "cut.graphml").write_text('<graphml>\n<graph><node id="a"')
    with pytest.raises(InputError, match=r"cut\.graphml:2"):
        Map(tmp_path / "cut.graphml")
    with pytest.raises(InputError):
        Map(tmp_path)
