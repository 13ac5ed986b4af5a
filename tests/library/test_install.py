"""The package in new environments, away from the checkout. Run by make install-test."""

import json
import re
import tomllib
from concurrent.futures import ProcessPoolExecutor
from zipfile import ZipFile

import nbformat
import pytest
from nbclient import NotebookClient

from stockcredit.papers import PAPERS
from tools.notebooks import ROOT, chapters
from tools.notebooks.cells import first_cell
from tools.site.extensions.kit import KIT, build_wheel, write_kit

from ..helpers.environments import PLAIN_LOCALE, install, run

pytestmark = pytest.mark.install
ORIGIN = """from importlib.metadata import distribution
print(distribution("stockcredit").read_text("direct_url.json"))"""


@pytest.fixture(autouse=True)
def quick_pip(monkeypatch):
    monkeypatch.setenv("PIP_COMPILE", "false")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return build_wheel(tmp_path_factory.mktemp("wheel"))


def test_plain_install_at_the_lowest_versions(tmp_path, wheel):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lowest = [name.replace(">=", "==") for name in project["dependencies"]]
    python = install(tmp_path, wheel, *lowest)

    scorecard = run(tmp_path, python, "-m", "stockcredit")
    assert all(paper in scorecard for paper in PAPERS)
    readme = (ROOT / "README.md").read_text("utf-8")
    example = re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1]
    assert run(tmp_path, python, "-c", example) in readme
    installed = run(tmp_path, python, "-m", "pip", "list")
    assert not re.search("sympy|matplotlib|jupyter|ipython", installed)


def test_the_first_cell_installs_from_the_repository(tmp_path):
    repository = tmp_path / "the repository"
    run(tmp_path, "git", "init", "--quiet", repository)
    run(repository, "git", "fetch", "--quiet", "--update-shallow", ROOT, "HEAD:course")
    cell = first_cell(repository.as_uri(), "course").source
    use = "from stockcredit.teaching import show_scorecard; show_scorecard()"
    python = install(tmp_path, "pip")
    assert "The library is ready." in run(tmp_path, python, "-c", f"{cell}\n{use}")
    origin = json.loads(run(tmp_path, python, "-c", ORIGIN))
    assert origin["vcs_info"]["requested_revision"] == "course"


def first_words(path):
    """Run a whole notebook where it lies, and return what its first cell prints."""
    notebook = nbformat.read(path, as_version=4)
    resources = {"metadata": {"path": path.parent}}
    NotebookClient(notebook, kernel_name="bare", resources=resources).execute()
    for cell in notebook.cells:
        assert not [x for x in cell.get("outputs", []) if x.get("name") == "stderr"]
    return "".join(output.text for output in notebook.cells[0].outputs)


def test_the_kit_needs_only_a_kernel(tmp_path, monkeypatch):
    python = install(tmp_path, "ipykernel")
    kernel = tmp_path / "kernels" / "bare"
    kernel.mkdir(parents=True)
    argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    env = PLAIN_LOCALE | {"TQDM_DISABLE": "1", "OMP_NUM_THREADS": "1"}
    spec = dict(argv=argv, display_name="bare", language="python", env=env)
    (kernel / "kernel.json").write_text(json.dumps(spec), "utf-8")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    write_kit(tmp_path / KIT)
    with ZipFile(tmp_path / KIT) as kit:
        kit.extractall(tmp_path / "My Downloads")
    (folder,) = (tmp_path / "My Downloads").iterdir()
    files = set(folder.iterdir())

    assert first_words(folder / "intro.ipynb").endswith("The library is ready.\n")
    notebooks = [folder / f"{chapter.stem}.ipynb" for chapter in chapters()]
    with ProcessPoolExecutor(2) as pool:
        assert not any(pool.map(first_words, notebooks))
    assert set(folder.iterdir()) == files
    installed = run(tmp_path, python, "-m", "pip", "list")
    assert not re.search("(?i)jupyter.book|myst", installed)
