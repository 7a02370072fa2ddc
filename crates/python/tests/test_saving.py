import base64
import html.parser
import io
import json
import os
import sys
import xml.etree.ElementTree

import networkx as nx
import numpy as np
import PIL.Image
import pytest

import orograph
from orograph import ExplorerError, ExportError, Map, WriteError


@pytest.fixture(scope="module")
def land():
    return Map(nx.karate_club_graph(), color="club")


@pytest.mark.parametrize("extension", ["svg", "png", "glb"])
def test_figures_and_models_are_those_of_the_command(land, command, tmp_path, extension):
    nx.write_graphml(nx.karate_club_graph(), tmp_path / "in.graphml")
    theirs = tmp_path / f"theirs.{extension}"
    command("export", tmp_path / "in.graphml", "-o", theirs, "--size", "640x480", "--set", "nodes.color=club")
    assert land.save(tmp_path / f"ours.{extension}", size=(640, 480)).read_bytes() == theirs.read_bytes()


def test_other_formats_are_written(land, tmp_path):
    assert land.save(str(tmp_path / "map.pdf")).read_bytes().startswith(b"%PDF")
    assert PIL.Image.open(land.save(tmp_path / "map.PNG", size=(200, 100))).size == (200, 100)
    graph = nx.read_graphml(land.save(tmp_path / "map.graphml"))
    assert graph.number_of_edges() == 78 and {"x", "y", "club"} <= set(graph.nodes["0"])


@pytest.mark.parametrize("view", orograph.settings()["view.kind"].choices)
def test_every_view_is_drawn(land, tmp_path, view):
    figure = xml.etree.ElementTree.parse(land.replace(view=view).save(tmp_path / "map.svg"))
    assert len(list(figure.iter())) > 34


def test_a_project_opens_here_and_in_the_command(land, command, tmp_path):
    again = Map(land.save(tmp_path / "map.oro"))
    assert again.settings == land.settings and np.array_equal(again.coordinates, land.coordinates)
    assert json.loads(command("info", tmp_path / "map.oro", "--json"))["nodes"] == 34


def test_a_failure_leaves_the_old_file_whole(land, tmp_path):
    for name, size in [
        ("old.png", (10**6, 10**6)),
        ("old.svg", (1, 1)),
        ("old.pdf", (-1, 5)),
        ("old.docx", (99, 99)),
    ]:
        (tmp_path / name).write_text("old")
        with pytest.raises(ValueError, match="size|pixels|format"):
            land.save(tmp_path / name, size=size)
        assert (tmp_path / name).read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 4
    with pytest.raises(WriteError, match="cannot write it"):
        land.save(tmp_path / "none" / "map.svg")


def test_files_that_were_read_are_not_written_over(tmp_path):
    edges, nodes = tmp_path / "edges.json", tmp_path / "nodes.json"
    edges.write_text('[{"source": "a", "target": "b"}]')
    nodes.write_text('[{"id": "a", "age": 1}, {"id": "b", "age": 2}]')
    for land, read in [
        (Map(edges), edges),
        (Map(edges, {"id": ["a", "b"], "age": [1, 2]}), edges),
        (Map(edges, nodes), nodes),
        (Map([("a", "b")], nodes), nodes),
    ]:
        with pytest.raises(ExportError, match="would be written over"):
            land.save(read)


class Tags(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.found = []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


def test_the_page_is_one_file(land, tmp_path):
    page = land.save(tmp_path / "map.html").read_text(encoding="utf-8")
    assert [path.name for path in tmp_path.iterdir()] == ["map.html"]
    assert page == land.to_html() and page.lower().startswith("<!doctype html")
    scripts = [attributes for tag, attributes in Tags(page).found if tag == "script"]
    assert scripts and not any("src" in attributes for attributes in scripts)


def test_the_page_is_in_a_sandbox_in_a_notebook():
    land = Map([('"></iframe><script>alert(1)</script>', "&amp;")])
    ((tag, attributes),) = Tags(land._repr_html_()).found
    assert tag == "iframe" and attributes["srcdoc"] == land.to_html(size=(1000, 600))
    assert "allow-scripts" in attributes["sandbox"] and "allow-same-origin" not in attributes["sandbox"]


def test_the_page_of_a_file_is_that_of_the_command(command, tmp_path):
    nx.write_graphml(nx.karate_club_graph(), tmp_path / "karate.graphml")
    command("export", tmp_path / "karate.graphml", "-o", tmp_path / "theirs.html")
    assert Map(tmp_path / "karate.graphml").to_html().encode() == (tmp_path / "theirs.html").read_bytes()


def test_a_view_without_a_page_is_a_figure_in_a_notebook(land):
    treemap = land.replace(view="treemap")
    ((tag, attributes),) = Tags(treemap._repr_html_()).found
    figure = base64.b64decode(attributes["src"].removeprefix("data:image/png;base64,"))
    assert tag == "img" and PIL.Image.open(io.BytesIO(figure)).size == (1000, 600)
    with pytest.raises(orograph.SettingError, match="only the landscape"):
        treemap.to_html()


def test_what_a_page_leaves_out_is_a_warning(tmp_path):
    land = Map(nx.gnm_random_graph(30_000, 300_000, seed=1), page_megabytes=3.5)
    with pytest.warns(orograph.OrographWarning) as caught:
        assert land.save(tmp_path / "map.html").stat().st_size <= 3.5e6
    assert any("distinct edges" in str(warning.message) for warning in caught)


def explorer(tmp_path, monkeypatch, code):
    """Puts a stand-in for the explorer on the path."""
    program = tmp_path / "orograph"
    program.write_text(f"#!{sys.executable}\nimport os, pathlib, sys, time\n{code}\n")
    program.chmod(0o755)
    monkeypatch.delenv("OROGRAPH")
    monkeypatch.setenv("PATH", str(tmp_path))


def test_the_explorer_gets_a_project_that_the_command_reads(land, tmp_path, monkeypatch):
    real, figure = os.environ["OROGRAPH"], tmp_path / "theirs.svg"
    explorer(
        tmp_path,
        monkeypatch,
        f"os.execv({real!r}, ['orograph', 'export', '-o', {str(figure)!r}, *sys.argv[1:]])",
    )
    land.explore(wait=True)
    assert figure.read_bytes() == land.save(tmp_path / "ours.svg").read_bytes()


def test_the_explorer_stays_open_and_can_read_after_the_call(land, tmp_path, monkeypatch):
    os.mkfifo(pipe := tmp_path / "pipe")
    explorer(tmp_path, monkeypatch, f"open({str(pipe)!r}, 'wb').write(sys.stdin.buffer.read())")
    land.explore()
    assert pipe.read_bytes() == land.save(tmp_path / "map.oro").read_bytes()


def test_an_explorer_that_is_missing_or_fails_raises(land, tmp_path, monkeypatch):
    explorer(tmp_path, monkeypatch, "sys.exit('there is no display')")
    with pytest.raises(ExplorerError, match="status 1\nthere is no display"):
        land.explore(wait=True)
    (tmp_path / "orograph").unlink()
    with pytest.raises(ExplorerError, match="not found"):
        land.explore()
