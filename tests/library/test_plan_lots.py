"""Plans that carry stock past a delivery, take a surplus, or order in packs."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from stockcredit import InputWarning, Item, periods, plan, weibull
from stockcredit._solver.horizon import carry

from ..helpers.reference import MILK, SHOP, cases

WEEK = [20, 20, 25, 35, 60, 80, 40]
DAILY = replace(SHOP, cycle_step=1)
LOST = dict(shortage_cost=1, backlog_fraction=0)


def weeks(days, **terms):
    noise = np.random.default_rng(days).uniform(0.7, 1.3, days)
    return replace(
        DAILY, demand=periods(np.round(np.resize(WEEK, days) * noise)), **terms
    )


def replay(each, result, horizon):
    """Follow the shelf day by day, under constant decay, and check what is reported."""
    theta, level, held, rows = each.decay, 0.0, 0.0, result.cycles.set_index("start")
    for day in range(horizon):
        if day in rows.index:
            row = rows.loc[day]
            assert row.carried == approx(level, abs=1e-4)
            assert each.min_order <= row.quantity <= each.max_order
            assert not each.pack_size or row.quantity % each.pack_size == 0
            assert row.stockout <= each.shelf_life
            level += row.quantity - row.surplus
        if each.lead_time and day + 1 + each.lead_time in rows.index:
            due = rows.reorder_point[day + 1 + each.lead_time]
        else:
            due = None
        demand = float(each.demand(day))
        after = (level + demand / theta) * math.exp(-theta) - demand / theta
        held, level = held + (level - after - demand) / theta, after
        assert level > -1e-4 and (due is None or due == approx(level, abs=1e-4))
    waste = each.unit_cost * (theta * held + result.surplus)
    assert result.cost == approx(
        each.order_cost * len(rows) + each.holding_cost * held + waste
    )
    assert result.cost == approx(rows.cost.sum()) == sum(result.breakdown.values())


@pytest.mark.parametrize("case", [x for x in cases("calendar") if x["call"] == "plan"])
def test_reference_optima(case, capfd):
    each = Item(demand=periods(case["demand"]), **case["item"])
    stock = dict(case["stock"]) if "stock" in case else None
    result = plan(
        each,
        14,
        False,
        case["objective"],
        stock=stock,
        deliveries=case.get("deliveries"),
    )
    accuracy = 5e-3 if "shortage_cost" in case["item"] else 1e-9
    assert getattr(result, case["objective"]) == approx(case["best"], rel=accuracy)
    assert capfd.readouterr().out == ""
    if "shortage_cost" in case["item"]:  # a bound that is true, and no proof
        assert case["best"] <= result.profit * (1 + result.gap) and result.gap > 0
    else:
        assert result.gap == 0


@pytest.mark.parametrize("most, cost", [(100, 78.75), (70, 103.55)])
def test_a_small_van_comes_before_the_shelf_is_empty(most, cost):
    result = plan(replace(DAILY, demand=periods(WEEK), max_order=most), 7, False)
    assert result.cost == approx(cost) and result.cycles["carried"].max() > 0
    assert result.cycles["quantity"].max() == most and "max_order" in result.limited_by


@pytest.mark.parametrize("step", [0, 1])
def test_no_van_on_sundays(step):
    each = replace(
        SHOP, demand=10, order_cost=5, holding_cost=0.2, shelf_life=3, cycle_step=step
    )
    result = plan(each, 14, deliveries=(day for day in range(99) if day % 7 != 6))
    assert (result.cost, result.gap) == approx((64, 0))
    assert not any(result.cycles["start"] % 7 == 6)


def test_cases_that_may_run_short():
    each = Item(
        demand=periods([33, 21, 63, 32, 13, 17, 53, 15]), pack_size=12, shelf_life=2,
        order_cost=200, unit_cost=35, price=75, holding_cost=0, cycle_step=1, **LOST,
    )  # fmt: skip
    result = plan(each, 8, objective="profit")
    assert result.profit == approx(8630) and "surplus" in repr(result)
    with pytest.warns(InputWarning, match="8630 can be had"):
        plan(each, 8)


def by_every_order(each, days, stock, vans):
    """The most profit, over every whole number that could be shelved or sold each day.

    The oldest goods are sold first. Whatever is shelved must be sold.
    """
    c, pack, life = each.unit_cost, each.pack_size or 1, int(each.shelf_life)

    @cache
    def best(day, shelf):  # the units on the shelf, by their days left to sell
        if day == len(days):
            return -math.inf if any(shelf) else 0
        options = [-math.inf]
        for new in range(int(each.max_order) + 1 if day in vans else 1):
            order = new and math.ceil(max(new, each.min_order) / pack) * pack
            lots = [*shelf, new]
            for sold in (
                range(days[day] + 1) if each.shortage_cost < math.inf else [days[day]]
            ):
                if order > each.max_order or not lots[0] <= sold <= sum(lots):
                    continue
                left = np.diff(np.maximum(np.cumsum(lots) - sold, 0))
                gain = each.price * sold - c * order - each.order_cost * (order > 0)
                gain -= each.holding_cost * (sum(lots) - sold / 2)
                gain -= each.lost_sale_cost * (days[day] - sold)
                options.append(gain + best(day + 1, tuple(left.tolist())))
        return max(options)

    return max(best(0, (kept, *[0] * (life - 2))) for kept in range(stock + 1))


@pytest.mark.filterwarnings("ignore:a surplus of")
@pytest.mark.parametrize("seed", range(40))
def test_against_every_order(seed):
    rng = np.random.default_rng(seed)
    days, life = rng.integers(0, 6, 6).tolist(), int(rng.integers(2, 5))
    pack, stock = int(rng.choice([0, 2, 3])), int(rng.integers(0, 4))
    each = Item(
        demand=periods(days), order_cost=rng.uniform(1, 9), unit_cost=2, price=5,
        holding_cost=rng.uniform(0, 0.8), shelf_life=life, cycle_step=1, pack_size=pack,
        min_order=rng.choice([0, 0, 5]), max_order=rng.integers(6, 10),
    )  # fmt: skip
    if seed % 4 == 0:  # with no holding cost, the hour of a lost sale does not matter
        each = replace(each, holding_cost=0, lost_sale_cost=0.5, **LOST)
    vans = [day for day in range(6) if rng.random() < (0.9 if day == 0 else 0.7)]
    best = by_every_order(each, days, stock, vans)
    how = dict(objective="profit", stock={1 - life: stock}, deliveries=vans)
    if best == -math.inf:
        with pytest.raises(ValueError, match="max_order|shelf_life|stock"):
            plan(each, 6, **how)
    else:
        result = plan(each, 6, **how)
        assert (result.profit, result.value, result.gap) == approx(
            (best, best, 0), abs=1e-6
        )


@pytest.mark.parametrize("objective", ["cost", "profit", "value"])
def test_the_program_prices_a_plan_as_its_cycles_are_priced(objective):
    """A crumb of stock, too old to sell, sends the plan through the integer program."""
    each = replace(
        MILK, demand=periods([120, 310, 0, 0, 260, 190, 420, 80]), cycle_step=1, shelf_life=6,
        decay=weibull(0.02, 1.5), fresh_period=0.5, credit_period=2.5, spoilage_cost=1,
        discount_rate=0.002, customer_credit=0 if objective == "value" else 1,
    )  # fmt: skip
    plain, lots = (
        plan(each, 7.5, False, objective, stock=x) for x in (None, {-9: 1e-7})
    )
    assert (lots.cost, lots.profit, lots.value) == approx(
        (plain.cost, plain.profit, plain.value)
    )
    assert lots.breakdown == approx(plain.breakdown, abs=1e-6)
    assert list(lots.cycles["quantity"]) == approx(list(plain.cycles["quantity"]))


@pytest.mark.parametrize("age", [0, 0.5, 3])
def test_stock_ages_from_its_own_arrival(age):
    each = replace(DAILY, decay=weibull(0.02, 2), fresh_period=1, lead_time=9)
    result = plan(each, 2, stock={-age: 60})

    def decayed(t):
        return 0.02 * max(age + t - 1, 0) ** 2

    need = quad(
        lambda t: 20 * math.exp(decayed(t) - decayed(0)), 0, 2, points=[0.5, 1]
    )[0]
    assert result.surplus == approx(60 - need)
    assert result.profit == approx(160 - result.breakdown["holding"])


def test_nothing_new_arrives_before_the_lead_time():
    each = replace(DAILY, lead_time=3, order_cost=0.1)
    result = plan(each, 5, stock={0: 20, 1: 40, 5: 999})
    orders = result.cycles.query("quantity > 0")
    assert list(orders["start"]) == [3, 4] and list(orders["order_at"]) == [0, 1]
    assert result.surplus == 0


def test_a_fortnight_in_packs_with_decay_is_proved():
    each = weeks(14, pack_size=24, decay=0.03, shelf_life=5, lead_time=2)
    result = plan(each, 14)
    replay(each, result, 14)
    assert result.gap == 0


@pytest.mark.parametrize(
    "terms",
    [dict(pack_size=36), dict(pack_size=12, max_order=120), dict(min_order=200)],
)
def test_the_search_of_a_long_plan_comes_near_the_best(terms, monkeypatch):
    each = weeks(14, decay=0.02, shelf_life=5, **terms)
    proved = plan(each, 14, False)
    monkeypatch.setattr(carry, "WHOLE", 0)
    quick = plan(each, 14, False)
    replay(each, quick, 14)
    assert proved.gap == 0 and quick.cost < 1.005 * proved.cost
    assert quick.cost * (1 - quick.gap) <= proved.cost * (1 + 1e-9)
    assert ("gap" in repr(quick)) == (quick.gap > 0)


def test_four_weeks_in_packs_come_near_the_best():
    each = weeks(28, pack_size=36, decay=0.02, shelf_life=5)
    result = plan(each, 28)
    replay(each, result, 28)
    assert result.cost == approx(319.6316, rel=0.005)  # by `milp`, with no node limit


@pytest.mark.parametrize(
    "terms", [dict(max_order=150), dict(min_order=260, shelf_life=9)]
)
def test_a_long_plan_is_no_worse_than_cycles_that_sell_out(terms):
    each = weeks(120, decay=0.02, **terms)
    result = plan(each, 120, False)
    replay(each, result, 120)
    with pytest.warns(
        InputWarning, match="stock_effect"
    ):  # too slight to cost anything
        selling_out = plan(replace(each, stock_effect=1e-12), 120, False, "cost")
    assert result.cost < selling_out.cost and selling_out.gap is None


def test_stock_is_built_up_long_before_a_peak():
    days = [5] * 99 + [1500]
    each = replace(DAILY, demand=periods(days), max_order=25, decay=1e-4)
    result = plan(each, 100, False)
    replay(each, result, 100)
    assert len(result.cycles) <= 82  # 80 full vans would just do, with no decay


def test_a_slow_seller_keeps_its_case_for_months():
    each = replace(DAILY, demand=0.5, order_cost=3, pack_size=48)
    result = plan(each, 192)
    assert list(result.cycles["start"]) == [0, 96] and result.surplus == 0


def test_a_large_surplus_gets_a_warning():
    with pytest.warns(InputWarning, match="surplus of 60 of the 200 units"):
        assert plan(replace(DAILY, min_order=200), 7, False).surplus == approx(60)


@pytest.mark.parametrize(
    "changes, equal, message",
    [
        (
            dict(shortage_cost=0.01),
            False,
            "a backlog.*delivery of 150 does not keep to",
        ),
        (dict(production_rate=500), False, "production_rate.*cannot be priced"),
        (dict(stock_effect=0.001), False, "stock_effect.*cannot be priced"),
        (dict(interest="elapsed", earn_rate=1e-4, credit_period=9), False, "'elapsed'"),
        (dict(cycle_step=0), False, "give a cycle_step"),
        ({}, True, "give equal_cycles=False"),
    ],
)
def test_one_warning_where_a_bound_holds_cycles_that_sell_out(changes, equal, message):
    each = replace(DAILY, max_order=100, **changes)
    with pytest.warns(InputWarning, match=f"max_order=100.*{message}") as caught:
        result = plan(each, 10, equal, "cost")
    assert len(caught) == 1 and result.gap is None and result.surplus == 0
    assert plan(replace(each, max_order=1000), 10, equal, "cost").cost < result.cost


def test_a_prime_horizon_warns_of_equal_cycles():
    each = replace(DAILY, shelf_life=5)
    with pytest.warns(InputWarning, match="cost 778.1, where free cycles cost 188.9"):
        assert len(plan(each, 31).cycles) == 31
    assert plan(each, 31, True).cost == approx(778.1)
    assert len(plan(each, 30).cycles) == 6


@pytest.mark.parametrize(
    "changes, how, message",
    [
        (
            dict(lead_time=2),
            dict(stock={-1: 30}),
            "stock cannot last until.*time 2.*1 to 2",
        ),
        (
            dict(lead_time=2, shelf_life=3),
            dict(stock={-2: 99}),
            "stock cannot.*shelf_life=3",
        ),
        (dict(lead_time=9), dict(stock={}), "stock cannot last until the horizon"),
        ({}, dict(deliveries=[1]), "deliveries must begin in time"),
        ({}, dict(deliveries=[]), "deliveries must begin in time"),
        (
            dict(shelf_life=2),
            dict(deliveries=[0, 3]),
            "shelf_life=2 and deliveries.*2 to 3",
        ),
        (
            dict(max_order=50),
            dict(deliveries=[0, 4]),
            "max_order=50 and deliveries.*2 to 3",
        ),
        (dict(max_order=23, pack_size=12), {}, "max_order=23 and pack_size=12"),
        (dict(decay=30, pack_size=6), dict(deliveries=[0]), "decay leaves nothing"),
        (dict(pack_size=6, shortage_cost=1), {}, "pack_size must be 0.*backlog"),
        (
            dict(production_rate=99),
            dict(stock={}),
            "stock must be left out.*production_rate",
        ),
        (
            dict(cycle_step=0),
            dict(stock={0: 9}),
            "stock must be left out.*set cycle_step",
        ),
        (
            {},
            dict(deliveries=[0], equal_cycles=True),
            "deliveries must be left out.*equal",
        ),
        ({}, dict(deliveries=[0, 2.5]), "deliveries must be multiples of cycle_step"),
        ({}, dict(deliveries=[-1]), "deliveries must be a number, 0 or more"),
        ({}, dict(deliveries=["Mon"]), "deliveries must be numbers"),
        ({}, dict(deliveries=3), "deliveries must be a list"),
        ({}, dict(deliveries=range(10**12)), "at most 10,000"),
        ({}, dict(stock=30), "stock must be a dict"),
        ({}, dict(stock={0: -3}), r"stock\[0\] must be a number, 0 or more"),
        ({}, dict(stock={math.nan: 3}), "time of arrival must be finite"),
    ],
)
def test_what_cannot_be_planned_is_refused_by_name(changes, how, message):
    with pytest.raises((ValueError, TypeError), match=message):
        plan(replace(DAILY, **changes), 7, **how)
