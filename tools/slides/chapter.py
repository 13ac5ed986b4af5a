"""What a chapter has to lend: its own text, and the outputs of its executed copy."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from .. import chapters
from ..numbers import named
from .deck import DeckError

LABEL = re.compile(r"\A\*\*Fig[^*]*\*\* ")


class Picture(NamedTuple):
    caption: str
    alt: str
    png: str
    slider: str


def plain(text: str) -> str:
    """Text as it is searched: no dollars, bold or pointers, and single spaces."""
    return " ".join(re.sub(r"\$|\*\*|\u25b6", "", text.replace("&nbsp;", " ")).split())


def only(found: Iterable[str], kind: str) -> str:
    """The one thing found, however many times."""
    distinct = list(dict.fromkeys(found))
    if not distinct:
        raise DeckError(f"the chapter has no such {kind}")
    if len(distinct) > 1:
        starts = "; ".join(plain(one)[:60] for one in distinct[:6])
        raise DeckError(f"{len(distinct)} {kind}s match, so add words: {starts}")
    return distinct[0]


def _form(output: Any, mime: str) -> str:
    return "".join(output.get("data", {}).get(mime, ""))


def shown(output: Any) -> str:
    """The text of a cell's output."""
    return (
        "".join(output.get("text", ""))
        or _form(output, "text/markdown")
        or _form(output, "text/plain")
    )


@dataclass(frozen=True)
class Chapter:
    title: str
    prose: str
    open_cells: list[str]
    outputs: dict[str, list[Any]]  # by the source of their cell
    numbers: dict[str, str]  # by name

    @classmethod
    def read(cls, page: Path, executed: Path) -> "Chapter":
        for path in (page, executed):
            if not path.is_file():
                raise DeckError(f"{path.parent.name}/{path.name} does not exist")
        prose = chapters.prose(page)
        cells = json.loads(executed.read_text("utf-8"))["cells"]
        return cls(
            re.findall(r"^# (.+)", prose, re.MULTILINE)[0],
            prose,
            [cell.source.strip() for cell in chapters.read(page) if cell.is_open],
            {
                "".join(cell["source"]).strip(): cell["outputs"]
                for cell in cells
                if cell["cell_type"] == "code"
            },
            named(page),
        )

    def printed_by(self, cell: str) -> str:
        if cell not in self.outputs:
            raise DeckError("the notebook is older than this cell: run make notebooks")
        if not (text := "".join(map(shown, self.outputs[cell])).rstrip()):
            raise DeckError("this cell prints nothing")
        return text

    def pictures(self) -> list[Picture]:
        found = []
        for outputs in self.outputs.values():
            for output, following in zip(outputs, outputs[1:], strict=False):
                if png := _form(output, "image/png"):
                    caption = LABEL.sub("", _form(following, "text/markdown"))
                    page = _form(output, "text/html")
                    slider = page if "slider-figure" in page else ""
                    found.append(Picture(caption, shown(output), png.strip(), slider))
        return found
