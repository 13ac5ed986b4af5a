"""The best policy for an item."""

from dataclasses import replace

import numpy as np

from ..._common.warning import warn
from ..model import pitfalls
from ..model.item import Item, check_item
from ..model.objective import UNCHOSEN, Objective, check_objective
from ..model.periods import Periods
from ..model.prepare import prepare
from ..model.results import Policy
from .evaluate import as_policy
from .refusal import no_optimum
from .search import Search


@np.errstate(all="ignore")
def solve(item: Item, objective: Objective = UNCHOSEN) -> Policy:
    """Find the best cycle to repeat for ever.

    The search is global, keeps to the terms of the order, and needs no starting
    point. The demand clock restarts with each cycle; `plan` lets it run on.

    Where it pays, an order holds a surplus, to reach ``min_order`` or a whole pack.
    Every cycle starts from an empty shelf; `plan` can carry stock over instead.

    Parameters
    ----------
    item : Item
        What is stocked.
    objective : {"cost", "profit", "value"}
        Whether to minimise cost, or maximise profit or present value, per unit time.
        The first two agree unless the policy changes how much is sold. The last
        needs a ``discount_rate``, and is the one for choosing terms of payment.

    Returns
    -------
    Policy

    Raises
    ------
    ValueError
        If no finite cycle is best, or none meets the terms. The message says why.

    Warns
    -----
    InputWarning
        If ``objective`` is left out, and least cost gives up over 1% of the profit;
        if over a quarter of the order is surplus; if a field does nothing; or if the
        units of time seem to clash.

    Examples
    --------
    >>> item = Item(demand=1300, order_cost=8, unit_cost=1, holding_cost=0.225,
    ...             shortage_cost=5)
    >>> policy = solve(item)
    >>> round(policy.quantity, 4), round(policy.cost, 4)
    (310.8126, 66.9214)
    """
    check_item(item)
    check_objective(objective, item.discount_rate)
    search = Search(prepare(item), objective)
    pitfalls.check_fields(search.batch)
    warn_of_restarts(item.demand)
    search = settle(item, search)
    policy = replace(as_policy(item, search.outcome), limited_by=_limits(search))
    warn_of_surplus(search)
    if objective is UNCHOSEN and pitfalls.sales_can_change(search.batch, repeats=True):
        pitfalls.check_forgone(policy.profit, -Search(search.batch, "profit").best.loss)
    return policy


def warn_of_restarts(*demands: object) -> None:
    if any(isinstance(x, Periods) and x.repeat for x in demands):
        warn(
            "demand repeats its periods, but a cycle that is repeated for ever starts "
            "again from the first period each time. Use plan to follow the calendar"
        )


def warn_of_surplus(search: Search) -> bool:
    """Warn, and say so, of a large surplus, or of one that might pay but has no price."""
    batch, best = search.batch, search.best
    if not {"min_order", "pack_size"} & {*batch.terms}:
        return False
    if search.takes_surplus:
        outcome = search.outcome
        return pitfalls.check_surplus(outcome.surplus * best.found, outcome.quantity)
    bound = Search(batch, search.objective, scraps=True).best.loss
    if held := bool(
        np.any(best.found & (bound < best.loss - 1e-6 * np.abs(best.loss)))
    ):
        warn(
            "min_order or pack_size holds this run where it is. It may pay to make a "
            "surplus and scrap it, which cannot be priced when production_rate is finite"
        )
    return held


def settle(item: Item, search: Search) -> Search:
    """A search of one item that has found its optimum; or else the refusal is raised."""
    batch, found = search.batch, search.best.found.all()
    cut_short = batch.demand.cut_short or batch.decay.cut_short
    if (found and not search.confirmed) or (cut_short and not found):
        search = Search(prepare(item, patient=True), search.objective)
        if search.best.found.all() and not search.confirmed:
            raise ValueError(
                "demand or decay has jumps that are too many or too brief to follow; "
                "give it as periods(...), or use its average"
            )
    if not search.best.found.all():
        raise no_optimum(search)
    return search


def _limits(search: Search) -> tuple[str, ...]:
    """The terms that the optimum lies on, or without which it would be better."""
    batch, loss = search.batch, search.best.loss.item()

    def holds(term: str) -> bool:
        if term in ("pack_size", "cycle_step", *search.outcome.bounds_met):
            return True
        freed = Search(batch.without(term), search.objective).best.loss.item()
        return freed < loss - 1e-9 * abs(loss)

    return tuple(filter(holds, batch.terms))
