"""The three objectives, each as a loss for one cycle that is to be made small."""

from functools import cached_property
from typing import Literal

import numpy as np

from ..._common.checks import require
from ..._common.types import Array, Values
from . import cash, costs
from .prepare import Batch
from .stock import MOST_DRAINED, Stock, annuity
from .surplus import surplus_cost

type Objective = Literal["cost", "profit", "value"]


class _Unchosen(str):
    """A default that can be told from the same word passed on purpose."""


UNCHOSEN: Objective = _Unchosen("cost")  # type: ignore[assignment]


def check_objective(objective: object, discount_rate: Values) -> None:
    if not (isinstance(objective, str) and objective in ("cost", "profit", "value")):
        raise ValueError(
            f"objective must be 'cost' or 'profit' or 'value', not {objective!r}"
        )
    if objective == "value":
        allowed = "above 0 when the objective is 'value'"
        require("discount_rate", discount_rate, discount_rate > 0, allowed)


class Loss:
    """A cycle's cost; or that less its margin; or minus its present value.

    With ``tops_up``, a surplus brings an order that is too small up to ``min_order``.
    """

    def __init__(
        self,
        batch: Batch,
        objective: Objective,
        span: Values,
        doublings: int = 12,
        most_drained: float = MOST_DRAINED,
        tops_up: bool = False,
    ) -> None:
        self.batch, self.discounted = batch, objective == "value"
        self.stock = Stock(batch, span, doublings, most_drained, self.discounted)
        self.margin = batch.price - batch.unit_cost if objective == "profit" else None
        self.tops_up = tops_up and "min_order" in batch.terms

    @cached_property
    def surplus_cost(self) -> Values:
        return surplus_cost(self.batch, self.discounted)

    def spare(self, stockout: Array) -> Array:
        """What the stock leaves of ``min_order``, for a backlog or a surplus."""
        return np.maximum(self.batch.min_order - self.stock.received(stockout), 0)

    def stocked_terms(self, stockout: Array) -> dict[str, Values]:
        """The terms of the loss up to the stock-out."""
        if self.discounted:
            terms = cash.stock_payments(
                self.batch, self.stock.discounted_flows(stockout)
            )
        else:
            flows = self.stock.flows(stockout)
            terms = costs.stock_costs(self.batch, flows)
            if self.margin is not None:
                terms["margin"] = -self.margin * flows.sold
        if self.tops_up:
            terms["surplus"] = self.surplus_cost * self.spare(stockout)
        return terms

    def short_terms(self, stockout: Values, wait: Values) -> dict[str, Values]:
        """The terms of the loss from then on."""
        if self.discounted:
            terms = cash.shortage_payments(self.batch, stockout, wait)
        else:
            terms, backlogged = costs.shortage_costs(self.batch, stockout, wait)
            if self.margin is not None:
                terms["backlog"] = -self.margin * backlogged
        if self.tops_up and self.batch.backlogs:
            used = np.minimum(
                self.spare(stockout), costs.backlog(self.batch, stockout, wait)
            )
            terms["surplus_used"] = -self.surplus_cost * used
        return terms

    def stocked(self, stockout: Array) -> Array:
        return costs.total(self.stocked_terms(stockout))

    def short(self, stockout: Values, wait: Values) -> Array:
        return costs.total(self.short_terms(stockout, wait))

    def __call__(self, stockout: Array, wait: Values) -> Array:
        if not self.batch.runs_short:
            return self.stocked(stockout)
        return self.stocked(stockout) + self.short(stockout, wait)

    def duration(self, cycle: Array) -> Array:
        """What the loss of a repeated cycle is divided by, to give a steady rate."""
        return annuity(self.batch.discount_rate, cycle) if self.discounted else cycle

    def average(self, stockout: Array, wait: Values) -> Array:
        """The loss per unit time, or infinity if it has none."""
        average = self(stockout, wait) / self.duration(stockout + wait)
        return np.where(np.isfinite(average), average, np.inf)

    def quantity(self, stockout: Array, wait: Values) -> Array:
        return self.stock.received(stockout) + costs.backlog(self.batch, stockout, wait)
