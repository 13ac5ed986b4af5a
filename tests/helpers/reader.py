"""Change a notebook and run it, as a reader does."""

import os

import nbformat
from nbclient import NotebookClient

from tools.chapters import FOLDED, ROOT


def given(name):
    return nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)


def is_open(cell):
    tags = cell.metadata.get("tags", [])
    return cell.cell_type == "code" and not {*tags} & {*FOLDED, "set-up"}


def run(notebook, folder, **settings):
    settings |= {"OMP_NUM_THREADS": "1", "TQDM_DISABLE": "1"}
    NotebookClient(notebook, timeout=600).execute(env=os.environ | settings, cwd=folder)
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def edited(name, *edits):
    notebook = given(name)
    for old, new in edits:
        cell = next(x for x in notebook.cells if is_open(x) and old in x.source)
        cell.source = cell.source.replace(old, new)
    return notebook
