"""The best plan in which each cycle has its own length and stock-out time."""

from dataclasses import replace

import numpy as np

from ..._common.types import Array
from ..model.objective import Loss
from ..model.rates import Linear
from ..numerics.crossing import crossing
from .cycles import MOST_CYCLES, Cycles, Problem, Schedule
from .equal_cycles import best_equal
from .path import best_path
from .slide import slide

POINTS_PER_CYCLE = 6
FEWEST_POINTS = 96
CHAINS = 3
GRID_SLACK = 1e-3  # by which a path through the grid may break a term


def best_free(problem: Problem) -> Schedule | None:
    """Find the best path through a grid of order times, then slide them.

    The grid may miss the best number of cycles by a little, so numbers on both
    sides are tried for as long as they help. None if there would be too many.
    """
    times = np.linspace(0, problem.horizon, 4001)
    orders = _orders(problem, times)
    if orders.sum() > 1.3 * MOST_CYCLES:
        return None
    path = best_path(problem, _grid(problem, times, orders), GRID_SLACK)
    if len(path.stockouts) > 1.1 * MOST_CYCLES:
        return None
    best = slide(problem, path.edges)
    equal = best_equal(problem)
    if equal and equal.loss < best.loss:
        starts = equal.edges[1:-1]
        ordering = starts[~problem.batch.demand.idle(starts, equal.edges[2:])]
        slid = slide(problem, np.array([0, *ordering, problem.horizon]))
        best = slid if slid.loss <= equal.loss + 1e-12 * abs(equal.loss) else equal
    for change in (-1, 1):
        while 1 <= (count := len(best.stockouts) + change) <= MOST_CYCLES + 1:
            trial = slide(
                problem, _respace(best.edges, count, times, orders), best.loss
            )
            if not trial.loss < best.loss:
                break
            best = trial
    return best


def _orders(problem: Problem, times: Array) -> Array:
    """About how many orders each interval would get if its demand went on for ever."""
    batch = problem.batch
    demand = np.maximum(np.diff(batch.demand.integral(times)), 0) / times[1]
    levels = max(demand.max(), 1e-100) * np.geomspace(1e-6, 1, 24)
    steady = replace(batch, demand=Linear(levels, 0.0))
    loss = Loss(steady, problem.objective, times[-1], doublings=24)
    lengths = times[-1] * np.geomspace(1e-5, 1, 160)[:, None]
    shares = np.geomspace(1e-3, 1, 24) if batch.runs_short else np.ones(1)
    stockouts = np.multiply.outer(shares, lengths)
    allowed = loss.stock.covers(stockouts) & (stockouts <= batch.shelf_life)
    allowed &= loss.quantity(stockouts, lengths - stockouts) <= batch.max_order
    average = np.where(allowed, loss.average(stockouts, lengths - stockouts), np.inf)
    cycle = lengths[average.min(axis=0).argmin(axis=0), 0]
    cycle = np.maximum(cycle, 0.7 * batch.min_order / levels)
    return times[1] * np.interp(np.sqrt(demand), np.sqrt([0, *levels]), [0, *1 / cycle])


def _grid(problem: Problem, times: Array, orders: Array) -> Array:
    """Times that crowd where orders do, those at which demand jumps, and `_chains`."""
    batch, horizon = problem.batch, problem.horizon
    due = np.concatenate([[0], np.cumsum(np.maximum(orders, 1 / len(orders)))])
    size = max(round(POINTS_PER_CYCLE * due[-1]), FEWEST_POINTS)
    inner = np.interp(np.linspace(0, due[-1], size + 1)[1:-1], due, times)
    kinks = batch.demand.kinks[batch.demand.kinks < horizon]
    kinks = kinks[:: 1 + len(kinks) // max(8 * size, 1000)]
    # The last cycle may not run short, and so may be far the briefest.
    late = horizon - (horizon - inner[-1]) / 2.0 ** np.arange(1, 9 * batch.runs_short)
    grid = np.unique([0, *inner, *late, *kinks, horizon])
    more = _chains(problem, grid)
    grid = np.union1d(grid, more[(more > 0) & (more < horizon * (1 - 1e-9))])
    return grid[np.diff(grid, append=np.inf) > 1e-9 * horizon]


def _chains(problem: Problem, grid: Array) -> Array:
    """Runs of cycles that are each as long, or as short, as a term allows."""
    batch, horizon = problem.batch, problem.horizon
    if not batch.terms:
        return np.empty(0)
    grid = np.interp(np.arange(0, len(grid) - 1, 0.25), np.arange(len(grid)), grid)
    reaches = {
        "longest": np.full(len(grid), batch.shelf_life),
        "shortest": np.full(len(grid), np.inf),
    }
    for name, quantity in (("longest", batch.max_order), ("shortest", batch.min_order)):
        if 0 < quantity < np.inf:
            # Decay can only bring the end of an order sooner.
            span = np.minimum(
                batch.demand.wait_for(grid, quantity, False), horizon - grid
            )
            lasts = _lasts(problem, grid, span, quantity)
            reaches[name] = np.minimum(reaches[name], lasts)
    found = []
    for reach in reaches.values():
        ends = np.maximum.accumulate(np.minimum(grid + reach, 2 * horizon))
        link = np.append(ends[0] * np.arange(CHAINS) / CHAINS, 0.0)
        back = horizon
        for _ in range(MOST_CYCLES + 1):
            link = np.interp(link, grid, ends, right=2 * horizon)
            back = float(np.interp(back, ends, grid))
            found += [*link, back]
            if link.min() >= horizon and back <= 0:
                break
    return np.unique(found)


def _lasts(problem: Problem, starts: Array, span: Array, quantity: float) -> Array:
    """How long an order lasts from each start, or infinity if past the horizon."""
    parts = []
    for part in np.array_split(np.arange(len(starts)), 1 + len(starts) // 1000):
        stock = Cycles(problem, starts[part], span[part]).priced.stock
        parts.append(crossing(stock.received, quantity, span[part], False, slack=1e-9))
    return np.concatenate(parts)


def _respace(edges: Array, count: int, times: Array, orders: Array) -> Array:
    """The same pattern with another number of cycles, on a clock that skips lulls."""
    clock = np.concatenate([[0], np.cumsum(orders + 1e-9)])
    readings = np.interp(edges, times, clock)
    idle = int(count > 1 and readings[1] < 1e-3)  # an empty first cycle stays as it is
    inner = np.linspace(idle, len(edges) - 1, count + 1 - idle)[1:-1]
    moved = np.interp(np.interp(inner, np.arange(len(edges)), readings), clock, times)
    return np.array([*edges[: 1 + idle], *moved, times[-1]])
