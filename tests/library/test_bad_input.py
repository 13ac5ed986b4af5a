"""Every refusal names the field and the cause."""

import math
import random

import numpy as np
import pytest

from stockcredit import evaluate, linear, periods, plan, solve, step, sweep, weibull

from ..helpers.reference import CREDIT, WEIBULL, item

NUMERIC = sorted(set(vars(WEIBULL)) - {"interest"})


@pytest.mark.parametrize("name", NUMERIC)
@pytest.mark.parametrize(
    "value", [-1, math.nan, -math.inf, "3", True, [1], 1j, 10**400]
)
def test_bad_numbers(name, value):
    with pytest.raises((ValueError, TypeError), match=f"^{name} must be"):
        item(**{name: value})
    with pytest.raises((ValueError, TypeError), match=f"^{name} must be"):
        sweep(item(), **{name: [value]})


@pytest.mark.parametrize(
    "changes, message",
    [
        (dict(demand=0), "demand must be a number above 0"),
        (dict(demand=None), "demand must be a number or a function"),
        (dict(order_cost=0), "order_cost must be a number above 0"),
        (dict(holding_cost=math.inf), "holding_cost must be finite"),
        (dict(backlog_fraction=15), "backlog_fraction must be a share from 0 to 1"),
        (
            dict(customer_credit=0.1),
            "customer_credit must be no longer than credit_period",
        ),
        (
            dict(CREDIT, customer_credit=0.01, interest="elapsed"),
            "customer_credit.*balance",
        ),
        (dict(interest="simple"), "interest must be one of.*whole-cycle"),
        (dict(colour="red"), "colour"),
        (dict(production_rate=900), "production_rate must be faster than demand"),
        (
            dict(production_rate=900, demand=linear(1000, 1)),
            "production_rate must be faster",
        ),
        (dict(min_order=9, max_order=8), "min_order must be at most max_order"),
        (dict(pack_size=9, max_order=8), "pack_size must be at most max_order"),
        (
            dict(pack_size=6, min_order=7, max_order=9),
            "pack_size.*min_order to max_order",
        ),
        (
            dict(pack_size=6, cycle_step=1, production_rate=2e3),
            "pack_size.*cycle_step.*production_rate",
        ),
        (dict(shelf_life=0), "shelf_life must be a number above 0"),
        (dict(production_rate=2e3, shelf_life=1), "shelf_life.*production_rate"),
        (
            dict(production_rate=2e3, shortage_cost=5, backlog_fraction=0.5),
            "backlog_fraction.*production_rate",
        ),
        (dict(cycle_step=1, shelf_life=0.1), "shelf_life=0.1 and cycle_step=1"),
        (
            dict(cycle_step=1, max_order=9, shortage_cost=3),
            "max_order=9 and cycle_step=1",
        ),
        (dict(demand=periods([9, 9]), min_order=20), "demand allows.*no more periods"),
        (dict(demand=periods([9, 9], 0.01)), "demand allows.*no more periods"),
        (dict(demand=periods([9, 9], 0.01), cycle_step=0.015), "no more periods"),
        (dict(holding_cost=0, pack_size=12), "nothing penalises"),
        (dict(shortage_cost=0, cycle_step=1), "never stocking"),
        (dict(shortage_cost=0, pack_size=12), "never stocking"),
        (dict(decay=lambda t: math.inf if t > 0.1 else 0), "set shelf_life"),
        (dict(decay=math.inf), "set shelf_life"),
        (dict(demand=lambda t: math.nan), "demand.*nan"),
        (dict(decay=lambda t: math.nan if t > 0.05 else 0.1), "decay.*0.05.*nan"),
        (dict(demand=lambda t: math.nan if t > 0.3 else 1000), "demand.*0.3.*nan"),
        (dict(demand=lambda t: "many"), "demand.*many"),
        (dict(demand=lambda t: None), "demand.*None"),
        (dict(demand=lambda: 3), "demand.*TypeError"),
        (dict(demand=lambda t: -5), "demand.*negative"),
        (dict(demand=lambda t: 0), "demand must be above 0"),
        (dict(demand=linear(0, 0)), "demand must be above 0"),
        (dict(decay=lambda t: -0.1), "decay.*negative"),
        (dict(decay=lambda t: math.inf), "decay.*without bound"),
        (dict(decay=lambda t: 1 / t), "decay.*without bound"),
        (dict(demand=lambda t: random.random()), "demand.*too many jumps"),
        (dict(holding_cost=0), "no finite optimum: nothing penalises"),
        (dict(holding_cost=0, demand=1e9, stock_effect=0.1), "nothing penalises"),
        (dict(CREDIT, earn_rate=0.5, interest="whole-cycle"), "falls without limit"),
        (
            dict(CREDIT, decay=5, production_rate=4e3, interest="whole-cycle"),
            "without limit",
        ),
        (dict(demand=step(1000, 0, 0.5), decay=5), "die away"),
        (dict(demand=step(0, 1000, 0.1), shortage_cost=5, decay=5), "never stocking"),
        (dict(shortage_cost=0), "never stocking is best"),
        (dict(shortage_cost=5, backlog_fraction=0, lost_sale_cost=1), "never stocking"),
        (dict(shortage_cost=0, demand=linear(1000, 5)), "never stocking is best"),
        (dict(production_rate=1001, decay=2), "never to stop production"),
        (dict(production_rate=1010, demand=linear(1000, 900)), "production_rate"),
        (dict(demand=linear(1000, -9000)), "longest cycle that demand allows"),
        (
            dict(demand=lambda t: 1000 * math.exp(-t)),
            "die away.*local minimum is at cycle=0.17",
        ),
    ],
)
def test_items_without_an_answer(changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        solve(item(**changes))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: solve({}), "item must be an Item"),
        (
            lambda: solve(item(), objective="sales"),
            "objective must be 'cost' or 'profit'",
        ),
        (
            lambda: solve(item(stock_effect=1, price=200), "profit"),
            "profit rises without limit",
        ),
        (lambda: evaluate(item(), 0), "cycle must be a number above 0"),
        (lambda: evaluate(item(), 1, 2), "stockout must be at most the cycle"),
        (lambda: evaluate(item(), 1, 0.5), "stockout.*shortage_cost"),
        (lambda: evaluate(item(decay=5), 1000), "cycle is too long"),
        (lambda: evaluate(item(demand=linear(10, -20)), 1), "demand.*0.5.*zero"),
        (lambda: evaluate(item(), 1).stock([2]), "times must be from 0 to 1"),
        (lambda: solve(item(), "value"), "discount_rate must be above 0"),
        (lambda: plan(item(), 1, True, "value"), "discount_rate must be above 0"),
        (
            lambda: sweep(item(), objective="value", discount_rate=[1, 0]),
            "discount_rate",
        ),
        (
            lambda: plan(item(discount_rate=1), 21, True, "value"),
            "horizon.*discount_rate",
        ),
        (lambda: sweep(item(), errors="skip", price=[1]), "errors must be"),
        (lambda: sweep(item(), interest=["simple"]), "interest must be one of"),
        (lambda: evaluate(item()), "either cycle or quantity"),
        (lambda: evaluate(item(), 1, quantity=1), "quantity must be at least the 1000"),
        (lambda: evaluate(item(), quantity=0), "quantity must be a number above 0"),
        (lambda: evaluate(item(shelf_life=1), 2), "cycle is too large.*shelf_life"),
        (
            lambda: evaluate(item(shelf_life=1), quantity=1001),
            "quantity is.*shelf_life",
        ),
        (lambda: evaluate(item(demand=periods([1])), quantity=2), "quantity.*no more"),
        (lambda: evaluate(item(), stockout=1, quantity=2e3), "quantity.*shortage_cost"),
        (
            lambda: evaluate(item(shortage_cost=1), None, 1, quantity=9),
            "quantity.*1000",
        ),
        (lambda: periods([1, -2]), r"values\[1\] must be a number, 0 or more"),
        (lambda: periods([1, 2, math.nan]), r"values\[2\] is missing"),
        (lambda: periods([0, math.inf]), r"values\[1\] must be finite.*shelf_life"),
        (lambda: evaluate(item(), quantity=1e16), "quantity.*range of the model"),
        (
            lambda: solve(item(cycle_step=365, decay=9)),
            "cycle_step=365: by time.*decay",
        ),
        (lambda: periods([None]), r"values\[0\] is missing"),
        (lambda: periods([1, "2"]), r"values\[1\] must be a number, not '2'"),
        (lambda: periods("123"), "values must be a list"),
        (lambda: periods(np.ones((2, 2))), "values must be a list"),
        (lambda: periods([]), "from 1 to 10,000 periods"),
        (lambda: periods(range(10**12)), "from 1 to 10,000 periods"),
        (lambda: periods([1], length=0), "length must be"),
        (lambda: periods([1], repeat="yes"), "repeat must be"),
        (lambda: periods([1])(2), "time must be from 0 to 1"),
        (
            lambda: plan(item(demand=periods([1, 2])), 3),
            "demand.*horizon.*no more periods",
        ),
        (lambda: plan(item(pack_size=6), 1), "pack_size must be 0 in a plan"),
        (
            lambda: plan(item(cycle_step=0.3), 1),
            "horizon must be a multiple of cycle_step",
        ),
        (lambda: plan(item(cycle_step=1e-5), 1, False), "10,000 steps"),
        (lambda: plan(item(min_order=2e3), 1), "no plan.*min_order=2000.*horizon"),
        (
            lambda: plan(item(min_order=300, shelf_life=0.2), 1, False),
            "shelf_life.*min_order",
        ),
        (
            lambda: plan(item(cycle_step=1, max_order=9), 5, False),
            "max_order.*cycle_step",
        ),
        (lambda: plan(item(shelf_life=1e-4), 1), "1,000 cycles.*shelf_life"),
        (lambda: weibull(0.1, 0), "beta must be"),
        (lambda: linear(-1, 0), "a must be"),
        (lambda: linear(1, math.nan), "b must be"),
        (lambda: step(1, 2, "noon"), "at must be"),
        (lambda: sweep(item()), "needs a field"),
        (lambda: sweep(item(), ordr_cost=[1]), "did you mean order_cost"),
        (lambda: sweep(item(), order_cost=5), "order_cost must be a sequence"),
        (lambda: sweep(item(), order_cost=[]), "order_cost must have at least one"),
        (
            lambda: sweep(item(), customer_credit=[0, 1]),
            "customer_credit must be no longer",
        ),
        (
            lambda: sweep(item(), holding_cost=[1, 0]),
            "at holding_cost=0: no finite optimum",
        ),
        (lambda: sweep(item(), price=range(10**9)), "at most 5,000,000"),
        (
            lambda: sweep(item(), price=np.ones(3000), decay=np.ones(3000)),
            "price x decay",
        ),
        (lambda: plan(item(), horizon=0), "horizon must be a number above 0"),
        (lambda: plan(item(), horizon=1e6), "at most 1,000 cycles"),
        (lambda: plan(item(), horizon=170), "at most 1,000 cycles"),
        (
            lambda: plan(item(), 1, equal_cycles="no"),
            "equal_cycles must be True or False",
        ),
        (lambda: plan(item(demand=linear(10, -20)), 1), "demand.*0.5.*zero"),
        (
            lambda: plan(item(decay=lambda t: math.nan if t > 0.1 else 0), 1),
            "decay.*nan",
        ),
        (lambda: plan(item(demand=linear(0, 15)), 170, False), "at most 1,000 cycles"),
        (lambda: plan(item(production_rate=1100, decay=50), 20), "never to stop"),
        (lambda: sweep(item(), objective=np.ones(2), decay=[1]), "objective must be"),
        (lambda: plan(item(decay=linear(0.1, -2)), 1), "decay.*zero"),
        (
            lambda: plan(item(demand=linear(9, 9), production_rate=10), 1),
            "production_rate",
        ),
    ],
)
def test_bad_calls(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
