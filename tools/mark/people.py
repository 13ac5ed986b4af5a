"""Who handed a file in, by the name that Moodle or Canvas gave it."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

_PATHS = {
    "Moodle": r"(?<![^/\\])([^/\\]*?)_([0-9]+)_assignsubmission_[a-z]+_?/?",
    "Canvas": r"(?i)(?<![^/\\])([^/\\]*?)_(?:late_)?([0-9]+)_[0-9]+_(?=[^/]*(\.zip/|$))",
}


class Person(NamedTuple):
    name: str
    number: str

    def __str__(self) -> str:
        return f"{self.name} ({self.number})"


NO_ONE = Person("", "")


def label(file: str, system: str = "") -> re.Match[str] | None:
    """The part of a path that holds the sender's name and number."""
    found = (re.search(x, file) for name, x in _PATHS.items() if system in ("", name))
    return next(filter(None, found), None)


def sender(file: str, system: str = "") -> Person | None:
    return Person(found[1], found[2]) if (found := label(file, system)) else None


@cache
def plain(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


def same_name(one: str, other: str) -> bool:
    """Whatever the accents, and whichever part of the name comes first."""
    return len(plain(one)) == len(plain(other)) > 0 and plain(one) in plain(other) * 2
