"""Put prices on what happens in one cycle."""

import numpy as np

from ..._common.types import Array, Values
from .prepare import Batch
from .stock import Flows


def stock_costs(batch: Batch, flows: Flows) -> dict[str, Values]:
    """The cost terms up to the stock-out. Interest earned is a negative cost."""
    return {
        "ordering": batch.order_cost,
        "holding": batch.holding_cost * flows.held,
        "spoilage": batch.spoilage_cost * flows.spoiled,
        "interest_charged": batch.unit_cost * batch.charge_rate * flows.financed,
        "interest_earned": -batch.price * batch.earn_rate * flows.earning,
    }


def shortage_costs(
    batch: Batch, stockout: Values, wait: Values
) -> tuple[dict[str, Values], Values]:
    """The cost terms of a shortage that lasts ``wait``, and the units backlogged."""
    if not batch.runs_short:
        return {"shortage": 0.0, "lost_sales": 0.0}, 0.0
    units, waiting = batch.demand.queue(batch.start + stockout, wait)
    share = batch.backlog_fraction
    if batch.produces:  # the run restarts just in time to clear the backlog
        waiting = waiting - units**2 / (2 * batch.production_rate)
    terms = {
        "shortage": batch.shortage_cost * share * waiting,
        "lost_sales": batch.lost_sale_cost * (1 - share) * units,
    }
    return terms, share * units


def backlog(batch: Batch, stockout: Values, wait: Values) -> Values:
    """The units backlogged in a shortage that lasts ``wait``."""
    if not batch.runs_short:
        return 0.0
    return batch.backlog_fraction * batch.demand.queue(batch.start + stockout, wait)[0]


def total(terms: dict[str, Values]) -> Array:
    first, *rest = terms.values()
    return np.asarray(sum(rest, first))


def account(
    batch: Batch, flows: Flows, stockout: Values, wait: Values
) -> tuple[dict[str, Values], Values]:
    """Every cost term of one cycle, and the units backlogged."""
    terms, backlogged = shortage_costs(batch, stockout, wait)
    return stock_costs(batch, flows) | terms, backlogged
