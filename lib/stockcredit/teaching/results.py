"""The tables that ``tables`` and ``sensitivity`` return, rounded for reading."""

import math
import re
from collections.abc import Mapping
from functools import partial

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
    for name, table in tables.items():
        notes = [note for note in table["note"].unique() if note]
        shown = table.drop(columns="note").dropna(axis="columns", how="all")
        if shown.columns.empty:
            show_markdown(f"**{name}** is blank: {'; '.join(notes)}.")
            continue
        unexplained = shown[table["note"] == ""].isna().to_numpy().any()
        if notes:
            shown["note"] = [
                f"({notes.index(x) + 1})" if x else "" for x in table["note"]
            ]
        shown = _in_days(shown, days.split())
        formats = [_format(shown[column]) for column in shown]
        words = partial(_in_words, headings or {}, days.split())
        if "change" in shown.index.names:
            shown = shown.rename(index=lambda x: f"{100 * x:+g}%", level="change")
        if "parameter" in shown.index.names:
            shown = shown.rename(index=words, level="parameter")
        show_markdown(f"**{name}**")
        show_table(shown, [words(x) for x in (*shown.index.names, *shown)], formats)
        if blank and unexplained:
            show_markdown(blank)
        if notes:
            show_markdown("\n".join(f"{i}. {x}" for i, x in enumerate(notes, start=1)))


def _in_days(table: pd.DataFrame, times: list[str]) -> pd.DataFrame:
    """Convert the named times, wherever they are columns, row labels or settings."""
    for time in set(times) & set(table.index.names):
        table = table.rename(index=lambda years: 365 * years, level=time)
    for column in table.columns:
        if column.partition("(")[0] in times:
            table[column] *= 365
        elif column == "setting":
            rows = table.index.get_level_values("parameter").isin(times)
            table.loc[rows, column] *= 365
    return table


def _in_words(headings: Mapping[str, str], times: list[str], name: object) -> str:
    """The heading for a name such as ``T``, or ``T(M=15/365)``."""
    stem, *across = re.split(r"\((\w+=.*)\)$", str(name or ""))
    words = headings.get(stem, stem) + " (days)" * (stem in times)
    if across and headings:
        return f"{words}, {across[0].replace('=', ' = ').replace('/365', ' days')}"
    # A space lets a heading such as T(M=15/365) wrap, and the table fit the page.
    return f"{words} ({across[0]})" if across else words


def _format(column: "pd.Series[float]") -> str:
    """Cents for money, and four significant digits for the largest of small numbers."""
    if column.name in ("setting", "note") or not pd.api.types.is_float_dtype(column):
        return "g"
    sizes = column[column.abs() < math.inf].abs()
    if (sizes % 1 == 0).all():
        return ".0f"
    return f".{min(max(3 - math.floor(math.log10(sizes.max())), 2), 8)}f"
