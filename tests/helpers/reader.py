"""Change a notebook and run it, as a reader does."""

import os
from contextlib import contextmanager

import nbformat
from nbclient import NotebookClient

from tools.chapters import FOLDED, ROOT


def given(name):
    return nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)


def is_open(cell):
    tags = cell.metadata.get("tags", [])
    return cell.cell_type == "code" and not {*tags} & {*FOLDED, "set-up"}


@contextmanager
def one_kernel():
    """A function that runs a notebook in a folder, and returns its outputs.

    Each run starts with no names, but the packages stay loaded, which saves seconds.
    nbval and test_chapters.py give each notebook a new kernel.
    """
    client = NotebookClient(nbformat.v4.new_notebook(), timeout=600)

    def run(notebook, folder):
        afresh = f"%reset -f\n__import__('os').chdir({str(folder)!r})"
        client.nb = nbformat.v4.new_notebook()
        client.nb.cells = [nbformat.v4.new_code_cell(afresh), *notebook.cells]
        for index, cell in enumerate(client.nb.cells):
            client.execute_cell(cell, index)
        return [output for cell in notebook.cells for output in cell.get("outputs", [])]

    with client.setup_kernel(env=os.environ | {"TQDM_DISABLE": "1"}):
        yield run


def edited(name, *edits):
    notebook = given(name)
    for old, new in edits:
        cell = next(x for x in notebook.cells if is_open(x) and old in x.source)
        cell.source = cell.source.replace(old, new)
    return notebook
