"""The best cycle when it must be whole steps long.

The outer search runs over whole numbers, and an inner one over the stock-out time.
"""

import numpy as np

from ..._common.minimum import FINE_WIDTH, minimise
from ..._common.types import Array
from ..model.objective import Loss
from ..model.rates import SHORTEST
from ..numerics.crossing import crossing
from .allowed import SLACK, Allowed, wait_for

COUNTS = np.unique([*range(1, 17), *np.round(2 ** np.arange(4, 140, 0.25))])[:, None]
TIMES = 1.0137 * SHORTEST * 2.0 ** np.arange(80)[:, None, None]
SHARES = np.concatenate([np.arange(1, 12) / 12, 1 - 8.0 ** -np.arange(2, 12)])

Found = tuple[Array, Array, Array]  # stock-out, wait, and loss per unit time


class Steps:
    def __init__(self, loss: Loss, allowed: Allowed, most_kinks: int) -> None:
        self.loss, self.allowed, self.batch = loss, allowed, loss.batch
        self.most_kinks = most_kinks
        self.kinks = self.batch.kinks(allowed.latest, most_kinks)

    def best(self) -> Found:
        batch, allowed, unit = self.batch, self.allowed, self.batch.cycle_step
        low, high, kinks = allowed.earliest, allowed.latest, self.kinks
        if batch.runs_short:
            high = np.maximum(allowed.horizon, high)
            kinks = batch.kinks(high, self.most_kinks)
        if batch.backlogs and batch.bounds_orders:
            high = np.minimum(high, wait_for(batch, 0.0, batch.max_order, last=True))
            if not self.loss.tops_up:
                filled = np.minimum(allowed.filled, allowed.latest)
                low = filled + allowed.waits(filled)[0]
        if self.loss.tops_up:
            kinks = [*kinks, np.minimum(allowed.filled, high)[None]]
        first = np.maximum(np.ceil(low / unit * (1 - SLACK)), 1)
        last = np.floor(high / unit * (1 + SLACK))
        possible = self.allowed.possible & (first <= last)
        first, last = np.where(possible, first, 1.0), np.where(possible, last, 1.0)
        scans = [
            whole(times / unit) for times in kinks for whole in (np.floor, np.ceil)
        ]
        scans += [COUNTS, first[None], last[None]]
        rows = np.zeros(max(scan.shape[1] for scan in scans))
        counts = np.concatenate([scan + rows for scan in scans])
        counts = np.unique(np.sort(np.clip(counts, first, last), axis=0), axis=0)
        count, _ = minimise(
            lambda n: self._with_cycle(n * unit)[2],
            counts[0],
            counts[-1],
            counts,
            width=1e-12,
            whole=True,
        )
        stockout, wait, loss = np.broadcast_arrays(
            *self._with_cycle(count[None] * unit)
        )
        return stockout[0], wait[0], np.where(possible, loss[0], np.inf)

    def _with_cycle(self, cycle: Array) -> Found:
        batch, loss = self.batch, self.loss
        if not batch.runs_short:
            return cycle, 0 * cycle, loss.average(cycle, 0.0)

        def quantity(stockout: Array) -> Array:
            return loss.quantity(stockout, cycle - stockout)

        low, high = np.zeros(1), np.minimum(cycle, self.allowed.latest)
        if "min_order" in batch.terms and not loss.tops_up:
            low = crossing(quantity, batch.min_order, high, last=False, slack=SLACK)
        if "max_order" in batch.terms:
            full = crossing(quantity, batch.max_order, high, last=True, slack=SLACK)
            high = np.minimum(high, full)

        def average(stockout: Array) -> Array:
            wait = cycle - stockout
            known = wait <= self.allowed.longest_wait(stockout) * (1 + SLACK)
            return np.where(known, loss.average(stockout, wait), np.inf)

        scans = (
            TIMES,
            np.multiply.outer(SHARES, high),
            *(x[:, None] for x in self.kinks),
        )
        stockout, lowest = minimise(
            average, np.minimum(low, high), high, *scans, width=FINE_WIDTH
        )
        return stockout, cycle - stockout, np.where(low <= high, lowest, np.inf)
