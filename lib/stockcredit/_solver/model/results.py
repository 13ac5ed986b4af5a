"""What `solve`, `evaluate` and `plan` return, and how it prints."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._common.checks import require
from .item import Item
from .outcome import Outcome
from .prepare import prepare

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Rows = list[tuple[str, float]]


def _terms(breakdown: Mapping[str, float]) -> Rows:
    return [("  " + name.replace("_", " "), x) for name, x in breakdown.items() if x]


def _limits(terms: tuple[str, ...]) -> list[str]:
    return [f"Held here by {' and '.join(terms)}."] if terms else []


def _text(title: str, rows: Rows, terms: tuple[str, ...]) -> str:
    lines = (f"  {name:<22}{x:>12.6g}" for name, x in rows)
    return "\n".join([title, *lines, *_limits(terms)])


def _markdown(title: str, rows: Rows, terms: tuple[str, ...]) -> str:
    lines = (f"| {name.replace('  ', '&emsp;')} | {x:.6g} |" for name, x in rows)
    table = "\n".join([f"| {title} | Value |", "|:--|--:|", *lines])
    return "\n\n".join([table, *_limits(tuple(f"`{name}`" for name in terms))])


@dataclass(frozen=True, repr=False)
class Policy:
    """One cycle, repeated for ever, and what it costs.

    Attributes
    ----------
    cycle : float
        Time between orders.
    stockout : float
        Time at which the stock runs out.
    quantity : float
        Units ordered for one cycle, backlog and surplus included.
    cost : float
        Cost per unit time, without the purchase of the units that are sold.
    profit : float
        The margin on all units sold per unit time, less ``cost``.
    breakdown : dict
        The terms that add up to ``cost``: ``ordering``, ``holding``, ``spoilage``,
        ``interest_charged``, ``interest_earned`` (negative), ``shortage`` and
        ``lost_sales``.
    sold, spoiled : float
        Units sold (backlog included) and units lost to decay, in one cycle.
    item : Item
        What is stocked.
    value : float
        The steady income that is worth as much as the cycle's payments repeated for
        ever, at the item's ``discount_rate``. With none, it is ``profit`` before
        any interest.
    reorder_point : float
        The stock on hand, less the backlog, at the moment when an order must be
        placed. Orders that are already on their way are not counted.
    limited_by : tuple of str
        The terms of the order that hold an optimum where it is, such as
        ``("shelf_life",)``.
    surplus : float
        Units of each order that are paid for and never put on the shelf, to reach
        ``min_order`` or a whole pack. Each costs what a spoiled unit does, and that cost
        is part of ``spoilage``; it has no holding cost and no interest.
    """

    cycle: float
    stockout: float
    quantity: float
    cost: float
    profit: float
    breakdown: Mapping[str, float] = field(hash=False)
    sold: float
    spoiled: float
    item: Item
    value: float = 0.0
    reorder_point: float = 0.0
    limited_by: tuple[str, ...] = ()
    surplus: float = 0.0

    def to_dict(self) -> dict[str, float]:
        """Every number of the policy as one flat row, with the terms of its cost.

        Examples
        --------
        >>> from stockcredit import solve
        >>> items = [Item(demand=demand, order_cost=100, unit_cost=1, holding_cost=20)
        ...          for demand in (1000, 4000)]
        >>> table = pd.DataFrame(solve(item).to_dict() for item in items)
        >>> table[["cycle", "quantity", "holding"]].round(3)
           cycle  quantity  holding
        0   0.10     100.0   1000.0
        1   0.05     200.0   2000.0
        """
        names = "cycle stockout quantity cost profit value sold spoiled reorder_point"
        row = {name: getattr(self, name) for name in [*names.split(), "surplus"]}
        return row | {**self.breakdown}

    @np.errstate(all="ignore")
    def stock(self, times: ArrayLike | None = None) -> pd.DataFrame:
        """The stock curve as data. A backlog is negative stock.

        Parameters
        ----------
        times : array_like, optional
            Times within the cycle; by default 401 evenly spaced ones.

        Returns
        -------
        pandas.DataFrame
            Columns ``time`` and ``stock``.

        Examples
        --------
        >>> from stockcredit import evaluate
        >>> item = Item(demand=1000, order_cost=250, unit_cost=100, holding_cost=20)
        >>> evaluate(item, cycle=0.1).stock([0, 0.05]).round(6)
           time  stock
        0  0.00  100.0
        1  0.05   50.0
        """
        given = np.linspace(0, self.cycle, 401) if times is None else times
        try:
            if np.asarray(given).dtype.kind in "mM":  # time spans would pass as floats
                raise TypeError
            t = np.ravel(np.asarray(given, float))
        except (TypeError, ValueError):
            raise TypeError(f"times must be numbers, not {times!r}") from None
        require("times", t, (t >= 0) & (t <= self.cycle), f"from 0 to {self.cycle:g}")
        batch, wait = prepare(self.item, reach=self.cycle), self.cycle - self.stockout
        outcome = Outcome(batch, np.array([self.stockout]), wait)
        return pd.DataFrame({"time": t, "stock": outcome.level(t)})

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the stock curve. This needs matplotlib (the ``notebook`` extra).

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots()[1]
        curve = self.stock()
        ax.axhline(0, color="grey", linewidth=0.8)
        ax.plot(curve["time"], curve["stock"])
        ax.set(xlabel="time since the cycle began", ylabel="stock (units)")
        return ax

    def _rows(self) -> Rows:
        return [
            ("cycle", self.cycle),
            ("stockout", self.stockout),
            ("quantity", self.quantity),
            *_terms({"of which surplus": self.surplus}),
            *[("reorder point", self.reorder_point)] * (self.item.lead_time > 0),
            ("cost per unit time", self.cost),
            *_terms(self.breakdown),
            *[("profit per unit time", self.profit)] * (self.item.price is not None),
            *[("value per unit time", self.value)] * (self.item.discount_rate > 0),
        ]

    def __repr__(self) -> str:
        return _text("Policy", self._rows(), self.limited_by)

    def _repr_markdown_(self) -> str:
        return _markdown("Policy", self._rows(), self.limited_by)


@dataclass(frozen=True, repr=False, eq=False)
class Plan:
    """The cycles that fill a finite horizon, and what they cost.

    Attributes
    ----------
    cycles : pandas.DataFrame
        A row for each cycle: its ``start``, its length ``cycle``, its ``stockout``
        (counted from its start), the ``quantity`` that it takes, its own backlog
        included, and its whole ``cost``. A cycle in which nothing is asked for has no
        order, and costs nothing. With a ``lead_time``, ``order_at`` is when its order
        is placed, and ``reorder_point`` the stock then. With a backlog and bounds on
        ``quantity``, ``delivery`` is what arrives at its start: its own stock, and the
        backlog of the cycle before. Where stock may be carried past a delivery,
        ``carried`` is the stock on hand just before it, ``surplus`` is what is never
        shelved, and ``stockout`` and ``cost`` are those of the goods that arrive in the
        cycle, which may outlast it.
    cost : float
        The total over the horizon.
    breakdown : dict
        The terms that add up to ``cost``, named as in `Policy`.
    profit : float
        The margin on all units sold, less ``cost``.
    value : float
        The present value of all the payments, at time 0.
    limited_by : tuple of str
        The terms of the order that some cycle is up against.
    surplus : float
        Units that are paid for and never put on the shelf, as in `Policy`. They include
        any of the ``stock`` that is not sold within the horizon.
    gap : float or None
        The share of its objective by which the best plan could still beat this one.
        It is 0 when this plan is proved best, and None when there is no bound. Lots
        that are sold within one ``cycle_step`` are taken to sell side by side.
    """

    cycles: pd.DataFrame
    cost: float
    breakdown: Mapping[str, float]
    profit: float = 0.0
    value: float = 0.0
    limited_by: tuple[str, ...] = ()
    surplus: float = 0.0
    gap: float | None = None

    def _rows(self) -> Rows:
        return [
            ("cycles", len(self.cycles)),
            *[("surplus units", self.surplus)] * (self.surplus > 0),
            ("total cost", self.cost),
            *_terms(self.breakdown),
            ("total profit", self.profit),
            ("present value", self.value),
            *([("gap to the best, %", 100 * self.gap)] if self.gap else []),
        ]

    def __repr__(self) -> str:
        cycles = self.cycles.to_string(float_format="{:.5g}".format, max_rows=30)
        return f"{_text('Plan', self._rows(), self.limited_by)}\n{cycles}"

    def _repr_markdown_(self) -> str:
        return _markdown("Plan", self._rows(), self.limited_by)
