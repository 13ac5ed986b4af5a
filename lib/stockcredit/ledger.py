"""Set every printed number beside its recomputed value, and give it a verdict."""

import csv
import importlib
from collections import defaultdict
from decimal import Decimal
from functools import cache
from importlib.resources import files

import pandas as pd

from .papers import PAPERS
from .papers._common import Key, Result

__all__ = ["VERDICTS", "check", "ledger", "printed", "scorecard"]

VERDICTS = {
    "reproduced": "within half a unit of the last printed digit",
    "rounding": "within one unit of the last printed digit",
    "misprint": "a slip of the pen or of our copy; the rest of the row comes back",
    "explained": "comes back only by repeating a fault of method, named in the note",
    "unexplained": "no reading that we tried gives it",
}
_COLUMNS = [
    "paper",
    "source",
    "row",
    "quantity",
    "printed",
    "computed",
    "verdict",
    "note",
]
_TIE = 1e-6  # of a unit, so that a value on a rounding edge passes on any processor

_Record = dict[str, str]


def _read(paper: str) -> dict[Key, _Record]:
    if paper not in PAPERS:
        raise ValueError(f"paper must be one of {', '.join(PAPERS)}, not {paper!r}")
    path = files("stockcredit") / "published" / f"{paper}.csv"
    records: dict[Key, _Record] = {}
    for record in csv.DictReader(path.read_text("utf-8-sig").splitlines(), restval=""):
        key = record["source"], record["row"], record["quantity"]
        where = f"{paper}.csv, {', '.join(key)}"
        if key in records:
            raise ValueError(f"{where}: listed twice")
        if not record["printed"].removeprefix("-").replace(".", "", 1).isdecimal():
            raise ValueError(
                f"{where}: printed must be a number, not {record['printed']!r}"
            )
        records[key] = record
    return records


def printed(paper: str) -> dict[Key, float]:
    """The numbers that a paper prints, by source, row and quantity.

    Examples
    --------
    >>> printed("varying_decay")["Example 1", "optimum", "V"]
    3489.28
    """
    return {key: float(record["printed"]) for key, record in _read(paper).items()}


def _units_apart(text: str, value: float, allowance: float = 0.0) -> float:
    """How far a value is from a text, in units of the text's last digit."""
    digits = len(text.partition(".")[2])
    return (abs(value - float(text)) - allowance) * 10**digits - _TIE


def _arithmetic(text: str, result: Result) -> str | None:
    """The verdict, if the numbers alone can give it."""
    apart = _units_apart(text, result.value, result.slack)
    if apart <= 0.5:
        return "reproduced"
    if apart <= 1 and not isinstance(result.value, int):
        return "rounding"
    if (
        result.faulty is not None
        and _units_apart(text, result.faulty, result.within) <= 0.5
    ):
        return "explained"
    return None


def _fault(record: _Record, value: float, verdict: str) -> str:
    """How a row of the CSV disagrees with the computation, if it does."""
    if verdict != record["verdict"]:
        return f"the verdict is {verdict}, but {record['verdict']} was expected"
    should_be = record["should_be"]
    if not should_be and _units_apart(record["printed"], value) <= 0.5:
        return ""
    if not (should_be and record["off_by"] and record["note"]):
        return "a row whose digits differ needs should_be, off_by and a note"
    if not _units_apart(should_be, value) <= 0.5:
        return f"should_be is {should_be}"
    if Decimal(record["printed"]) - Decimal(should_be) != Decimal(record["off_by"]):
        return f"printed less should_be is not off_by, {record['off_by']}"
    return ""


@cache
def _recompute(paper: str) -> dict[Key, Result]:
    module = importlib.import_module(f"stockcredit.papers.{paper}")
    return {
        (source, row, quantity): x if isinstance(x, Result) else Result(x)
        for source, row, found in module.recompute(printed(paper))
        for quantity, x in found.items()
    }


def _audit(paper: str) -> pd.DataFrame:
    """The ledger of one paper, with what was expected and what has gone wrong."""
    records, results = _read(paper), _recompute(paper)
    if missing := records.keys() - results.keys():
        raise ValueError(f"{paper}.csv, {', '.join(min(missing))}: nothing computes it")

    verdicts = {
        key: _arithmetic(r["printed"], results[key]) for key, r in records.items()
    }
    confirmed: dict[tuple[str, str], bool] = defaultdict(bool)
    for key, verdict in verdicts.items():
        confirmed[key[:2]] |= verdict in ("reproduced", "rounding")
    rows = []
    for key, record in records.items():
        slip = record["verdict"] == "misprint" and confirmed[key[:2]]
        verdict = verdicts[key] or ("misprint" if slip else "unexplained")
        value = float(results[key].value)
        fault = _fault(record, value, verdict)
        where = f"{paper}, {', '.join(key)}: printed {record['printed']}, computed {value!r}"
        found = {
            "computed": value,
            "verdict": verdict,
            "fault": fault and f"{where}; {fault}",
        }
        rows.append({**record, "paper": paper, **found})
    return pd.DataFrame(rows)


def _audits(paper: str | None) -> pd.DataFrame:
    return pd.concat(
        map(_audit, PAPERS if paper is None else [paper]), ignore_index=True
    )


def _checked(paper: str | None, source: str | None) -> pd.DataFrame:
    rows = _audits(paper)
    if source is not None:
        if source not in (known := list(rows["source"].unique())):
            raise ValueError(
                f"source must be one of {', '.join(known)}, not {source!r}"
            )
        rows = rows[rows["source"] == source]
    if faults := list(filter(None, rows["fault"])):
        raise AssertionError("\n".join(faults))
    return rows


def ledger(paper: str | None = None) -> pd.DataFrame:
    """Recompute the printed numbers of one paper, or of all.

    Returns
    -------
    pandas.DataFrame
        Columns ``paper``, ``source``, ``row``, ``quantity``, ``printed`` (text),
        ``computed``, ``verdict`` and ``note``.
    """
    return _audits(paper)[_COLUMNS]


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
    return _checked(paper, source)[_COLUMNS]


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
