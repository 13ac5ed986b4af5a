"""The best way to divide a finite horizon into cycles."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .._types import Array
from .batch import Batch, prepare, require_rate
from .checks import check_production, number, require
from .costs import account, total
from .item import Item
from .rates import LONGEST
from .results import Plan
from .schedules import MOST_CYCLES, best_equal, best_free, too_many
from .stock import Stock


@np.errstate(all="ignore")
def plan(item: Item, horizon: float, equal_cycles: bool = True) -> Plan:
    """Find the cheapest run of cycles that covers a finite horizon.

    Demand follows the calendar, while decay and credit start afresh with each
    order. The last cycle has no shortage.

    Parameters
    ----------
    item : Item
        What is stocked.
    horizon : float
        The time to cover. It may call for at most 1,000 cycles.
    equal_cycles : bool
        Whether all cycles share one length and one stock-out time. Free cycles
        never cost more, and take longer to find.

    Returns
    -------
    Plan

    Examples
    --------
    >>> item = Item(demand=1000, order_cost=100, unit_cost=100, holding_cost=20)
    >>> result = plan(item, horizon=1)
    >>> len(result.cycles), round(result.cost, 6)
    (10, 2000.0)
    """
    horizon = number("horizon", horizon)
    require("horizon", horizon, 1e-9 <= horizon < LONGEST, "between 1e-9 and 1e12")
    if not isinstance(equal_cycles, bool | np.bool_):
        raise TypeError(f"equal_cycles must be True or False, not {equal_cycles!r}")
    batch = prepare(item, reach=horizon)
    require_rate("demand", batch.demand, horizon)
    require_rate("decay", batch.decay, horizon / MOST_CYCLES - batch.fresh_period)
    check_production(batch.production_rate, batch.demand(np.linspace(0, horizon, 1001)))

    schedule = best_equal(batch, horizon)
    if not equal_cycles:
        schedule = best_free(batch, schedule)
    # A plan that only just fits inside the decay function's range is no optimum.
    longest = min(2 * schedule.stockouts.max(), horizon)
    require_rate("decay", batch.decay, longest - batch.fresh_period)
    if len(schedule.stockouts) > MOST_CYCLES:
        raise too_many(horizon)
    return _describe(batch, schedule.edges, schedule.stockouts)


def _describe(batch: Batch, edges: Array, stockouts: Array) -> Plan:
    batch, lengths = replace(batch, start=edges[:-1]), np.diff(edges)
    stockouts = np.minimum(stockouts, lengths)
    flows = Stock(batch, lengths).flows(stockouts)
    terms, backlogged = account(batch, flows, stockouts, lengths - stockouts)
    cycles = pd.DataFrame(
        {
            "start": batch.start,
            "cycle": lengths,
            "stockout": stockouts,
            "quantity": flows.received + backlogged,
            "cost": total(terms),
        }
    )
    breakdown = {
        name: float(np.broadcast_to(term, lengths.shape).sum()) + 0.0
        for name, term in terms.items()
    }
    return Plan(cycles, float(cycles["cost"].sum()), breakdown)
