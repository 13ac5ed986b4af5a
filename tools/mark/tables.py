"""Read and write CSV files that pass through a spreadsheet."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, repeat
from pathlib import Path

from stockcredit._common import sheets

from ..questions import typed

LARGEST = 30_000_000  # bytes; a key for 999 students has about a fifth of this


class Refusal(Exception):
    """Nothing can be marked until this is put right."""


def sheet(path: Path, is_header: Callable[[list[str]], bool]) -> sheets.Sheet | None:
    if not path.is_file():
        raise Refusal(f"There is no file {path}")
    if path.stat().st_size > LARGEST:
        raise Refusal(f"{path} is larger than {LARGEST // 10**6} MB")
    try:
        return sheets.read(path.read_bytes(), str(path), is_header)
    except ValueError as fault:
        raise Refusal(str(fault)) from None


def read(
    path: Path, columns: Sequence[str], *optional: str
) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row under the header that has these columns, with where it is."""
    found = sheet(path, lambda row: {x.strip().lower() for x in row} >= set(columns))
    if found is None:
        raise Refusal(
            f"{path} must be a CSV file with the columns {', '.join(columns)}"
        )
    header: list[str] = []
    for n, name in enumerate(map(str.strip, found.rows[0][1]), 1):
        name = name.lower() if name.lower() in (*columns, *optional) else name
        if name in columns and name in header:
            raise Refusal(
                f"{path} has two columns called {name}. Rename the one you added"
            )
        header.append(
            name if name and name not in header else f"{name or 'column'} {n}"
        )
    for line, row in found.rows[1:]:
        where, cells = f"{path}, line {line}", chain(map(str.strip, row), repeat(""))
        if "".join(row[len(header) :]).strip():
            raise Refusal(f"{where}: there are more cells than columns")
        if "".join(row).strip() and row != found.rows[0][1]:
            yield where, dict(zip(header, cells, strict=False))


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


def cell(value: object) -> str:
    """A spreadsheet must take text neither for a formula nor for a number or a date.

    One that splits lines at semicolons would find new cells inside the text.
    """
    if isinstance(value, int | float):
        return f"{value:.10g}"
    value = str(value or "")
    text = " ".join("".join(x if x.isprintable() else " " for x in value).split())
    text = re.sub(r';(?=[ "]*[-=+@])', ";'", text)
    return f"'{text}" if text and not (text[0].isalpha() or text[0] in "'“") else text


def written(rows: Iterable[Iterable[str]], separator: str = ",") -> bytes:
    lines = io.StringIO()
    csv.writer(lines, delimiter=separator, lineterminator="\n").writerows(rows)
    text = lines.getvalue()
    # Without a byte-order mark, Excel garbles accents.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
