"""Set every printed number beside its recomputed value, and give it a verdict."""

import importlib
from typing import Any, Literal

import pandas as pd

from ..papers import PAPERS
from ..papers._common import Key
from ..papers._tables import laid_out
from . import _verdicts
from ._outside import COMPARED, audit

__all__ = ["VERDICTS", "check", "errata", "ledger", "printed", "scorecard", "table"]
__all__ += ["audit"]

VERDICTS = {
    "reproduced": "follows from the parameters alone, to the last printed digit",
    "rounding": "follows likewise, but is one off in the last digit",
    "consistent": "follows only from other printed results, which do not come back",
    "misprint": "a slip of the pen or of our copy, as the rest of its row shows",
    "explained": "is what a fault of method would give; the ledger names the fault",
    "unexplained": "no reading that we tried gives it",
}
_COLUMNS = ["paper", "source", *COMPARED, "note", "erratum"]
_PARTS = ["title", "printed", "correct", "evidence", "decision", "standing"]
_STAND_IN = (
    "the paper's equations have no solution here, so the lowest feasible point of its "
    "cost stands in for one; the row's other numbers are taken at the printed point"
)


def printed(paper: str) -> dict[Key, float]:
    """The numbers that a paper prints, by source, row and quantity.

    Examples
    --------
    >>> printed("varying_decay")["Example 1", "optimum", "V"]
    3489.28
    """
    records = _verdicts.read(paper)
    return {key: float(record["printed"]) for key, record in records.items()}


def ledger(paper: str | None = None) -> pd.DataFrame:
    """Recompute the printed numbers of one paper, or of all.

    Returns
    -------
    pandas.DataFrame
        Columns ``paper``, ``source``, ``row``, ``quantity``, ``printed`` (text),
        ``computed``, ``verdict``, ``note`` and ``erratum``: the one that accounts for
        the row, such as ``"E4"``, or else empty.
    """
    return _verdicts.audits(paper)[_COLUMNS]


def check(paper: str | None = None, source: str | None = None) -> pd.DataFrame:
    """Like `ledger`, for one table or example if wished, but assert every row.

    Raises
    ------
    AssertionError
        If a verdict or a correction is not the recorded one. The message names
        the table, the row, and the printed and computed values.

    Examples
    --------
    >>> list(check("varying_decay", "Example 1")["verdict"])
    ['reproduced', 'reproduced', 'reproduced']
    """
    return _verdicts.checked(paper, source)[_COLUMNS]


def table(
    paper: str,
    source: str,
    show: Literal["computed", "printed", "verdict"] = "computed",
) -> pd.DataFrame:
    """One printed table or example as data, laid out as the paper's ``tables`` are.

    ``show`` chooses our numbers, the paper's, or the verdicts. A cell in which the paper
    prints no number is blank. If some of our numbers only stand in for a solution that
    does not exist, a last column, ``note``, says which.

    Examples
    --------
    >>> table("finite_horizon", "Table 1", show="printed").loc[8].to_dict()
    {'TC': 1386.79, 'k': 0.07694}
    """
    if show not in ("computed", "printed", "verdict"):
        raise ValueError(f"show must be computed, printed or verdict, not {show!r}")
    _verdicts.read(paper)  # refuses None, which would mean every paper
    cells = _verdicts.of_source(_verdicts.audits(paper), source)
    rows: dict[str, dict[str, Any]] = {}
    for cell in cells.to_dict("records"):
        kind = str if show == "verdict" else int if cell["whole"] else float
        rows.setdefault(cell["row"], {})[cell["quantity"]] = kind(cell[show])
    if show == "computed" and (stand_ins := set(cells["row"][cells["stand_in"]])):
        for row, results in rows.items():
            results["note"] = _STAND_IN if row in stand_ins else ""
    module = importlib.import_module(f"stockcredit.papers.{paper}")
    return laid_out(rows, getattr(module, "ACROSS", ""))


def errata(paper: str | None = None) -> pd.DataFrame:
    """The errata of one paper, or of all.

    Returns
    -------
    pandas.DataFrame
        Columns ``paper`` and ``erratum``, as in the ledger; ``number``; and as Markdown
        text ``title``, ``printed``, ``correct``, ``evidence``, ``decision`` (whether it
        changes) and ``standing`` (how sure we are).

    Examples
    --------
    >>> errata("finite_horizon").set_index("erratum").loc["E2", "title"]
    'Example 2: the closing sentence'
    """
    rows = [
        [key, f"E{entry['number']}", entry["number"]]
        + [" ".join(entry.get(part, "").split()) for part in _PARTS]
        for key in (PAPERS if paper is None else [paper])
        for entry in _verdicts.errata(key)
    ]
    return pd.DataFrame(rows, columns=["paper", "erratum", "number", *_PARTS])


def scorecard(paper: str | None = None) -> pd.DataFrame:
    """Count the verdicts: a row for each paper, and one for all if all are asked for."""
    rows = ledger(paper)
    counts = pd.crosstab(rows["paper"], rows["verdict"]).reindex(
        index=rows["paper"].unique(), columns=list(VERDICTS), fill_value=0
    )
    counts.insert(0, "printed", counts.sum(axis=1))
    if paper is None:
        counts.loc["all"] = counts.sum()
    return counts.rename_axis(index="paper", columns=None)
