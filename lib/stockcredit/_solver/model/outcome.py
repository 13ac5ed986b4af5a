"""Everything that is reported about cycles once they have been chosen."""

from functools import cached_property

import numpy as np

from ..._common.types import Array, Values
from . import costs
from .objective import Loss
from .prepare import Batch
from .rates import SHORTEST
from .surplus import surplus_cost

ON_BOUND = 1e-8  # a search that ends this near a bound has ended on it


class Outcome:
    """One whole cycle for each row of a batch. Sums of money are per cycle.

    Whatever of the ``order`` the cycle does not need is a surplus.
    """

    def __init__(
        self,
        batch: Batch,
        stockout: Array,
        wait: Values,
        known: Loss | None = None,
        order: Values = 0.0,
    ) -> None:
        self.batch, self.stockout, self.wait, self._known = batch, stockout, wait, known
        self.cycle = stockout + wait
        self.stock = self._loss(discounted=False).stock
        self.flows = self.stock.flows(stockout)
        self.terms, self.backlogged = costs.account(batch, self.flows, stockout, wait)
        self.need = self.flows.received + self.backlogged
        self.surplus = np.where(
            order > self.need * (1 + ON_BOUND), order - self.need, 0.0
        )
        self.terms["spoilage"] = (
            self.terms["spoilage"] + batch.spoilage_cost * self.surplus
        )
        self.cost = costs.total(self.terms)
        self.sold = self.flows.sold + self.backlogged
        self.profit = (batch.price - batch.unit_cost) * self.sold - self.cost

    def _loss(self, discounted: bool) -> Loss:
        if self._known and self._known.discounted == discounted:
            return self._known
        span, doublings = np.maximum(self.stockout, SHORTEST), 12
        if np.ndim(self.batch.start) == 0:  # with one span, rows can share their tables
            span, doublings = span.max(), 12 + int(np.log2(span.max() / span.min()))
        return Loss(self.batch, "value" if discounted else "cost", span, doublings)

    @cached_property
    def quantity(self) -> Array:
        """The order, without the rounding error that would take it off its terms."""
        batch, quantity = self.batch, self.need + self.surplus
        packs = np.round(quantity / batch.pack_size) * batch.pack_size
        for exact in (packs, batch.min_order, batch.max_order):
            quantity = np.where(_on(quantity, exact), exact, quantity)
        return quantity

    @property
    def sold_out(self) -> Array:
        """The stock-out. A spell of no demand may have carried it past the shelf life."""
        return np.minimum(self.stockout, self.batch.shelf_life)

    @property
    def bounds_met(self) -> list[str]:
        batch = self.batch
        met = {
            "shelf_life": _on(self.sold_out, batch.shelf_life),
            "min_order": _on(self.quantity, batch.min_order),
            "max_order": _on(self.quantity, batch.max_order),
        }
        return [name for name, where in met.items() if where.any()]

    @property
    def present_value(self) -> Array:
        """At time 0. With no discounting, that is the profit before any interest."""
        if np.all(self.batch.discount_rate > 0):
            loss = self._loss(discounted=True)
            terms = loss.stocked_terms(self.stockout) | loss.short_terms(
                self.stockout, self.wait
            )
            # A search's own loss knows only of the surplus that min_order calls for.
            terms["surplus"] = surplus_cost(self.batch, True) * self.surplus
            terms.pop("surplus_used", None)
            return -costs.total(terms)
        interest = self.terms["interest_charged"] + self.terms["interest_earned"]
        return self.profit + interest

    @property
    def reorder_time(self) -> Array:
        """When the next supply must begin: at the end, or as the run restarts."""
        return self.cycle - self.backlogged / self.batch.production_rate

    def level(self, t: Array) -> Array:
        """The stock on hand, less the backlog, at age t."""
        level = self.stock.level(np.minimum(t, self.stockout), self.stockout)
        wait = np.maximum(t - self.stockout, 0)
        level = level - costs.backlog(self.batch, self.stockout, wait)
        if self.batch.produces:
            level += self.batch.production_rate * np.maximum(t - self.reorder_time, 0)
        return level

    @property
    def reorder_point(self) -> Array:
        """For a cycle that repeats. An order due at a delivery is placed just before."""
        share = np.mod((self.reorder_time - self.batch.lead_time) / self.cycle, 1)
        at_delivery = (share < 1e-6) | (share > 1 - 1e-12)
        return self.level(np.where(at_delivery, 1, share) * self.cycle) + 0.0


def _on(x: Array, bound: Values) -> Array:
    return np.abs(x - bound) < ON_BOUND * x
