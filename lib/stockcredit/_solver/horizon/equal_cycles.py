"""The best plan whose cycles share one length and one stock-out time."""

from dataclasses import replace
from functools import cache

import numpy as np

from ..._common.minimum import minimise
from ..model.mesh import drained
from ..model.objective import Loss
from ..model.rates import Linear
from .calendar import count_steps
from .cycles import MOST_CYCLES, SHARES, Cycles, Problem, Schedule, orders_saved

COUNTS = [
    *range(1, 16),
    *np.geomspace(16, MOST_CYCLES + 1, 25).round().astype(int).tolist(),
]
AGES = 64  # slices of a cycle, in the quick estimate


def equal(problem: Problem, count: int, sample: int = 0) -> Schedule:
    """The best plan with this many equal cycles, or an estimate from a sample."""
    batch, horizon = problem.batch, problem.horizon
    edges, length = np.linspace(0, horizon, count + 1), np.array([horizon / count])
    starts = np.linspace(0, edges[-2], sample) if sample else edges[:-1]
    cycles = Cycles(problem, starts, length)
    stockouts = np.full(len(starts), length)
    if batch.runs_short and count > 1:
        stockouts[:-1] = minimise(
            lambda t: cycles.loss(length, t)[:, :-1].sum(axis=1, keepdims=True),
            0.0,
            length,
            np.multiply.outer(SHARES, length),
            *(np.unique(kinks)[:, None] for kinks in cycles.kinks(length)),
            width=batch.search_width,
        )[0]
    cleared = batch.loses_sales | batch.demand.idle(starts + stockouts, starts + length)
    saved = orders_saved(cycles.idle(length), cleared)
    losses = np.where(saved, 0.0, cycles.loss(length, stockouts))
    return Schedule(count * float(losses.mean()), edges, stockouts)


def best_equal(problem: Problem) -> Schedule | None:
    """Scan the number of cycles and close in on every dip; None if it is too large."""
    batch = problem.batch

    @cache
    def schedule(count: int) -> Schedule:
        return equal(problem, count)

    def loss(count: int) -> float:
        return schedule(count).loss

    if batch.cycle_step:
        return schedule(min(_dividing(problem), key=loss))
    many, more = (equal(problem, n * MOST_CYCLES, sample=32).loss for n in (1, 2))
    if more < many or many == np.inf:
        return None
    tried: list[int] = []
    for count in COUNTS:
        tried.append(count)
        if _least_loss(problem, count) > min(map(loss, tried)):
            break
    scan = np.array(tried, float)[:, None]
    losses = np.vectorize(lambda count: loss(int(count)), [float])
    counts = [int(minimise(losses, 1, tried[-1], scan, whole=True)[0].item())]
    if not isinstance(batch.demand, Linear):
        counts += _in_step(problem, tried[-1])[: 40 if batch.terms else 12]
    return schedule(min(counts, key=loss))


def _dividing(problem: Problem) -> list[int]:
    """The numbers of equal cycles that are each a whole number of steps."""
    steps, step = count_steps(problem.batch, problem.horizon), problem.batch.cycle_step
    if abs(steps * step / problem.horizon - 1) > 1e-9:
        raise ValueError(
            f"horizon must be a multiple of cycle_step, {step:g}, for equal cycles, not "
            f"{problem.horizon:g}; or pass equal_cycles=False"
        )
    return [n for n in range(1, min(steps, 2 * MOST_CYCLES) + 1) if steps % n == 0]


def _in_step(problem: Problem, most: int) -> list[int]:
    """The counts up to ``most``, best first by a quick estimate of every one.

    The loss dips sharply where cycles fall into step with a season or a jump. To see
    that, fold the demand into one cycle, and price each age as under steady demand.
    """
    batch, horizon = problem.batch, problem.horizon
    level = max(float(np.squeeze(batch.demand.integral(horizon))) / horizon, 1e-100)
    steady = Loss(
        replace(batch, demand=Linear(level, 0.0)), problem.objective, horizon, 24
    )
    rate = batch.discount_rate if steady.discounted else 0.0
    estimates = []
    for count in range(1, most + 1):
        length = horizon / count
        ages = np.linspace(0, length, AGES + 1)
        sold = batch.demand.integral(np.linspace(0, horizon, AGES * count + 1))
        units = np.diff(sold).reshape(count, AGES)
        weights = np.exp(-rate * length * np.arange(count))
        per_unit = np.diff(steady.stocked(ages)) / (level * ages[1])
        per_unit[(ages[1:] > steady.stock.end) | (ages[:-1] >= batch.shelf_life)] = (
            1e100
        )
        folded = weights[:-1] @ units[:-1]
        best = folded @ per_unit
        if batch.runs_short:
            short = -np.diff(steady.short(ages, length - ages)) / (level * ages[1])
            best = folded @ short + min(np.cumsum(folded * (per_unit - short)).min(), 0)
        needed = units @ np.exp(np.minimum(drained(batch, ages[1:] - ages[1] / 2), 400))
        ordered = units.sum(axis=1) > 1e-12 * level * length
        fewest = (
            units.sum(axis=1) * batch.backlog_fraction if batch.runs_short else needed
        )
        breaks_terms = (fewest > 1.001 * batch.max_order).any()
        breaks_terms |= (needed[ordered] < 0.999 * batch.min_order).any()
        best += (
            batch.order_cost * weights[ordered].sum()
            + weights[-1] * units[-1] @ per_unit
        )
        estimates.append(np.inf if breaks_terms else best)
    return [int(i) + 1 for i in np.argsort(estimates) if estimates[i] < np.inf]


def _least_loss(problem: Problem, count: int) -> float:
    """A bound on the loss of this many equal cycles, or any more."""
    batch, horizon = problem.batch, problem.horizon
    length, times = horizon / count, np.linspace(0, horizon, 4001)
    units = np.diff(batch.demand.integral(times))
    rate = batch.discount_rate if problem.objective == "value" else 0.0
    # Orders are needed for at least the share of the time in which there is demand.
    busy = (batch.demand(times[1:] - times[1] / 2) > 0) * np.exp(-rate * times[1:])
    sold = units * np.exp(batch.stock_effect * length)
    if batch.stock_effect:
        sold *= np.exp(batch.decay.integral(min(length, batch.decay.end)))
    held = max(batch.credit_period, length * (batch.interest == "whole-cycle"))
    gain = batch.price * batch.earn_rate * held
    if problem.objective == "profit":
        gain += max(batch.price - batch.unit_cost, 0)
    elif problem.objective == "value":
        paid = batch.unit_cost * np.exp(-rate * (batch.credit_period + length))
        gain = max(batch.price - paid, 0)
    earned = gain * (sold @ np.exp(-rate * times[:-1])) if gain else 0.0
    return count * batch.order_cost * busy.mean() - earned
