"""Items for the tests, and an ODE integration that shares no code with the model."""

import json
import math
from itertools import pairwise
from pathlib import Path

from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from stockcredit import Item, linear, step, weibull

BASE = dict(demand=1000, order_cost=250, unit_cost=100, holding_cost=20)
CREDIT = dict(credit_period=30 / 365, earn_rate=0.13, charge_rate=0.15)
WEIBULL = Item(**BASE, **CREDIT, decay=weibull(0.08, 1.5))

MILK = Item(
    demand=200, order_cost=60, unit_cost=0.8, price=1.2, holding_cost=0.004, decay=0.02,
    credit_period=14, earn_rate=0.04 / 365, charge_rate=0.12 / 365,
)  # fmt: skip

SHOP = Item(demand=20, order_cost=25, unit_cost=2, price=4, holding_cost=0.01)


def cases(name):
    """Items with their optima, from an ODE solver and a grid search."""
    return json.loads((Path(__file__).parent / f"{name}_cases.json").read_text("utf-8"))


def from_json(fields):
    rates = {"linear": linear, "weibull": weibull}
    return Item(
        **{
            k: rates[v[0]](*v[1:]) if isinstance(v, list) else v
            for k, v in fields.items()
        }
    )


def item(**changes):
    return Item(**BASE | changes)


def function(rate):
    return rate if callable(rate) else lambda t: rate


def by_ode(item, cycle, stockout=None, jumps=(), start=0.0):
    """Quantity and cost per unit time."""
    return integrate(item, cycle, stockout, jumps, start)[:2]


def integrate(item, cycle, stockout=None, jumps=(), start=0.0):
    """The same, and the cycle's present value, straight from the definitions."""
    r, P = item.discount_rate, item.production_rate
    price, spoilage = (
        item.unit_cost if x is None else x for x in (item.price, item.spoilage_cost)
    )
    t1 = cycle if stockout is None else stockout
    M, N, fresh = item.credit_period, item.customer_credit, item.fresh_period
    decay = function(item.decay)

    def demand(t):
        return function(item.demand)(start + t)

    def run(stock, stop):
        def slope(t, y, low, high):
            t = min(max(t, low + 1e-14), high - 1e-14)
            theta = decay(t - fresh) if t > fresh else 0
            sales = demand(t) + item.stock_effect * y[0]
            made = item.production_rate if t < stop else 0
            return [
                made - sales - theta * y[0],
                sales,
                theta * y[0],
                y[0],
                y[0] * (t > M),
                y[1] * (N < t < M),
                t * sales * (t < M),
                t * sales,
                price * sales * math.exp(-r * max(t, N))
                - item.unit_cost * made * math.exp(-r * max(t, M))
                - (item.holding_cost + (spoilage - item.unit_cost) * theta)
                * (y[0] * math.exp(-r * t)),
            ]

        y = [stock] + [0] * 8
        cuts = {0, t1, *(t for t in (M, N, fresh, stop, *jumps) if 0 < t < t1)}
        for span in pairwise(sorted(cuts)):
            y = solve_ivp(
                slope, span, y, args=span, method="DOP853", rtol=1e-12, atol=1e-12
            ).y[:, -1]
        return y

    if math.isfinite(item.production_rate):
        stop = brentq(lambda stop: run(0, stop)[0], 0, t1, xtol=1e-14)
        received, y = item.production_rate * stop, run(0, stop)
    else:
        empty, full = run(0, 0)[0], run(1000, 0)[0]
        received = 1000 * empty / (empty - full)
        y = run(received, 0)
    _, sold, spoiled, held, financed, balance, elapsed, whole, value = y
    value -= item.order_cost + (P == math.inf) * item.unit_cost * received * math.exp(
        -r * M
    )
    earning = {
        "balance": balance + sold * max(M - max(t1, N), 0),
        "elapsed": elapsed + sold * max(M - t1, 0),
        "whole-cycle": whole + sold * max(M - t1, 0),
    }[item.interest]
    cost = item.order_cost + item.holding_cost * held + spoilage * spoiled
    cost += item.unit_cost * item.charge_rate * financed
    cost -= price * item.earn_rate * earning
    if t1 < cycle:
        inside = [t for t in jumps if t1 < t < cycle]

        def over(f, low=t1, high=cycle):
            points = [t for t in inside if low < t < high] or None
            return quad(f, low, high, points=points, epsabs=0, epsrel=1e-12, limit=200)[
                0
            ]

        share, units = item.backlog_fraction, over(demand)
        restart = cycle - units / P

        def waiting(rate):
            """The area of the backlog, discounted."""
            area = over(lambda t: demand(t) * over(lambda u: math.exp(-rate * u), t))
            if P < math.inf:
                area -= over(lambda t: P * (t - restart) * math.exp(-rate * t), restart)
            return item.shortage_cost * share * area

        lost = item.lost_sale_cost * (1 - share)
        cost += waiting(0) + lost * units
        value -= waiting(r) + lost * over(lambda t: demand(t) * math.exp(-r * t))
        margin = price * math.exp(-r * N) - item.unit_cost * math.exp(-r * M)
        value += margin * share * units * math.exp(-r * cycle)
        received += share * units
    return received, cost / cycle, value


def promotion(t):
    if 0.1 < t < 0.11:
        return 5000
    return 1000 + 200 * math.sin(2 * math.pi * t)


MIXED = dict(
    CREDIT, demand=promotion, decay=lambda t: 0.3 * math.exp(t), fresh_period=0.03,
    stock_effect=0.4, price=150, spoilage_cost=60,
)  # fmt: skip
SHORT = dict(shortage_cost=40, backlog_fraction=0.7, lost_sale_cost=3)
COMBINATIONS = [
    item(**MIXED, customer_credit=0.04),
    item(**MIXED, customer_credit=0.04, production_rate=6000),
    item(**MIXED, interest="elapsed", production_rate=6000),
    item(**MIXED, **SHORT, interest="elapsed"),
    item(**MIXED, **SHORT, interest="whole-cycle"),
    item(**CREDIT, **SHORT, demand=step(1000, 4000, 0.11), decay=step(0.1, 2, 0.1)),
    item(decay=lambda t: 1 / (1.5 - t), demand=linear(1000, -300)),
    item(demand=lambda t: 1000 * (1 - math.exp(-t))),
]
