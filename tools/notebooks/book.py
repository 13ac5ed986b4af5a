"""Where the book's pages are, and how the site numbers what is on them."""

import re
import tomllib
from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import yaml
from docutils.nodes import make_id

from ..chapters import ROOT as ROOT
from ..chapters import chapters as chapters
from ..chapters import prose

_NUMBERED = re.compile(
    r"\$\$ *\((?P<equation>[\w:.-]+)\) *$"
    r"|^`{3,}\{exercise\}.*(?:\n:(?!label:).*)*(?:\n:label: *(?P<exercise>\S+))?",
    re.MULTILINE,
)


class Target(NamedTuple):
    """An equation or an exercise."""

    page: str
    name: str  # such as "(1.2)" or "Exercise 1.2"


def notebook_of(chapter: Path) -> Path:
    return ROOT / "notebooks" / f"{chapter.stem}.ipynb"


def settings(name: str) -> Any:
    return yaml.safe_load((ROOT / name).read_text("utf-8"))


def version() -> str:
    """Of the book and of its library, which are released together."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    return project["project"]["version"]


def _text(page: str) -> str:
    return prose(ROOT / "book" / f"{page}.md")


def title(page: str) -> str:
    return re.findall("^# (.+)", _text(page), re.MULTILINE)[0]


def anchor(page: str, name: str) -> str:
    """Jupyter's address for the heading that the site calls ``name``."""
    sections = 0
    for level, words in re.findall("^(##+) (.+)", _text(page), re.MULTILINE):
        sections += level == "##"
        if make_id(words) == name:
            numbered = level == "##" and prefix(page)
            shown = f"{prefix(page)}{sections}. {words}" if numbered else words
            return quote(shown.replace(" ", "-"), safe=",:'?")
    raise ValueError(f"the link to #{name} leads to no heading of this page")


@cache
def contents() -> dict[str, str]:
    """The pages in reading order, each with the start of its numbers: "3." or ""."""
    toc = settings("_toc.yml")
    pages, count = {Path(toc["root"]).name: ""}, 0
    for part in toc["parts"]:
        for entry in part["chapters"]:
            count += bool(part.get("numbered"))
            pages[Path(entry["file"]).name] = (
                f"{count}." if part.get("numbered") else ""
            )
    return pages


def prefix(page: str) -> str:
    if page not in contents():
        raise ValueError(f"_toc.yml does not list book/{page}")
    return contents()[page]


@cache
def targets() -> dict[str, Target]:
    """Every equation and exercise, under its label."""
    found = {}
    counts: Counter[tuple[str, str]] = Counter()
    for page, start in contents().items():
        for match in _NUMBERED.finditer(_text(page)):
            form = "({})" if match["equation"] else "Exercise {}"
            counts[start, form] += 1
            name = form.format(f"{start}{counts[start, form]}")
            found[match["equation"] or match["exercise"]] = Target(page, name)
    return found


def target(label: str) -> Target:
    if label not in targets():
        raise ValueError(f"no equation or exercise has the label {label!r}")
    return targets()[label]
