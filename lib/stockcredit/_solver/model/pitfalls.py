"""Warnings about input that is legal, but probably not what was meant."""

import numpy as np

from ..._common.types import Values
from ..._common.warning import warn
from .prepare import Batch
from .rates import Linear


def check_fields(*batches: Batch) -> None:
    """Warn about fields that do nothing in any row, and about units that clash."""

    def anywhere(name: str, unset: float) -> bool:
        return any(np.any(getattr(batch, name) != unset) for batch in batches)

    decays = any(
        not isinstance(x.decay, Linear) or np.any(x.decay.a) or x.decay.b
        for x in batches
    )
    if anywhere("fresh_period", 0) and not decays:
        warn(
            "fresh_period does nothing, because there is no decay to begin after it. "
            "For goods that cannot be sold past some age, set shelf_life instead"
        )
    unset = {"backlog_fraction": 1, "lost_sale_cost": 0}
    idle = [name for name, value in unset.items() if anywhere(name, value)]
    if idle and not anywhere("shortage_cost", np.inf):
        warn(
            f"{' and '.join(idle)} can do nothing while shortage_cost is infinite, which "
            "forbids shortages. Give a finite shortage_cost to allow them"
        )
    if yearly := _yearly_rates(batches[0]):
        warn(
            f"{' and '.join(yearly)}: interest looks yearly, while the other fields look "
            "as if they are in days. All must use one unit of time; if it is the day, "
            "divide each rate by 365, and write 12% as 0.12"
        )


def _yearly_rates(batch: Batch) -> list[str]:
    """The rates of 2% or more a unit of time, if that unit seems to be a day."""
    wait = np.maximum(batch.credit_period, batch.lead_time)
    demand = np.maximum(batch.demand(0.0), batch.demand(min(1.0, batch.demand.end)))

    def too_high(rate: Values) -> bool:
        capital = rate * batch.unit_cost
        dwarfs_holding = (batch.holding_cost > 0) & (capital > 20 * batch.holding_cost)
        long_cycle = 2 * batch.order_cost > capital * demand
        daily = (wait >= 5) | dwarfs_holding & long_cycle & (demand > 0) & (rate < 1)
        # These may be in months, but then the rate would not be so high. Credit alone is
        # no sign: one of the papers allows over two years of it.
        dated = (batch.lead_time >= 2) | (wait >= 2) & (batch.shelf_life < np.inf)
        daily |= (rate >= 0.05) & (dated | (batch.cycle_step >= 1))
        return bool(np.any((rate >= 0.02) & daily))

    names = "earn_rate", "charge_rate", "discount_rate"
    return [name for name in names if too_high(getattr(batch, name))]


def sales_can_change(batch: Batch, repeats: bool) -> bool:
    """Whether the cheapest policy and the most profitable can differ."""
    loses_sales = batch.runs_short and np.any(batch.backlog_fraction < 1)
    varies = (
        loses_sales or np.any(batch.stock_effect > 0) or repeats and not batch.steady
    )
    return bool(varies and np.any(batch.price != batch.unit_cost))


def check_surplus(surplus: Values, ordered: Values) -> bool:
    """Warn, and say so, if over a quarter of what is ordered is never shelved."""
    surplus, ordered = np.broadcast_arrays(np.atleast_1d(surplus), ordered)
    large = surplus > 0.25 * ordered * (1 + 1e-9)
    if large.any():
        warn(
            f"a surplus of {surplus[large][0]:.4g} of the {ordered[large][0]:.4g} units "
            "ordered is paid for and never sold. Check pack_size and min_order against "
            "demand and shelf_life, or ask the supplier for a smaller order"
        )
    return bool(large.any())


def check_forgone(profit: Values, most: Values) -> bool:
    """Warn, and say so, if least cost gives up more than 1% of the most profit."""
    profit, most = np.broadcast_arrays(np.atleast_1d(profit), most)
    forgone = np.isfinite(most) & (most - profit > 0.01 * np.abs(most))
    if forgone.any():
        warn(
            "objective was left as 'cost', but here the cheapest policy is not the most "
            f"profitable: it makes {profit[forgone][0]:.6g} where {most[forgone][0]:.6g} "
            "can be had. Pass objective='profit', or 'cost' if that is what you want"
        )
    return bool(forgone.any())
