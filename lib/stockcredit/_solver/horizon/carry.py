"""Search the integer program: to the end if it is short, and by `fifo` if not."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._common.types import Array
from ..model.prepare import require_rate
from .calendar import Calendar
from .cycles import Problem
from .fifo import fifo_sizes
from .lots import Lots
from .program import Orders

PROVABLE, WHOLE = 16, 36  # the most deliveries of a long search, and of a short one
LONG_SEARCH, SHORT_SEARCH = 20_000, 150  # in nodes
FEW_PAIRS, MOST_PAIRS = 1500, 150_000
TIMES_PER_CYCLE = 8


class Found(NamedTuple):
    orders: Orders
    x: Array
    loss: float
    bound: float  # no plan loses less


def best_carried(problem: Problem, calendar: Calendar, starts: Array) -> Found:
    """``starts`` are those of the best cycles with no bounds or packs, and set the scale."""
    cycle = _usual_cycle(problem, starts)
    orders, x, complete = _first_plan(problem, calendar, starts, cycle)
    lots, program, bound = orders.lots, orders.program, -np.inf
    if complete and lots.new <= WHOLE:
        solved = program.solve(LONG_SEARCH if lots.new <= PROVABLE else SHORT_SEARCH)
        bound = solved.bound + orders.constant
        if solved.x is not None:
            x = orders.polish(solved.x)
    elif complete and len(orders.pairs["lot"]) <= 4 * FEW_PAIRS:
        relaxed = replace(program, whole=0 * program.whole)
        bound = relaxed.solve().bound + orders.constant
    unproved = orders.loss(x) - bound > 1e-6 * abs(orders.loss(x))
    if unproved and (sizes := fifo_sizes(orders, cycle)) is not None:
        rival = x.copy()
        rival[orders.columns.ordered], rival[orders.columns.size] = sizes > 0, sizes
        x = min(x, orders.polish(rival), key=orders.loss)
    batch, sells = problem.batch, x[orders.columns.share] * orders.pairs["sold"] > 0
    if not batch.decay.spoils_all:
        ages = lots.edges[orders.pairs["spell"] + 1] - lots.arrival[orders.pairs["lot"]]
        require_rate(
            "decay", batch.decay, ages[sells].max(initial=0) - batch.fresh_period
        )
    # The program spreads a stock-out over its spell. If the hour of a sale affects its
    # cost, a real plan can do a little better, and the program's bound is none.
    rates = batch.holding_cost, batch.charge_rate, batch.earn_rate, batch.discount_rate
    timed = any(rates) or not np.allclose(orders.pairs["need"], orders.pairs["sold"])
    bound = -np.inf if batch.runs_short and timed else bound
    return Found(orders, x, orders.loss(x), bound)


def _usual_cycle(problem: Problem, starts: Array) -> float:
    batch, horizon = problem.batch, problem.horizon
    demand = max(float(np.squeeze(batch.demand.integral(horizon))) / horizon, 1e-100)
    cycle = max(horizon / len(starts), max(batch.min_order, batch.pack_size) / demand)
    return float(min(cycle, batch.max_order / demand, batch.shelf_life, horizon))


def _first_plan(
    problem: Problem, calendar: Calendar, starts: Array, cycle: float
) -> tuple[Orders, Array, bool]:
    """A program of workable size, a plan within it, and whether it leaves nothing out.

    A large program keeps only a few delivery times in a cycle, and sells a lot only for
    a few cycles. If that leaves no plan, more are let in.
    """
    batch, horizon, times = problem.batch, problem.horizon, calendar.times
    # A stock-out inside a spell is priced as if it were spread over all of it.
    spell = cycle / TIMES_PER_CYCLE if batch.runs_short else batch.cycle_step or np.inf
    whole = Lots(problem, calendar, times + horizon, spell)
    small = len(times) <= WHOLE and whole.count.sum() <= 4 * FEW_PAIRS
    small |= whole.count.sum() <= max(FEW_PAIRS, TIMES_PER_CYCLE * len(times))
    reach, spacing = 2.0 * cycle, cycle / TIMES_PER_CYCLE
    lots = (
        whole if small else _narrowed(problem, calendar, starts, reach, spacing, spell)
    )
    while True:
        orders = Orders(lots)
        complete = lots.new == whole.new and lots.count.sum() >= whole.count.sum()
        if (x := orders.sales_alone()) is not None:
            return orders, x, complete
        short = _first_short(orders)
        if complete or not spacing and short < reach:
            raise _refusal(orders, calendar, short)
        reach, spacing = reach * (1 if spacing else 3), 0.0
        lots = _narrowed(problem, calendar, starts, reach, spacing, spell)
        if lots.count.sum() > MOST_PAIRS:
            raise ValueError(
                "no plan was found within the limit of the search, though one may exist: "
                f"the demand at time {short:g} would need stock from far earlier; "
                "shorten the horizon, or lengthen cycle_step"
            )


def _narrowed(
    problem: Problem,
    calendar: Calendar,
    starts: Array,
    reach: float,
    spacing: float,
    spell: float,
) -> Lots:
    batch, horizon, times = problem.batch, problem.horizon, calendar.times
    if spacing:
        spaced = np.diff(np.floor(times / spacing + 1e-9), prepend=-1) > 0
        last_chance = np.diff(times, append=horizon) > spacing
        times = times[spaced | last_chance | np.isin(times, starts)]
    # In a lull, a lot must be given time to meet its usual share of the demand.
    following = np.append(times[1:], horizon)[: len(times)]
    units = float(np.squeeze(batch.demand.integral(horizon))) * reach / horizon
    lasts = np.clip(batch.demand.wait_for(following, units, False), reach, 4 * reach)
    return Lots(problem, calendar._replace(times=times), following + lasts, spell)


def _first_short(orders: Orders) -> float:
    """The start of the first spell whose demand cannot be met."""
    lots = orders.lots
    units = np.diff(lots.problem.batch.demand.integral(lots.edges))
    x = orders.sales_alone(units * np.linspace(2, 1, len(units)))
    return float(
        lots.edges[0 if x is None else (x[orders.columns.lost] > 1e-9).argmax()]
    )


def _refusal(orders: Orders, calendar: Calendar, short: float) -> ValueError:
    batch, lots, times = orders.lots.problem.batch, orders.lots, calendar.times
    spell = lots.spell_at(np.array(short))
    when = f"the demand from time {short:g} to {lots.edges[spell + 1]:g}"
    days = "deliveries" if calendar.listed else f"cycle_step={batch.cycle_step:g}"
    if not len(times) or spell < lots.first[0]:
        first = (
            f"the first delivery, at time {times[0]:g}" if len(times) else "the horizon"
        )
        if not calendar.under_way:
            return ValueError(
                f"deliveries must begin in time for {when}, but nothing arrives before "
                f"{first}; add an earlier time, or give the stock on hand"
            )
        limits = [f"lead_time={batch.lead_time:g}"] * (batch.lead_time > 0)
        limits += [f"shelf_life={batch.shelf_life:g}"] * ("shelf_life" in batch.terms)
        return ValueError(
            f"stock cannot last until {first}: it does not meet {when}. Check "
            f"{', '.join([days, *limits])} and stock; or let sales be lost, with a finite "
            "shortage_cost and backlog_fraction=0"
        )
    if np.any((orders.pairs["spell"] == spell) & (orders.pairs["lot"] < lots.new)):
        terms = [
            x for x in ("shelf_life", "max_order", "pack_size") if x in batch.terms
        ]
        cause = "too little can arrive in time"
    elif (
        lots.edges[spell + 1] - times[times <= short].max(initial=0) > batch.shelf_life
    ):
        terms, cause = ["shelf_life"], "no delivery is fresh enough"
    else:
        terms, cause = [], "decay leaves nothing"
    named = [f"{name}={getattr(batch, name):g}" for name in terms]
    return ValueError(
        f"no plan meets {' and '.join([*named, days])}: {cause} for {when}"
    )
