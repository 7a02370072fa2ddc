"""The example notebook and the code in the manual."""

import re
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).parents[3]


def test_the_example_notebook_runs(tmp_path, monkeypatch):
    for variable in ["IPYTHONDIR", "JUPYTER_DATA_DIR"]:
        monkeypatch.setenv(variable, str(tmp_path / "state"))
    notebook = nbformat.read(ROOT / "examples/python/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    assert sum(data.get("text/html", "").startswith("<iframe") for data in shown) == 3
    assert sum("image/png" in data for data in shown) == 1
    assert not any("Warning" in output.get("text", "") for output in outputs)
    assert {path.suffix for path in tmp_path.glob("les-miserables.*")} == {".html", ".svg"}


@pytest.mark.filterwarnings("ignore::orograph.OrographWarning")
def test_the_code_in_the_manual_runs(tmp_path, monkeypatch):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OROGRAPH", "true")
    exec("".join(blocks), {})  # noqa: S102
    assert len(blocks) >= 4 and (tmp_path / "map.html").exists()
