"""Edge tables and node tables."""

import datetime
import uuid

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from orograph import InputError, Map, OrographWarning

TOKYO = datetime.timezone(datetime.timedelta(hours=9))
EDGES = {"source": ["ann", "bob", "cy"], "target": ["bob", "cy", "di"], "weight": [1.5, 2.0, 3.0]}
NODES = {"id": ["di", "cy", "bob", "ann"], "team": ["red", None, "blue", "blue"]}
KINDS = [
    pd.DataFrame,
    lambda columns: pd.DataFrame(columns, dtype=object),
    lambda columns: pd.DataFrame(columns).astype("category"),
    lambda columns: pd.DataFrame(columns).convert_dtypes(dtype_backend="pyarrow"),
    lambda columns: pd.DataFrame(columns).to_records(index=False),
    pl.DataFrame,
    pl.LazyFrame,
    lambda columns: pl.DataFrame(columns).cast({pl.String: pl.Categorical}),
    pa.table,
    pa.record_batch,
    lambda columns: pa.table(columns).to_reader(max_chunksize=1),
]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_table_gives_the_same_map(kind):
    land = Map(kind(EDGES), kind(NODES))
    assert list(land.positions) == ["ann", "bob", "cy", "di"]
    assert land.edges.select(list(EDGES)).to_pydict() == EDGES
    assert land.nodes["team"].to_pylist() == ["blue", "blue", None, "red"]


def test_columns_are_guessed_as_in_a_file_and_each_guess_is_a_warning(tmp_path):
    frame = pd.DataFrame(
        {
            "note": ["p", "q", "r"],
            "caller": ["ann", "bob", "cy"],
            "callee": ["bob", "cy", "ann"],
            "count": [4, 5, 6],
        }
    )
    frame.to_parquet(tmp_path / "calls.parquet")
    with pytest.warns(OrographWarning) as caught:
        land = Map(frame)
    assert any("`count`" in str(warning.message) for warning in caught)
    assert land.edges["source"].to_pylist() == ["ann", "bob", "cy"]
    with pytest.warns(OrographWarning):
        assert Map(tmp_path / "calls.parquet").warnings == land.warnings
    assert Map(frame, source="note", target="callee", weight="count").edges["source"].to_pylist() == list(
        "pqr"
    )
    with pytest.raises(InputError, match="input_source.*`calller`"):
        Map(frame, source="calller")


@pytest.mark.filterwarnings("ignore::orograph.OrographWarning")
@pytest.mark.parametrize(
    "nodes",
    [
        [1, 2, 3],
        ["1", "2", "3"],
        ["007", "7", "0.7"],
        [1e-9, 1.0, 2.5],
        [1, "1", "one"],
        ["1", 1, (1,)],
        [(0, 0), (0, 1), (1, 1)],
        [datetime.date(2020, 1, day) for day in (1, 2, 3)],
        [datetime.datetime(2020, 1, 1, 9, 0, 0, micros, TOKYO) for micros in (0, 1000, 1001)],
        [uuid.UUID(int=number) for number in (1, 2, 3)],
        [b"a", b"\xff", "a"],
        [2**70, 2**70 + 1, 1],
    ],
)
def test_the_nodes_of_a_table_are_its_own_values(nodes):
    land = Map(pd.DataFrame({"source": nodes, "target": nodes[1:] + nodes[:1], "weight": [1, 2, 3]}))
    assert {(type(node), node) for node in land.positions} == {(type(node), node) for node in nodes}
    assert land.nodes["degree"].to_pylist() == [2, 2, 2]


def test_a_string_stays_apart_from_an_object_in_another_column():
    assert set(Map(pd.DataFrame({"source": [1, (2,)], "target": ["1", "b"]})).positions) == {
        1,
        (2,),
        "1",
        "b",
    }
    frame = pd.DataFrame({"source": ["5", "6"], "target": ["6", "7"], "note": [5, "five"]})
    assert set(Map(frame).positions) == {"5", "6", "7"}


def test_ids_that_are_merged_give_a_warning():
    with pytest.warns(OrographWarning, match="print alike are one node"):
        assert set(Map(pd.DataFrame({"source": [1, 2], "target": ["2", "x"]})).positions) == {1, 2, "x"}
    with pytest.warns(OrographWarning, match="spaces around ids"):
        assert set(Map(pd.DataFrame({"source": ["a", "b"], "target": ["b ", "c"]})).positions) == set("abc")


def test_a_column_that_is_skipped_does_not_shift_the_ends():
    table = pa.table({"extra": [{"a": 1}] * 2, "weight": [1, 2], "source": ["1", "2"], "target": ["2", "3"]})
    with pytest.warns(OrographWarning, match="skipped.*`extra`"):
        assert list(Map(table.select([0, 2, 3, 1])).positions) == ["1", "2", "3"]


def test_a_row_without_an_end_gives_no_edge():
    with pytest.warns(OrographWarning, match=r"lack a source or a target.*row 2"):
        land = Map(pd.DataFrame({"source": [1, 2, 9], "target": [2, 3, np.nan]}))
    assert [(type(node), node) for node in land.positions] == [(int, 1), (int, 2), (int, 3), (int, 9)]
    assert land.edges.num_rows == 2
    assert land.nodes["id"].type == pa.int64()


def test_an_index_counts_only_if_it_means_something():
    edges = pd.DataFrame(EDGES)
    assert Map(edges.iloc[[2, 0]]).edges.column_names == list(EDGES)
    assert Map(edges.set_index(["source", "target"])).edges.to_pydict() == EDGES
    nodes = pd.DataFrame(NODES)
    indexed = nodes.set_index("id")
    for table in [indexed, indexed.rename_axis(None), nodes.iloc[[3, 0, 2, 1]], indexed["team"], NODES]:
        assert Map(edges, table).nodes["team"].to_pylist() == ["blue", "blue", None, "red"]


def test_an_adjacency_frame_is_a_matrix(karate):
    with pytest.warns(OrographWarning, match="read as an adjacency matrix"):
        land = Map(nx.to_pandas_adjacency(karate))
    assert list(land.positions) == list(karate)
    assert land.nodes["degree"].to_pylist() == [degree for _, degree in karate.degree]


def test_a_node_table_joins_any_graph_and_may_add_nodes():
    with pytest.warns(OrographWarning, match="on no edge"):
        land = Map(np.array([[1, 2]]), {"id": [2, 1, 3], "age": [20, 10, 30]})
    assert dict(zip(land.positions, land.nodes["age"].to_pylist(), strict=True)) == {1: 10, 2: 20, 3: 30}
    land = Map(nx.path_graph([(0, 0), 1, "1"]), {"id": ["1", 1, (0, 0)], "age": [3, 2, 1]})
    assert land.nodes["age"].to_pylist() == [1, 2, 3]
    with pytest.warns(OrographWarning, match="no row in the node table"):
        assert Map(nx.path_graph([1, "1"]), pa.table({"id": ["1"], "age": [3]})).nodes["age"].to_pylist() == [
            None,
            3,
        ]


def test_bad_tables_are_refused():
    with pytest.raises(InputError, match="<node table>.*no value of the column"):
        Map(pd.DataFrame(EDGES), {"id": ["x", "y"], "age": [1, 2]})
    with pytest.raises(InputError, match="cannot be read as a table"):
        Map(pd.DataFrame(EDGES), {"id": ["ann", "bob"], "age": [1]})
    with pytest.raises(InputError, match="cannot be read as a table"):
        Map(pd.DataFrame(EDGES), {"ann": {"age": 1}})
    with pytest.raises(InputError, match="cannot be read as a table"):
        Map(pl.Series([1, 2]))
    with pytest.raises(InputError):
        Map(pd.DataFrame({"only": ["a", "b"]}))
    with pytest.raises(TypeError, match="no node table"):
        Map(pd.DataFrame(EDGES), ["ann"])


@pytest.mark.filterwarnings("ignore:two columns were taken")
def test_columns_may_be_called_by_numbers():
    pairs = [[0, 1], [1, 2]]
    land = Map(pd.DataFrame(pairs), pd.DataFrame([[0, 1], [1, 7], [2, 7]]), id=0, color=1)
    assert land.edges.to_pydict() == {"source": [0, 1], "target": [1, 2]}
    assert land.nodes["column 1"].to_pylist() == [1, 7, 7]
    assert Map(pd.DataFrame(pairs), source=1, target=0).edges.to_pydict() == {
        "source": [1, 2],
        "target": [0, 1],
    }


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("nodes", [[1, 2, 3], ["a", "b", "c"]])
def test_a_list_in_a_cell_has_several_targets(kind, nodes):
    land = Map(kind({"source": nodes[:2], "target": [nodes[1:], nodes[2:]]}))
    assert list(land.positions) == nodes and land.edges.num_rows == 3


@pytest.mark.parametrize("edges", [[], nx.Graph(), pd.DataFrame({"source": [], "target": []})])
def test_a_node_table_alone_is_a_graph(edges):
    with pytest.warns(OrographWarning, match="on no edge"):
        assert list(Map(edges, {"id": [(1,), 2, "c"]}).positions) == [(1,), 2, "c"]
