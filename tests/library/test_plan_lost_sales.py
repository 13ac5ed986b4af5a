"""Plans in which sales may be lost, and what they claim about the best plan."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.optimize
from pytest import approx

from stockcredit import InputWarning, Item, periods, plan
from stockcredit._solver.horizon import carry

pytestmark = pytest.mark.filterwarnings("ignore:a surplus of")

LOST = dict(shortage_cost=1, backlog_fraction=0, cycle_step=1)
WEEK = Item(
    demand=periods([31, 33, 44, 1, 78, 32, 24]), order_cost=80, unit_cost=2, price=4,
    holding_cost=0.02, shelf_life=2, **LOST,
)  # fmt: skip
CASES = Item(
    demand=34, order_cost=20, unit_cost=2, holding_cost=1, price=3, lost_sale_cost=1,
    pack_size=12, **LOST,
)  # fmt: skip


def drawn(seed):
    """A week of lost sales, under one of the supplier's terms or none."""
    rng = np.random.default_rng(seed)
    each = Item(
        demand=periods(rng.integers(0, 80, 7)), order_cost=rng.uniform(10, 120),
        unit_cost=2, price=rng.uniform(2.5, 5), holding_cost=rng.uniform(0, 0.5),
        decay=rng.choice([0, 0.1]), shelf_life=rng.choice([2, 3, 9]),
        lost_sale_cost=rng.choice([0, 0.5]), discount_rate=0.001, **LOST,
    )  # fmt: skip
    terms = [
        {},
        dict(min_order=110),
        dict(max_order=70),
        dict(pack_size=24),
        dict(credit_period=4, customer_credit=2),
    ]
    return replace(each, **terms[seed % 5]), rng


def test_the_first_days_and_the_last_may_go_unserved():
    for deliveries in None, range(7):
        result = plan(WEEK, 7, False, "profit", deliveries=deliveries)
        assert (result.profit, result.gap) == approx((210.61, 0))
        orders = result.cycles.query("quantity > 0")
        assert list(orders["start"]) == [1, 4] and result.breakdown["ordering"] == 160
    with pytest.warns(InputWarning, match="free cycles have a profit of 210.61"):
        plan(WEEK, 7, objective="profit")


def test_orders_at_any_moment_do_no_worse_than_whole_days():
    assert plan(replace(WEEK, cycle_step=0), 7, False, "profit").profit > 210.6099


def test_a_line_that_cannot_pay_is_never_ordered():
    result = plan(replace(WEEK, order_cost=900, min_order=50), 7, False, "profit")
    assert (result.profit, result.cost, result.cycles["quantity"].sum()) == (0, 0, 0)


@pytest.mark.parametrize("seed", range(20))
def test_allowing_more_never_earns_less(seed):
    each, rng = drawn(seed)
    objective = "profit" if seed % 2 else "value"

    def earned(item=each, **how):
        return getattr(plan(item, 7, False, objective, **how), objective)

    plain = earned()
    assert earned(deliveries=range(7)) == approx(plain, rel=1e-9)
    days = rng.permutation(7)
    rising = [earned(deliveries=days[:2]), earned(deliveries=days[:5]), plain]
    rising.append(earned(replace(each, min_order=0, max_order=1e9, pack_size=0)))
    assert np.diff(rising).min() > -1e-6


@pytest.mark.parametrize("seed", range(0, 30, 5))
def test_the_recursion_agrees_with_the_integer_program(seed):
    """A crumb of stock, too old to sell, sends the plan through the program."""
    each, _ = drawn(seed)
    exact, spread = (
        plan(each, 7, False, "profit", stock=x) for x in (None, {-20: 1e-7})
    )
    assert -1e-6 < exact.profit - spread.profit < 0.1
    assert (exact.gap, spread.gap) == (0, None)


def test_a_stockout_between_two_spells_is_not_called_proved():
    result = plan(CASES, 3, False, "profit", deliveries=[0])
    best = 72 - 20 - 72**2 / 34 / 2 - (102 - 72)  # -54.235
    assert list(result.cycles["quantity"]) == [72]
    assert best - 0.02 < result.profit <= best <= result.profit * (1 - result.gap)


@pytest.mark.parametrize("seed", range(12))
def test_no_plan_beats_the_bound(seed):
    """One delivery in packs, each number of which is priced by hand."""
    rng = np.random.default_rng(seed)
    D, h, pack = rng.uniform(10, 60), rng.uniform(0.1, 1.5), rng.integers(5, 30)
    each = replace(CASES, demand=D, holding_cost=h, pack_size=pack)
    orders = pack * np.arange(40)
    sold = np.minimum(orders, 3 * D)
    profits = 4 * sold - 3 * D - 2 * orders - 20 * (orders > 0) - h * sold**2 / D / 2
    result = plan(each, 3, False, "profit", deliveries=[0])
    assert result.profit == approx(profits.max(), abs=h * D / 500)
    assert profits.max() <= result.profit + result.gap * abs(result.profit) + 1e-4


@pytest.mark.parametrize(
    "status, message",
    [(1, "one may exist"), (4, "one may exist"), (2, "no plan meets")],
)
def test_a_search_that_stops_does_not_say_that_no_plan_exists(
    status, message, monkeypatch
):
    stopped = SimpleNamespace(x=None, status=status)
    monkeypatch.setattr(scipy.optimize, "milp", lambda *_, **__: stopped)
    with pytest.raises(ValueError, match=message):
        plan(CASES, 3, False, "profit")


def test_nor_does_a_program_that_would_be_too_large(monkeypatch):
    each = Item(
        demand=periods([5] * 99 + [1500]), order_cost=25, unit_cost=2, holding_cost=0.01,
        max_order=25, cycle_step=1,
    )  # fmt: skip
    monkeypatch.setattr(carry, "MOST_PAIRS", 10)
    with pytest.raises(ValueError, match="within the limit.*one may exist"):
        plan(each, 100, False)
