"""The description of one item that a shop or a factory stocks."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Literal

from ..._common.checks import number
from .combinations import check_together

CONVENTIONS = ("balance", "elapsed", "whole-cycle")


def check_interest(value: object) -> None:
    if not (isinstance(value, str) and value in CONVENTIONS):
        raise ValueError(f"interest must be one of {CONVENTIONS}, not {value!r}")


@dataclass(frozen=True, kw_only=True)
class Item:
    """An item's demand, decay, costs and terms of credit.

    Any one unit of time will do, so long as every field uses it. Time runs from
    the start of the cycle. Use `dataclasses.replace` to change a field.

    Parameters
    ----------
    demand : float or callable
        Units asked for per unit time: a number, `linear`, `step`, `periods` or any
        function of time.
    order_cost : float
        Cost of placing one order; above 0.
    unit_cost : float
        What the supplier is paid for one unit.
    holding_cost : float
        Cost of keeping one unit for one unit of time, apart from interest.
    price : float, optional
        What a customer pays for one unit. None stands for ``unit_cost``.
    spoilage_cost : float, optional
        Cost of one unit lost to decay, or bought as a surplus.
        None stands for ``unit_cost``.
    decay : float or callable
        Share of the stock that spoils per unit time: a number, `linear`,
        `weibull`, `step` or any function of the time since ``fresh_period`` ended.
    fresh_period : float
        Time before decay begins. The clock of ``decay`` starts only then, so
        `weibull` counts age from the end of this period.
    stock_effect : float
        Extra sales per unit time for each unit in stock.
    production_rate : float
        If finite, stock starts at 0 and is made at this rate until what is in
        hand lasts the cycle. With a backlog, the run restarts just in time to clear it.
    shortage_cost : float
        Cost of one unit of backlog per unit time. Infinity forbids shortages.
    backlog_fraction : float
        Share of the demand that waits during a shortage. The rest is lost.
    lost_sale_cost : float
        Cost of one lost sale, apart from its lost margin.
    credit_period : float
        Time until the supplier must be paid.
    customer_credit : float
        One date in the cycle, counted from the delivery and at most ``credit_period``.
        Customers who buy before it pay on it, and later ones pay at once. It is not so
        many days from each sale: for N days of that, and M from the supplier, leave
        this at 0 and set ``credit_period = M - N``.
    earn_rate : float
        Interest earned on takings, per unit time.
    charge_rate : float
        Interest charged on stock held after ``credit_period``, per unit time.
    interest : {"balance", "elapsed", "whole-cycle"}
        How interest earned is counted. ``"balance"`` follows the money in the
        account, and is the only one that takes a ``customer_credit``. The others
        are conventions of the papers.
    discount_rate : float
        The continuous cost of money per unit time. It sets `Policy.value`, in which
        ``earn_rate``, ``charge_rate`` and ``interest`` play no part.
    shelf_life : float
        Nothing is sold older than this. Decay still acts before it.
    min_order, max_order : float
        Bounds on the quantity of an order. To reach ``min_order`` or a whole pack, an
        order may hold a surplus, which is paid for and never put on the shelf.
    pack_size : float
        If above 0, an order is a whole number of packs of this size.
    cycle_step : float
        If above 0, orders arrive only at multiples of this time, such as whole days.
    lead_time : float
        Time from an order to its delivery. It sets `Policy.reorder_point`, and
        changes no cost.

    Raises
    ------
    TypeError, ValueError
        If a field is not what it may be. The message names the field.

    Examples
    --------
    >>> Item(demand=1000, order_cost=250, unit_cost=100, holding_cost=20, decay=0.08)
    Item(demand=1000, order_cost=250, unit_cost=100, holding_cost=20, decay=0.08)
    """

    demand: float | Callable[[float], float]
    order_cost: float
    unit_cost: float
    holding_cost: float
    price: float | None = None
    spoilage_cost: float | None = None
    decay: float | Callable[[float], float] = 0.0
    fresh_period: float = 0.0
    stock_effect: float = 0.0
    production_rate: float = math.inf
    shortage_cost: float = math.inf
    backlog_fraction: float = 1.0
    lost_sale_cost: float = 0.0
    credit_period: float = 0.0
    customer_credit: float = 0.0
    earn_rate: float = 0.0
    charge_rate: float = 0.0
    interest: Literal["balance", "elapsed", "whole-cycle"] = "balance"
    discount_rate: float = 0.0
    shelf_life: float = math.inf
    min_order: float = 0.0
    max_order: float = math.inf
    pack_size: float = 0.0
    cycle_step: float = 0.0
    lead_time: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name == "interest":
                check_interest(value)
            elif name in ("demand", "decay"):
                if not callable(value):
                    checked = number(name, value, "a number or a function of time")
                    object.__setattr__(self, name, checked)
            elif value is not None or name not in ("price", "spoilage_cost"):
                object.__setattr__(self, name, number(name, value))
        check_together(vars(self))

    def __repr__(self) -> str:
        given = (
            f"{field.name}={repr(value).removesuffix('.0')}"
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        )
        return f"Item({', '.join(given)})"


def check_item(item: object) -> None:
    if not isinstance(item, Item):
        raise TypeError(f"item must be an Item, not {type(item).__name__}")
