"""The tables that ``tables`` and ``sensitivity`` return, rounded for reading."""

import math
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from .figures import show_markdown
from .tables import show_table


def show_results(
    tables: Mapping[str, pd.DataFrame],
    headings: Mapping[str, str] | None = None,
    days: str = "",
    blank: str = "",
) -> None:
    """Show each table under its name, with its notes numbered beneath it.

    ``headings`` gives words for the names of columns and parameters. ``days`` names
    the times in years that are to be shown in days, as in ``"T M"``. ``blank`` says
    why a cell may be blank in a row that has no note. The tables are left as they are.
    """
    times = days.split()

    def words(name: object) -> str:
        """The heading for a name such as ``T``, or ``T(M=15/365)``."""
        stem, *across = re.split(r"\((\w+=.*)\)$", str(name or ""))[:2]
        setting = [x.replace("=", " = ").replace("/365", " days") for x in across]
        heading = (headings or {}).get(stem, stem) + " (days)" * (stem in times)
        return ", ".join([heading, *setting])

    for name, table in tables.items():
        notes = [note for note in table["note"].unique() if note]
        shown = table.drop(columns="note").dropna(axis="columns", how="all")
        if shown.columns.empty:
            show_markdown(f"**{name}** is blank: {'; '.join(notes)}.")
            continue
        unexplained = shown[table["note"] == ""].isna().to_numpy().any()
        shown[[x for x in shown.columns if x.partition("(")[0] in times]] *= 365
        if "setting" in shown:
            shown.loc[shown.index.isin(times, level=0), "setting"] *= 365
        labels: dict[Any, Any] = dict.fromkeys(times, lambda years: 365 * years)
        labels |= {"change": lambda x: f"{100 * x:+g}%", "parameter": words}
        for level in labels.keys() & shown.index.names:
            shown = shown.rename(index=labels[level], level=level)
        if notes:
            shown["note"] = [
                f"({notes.index(x) + 1})" if x else "" for x in table["note"]
            ]
        show_markdown(f"**{name}**")
        formats = [_format(shown[column]) for column in shown]
        show_table(shown, [words(x) for x in (*shown.index.names, *shown)], formats)
        if blank and unexplained:
            show_markdown(blank)
        if notes:
            show_markdown("\n".join(f"{i}. {x}" for i, x in enumerate(notes, start=1)))


def _format(column: "pd.Series[float]") -> str:
    """Cents for money, and four significant digits for the largest of small numbers."""
    if column.name in ("setting", "note") or not pd.api.types.is_float_dtype(column):
        return "g"
    sizes = column[column.abs() < math.inf].abs()
    if (sizes % 1 == 0).all():
        return ".0f"
    return f".{min(max(3 - math.floor(math.log10(sizes.max())), 2), 8)}f"
