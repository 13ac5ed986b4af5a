"""A page that ``_toc.yml`` leaves out takes its decks with it, and links become words."""

import re
from pathlib import Path

from .chapters import listed

_LABEL = re.compile(r"^(?:\$\$ *\(|:label: *)([\w:.-]+)", re.MULTILINE)
_LINK = re.compile(
    r"\[([^\[\]]+)\]\((?:\.\./book/)?([\w/-]+)\.(?:md|ipynb)(?:#\S*?)?\)"
)
_ROLE = re.compile(r"\{(eq|numref)\}`([^`]+)`")


def dropped(root: Path) -> list[Path]:
    """The pages, and then their decks."""
    if not (root / "_toc.yml").exists():
        return []
    kept = listed(root)
    pages = [x for x in (root / "book").glob("*.md") if x.stem not in kept]
    return pages + [
        deck
        for page in pages
        for deck in (root / "book" / "slides").glob("*.md")
        if f"\nchapter: {page.stem}\n" in deck.read_text("utf-8")
    ]


def unlinked(text: str, root: Path) -> str:
    gone = dropped(root)
    names = {x.relative_to(root / "book").with_suffix("").as_posix() for x in gone}
    labels = {label for x in gone for label in _LABEL.findall(x.read_text("utf-8"))}

    def role(found: re.Match[str]) -> str:
        kind = "an equation" if found[1] == "eq" else "an exercise"
        return f"{kind} of the full book" if found[2] in labels else found[0]

    return _ROLE.sub(role, _LINK.sub(lambda x: x[1] if x[2] in names else x[0], text))
