"""A paper's printed tables: the same rows serve the ledger and the reader's numbers."""

import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from .._common.noted import frame, noted
from .._common.warning import InputWarning
from ._common import Rows


class Line(NamedTuple):
    """One printed row: what ``method`` gives once ``changes`` are made to the data."""

    source: str
    row: str
    quantities: str
    method: Callable[[Any], Any]  # returns a named tuple or a mapping
    changes: Mapping[str, Any]


def _results(base: Any, line: Line) -> dict[str, Any]:
    found = line.method(replace(base, **line.changes))
    found = found if isinstance(found, Mapping) else found._asdict()
    return {x: found[x] for x in (*line.quantities.split(), "note") if x in found}


def computed(base: object, lines: Iterable[Line]) -> Rows:
    """The rows for the ledger, which excuses no failure, and warns of no printed data."""
    for line in lines:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            results = _results(base, line)
        yield line.source, line.row, results


def tabulated(
    base: object, lines: Iterable[Line], across: str = ""
) -> dict[str, pd.DataFrame]:
    """The rows for the reader, table by table."""
    tables: dict[str, dict[str, Mapping[str, Any]]] = {}
    for line in lines:
        blank = dict.fromkeys(line.quantities.split())
        results = blank | noted(partial(_results, base, line))
        tables.setdefault(line.source, {})[line.row] = results
    return {source: laid_out(rows, across) for source, rows in tables.items()}


def laid_out(rows: Mapping[str, Mapping[str, Any]], across: str = "") -> pd.DataFrame:
    """Index rows by labels such as ``a=1, b=2``; the one named ``across`` goes across."""
    merged: dict[tuple[tuple[str, Any], ...], dict[str, Any]] = {}
    for row, results in rows.items():
        parts = dict(re.findall(r"(\w+)=([^,]+)", row)) or {"row": row}
        suffix = f"({across}={parts.pop(across)})" if across in parts else ""
        label = tuple((name, _label(name, text)) for name, text in parts.items())
        cells = merged.setdefault(label, {})
        for name, value in results.items():
            if name != "note":
                cells[name + suffix] = value
            elif value not in (known := cells.setdefault(name, "")):
                cells[name] = f"{known}. {value}" if known else value
    return frame([dict(label) for label in merged], list(merged.values()))


def _label(name: str, text: str) -> float | str:
    if name in ("row", "parameter"):
        return text
    if text.endswith("%"):
        return float(text[:-1]) / 100
    return int(text) if text.isdecimal() else float(text)


def by_per_cent(
    base: object, names: Iterable[str], changes: Iterable[int]
) -> dict[tuple[str, int], dict[str, float]]:
    """The changes of a table that moves one parameter at a time."""
    return {
        (name, change): {name: getattr(base, name) * (1 + change / 100)}
        for name in names
        for change in changes
    }
