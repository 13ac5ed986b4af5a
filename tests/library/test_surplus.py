"""A repeated cycle whose order holds a surplus, to reach a minimum or a whole pack."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from stockcredit import InputWarning, Item, evaluate, periods, solve, sweep

from ..helpers.reference import MILK, SHOP, cases, integrate


@pytest.mark.parametrize("case", [x for x in cases("calendar") if x["call"] == "solve"])
def test_reference_optima(case):
    policy = solve(Item(**case["item"]), case["objective"])
    assert getattr(policy, case["objective"]) == approx(case["best"], rel=1e-9)
    assert (policy.cycle, policy.quantity) == approx((case["cycle"], case["quantity"]))
    assert policy.sold + policy.spoiled + policy.surplus == approx(policy.quantity)


@pytest.mark.parametrize(
    "terms, cycle, quantity, profit",
    [
        (dict(order_cost=60, shelf_life=5, pack_size=51), 5, 102, 26.7),
        (dict(cycle_step=7, min_order=141, holding_cost=0.2), 7, 141, 26 - 27 / 7),
        (dict(demand=4, order_cost=3, shelf_life=5, pack_size=24), 5, 24, 5.7),
    ],
)
def test_a_shop_by_hand(terms, cycle, quantity, profit):
    each = replace(SHOP, **terms)
    policy = solve(each, "profit")
    assert (policy.cycle, policy.quantity, policy.profit) == approx(
        (cycle, quantity, profit)
    )
    assert policy.surplus == approx(quantity - cycle * each.demand)
    assert "surplus" in repr(policy) and "surplus" in policy._repr_markdown_()
    assert evaluate(each, cycle, quantity=quantity).to_dict() == approx(
        policy.to_dict()
    )


def test_no_surplus_is_shown_where_there_is_none():
    policy = solve(replace(SHOP, pack_size=50))
    assert policy.surplus == 0 and "surplus" not in repr(policy)


@pytest.mark.parametrize("spoilage", [None, 0.3, 1.5])
def test_a_unit_of_surplus_costs_what_a_spoiled_one_does(spoilage):
    each = replace(MILK, spoilage_cost=spoilage, discount_rate=0.002, shortage_cost=0.1)
    need, cost, value = integrate(each, 5, 4)
    policy = evaluate(each, 5, 4, quantity=need + 30)
    unit = 0.8 if spoilage is None else spoilage
    assert policy.cost == approx(cost + 30 * unit / 5)
    value -= 30 * (0.8 * math.exp(-0.002 * 14) + unit - 0.8)
    assert policy.value == approx(value * 0.002 / -math.expm1(-0.002 * 5))
    assert policy.stock([0])["stock"][0] == approx(need - 200)


def by_grid(each, objective):
    """The best of a fine grid of policies with no decay, each order rounded up."""
    step, r = each.cycle_step or 0.02, each.discount_rate
    T = step * np.arange(1, 30 / step + 1)[:, None]
    t = np.minimum(T, each.shelf_life)
    if each.shortage_cost < math.inf:
        t = np.minimum(np.arange(0, 30, 0.02), t)
    D, w, share = each.demand, T - t, each.backlog_fraction
    need = D * (t + share * w)
    order = np.maximum(need, each.min_order)
    if each.pack_size:
        order = np.ceil(order / each.pack_size - 1e-9) * each.pack_size
    r = r if objective == "value" else 1e-5  # which stands in for no discounting

    def level(x):
        return -np.expm1(-r * x) / r

    def rising(x):
        return (level(x) - x * np.exp(-r * x)) / r

    late = D * share * w
    worth = D * each.price * level(t) - each.holding_cost * D * (
        t * level(t) - rising(t)
    )
    worth = worth - each.order_cost - each.unit_cost * (order - late)
    worth += (each.price - each.unit_cost) * late * np.exp(-r * T)
    worth -= min(each.shortage_cost, 1e9) * share * D * np.exp(-r * t) * rising(w)
    allowed = order <= each.max_order
    return np.where(allowed, worth / level(T), -np.inf).max()


@pytest.mark.filterwarnings("ignore:a surplus of")
@pytest.mark.parametrize("objective", ["profit", "value"])
@pytest.mark.parametrize(
    "shortage",
    [{}, dict(shortage_cost=1.5), dict(shortage_cost=1, backlog_fraction=0.5)],
    ids=["none", "backlog", "partial"],
)
@pytest.mark.parametrize(
    "terms",
    [
        dict(min_order=170, shelf_life=4),
        dict(min_order=400, holding_cost=0.3, price=9),
        dict(pack_size=130, shelf_life=3),
        dict(pack_size=33, cycle_step=1, max_order=250),
        dict(pack_size=7, cycle_step=2, min_order=100, shelf_life=4),
        dict(pack_size=1, cycle_step=1, demand=3.07, order_cost=4),
    ],
    ids="-".join,
)
def test_against_a_grid(terms, shortage, objective):
    each = replace(SHOP, discount_rate=0.004, **terms | shortage)
    policy, rival = solve(each, objective), by_grid(each, objective)
    assert rival - 3e-3 < getattr(policy, objective) < rival + 0.05
    again = evaluate(each, policy.cycle, policy.stockout, quantity=policy.quantity)
    assert again.to_dict() == approx(policy.to_dict(), abs=1e-6)
    assert each.min_order <= policy.quantity <= each.max_order
    assert not each.pack_size or policy.quantity % each.pack_size == 0


def test_the_best_pack_is_found_in_any_valley():
    """The cheapest cycle needs only 10, and so would waste most of a pack."""
    days = [10, 0, 45, 0, 0, 45, *[200] * 30]
    each = replace(
        SHOP, demand=periods(days), order_cost=1, holding_cost=0.05, pack_size=56
    )
    assert solve(replace(each, pack_size=0), "cost").quantity == approx(10)
    policy = solve(each, "cost")
    held = 0.05 * (10 * 0.5 + 45 * 2.5)
    assert policy.cost <= (1 + held + 2) / 5 and policy.quantity == 56


@pytest.mark.filterwarnings("ignore:a surplus of")
def test_a_sweep_takes_the_same_surplus():
    each = replace(SHOP, shelf_life=5, order_cost=60, cycle_step=1)
    grid = dict(pack_size=[0, 24, 51], demand=[19, 20.5], min_order=[0, 105])
    for row in sweep(each, objective="profit", **grid).to_dict("records"):
        policy = solve(
            replace(each, **{name: row.pop(name) for name in grid}), "profit"
        )
        assert row == approx({name: getattr(policy, name) for name in row})
        assert "surplus" in row


@pytest.mark.parametrize("call", [solve, lambda x: sweep(x, min_order=[134, 500])])
def test_a_surplus_of_over_a_quarter_gets_one_warning(call):
    each = replace(SHOP, shelf_life=5)
    assert solve(replace(each, min_order=133)).surplus == approx(33)
    with pytest.warns(InputWarning, match="surplus of 34 of the 134 units") as caught:
        call(replace(each, min_order=134))
    assert len(caught) == 1 and caught[0].filename == __file__


def test_a_production_run_makes_no_surplus_and_says_when_one_might_pay():
    each = replace(SHOP, production_rate=1000, holding_cost=0.2, min_order=141)
    assert solve(each).quantity == 141
    with pytest.warns(InputWarning, match="min_order.*scrap.*production_rate"):
        policy = solve(replace(each, cycle_step=7))
    assert (policy.quantity, policy.surplus) == approx((280, 0))
    with pytest.raises(ValueError, match="surplus cannot be priced"):
        evaluate(each, 7, quantity=141)


def test_a_week_that_ends_on_a_closed_day():
    each = replace(
        SHOP, demand=periods([20, 20, 20, 20, 30, 50, 0]), cycle_step=7, shelf_life=7
    )
    policy = solve(each, "cost")
    assert (policy.cycle, policy.quantity) == approx((7, 160))
