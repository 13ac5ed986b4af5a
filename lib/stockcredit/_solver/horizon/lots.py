"""What it costs to meet each spell of demand from each lot of goods.

A lot is a possible delivery, or a part of the stock that is already bought. A spell is
the time from one edge to the next, such as a day. Without production or a stock effect,
the cost of a sale depends only on its lot and its time, so these costs add up.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._common.types import Array, Values
from ..model import cash, costs, mesh
from ..model.prepare import Batch
from ..model.rates import Rate
from ..model.stock import Flows, Stock
from ..model.surplus import surplus_cost
from .calendar import SAME_TIME, Calendar
from .cycles import Problem

MOST_LOST = 1e6  # a lot is spent once it takes this many units to leave one for sale
TERMS = "holding", "spoilage", "interest_charged", "interest_earned"
NAMES = "lot", "spell", "sold", "need", "left", "payments", *TERMS
PAIRS = 4096  # that are priced at once
FEW_STEPS, PARTS_OF_A_STEP = 16, 8  # in which a short plan may lose its sales


class Aged(Rate):
    """The decay that is still to come, for goods that arrived some time ago."""

    def __init__(self, batch: Batch, age: float) -> None:
        self.given, self.fitted = batch.decay, batch.decay.fitted
        self.past = max(age - batch.fresh_period, 0)

    def integral(self, t: Values) -> Values:
        return self.given.integral(self.past + t) - self.given.integral(self.past)

    @property
    def end(self) -> Values:
        return self.given.end - self.past

    @property
    def breaks(self) -> Array:
        return self.given.breaks[self.given.breaks > self.past] - self.past


class Lots:
    """The lots, new ones first; and the pairs of a lot and a spell that it can serve."""

    def __init__(
        self, problem: Problem, calendar: Calendar, until: Array, longest_spell: float
    ) -> None:
        """A new lot may be sold up to its time in ``until``."""
        batch, horizon = problem.batch, problem.horizon
        self.problem, self.new = problem, len(calendar.times)
        self.arrival = np.append(calendar.times, list(calendar.stock))
        self.start = np.maximum(self.arrival, 0)
        self.owned = np.array(list(calendar.stock.values()))
        expiry = self.arrival + min(
            batch.shelf_life, batch.fresh_period + batch.decay.end
        )
        more = np.append(expiry, calendar.times - batch.lead_time)
        if batch.runs_short and horizon <= FEW_STEPS * batch.cycle_step:
            # The same spells under any terms, so that easier terms never earn less.
            parts = np.arange(0, horizon, batch.cycle_step / PARTS_OF_A_STEP)
            more = np.append(more, parts)
        self.edges = self._edges(more, longest_spell)
        self.asked = ~batch.demand.idle(self.edges[:-1], self.edges[1:])
        self.first = self.spell_at(self.start)
        ends = np.minimum(expiry, np.append(until, horizon + 0 * self.owned))
        self.count = np.maximum(self.spell_at(ends) - self.first, 0)

    def spell_at(self, t: Array) -> Array:
        return (
            self.edges.searchsorted(t + SAME_TIME * self.problem.horizon, "right") - 1
        )

    def _edges(self, more: Array, longest_spell: float) -> Array:
        horizon, close = self.problem.horizon, SAME_TIME * self.problem.horizon
        inner = np.union1d(self.start, more)
        edges = np.array(
            [0, *inner[(inner > close) & (inner < horizon - close)], horizon]
        )
        edges = edges[np.diff(edges, prepend=-np.inf) > close]
        parts = np.clip(np.ceil(np.diff(edges) / longest_spell - 1e-9), 1, 16).astype(
            int
        )
        places = np.cumsum(np.append(0, parts))
        return np.interp(np.arange(places[-1] + 1), places, edges)

    def price(self) -> dict[str, Array]:
        """The pairs, in order of ``lot`` and then of ``spell``.

        For the whole demand of its spell, each has the units ``sold`` and the ``need`` for
        them on arrival, each term of their cost, and the present value of their
        ``payments``. ``left`` is the share of a lot that survives until the spell begins.
        """
        parts = [self._price(batch, lots) for batch, lots in self._groups()]
        none = np.empty(0, int)  # there may be no lots at all
        return {x: np.concatenate([none, *(part[x] for part in parts)]) for x in NAMES}

    def _groups(self) -> Iterator[tuple[Batch, Array]]:
        batch = self.problem.batch
        new = np.flatnonzero(self.count[: self.new])
        size = max(PAIRS // self.count[new].max(initial=1), 1)
        for i in range(0, len(new), size):
            yield batch, new[i : i + size]
        # Goods that are paid for have no credit left.
        paid = replace(batch, credit_period=0.0, customer_credit=0.0)
        for lot in self.new + np.flatnonzero(self.count[self.new :]):
            age = self.start[lot] - self.arrival[lot]
            fresh = max(batch.fresh_period - age, 0)
            decay = Aged(batch, age) if age else batch.decay
            yield replace(paid, decay=decay, fresh_period=fresh), np.array([lot])

    def _price(self, batch: Batch, lots: Array) -> dict[str, Array]:
        ahead = np.arange(self.count[lots].max() + 1)[:, None]
        edge = self.first[lots] + np.minimum(ahead, self.count[lots])
        ages = np.maximum(self.edges[edge] - self.start[lots], 0)
        batch = replace(batch, start=self.start[lots], order_cost=0.0)
        stock = Stock(batch, ages[-1], doublings=6)
        flows = Flows(*(np.diff(x, axis=0) for x in stock.flows(ages)))
        terms = costs.stock_costs(batch, flows)
        del terms["ordering"]
        if batch.discount_rate:
            discounted = Stock(batch, ages[-1], 6, discounted=True).discounted_flows(
                ages
            )
            payments = np.diff(
                costs.total(cash.stock_payments(batch, discounted)), axis=0
            )
        else:
            margin = (batch.price - batch.unit_cost) * flows.sold
            payments = terms["holding"] + terms["spoilage"] - margin
        columns = terms | {
            "lot": lots + 0 * edge[1:],
            "spell": edge[:-1],
            "sold": flows.sold,
            "need": flows.received,
            "left": np.exp(-mesh.decayed(batch, ages[:-1])),
            "payments": payments,
        }
        usable = (edge[1:] > edge[:-1]) & stock.covers(ages[1:])
        usable &= flows.received <= MOST_LOST * flows.sold
        self.problem.bar.update(len(lots))
        return {name: x.T[usable.T] for name, x in columns.items()}

    def lot_prices(self, discounted: bool) -> tuple[Array, Array]:
        """What each lot's order costs, and each unit of its surplus."""
        batch = replace(self.problem.batch, start=self.start)
        is_new = np.arange(len(self.start)) < self.new
        credit = replace(batch, credit_period=batch.credit_period * is_new)
        factor = np.exp(-batch.discount_rate * self.start * discounted)
        return batch.order_cost * factor * is_new, surplus_cost(
            credit, discounted
        ) + 0 * factor

    def already_paid(self, discounted: bool) -> float:
        """The purchase of the stock, which its pairs count as if it were still to pay."""
        batch = self.problem.batch
        factors = np.exp(-batch.discount_rate * self.start[self.new :] * discounted)
        return float(batch.unit_cost * self.owned @ factors)

    def lost_sales(self, discounted: bool) -> Array:
        """What it costs to lose each spell's demand."""
        batch, starts = self.problem.batch, self.edges[:-1]
        lengths = np.diff(self.edges)
        if discounted and batch.discount_rate:
            terms = cash.shortage_payments(batch, starts, lengths)
        else:
            terms = costs.shortage_costs(batch, starts, lengths)[0]
        return costs.total(terms) + 0 * starts
