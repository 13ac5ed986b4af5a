"""A chapter's cells as a notebook needs them, before they are run."""

import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbformat import from_dict

from ..chapters import FOLDED, prose, read
from ..dropped import unlinked
from . import book
from .citations import works_cited
from .prose import myst_in, plain, quotation

TITLE = "# @title "  # Colab folds a cell under this line, and JupyterLab shows it too

_DIRECTIVE = re.compile(
    r"^(?P<fence>`{3,})\{(?P<kind>[\w-]+)\} *(?P<argument>.*)\n"
    r"(?P<options>(?::\w+:.*\n)*)(?P<body>(?s:.*?))^(?P=fence)$",
    re.MULTILINE,
)


def tags(cell: Any) -> list[str]:
    return cell.metadata.get("tags", [])


def new_cell(kind: str, source: str, *labels: str) -> Any:
    cell = {"cell_type": kind, "source": source, "metadata": {}}
    if labels:
        cell["metadata"] = {"tags": list(labels)}
    if kind == "code":
        cell |= {"outputs": [], "execution_count": None}  # type: ignore[dict-item]
    return from_dict(cell)  # type: ignore[no-untyped-call]


def place_to_work(exercise: Any) -> Any:
    return new_cell("code", f"# Your work on {exercise.metadata.exercise}\n", "work")


def first_cell(url: str, branch: str) -> Any:
    """The cell that installs the library, from this repository if there is no wheel."""
    url = url.replace("file:///", "file://localhost/")  # pip 23 insists on a host
    address = f"git+{quote(url.rstrip('/'), safe=':/%@')}@{branch}" if url else ""
    source = Path(__file__).with_name("first_cell.py").read_text("utf-8").strip()
    major, minor, *_ = book.version().split(".")
    source = source.replace("[0, 0]", f"[{major}, {minor}]")
    source = source.replace("0.0", f"{major}.{minor}")
    lines = [x for x in source.splitlines() if address or "ADDRESS" not in x]
    source = "\n".join(lines).replace("ADDRESS", address)
    return _hidden(new_cell("code", source, "set-up"))


def translated(chapter: Path) -> list[Any]:
    """Every cell in running order: the checks and the solutions' code too."""
    cells: list[Any] = []
    for cell in read(chapter):
        if cell.kind == "markdown":
            cells += _prose(unlinked(cell.source, book.ROOT), chapter.stem)
        elif "check" in cell.tags:
            cells.append(new_cell("code", cell.source, *cell.tags))
            cells[-1].metadata.line = cell.line
        else:
            if "solution" in cell.tags and "solution" not in tags(cells[-1]):
                raise ValueError('a cell tagged "solution" must follow a solution')
            if "solution" in cell.tags and "exercise" in tags(cells[-2]):
                cells.insert(-1, place_to_work(cells[-2]))
            cells.append(_code(cell.source, list(cell.tags)))
    repository = book.settings("_config.yml")["repository"]
    first = next(i for i, cell in enumerate(cells) if cell.cell_type == "code")
    cells.insert(first, first_cell(repository["url"], repository["branch"]))
    _number_headings(cells, book.prefix(chapter.stem))
    if works := works_cited(prose(chapter)):
        cells.append(new_cell("markdown", works, "works-cited"))
    for cell in cells:
        if cell.cell_type == "markdown" and (left := myst_in(cell.source)):
            raise ValueError(f"a notebook cannot show {left[0]!r}")
    return cells


def _hidden(cell: Any) -> Any:
    cell.metadata.update(jupyter={"source_hidden": True}, cellView="form")
    return cell


def _code(source: str, labels: list[str]) -> Any:
    if "show_slider(" in source:
        # Its thousands of numbers can round differently on another processor.
        labels.append("nbval-ignore-output")
    if "solution" in labels or FOLDED.isdisjoint(labels):
        return new_cell("code", source, *labels)
    return _hidden(new_cell("code", f"{TITLE}{_purpose(source)}\n{source}", *labels))


def _purpose(source: str) -> str:
    for call, purpose in (
        (
            r"show_slider\(",
            "Code for the slider. Run it if you see only still pictures.",
        ),
        (r"show_figure\(", "Code for the figure"),
        (r"show_(table|scorecard|ledger)\(", "Code for the table"),
    ):
        if re.search(call, source):
            return purpose
    return "Supporting code"


def _prose(text: str, page: str) -> Iterator[Any]:
    """Each directive gets a cell of its own."""
    start = 0
    for directive in [*_DIRECTIVE.finditer(text), None]:
        if before := plain(
            text[start : directive.start() if directive else None], page
        ):
            yield new_cell("markdown", before)
        if directive:
            yield _directive(directive, page)
            start = directive.end()


def _directive(directive: re.Match[str], page: str) -> Any:
    kind, argument = directive["kind"], plain(directive["argument"], page)
    body = plain(directive["body"], page)
    if kind == "admonition":
        return new_cell("markdown", quotation(argument, body))
    if kind == "solution":
        summary = f"<summary><b>Solution to {book.target(argument).name}</b></summary>"
        text = f"<details>\n{summary}\n\n{body}\n\n</details>"
        return new_cell("markdown", text, "solution")
    if kind != "exercise":
        raise ValueError(f"a notebook cannot show the directive {{{kind}}}")
    if not (label := re.search(r":label: *(\S+)", directive["options"])):
        raise ValueError(f"the exercise {argument!r} has no :label:")
    name = book.target(label[1]).name
    heading = f"{name} ({argument})" if argument else name
    cell = new_cell("markdown", f"**{heading}**\n\n{body}", "exercise")
    cell.metadata.exercise = name
    return cell


def _number_headings(cells: list[Any], prefix: str) -> None:
    sections = count(1)

    def numbered(match: re.Match[str]) -> str:
        if match[1] == "#":
            return f"# {prefix} "
        return f"## {prefix}{next(sections)}. " if match[1] else match[0]

    for cell in cells:
        if prefix and cell.cell_type == "markdown":
            cell.source = re.sub(r"(?ms)^```.*?^```$|^(##?) ", numbered, cell.source)
