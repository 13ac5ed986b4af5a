"""Choose the method for a plan: cycles that each sell out, or the integer program."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.mesh import drained
from ..model.outcome import ON_BOUND
from ..model.prepare import Batch, require_rate
from ..model.results import Plan
from ..model.stock import MOST_DRAINED
from . import report
from .calendar import Calendar
from .carry import best_carried
from .cycles import MOST_CYCLES, Cycles, Problem, Schedule
from .equal_cycles import best_equal
from .free_cycles import best_free
from .path import UNPROVED_WIDTH, age_costs, best_path


class Chosen(NamedTuple):
    plan: Plan
    loss: float
    held: bool = False  # whether a bound costs something that a freer plan might save
    surplus: float = 0.0  # of its new orders


def obstacle(batch: Batch) -> str:
    """What makes the cost of one sale depend on the others, if anything does."""
    if batch.produces:
        return "a finite production_rate"
    if batch.backlogs:
        return "a backlog (a finite shortage_cost, unless backlog_fraction is 0)"
    if batch.stock_effect:
        return "a stock_effect"
    if batch.interest != "balance" and batch.earn_rate * batch.credit_period > 0:
        return f"interest={batch.interest!r}"
    return ""


def choose(problem: Problem, equal_cycles: bool, calendar: Calendar | None) -> Chosen:
    """The best plan; or else the reason why there is none is raised."""
    batch = problem.batch
    if calendar is not None and not obstacle(batch):
        return _in_lots(problem, calendar)

    def search(problem: Problem) -> Schedule | None:
        if calendar is not None:
            return best_on(problem, calendar)
        return best_equal(problem) if equal_cycles else best_free(problem)

    _check_minimum(problem)
    schedule = free = search(_unbounded(problem))
    if batch.bounds_orders and not _keeps_terms(problem, free):
        schedule = search(problem)
    schedule = _checked(problem, schedule, equal_cycles)
    held = free is None or schedule.loss > free.loss + 1e-9 * abs(free.loss)
    plan = report.of_cycles(problem, schedule)
    if calendar is not None and not held:
        if age_costs(problem) or len(calendar.times) <= UNPROVED_WIDTH:
            plan = replace(plan, gap=0.0)
    return Chosen(plan, schedule.loss, held)


def best_on(problem: Problem, calendar: Calendar, prove: bool = True) -> Schedule:
    """The best cycles that each sell out, from time 0 and the calendar's times."""
    return best_path(
        problem, np.union1d([0, problem.horizon], calendar.times), prove=prove
    )


def _in_lots(problem: Problem, calendar: Calendar) -> Chosen:
    batch, times = problem.batch, calendar.times
    free = best_on(_unbounded(problem), calendar)
    if len(free.stockouts) > MOST_CYCLES:
        raise _too_many(problem)
    # The newest goods are the cheapest to sell, so without the supplier's terms nothing
    # beats cycles that sell out. An older lot may bring in its takings sooner, though.
    waits = problem.objective == "value" and batch.customer_credit > 0
    bound = -np.inf if calendar.stock or waits else free.loss
    plain = len(times) and times[0] == 0 and not (calendar.stock or batch.pack_size)
    extended = batch.bounds_orders or calendar.listed or calendar.under_way or waits

    def sold_out(schedule: Schedule, bound: float) -> Chosen:
        plan = report.of_cycles(problem, _checked(problem, schedule, False))
        if extended:
            plan = replace(plan, cycles=plan.cycles.assign(carried=0.0, surplus=0.0))
        return Chosen(replace(plan, gap=_gap(schedule.loss, bound)), schedule.loss)

    if plain and not waits and _keeps_terms(problem, free):
        return sold_out(free, bound)
    found = best_carried(problem, calendar, free.edges[:-1])
    bound = max(bound, found.bound)
    if plain and _gap(found.loss, bound) != 0:
        rival = best_on(problem, calendar)
        if rival.loss < found.loss and _keeps_terms(problem, rival):
            if len(rival.stockouts) <= MOST_CYCLES:
                return sold_out(rival, bound)
    plan, surplus = report.of_lots(found)
    return Chosen(
        replace(plan, gap=_gap(found.loss, bound)), found.loss, surplus=surplus
    )


def _unbounded(problem: Problem) -> Problem:
    free = problem.batch.without("min_order", "max_order", "pack_size")
    return replace(problem, batch=free)


def _gap(loss: float, bound: float) -> float | None:
    if loss - bound <= 1e-6 * abs(loss) + 1e-12:
        return 0.0
    return float((loss - bound) / abs(loss)) if loss and bound > -np.inf else None


def _keeps_terms(problem: Problem, schedule: Schedule | None) -> bool:
    if schedule is None or schedule.loss == np.inf:
        return False
    if set(problem.batch.terms) <= {"cycle_step"}:
        return True
    lengths = np.diff(schedule.edges)
    cycles = Cycles(problem, schedule.edges[:-1], lengths)
    broken = cycles.breach(lengths, schedule.stockouts) > ON_BOUND / 2
    return not np.any(broken & ~schedule.skipped(problem.batch))


def _check_minimum(problem: Problem) -> None:
    batch, horizon = problem.batch, problem.horizon
    total = float(np.squeeze(batch.demand.integral(horizon)))
    if 0 < total * np.exp(drained(batch, horizon)) < batch.min_order * (1 - ON_BOUND):
        raise ValueError(
            f"no plan meets min_order={batch.min_order:g}: only {total:g} units are "
            f"asked for within horizon={horizon:g}{_advice(batch, False)}"
        )


def _terms(batch: Batch) -> list[str]:
    return [f"{name}={getattr(batch, name):g}" for name in batch.terms]


def _too_many(problem: Problem) -> ValueError:
    given = [f"horizon={problem.horizon:g}", *_terms(problem.batch)]
    return ValueError(
        f"a plan may have at most {MOST_CYCLES:,} cycles, but {' with '.join(given)} "
        "calls for more; shorten the horizon, or use solve for a cycle that repeats"
    )


def _advice(batch: Batch, equal_cycles: bool) -> str:
    if batch.bounds_orders:
        return f". {why_sold_out(batch)}"
    return "; equal_cycles=False allows more plans" if equal_cycles else ""


def why_sold_out(batch: Batch) -> str:
    """Why a plan takes no surplus and carries nothing over, and any cure."""
    choices = "a surplus, or stock carried past a delivery,"
    if cause := obstacle(batch):
        return f"With {cause}, {choices} cannot be priced"
    cure = (
        "equal_cycles=False"
        if batch.cycle_step
        else "a cycle_step and equal_cycles=False"
    )
    return f"To allow {choices} give {cure}"


def _checked(
    problem: Problem, schedule: Schedule | None, equal_cycles: bool
) -> Schedule:
    batch = problem.batch
    if schedule is None or len(schedule.stockouts) > MOST_CYCLES:
        raise _too_many(problem)
    _check_room(batch, schedule)
    if not _keeps_terms(problem, schedule):
        raise ValueError(  # a search on a grid does not prove that there is none
            f"no plan of {'equal' if equal_cycles else 'free'} cycles "
            f"{'meets' if equal_cycles or batch.cycle_step else 'was found that meets'} "
            f"{' and '.join(_terms(batch))} with this demand and decay over "
            f"horizon={problem.horizon:g}{_advice(batch, equal_cycles)}"
        )
    return schedule


def _check_room(batch: Batch, schedule: Schedule) -> None:
    """A plan is no optimum if it, or one with a cycle fewer, cannot be priced."""
    age = min(schedule.stockouts.max(), batch.shelf_life) - batch.fresh_period
    if not batch.decay.spoils_all:
        require_rate("decay", batch.decay, age)
    count, horizon = len(schedule.stockouts), schedule.edges[-1]
    longer = min(schedule.stockouts.max() * count / max(count - 1, 1), horizon)
    if batch.produces and drained(batch, longer) > MOST_DRAINED:
        raise ValueError(
            "it is best never to stop production, but horizon is too long to price as "
            f"one run: decay and stock_effect may add up to at most {MOST_DRAINED:g}"
        )
