"""The loss of cycles that start at different points of a horizon."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..._common.minimum import minimise
from ..._common.types import Array, Values
from ..model.objective import Loss, Objective
from ..model.prepare import Batch

MOST_CYCLES = 1000
SHARES = np.concatenate(
    [[1e-4, 1e-3, 1e-2], np.linspace(0.05, 0.95, 13), [0.99, 0.999]]
)
# Breaking a term is not ruled out but fined, so that a search can find its way back
# to what is allowed. The fine is this many times the money in one cycle.
FINE = 1e5
SLACK = 1e-11


@dataclass(frozen=True)
class Problem:
    """An item, a horizon and an objective; and a bar that counts the cycles priced."""

    batch: Batch
    horizon: float
    objective: Objective
    bar: Any


class Schedule(NamedTuple):
    loss: float  # with any fines
    edges: Array  # the start of each cycle, and the horizon
    stockouts: Array

    def skipped(self, batch: Batch) -> Array:
        """Which cycle, if any, is a first one that loses every sale and has no order."""
        return (self.edges[:-1] == 0) & (self.stockouts == 0) & batch.loses_sales


class Cycles:
    """Cycles with given starts (the last axis), none longer than ``span``."""

    def __init__(
        self, problem: Problem, starts: Array, span: Values, slack: float = SLACK
    ) -> None:
        self.batch, self.slack = replace(problem.batch, start=starts), slack
        self.priced = Loss(
            self.batch, problem.objective, span + 0 * starts, doublings=6
        )
        problem.bar.update(len(starts))

    def idle(self, length: Array) -> Array:
        """Whether nothing at all is asked for, so that nothing need be ordered."""
        return self.batch.demand.idle(self.batch.start, self.batch.start + length)

    def breach(self, length: Array, stockout: Array) -> Values:
        """How far a cycle breaks the terms, as a share of what they allow."""
        batch, start, life = self.batch, self.batch.start, self.batch.shelf_life
        shares = []
        if "shelf_life" in batch.terms:
            late = batch.demand.queue(start + life, np.maximum(stockout - life, 0))[0]
            sold = batch.demand.queue(start, stockout)[0]
            shares.append(np.where(late > 0, late / sold * stockout / life, 0))
        if batch.bounds_orders:
            quantity = self.priced.quantity(stockout, length - stockout)
            shares.append(np.log(np.maximum(quantity / batch.max_order, 1)))
        if "min_order" in batch.terms:
            shares.append(
                np.where(self.idle(length), 0, 1 - quantity / batch.min_order)
            )
        return sum(np.maximum(share - self.slack, 0) for share in shares)

    def loss(self, length: Array, stockout: Array) -> Array:
        """With any fine. The order is always paid for, even if it is empty."""
        batch, loss = self.batch, self.priced(stockout, length - stockout)
        if batch.terms:
            units = batch.demand.queue(batch.start, length)[0] + batch.min_order
            money = batch.order_cost + (batch.price + batch.unit_cost) * units
            loss = loss + FINE * (money + np.abs(loss)) * self.breach(length, stockout)
        possible = self.priced.stock.covers(stockout) & (length > 0)
        return np.where(possible & np.isfinite(loss), loss, np.inf)

    def best(
        self, length: Array, last: Array, width: float = 0.0
    ) -> tuple[Array, Array]:
        """The best stock-out for each length, and its loss; a last cycle leaves no backlog.

        The order at time 0 is free if it is empty. Any later spell with no sales can be
        joined to the cycle before it. The answer is good to the relative ``width``.
        """
        batch, stockout, loss = self.batch, length, self.loss(length, length)
        if batch.runs_short:
            early, lower = minimise(
                lambda t: self.loss(length, t),
                0.0,
                length,
                np.multiply.outer(SHARES, length),
                *(times[:, None] for times in self.kinks(length.max(axis=0))),
                width=max(width, batch.search_width),
            )
            full = last & batch.backlogs
            stockout, loss = np.where(full, length, early), np.where(full, loss, lower)
        if batch.loses_sales:
            unserved = self.priced(0 * length, length) - batch.order_cost
            skips = (batch.start == 0) & (length > 0) & (unserved < loss)
            stockout, loss = stockout * ~skips, np.where(skips, unserved, loss)
        if (first := batch.start == 0).any():
            loss = np.where(first & self.idle(length) & (length > 0), 0.0, loss)
        return stockout, loss

    def kinks(self, span: Array) -> list[Array]:
        life = [np.full((1, 1), self.batch.shelf_life)] * (
            "shelf_life" in self.batch.terms
        )
        return [*self.batch.kinks(span, most=300), *life]


def orders_saved(idle: Array, stocked_to_end: Array) -> Array:
    """Which cycles of a run need no order: no demand, and no backlog from the last."""
    return idle & np.append(True, stocked_to_end[:-1])
