"""Present value."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize, minimize_scalar

from stockcredit import Item, evaluate, linear, periods, plan, solve

from ..helpers.reference import (
    COMBINATIONS,
    CREDIT,
    SHORT,
    cases,
    from_json,
    integrate,
    item,
)

MORE = [
    item(**CREDIT, **SHORT, demand=linear(900, 700), price=140, customer_credit=0.03),
    item(**SHORT, demand=periods([900, 3000, 0, 700] + [800] * 99, 0.1), price=130),
    item(
        **CREDIT, demand=linear(900, 99), production_rate=3000, shortage_cost=9, decay=1
    ),
]


@pytest.mark.parametrize("case", cases("value"))
def test_reference_optima(case):
    policy = solve(from_json(case["item"]), "value")
    for name, expected in case["optimum"].items():
        accuracy = 1e-7 if name == "value" else 2e-4
        assert getattr(policy, name) == approx(expected, rel=accuracy)


@pytest.mark.parametrize("each", COMBINATIONS + MORE)
@pytest.mark.parametrize("cycle, rate", [(0.07, 0.2), (0.6, 1e-9), (0.6, 25)])
def test_against_ode(each, cycle, rate):
    each = replace(each, discount_rate=rate)
    stockout = cycle * (0.15 if each.shortage_cost < math.inf else 1)
    policy = evaluate(each, cycle, stockout)
    *rest, worth = integrate(each, cycle, stockout, jumps=(0.1, 0.11, 0.2, 0.3, 0.4))
    assert (policy.quantity, policy.cost) == approx(rest, rel=1e-9)
    assert policy.value == approx(rate * worth / -math.expm1(-rate * cycle), rel=1e-8)


@pytest.mark.parametrize("each", COMBINATIONS[::2] + MORE)
def test_a_vanishing_rate_gives_profit_without_interest(each):
    plain = replace(each, earn_rate=0, charge_rate=0, demand=1000, stock_effect=0)
    best = solve(plain, "profit")
    assert best.value == best.profit
    for rate in (1e-9, 1e-15, 1e-60):
        near = solve(replace(plain, discount_rate=rate, earn_rate=0.3), "value")
        assert near.value == approx(best.profit, rel=1e-8)
        assert near.cycle == approx(best.cycle, rel=1e-5)


@pytest.mark.parametrize("r", [0.01, 0.15, 3])
def test_closed_form_of_steady_sales(r):
    def value(T):
        held = 1000 * (r * T + math.expm1(-r * T)) / r**2
        paid = 250 + 100 * 1000 * T * math.exp(-r * 0.1) + 20 * held
        return 130 * 1000 + r * paid / math.expm1(-r * T)

    direct = minimize_scalar(
        lambda T: -value(T), bounds=(0.01, 0.3), options=dict(xatol=1e-9)
    )
    best = solve(item(price=130, credit_period=0.1, discount_rate=r), "value")
    assert best.value == approx(-direct.fun, rel=1e-10)
    assert best.cycle == approx(direct.x, rel=1e-5)


@pytest.mark.parametrize(
    "each", [*MORE, item(**SHORT, price=104), item(shortage_cost=3, price=120)]
)
def test_no_search_from_another_start_does_better(each):
    each = replace(each, discount_rate=0.4)
    best = solve(each, "value")
    for start in ([0.03, 0.01], [0.2, 0.2]):
        other = minimize(
            lambda x: -evaluate(each, x.sum(), x[0]).value,
            start,
            bounds=[(1e-3, 2), (0, 2)],
            method="Nelder-Mead",
            options=dict(maxfev=60),
        )
        assert -other.fun <= best.value + 1e-7


def gain_from_discount(price, rate):
    late = Item(
        demand=12, order_cost=1, unit_cost=14, price=price, holding_cost=0.02,
        credit_period=30, discount_rate=rate,
    )  # fmt: skip
    early = replace(late, unit_cost=14 * 0.98, credit_period=10)
    return solve(early, "value").value - solve(late, "value").value


@pytest.mark.parametrize("price", [14, 20, 42, 400])
def test_two_ten_net_thirty_breaks_even_whatever_the_price(price):
    rate = brentq(lambda r: gain_from_discount(price, r), 1e-4, 1e-2, xtol=1e-13)
    assert rate == approx(-math.log(0.98) / 20, rel=1e-7)
    assert round(gain_from_discount(price, 0.15 / 365), 2) == 1.98


@pytest.mark.parametrize("equal", [True, False])
def test_each_objective_of_a_plan_wins_by_its_own_measure(equal):
    each = item(**CREDIT, **SHORT, demand=linear(500, 400), price=101, decay=0.2)
    each = replace(each, discount_rate=0.5)
    plans = [plan(each, 1, equal, name) for name in ("cost", "profit", "value")]
    scores = np.array([[-x.cost, x.profit, x.value] for x in plans])
    assert list(scores.argmax(axis=0)) == [0, 1, 2]
    worth = sum(
        integrate(each, x.cycle, x.stockout, start=x.start)[2]
        * math.exp(-0.5 * x.start)
        for x in plans[2].cycles.itertuples()
    )
    assert plans[2].value == approx(worth, rel=1e-8)


def test_a_plan_without_discounting_is_worth_its_profit_before_interest():
    result = plan(item(**CREDIT, price=130), 1)
    interest = sum(result.breakdown[f"interest_{x}"] for x in ("earned", "charged"))
    assert result.profit == approx(30 * 1000 - result.cost)
    assert result.value == approx(result.profit + interest)


def test_an_endless_production_run_is_refused():
    each = item(production_rate=1001, decay=2, price=150, discount_rate=0.1)
    with pytest.raises(ValueError, match="never to stop production"):
        solve(each, "value")
