"""Which Pyodide the notebooks run on, and what a copy of it must hold."""

import json
import os
from pathlib import Path

# The kernel that requirements.txt pins works with this series only.
VERSION = "0.27.7"
ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
LIBRARY_NEEDS = ["numpy", "scipy", "pandas", "tqdm", "matplotlib", "jinja2"]
KERNEL_NEEDS = ["micropip", "ssl", "sqlite3", "jedi", "ipython"]
ON_DEMAND = ["sympy"]  # kernel.py loads it for a cell that names it

_LOCK = "pyodide-lock.json"
_RUNTIME = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]


def given() -> Path | None:
    """The folder that the variable PYODIDE names, if any."""
    name = os.environ.get("PYODIDE")
    return Path(name).expanduser().resolve() if name else None


def needed_files(folder: Path) -> list[Path]:
    """The part of an unpacked Pyodide that the notebooks load."""
    try:
        lock = json.loads((folder / _LOCK).read_text("utf-8"))
        version, packages = lock["info"]["version"], lock["packages"]
    except (OSError, ValueError, KeyError):
        raise ValueError(
            f"PYODIDE must be a folder with Pyodide {VERSION} unpacked in it, "
            f"but {folder} has no readable {_LOCK}"
        ) from None
    if version != VERSION:
        raise ValueError(f"PYODIDE must hold Pyodide {VERSION}, not {version}")
    names: set[str] = set()
    more = {*LIBRARY_NEEDS, *KERNEL_NEEDS, *ON_DEMAND}
    while more:
        names |= more
        depends = (x for name in more for x in packages[name]["depends"])
        more = {x.lower().replace("_", "-") for x in depends} - names
    files = [_LOCK, *_RUNTIME, *sorted(packages[name]["file_name"] for name in names)]
    if missing := [name for name in files if not (folder / name).is_file()]:
        raise ValueError(
            f"PYODIDE must hold the full Pyodide, but {folder} lacks {missing[0]}"
        )
    return [folder / name for name in files]
