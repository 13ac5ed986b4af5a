"""Read a table of text as people and their spreadsheets save it."""

import codecs
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

Row = tuple[int, list[str]]  # the line on which it starts, and its cells, unstripped


class Sheet(NamedTuple):
    """The header and the rows under it, and how to write them back as they came."""

    rows: list[Row]
    separator: str
    encoding: str


def decode(content: bytes) -> tuple[str, str]:
    """The text and its encoding, which is Windows's if it is not Unicode."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace"), "utf-16"
    encoding = "utf-8-sig" if content.startswith(codecs.BOM_UTF8) else "utf-8"
    try:
        return content.decode(encoding), encoding
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace"), "cp1252"


def _rows(text: str, separator: str, name: str) -> Iterator[Row]:
    """Unlike `csv`, keep a cell's spaces and still see a quotation mark after them."""
    end = re.escape(separator) + r"\n"
    cell = re.compile(rf'(?: *"((?:[^"]|"")*+)" *|([^{end}]*))([{end}])')
    line, start, cells = 1, 1, []
    for found in cell.finditer(text):
        quoted, bare, ending = found.groups()
        if bare and bare.lstrip().startswith('"') and bare.count('"') % 2:
            raise ValueError(f"{name}, line {line}: a quotation mark is not closed")
        cells.append(bare if quoted is None else quoted.replace('""', '"'))
        line += found[0].count("\n")
        if ending == "\n":
            yield start, cells
            start, cells = line, []


def read(
    content: bytes, name: str, is_header: Callable[[list[str]], bool]
) -> Sheet | None:
    """The table under the first row that passes for a header, if any row does."""
    text, encoding = decode(content)
    text = re.sub(r"\r\n?", "\n", text).removesuffix("\n") + "\n"
    told = re.match(r'"?sep=([,;\t|])"?[,;\t]*(?=\n)', text, re.IGNORECASE)
    text = text[told.end() :] if told else text
    for separator in told[1] if told else ",;\t":
        rows = _rows(text, separator, name)
        try:
            header = next(row for row in rows if is_header(row[1]))
        except (StopIteration, ValueError):  # a wrong separator also splits quotations
            continue
        return Sheet([header, *rows], separator, encoding)
    return None
