"""Tables, written as Markdown so that one form serves Jupyter, the site and print."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from .. import ledger
from ..ledger import _verdicts
from .errata import show_errata
from .figures import show_markdown

# The first release had show_errata here.
__all__ = ["regenerate", "show_errata", "show_ledger", "show_scorecard", "show_table"]

POINTER = "\N{BLACK RIGHT-POINTING TRIANGLE}"

# How a cell is written, by its verdict, and the key that each form calls for.
_FORMS = {
    "reproduced": "{computed}",
    "rounding": "{computed} (≈{printed})",
    "consistent": "*{printed}*",
    "misprint": "**{computed}** (≠{printed})",
    "explained": "**{computed}** ({printed}†)",
    "unexplained": "**{computed}** ({printed}‡)",
}
_STAND_INS = {"explained": "*{printed}*†", "unexplained": "*{printed}*‡"}
_KEYS = {
    r"(?<!\*)\*\N{MINUS SIGN}?[\d.]+\*(?!\*)": "*Italic* numbers are the paper's, "
    "and do not follow from its parameters.",
    r"\(≠|\d[†‡]\)": "**Bold** numbers are ours, with the paper's in brackets.",
    r"\(≈": "≈ marks the paper's number, where it is one off in the last digit.",
    r"\(≠": "≠ marks a misprint.",
    r"\d\*?†": "† marks a number that a fault of method explains.",
    r"\d\*?‡": "‡ marks a number that we cannot explain.",
}
_PLAIN = rf"({POINTER}&nbsp;)?\N{{MINUS SIGN}}?[\d.]+"  # a number with no mark


def _rounded_rows(paper: str, source: str | None = None) -> pd.DataFrame:
    """Asserted ledger rows, with the computed value as text of the printed length."""
    rows = _verdicts.checked(paper, source)
    rounded = [
        should_be or f"{value:.{len(printed.partition('.')[2])}f}"
        for printed, value, should_be in rows[
            ["printed", "computed", "should_be"]
        ].to_numpy()
    ]
    return rows.assign(computed=rounded)


def regenerate(paper: str, source: str) -> pd.DataFrame:
    """Assert a printed table against the ledger, and return it recomputed, as text.

    A reproduced number is plain, and one that we can only quote is italic. Where ours
    differs, the paper's follows in brackets; `show_table` adds a key to the marks.
    Row labels such as ``a=1, b=2`` become index levels.
    """
    cells: dict[str, dict[str, str]] = {}
    for row in _rounded_rows(paper, source).to_dict("records"):
        forms = _FORMS | _STAND_INS if row["stand_in"] else _FORMS
        text = forms[row["verdict"]].format_map(row)
        cells.setdefault(row["row"], {})[row["quantity"]] = text
    table = pd.DataFrame(list(cells.values()), index=list(cells))
    if all("=" in row for row in cells):
        labels = [dict(re.findall(r"(\w+)=([^,]+)", row)) for row in cells]
        table.index = pd.MultiIndex.from_frame(pd.DataFrame(labels))
    return table


def _text(value: Any, form: str) -> str:
    if not isinstance(value, str):
        value = (
            "" if pd.isna(value) else format(value, re.sub(r"^\+?", r"\g<0>z", form))
        )
    return re.sub(r"(?<![\w$}{^_-])-(?=\d)", "\N{MINUS SIGN}", value)


def show_table(
    table: pd.DataFrame | Mapping[str, Sequence[Any]],
    columns: Sequence[str] | None = None,
    formats: str | Sequence[str] = "g",
    discussed: Sequence[tuple[Any, Any]] = (),
) -> None:
    """Show a table, or a mapping from row labels to rows.

    ``columns`` gives the headings, those of the index first. ``formats`` gives one
    format for the numbers, such as ``".2f"``, or one for each column of data.
    ``discussed`` points out cells, each given by its row label and its column label.
    """
    if not isinstance(table, pd.DataFrame):
        table = pd.DataFrame(list(table.values()), index=list(table))
    depth = table.index.nlevels
    names = (*table.index.names, *table.columns)
    headings = columns or [str(name or "") for name in names]
    forms = [formats] * table.shape[1] if isinstance(formats, str) else list(formats)
    cells = [(label, column) for label in table.index for column in table.columns]
    if unknown := [cell for cell in discussed if cell not in cells]:
        raise ValueError(f"discussed names {unknown[0]}, which is not in the table")
    lines = [list(headings)]
    previous = None
    for label, values in zip(table.index, table.to_numpy(object), strict=True):
        first, *rest = label if isinstance(label, tuple) else (label,)
        labels = ["" if rest and first == previous else first, *rest]
        row = zip([*labels, *values], ["g"] * depth + forms, strict=True)
        lines.append([_text(value, form) for value, form in row])
        for i, column in enumerate(table.columns, start=depth):
            if (label, column) in discussed:
                lines[-1][i] = f"{POINTER}&nbsp;{lines[-1][i]}"
        previous = first
    wordy = [
        any(re.search("(?<![&a-z])[a-z]{3}", row[i]) for row in lines[1:])
        for i in range(len(headings))
    ]
    lines.insert(
        1, [":--" if i < depth or words else "--:" for i, words in enumerate(wordy)]
    )
    text = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    if keys := [key for pattern, key in _KEYS.items() if re.search(pattern, text)]:
        if any(re.fullmatch(_PLAIN, cell) for row in lines[2:] for cell in row[depth:]):
            keys.append("The paper's other numbers come back.")
        text += "\n\n" + " ".join(keys)
    if discussed:
        text += f"\n\n{POINTER} marks a cell that the text discusses."
    show_markdown(text)


def _name_of(paper: str) -> str:
    """A paper's name in the book, such as "Delayed decay"."""
    return paper.replace("_", " ").capitalize()


def _show_one_score(paper: str) -> None:
    counts = ledger.scorecard(paper).loc[paper]
    show_table(
        {
            verdict: [counts[verdict], meaning]
            for verdict, meaning in ledger.VERDICTS.items()
            if counts[verdict] or verdict == "reproduced"
        },
        ["Verdict", f"Of&nbsp;{counts['printed']}", "Meaning"],
    )
    if summary := _verdicts.summary(paper):
        show_markdown(f"**In short.** {summary}")


def _show_all_scores() -> None:
    counts = ledger.scorecard()
    table = {}
    for paper, row in counts.iterrows():
        rest = row.drop(["printed", "reproduced"])
        table[_name_of(str(paper))] = [
            f"{row['reproduced']}&nbsp;of&nbsp;{row['printed']}",
            ", ".join(f"{n}&nbsp;{verdict}" for verdict, n in rest.items() if n),
        ]
    show_table(table, ["Paper", "Reproduced", "The rest"])
    summaries = {_name_of(paper): _verdicts.summary(paper) for paper in counts.index}
    show_markdown("\n".join(f"- **{x}.** {y}" for x, y in summaries.items() if y))


def show_scorecard(paper: str | None = None) -> None:
    """Assert the ledger of one paper, or of all, and count and sum up its verdicts."""
    ledger.check(paper)
    if paper is None:
        _show_all_scores()
    else:
        _show_one_score(paper)


def _place_of(row: Mapping[Any, Any]) -> str:
    """Where a paper prints the number of a ledger row."""
    label = re.sub(r"parameter=(\w+), \w+=", r"\1: ", row["row"])
    return f"{row['source']}, {label}, {row['quantity']}"


def show_ledger(paper: str, everything: bool = False) -> None:
    """Show the ledger rows of a paper that are not reproduced, or all of them."""
    rows = _rounded_rows(paper)
    if not everything:
        rows = rows[rows["verdict"] != "reproduced"]
    notes = [note for note in rows["note"].unique() if note]
    table = {}
    for row in rows.to_dict("records"):
        note = f" ({notes.index(row['note']) + 1})" if row["note"] else ""
        verdict = ", ".join(filter(None, [row["verdict"] + note, row["erratum"]]))
        table[_place_of(row)] = [row["printed"], row["computed"], verdict]
    if not table:
        show_markdown("No printed number differs from its computed value.")
        return
    if not everything:
        words = "**From the ledger:** the printed numbers that are not reproduced."
        if "consistent" in set(rows["verdict"]):
            words += (
                " A *consistent* number matches ours only because we took other printed "
                "results as given, and those do not come back."
            )
        show_markdown(words)
    show_table(table, ["Where", "Printed", "Computed", "Verdict (note)"])
    show_markdown("\n".join(f"{i}. {note}" for i, note in enumerate(notes, start=1)))
