"""Write JupyterLite into a folder of the site. It needs no network."""

import hashlib
import json
import shutil
import subprocess
import sys
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZipFile

import nbformat

from ..extensions.kit import build_wheel
from . import pyodide

FOLDER = "run"  # at the top of the site

_KERNEL = "@jupyterlite/pyodide-kernel-extension"
_EXTENSIONS = Path(sys.prefix, "share", "jupyter", "labextensions")
_HERE = Path(__file__).parent
_BUILD = [
    *(sys.executable, "-m", "jupyterlite_core", "build", "--apps=lab"),
    *("--no-sourcemaps", "--no-unused-shared-packages", "--ignore-sys-prefix"),
    # Of the JupyterLab extensions that are installed, only the kernel is wanted.
    f"--LiteBuildConfig.federated_extensions={_EXTENSIONS / _KERNEL}",
]
_PREFERENCES = {
    # Otherwise JupyterLab draws only the cells in sight, and the page jumps as they run.
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 2},
}


def address(notebook: str) -> str:
    """Where a notebook opens, from the top of the site."""
    return f"{FOLDER}/lab/index.html?path={notebook}"


def write(site: Path, notebooks: Iterable[Path], own_copy: Path | None = None) -> None:
    """With ``own_copy``, an unpacked Pyodide, readers fetch nothing from elsewhere."""
    runtime = pyodide.needed_files(own_copy) if own_copy else []
    target = site.resolve() / FOLDER
    shutil.rmtree(target, ignore_errors=True)
    with TemporaryDirectory() as name:
        source = Path(name)
        editions = {x.name: _stamp(x, source / "files") for x in notebooks}
        wheel = build_wheel(source / "pypi")
        with ZipFile(wheel, "a") as archive:  # PYTHONSTARTUP names the second file
            archive.write(_HERE / "kernel.py", "book_kernel.py")
            archive.writestr("book_start.py", "__import__('book_kernel')")
        # The kernel asks for this as it starts, and waits for ever if it cannot be had.
        _repack("comm", source / "pypi")
        settings = json.dumps(_settings(wheel.name, bool(own_copy)))
        (source / "jupyter-lite.json").write_text(settings, "utf-8")
        command = [*_BUILD, "--output-dir", str(target)]
        result = subprocess.run(command, cwd=source, capture_output=True, text=True)
    if result.returncode:
        raise RuntimeError(f"JupyterLite failed:\n{result.stdout}{result.stderr}")
    for path in runtime:
        (target / "pyodide").mkdir(exist_ok=True)
        shutil.copyfile(path, target / "pyodide" / path.name)
    lab = shutil.copytree(_HERE / "page", target / "lab", dirs_exist_ok=True)
    (lab / "editions.json").write_text(json.dumps(editions), "utf-8")
    page, bar = ((lab / x).read_text("utf-8") for x in ("index.html", "bar.html"))
    (lab / "index.html").write_text(page.replace("</body>", f"{bar}</body>"), "utf-8")


def _stamp(notebook: Path, folder: Path) -> str:
    """Copy a notebook with a mark, by which bar.js can tell that a saved one is old."""
    content = nbformat.read(notebook, as_version=4)  # type: ignore[no-untyped-call]
    sources = json.dumps([cell.source for cell in content.cells])
    content.metadata.edition = hashlib.sha256(sources.encode()).hexdigest()[:12]
    folder.mkdir(exist_ok=True)
    # Not by nbformat, whose lists of lines break JupyterLite's table of contents.
    (folder / notebook.name).write_text(json.dumps(content), "utf-8")
    return content.metadata.edition


def _repack(name: str, folder: Path) -> None:
    """Make a wheel again from an installed package of pure Python."""
    package = distribution(name)
    with ZipFile(folder / f"{name}-{package.version}-py3-none-any.whl", "w") as wheel:
        for file in package.files or []:
            if file.suffix != ".pyc":
                wheel.writestr(str(file), file.read_binary())


def _settings(wheel: str, own_copy: bool) -> dict[str, Any]:
    """Python starts with the library loaded, so the first cell has nothing to do."""
    from_worker = "../../../../"  # which is in extensions/<the kernel's name>/static
    packages = [*pyodide.LIBRARY_NEEDS, *pyodide.KERNEL_NEEDS]
    kernel = {
        "pyodideUrl": ("./pyodide/" if own_copy else pyodide.ADDRESS) + "pyodide.js",
        "loadPyodideOptions": {
            "packages": [*packages, f"{from_worker}pypi/{wheel}"],
            "env": {"PYTHONSTARTUP": "/lib/python3.12/site-packages/book_start.py"},
        },
    }
    return {
        "jupyter-lite-schema-version": 0,
        "jupyter-config-data": {
            "exposeAppInBrowser": True,  # to bar.js
            "settingsOverrides": _PREFERENCES,
            "litePluginSettings": {f"{_KERNEL}:kernel": kernel},
        },
    }
