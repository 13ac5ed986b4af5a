"""Run one chapter, and write its notebook or its handout."""

import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from .. import proofreading
from ..outputs import write_whole
from .book import ROOT, notebook_of
from .cells import new_cell, tags, translated
from .handouts import handout
from .stored import for_reader, notebook


def run(chapter: Path, kernel: str = "") -> tuple[list[Any], list[proofreading.Fault]]:
    """Every cell with its output, and the checks that failed."""
    whole = notebook([*translated(chapter), new_cell("code", proofreading.AS_JSON)])
    for cell in whole.cells:
        if "check" in tags(cell):
            cell.source = proofreading.call(cell.source, cell.metadata.line)
    client = NotebookClient(whole, kernel_name=kernel, timeout=600, record_timing=False)
    client.coalesce_streams = True  # or the timing would decide where text splits
    settings = proofreading.kernel_settings() | {"OMP_NUM_THREADS": "1"}
    with TemporaryDirectory() as folder:  # for whatever a cell saves
        client.execute(env=os.environ | settings, cwd=folder)
    *cells, last = whole.cells
    return cells, [proofreading.Fault(*x) for x in json.loads(last.outputs[0].text)]


def executed(chapter: Path) -> Any:
    cells, faults = run(chapter)
    if faults:
        report = proofreading.report(chapter.stem, faults)
        raise ValueError(f"these checks failed:\n{report}")
    for output in (x for cell in cells for x in cell.get("outputs", [])):
        if output.get("name") == "stderr":
            raise ValueError(f"a cell gave a warning:\n{output.text}")
    return for_reader(cells)


def _saved(notebook: Any) -> bytes:
    return f"{nbformat.writes(notebook)}\n".encode()  # type: ignore[no-untyped-call]


def write(chapter: Path) -> bool:
    """Says whether it could."""
    try:
        write_whole({notebook_of(chapter): _saved(executed(chapter))})
    except (ValueError, OSError, CellExecutionError) as error:
        print(f"book/{chapter.name}: {error}", file=sys.stderr, flush=True)
        return False
    print(notebook_of(chapter).relative_to(ROOT), flush=True)
    return True


def write_handouts(chapters: list[Path], folder: Path) -> None:
    try:
        write_whole({folder / f"{x.stem}.ipynb": _saved(handout(x)) for x in chapters})
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    print(folder)
