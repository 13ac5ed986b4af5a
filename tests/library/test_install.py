"""The package in new environments, away from the checkout. Run by make install-test."""

import json
import re
import tomllib
from zipfile import ZipFile

import pytest

from stockcredit.papers import PAPERS
from tools.notebooks import ROOT
from tools.notebooks.cells import first_cell
from tools.site.extensions.kit import KIT, build_wheel, write_kit

from ..helpers.environments import install, oldest_python, run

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
    python = install(tmp_path, wheel, *lowest, base=oldest_python())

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
    run(tmp_path, python, "-c", f"{cell}\n{use}")
    origin = json.loads(run(tmp_path, python, "-c", ORIGIN))
    assert origin["vcs_info"]["requested_revision"] == "course"


def test_the_kit_needs_only_a_kernel_and_passes_plain_nbval(tmp_path):
    python = install(tmp_path, "ipykernel", "nbval")
    write_kit(tmp_path / KIT)
    with ZipFile(tmp_path / KIT) as kit:
        kit.extractall(tmp_path / "My Downloads")
    (folder,) = (tmp_path / "My Downloads").iterdir()
    files = set(folder.iterdir())

    (flags,) = re.findall(r"-m (pytest .*)", (folder / "README.txt").read_text("utf-8"))
    assert flags == "pytest --nbval trend_demand.ipynb"
    # Its first cell installs the library. The rest run at the newest versions, whose
    # outputs may be laid out otherwise.
    run(folder, python, "-m", *flags.split())
    run(folder, python, "-m", "pytest", "--nbval-lax")
    assert {x for x in folder.iterdir() if x.name != ".pytest_cache"} == files
    installed = run(tmp_path, python, "-m", "pip", "list")
    assert not re.search("(?i)jupyter.book|myst", installed)
