"""An item made ready for arithmetic, in which any number may be an array of rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..._common.checks import USE_SHELF_LIFE, check_production
from ..._common.minimum import FINE_WIDTH, SMOOTH_WIDTH, around
from ..._common.types import Array, Values
from .item import Item, check_item
from .own_rate import Tabulated
from .periods import Periods, Step
from .rates import LONGEST, Ceasing, Linear, Rate, Weibull, ahead

# The terms of an order that can rule a policy out, each with its value when unset.
TERMS = {
    "shelf_life": np.inf,
    "min_order": 0.0,
    "max_order": np.inf,
    "pack_size": 0.0,
    "cycle_step": 0.0,
}


@dataclass(frozen=True)
class Batch:
    """The fields of `Item`, and the calendar time at which each row's cycle starts.

    All rows are of one `kind`.
    """

    demand: Rate
    order_cost: Values
    unit_cost: Values
    holding_cost: Values
    price: Values
    spoilage_cost: Values
    decay: Rate
    fresh_period: Values
    stock_effect: Values
    production_rate: Values
    shortage_cost: Values
    backlog_fraction: Values
    lost_sale_cost: Values
    credit_period: Values
    customer_credit: Values
    earn_rate: Values
    charge_rate: Values
    interest: str
    discount_rate: Values
    shelf_life: Values
    min_order: Values
    max_order: Values
    pack_size: Values
    cycle_step: Values
    lead_time: Values
    start: Values = 0.0

    def kind(self) -> list[Values]:
        """The choices that decide which formulas a row takes."""
        return [
            np.isfinite(self.production_rate),
            np.isfinite(self.shortage_cost),
            np.greater(self.backlog_fraction, 0),
            np.greater(self.pack_size, 0),
            np.greater(self.cycle_step, 0),
        ]

    @cached_property
    def produces(self) -> bool:
        return bool(np.isfinite(self.production_rate).all())

    @cached_property
    def runs_short(self) -> bool:
        return bool(np.isfinite(self.shortage_cost).all())

    @cached_property
    def backlogs(self) -> bool:
        return self.runs_short and bool(np.all(self.backlog_fraction > 0))

    @property
    def loses_sales(self) -> bool:
        """Whether the shelf may be empty, and no customer then waits."""
        return self.runs_short and not self.backlogs

    @cached_property
    def terms(self) -> list[str]:
        """The names of the terms that are set in any row."""
        return [x for x, unset in TERMS.items() if np.any(getattr(self, x) != unset)]

    @cached_property
    def bounds_orders(self) -> bool:
        return "min_order" in self.terms or "max_order" in self.terms

    @property
    def steady(self) -> bool:
        """Whether demand is constant."""
        return isinstance(self.demand, Linear) and self.demand.b == 0

    @property
    def search_width(self) -> float:
        """A bound, or a reader's own function, has kinks that `kinks` does not know."""
        own = self.demand.fitted or self.decay.fitted
        return FINE_WIDTH if own or (self.runs_short and self.terms) else SMOOTH_WIDTH

    def kinks(self, span: Values, most: int = 10**9) -> list[Array]:
        """Scans of the stock-out times at which the cost changes its formula."""
        rates = (
            ahead(self.demand.kinks, self.start, span, most),
            ahead(self.decay.kinks, 0.0, span, most) + self.fresh_period,
        )
        terms = self.credit_period, self.customer_credit, self.fresh_period
        return [around(*terms), *(_beside(times) for times in rates if len(times))]

    def confirmed(self, until: float) -> bool:
        """Whether no spike of either rate has been missed, up to this time."""
        return self.demand.confirmed(until) and self.decay.confirmed(until)

    def without(self, *terms: str) -> "Batch":
        changes: dict[str, Values] = {term: TERMS[term] for term in terms}
        return replace(self, **changes)

    @cached_property
    def _varied(self) -> dict[str, Array]:
        """The fields that have a value for each row; of a rate, its constant."""
        values = {name: getattr(self, name) for name in self.__dataclass_fields__}
        values = {
            name: x.a if isinstance(x, Linear) else x for name, x in values.items()
        }
        return {
            k: x for k, x in values.items() if isinstance(x, np.ndarray) and x.size > 1
        }

    @property
    def size(self) -> int:
        return max(map(len, self._varied.values()), default=1)

    def take(self, rows: Array) -> "Batch":
        changes: dict[str, Values] = {
            name: Linear(x[rows], 0.0) if name in ("demand", "decay") else x[rows]
            for name, x in self._varied.items()
        }
        return replace(self, **changes)


def _beside(times: Array) -> Array:
    """Points at and beside each time, and halfway to the next."""
    beside = around(times).reshape(-1, times.shape[-1])
    return np.concatenate([beside, (times[1:] + times[:-1]) / 2])


def as_rate(name: str, value: Values, reach: float, patient: bool) -> Rate:
    """The demand or the decay of an item, as a `Rate` up to the time ``reach``."""
    if not callable(value):
        return Linear(value, 0.0)
    if isinstance(value, Step):
        return value.laid_out()
    if isinstance(value, Periods):
        if value.repeat and len(set(value.values)) == 1:
            return Linear(value.values[0], 0.0)
        return value.laid_out(reach, patient)
    if isinstance(value, Rate) and not (
        name == "demand" and isinstance(value, Weibull)
    ):
        return value
    return Tabulated(name, value, reach, patient)


def prepare(
    item: Item,
    reach: float = LONGEST,
    changes: dict[str, Values] | None = None,
    patient: bool = False,
) -> Batch:
    """The batch for an item, with some fields changed to arrays of checked values.

    With no limit to its ``reach``, a rate with many jumps is followed far only if
    ``patient``.
    """
    check_item(item)
    fields = vars(item) | (changes or {})
    for name in ("price", "spoilage_cost"):
        if fields[name] is None:
            fields[name] = fields["unit_cost"]
    for name in ("demand", "decay"):
        fields[name] = as_rate(name, fields[name], reach, patient or reach < LONGEST)
    if fields["decay"].end < reach and not fields["decay"].spoils_all:
        fields["decay"] = Ceasing(fields["decay"])
    batch = Batch(**fields)
    if reach >= LONGEST and not np.all(batch.demand.integral(batch.demand.end) > 0):
        raise ValueError("demand must be above 0 at some time, but it never is")
    check_production(batch.production_rate, batch.demand(0.0))
    return batch


def how_it_ends(name: str, rate: Rate) -> str:
    hint = f"; {USE_SHELF_LIFE}" if name == "decay" and rate.spoils_all else ""
    return f"at time {rate.known:g} it {rate.why_it_ends}{hint}"


def require_rate(name: str, rate: Rate, until: float, why: str = "") -> None:
    """Raise unless the rate is known up to the given time."""
    if rate.known < until * (1 - 1e-12):
        raise ValueError(
            f"{name} must be a finite number, 0 or more, up to {why or 'time'} {until:g}, "
            f"but {how_it_ends(name, rate)}"
        )
