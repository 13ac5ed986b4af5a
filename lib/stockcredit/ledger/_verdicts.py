"""Decide the verdict of each printed number. `ledger` and `teaching` both show them."""

import csv
import importlib
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any

import pandas as pd

from ..papers import PAPERS
from ..papers._common import Key, Result

_TIE = 1e-6  # of a unit, so that a value on a rounding edge passes on any processor
_MATCHES = ("reproduced", "rounding")

_Record = dict[str, str]


def read(paper: str) -> dict[Key, _Record]:
    if paper not in PAPERS:
        raise ValueError(f"paper must be one of {', '.join(PAPERS)}, not {paper!r}")
    path = files("stockcredit") / "published" / f"{paper}.csv"
    records: dict[Key, _Record] = {}
    for record in csv.DictReader(path.read_text("utf-8-sig").splitlines(), restval=""):
        key = record["source"], record["row"], record["quantity"]
        where = f"{paper}.csv, {', '.join(key)}"
        if key in records:
            raise ValueError(f"{where}: listed twice")
        text = record["printed"]
        if not text.removeprefix("-").replace(".", "", 1).isdecimal():
            raise ValueError(f"{where}: printed must be a number, not {text!r}")
        records[key] = {"erratum": ""} | record
    return records


def errata(paper: str) -> list[dict[str, Any]]:
    """The entries of a paper's errata, each with the number by which it is cited."""
    read(paper)
    path = files("stockcredit") / "published" / f"{paper}.toml"
    return tomllib.loads(path.read_text("utf-8"))["erratum"] if path.is_file() else []


def summary(paper: str) -> str:
    """What a reader should take from the scorecard of a paper."""
    path = files("stockcredit") / "published" / "summaries.toml"
    return " ".join(tomllib.loads(path.read_text("utf-8")).get(paper, "").split())


def units_apart(text: str, value: float, allowance: float = 0.0) -> float:
    """How far a value is from a text, in units of the text's last digit."""
    digits = -int(Decimal(text).as_tuple().exponent)
    return (abs(value - float(text)) - allowance) * 10**digits - _TIE


def arithmetic(text: str, result: Result) -> str | None:
    """The verdict, if the numbers alone can give it."""
    apart = units_apart(text, result.value, result.slack)
    if apart <= 0.5:
        return "reproduced"
    if apart <= 1 and not isinstance(result.value, int):
        return "rounding"
    faulty = result.faulty
    if faulty is not None and units_apart(text, faulty, result.within) <= 0.5:
        return "explained"
    return None


def _from_parameters(matching: set[Key], results: Mapping[Key, Result]) -> set[Key]:
    """The matches that rest on no printed number, or only on others of their kind."""
    found: set[Key] = set()
    while more := {x for x in matching - found if found >= set(results[x].rests_on)}:
        found |= more
    return found


def _verdicts(
    records: Mapping[Key, _Record], results: Mapping[Key, Result]
) -> dict[Key, str]:
    plain = {
        key: arithmetic(record["printed"], results[key])
        for key, record in records.items()
    }
    matching = {key for key, verdict in plain.items() if verdict in _MATCHES}
    confirmed_rows = {key[:2] for key in matching}
    borrowed = matching - _from_parameters(matching, results)
    verdicts = {}
    for key, verdict in plain.items():
        slip = records[key]["verdict"] == "misprint" and key[:2] in confirmed_rows
        otherwise = "misprint" if slip else "unexplained"
        verdicts[key] = "consistent" if key in borrowed else verdict or otherwise
    return verdicts


def _fault(record: _Record, value: float, verdict: str) -> str:
    """How a row of the CSV disagrees with the computation, if it does."""
    if verdict != record["verdict"]:
        return f"the verdict is {verdict}, but {record['verdict']} was expected"
    should_be = record["should_be"]
    if not should_be and units_apart(record["printed"], value) <= 0.5:
        return ""
    if not (should_be and record["off_by"] and record["note"]):
        return "a row whose digits differ needs should_be, off_by and a note"
    if not units_apart(should_be, value) <= 0.5:
        return f"should_be is {should_be}"
    if Decimal(record["printed"]) - Decimal(should_be) != Decimal(record["off_by"]):
        return f"printed less should_be is not off_by, {record['off_by']}"
    return ""


@cache
def _recompute(paper: str) -> dict[Key, Result]:
    module = importlib.import_module(f"stockcredit.papers.{paper}")
    printed = {key: float(record["printed"]) for key, record in read(paper).items()}
    return {
        (source, row, quantity): x if isinstance(x, Result) else Result(x)
        for source, row, found in module.recompute(printed)
        for quantity, x in found.items()
    }


def _audit(paper: str) -> pd.DataFrame:
    """The ledger of one paper, with what was expected and what has gone wrong."""
    records, results = read(paper), _recompute(paper)
    if missing := records.keys() - results.keys():
        raise ValueError(f"{paper}.csv, {', '.join(min(missing))}: nothing computes it")
    for key in records:
        if unknown := set(results[key].rests_on) - records.keys():
            raise ValueError(
                f"{paper}, {', '.join(key)}: rests_on names {min(unknown)}, "
                "which is not printed"
            )

    rows = []
    for key, verdict in _verdicts(records, results).items():
        record = records[key]
        value = float(results[key].value)
        fault = _fault(record, value, verdict)
        where = f"{paper}, {', '.join(key)}: printed {record['printed']}, computed {value!r}"
        found = {
            "computed": value,
            "whole": isinstance(results[key].value, int),
            "stand_in": results[key].stand_in,
            "verdict": verdict,
            "fault": fault and f"{where}; {fault}",
        }
        rows.append({**record, "paper": paper, **found})
    return pd.DataFrame(rows)


def audits(paper: str | None) -> pd.DataFrame:
    """The ledger of one paper or of all, with every column of the CSV."""
    papers = PAPERS if paper is None else [paper]
    return pd.concat(map(_audit, papers), ignore_index=True)


def of_source(rows: pd.DataFrame, source: str) -> pd.DataFrame:
    if source not in (known := list(rows["source"].unique())):
        raise ValueError(f"source must be one of {', '.join(known)}, not {source!r}")
    return rows[rows["source"] == source]


def checked(paper: str | None, source: str | None = None) -> pd.DataFrame:
    """The same, for one source if wished, once every row is found to be as recorded."""
    rows = audits(paper) if source is None else of_source(audits(paper), source)
    if faults := list(filter(None, rows["fault"])):
        raise AssertionError("\n".join(faults))
    return rows
