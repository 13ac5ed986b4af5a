"""What all five papers do with data that are not theirs, and how results are shown."""

import importlib
from dataclasses import make_dataclass, replace

import pandas as pd
import pytest

from stockcredit import InputWarning, sensitivity
from stockcredit.papers import PAPERS, trend_demand, varying_decay
from stockcredit.teaching import results, tables

FIVE = [importlib.import_module(f"stockcredit.papers.{name}") for name in PAPERS[:5]]
each_paper = pytest.mark.parametrize("paper", FIVE, ids=PAPERS[:5])


def extended(paper, *fields):
    kind = make_dataclass(
        "Mine", fields, bases=(paper.Parameters,), frozen=True, kw_only=True
    )
    return kind(**vars(paper.EXAMPLES[1]))


@each_paper
@pytest.mark.parametrize("function", ["tables", "procedure", "as_item"])
def test_a_field_that_the_paper_does_not_use_is_refused(paper, function):
    with pytest.raises(TypeError, match="not use curve.*sensitivity.*Your own paper"):
        getattr(paper, function)(extended(paper, ("curve", float, 1000)))


def test_a_field_is_refused_even_if_the_subclass_is_no_dataclass():
    class Mine(trend_demand.Parameters):
        c: float = 1000

    with pytest.raises(TypeError, match="not use c,"):
        trend_demand.tables(Mine())


@each_paper
def test_a_subclass_that_adds_no_field_is_accepted(paper):
    same = extended(paper, ("M", float, 0.1))
    assert paper.procedure(same) == paper.procedure(paper.EXAMPLES[1])


@each_paper
def test_a_rate_typed_as_per_cent_gets_one_warning(paper):
    with pytest.warns(InputWarning, match="For 3%, give 0.03") as caught:
        try:
            paper.procedure(replace(paper.EXAMPLES[1], Ie=3))
        except ValueError:
            pass  # a refusal may follow, and the warning says why
    assert len(caught) == 1


@pytest.fixture
def shown(monkeypatch):
    text = []
    for module in (results, tables):
        monkeypatch.setattr(module, "show_markdown", text.append)
    return text


def test_results_are_shown_in_words_and_days_and_stay_raw(shown):
    index = pd.MultiIndex.from_tuples([(0.1, 0.2), (0.2, 0.2)], names=["M", "theta"])
    table = pd.DataFrame({"T": [0.1, None], "C": [5.5, 6.5], "note": ""}, index=index)
    raw = table.copy()
    words = {"T": "Cycle", "M": "Credit", "C": "Cost a year"}
    results.show_results({"Mine": table}, words, days="T M", blank="No such case.")
    lines = shown[1].splitlines()
    assert lines[0] == "| Credit (days) | theta | Cycle (days) | Cost a year |"
    assert lines[2] == "| 36.5 | 0.2 | 36.50 | 5.500 |"
    assert shown[2] == "No such case."
    pd.testing.assert_frame_equal(table, raw)


def test_a_setting_and_a_heading_that_runs_across_are_in_days(shown):
    data = varying_decay.EXAMPLES[1]
    table = sensitivity(data, varying_decay.procedure, [0.5], ["M"])
    across = pd.DataFrame({"T(M=15/365)": [0.1], "note": ""})
    results.show_results({"A": table, "B": across}, {"M": "Credit"}, days="T M")
    assert "| Credit (days) | +50% | 45 |" in shown[1]
    assert "| T (days), M = 15 days |" in shown[3] and "36.50" in shown[3]
