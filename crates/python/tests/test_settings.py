import networkx as nx
import numpy as np
import pytest

import orograph
from orograph import Map, OrographWarning, SettingError


def test_every_setting_of_the_command_is_reachable(command, tmp_path):
    (tmp_path / "all.toml").write_text(command("settings"))
    listed, section = [], ""
    for line in (tmp_path / "all.toml").read_text().splitlines():
        if line.startswith("["):
            section = line.strip("[]")
        elif section and " = " in line and not line.startswith("#"):
            listed.append(f"{section}.{line.split(' = ')[0]}")
    known = orograph.settings()
    assert list(known) == listed
    defaults = {key: setting.default for key, setting in known.items()}
    keywords = {setting.keyword: setting.default for setting in known.values()}
    assert len(keywords) == len(known)
    assert Map([(0, 1)], **keywords).settings == defaults
    assert Map([(0, 1)], settings=tmp_path / "all.toml").settings == defaults


def test_keywords_win_over_mappings_and_files(karate, tmp_path):
    (tmp_path / "own.toml").write_text("[terrain]\nheight = 2\nsigma = 3\n")
    for given in [
        tmp_path / "own.toml",
        {"terrain": {"height": 2, "sigma": 3}},
        {"terrain.height": 2, "terrain_sigma": 3},
    ]:
        values = Map(karate, settings=given, terrain_height=np.float32(0.3), layout_seed=8, seed=7).settings
        assert [
            values[key] for key in ["terrain.height", "terrain.sigma", "cluster.seed", "layout.seed"]
        ] == [0.3, 3, 7, 8]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"colour": "club"}, r"no setting `colour`\ndid you mean color\?"),
        ({"terain_height": 2}, r"did you mean terrain_height\?"),
        ({"settings": {"terrain.hieght": 2}}, r"did you mean terrain\.height\?"),
        ({"max_size": 2}, r"did you mean cluster_max_size\?"),
        ({"view": "treemop"}, r"did you mean treemap\? give one of landscape"),
        ({"terrain_height": 9}, "terrain_height cannot be 9\ngive a number from 0 to 3"),
        ({"terrain_height": float("nan")}, "cannot be nan"),
        ({"terrain_height": True}, "cannot be True"),
        ({"seed": -1}, "cannot be -1"),
        ({"seed": 1.5}, "cannot be 1.5"),
        ({"color": ["red", "blue"]}, "nodes_color cannot take a list"),
        ({"color": {0: "red"}}, "nodes_color cannot take a dict"),
        ({"color": "clubb"}, "(?s)nodes_color.*club"),
        ({"clusters": "clubb"}, "(?s)`clubb`.*club"),
        ({"clusters": "club", "clustering": "louvain"}, "more than one hierarchy"),
        ({"selection_nodes": [99]}, "no node is called `99`"),
        ({"input_snapshots": ["more.gml"]}, "only with files"),
        ({"settings": "none.toml"}, "none.toml"),
    ],
)
def test_a_wrong_setting_names_the_nearest(karate, keywords, message):
    with pytest.raises(SettingError, match=message):
        Map(karate, **keywords)


def test_settings_take_node_objects():
    graph = nx.path_graph([(0, 0), 1, "1", "a,b"])
    land = Map(graph)
    for node in graph:
        for hidden in [node, [node]]:
            assert set(graph) - set(
                land.replace(filter_hidden=hidden, filter_keep_isolated=True).positions
            ) == {node}


def test_replace_changes_a_copy(karate):
    land = Map(karate, color="club")
    other = land.replace(color=None, theme="night")
    assert (land.settings["nodes.color"], other.settings["nodes.color"]) == ("club", "cluster")
    assert np.array_equal(land.coordinates, other.coordinates)
    assert not np.array_equal(land.coordinates, land.replace(seed=2).coordinates)
    with pytest.raises(SettingError, match="input_weight cannot change"):
        land.replace(weight=None)


def test_a_file_can_be_read_again_in_another_way(tmp_path):
    (tmp_path / "edges.csv").write_text("source,target,weight\na,b,2\n")
    land = Map(tmp_path / "edges.csv")
    assert [own.nodes["strength"][0].as_py() for own in [land, land.replace(weight=None)]] == [2, 1]


def test_a_filter_that_leaves_nothing_warns(karate):
    with pytest.warns(OrographWarning, match="no node passes"):
        land = Map(karate, filter_core=30)
    assert (land.positions, land.nodes.num_rows, land.edges.num_rows, land.clusters.num_rows) == ({}, 0, 0, 0)
