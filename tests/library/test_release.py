"""What each release offered, on today's library. Run by make release-test."""

import json
import os
import subprocess
import sys
from zipfile import ZipFile

import pytest

from tools.chapters import ROOT

pytestmark = pytest.mark.release
FIRST = """intro primer varying_decay trend_demand finite_horizon delayed_decay
part_payment one_model your_item errata""".split()
SECOND = FIRST + "credit_value supplier_terms decay_records uncertain_demand".split()
THIRD = SECOND + "next_week service_levels ageing_stock recipes".split()
RELEASES = {"720654b": FIRST, "f6aa93b": SECOND, "66f2125": THIRD}
# The first two releases differ on this helper of the sliders, which no page or notebook
# offered. It keeps the arguments of the second.
NOT_OFFERED = {"720654b": ["stockcredit.teaching.figures.publish"]}
RUN_CELLS = """
import json, sys
names = {"__name__": "__main__"}
for number, source in enumerate(json.load(sys.stdin)):
    exec(compile(source, f"<code cell {number}>", "exec"), names)
"""
# Prints each public name, with its arguments: those that go by place, and then all.
OFFERED = """
import importlib, inspect, json, pkgutil, sys, unittest.mock, stockcredit
for name in ("plotly", "plotly.io", "plotly.graph_objects"):  # used by 720654b
    sys.modules[name] = unittest.mock.MagicMock()
offered = {}
def note(name, thing):
    try:
        given = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        given = []
    by_place = [x.name for x in given if x.kind <= x.POSITIONAL_OR_KEYWORD]
    offered[name] = by_place, {x.name: x.default is x.empty for x in given}
found = pkgutil.walk_packages(stockcredit.__path__, "stockcredit.")
for path in ["stockcredit", *(x.name for x in found if "._" not in x.name)]:
    module = importlib.import_module(path)
    for name, thing in inspect.getmembers(module):
        ours = getattr(thing, "__module__", None) == path and name[0] != "_"
        if ours or name in getattr(module, "__all__", ()):
            note(f"{path}.{name}", thing)
            for member in vars(thing) if inspect.isclass(thing) else ():
                if member[0] != "_":
                    note(f"{path}.{name}.{member}", getattr(thing, member))
print(json.dumps(offered))
"""


def git(*arguments):
    return subprocess.check_output(["git", *arguments], cwd=ROOT, encoding="utf-8")


def notebooks_of(release):
    try:
        return git("ls-tree", "--name-only", f"{release}:notebooks").split()
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"release tests skipped: git cannot find the commit {release} here")


def python(program, library, folder, given=None):
    result = subprocess.run(
        [sys.executable, "-c", program],
        input=json.dumps(given),
        cwd=folder,
        env=os.environ | {"PYTHONUTF8": "1", "PYTHONPATH": str(library)},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_notebook_is_listed(release):
    assert notebooks_of(release) == sorted(f"{x}.ipynb" for x in RELEASES[release])


@pytest.mark.parametrize(
    ("release", "name"), [(x, name) for x in RELEASES for name in RELEASES[x]]
)
def test_a_released_notebook_still_runs(release, name, tmp_path):
    """Its checks must pass. The library may warn, and its output may look different."""
    assert f"{name}.ipynb" in notebooks_of(release)
    shown = json.loads(git("show", f"{release}:notebooks/{name}.ipynb"))["cells"]
    # A solution's cells are kept in its metadata.
    cells = [x for cell in shown for x in (cell, *cell["metadata"].get("code", []))]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    python(RUN_CELLS, ROOT / "lib", tmp_path, code)


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_name_still_takes_its_arguments(release, tmp_path):
    notebooks_of(release)
    git("archive", f"--output={tmp_path / 'lib.zip'}", release, "lib")
    with ZipFile(tmp_path / "lib.zip") as archive:
        archive.extractall(tmp_path)
    then, now = (
        json.loads(python(OFFERED, root / "lib", tmp_path)) for root in (tmp_path, ROOT)
    )
    assert "stockcredit.solve" in then and not then.keys() - now.keys()
    for name in NOT_OFFERED.get(release, []):
        del then[name]
    for name, (by_place, required) in then.items():
        by_place_now, required_now = now[name]
        assert by_place_now[: len(by_place)] == by_place, name
        assert required.keys() <= required_now.keys(), name
        assert all(required.get(x) for x in required_now if required_now[x]), name
