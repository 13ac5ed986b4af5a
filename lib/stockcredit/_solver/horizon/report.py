"""Write out a plan that has been chosen, cycle by cycle."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._common.types import Array
from ..model.outcome import ON_BOUND, Outcome
from ..model.prepare import Batch
from ..model.results import Plan
from .carry import Found
from .cycles import Problem, Schedule, orders_saved


def _outcome(
    batch: Batch, schedule: Schedule, which: Array | slice = slice(None)
) -> Outcome:
    lengths = np.diff(schedule.edges)[which]
    stockouts = np.minimum(schedule.stockouts[which], lengths)
    starts = schedule.edges[:-1][which]
    return Outcome(replace(batch, start=starts), stockouts, lengths - stockouts)


def of_cycles(problem: Problem, schedule: Schedule) -> Plan:
    batch, edges = problem.batch, schedule.edges
    starts, lengths = edges[:-1], np.diff(edges)
    idle = batch.demand.idle(starts, edges[1:])
    outcome = _outcome(batch, schedule)
    saved = orders_saved(idle, outcome.backlogged + 0 * starts <= 1e-12 * outcome.sold)
    saved |= schedule.skipped(batch)
    if saved.any():
        outcome = _outcome(
            replace(batch, order_cost=batch.order_cost * ~saved), schedule
        )
    columns = {
        "start": starts,
        "cycle": lengths,
        "stockout": outcome.sold_out,
        "quantity": np.where(idle, 0.0, outcome.quantity),
        "cost": outcome.cost,
    }
    if batch.backlogs and batch.bounds_orders:
        columns["delivery"] = outcome.flows.received + np.append(
            0, outcome.backlogged[:-1]
        )
    if batch.lead_time:
        early = np.append(0, (outcome.cycle - outcome.reorder_time)[:-1])
        times = starts - early - batch.lead_time
        which = np.maximum(edges.searchsorted(times - 1e-12 * edges[-1]) - 1, 0)
        level = _outcome(batch, schedule, which).level(
            np.maximum(times - starts[which], 0)
        )
        columns |= {"order_at": times, "reorder_point": np.where(times > 0, level, 0.0)}
    return Plan(
        cycles=pd.DataFrame(columns),
        cost=float(outcome.cost.sum()),
        breakdown={
            name: float(np.broadcast_to(term, lengths.shape).sum()) + 0.0
            for name, term in outcome.terms.items()
        },
        profit=float(outcome.profit.sum()),
        value=float(outcome.present_value.sum()),
        limited_by=(*outcome.bounds_met, *["cycle_step"] * (batch.cycle_step > 0)),
    )


def of_lots(found: Found) -> tuple[Plan, float]:
    """The plan, and the surplus of its new orders alone."""
    orders, x = found.orders, found.x
    lots, pairs, at = orders.lots, orders.pairs, orders.columns
    batch, horizon = lots.problem.batch, lots.problem.horizon
    share, lot = x[at.share], pairs["lot"]
    placed = np.flatnonzero(x[at.ordered])
    starts = np.union1d([0.0], lots.start[placed])
    quantity = np.clip(
        x[at.size][placed] * orders.unit, batch.min_order, batch.max_order
    )
    surplus, ordered = (
        x[at.surplus] * orders.unit,
        np.append(x[at.ordered], 0 * lots.owned),
    )

    def by_cycle(times: Array, amounts: Array) -> Array:
        cycles = starts.searchsorted(times + 1e-12 * horizon, "right") - 1
        return np.bincount(cycles, amounts, len(starts)).astype(float)

    def of_sales(name: str) -> Array:
        return by_cycle(lots.start[lot], pairs[name] * share)

    terms = {
        "ordering": by_cycle(lots.start, batch.order_cost * ordered),
        "holding": of_sales("holding"),
        "spoilage": of_sales("spoilage")
        + by_cycle(lots.start, batch.spoilage_cost * surplus),
        "interest_charged": of_sales("interest_charged"),
        "interest_earned": of_sales("interest_earned"),
        "shortage": 0 * starts,
        "lost_sales": by_cycle(lots.edges[:-1], lots.lost_sales(False) * x[at.lost]),
    }
    cost = np.sum(list(terms.values()), axis=0)
    sells = share * pairs["sold"] > 0
    last_sale = lots.edges[pairs["spell"][sells] + 1]
    stockout = np.zeros(len(starts))
    cycle = starts.searchsorted(lots.start[lot[sells]] + 1e-12 * horizon, "right") - 1
    np.maximum.at(stockout, cycle, last_sale - starts[cycle])
    level = _on_hand(found)
    columns = {
        "start": starts,
        "cycle": np.diff(starts, append=horizon),
        "stockout": stockout,
        "quantity": by_cycle(lots.start[placed], quantity),
        "cost": cost,
    }
    if batch.lead_time:
        times = np.where(columns["quantity"] > 0, starts - batch.lead_time, np.nan)
        point = np.where(
            times > -1e-12 * horizon, level[lots.spell_at(np.fmax(times, 0))], 0
        )
        columns |= {"order_at": times, "reorder_point": point + 0 * times}
    columns |= {
        "carried": level[lots.spell_at(starts)],
        "surplus": by_cycle(lots.start, surplus),
    }

    ordering, unsold = lots.lot_prices(discounted=True)
    payments = pairs["payments"] @ share + ordering @ ordered + unsold @ surplus
    payments += lots.lost_sales(discounted=True) @ x[at.lost]
    oldest = (last_sale - lots.arrival[lot[sells]]).max(initial=0)
    met = {
        "shelf_life": oldest > batch.shelf_life * (1 - ON_BOUND),
        "min_order": np.any(quantity < batch.min_order * (1 + ON_BOUND)),
        "max_order": np.any(quantity > batch.max_order * (1 - ON_BOUND)),
        "pack_size": batch.pack_size,
        "cycle_step": batch.cycle_step,
    }
    margin = (batch.price - batch.unit_cost) * pairs["sold"] @ share
    plan = Plan(
        cycles=pd.DataFrame(columns),
        cost=float(cost.sum()),
        breakdown={name: float(term.sum()) + 0.0 for name, term in terms.items()},
        profit=float(margin - cost.sum() + lots.already_paid(discounted=False)),
        value=float(lots.already_paid(discounted=True) - payments),
        limited_by=tuple(name for name, holds in met.items() if holds),
        surplus=float(surplus.sum()),
    )
    return plan, float(surplus[: lots.new].sum())


def _on_hand(found: Found) -> Array:
    """The stock as each spell begins, just before anything new arrives."""
    lots, pairs = found.orders.lots, found.orders.pairs
    lot, spell = pairs["lot"], pairs["spell"]
    need = pd.Series(pairs["need"] * found.x[found.orders.columns.share])
    to_come = need[::-1].groupby(lot[::-1]).cumsum().to_numpy()[::-1]
    shelved = (spell > lots.first[lot]) | (lot >= lots.new) & (lots.arrival[lot] <= 0)
    return np.bincount(
        spell, to_come * pairs["left"] * shelved, len(lots.asked)
    ).astype(float)
