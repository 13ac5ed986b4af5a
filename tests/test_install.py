"""The package in new environments, away from the checkout. Run by make install-test."""

import json
import os
import re
import subprocess
import sys
import tomllib
import venv

import jupytext
import pytest
from nbclient import NotebookClient

from stockcredit.papers import PAPERS
from tools.notebooks import ROOT, chapters, notebook_of

pytestmark = pytest.mark.install
PLAIN_LOCALE = dict(LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", PYTHONPATH="")


def run(folder, *command):
    result = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | PLAIN_LOCALE,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def install(folder, *requirements):
    venv.create(folder / "new env", with_pip=True)
    python = folder / "new env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(folder, python, "-m", "pip", "install", *requirements)
    return python


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(folder, sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("source", ["wheel, lowest versions", "git"])
def test_plain_install(tmp_path, wheel, source):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lowest = [name.replace(">=", "==") for name in project["dependencies"]]
    requirements = [f"git+{ROOT.as_uri()}"] if source == "git" else [wheel, *lowest]
    python = install(tmp_path, *requirements)

    scorecard = run(tmp_path, python, "-m", "stockcredit")
    assert all(paper in scorecard for paper in PAPERS)
    readme = (ROOT / "README.md").read_text("utf-8")
    example = re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1]
    assert run(tmp_path, python, "-c", example) in readme
    installed = run(tmp_path, python, "-m", "pip", "list")
    assert not re.search("sympy|matplotlib|plotly|jupyter|ipython", installed)


def test_notebooks_need_only_the_notebook_extra(tmp_path, wheel, monkeypatch):
    python = install(tmp_path, f"{wheel}[notebook]")
    assert not re.search(
        "(?i)jupyter.book|myst", run(tmp_path, python, "-m", "pip", "list")
    )
    kernel = tmp_path / "kernels" / "bare"
    kernel.mkdir(parents=True)
    argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = dict(argv=argv, display_name="bare", language="python", env=PLAIN_LOCALE)
    (kernel / "kernel.json").write_text(json.dumps(spec), "utf-8")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    empty = tmp_path / "empty folder"
    empty.mkdir()
    for chapter in chapters():
        notebook = jupytext.read(notebook_of(chapter))
        resources = {"metadata": {"path": str(empty)}}
        NotebookClient(notebook, kernel_name="bare", resources=resources).execute()
    assert not list(empty.iterdir())
