"""The stock-out times and the shortages that the terms of an order allow."""

import numpy as np

from ..._common.types import Array, Values
from ..model.prepare import Batch, how_it_ends
from ..model.rates import LONGEST, SHORTEST, Linear
from ..model.stock import Stock
from ..numerics.crossing import crossing

SLACK = 1e-11  # terms that meet to within rounding error do not conflict


def stockout_for(stock: Stock, units: Values, last: bool) -> Array:
    """The first or last stock-out time that takes in this many units."""
    slack = 0.0 if isinstance(stock.batch.demand, Linear) else 1e-13
    return crossing(stock.received, units, stock.end, last, slack)


def wait_for(batch: Batch, stockout: Values, units: Values, last: bool) -> Array:
    """The shortest or longest shortage that backlogs this many units."""
    asked = np.maximum(units, 0) / batch.backlog_fraction
    return batch.demand.wait_for(stockout, asked, last)


def why_it_ends(stock: Stock) -> str:
    """Why the stock of one item can last no longer."""
    batch, end = stock.batch, stock.end.item()
    cause = "decay and stock_effect leave next to nothing of a delivery"
    if stock.runs_dry:
        cause = "demand has emptied the shelf, even at the full production_rate"
    elif end >= LONGEST:
        cause = "the range of the model ends"
    elif end >= batch.decay.end + batch.fresh_period:
        return f"decay leaves nothing; {how_it_ends('decay', batch.decay)}"
    elif end >= batch.demand.end:
        return f"demand ends; {how_it_ends('demand', batch.demand)}"
    elif batch.demand.idle(end, batch.demand.end):
        cause = "there is no more demand"
    return f"by time {end:g} {cause}"


class Allowed:
    """Stock-out times run from `earliest` to `latest`, and shortages over `waits`."""

    def __init__(self, batch: Batch, stock: Stock, tops_up: bool) -> None:
        self.batch, self.stock = batch, stock
        # Where the model ends, as opposed to where a term does.
        self.end = np.where(stock.covers(batch.demand.end), batch.demand.end, stock.end)
        self.horizon = batch.demand.end
        if batch.produces and batch.runs_short:
            overtaken = batch.demand.exceeds(batch.production_rate)
            self.horizon = np.minimum(self.horizon, overtaken)

        life = batch.shelf_life
        cap, self.filled = life, np.zeros(1)
        if "shelf_life" in batch.terms and not batch.steady:
            unsold = batch.demand.wait_for(np.minimum(life, self.end), 0.0, last=True)
            pauses = (unsold > SLACK * life) & (life < batch.demand.end * (1 - SLACK))
            cap = life + np.where(pauses, unsold, 0)
        if "max_order" in batch.terms:
            cap = np.minimum(cap, stockout_for(stock, batch.max_order, last=True))
            full = stock.received(self.end) >= batch.max_order * (1 - SLACK)
            cap = np.where(full & (self.end < LONGEST), np.minimum(cap, self.end), cap)
        if "min_order" in batch.terms:
            self.filled = stockout_for(stock, batch.min_order, last=False)
        self.capped = cap <= self.end * (1 + 1e-9)
        self.latest = np.where(self.capped, cap, self.end)
        earliest = np.maximum(
            SHORTEST, 0.0 if batch.backlogs or tops_up else self.filled
        )
        self.possible = earliest <= self.latest * (1 + SLACK)
        self.earliest = np.minimum(earliest, self.latest)

    def longest_wait(self, stockout: Array) -> Array:
        """Whatever the terms."""
        return np.maximum(self.horizon - stockout, 0)

    def waits(self, stockout: Array) -> tuple[Values, Array]:
        """The shortest and the longest shortage after a stock-out, with no surplus."""
        batch, longest = self.batch, self.longest_wait(stockout)
        if not (batch.backlogs and batch.bounds_orders):
            return 0.0, longest
        shelved = self.stock.received(stockout)
        low = wait_for(batch, stockout, batch.min_order - shelved, last=False)
        high = wait_for(batch, stockout, batch.max_order - shelved, last=True)
        return low, np.minimum(high, longest)
