"""Rows of a table that keep their place, and say why, when they have no answer."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import Any

import pandas as pd

from .warning import InputWarning


def noted(compute: Callable[[], Mapping[str, Any]]) -> dict[str, Any]:
    """The results, with the words of any refusal or `InputWarning` as their note."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            row = dict(compute())
        except (ValueError, ArithmeticError) as refusal:
            row = {"note": str(refusal) or type(refusal).__name__}
    notes = [str(row.pop("note", ""))]
    for x in caught:
        if issubclass(x.category, InputWarning):
            notes.append(str(x.message))
        else:
            warnings.warn_explicit(x.message, x.category, x.filename, x.lineno)
    return row | {"note": ". ".join(dict.fromkeys(filter(None, notes)))}


def frame(
    labels: Sequence[Mapping[str, Any]], rows: Sequence[Mapping[str, Any]]
) -> pd.DataFrame:
    """A table with any note last, in which a count stays whole beside a blank."""
    names = dict.fromkeys(name for row in rows for name in row)
    columns = {}
    for name in sorted(names, key=lambda name: name == "note"):
        values = [row.get(name) for row in rows]
        kinds = {type(x) for x in values if x is not None}
        dtype = None if kinds else "float64"
        if kinds and bool not in kinds and all(issubclass(x, Integral) for x in kinds):
            dtype = "Int64"
        columns[name] = pd.Series(values, dtype=dtype)
    index = pd.DataFrame(labels)
    return pd.DataFrame(columns).set_index([index[name] for name in index.columns])
