"""A paper's procedure and tables for other data, and the ledger's tables and errata."""

import importlib
import io
import re
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

from stockcredit import InputWarning, evaluate, ledger, plan, solve
from stockcredit.ledger import _verdicts
from stockcredit.papers import (
    PAPERS,
    delayed_decay,
    finite_horizon,
    part_payment,
    trend_demand,
    varying_decay,
)

# Each printed table, and the example on which it is based.
BASES = {
    ("varying_decay", "Table 1"): 1,
    ("varying_decay", "Table 2"): 2,
    **{("trend_demand", f"Table {n}"): 3 for n in (1, 2, 3, 4)},
    ("finite_horizon", "Table 1"): 1,
    ("finite_horizon", "Table 2"): 2,
    ("finite_horizon", "Table 3"): 2,
    **{("delayed_decay", f"Table {n}"): 3 for n in (1, 2, 3)},
}


def module(paper):
    return importlib.import_module(f"stockcredit.papers.{paper}")


@cache
def own_tables(paper, example):
    return module(paper).tables(module(paper).EXAMPLES[example])


@pytest.mark.parametrize("paper", PAPERS)
def test_there_is_a_table_for_each_that_is_printed(paper):
    sources = {source for source, _, _ in ledger.printed(paper) if "Table" in source}
    assert set(own_tables(paper, 1)) == sources == {y for x, y in BASES if x == paper}


@pytest.mark.parametrize("paper, source", BASES)
def test_the_papers_own_data_give_the_printed_table(paper, source):
    ours = own_tables(paper, BASES[paper, source])[source]
    computed, printed, verdict = (
        ledger.table(paper, source, show) for show in ("computed", "printed", "verdict")
    )
    assert ours.index.equals(printed.index) and ours.index.is_unique
    assert ours.columns[-1] == "note"
    cells = verdict.stack().dropna()
    assert len(cells) == sum(key[0] == source for key in ledger.printed(paper))
    for (*row, column), word in cells.items():
        at = tuple(row) if row[1:] else row[0], column
        if word == "reproduced":
            # delayed_decay's costs and orders are printed for its rounded times.
            rounded = paper == "delayed_decay" and column in ("TC", "Q")
            assert ours.at[at] == approx(
                computed.at[at], rel=1e-5 if rounded else 1e-12
            )
            assert ours.at[at] == approx(printed.at[at], rel=1e-4, abs=6e-4)
        elif word in ("consistent", "explained"):
            assert np.isnan(ours.at[at]) and "no solution" in ours.at[at[0], "note"]
            assert "stands in" in computed.at[at[0], "note"]


@pytest.mark.parametrize("paper, source", BASES)
def test_a_table_is_numbers_that_save_as_csv_and_latex(paper, source):
    table = own_tables(paper, BASES[paper, source])[source]
    numbers = table.drop(columns="note")
    assert all(map(pd.api.types.is_numeric_dtype, numbers.dtypes))
    back = pd.read_csv(io.StringIO(table.to_csv()))[numbers.columns]
    assert back.to_numpy() == approx(
        numbers.to_numpy(float, na_value=np.nan), nan_ok=True
    )
    assert not re.search("[%_#<>^]", table.to_latex())


def test_varying_decay_with_other_data():
    data = replace(varying_decay.EXAMPLES[1], R=400, A=90, Ir=0.3)
    found = varying_decay.tables(data)["Table 2"].loc[0.08, 1.5]
    row = replace(data, g=varying_decay.weibull_g(0.08, 1.5), M=15 / 365)
    exact = solve(varying_decay.as_item(row))
    assert (found["T(M=15/365)"], found["V(M=15/365)"]) == approx(
        (exact.cycle, exact.cost), rel=2e-3
    )


def test_trend_demand_with_other_data():
    data = trend_demand.Parameters(a=300, s=50, M=0.1, theta=0.0015)
    tables = trend_demand.tables(data)
    best = solve(trend_demand.as_item(replace(data, p=200, M=0.05, theta=0.1)), "cost")
    assert list(tables["Table 4"].loc[(0.05, 0.1), ["T", "C", "q"]]) == approx(
        [best.cycle, best.cost, best.quantity], rel=1e-6
    )
    first = tables["Table 1"]
    dearer = solve(trend_demand.as_item(replace(data, s=75)), "cost")
    assert first.at[("s", 0.5), "C1"] == approx(dearer.cost, rel=1e-5)
    (refused,) = first.index[
        ~first["note"].str.fullmatch("|the paper assumes that Ie.*")
    ]
    assert refused == ("theta", -0.5) and "at least 0.001" in first.at[refused, "note"]
    assert first.loc[refused].drop("note").isna().all()


def test_finite_horizon_with_other_data():
    data = finite_horizon.Parameters(S=400, a=2000)
    tables, best = finite_horizon.tables(data), plan(finite_horizon.as_item(data), 1)
    first = tables["Table 1"]
    assert first["TC"].idxmin() == len(best.cycles) != 8
    assert first["TC"].min() == approx(best.cost)
    assert tables["Table 2"]["note"].str.contains("see Table 1").all()
    busier = plan(finite_horizon.as_item(replace(data, a=2800)), 1)
    assert tables["Table 3"].at[("a", 0.4), "TC"] == approx(busier.cost)


def test_finite_horizon_says_when_its_assumption_binds():
    data = finite_horizon.Parameters(td=90 / 365)
    with pytest.warns(InputWarning, match="at least td = 0.2466.*plan"):
        held = finite_horizon.procedure(data)
    assert held.k == approx(data.td)
    free = plan(finite_horizon.as_item(data), 1)
    assert (held.TC, free.cost) == approx((2106.74, 1355.56), abs=0.005)
    tables = finite_horizon.tables(data)
    assert tables["Table 3"]["note"].str.contains("at least td").all()
    assert "shorter than td" in tables["Table 1"].at[5, "note"]


def test_finite_horizon_sums_its_cycles_however_many():
    data = finite_horizon.Parameters(S=0.1, td=0)
    n, k, total, _ = finite_horizon.procedure(data)
    T = data.H / n
    cycles = finite_horizon.cycle_cost(
        data, T * np.arange(n), np.r_[[k] * (n - 1), T], T
    )
    assert n > 100 and total == approx(cycles.sum(), rel=1e-9)
    with pytest.raises(ValueError, match="more than 1,000 cycles"):
        finite_horizon.procedure(replace(data, S=1e-4))


@pytest.mark.parametrize("M, case", [(0.01, 1), (0.1, 2), (1.5, 4)])
def test_a_single_cycle_never_runs_short(M, case):
    data = finite_horizon.Parameters(S=1e5, M=M)
    best = finite_horizon.procedure(data)
    assert (best.n, best.k, best.case) == (1, data.H, case)
    assert best.TC == approx(evaluate(finite_horizon.as_item(data), data.H).cost)


def test_the_delayed_decay_procedure_gives_example_1():
    found = delayed_decay.procedure(delayed_decay.EXAMPLES[1])
    printed = ledger.table("delayed_decay", "Example 1", "printed").loc["optimum"]
    assert list(found[:4]) == approx(list(printed[["t1", "T", "TC", "Q"]]), rel=2e-6)
    assert found.case == "1.2" and "less than td" in found.note


@pytest.mark.parametrize("number", [2, 3, 4, 5])
def test_the_delayed_decay_procedure_says_where_there_is_no_root(number):
    data = delayed_decay.EXAMPLES[number]
    assert delayed_decay.N0(data) < 0
    with pytest.raises(ValueError, match=f"case {data.long_case} have no solution"):
        delayed_decay.procedure(data)


@pytest.mark.parametrize(
    "changes, case",
    [
        (dict(k=5), "1.1"),
        (dict(k=15), "1.2"),
        (dict(delta=30), "1.3"),
        (dict(delta=300, theta=90), "1.3"),
        (dict(k=5, M=0.2), "2.1"),
        (dict(delta=100, M=0.5), "2.2"),
        (dict(delta=100, M=0.1), "2.3"),
    ],
)
@pytest.mark.filterwarnings("ignore:t1 is less than:stockcredit.InputWarning")
def test_the_delayed_decay_procedure_finds_the_least_of_its_case(changes, case):
    data = replace(delayed_decay.EXAMPLES[3], **changes)
    found = delayed_decay.procedure(data)
    low, high = [1e-4, *sorted((data.M, data.td)), 0.5][int(case[-1]) - 1 :][:2]

    def least(f, *bounds):
        return minimize_scalar(f, bounds=bounds, options={"xatol": 1e-9})

    best = least(
        lambda T: (
            least(lambda t1: delayed_decay.TC(data, t1, T, case), -1, T + 0.1).fun
        ),
        low,
        high,
    )
    assert found.case == case
    assert (found.T, found.TC) == approx((best.x, best.fun), rel=1e-5)


def test_the_delayed_decay_procedure_warns_of_its_last_resort():
    with pytest.warns(InputWarning, match="no real policy"):
        found = delayed_decay.procedure(delayed_decay.Parameters(k=9, delta=1000))
    assert "no case has its root in its own range" in found.note
    assert found.case == "1.3" and found.T < delayed_decay.Parameters().td


def test_delayed_decay_with_other_data():
    data = replace(delayed_decay.EXAMPLES[3], delta=100)
    table = delayed_decay.tables(data)["Table 3"]
    row = replace(data, M=19 / 365)
    t1, T = delayed_decay.feasible_minimum(row)
    assert list(table.loc[("M", 19), ["t1", "T"]]) == approx([t1, T], rel=1e-6)


def test_trend_demand_can_be_judged_by_the_balance():
    data = trend_demand.EXAMPLES[2]
    item, cycle = (
        trend_demand.as_item(data, interest="balance"),
        trend_demand.procedure(data).T,
    )
    assert evaluate(item, cycle).cost / solve(item, "cost").cost == approx(
        1.228, abs=5e-4
    )


@pytest.mark.filterwarnings("ignore::stockcredit.InputWarning")
def test_part_payment_keeps_to_the_cycles_for_which_its_item_holds():
    data = part_payment.EXAMPLES[2]
    with pytest.warns(InputWarning, match="cycles of 0.486 or more.*at 0.246"):
        assert part_payment.as_item(data).min_order == 0
    best = solve(part_payment.as_item(data, bounded=True), "cost")
    assert best.cycle == approx(part_payment.shortest_cycle(data))
    assert best.limited_by == ("min_order",)
    assert part_payment.as_item(replace(data, r=0), bounded=True).min_order == 0


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: finite_horizon.Parameters(M=30), "M must be in years.*30 / 365"),
        (lambda: finite_horizon.Parameters(td=15), "td must be no longer than H"),
        (
            lambda: finite_horizon.procedure(finite_horizon.Parameters(theta=1e4)),
            "theta must be at most.*overflows",
        ),
        (lambda: part_payment.Parameters(D=3000, k=2500), "D = 3000.*cannot keep up"),
        (lambda: part_payment.Parameters(alpha=0, theta=0), "alpha . theta.*divide"),
        (lambda: part_payment.Parameters(N=30), "N must be no longer than M = 0.5"),
        (lambda: varying_decay.Parameters(g=0.08), "g must be linear_g"),
        (lambda: varying_decay.Parameters(g=((np.nan, 1),)), "g must be linear_g"),
        (
            lambda: delayed_decay.tables(trend_demand.EXAMPLES[1]),
            "must be .*delayed_decay.Parameters, not .*trend_demand",
        ),
        (lambda: ledger.table("trend_demand", "Table 9"), "source must be one of"),
        (lambda: ledger.table("trend_demand", "Table 1", "all"), "show must be"),
        (lambda: ledger.table(None, "Table 1"), "paper must be one of"),
        (lambda: ledger.errata("../summaries"), "paper must be one of"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize(
    "paper", [varying_decay, trend_demand, part_payment, delayed_decay]
)
def test_days_given_as_years_are_not_taken_in_silence(paper):
    # With so long a credit, a method may also find no answer: it warns first.
    with (
        pytest.warns(InputWarning, match="M is taken as 30 years"),
        suppress(ValueError),
    ):
        paper.procedure(replace(paper.EXAMPLES[1], M=30))


def test_credit_may_outlast_a_short_season():
    data = finite_horizon.Parameters(H=0.25, M=0.5, td=0)
    best = plan(finite_horizon.as_item(data), data.H)
    assert finite_horizon.procedure(data).TC == approx(best.cost)


def test_every_fault_in_the_ledger_has_its_erratum():
    rows, errata = ledger.ledger(), ledger.errata()
    assert rows.columns[-1] == "erratum"
    assert all(rows.query("verdict not in ('reproduced', 'rounding')")["erratum"])
    cited = rows.query("erratum != ''")
    joined = cited.merge(errata, on=["paper", "erratum"], suffixes=("", " text"))
    assert len(joined) == len(cited)
    # An erratum on single cells quotes each of them.
    for row in joined.query("verdict in ('misprint', 'rounding')").to_dict("records"):
        assert row["printed"] in row["printed text"], row


@pytest.mark.parametrize("paper", PAPERS)
def test_the_errata_keep_the_numbers_by_which_they_are_cited(paper):
    errata = ledger.errata(paper)
    assert list(errata["erratum"]) == [
        f"E{x['number']}" for x in _verdicts.errata(paper)
    ]
    assert errata.map(bool).all(axis=None)
    assert errata.equals(
        ledger.errata().query("paper == @paper").reset_index(drop=True)
    )
