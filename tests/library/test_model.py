"""The general model against references that do not depend on it."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from stockcredit import evaluate, linear, solve, step, sweep, weibull

from ..helpers.reference import (
    COMBINATIONS,
    CREDIT,
    SHORT,
    WEIBULL,
    by_ode,
    cases,
    from_json,
    item,
)

CLASSICAL = dict(demand=1300, order_cost=8, holding_cost=0.225)


@pytest.mark.parametrize("case", cases("general"))
def test_reference_optima(case):
    policy = solve(from_json(case["item"]), "cost")
    for name, expected in case["optimum"].items():
        assert getattr(policy, name) == approx(
            expected, rel=1e-7 if name == "cost" else 1e-4
        )


@pytest.mark.parametrize(
    "changes, quantity, cost",
    [  # as printed by stockpyl 1.0.2
        ({}, 304.046780, 68.410526),
        (dict(shortage_cost=5), 310.812555, 66.921364),
        (dict(production_rate=1700), 626.808495, 33.183979),
    ],
)
def test_classical_formulas(changes, quantity, cost):
    policy = solve(item(**CLASSICAL, **changes))
    assert (policy.quantity, policy.cost) == approx((quantity, cost), abs=5e-7)


def test_backorders_as_printed_by_scperf():
    policy = solve(
        item(demand=8000, order_cost=12000, holding_cost=0.3, shortage_cost=1.1)
    )
    assert (round(policy.quantity), round(policy.cost, 1)) == (28540, 6727.3)


@pytest.mark.parametrize(
    "changes",
    [
        dict(decay=1e-13),
        dict(decay=weibull(1e-13, 0.5)),
        dict(stock_effect=1e-13),
        dict(production_rate=1e15),
        dict(production_rate=1e40, decay=1e-13),
        dict(shortage_cost=1e13),
        dict(shortage_cost=1e60),
        dict(shortage_cost=1e15, demand=linear(1300, 1e-12)),
        dict(shortage_cost=1e15, demand=lambda t: 1300),
        dict(fresh_period=1e9, decay=5),
    ],
)
def test_limits_are_smooth(changes):
    policy = solve(item(**CLASSICAL | changes))
    assert policy.cost == approx(math.sqrt(2 * 8 * 0.225 * 1300), rel=1e-9)
    assert policy.quantity == approx(math.sqrt(2 * 8 * 1300 / 0.225), rel=1e-7)


def test_tiny_spoilage_keeps_its_digits():
    assert evaluate(item(decay=1e-13), 0.1).spoiled == approx(5e-13, rel=1e-9, abs=0)


@pytest.mark.parametrize("demand", [1e-3, 1, 1e9])
@pytest.mark.parametrize("unit", [1e-3, 1, 365 * 86400])
def test_any_scale(demand, unit):
    policy = solve(item(demand=demand / unit, holding_cost=20 / unit))
    assert policy.cycle == approx(unit * math.sqrt(25 / demand), rel=1e-8)


@pytest.mark.parametrize("beta", [0.1, 0.5, 1, 1.5, 4, 30])
@pytest.mark.parametrize("fresh", [0, 0.05])
def test_weibull_against_its_power_series(beta, fresh):
    alpha, age = 0.7, 0.9
    spoiled = 1000 * sum(
        alpha**n * age ** (n * beta + 1) / math.factorial(n) / (n * beta + 1)
        for n in range(1, 30)
    )
    for decay, accuracy in [
        (weibull(alpha, beta), 1e-9),
        (lambda t: alpha * beta * t ** (beta - 1), 1e-8),
    ]:
        policy = evaluate(item(decay=decay, fresh_period=fresh), fresh + age)
        assert policy.spoiled == approx(spoiled, rel=accuracy)


@pytest.mark.parametrize("each", COMBINATIONS)
@pytest.mark.parametrize("cycle", [0.02, 0.07, 0.6])
def test_against_ode(each, cycle):
    stockout = cycle * (0.15 if each.shortage_cost < math.inf else 1)
    policy = evaluate(each, cycle, stockout)
    expected = by_ode(each, cycle, stockout, jumps=(0.1, 0.11))
    assert (policy.quantity, policy.cost) == approx(expected, rel=1e-9)
    assert sum(policy.breakdown.values()) == approx(policy.cost)


@pytest.mark.parametrize("each", COMBINATIONS)
def test_no_nearby_or_distant_policy_is_better(each):
    best = solve(each, "cost")
    share = best.stockout / best.cycle
    for cycle in [*np.geomspace(0.02, 1, 12), best.cycle * 0.999, best.cycle * 1.001]:
        assert evaluate(each, cycle, cycle * share).cost > best.cost


@pytest.mark.parametrize("cycle", [1, 3, 20, 100])
def test_long_production_runs(cycle):
    each = item(**CREDIT, decay=2, stock_effect=0.5, production_rate=1500)
    policy = evaluate(each, cycle)
    assert (policy.quantity, policy.cost) == approx(by_ode(each, cycle), rel=1e-9)


def test_production_may_fall_behind_while_stock_lasts():
    each = item(demand=linear(1000, 500), production_rate=1100, order_cost=20)
    policy = evaluate(each, 0.3)
    assert (policy.quantity, policy.cost) == approx(by_ode(each, 0.3), rel=1e-9)


@pytest.mark.parametrize("order_cost, case", [(200, "short"), (230, "long")])
def test_the_lower_of_two_minima_wins(order_cost, case):
    each = item(
        demand=linear(1000, 150), order_cost=order_cost, unit_cost=20, holding_cost=2.4,
        decay=0.2, credit_period=0.25, earn_rate=0.13, charge_rate=0.15,
        interest="whole-cycle",
    )  # fmt: skip
    assert (solve(each).cycle < 0.25) == (case == "short")


def test_an_optimum_at_a_kink_is_exact():
    assert solve(item(demand=step(1000, 9000, at=0.12))).cycle == 0.12
    own = solve(item(demand=lambda t: 1000 if t < 0.12 else 9000))
    assert own.cycle == approx(0.12, rel=1e-9)


def test_a_distant_optimum_beats_a_near_one():
    policy = solve(item(demand=step(1000, 0.01, at=0.5)))
    assert policy.cycle > 100


def test_profit_rewards_stock_on_display():
    each = item(stock_effect=0.2, price=150)
    cheap, rich = solve(each, "cost"), solve(each, objective="profit")
    assert rich.cycle > 1.2 * cheap.cycle
    assert rich.profit == approx(50 * rich.sold / rich.cycle - rich.cost)
    for factor in (0.999, 1.001):
        assert evaluate(each, rich.cycle * factor).profit < rich.profit


def test_price_follows_a_changed_unit_cost():
    expected = solve(item(**CREDIT, unit_cost=50)).cost
    assert solve(replace(item(**CREDIT), unit_cost=50)).cost == expected
    assert sweep(item(**CREDIT), unit_cost=[50])["cost"][0] == approx(expected)


def test_stock_curve():
    policy = evaluate(item(decay=0.5, **SHORT), 0.4, 0.3)
    expected = [2000 * math.expm1(0.15), 2000 * math.expm1(0.05), 0, -70]
    assert list(policy.stock([0, 0.2, 0.3, 0.4])["stock"]) == approx(expected)
    made = evaluate(item(production_rate=4000), 0.4).stock([0, 0.1, 0.4])
    assert list(made["stock"]) == approx([0, 300, 0], abs=1e-9)
    line = policy.plot().lines[-1]
    assert list(line.get_ydata()) == list(policy.stock()["stock"])


def test_a_policy_prints_its_terms():
    policy = solve(WEIBULL)
    for text in (repr(policy), policy._repr_markdown_()):
        assert "3138.36" in text and "interest earned" in text


def test_import_is_light_and_independent_of_the_papers():
    code = "import stockcredit, sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"sympy", "matplotlib", "plotly", "stockcredit.papers"} & set(loaded)
