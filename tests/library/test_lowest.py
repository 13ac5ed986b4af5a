"""The notebooks, on the lowest versions that we promise. Run by make install-test."""

import json
import os
import tomllib

import pytest

from tools.chapters import ROOT, chapters
from tools.notebooks.writing import run as run_chapter

from ..helpers.environments import PLAIN_LOCALE, install, oldest_python, run

pytestmark = pytest.mark.install


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lowest")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    promised = project["dependencies"] + project["optional-dependencies"]["notebook"]
    lowest = [name.replace(">=", "==") for name in promised]
    python = install(folder, "--no-compile", ROOT, *lowest, base=oldest_python())
    numpy = run(folder, python, "-c", "import numpy; print(numpy.__version__)")
    assert f"numpy=={numpy.strip()}" in lowest

    argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    env = PLAIN_LOCALE | {"PYTHONPATH": str(ROOT)}  # for tools.proofreading
    spec = dict(argv=argv, display_name="lowest", language="python", env=env)
    (folder / "kernels" / "lowest").mkdir(parents=True)
    (folder / "kernels" / "lowest" / "kernel.json").write_text(
        json.dumps(spec), "utf-8"
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", os.fspath(folder))
        yield "lowest"


@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_a_chapter_and_its_solutions_pass_their_checks(kernel, chapter):
    cells, faults = run_chapter(chapter, kernel)
    assert not faults and any(cell.get("outputs") for cell in cells)
