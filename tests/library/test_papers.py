"""The general model against each paper's own exact cost, and the papers' guards."""

from dataclasses import replace

import pytest
import sympy
from pytest import approx

from stockcredit import evaluate, plan, solve
from stockcredit.papers import (
    delayed_decay,
    finite_horizon,
    part_payment,
    trend_demand,
    varying_decay,
)
from stockcredit.teaching import agree, prove, stated


@pytest.mark.parametrize("number", [1, 2])
def test_varying_decay(number):
    for data in varying_decay.table(number).values():
        best = solve(varying_decay.as_item(data))
        assert best.cost == approx(varying_decay.exact_cost(data, best.cycle), rel=1e-9)


def test_trend_demand():
    tables = [trend_demand.table(number) for number in (2, 3, 4)]
    for table in (trend_demand.sensitivity(), *tables):
        for data in table.values():
            best, theirs = (
                solve(trend_demand.as_item(data)),
                trend_demand.procedure(data),
            )
            assert (best.cycle, best.cost, best.quantity) == approx(
                theirs[:3], rel=1e-7
            )


def test_finite_horizon():
    for data in finite_horizon.sensitivity().values():
        best, theirs = (
            plan(finite_horizon.as_item(data), 1),
            finite_horizon.procedure(data),
        )
        ours = len(best.cycles), best.cycles["stockout"][0], best.cost
        assert ours == approx(theirs[:3], rel=1e-7)


def test_delayed_decay_with_no_shortage():
    for data in delayed_decay.rows().values():
        policy = evaluate(delayed_decay.as_item(data), 0.4)
        assert policy.cost == approx(delayed_decay.TC(data, 0.4, 0.4), rel=1e-9)


@pytest.mark.parametrize("cycle", [0.005, 0.3, 4])
def test_part_payment_with_no_display(cycle):
    for data in part_payment.EXAMPLES.values():
        data = replace(data, alpha=0)
        terms = part_payment.terms(data, cycle)
        policy = evaluate(part_payment.as_item(data, bounded=False), cycle)
        assert policy.breakdown["holding"] == approx(terms["holding"], rel=1e-8)
        assert policy.breakdown["interest_earned"] == approx(terms["interest earned"])
        assert policy.quantity * data.p / cycle == approx(terms["production"], rel=1e-9)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: varying_decay.Parameters(g=(), A=0), "A must be a number above 0"),
        (lambda: varying_decay.weibull_g(1, 0), "beta must be"),
        (lambda: trend_demand.Parameters(theta=0), "theta must be at least"),
        (lambda: trend_demand.Parameters(b="x"), "b must be a number"),
        (
            lambda: trend_demand.procedure(trend_demand.Parameters(s=1e30)),
            "no local minimum",
        ),
        (lambda: finite_horizon.Parameters(td=2), "td must be no longer than H"),
        (lambda: delayed_decay.Parameters(k=float("nan")), "k must be"),
        (
            lambda: delayed_decay.TC(delayed_decay.Parameters(), 1, 1, "3.1"),
            "case must be",
        ),
        (lambda: part_payment.Parameters(k=100), "k must be above the demand"),
    ],
)
def test_bad_parameters(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_the_chapters_checks_can_fail():
    x = sympy.Symbol("x")
    with pytest.raises(AssertionError, match="differ by 2"):
        prove((x + 1) ** 2, x**2 + 1)
    with pytest.raises(AssertionError, match="gives 4.0"):
        agree(x**2, 4.00001, x=2)
    for value in (3.146, float("nan")):
        with pytest.raises(AssertionError, match="says 3.14"):
            stated({"3.14": value})
