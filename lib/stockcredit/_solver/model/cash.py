"""The payments of one cycle, each discounted to time 0. Money received is negative."""

import math
from functools import lru_cache

import numpy as np

from ..._common.types import Array, Values
from ..numerics import panels
from .costs import backlog
from .mesh import discount_edges
from .prepare import Batch
from .rates import Linear, Rate
from .stock import DiscountedFlows, annuity


def stock_payments(batch: Batch, flows: DiscountedFlows) -> dict[str, Values]:
    """The payments for what happens up to the stock-out."""
    factor = np.exp(-batch.discount_rate * batch.start)
    return {
        "ordering": factor * batch.order_cost,
        "purchases": factor * batch.unit_cost * flows.bought,
        "takings": -factor * batch.price * flows.sold,
        "holding": factor * batch.holding_cost * flows.held,
        "spoilage": factor * (batch.spoilage_cost - batch.unit_cost) * flows.spoiled,
    }


def backlog_margin(batch: Batch) -> Values:
    """What a backlogged unit is worth at the time of its delivery."""
    r = batch.discount_rate
    takings = batch.price * np.exp(-r * batch.customer_credit)
    return takings - batch.unit_cost * np.exp(-r * batch.credit_period)


def shortage_payments(
    batch: Batch, stockout: Values, wait: Values
) -> dict[str, Values]:
    """The payments for a shortage that lasts ``wait``."""
    if not batch.runs_short:
        return {"shortage": 0.0}
    r, share, t = batch.discount_rate, batch.backlog_fraction, batch.start + stockout
    units = backlog(batch, stockout, wait)
    asked, waiting = _discounted_queue(batch.demand, r, t, wait)
    if batch.produces:
        run = units / batch.production_rate
        restart = np.exp(-r * (t + np.maximum(wait - run, 0)))
        waiting = waiting - batch.production_rate * restart * _moment(r, run)
    return {
        "shortage": batch.shortage_cost * share * waiting,
        "lost_sales": batch.lost_sale_cost * (1 - share) * asked,
        "backlog": -backlog_margin(batch) * units * np.exp(-r * (t + wait)),
    }


def _moment(rate: Values, time: Values) -> Array:
    """The integral of t exp(-rate t) from 0 to ``time``."""
    x = rate * time
    # The closed form cancels for small x, where a short series is exact.
    small, series = np.minimum(x, 0.05), 0.0
    for n in reversed(range(8)):
        series = 1 / (math.factorial(n) * (n + 2)) - small * series
    closed = -np.expm1(-x) - x * np.exp(-x)
    return np.where(x < 0.05, series * time**2, closed / np.square(rate))


def _discounted_queue(
    demand: Rate, r: Values, t: Values, wait: Values
) -> tuple[Array, Array]:
    """`Rate.queue`, with each moment of it discounted."""
    if isinstance(demand, Linear) and not demand.b:
        level = demand.a * np.exp(-r * t)
        return level * annuity(r, wait), level * _moment(r, wait)
    # A unit demanded at u waits for annuity(t + wait) - annuity(u).
    table = _demand_table(demand, tuple(np.ravel(r)))
    (asked_before, timed_before), (asked, timed) = table(t), table(t + wait)
    waiting = annuity(r, t + wait) * demand.queue(t, wait)[0] - (timed - timed_before)
    # Once discounting is deep, that difference is all rounding, and this one is not.
    deep = asked - asked_before - np.exp(-r * (t + wait)) * demand.queue(t, wait)[0]
    waiting = np.where(r * (t + wait) > 1, deep / r, waiting)
    return asked - asked_before, np.maximum(waiting, 0)


@lru_cache(maxsize=2)
def _demand_table(demand: Rate, rates: tuple[float, ...]) -> panels.Integrals:
    r = np.array(rates)
    times = np.union1d(demand.edges, np.minimum(4.0 ** np.arange(-20, 20), demand.end))
    own = np.broadcast_to(times[:, None], (len(times), len(r)))
    edges = np.sort(np.concatenate([own, np.minimum(discount_edges(r), demand.end)]), 0)
    t = panels.nodes(edges)
    return panels.Integrals(
        edges, [demand(t) * np.exp(-r * t), demand(t) * annuity(r, t)]
    )
