"""The best way to divide a finite horizon into cycles."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..._common.checks import number, require
from ..._common.progress import progress
from ..._common.warning import warn
from ..model import pitfalls
from ..model.item import Item, check_item
from ..model.objective import UNCHOSEN, Objective, check_objective
from ..model.outcome import ON_BOUND
from ..model.prepare import Batch, prepare, require_rate
from ..model.rates import LONGEST
from ..model.results import Plan
from .calendar import MOST_STEPS, count_steps, read_calendar
from .choose import Chosen, best_on, choose, obstacle, why_sold_out
from .cycles import MOST_CYCLES, Problem

DEEPEST_DISCOUNT = 20  # by then a payment counts for two parts in a billion


@np.errstate(all="ignore")
def plan(
    item: Item,
    horizon: float,
    equal_cycles: bool | None = None,
    objective: Objective = UNCHOSEN,
    *,
    stock: Mapping[float, float] | None = None,
    deliveries: Iterable[float] | None = None,
) -> Plan:
    """Find the best run of deliveries that covers a finite horizon.

    Demand follows the calendar, while decay and credit start afresh with each
    delivery. In a terminal or a notebook, a long run shows its progress.

    With free cycles and set times of delivery (a ``cycle_step``, or ``deliveries``), a
    plan may order in packs, carry stock past a delivery, and take a surplus. Each lot
    ages from its own arrival, and whatever outlasts the horizon counts as surplus.
    That cannot be priced with a backlog, production or a stock effect.

    In any other plan, each delivery sells out before the next. With equal cycles or a
    backlog, the first comes by the first demand, and the last cycle has no shortage.

    Parameters
    ----------
    item : Item
        What is stocked.
    horizon : float
        The time to cover. It may call for at most 1,000 cycles.
    equal_cycles : bool, optional
        Whether all cycles share one length and one stock-out time. They do by default,
        unless there is a ``pack_size``, ``stock`` or ``deliveries``. Free cycles never do
        worse. Without set times of delivery, they take seconds for a hundred cycles.
    objective : {"cost", "profit", "value"}
        As for `solve`, but of the total over the horizon.
    stock : dict, optional
        Goods that are already paid for, as ``{arrival: units}``. A time at or before 0
        gives the units now on the shelf that arrived then; a later one, units on their
        way. They have no credit left, and ``profit`` and ``value`` leave out their
        purchase. With ``stock``, even an empty one, nothing new arrives before
        ``lead_time``.
    deliveries : sequence of float, optional
        The times at which the supplier can deliver; by default every ``cycle_step``.
        Times from the horizon on are left out, here and in ``stock``.

    Returns
    -------
    Plan

    Raises
    ------
    ValueError
        If no plan meets the terms, or ``stock`` cannot last until the first delivery.

    Warns
    -----
    InputWarning
        As `solve` does; if cycles are equal by default, and free ones in whole steps do
        over 1% better; or if a bound holds back a plan whose deliveries must sell out.

    Examples
    --------
    >>> item = Item(demand=1000, order_cost=100, unit_cost=100, holding_cost=20)
    >>> result = plan(item, horizon=1)
    >>> len(result.cycles), round(result.cost, 6)
    (10, 2000.0)

    Cases of 12, with 28 units on the shelf since yesterday, and a van on three days:

    >>> item = Item(demand=20, order_cost=25, unit_cost=2, holding_cost=0.01,
    ...             shelf_life=4, pack_size=12, cycle_step=1)
    >>> result = plan(item, 8, stock={-1: 28}, deliveries=[1, 3, 4])
    >>> result.cycles[["start", "quantity", "carried"]].round(3)
       start  quantity  carried
    0    0.0       0.0     28.0
    1    1.0      60.0      8.0
    2    4.0      72.0      8.0
    """
    check_item(item)
    horizon = number("horizon", horizon)
    require("horizon", horizon, 1e-9 <= horizon < LONGEST, "between 1e-9 and 1e12")
    if not isinstance(equal_cycles, bool | np.bool_ | None):
        raise TypeError(f"equal_cycles must be True or False, not {equal_cycles!r}")
    check_objective(objective, item.discount_rate)
    batch = prepare(item, reach=horizon)
    asked = {
        "pack_size": item.pack_size or None,
        "stock": stock,
        "deliveries": deliveries,
    }
    in_lots = [name for name, given in asked.items() if given is not None]
    equal = not in_lots if equal_cycles is None else bool(equal_cycles)
    timed = bool(item.cycle_step) or deliveries is not None
    if in_lots:
        _check_lots(batch, in_lots[0], equal, timed)
    _check_horizon(batch, horizon, objective)
    calendar = (
        read_calendar(batch, horizon, stock, deliveries)
        if timed and not equal
        else None
    )
    pitfalls.check_fields(batch)
    with progress(None, "cycles priced") as bar:
        problem = Problem(batch, horizon, objective, bar)
        chosen = choose(problem, equal, calendar)
        result = chosen.plan
        if not (
            equal and equal_cycles is None and _warn_of_equal_cycles(problem, chosen)
        ):
            _warn_of_bounds(batch, chosen)
        pitfalls.check_surplus(chosen.surplus, result.cycles["quantity"].sum())
        if objective is UNCHOSEN and pitfalls.sales_can_change(batch, repeats=False):
            with suppress(ValueError):  # there may be no most profitable plan
                richest = choose(replace(problem, objective="profit"), equal, calendar)
                pitfalls.check_forgone(result.profit, -richest.loss)
    return result


def _check_lots(batch: Batch, name: str, equal_cycles: bool, timed: bool) -> None:
    must = f"{name} must be {'0' if name == 'pack_size' else 'left out'} in a plan"
    if cause := obstacle(batch):
        raise ValueError(
            f"{must} with {cause}: stock carried past a delivery cannot be priced"
        )
    if not timed:
        raise ValueError(
            f"{must} whose orders may arrive at any moment; set cycle_step, to 1 for whole "
            "days, or give deliveries"
        )
    if equal_cycles:
        raise ValueError(f"{must} of equal cycles; pass equal_cycles=False")


def _check_horizon(batch: Batch, horizon: float, objective: Objective) -> None:
    require_rate("demand", batch.demand, horizon, "the horizon,")
    require_rate("decay", batch.decay, horizon / MOST_CYCLES - batch.fresh_period)
    if (
        batch.produces
        and (time := batch.demand.exceeds(batch.production_rate).item()) < horizon
    ):
        raise ValueError(
            f"production_rate must be faster than demand, which passes it at time {time:g}"
        )
    if objective == "value":
        longest = DEEPEST_DISCOUNT / batch.discount_rate
        allowed = (
            f"at most {longest:g}, after which discount_rate leaves nothing to plan for"
        )
        require("horizon", horizon, horizon <= longest, allowed)


def _warn_of_equal_cycles(problem: Problem, chosen: Chosen) -> bool:
    """Warn, and say so, if free cycles do better: few equal ones fit whole steps."""
    batch, horizon, objective = problem.batch, problem.horizon, problem.objective
    if not batch.cycle_step or count_steps(batch, horizon) > MOST_STEPS:
        return False
    free = best_on(problem, read_calendar(batch, horizon), prove=False).loss
    plan = chosen.plan
    if not chosen.loss - free > 0.01 * max(abs(plan.cost), plan.breakdown["ordering"]):
        return False
    verb, sign = ("cost", 1) if objective == "cost" else (f"have a {objective} of", -1)
    warn(
        f"equal cycles of whole steps must divide horizon={horizon:g}, and the best "
        f"{verb} {sign * chosen.loss:.6g}, where free cycles {verb} {sign * free:.6g}. Pass "
        "equal_cycles=False, or True if that is what you want"
    )
    return True


def _warn_of_bounds(batch: Batch, chosen: Chosen) -> None:
    names = [name for name in ("min_order", "max_order") if name in batch.terms]
    bounds = " and ".join(f"{name}={getattr(batch, name):g}" for name in names)
    remarks = []
    if chosen.held:
        remarks.append(
            f"this plan is held back by {bounds}, and a better one may exist, because each "
            f"delivery here must sell out before the next. {why_sold_out(batch)}"
        )
    if "delivery" in chosen.plan.cycles:
        sizes = chosen.plan.cycles["delivery"]
        small = (sizes > ON_BOUND * sizes.max()) & (
            sizes < batch.min_order * (1 - 1e-6)
        )
        if len(outside := sizes[small | (sizes > batch.max_order * (1 + 1e-6))]):
            remarks.append(
                f"a delivery of {outside.iloc[0]:.6g} does not keep to {bounds}: with a "
                "backlog, a bound applies to each cycle's quantity, while its delivery also "
                "clears the backlog of the cycle before"
            )
    if remarks:
        warn(". Also, ".join(remarks))
