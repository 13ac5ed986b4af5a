"""What all five papers do with data that are not theirs, and how results are shown."""

import importlib
import warnings
from dataclasses import make_dataclass, replace

import numpy as np
import pandas as pd
import pytest

from stockcredit import InputWarning, sensitivity, solve
from stockcredit.papers import PAPERS, trend_demand, varying_decay
from stockcredit.papers.varying_decay import linear_g, weibull_g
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


def answer_and_warnings(paper, data):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return paper.procedure(data), [str(x.message) for x in caught]


@pytest.mark.parametrize(
    ("paper", "changes", "cause", "answer"),
    [
        (varying_decay, dict(g=linear_g(7.3, 0)), "series understates", dict(V=18479)),
        (varying_decay, dict(Ie=13, Ir=15), "For 15%, give 0.15", dict(V=-81080)),
        (varying_decay, dict(g=weibull_g(0.08, 0.5)), "never falls", dict(V=4778)),
        (varying_decay, dict(g=((-0.1, 1),)), "positive", {}),
        (varying_decay, dict(Ie=0.2), "Ie is no more than", {}),
        (varying_decay, dict(M=3), "divide by 12", {}),
        (varying_decay, dict(R=0.1, g=()), "five years", {}),
        (
            trend_demand,
            dict(Ie=0.2, Ip=0.05, theta=0.01, hp=0.1),
            "Ie is no more than",
            dict(T=38),
        ),
        (trend_demand, dict(hp=12), "For 12%, give 0.12", {}),
        (trend_demand, dict(M=90, Ip=15), "0.15. M is taken as 90 years", {}),
    ],
)
def test_outside_its_range_a_method_answers_with_one_warning(
    paper, changes, cause, answer
):
    found, said = answer_and_warnings(paper, replace(paper.EXAMPLES[1], **changes))
    assert len(said) == 1 and cause in said[0]
    assert {name: round(getattr(found, name)) for name in answer} == answer


def test_tables_note_a_broken_assumption_where_the_answer_rests_on_it():
    """The rate charged enters only a cycle that outlasts the credit."""
    printed, long = (trend_demand.tables(trend_demand.EXAMPLES[n]) for n in (3, 2))
    assert not any(table["note"].any() for table in printed.values())
    notes = long["Table 1"]["note"]
    broken = {("Ie", 0.5), ("Ie", 0.2), ("Ip", -0.2), ("Ip", -0.5)}
    assert set(notes.index[notes.str.contains("Ie is no more than")]) == broken


def shops(seed, **ranges):
    """Data drawn evenly in their logarithms, some in range and some far outside it."""
    low, high = np.log([*ranges.values()]).T
    draws = np.exp(np.random.default_rng(seed).uniform(low, high, (60, len(ranges))))
    return [dict(zip(ranges, draw, strict=True)) for draw in draws]


def test_a_series_that_gives_no_warning_is_within_one_per_cent():
    quiet = 0
    sizes = dict(R=(1, 1e5), A=(5, 2e3), P=(1, 300), h=(0.1, 50), M=(0.005, 2))
    rates = dict(Ie=(0.01, 0.2), Ir=(0.05, 1.5), alpha=(0.01, 30), beta=(0.8, 6))
    for x in shops(1, **sizes, **rates):
        data = varying_decay.Parameters(g=weibull_g(x.pop("alpha"), x.pop("beta")), **x)
        found, said = answer_and_warnings(varying_decay, data)
        assert len(said) <= 1
        if not said:
            quiet += 1
            best = solve(varying_decay.as_item(data), "cost")
            paid = best.cost - best.breakdown.get("interest_earned", 0)
            assert -1e-9 <= (best.cost - found.V) / paid < 0.01 and found.T < 5
    assert 15 < quiet < 45


def test_a_trend_that_gives_no_warning_gets_the_true_optimum():
    quiet = 0
    sizes = dict(a=(1, 1e5), b=(1, 1e4), p=(1, 300), s=(5, 2e3), M=(0.005, 2))
    rates = dict(Ie=(0.01, 0.3), Ip=(0.05, 1.5), hp=(0.01, 1.5), theta=(0.005, 30))
    for x in shops(2, **sizes, **rates):
        data = trend_demand.Parameters(**x)
        found, said = answer_and_warnings(trend_demand, data)
        assert len(said) <= 1
        if not said:
            quiet += 1
            best = solve(trend_demand.as_item(data), "cost")
            assert found.C == pytest.approx(best.cost, rel=1e-5) and found.T < 5
    assert 15 < quiet < 45
