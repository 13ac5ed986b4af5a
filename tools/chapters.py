"""The one reader of the book's chapters."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import jupytext
import yaml

ROOT = Path(__file__).resolve().parents[1]
FOLDED = frozenset({"hide-input", "check"})


class Cell(NamedTuple):
    """A stretch of prose, or the code of one cell."""

    kind: str  # "markdown" or "code"
    source: str
    tags: tuple[str, ...] = ()
    start: int = 0  # where its source stands in the page's text
    line: int = 1

    @property
    def is_open(self) -> bool:
        """Whether this is code that the reader sees."""
        return self.kind == "code" and FOLDED.isdisjoint(self.tags)


def listed(root: Path | None = None) -> list[str]:
    """The pages in ``_toc.yml``. Any other has been dropped from the book."""
    toc = yaml.safe_load(((root or ROOT) / "_toc.yml").read_text("utf-8"))
    files = [entry["file"] for part in toc["parts"] for entry in part["chapters"]]
    return [Path(file).name for file in (toc["root"], *files)]


def chapters() -> list[Path]:
    """The pages of the book that have code to run."""
    pages = [ROOT / "book" / f"{name}.md" for name in sorted(listed())]
    return [page for page in pages if "{code-cell}" in page.read_text("utf-8")]


def read(page: Path) -> tuple[Cell, ...]:
    return parsed(page.read_text("utf-8"))


def prose(page: Path) -> str:
    return "\n\n".join(cell.source for cell in read(page) if cell.kind == "markdown")


@cache
def parsed(text: str) -> tuple[Cell, ...]:
    cells, end = [], 0
    for cell in jupytext.reads(text, "md:myst").cells:
        start = text.index(cell.source, end)
        end, line = start + len(cell.source), text.count("\n", 0, start) + 1
        tags = tuple(cell.metadata.get("tags", ()))
        cells.append(Cell(cell.cell_type, cell.source, tags, start, line))
    return tuple(cells)
