"""The addresses of rows and errata. Readers cite them, so their form must not change."""

import re
from collections.abc import Mapping
from typing import Any

PAGE = "book/errata"

_NAMED = re.compile(r"(Example|Table)s? (\d+)(?: (and|to) (\d+))?")


def erratum_id(paper: str, erratum: str) -> str:
    """Such as ``delayed-decay-e1``."""
    return f"{paper.replace('_', '-')}-{erratum.lower()}"


def row_id(row: Mapping[Any, Any]) -> str:
    """Such as ``varying-decay-example-1-optimum-V``. Symbols keep their case and sign."""
    parts = (row["source"].lower(), row["row"], row["quantity"])
    words = re.findall(r"[\w.-]+", " ".join(parts), re.ASCII)
    return "-".join([row["paper"].replace("_", "-"), *words])


def sources_in(heading: str) -> set[str]:
    """The tables and examples that a heading names, as in "Examples 1 to 3"."""
    found = set()
    for kind, first, joint, last in _NAMED.findall(heading):
        ends = int(first), int(last or first)
        numbers = range(ends[0], ends[1] + 1) if joint == "to" else ends
        found |= {f"{kind} {number}" for number in numbers}
    return found
