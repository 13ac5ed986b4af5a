"""The best length of shortage to follow a given stock-out."""

import numpy as np

from ..._common.minimum import around, minimise
from ..._common.types import Array, Values
from ..model.cash import backlog_margin
from ..model.objective import Loss
from ..model.rates import ahead
from .allowed import SLACK, Allowed

WAITS = 2.0 ** np.arange(-70, 40)[:, None, None]


def best_wait(
    loss: Loss, allowed: Allowed, stockout: Array, most_kinks: int
) -> tuple[Array, Array]:
    """The best wait after each stock-out, and the loss per unit time with it."""
    batch, stocked = loss.batch, loss.stocked(stockout)
    if not batch.runs_short:
        return np.zeros((1, 1)), stocked / loss.duration(stockout)

    shortest, high = allowed.waits(stockout)
    # Once a backlog has used up min_order, nothing is left of the surplus.
    spares = loss.tops_up and batch.backlogs
    used = loss.surplus_cost * loss.spare(stockout) if spares else 0.0
    low = np.minimum(shortest, high)
    wait, lowest = _between(loss, stockout, stocked, low, high, most_kinks, used=used)
    if not spares:
        allows = loss.tops_up or shortest <= high * (1 + SLACK)
        return wait, np.where(allows, lowest, np.inf)
    early, lower = _between(
        loss, stockout, stocked, 0.0, low, most_kinks, saving=loss.surplus_cost
    )
    return np.where(lower < lowest, early, wait), np.fmin(lower, lowest)


def _between(
    loss: Loss,
    stockout: Array,
    stocked: Array,
    low: Values,
    high: Array,
    most_kinks: int,
    used: Values = 0.0,
    saving: Values = 0.0,
) -> tuple[Array, Array]:
    """The same, for waits from ``low`` to ``high``.

    Over that range, the backlog takes ``used`` off the cost of the surplus, and
    ``saving`` more for each of its units.
    """
    batch = loss.batch

    def average(wait: Array) -> Array:
        return (stocked + loss.short(stockout, wait)) / loss.duration(stockout + wait)

    if batch.steady and not loss.discounted:
        wait = np.clip(_steady_wait(loss, stockout, stocked - used, saving), low, high)
        return wait, average(wait)
    if batch.steady and not batch.produces:
        wait = low + 0 * (stocked + high)
        lowest = average(wait)
        # Each wait is the best reply to the last average, and so lowers it
        # (Dinkelbach's method).
        for _ in range(60):
            grown = np.exp(np.minimum(batch.discount_rate * (stockout + wait), 50))
            trial = np.clip(_reply(loss, lowest, saving * grown), low, high)
            found = average(trial)
            gain = lowest - found
            better = gain >= 0
            wait, lowest = (
                np.where(better, trial, wait),
                np.where(better, found, lowest),
            )
            if not (gain > 1e-13 * np.abs(lowest)).any():
                break
        found = average(high)
        return np.where(found < lowest, high, wait), np.fmin(found, lowest)
    scans = [WAITS]
    if len(later := ahead(batch.demand.kinks, stockout, high, most_kinks)):
        scans.append(around(*later))
    return minimise(average, low, high, *scans, width=batch.search_width)


def _per_unit(loss: Loss, margin: Values) -> Values:
    """The loss on one unit that is asked for in a shortage, its waiting aside."""
    share = loss.batch.backlog_fraction
    return loss.batch.lost_sale_cost * (1 - share) - margin * share


def _steady_wait(loss: Loss, stockout: Array, stocked: Array, saving: Values) -> Array:
    """With constant demand the best wait is the root of a quadratic."""
    batch, demand = loss.batch, loss.batch.demand(0.0)
    per_unit = _per_unit(loss, saving if loss.margin is None else loss.margin + saving)
    excess = np.maximum(stocked - per_unit * demand * stockout, 0)
    growth = batch.shortage_cost * batch.backlog_fraction * demand
    square = 2 * excess / (growth * (1 - demand / batch.production_rate))
    wait = square / (stockout + np.sqrt(stockout**2 + square))
    return np.where(excess == 0, 0.0, np.where(np.isfinite(wait), wait, np.inf))


def _reply(loss: Loss, average: Array, saving: Values) -> Array:
    """The wait at which one more moment of shortage loses just this average.

    With constant demand that loss, undiscounted, is a straight line in the wait.
    """
    batch, demand = loss.batch, loss.batch.demand(0.0)
    margin = backlog_margin(batch)
    slope = batch.backlog_fraction * (
        batch.shortage_cost + batch.discount_rate * margin
    )
    wait = (average / demand - _per_unit(loss, margin + saving)) / slope
    return np.where(slope > 0, wait, 0.0)
