"""Search over the ways to cut a horizon into cycles, equal or free."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from .._search import minimise
from .._types import Array, Values
from .batch import Batch
from .costs import account, total
from .stock import Stock

MOST_CYCLES = 1000
COUNTS = [
    *range(1, 16),
    *np.geomspace(16, MOST_CYCLES + 1, 25).round().astype(int).tolist(),
]
SHARES = np.concatenate(
    [[1e-4, 1e-3, 1e-2], np.linspace(0.05, 0.95, 13), [0.99, 0.999]]
)


class Schedule(NamedTuple):
    cost: float
    edges: Array  # the start of each cycle, and the horizon
    stockouts: Array


def too_many(horizon: float) -> ValueError:
    return ValueError(
        f"a plan may have at most {MOST_CYCLES:,} cycles, but horizon={horizon:g} "
        "calls for more; shorten the horizon, or use solve for a cycle that repeats"
    )


class _Cycles:
    """Cycles with given starts (the last axis), none longer than ``span``."""

    def __init__(self, batch: Batch, starts: Array, span: Values) -> None:
        self.batch = replace(batch, start=starts)
        self.stock = Stock(self.batch, span, doublings=6)

    def cost(self, length: Array, stockout: Array) -> Array:
        flows = self.stock.flows(stockout)
        cost = total(account(self.batch, flows, stockout, length - stockout)[0])
        possible = (stockout <= self.stock.end * (1 + 1e-12)) & (length > 0)
        return np.where(possible & np.isfinite(cost), cost, np.inf)

    def cheapest(self, length: Array, last: Array) -> tuple[Array, Array]:
        """The best stock-out for each length, and its cost; a last cycle has none."""
        full = self.cost(length, length)
        if not self.batch.runs_short:
            return length, full
        stockout, cost = minimise(
            lambda t: self.cost(length, t),
            0.0,
            length,
            np.multiply.outer(SHARES, length),
            *(kinks[:, None] for kinks in self.batch.kinks()),
        )
        return np.where(last, length, stockout), np.where(last, full, cost)


def _equal(batch: Batch, horizon: float, count: int, sample: int = 0) -> Schedule:
    """The best plan with this many equal cycles, or an estimate from a sample."""
    edges, length = np.linspace(0, horizon, count + 1), np.array([horizon / count])
    starts = np.linspace(0, edges[-2], sample) if sample else edges[:-1]
    cycles = _Cycles(batch, starts, length)
    stockouts = np.full(len(starts), length)
    if batch.runs_short and count > 1:
        stockouts[:-1] = minimise(
            lambda t: cycles.cost(length, t)[:, :-1].sum(axis=1, keepdims=True),
            0.0,
            length,
            np.multiply.outer(SHARES, length),
            *(_distinct(kinks, length[0]) for kinks in cycles.batch.kinks()),
            width=batch.search_width,
        )[0]
    return Schedule(
        count * float(cycles.cost(length, stockouts).mean()), edges, stockouts
    )


def _distinct(kinks: Array, length: float) -> Array:
    return np.unique(kinks[(kinks > 0) & (kinks < length)])[:, None]


def best_equal(batch: Batch, horizon: float) -> Schedule:
    """Scan the number of cycles, then close in on every dip."""
    rough = [_equal(batch, horizon, n * MOST_CYCLES, sample=32).cost for n in (1, 2)]
    if not rough[0] < rough[1]:
        raise too_many(horizon)

    @cache
    def equal(count: int) -> Schedule:
        return _equal(batch, horizon, count)

    tried: list[int] = []
    for count in COUNTS:
        least = count * batch.order_cost - _most_earned(batch, horizon, horizon / count)
        tried.append(count)
        if least > min(equal(n).cost for n in tried):
            break
    best = []
    for low, count, high in zip(
        [1, *tried], tried, [*tried[1:], tried[-1]], strict=False
    ):
        if equal(count).cost <= min(equal(low).cost, equal(high).cost):
            while max(count - low, high - count) > 1:
                trial = sorted(
                    {low, (low + count) // 2, count, (count + high) // 2, high}
                )
                at = int(np.argmin([equal(n).cost for n in trial]))
                low, count, high = (
                    trial[i] for i in np.clip([at - 1, at, at + 1], 0, len(trial) - 1)
                )
            best.append(equal(count))
    return min(best, key=lambda schedule: schedule.cost)


def _most_earned(batch: Batch, horizon: float, length: float) -> float:
    """A bound on the interest that cycles no longer than ``length`` can earn."""
    sold = batch.demand.integral(horizon) * np.exp(batch.stock_effect * length)
    if batch.stock_effect:
        sold *= np.exp(batch.decay.integral(min(length, batch.decay.end)))
    held = max(batch.credit_period, length * (batch.interest == "whole-cycle"))
    return batch.price * batch.earn_rate * sold * held if batch.earn_rate else 0.0


def best_free(batch: Batch, equal: Schedule) -> Schedule:
    """Find the cheapest path through a grid of order times, then slide them.

    The grid may miss the best number of cycles by a little, so numbers on both
    sides are tried for as long as they help.
    """
    on_grid = _slide(batch, _grid_path(batch, equal))
    best = on_grid if on_grid.cost <= equal.cost else _slide(batch, equal.edges)
    for change in (-1, 1):
        while (count := len(best.stockouts) + change) >= 1:
            known = np.linspace(0, 1, len(best.edges))
            edges = np.interp(np.linspace(0, 1, count + 1), known, best.edges)
            trial = _slide(batch, edges)
            if not trial.cost < best.cost:
                break
            best = trial
    return min(equal, best, key=lambda schedule: schedule.cost)


def _grid_path(batch: Batch, equal: Schedule) -> Array:
    """Dynamic programming over times that crowd where demand is high."""
    horizon, count = equal.edges[-1], len(equal.stockouts)
    fine = np.linspace(0, horizon, 4001)
    # Cycles shorten as the square root of demand.
    density = np.sqrt(np.maximum(np.diff(batch.demand.integral(fine)), 0))
    density += 0.2 * density.mean() + 1e-100
    size = max(6 * count, 96)
    share = np.concatenate([[0], np.cumsum(density)]) / density.sum()
    times = np.interp(np.linspace(0, 1, size + 1), share, fine)
    times[-1] = horizon

    reach = size if size < 150 else 36
    ends = np.minimum(np.arange(size) + np.arange(1, reach + 1)[:, None], size)
    costs = np.empty(ends.shape)
    for first in range(0, size, 64):
        rows = slice(first, min(first + 64, size))
        lengths = times[ends[:, rows]] - times[rows]
        cycles = _Cycles(batch, times[rows], lengths[-1])
        costs[:, rows] = cycles.cheapest(lengths, ends[:, rows] == size)[1]
    to_go, following = np.zeros(size + 1), np.zeros(size, dtype=int)
    for i in reversed(range(size)):
        totals = costs[:, i] + to_go[ends[:, i]]
        to_go[i], following[i] = totals.min(), ends[totals.argmin(), i]
    path = [0]
    while path[-1] < size:
        path.append(int(following[path[-1]]))
    return times[path]


def _slide(batch: Batch, edges: Array) -> Schedule:
    """Let every order time move by a step at once, and shrink the step."""
    count = len(edges) - 1
    moves = np.array([0, -1, 1])[:, None]
    scale = np.concatenate(
        [[0], np.minimum(np.diff(edges)[1:], np.diff(edges)[:-1]), [0]]
    )
    last = np.tile(np.arange(count) == count - 1, 3)
    step = 0.2
    for _ in range(60):
        options = np.clip(edges + moves * step * scale, 0, edges[-1])
        starts = options[:, :-1].ravel()
        lengths = np.maximum(np.tile(options[:, 1:], 3) - starts, 0)
        cycles = _Cycles(batch, starts, lengths.max(axis=0) + 1e-9 * edges[-1])
        stockouts, costs = (
            np.reshape(x, (3, 3, count)) for x in cycles.cheapest(lengths, last)
        )
        # Axes: the option taken at the cycle's end, the option at its start, the cycle.
        to_go, choice = np.zeros(3), np.zeros((3, count), dtype=int)
        for j in reversed(range(count)):
            totals = costs[:, :, j] + to_go[:, None]
            to_go, choice[:, j] = totals.min(axis=0), totals.argmin(axis=0)
        path = [0]
        for j in range(count):
            path.append(int(choice[path[-1], j]))
        edges = options[path, np.arange(count + 1)]
        gain = costs[0, 0].sum() - to_go[0]
        if not gain > 0.1 * step**2 * batch.order_cost:
            if step < 1e-5:
                break
            step /= 4
    return Schedule(
        float(to_go[0]), edges, stockouts[path[1:], path[:-1], np.arange(count)]
    )
