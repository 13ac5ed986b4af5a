"""Find the best endlessly repeated cycle for each row of a batch."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._common.minimum import around, minimise
from ..._common.types import Array, Values
from ..model.costs import total
from ..model.objective import Loss, Objective
from ..model.outcome import Outcome
from ..model.prepare import Batch
from ..model.rates import LONGEST, SHORTEST
from ..model.surplus import round_up
from .allowed import Allowed
from .packs import Loose, in_packs
from .shortage import best_wait
from .steps import Found, Steps

SEARCH_DRAINED = 50.0  # by then fewer than one unit in 1e21 is left
LADDER = 1.0137 * SHORTEST * 2 ** (np.arange(320)[:, None] / 4)
# With shortages each kink is tried with each later one, so first only a few are.
FEW_KINKS, MOST_KINKS = 16, 300


class Optimum(NamedTuple):
    """The best policy found, and whether it is a true optimum or only an edge."""

    stockout: Array
    wait: Array
    loss: Array  # per unit time; infinite if no policy meets the terms
    found: Array


class Search:
    """The loss per unit time, as a function of the stock-out time alone."""

    def __init__(
        self, batch: Batch, objective: Objective, scraps: bool = False
    ) -> None:
        """A production run makes no surplus, unless it ``scraps`` one in no time."""
        self.batch, self.objective = batch, objective
        self.takes_surplus = scraps or not batch.produces
        self.loss = Loss(
            batch, objective, LONGEST, 80, SEARCH_DRAINED, self.takes_surplus
        )
        self.allowed = Allowed(batch, self.loss.stock, self.loss.tops_up)
        self.end = self.allowed.end
        self._nested = batch.runs_short and not batch.steady
        self._most_kinks = FEW_KINKS if self._nested else 10**9

    def __call__(self, stockout: Array) -> Array:
        return best_wait(self.loss, self.allowed, stockout, self._most_kinks)[1]

    @cached_property
    def best(self) -> Optimum:
        if "pack_size" not in self.batch.terms:
            return self._unpacked()

        def between(batch: Batch) -> Loose:
            return Search(batch, self.objective, self.takes_surplus)._loose()

        return Optimum(*in_packs(self.batch, self._loose(), between))

    @cached_property
    def outcome(self) -> Outcome:
        stockout, wait = self.best[:2]
        order: Values = 0.0
        if self.takes_surplus and {"min_order", "pack_size"} & {*self.batch.terms}:
            order = round_up(self.batch, self.loss.quantity(stockout, wait))
        return Outcome(self.batch, stockout, wait, self.loss, order)

    def _loose(self) -> Loose:
        best, loss = self._unpacked(), self.loss
        order = np.maximum(
            loss.quantity(best.stockout, best.wait), self.batch.min_order
        )
        unit_loss = loss.surplus_cost / loss.duration(best.stockout + best.wait)
        return Loose(*best, order, unit_loss if self.takes_surplus else np.inf)

    def _unpacked(self) -> Optimum:
        stockout, wait, loss = self._lowest_allowed()
        if self._nested:
            near = int(self.kinks_near(stockout, wait).max())
            if near > FEW_KINKS:
                self._most_kinks = min(near, MOST_KINKS)
                stockout, wait, loss = self._lowest_allowed()
        return Optimum(stockout, wait, loss, self._is_optimum(stockout, wait, loss))

    def kinks_near(self, stockout: Array, wait: Array) -> Array:
        """The number of kinks that a search with shortages must try in pairs."""
        if not self._nested:
            return np.zeros(1, int)
        reach = 2 * np.minimum(stockout + wait, 100 * stockout)
        demand, decay = self.batch.demand.kinks, self.batch.decay.kinks
        return np.maximum(demand.searchsorted(reach), decay.searchsorted(2 * stockout))

    def lowest(self, upper: Values) -> tuple[Array, Array]:
        """The best stock-out time up to ``upper``, and the loss there."""
        batch, allowed = self.batch, self.allowed
        scans = [LADDER[self._first_rung() :], *batch.kinks(upper, self._most_kinks)]
        if "min_order" in batch.terms:
            scans.append(around(np.minimum(allowed.filled, LONGEST)))
        return minimise(self, allowed.earliest, upper, *scans, width=batch.search_width)

    def _lowest_allowed(self) -> Found:
        if "cycle_step" in self.batch.terms:
            return Steps(self.loss, self.allowed, self._most_kinks).best()
        stockout, loss = self.lowest(self.allowed.latest)
        wait = np.zeros(1)
        if self.batch.runs_short:
            wait = best_wait(self.loss, self.allowed, stockout[None], self._most_kinks)[
                0
            ][0]
        return stockout, wait, np.where(self.allowed.possible, loss, np.inf)

    def _is_optimum(self, stockout: Array, wait: Array, loss: Array) -> Array:
        batch, end, allowed = self.batch, self.end, self.allowed
        cycle, capped = stockout + wait, allowed.capped
        # Under a largest order, even a shortage that costs nothing has to end.
        must_order = batch.backlogs & np.isfinite(batch.max_order)
        stocks = (stockout > 2 * SHORTEST) & (batch.demand.integral(stockout) > 0)
        found = (loss < np.inf) & (stocks | must_order & (wait > 0))
        found &= capped | (stockout < end * (1 - 1e-9))
        found &= capped & (wait == 0) | (cycle < batch.demand.end * (1 - 1e-9))
        # On a long plateau, rounding noise can pass for a dip.
        found &= capped | (loss < self.floor(end, 0.0))
        if batch.runs_short:
            longest = allowed.longest_wait(stockout)
            found &= (
                must_order | (longest == 0) | (loss < self.floor(stockout, longest))
            )
            found &= self.kinks_near(stockout, wait) <= MOST_KINKS
        if batch.produces and batch.steady and not self.loss.discounted:
            # The average tends to the cost of one more unit of time in production.
            inner = end * 0.99
            growth = self.loss.stocked(end) - self.loss.stocked(inner)
            found &= capped | (loss < growth / (end - inner)) & ~self.earns_for_ever
        return found & ~self.demand_unknown(cycle) & ~self.decay_unknown(stockout)

    def demand_unknown(self, cycle: Array) -> Array:
        """Whether demand fails, or is lost track of, too soon to trust this cycle.

        It must be known for twice as long, unless a term rules longer cycles out.
        """
        demand = self.batch.demand
        open_ended = ~self.allowed.capped | self.batch.runs_short
        return (
            (demand.broken or demand.cut_short) & (2 * cycle >= demand.end) & open_ended
        )

    def decay_unknown(self, stockout: Array) -> Array:
        age = np.minimum(stockout, self.batch.shelf_life) - self.batch.fresh_period
        return age > self.batch.decay.known * (1 + 1e-9)

    @property
    def confirmed(self) -> bool:
        """Whether the rates hold up to a closer look, over twice the cycles found."""
        stockout, wait, _, found = self.best
        return self.batch.confirmed(
            2 * float(np.where(found, stockout + wait, 1e-9).max())
        )

    @property
    def earns_for_ever(self) -> Array:
        """Whether an endless run has level stock but ever growing interest earned."""
        batch = self.batch
        endless = batch.produces and batch.steady and batch.interest == "whole-cycle"
        earns = (batch.price * batch.earn_rate > 0) & (not self.loss.discounted)
        return endless & earns & (self.end < batch.decay.end)

    def _first_rung(self) -> int:
        """Skip cycles so short that the loss is still nearly all ordering."""
        if self.batch.runs_short:
            return 0
        terms = self.loss.stocked_terms(np.minimum(LADDER[::16], self.end.min()))
        size = total({name: np.abs(term) for name, term in terms.items()})
        trifling = (size < 1.05 * self.batch.order_cost).all(axis=1)
        trifling &= LADDER[::16, 0] < self.end.min()
        return max(16 * (int(trifling.sum()) - 1) - 4, 0)

    def floor(self, stockout: Array, wait: Values) -> Array:
        """The loss of one policy, less what rounding may have added to it."""
        terms = self.loss.stocked_terms(stockout) | self.loss.short_terms(
            stockout, wait
        )
        noise = 1e-12 * sum(map(np.abs, terms.values()))
        return (total(terms) - noise) / self.loss.duration(stockout + wait)
