"""The price of a given policy."""

import numpy as np

from ..._common.checks import number, require
from ..model import pitfalls
from ..model.item import Item
from ..model.objective import Loss
from ..model.outcome import ON_BOUND, Outcome
from ..model.prepare import Batch, prepare, require_rate
from ..model.rates import LONGEST, SHORTEST
from ..model.results import Policy
from ..model.stock import Stock, annuity
from .allowed import stockout_for, wait_for, why_it_ends


@np.errstate(all="ignore")
def evaluate(
    item: Item,
    cycle: float | None = None,
    stockout: float | None = None,
    *,
    quantity: float | None = None,
) -> Policy:
    """Price a given policy, named by its cycle, by its order, or by both.

    A sale past the ``shelf_life`` is refused. An order outside the supplier's other
    terms is priced like any other.

    Parameters
    ----------
    item : Item
        What is stocked.
    cycle : float, optional
        Time between orders.
    stockout : float, optional
        Time at which the stock runs out; by default the end of the cycle. An
        earlier one needs a finite ``shortage_cost``.
    quantity : float, optional
        Units in one order, backlog included. Without a ``cycle``, the order lasts as
        long as it can. With one, whatever the cycle does not need is a surplus.

    Returns
    -------
    Policy

    Examples
    --------
    >>> item = Item(demand=1000, order_cost=250, unit_cost=100, holding_cost=20)
    >>> round(evaluate(item, cycle=0.1).cost, 6)
    3500.0
    >>> round(evaluate(item, quantity=250).cycle, 6)
    0.25
    >>> round(evaluate(item, cycle=0.1, quantity=120).surplus, 6)
    20.0
    """
    if cycle is None and quantity is None:
        raise TypeError("evaluate needs either cycle or quantity, or both")
    if stockout is not None:
        stockout = number("stockout", stockout)
    given, order = "cycle", 0.0 if quantity is None else number("quantity", quantity)
    if cycle is None:
        given, cycle, order = "quantity", _cycle_for(item, order, stockout), 0.0
    cycle = number("cycle", cycle)
    require("cycle", cycle, SHORTEST <= cycle <= LONGEST, "between 1e-12 and 1e12")
    given, stockout = (given, cycle) if stockout is None else ("stockout", stockout)
    require("stockout", stockout, stockout <= cycle, f"at most the cycle, {cycle:g}")

    batch = prepare(item, reach=cycle)
    require_rate("demand", batch.demand, cycle)
    _check_possible(batch, cycle, stockout, given)
    require_rate(
        "decay", batch.decay, min(stockout, batch.shelf_life) - batch.fresh_period
    )
    outcome = Outcome(batch, np.array([stockout]), cycle - stockout, order=order)
    if not outcome.stock.covers(outcome.stockout).all():
        raise ValueError(f"cycle is too long: {why_it_ends(outcome.stock)}")
    if order:
        _check_order(outcome, order)
    pitfalls.check_fields(batch)
    return as_policy(item, outcome, cycle)


def _check_order(outcome: Outcome, order: float) -> None:
    need = outcome.need.item()
    if order < need * (1 - ON_BOUND):
        hint = "; or give an earlier stockout" if outcome.batch.runs_short else ""
        raise ValueError(
            f"quantity must be at least the {need:.9g} units that this cycle needs, not "
            f"{order:.9g}{hint}"
        )
    if outcome.batch.produces and outcome.surplus.item():
        raise ValueError(
            f"quantity must be the {need:.9g} units that this cycle needs, not {order:.9g}: "
            "a surplus cannot be priced when production_rate is finite"
        )


def _check_possible(batch: Batch, cycle: float, stockout: float, given: str) -> None:
    require(
        "stockout",
        stockout,
        stockout == cycle or batch.runs_short or batch.demand.idle(stockout, cycle),
        "equal to the cycle unless shortage_cost is finite",
    )
    life = batch.shelf_life
    if stockout > life * (1 + ON_BOUND) and not batch.demand.idle(life, stockout):
        raise ValueError(
            f"{given} is too large: the stock would last until time {stockout:g}, "
            f"and nothing may be sold past shelf_life, {life:g}"
            + (
                "; give cycle too, to price the rest as a surplus"
                if given == "quantity"
                else ""
            )
        )
    if batch.produces and stockout < cycle:
        if cycle > (overtaken := batch.demand.exceeds(batch.production_rate).item()):
            raise ValueError(
                f"cycle is too long to clear its backlog: at time {overtaken:g} demand "
                "passes production_rate"
            )


def _cycle_for(item: Item, quantity: float, stockout: float | None) -> float:
    """The cycle that takes this order, lasting through any spell of no demand."""
    for patient in (False, True):
        batch = prepare(item, patient=patient)
        stock = Loss(batch, "cost", LONGEST, doublings=80).stock
        for last in (True, False):
            if stockout is None:
                cycle = stockout_for(stock, quantity, last).item()
            else:
                cycle = stockout + _wait(stock, quantity, stockout, last)
            if cycle < np.inf and batch.confirmed(cycle):
                return cycle
    if cycle < np.inf:
        raise ValueError(
            "demand or decay has jumps that are too many or too brief to turn quantity "
            "into a cycle; give it as periods(...), or give cycle"
        )
    raise ValueError(f"quantity is more than one cycle can take: {why_it_ends(stock)}")


def _wait(stock: Stock, quantity: float, stockout: float, last: bool) -> float:
    batch, time = stock.batch, np.array([stockout])
    shelved = stock.received(time).item()
    if abs(quantity - shelved) <= ON_BOUND * quantity and (
        batch.backlogs or not batch.runs_short
    ):
        return 0.0
    if not batch.backlogs:
        raise ValueError(
            "quantity and stockout fix the cycle only if customers wait, which needs a "
            "finite shortage_cost and a backlog_fraction above 0; give cycle instead"
        )
    allowed = f"at least the {shelved:g} units that last until stockout"
    require("quantity", quantity, quantity >= shelved, allowed)
    return wait_for(batch, time, quantity - shelved, last).item()


def as_policy(item: Item, outcome: Outcome, cycle: float | None = None) -> Policy:
    cycle = cycle or outcome.cycle.item()
    value = (outcome.present_value / annuity(item.discount_rate, cycle)).item()
    if not np.isfinite(outcome.profit + value):
        raise ValueError("cycle is too long for this item: its cost overflows")
    return Policy(
        cycle=cycle,
        stockout=outcome.sold_out.item(),
        quantity=outcome.quantity.item(),
        cost=outcome.cost.item() / cycle,
        profit=outcome.profit.item() / cycle,
        breakdown={
            name: np.asarray(x).item() / cycle + 0.0
            for name, x in outcome.terms.items()
        },
        sold=outcome.sold.item(),
        spoiled=outcome.flows.spoiled.item(),
        item=item,
        value=value,
        reorder_point=outcome.reorder_point.item(),
        surplus=outcome.surplus.item(),
    )
