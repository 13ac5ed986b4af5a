"""The terms of an order, over a finite horizon."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize, minimize_scalar

from stockcredit import Item, evaluate, linear, periods, plan, step

from ..helpers.reference import MILK, item

# These tests are of cycles that sell out. The warnings are tested in test_plan_lots.py.
pytestmark = pytest.mark.filterwarnings(
    "ignore:this plan is held back", "ignore:a delivery of"
)

DAYS = [120, 310, 0, 0, 260, 190, 420, 80, 0, 150, 330, 270]


def test_wagner_whitin_as_printed_by_stockpyl():
    each = item(demand=periods([90, 120, 80, 70]), order_cost=500, holding_cost=2)
    result = plan(replace(each, cycle_step=1), 4, equal_cycles=False)
    assert list(result.cycles["quantity"]) == approx([210, 150])
    assert result.cost == approx(1740)


def by_every_path(each, days, objective):
    """The least loss over all sets of order days, each cycle priced by `evaluate`."""

    def cycle_loss(start, length):
        own = replace(each, demand=periods(days[start:]))
        rate = each.discount_rate

        def loss(stockout):
            try:
                policy = evaluate(own, length, stockout)
            except ValueError:
                return 1e9 + stockout
            if not each.min_order <= policy.quantity <= each.max_order:
                return 1e9
            if objective == "value":
                return (
                    policy.value
                    * math.expm1(-rate * length)
                    / rate
                    / math.exp(rate * start)
                )
            return length * (policy.cost if objective == "cost" else -policy.profit)

        if each.shortage_cost == math.inf or start + length == len(days):
            return loss(length)
        return min(loss(length), minimize_scalar(loss, bounds=(0, length)).fun)

    @cache
    def to_go(start):
        lengths = range(1, len(days) - start + 1)
        return min(
            (cycle_loss(start, n) + to_go(start + n) for n in lengths), default=0
        )

    return to_go(0)


@pytest.mark.parametrize(
    "objective, changes",
    [
        ("cost", {}),
        ("cost", dict(order_cost=4, decay=0.3)),
        ("cost", dict(shelf_life=2)),
        ("profit", dict(stock_effect=0.05, max_order=900)),
        ("value", dict(min_order=700, max_order=1100)),
        ("value", dict(production_rate=900)),
        ("profit", dict(shortage_cost=0.02, backlog_fraction=0.9)),
    ],
)
def test_whole_days_are_exact(objective, changes):
    days = [120, 310, 200, 260, 420, 80] if "shortage_cost" in changes else DAYS
    each = replace(
        MILK, demand=periods(days), cycle_step=1, discount_rate=0.002, **changes
    )
    result = plan(each, len(days), False, objective)
    found = result.cost if objective == "cost" else -getattr(result, objective)
    assert found == approx(by_every_path(each, days, objective), rel=1e-8)
    assert (result.cycles["start"] % 1 == 0).all()


@pytest.mark.parametrize("order_cost", [5, 300, 30_000])
def test_a_long_year_loses_nothing_by_skipping_long_cycles(order_cost):
    days = np.random.default_rng(1).choice([0, 0, 5, 40, 900], 400)
    days[0], days[100:220] = 9, 0
    to_go = np.zeros(401)
    for i in reversed(range(400)):
        held = np.cumsum(days[i:] * (np.arange(400 - i) + 0.5))
        to_go[i] = (order_cost + 0.03 * held + to_go[i + 1 :]).min()
    each = item(
        demand=periods(days), order_cost=order_cost, holding_cost=0.03, cycle_step=1
    )
    assert plan(each, 400, False).cost == approx(to_go[0], rel=1e-10)


@pytest.mark.parametrize("equal", [True, False])
@pytest.mark.parametrize(
    "terms", [{}, dict(cycle_step=1), dict(min_order=50), dict(shelf_life=1)]
)
def test_an_order_of_nothing_costs_nothing(equal, terms):
    each = item(demand=step(0, 100, 2), order_cost=50, holding_cost=1, **terms)
    result = plan(each, 4, equal)
    assert result.cost == approx(200) and result.breakdown["ordering"] == 100
    assert list(result.cycles.query("quantity > 0")["start"]) == approx([2, 3])


@pytest.mark.parametrize("equal", [True, False])
@pytest.mark.parametrize(
    "terms, count",
    [
        (dict(shelf_life=3), 10),
        (dict(max_order=36), 10),
        (dict(min_order=36, max_order=36), 10),
        (dict(shelf_life=3.2), 10),
        (dict(min_order=100, order_cost=0.01), 3),
    ],
)
def test_terms_that_bind_in_every_cycle(equal, terms, count):
    each = Item(
        **dict(demand=12, order_cost=90, unit_cost=14, holding_cost=0.02) | terms
    )
    result = plan(each, 30, equal)
    assert result.cost == approx(count * each.order_cost + 0.12 * 900 / count, rel=1e-8)
    assert result.cycles["quantity"].between(each.min_order, each.max_order).all()
    assert (result.cycles["stockout"] <= each.shelf_life).all()


@pytest.mark.parametrize(
    "terms",
    [
        dict(shelf_life=0.12),
        dict(max_order=150),
        dict(min_order=260),
        dict(min_order=170, max_order=200),
    ],
)
def test_free_cycles_match_a_constrained_search(terms):
    each = item(demand=linear(200, 2500), decay=0.5, **terms)

    def cycles(inner):
        edges = np.concatenate([[0], inner, [1]])
        a, T = 200 + 2500 * edges[:-1], np.diff(edges)
        order = 2 * ((a - 5000 + 2500 * T) * np.exp(T / 2) - (a - 5000))
        return T, order, 250 + 140 * (order - (a + 1250 * T) * T)

    def room(inner):
        T, order, _ = cycles(inner)
        bounds = min(each.shelf_life, 1) - T, min(each.max_order, 1e4) - order
        return np.concatenate([T, *bounds, order - each.min_order])

    direct = [
        minimize(
            lambda x: cycles(x)[2].sum() / 1000,
            (np.arange(1, n) / n) ** 0.7,
            bounds=[(0, 1)] * (n - 1),
            constraints=dict(type="ineq", fun=room),
            options=dict(ftol=1e-13, maxiter=300),
        )
        for n in range(3, 15)
    ]
    least = min(1000 * x.fun for x in direct if room(x.x).min() > -1e-7)
    result = plan(each, 1, equal_cycles=False)
    assert result.cost == approx(least, rel=1e-5)
    assert result.cycles["quantity"].between(each.min_order, each.max_order).all()


@pytest.mark.parametrize("equal", [True, False])
def test_bounds_hold_with_shortages(equal):
    each = replace(
        MILK, demand=linear(150, 4), shortage_cost=0.05, shelf_life=3, max_order=900
    )
    result = plan(each, 24, equal)
    assert (
        result.cycles["quantity"].max() <= 900 and result.cycles["stockout"].max() <= 3
    )
    assert (
        result.cost > plan(replace(each, shelf_life=99, max_order=1e9), 24, equal).cost
    )
    assert "shelf_life" in result.limited_by and "shelf_life" in repr(result)


def test_equal_cycles_of_whole_steps():
    each = item(demand=12, order_cost=90, holding_cost=0.02, cycle_step=7)
    assert list(plan(each, 70).cycles["cycle"]) == [35, 35]
    assert list(plan(each, 72, False).cycles["start"] % 7) == [0, 0, 0]


def test_when_each_order_is_placed():
    each = item(demand=100, order_cost=100, holding_cost=0.02, lead_time=12)
    cycles = plan(each, 40).cycles
    assert list(cycles["order_at"]) == approx([-12, -2, 8, 18])
    assert list(cycles["reorder_point"]) == approx([0, 0, 200, 200])


@pytest.mark.parametrize("step", [0, 1, 7])
def test_decay_need_be_known_only_as_far_as_the_best_cycles(step):
    each = item(
        demand=12, order_cost=6, unit_cost=1, holding_cost=0.02, cycle_step=step
    )
    known, whole = (replace(each, decay=x) for x in (periods([0.01] * 7), 0.01))
    assert plan(known, 28, False).cost == approx(plan(whole, 28, False).cost)


def test_each_delivery_carries_the_backlog_before_it():
    each = item(
        demand=12, order_cost=9, holding_cost=1, shortage_cost=0.1, max_order=24
    )
    cycles = plan(each, 6).cycles
    assert cycles["delivery"].sum() == approx(72)
    assert cycles["delivery"][0] == approx(12 * cycles["stockout"][0])
