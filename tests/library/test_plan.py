"""Finite horizons."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from stockcredit import Item, linear, plan, step, weibull

from ..helpers.reference import CREDIT, by_ode, item

PAPER = Item(
    demand=linear(3000, 1800), decay=0.1, fresh_period=15 / 365, order_cost=100,
    holding_cost=3, spoilage_cost=7, shortage_cost=6, unit_cost=8, price=12,
    earn_rate=0.03, charge_rate=0.08, credit_period=10 / 365, interest="elapsed",
)  # fmt: skip


@pytest.mark.parametrize(
    "days, cost, k", [(10, 1386.79, 0.07694), (30, 1319.25, 0.08033)]
)
def test_equal_cycles_give_the_published_optimum(days, cost, k):
    result = plan(replace(PAPER, credit_period=days / 365), horizon=1)
    assert round(result.cost, 2) == cost
    assert list(result.cycles["stockout"].round(5)) == [k] * 7 + [0.125]
    assert f"{cost}" in repr(result)


@pytest.mark.parametrize(
    "each",
    [
        PAPER,
        replace(PAPER, decay=weibull(0.4, 2), backlog_fraction=0.8, lost_sale_cost=1),
        item(**CREDIT, demand=linear(500, 900), production_rate=4000, stock_effect=0.2),
        item(demand=lambda t: 900 + 600 * math.sin(6 * t), decay=0.3, shortage_cost=60),
    ],
)
def test_free_cycles_are_cheaper_and_priced_rightly(each):
    result = plan(each, horizon=1, equal_cycles=False, objective="cost")
    assert result.cost < plan(each, horizon=1, objective="cost").cost
    assert result.cycles["cycle"].sum() == approx(1)
    assert sum(result.breakdown.values()) == approx(result.cost)
    for row in result.cycles.itertuples():
        quantity, cost = by_ode(each, row.cycle, row.stockout, start=row.start)
        assert (row.quantity, row.cost) == approx(
            (quantity, cost * row.cycle), rel=1e-8
        )
    assert row.stockout == row.cycle


def test_free_cycles_match_a_direct_search():
    def cost(inner):
        edges = np.concatenate([[0], inner, [1]])
        s, T = edges[:-1], np.diff(edges)
        return np.sum(250 + 20 * ((100 + 3000 * s) * T**2 / 2 + 1000 * T**3))

    direct = min(
        minimize(cost, np.arange(1, n) / n, tol=1e-10).fun for n in range(2, 15)
    )
    assert plan(item(demand=linear(100, 3000)), 1, False).cost == approx(
        direct, rel=1e-9
    )


def test_free_cycles_wait_for_a_late_season():
    result = plan(item(demand=step(0, 4000, at=0.5)), 1, equal_cycles=False)
    assert result.cycles["start"][1] == approx(0.5, abs=1e-5)
    assert result.cost == approx(6 * 250 + 20 * 4000 * 0.25 / 12, rel=1e-5)


@pytest.mark.parametrize("horizon", [0.01, 1, 7.3, 60])
def test_steady_demand_has_a_closed_form(horizon):
    best = min(250 * n + 10_000 * horizon**2 / n for n in range(1, 1000))
    assert plan(item(), horizon).cost == approx(best, rel=1e-12)


def test_one_order_if_stock_is_free_to_hold():
    for equal in (True, False):
        assert plan(item(holding_cost=0), 1, equal).cost == 250


def week(t):
    return [100, 100, 100, 100, 100, 20, 0][int(t) % 7]


@pytest.mark.parametrize(
    "each, horizon, count",
    [
        (item(demand=lambda t: 1000 * (1 + math.sin(8 * math.pi * t))), 5, 20),
        (item(demand=week, holding_cost=0.1, order_cost=100), 364, 52),
        (item(demand=step(0, 50000, 4.45)), 5, 218),
    ],
)
def test_equal_cycles_fall_into_step_with_a_season(each, horizon, count):
    assert len(plan(each, horizon).cycles) == count


@pytest.mark.parametrize("day", [3, 200, 328])
def test_a_peak_of_one_day_is_not_missed(day):
    each = item(demand=lambda t: 1000 if int(t) == day else 10, holding_cost=0.1)
    assert plan(each, 365).cycles["quantity"].sum() == approx(4640)


def test_a_narrow_smooth_peak_is_not_missed():
    each = item(
        demand=lambda t: 10 + 1e3 * math.exp(-((t - 300) ** 2)), holding_cost=1e-4
    )
    assert plan(each, 365).cycles["quantity"].sum() == approx(3650 + 1e3 * math.pi**0.5)


@pytest.mark.parametrize("decay, end, horizon", [(50, 0.1, 10), (5, 0.5, 200)])
def test_no_orders_are_placed_once_demand_has_ended(decay, end, horizon):
    each = item(demand=step(1000, 0, end), decay=decay)
    assert plan(each, horizon, False).cost == approx(plan(each, end, False).cost)


def test_a_use_by_date_shorter_than_the_horizon():
    each = item(decay=lambda t: 1 / (0.2 - t), order_cost=25000)
    assert len(plan(each, 1).cycles) == 7


def test_a_very_brief_last_cycle():
    each = item(decay=500, shortage_cost=5, backlog_fraction=1e-6, lost_sale_cost=1)
    assert len(plan(each, 1, equal_cycles=False).cycles) == 2
    # With no backlog to clear, nothing need be ordered at all.
    assert plan(replace(each, backlog_fraction=0), 1, False).cost == approx(1000)
