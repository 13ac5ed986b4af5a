"""Read and write CSV files that pass through a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from stockcredit._common import sheets

from ..questions import typed

LARGEST = 30_000_000  # bytes; a key for 999 students has about a fifth of this


class Refusal(Exception):
    """Nothing can be marked until this is put right."""


def read(path: Path, columns: Sequence[str]) -> list[tuple[str, dict[str, str]]]:
    """Each row under the header that has these columns, with where it is."""
    if not path.is_file():
        raise Refusal(f"There is no file {path}")
    if path.stat().st_size > LARGEST:
        raise Refusal(f"{path} is larger than {LARGEST // 10**6} MB")

    def names(row: list[str]) -> list[str]:
        return [x.strip().lower() for x in row]

    try:
        sheet = sheets.read(
            path.read_bytes(), str(path), lambda x: set(names(x)) >= set(columns)
        )
    except ValueError as fault:
        raise Refusal(str(fault)) from None
    if sheet is None:
        wanted = ", ".join(columns)
        raise Refusal(f"{path} must be a CSV file with the columns {wanted}")
    rows = [(line, [x.strip() for x in row]) for line, row in sheet.rows[1:]]
    return _records(path, columns, names(sheet.rows[0][1]), rows)


def _records(
    path: Path,
    columns: Sequence[str],
    header: list[str],
    rows: list[tuple[int, list[str]]],
) -> list[tuple[str, dict[str, str]]]:
    if twice := [name for name in columns if header.count(name) > 1]:
        raise Refusal(
            f"{path} has two columns called {twice[0]}. Rename the one you added"
        )
    records = []
    for line, row in rows:
        where = f"{path}, line {line}"
        if any(row[len(header) :]):
            raise Refusal(f"{where}: there are more cells than columns")
        record = dict.fromkeys(header, "") | dict(zip(header, row, strict=False))
        if any(record[name] for name in columns) and [x.lower() for x in row] != header:
            records.append((where, record))
    return records


def numbers(where: str, record: dict[str, str], column: str) -> list[float]:
    """What a cell could mean."""
    cell = record[column].removeprefix("'")
    if not (found := typed.readings(cell, "dollars")):
        raise Refusal(f"{where}: {column} must be a number, not {cell[:40]!r}")
    return found


def whole(where: str, record: dict[str, str], column: str) -> int:
    if not (found := re.fullmatch(r"'?0*([1-9][0-9]{0,2})([.,]0+)?", record[column])):
        wanted = "a whole number from 1 to 999"
        raise Refusal(
            f"{where}: {column} must be {wanted}, not {record[column][:40]!r}"
        )
    return int(found[1])


def _cell(value: object) -> object:
    """A spreadsheet must take text neither for a formula nor for a number or a date.

    One that splits lines at semicolons would find new cells inside the text.
    """
    if isinstance(value, float):
        return f"{value:.10g}"
    if not isinstance(value, str):
        return value
    text = " ".join("".join(x if x.isprintable() else " " for x in value).split())
    text = re.sub(r';(?=[ "]*[-=+@])', ";'", text)
    return f"'{text}" if text and not (text[0].isalpha() or text[0] in "'“") else text


def written(rows: Iterable[Sequence[object]]) -> bytes:
    lines = io.StringIO()
    csv.writer(lines, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    text = lines.getvalue()
    # Without a byte-order mark, Excel garbles accents.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
