"""The whole ledger as HTML, and as data for the search and the download."""

import json
import re
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from stockcredit import ledger
from stockcredit.papers import PAPERS
from stockcredit.teaching.tables import _name_of, _place_of, _rounded_rows

from ...chapters import chapters, prose
from .addresses import PAGE, erratum_id, row_id

CSV = "ledger.csv"  # at the top of the site

Row = Mapping[Any, Any]

_MINUS = str.maketrans("-", "\N{MINUS SIGN}")
_SOURCE = re.compile(r"\*\*The paper\.\*\* (.*?)\s*(?:\[Map of|\n\n)", re.DOTALL)


@cache
def rows() -> list[Row]:
    found: list[Row] = [
        row for paper in PAPERS for row in _rounded_rows(paper).to_dict("records")
    ]
    [(name, count)] = Counter(map(row_id, found)).most_common(1)
    if count > 1:
        raise ValueError(f"two rows of the ledger would have the address {name}")
    return found


def _link(address: str, words: str) -> str:
    text = escape(words)
    return f'<a href="{escape(address)}">{text}</a>' if address else text


def _row(row: Row, audit: str) -> str:
    why = re.sub(
        r"(?:Erratum )?\b(E\d+)\b",
        lambda found: _link(f"#{erratum_id(row['paper'], found[1])}", found[0]),
        (row["erratum"] and f"Erratum {row['erratum']}. ") + escape(row["note"]),
    )
    cells = (
        f"{_name_of(row['paper'])}: {_link(audit, _place_of(row))}",
        _link(f"#{row_id(row)}", row["printed"].translate(_MINUS)),
        row["computed"].translate(_MINUS),
        row["verdict"],
        why,
    )
    inside = "".join(f"<td>{cell}</td>" for cell in cells)
    return f'<tr id="{row_id(row)}" data-verdict="{row["verdict"]}">{inside}</tr>'


def html(audit: Callable[[str, str], str]) -> str:
    """``audit(paper, source)`` is the address at which a chapter discusses a source."""
    frame = Path(__file__).with_name("frame.html").read_text("utf-8")
    return frame.format(
        papers="".join(f'<option value="{x}">{_name_of(x)}</option>' for x in PAPERS),
        verdicts="".join(f"<option>{x}</option>" for x in ledger.VERDICTS),
        count=len(rows()),
        csv=CSV,
        rows="\n".join(_row(x, audit(x["paper"], x["source"])) for x in rows()),
    )


def csv() -> str:
    return ledger.ledger().to_csv(index=False, lineterminator="\n")


def script() -> str:
    """A script and not JSON, which a page opened from the disk may not fetch."""
    heading, *lines = csv().splitlines()
    data = {
        "page": PAGE,
        "papers": {paper: _name_of(paper) for paper in PAPERS},
        "sources": {  # each chapter's words on its paper, less their Markdown
            page.stem: re.sub(r"[*[]|\]\(.*?\)", "", found[1])
            for page in chapters()
            if (found := _SOURCE.search(prose(page)))
        },
        "meanings": ledger.VERDICTS,
        "heading": heading,
        "rows": [
            {x: row[x] for x in ("paper", "printed", "computed", "verdict", "erratum")}
            | {"id": row_id(row), "place": _place_of(row), "csv": line}
            for row, line in zip(rows(), lines, strict=True)
        ],
        "errata": [
            {x: entry[x] for x in ("paper", "erratum", "title")}
            | {"id": erratum_id(entry["paper"], entry["erratum"])}
            | {"text": " ".join(entry[x] for x in ("printed", "correct", "evidence"))}
            for entry in ledger.errata().to_dict("records")
        ],
    }
    return f"const LEDGER = {json.dumps(data, separators=(',', ':'))};\n"
