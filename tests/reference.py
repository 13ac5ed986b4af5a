"""Items for the tests, and an ODE integration that shares no code with the model."""

import math
from itertools import pairwise

from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from stockcredit import Item, weibull

BASE = dict(demand=1000, order_cost=250, unit_cost=100, holding_cost=20)
CREDIT = dict(credit_period=30 / 365, earn_rate=0.13, charge_rate=0.15)
WEIBULL = Item(**BASE, **CREDIT, decay=weibull(0.08, 1.5))


def item(**changes):
    return Item(**BASE | changes)


def function(rate):
    return rate if callable(rate) else lambda t: rate


def by_ode(item, cycle, stockout=None, jumps=(), start=0.0):
    """Quantity and cost per unit time, straight from the definitions."""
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
            ]

        y = [stock] + [0] * 7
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
    _, sold, spoiled, held, financed, balance, elapsed, whole = y
    earning = {
        "balance": balance + sold * max(M - max(t1, N), 0),
        "elapsed": elapsed + sold * max(M - t1, 0),
        "whole-cycle": whole + sold * max(M - t1, 0),
    }[item.interest]
    price, spoilage = (
        item.unit_cost if x is None else x for x in (item.price, item.spoilage_cost)
    )
    cost = item.order_cost + item.holding_cost * held + spoilage * spoiled
    cost += item.unit_cost * item.charge_rate * financed
    cost -= price * item.earn_rate * earning
    if t1 < cycle:
        inside = [t for t in jumps if t1 < t < cycle] or None
        units = quad(demand, t1, cycle, points=inside)[0]
        queue = quad(lambda t: demand(t) * (cycle - t), t1, cycle, points=inside)[0]
        share = item.backlog_fraction
        cost += item.shortage_cost * share * queue
        cost += item.lost_sale_cost * (1 - share) * units
        received += share * units
    return received, cost / cycle
