"""The cell that installs the library, on a stand-in for it that needs no index."""

import os
import shutil
import subprocess
import sys
import venv
from zipfile import ZipFile

import nbformat
import pytest
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from tools.notebooks import book
from tools.notebooks.cells import first_cell

VERSION = book.version()
USE = "\nimport stockcredit\nprint(stockcredit.VERSION)"


def stand_in(folder, version):
    """A wheel that holds every module that the cell looks for."""
    info = f"stockcredit-{version}.dist-info"
    with ZipFile(folder / f"stockcredit-{version}-py3-none-any.whl", "w") as wheel:
        for name in ("stockcredit", "scipy", "matplotlib", "sympy"):
            wheel.writestr(f"{name}/__init__.py", f"VERSION = '{version}'")
        fields = f"Name: stockcredit\nVersion: {version}\nProvides-Extra: notebook"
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
    """Runs code in a new environment that has nothing, not even pip."""
    venv.create(tmp_path / "new env")
    scripts = tmp_path / "new env" / ("Scripts" if os.name == "nt" else "bin")

    def run(code):
        return subprocess.run(
            [shutil.which("python", path=scripts), "-c", code],
            cwd=folder,
            env=os.environ | {"PIP_NO_INDEX": "1", "PYTHONPATH": ""},
            capture_output=True,
            text=True,
        )

    return run


def test_it_installs_the_newest_wheel_before_any_repository_and_once(folder, run):
    stand_in(folder, "9.9")
    stand_in(folder, "9.10")
    cell = first_cell((folder / "no repository").as_uri(), "main").source
    first = run(f"import stockcredit\n{cell}{USE}")  # which finds only the folder
    assert first.stdout.endswith("The library is ready.\n9.10\n"), first.stderr
    assert run(cell + USE).stdout == "9.10\n"


def test_it_sees_that_the_library_is_too_old_and_updates_it(folder, run):
    cell = first_cell("", "main").source
    stand_in(folder, "1.0.0")
    assert run(cell.replace(f'needed="{VERSION}"', 'needed="1.0.0"')).returncode == 0
    refusal = run(cell).stderr.splitlines()[-1]
    assert f"needs version {VERSION} of the library, and yours is older" in refusal
    stand_in(folder, VERSION)
    result = run(f"{USE}\n{cell}{USE}")  # with the old one already imported
    assert result.stdout.splitlines() == [
        "1.0.0",
        "Updating the library, which may take a few minutes.",
        "The library is ready.",
        VERSION,
    ]


def test_it_names_an_old_checkout_that_hides_the_new_library(tmp_path, folder, run):
    library = tmp_path / "old" / "lib" / "stockcredit" / "__init__.py"
    library.parent.mkdir(parents=True)
    library.touch()
    (tmp_path / "old" / "pyproject.toml").write_text('version = "1.0.0"', "utf-8")
    stand_in(folder, VERSION)
    hide = f"import sys; sys.path.insert(0, {str(library.parents[1])!r})\n"
    result = run(hide + first_cell("", "main").source)
    assert f"still finds an older one, at {library}" in result.stderr


def test_it_explains_a_python_that_the_system_manages(folder, run):
    stand_in(folder, VERSION)
    refusal = "raise SystemExit('error: externally-managed-environment')"
    (folder / "pip.py").write_text(refusal, "utf-8")
    advice = run(first_cell("", "main").source).stderr.rpartition("CannotInstall")[2]
    assert "belongs to your operating system" in advice and "-m venv .venv" in advice


def test_it_gives_pips_reason_for_failing(folder, run):
    (folder / "stockcredit-9.0-py3-none-any.whl").write_bytes(b"half a download")
    result = run(first_cell("", "main").source)
    assert "pip could not install" in result.stderr and "invalid" in result.stderr
    assert "ready" not in result.stdout


def test_it_says_what_to_do_if_pip_cannot_be_had(folder, run):
    stand_in(folder, VERSION)
    (folder / "ensurepip.py").write_text("raise SystemExit(1)", "utf-8")  # as on Debian
    result = run(first_cell("", "main").source)
    assert "This Python has no pip, so install" in result.stderr.splitlines()[-1]


def test_it_does_nothing_when_the_library_is_there(folder, monkeypatch, capsys):
    stand_in(folder, "99")
    monkeypatch.chdir(folder)
    monkeypatch.delattr(subprocess, "run")
    library, names = sys.modules["stockcredit"], {}
    exec(first_cell((folder / "no repository").as_uri(), "main").source, names)
    assert capsys.readouterr() == ("", "") and sys.modules["stockcredit"] is library
    assert all(name.startswith("_") for name in names)


def test_with_no_source_jupyter_shows_one_sentence_and_stops(folder):
    hide = nbformat.v4.new_code_cell("import sys; sys.modules['stockcredit'] = None")
    cell = nbformat.v4.new_code_cell(first_cell("", "main").source)
    notebook = nbformat.v4.new_notebook(cells=[hide, cell])
    with pytest.raises(CellExecutionError):
        NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    (error,) = notebook.cells[1].outputs
    assert error.traceback == [
        "Put the .whl file from the book's course kit in this notebook's folder "
        "(on Colab, upload it), and run this cell again."
    ]
