"""The one reader of tables, which serves the audit and the marker."""

import csv
import io
import random

import pytest

from stockcredit._common import sheets


def read(content):
    return sheets.read(content, "mine.csv", lambda x: x[:2] == ["name", "mark"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t")
def test_whatever_is_saved_comes_back_with_its_separator_and_encoding(
    encoding, separator
):
    draw = random.Random(encoding + separator)
    for _ in range(50):
        cells = ["".join(draw.choices(' "é0,;\t\n', k=x % 5)) for x in range(12)]
        draw.shuffle(cells)
        rows = [["name", "mark", "Zoë"], *(cells[x : x + 3] for x in (0, 3, 6, 9))]
        text = io.StringIO()
        text.write(draw.choice(["", f"sep={separator}\n", "A title; or, two\n\n"]))
        csv.writer(
            text,
            delimiter=separator,
            quoting=draw.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
            lineterminator=draw.choice(["\n", "\r\n"]),
        ).writerows(rows)
        sheet = read(text.getvalue().encode(encoding))
        assert [x for _, x in sheet.rows] == rows
        assert (sheet.separator, sheet.encoding) == (separator, encoding)


def test_rows_typed_by_hand_keep_their_lines_and_their_spaces():
    sheet = read(b'sep=|\rname|mark\r  a| "b|\rc" \r"good" work|007')
    assert sheet.rows[1:] == [(3, ["  a", "b|\nc"]), (5, ['"good" work', "007"])]


@pytest.mark.parametrize("below", ["", "c,3\n", '"c",3\n', 'c,"3\n'])
def test_an_unclosed_quotation_mark_swallows_no_row(below):
    with pytest.raises(ValueError, match=r"mine.csv, line 3: a quotation mark is not"):
        read(f'name,mark\na,1\n"b,2\n{below}'.encode())


@pytest.mark.parametrize("content", [b"", b"a,b\n1,2", b"PK\x03\x04\x00\xff"])
def test_a_file_without_the_header_is_no_sheet(content):
    assert read(content) is None
