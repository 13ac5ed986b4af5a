"""The cell that installs the library, on a stand-in for it that needs no index."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from zipfile import ZipFile

import pip
import pytest

from tools.notebooks import book
from tools.notebooks.cells import first_cell

VERSION = book.version()
USE = "\nimport stockcredit\nprint(stockcredit.VERSION)"


def stand_in(folder, version, name="stockcredit"):
    info = f"{name}-{version}.dist-info"
    fields = f"Name: {name}\nVersion: {version}\nProvides-Extra: notebook"
    if name == "stockcredit":
        fields += "\nRequires-Dist: matplotlib; extra == 'notebook'"
        stand_in(folder, "3.8", "matplotlib")
    with ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}/__init__.py", f"VERSION = '{version}'")
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\n{fields}")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr(f"{info}/RECORD", "")


@pytest.fixture
def folder(tmp_path):
    """An awkward place for a notebook, with a folder named like the library."""
    folder = tmp_path / "Zoë's notes [week 1]"
    (folder / "stockcredit").mkdir(parents=True)
    return folder


@pytest.fixture
def run(tmp_path, folder):
    """Runs code in a new environment, which borrows our pip and has nothing else."""
    venv.create(tmp_path / "new env")
    scripts = tmp_path / "new env" / ("Scripts" if os.name == "nt" else "bin")
    shutil.copytree(Path(pip.__file__).parent, tmp_path / "lent" / "pip")
    settings = dict(
        PIP_NO_INDEX="1",
        PIP_FIND_LINKS=folder.as_uri(),
        PYTHONPATH=str(tmp_path / "lent"),
    )

    def run(code):
        return subprocess.run(
            [shutil.which("python", path=scripts), "-c", code],
            cwd=folder,
            env=os.environ | settings,
            capture_output=True,
            text=True,
        )

    return run


def refused(result):
    """One message, and none of pip's."""
    *_, message = result.stderr.splitlines()
    assert not result.stdout and "ERROR" not in result.stderr
    return message.startswith("ImportError: Cannot") and "README.txt" in message


def test_it_is_short_even_with_a_repository():
    lines = first_cell("https://example.org/someone/stockcredit", "main").source.split(
        "\n"
    )
    assert len(lines) <= 15 and max(map(len, lines)) <= 88


def test_it_updates_an_old_library_from_a_wheel_that_is_new_enough(folder, run):
    cell = first_cell((folder / "no repository").as_uri(), "main").source
    stand_in(folder, "1.0.0")
    assert refused(run(cell)) and run(USE).stdout == "1.0.0\n"
    stand_in(folder, "1.99.0")
    stand_in(folder, "1.100.0")
    assert run(cell + USE).stdout in ("1.99.0\n", "1.100.0\n")


def test_it_adds_matplotlib_to_a_plain_install(folder, run):
    stand_in(folder, VERSION)
    wheel = f"./stockcredit-{VERSION}-py3-none-any.whl"
    run(f"import pip._internal.cli.main as pip; pip.main(['install', {wheel!r}])")
    assert run(USE).stdout and run("import matplotlib").returncode
    assert not run(first_cell("", "main").source + "\nimport matplotlib").returncode


@pytest.mark.parametrize("trouble", ["no source", "half a wheel", "a managed Python"])
def test_any_failure_points_to_the_kits_readme(folder, run, trouble):
    if trouble == "half a wheel":
        (folder / "stockcredit-9.0-py3-none-any.whl").write_bytes(b"half a download")
    elif trouble == "a managed Python":
        stand_in(folder, VERSION)
        (folder / "pip.py").write_text("raise SystemExit('ERROR: managed')", "utf-8")
    assert refused(run(first_cell("", "main").source))


def test_it_does_nothing_when_the_library_is_there(folder, monkeypatch, capsys):
    stand_in(folder, "99.0")
    monkeypatch.chdir(folder)
    monkeypatch.delattr(subprocess, "run")
    library = sys.modules["stockcredit"]
    exec(first_cell((folder / "no repository").as_uri(), "main").source, {})
    assert capsys.readouterr() == ("", "") and sys.modules["stockcredit"] is library
