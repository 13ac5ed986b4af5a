"""The terms of an order, for a cycle that repeats."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from stockcredit import Item, evaluate, linear, periods, solve, step, sweep, weibull

from ..helpers.reference import MILK, cases, from_json, item

BAGS = Item(demand=12, order_cost=90, unit_cost=14, holding_cost=0.02)


@pytest.mark.parametrize("case", cases("terms"))
def test_reference_optima(case):
    policy = solve(from_json(case["item"]), case["objective"])
    for name, expected in case["optimum"].items():
        accuracy = 1e-7 if name == "cost" else 2e-4
        assert getattr(policy, name) == approx(expected, rel=accuracy)


@pytest.mark.parametrize(
    "terms, cycle, limits",
    [
        (dict(shelf_life=3), 3, ("shelf_life",)),
        (dict(shelf_life=3, min_order=36), 3, ("shelf_life", "min_order")),
        (
            dict(shelf_life=3, decay=lambda t: math.inf if t > 3 else 0),
            3,
            ("shelf_life",),
        ),
        (dict(shelf_life=3, holding_cost=0), 3, ("shelf_life",)),
        (dict(shelf_life=30, min_order=12), 750**0.5, ()),
        (dict(min_order=600), 50, ("min_order",)),
        (dict(max_order=60), 5, ("max_order",)),
        (dict(pack_size=24, shelf_life=7), 6, ("shelf_life", "pack_size")),
        (dict(pack_size=24, shelf_life=70), 28, ("pack_size",)),
        # The free optimum, 27.4, is nearer to one step of 19 than to two.
        (dict(cycle_step=19), 38, ("cycle_step",)),
        (dict(cycle_step=0.1, shelf_life=0.3), 0.3, ("shelf_life", "cycle_step")),
        (dict(pack_size=1e-9), 750**0.5, ("pack_size",)),
        (dict(max_order=60, shortage_cost=0), 5, ("max_order",)),
    ],
)
def test_an_optimum_on_a_bound_says_which(terms, cycle, limits):
    policy = solve(replace(BAGS, **terms))
    assert (policy.cycle, policy.quantity) == approx((cycle, 12 * cycle), rel=1e-6)
    assert policy.limited_by == limits
    for text in (repr(policy), policy._repr_markdown_()):
        assert all(name in text for name in limits) and ("Held" in text) == bool(limits)


def test_three_days_of_shelf_life():
    policy = solve(replace(BAGS, shelf_life=3))
    assert (policy.cycle, policy.quantity, policy.cost) == approx(
        (3, 36, 30.36), rel=1e-12
    )


def test_production_with_a_backlog_as_printed_by_inventorymodel():
    each = item(demand=500, order_cost=600, holding_cost=9.6, shortage_cost=100)
    policy = solve(replace(each, production_rate=600))
    assert (policy.quantity, policy.cost) == approx((641.0928, 935.9019), abs=5e-5)
    curve = policy.stock()["stock"]
    deepest = 500 * (policy.cycle - policy.stockout) * (1 - 500 / 600)
    assert policy.reorder_point == approx(-deepest)
    assert curve.iloc[-1] == approx(0, abs=1e-9) and curve.min() == approx(
        -deepest, rel=0.05
    )


def test_price_breaks_as_printed_by_stockpyl():
    def tier(price, low, high, sunk=0.0):
        each = Item(
            demand=1300, order_cost=8 + sunk, unit_cost=price, holding_cost=0,
            charge_rate=0.3, min_order=low, max_order=high,
        )  # fmt: skip
        policy = solve(each)
        return policy.cost + 1300 * price + 0.3 * sunk / 2, policy.quantity

    tiers = [(0.75, 0, 400), (0.72, 400, 800), (0.68, 800, math.inf)]
    assert min(tier(*x) for x in tiers) == approx((978.60, 800), abs=5e-3)
    incremental = (tier(*x, sunk) for x, sunk in zip(tiers, (0, 12, 44), strict=True))
    assert min(incremental) == approx((1043.4105, 304.0468), abs=5e-5)


@pytest.mark.parametrize(
    "lead, point", [(0, 0), (3, 300), (10, 0), (12, 200), (25, 500)]
)
def test_reorder_point(lead, point):
    each = item(demand=100, order_cost=100, holding_cost=0.02, lead_time=lead)
    policy = solve(each)
    assert (policy.quantity, policy.cost) == approx((1000, 20))
    assert policy.reorder_point == approx(point, abs=1e-3)
    assert sweep(each, lead_time=[lead])["reorder_point"][0] == approx(point, abs=1e-3)


def test_reorder_point_allows_for_decay_and_backlog():
    each = item(decay=0.5, shortage_cost=9, lead_time=0.2)
    assert evaluate(each, 0.4, 0.3).reorder_point == approx(2000 * math.expm1(0.05))
    assert evaluate(replace(each, lead_time=0.04), 0.4, 0.3).reorder_point == approx(
        -60
    )


@pytest.mark.parametrize(
    "each, stockout",
    [
        (MILK, None),
        (item(demand=linear(900, 300), decay=weibull(1, 2), production_rate=5e3), None),
        (item(demand=step(9, 90, 0.2), shortage_cost=9, backlog_fraction=0.6), 0.1),
        (item(demand=lambda t: 9 + t, shortage_cost=9, decay=1), 0.1),
        (item(min_order=900, pack_size=450, max_order=950), None),
    ],
)
def test_evaluate_by_quantity(each, stockout):
    expected = evaluate(each, 0.4, stockout)
    found = evaluate(each, stockout=stockout, quantity=expected.quantity)
    assert found.to_dict() == approx(expected.to_dict(), rel=1e-9, abs=1e-9)


def test_a_pause_in_demand_outlasts_the_shelf_life():
    each = replace(BAGS, demand=periods([10, 10, 0, 0] + [10] * 40), shelf_life=2)
    for terms in ({}, dict(pack_size=10), dict(cycle_step=1), dict(max_order=20)):
        policy = solve(replace(each, **terms))
        assert (policy.cycle, policy.stockout, policy.quantity) == approx((4, 2, 20))
    assert evaluate(each, 4, 2).cost == approx(policy.cost)


@pytest.mark.parametrize("kind", [list, np.array, pd.Series, iter])
def test_periods(kind):
    rate = periods(kind([5, 0, 7]), length=0.1, repeat=True)
    assert list(rate(np.array([0, 0.1, 0.25, 0.3, 0.5]))) == [5, 0, 7, 5, 7]
    assert evaluate(item(demand=rate), 0.65).quantity == approx(2.65)
    assert hash(item(demand=rate)) == hash(item(demand=periods([5, 0, 7], 0.1, True)))


def test_periods_of_decay():
    expected = evaluate(item(decay=step(0.1, 2, 0.1)), 0.3).cost
    assert evaluate(item(decay=periods([0.1, 2, 2], 0.1)), 0.3).cost == approx(expected)


def test_a_list_of_policies_is_a_table():
    table = pd.DataFrame(solve(x).to_dict() for x in (BAGS, MILK))
    assert set(map(str, table.dtypes)) == {"float64"}
    assert list(table["cost"]) == approx(list(table.loc[:, "ordering":].sum(axis=1)))


@pytest.mark.parametrize("tiny", [5e-324, 5e-314, 1e-300])
def test_a_vanishing_credit_period_does_not_stall_the_search(tiny):
    each = item(shortage_cost=0.1, pack_size=20, max_order=80, price=120, decay=5)
    expected = solve(each, "profit").profit
    assert solve(replace(each, credit_period=tiny), "profit").profit == approx(expected)


@pytest.mark.parametrize(
    "changes",
    [
        dict(demand=periods([10] * 7), shelf_life=7),
        dict(demand=periods([10] * 7), max_order=70),
        dict(decay=periods([0.01] * 7), shelf_life=7, order_cost=900),
        dict(decay=periods([0.01] * 7), cycle_step=7, order_cost=0.1),
    ],
)
def test_data_that_end_just_where_a_term_does(changes):
    assert solve(replace(BAGS, **changes)).cycle == approx(7)
