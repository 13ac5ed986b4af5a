"""Audit an outside paper's table, read as it was typed."""

import re
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from .._common import sheets
from .._common.checks import as_float
from ..papers._common import Result
from ._verdicts import arithmetic

COMPARED = ["row", "quantity", "printed", "computed", "verdict"]
_PLAIN = str.maketrans("\u2212\u2010\u2011\u2013\u2014", "-----", "*\u2217†‡$£€")


def _readings(cell: object) -> dict[str, str]:
    """The number in plain digits, under each decimal mark with which it can be read."""
    text, found = str(cell).translate(_PLAIN).strip(), {}
    for mark, group in (".", ","), (",", "."):
        whole = rf"(?:[1-9]\d?\d?(?:[{group}\s']\d\d\d)+|\d+|(?=[{mark}]\d))"
        if re.fullmatch(rf"[-+]?\s?{whole}([{mark}]\d{{,99}})?([eE][-+]?\d\d?)?", text):
            found[mark] = re.sub(rf"[{group}\s']", "", text).replace(",", ".")
    return found


def _key(label: object) -> str:
    """A label as text, in which 0.10 is the same as the number 0.1."""
    number = next(iter(_readings(label).values()), None)
    return f"{float(number):.12g}" if number else " ".join(str(label).split())


def _cells(name: str, table: pd.DataFrame) -> dict[str, tuple[Any, Any, Any]]:
    """Each row label, column label and cell, under the words that say where it is."""
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"{name} must be a DataFrame, not {type(table).__name__}")
    cells = {}
    for row, values in table.astype(object).where(table.notna()).iterrows():
        for column, cell in values.items():
            if (place := f"row {_key(row)!r}, column {_key(column)!r}") in cells:
                raise ValueError(f"{name} has {place} twice")
            if name != "printed" and not isinstance(cell, Integral):
                cell = as_float(f"{name}, {place},", cell)
            cells[place] = row, column, cell
    return cells


def _read(source: str | Path, known: set[str]) -> tuple[pd.DataFrame, str]:
    """A file or a pasted text, from its row of headings on, and its separator."""
    content = str(source).encode() if "\n" in str(source) else Path(source).read_bytes()
    sheet = sheets.read(content, "printed", lambda x: bool(known & {*map(_key, x[1:])}))
    if sheet is None:
        raise ValueError(f"printed must be CSV: labels, then columns {sorted(known)}")
    rows = {line: row for line, row in sheet.rows if "".join(row).strip()}
    if long := [x for x in rows if len(rows[x]) > len(sheet.rows[0][1])]:
        raise ValueError(f"printed, line {long[0]}: there are more cells than headings")
    padded = pd.DataFrame(list(rows.values())).fillna("").map(str.strip)
    grid = padded.loc[:, (padded != "").any()].to_numpy()
    return pd.DataFrame(grid[1:, 1:], grid[1:, 0], grid[0, 1:]), sheet.separator


def _text(place: str, cell: object, marks: set[str], separator: str) -> str:
    """One printed number. The marks of cells such as 0.25 settle one such as 1,503."""
    where, ways = f"printed, {place}: {cell!r}", _readings(cell)
    if pd.api.types.is_float(cell):
        raise ValueError(f"{where} is a float: give text (dtype=str), or a CSV path")
    likely = marks or ({"."} if separator != ";" and "," not in str(cell) else {*ways})
    meant = sorted({ways[x] for x in likely & {*ways}} or {*ways.values()})
    if len(meant) != 1:
        doubt = f"could be {' or '.join(meant)}: retype it like 1234 or 1.234e0"
        raise ValueError(f"{where} {doubt if meant else 'is not a number'}")
    return meant[0]


def audit(
    printed: pd.DataFrame | str | Path,
    computed: pd.DataFrame,
    faulty: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Judge any paper's table, giving a row like the ledger's for each printed number.

    ``printed`` is a table of text, or a CSV file's path or pasted lines, with labels in
    its first column. Its digits set the tolerance, and a blank or dash is passed over.
    ``computed`` has your numbers under the same labels; integers must match exactly.
    ``faulty`` may have those of a suspected fault of method, to earn ``explained``.
    """
    ours, separator = _cells("computed", computed), ""
    if isinstance(printed, str | Path):
        printed, separator = _read(printed, {*map(_key, computed.columns)})
    typed = _cells("printed", printed)
    wrong = {} if faulty is None else _cells("faulty", faulty)
    if odd := [x for x in typed | ours | wrong if x not in typed or x not in ours]:
        raise ValueError(f"{odd[0]} must be in both printed and computed")
    readings = [_readings(cell) for _, _, cell in typed.values()]
    marks = {mark for ways in readings if len(ways) == 1 for mark in ways}
    rows = []
    for place, (row, column, cell) in typed.items():
        if pd.notna(cell) and str(cell).translate(_PLAIN).strip().strip("-"):
            text = _text(place, cell, marks, separator)
            result = Result(ours[place][2], faulty=wrong.get(place, [None])[-1])
            verdict = arithmetic(text, result) or "unexplained"
            rows.append([row, column, text, result.value, verdict])
    return pd.DataFrame(rows, columns=COMPARED)
