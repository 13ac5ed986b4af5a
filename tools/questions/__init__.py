"""The bank of questions behind the site's practice, the assignments and the exam.

A module here that is named for a page of the book holds that chapter's calculations. What
the exam has in words alone is in ``book/exam``.
"""

import tomllib
from collections.abc import Collection
from importlib import import_module
from pathlib import Path

from ..chapters import ROOT, listed
from .question import Question, Written

_MODULES = {
    path.stem: vars(import_module(f".{path.stem}", __name__))
    for path in sorted(Path(__file__).parent.glob("*.py"))
    if "\n@question(" in path.read_text("utf-8")
}
for _path in (ROOT / "book" / "exam").glob("*.toml"):
    _words = tomllib.loads(_path.read_text("utf-8"))
    _written = {name: Written(**x) for name, x in _words.get("written", {}).items()}
    _module = _MODULES.get(_path.stem, {})
    _MODULES[_path.stem] = {"SHEET": _words.get("sheet", {}), **_module, **_written}
# By name, with those of a chapter that has been dropped, which an old key may hold.
NAMED: dict[str, Question | Written] = {
    f"{chapter}.{name}": x
    for chapter, module in _MODULES.items()
    for name, x in module.items()
    if isinstance(x, Question | Written)
}
# What each chapter of the book sets, in the book's order.
BANK: dict[str, list[Question]] = {
    name: [
        x for x in _MODULES[name].values() if isinstance(x, Question) and not x.extra
    ]
    for name in listed()
    if name in _MODULES
}
# The exam's formulas: the label of an equation in the chapter, and what to say of it.
SHEET: dict[str, dict[str, str]] = {x: _MODULES[x].get("SHEET", {}) for x in BANK}


def offered(names: Collection[str] = ()) -> dict[str, Question | Written]:
    """The questions of these names or chapters, or else all, in the book's order."""
    names = names or BANK
    return {
        name: x
        for chapter in BANK
        for name, x in NAMED.items()
        if name.startswith(f"{chapter}.") and (chapter in names or name in names)
    }


def to_set(names: Collection[str]) -> list[Question]:
    """The calculations among them. An extra one is set only by its own name."""
    found = [x for x in offered(names).values() if isinstance(x, Question)]
    return [x for x in found if x.name in names or not x.extra]
