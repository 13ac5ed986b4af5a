"""Solve the stock equation once, and read off a cycle of any length."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple, TypeVar

import numpy as np

from ..._common.types import Array, Values
from ..numerics.crossing import crossing
from . import mesh
from .prepare import Batch
from .rates import Linear
from .running import Reading, Running, Weighted

# Under production the two halves of an area cancel, which costs a factor exp(G) in
# accuracy. Past this G, take W from the far end, where exp(G) W is small.
FAR = 6.0
MOST_DRAINED = 400.0  # exp(G) must not overflow

Weight = Callable[[Reading], Weighted]
HELD, TIMED, SPOILED = attrgetter("held"), attrgetter("timed"), attrgetter("spoiled")


class Flows(NamedTuple):
    """What happens to the stock in one cycle."""

    received: Array  # units
    sold: Array  # units
    spoiled: Array  # units
    held: Array  # units x time, over the whole cycle
    financed: Array  # units x time, after the credit period
    earning: Array  # units x time for which takings earn interest


class DiscountedFlows(NamedTuple):
    """The same, each discounted from when its money moves to the start of the cycle."""

    bought: Array
    sold: Array
    spoiled: Array
    held: Array


EitherFlows = TypeVar("EitherFlows", Flows, DiscountedFlows)


def annuity(rate: Values, time: Values) -> Array:
    """The integral of exp(-rate t) from 0 to ``time``."""
    x = np.maximum(rate * time, 1e-200)
    return time * (-np.expm1(-x) / x)


class Stock:
    """The stock of a batch, for every stock-out time up to `end`.

    It gives `discounted_flows` if it is ``discounted``, and `flows` otherwise.
    """

    def __init__(
        self,
        batch: Batch,
        span: Values,
        doublings: int = 12,
        most_drained: float = MOST_DRAINED,
        discounted: bool = False,
    ) -> None:
        self.batch, self._discount = batch, batch.discount_rate if discounted else 0.0
        shared, columns = (
            _distinct(batch, discounted) if np.ndim(span) == 0 else (batch, None)
        )
        edges = mesh.build(shared, span, doublings, most_drained, discounted)
        self.end = self._mesh_end = edges[-1] if columns is None else edges[-1, columns]
        self._near = _Reader(batch, Running(shared, edges, columns, discounted, False))
        self._far = None
        if batch.produces:
            if np.any(self._is_far(self.end)):
                self._far = _Reader(
                    batch, Running(shared, edges, columns, discounted, True)
                )
            self.end = self._overtaken(edges if columns is None else edges[:, columns])

    @property
    def runs_dry(self) -> bool:
        """Whether the range ends because demand outruns production."""
        return bool(np.any(self.end < self._mesh_end))

    def covers(self, stockout: Values) -> Array:
        """Whether a stock-out time is in range, or past it only by a spell of no demand."""
        demand, start = self.batch.demand, self.batch.start
        within = stockout <= self.end * (1 + 1e-12)
        if np.all(within):
            return within
        idle = demand.idle(start + self.end, start + stockout)
        return within | idle & (start + stockout <= demand.end * (1 + 1e-12))

    def flows(self, stockout: Array) -> Flows:
        """The flows of a cycle whose stock runs out at the given time."""
        return self._read(_Cycle.flows, stockout)

    def discounted_flows(self, stockout: Array) -> DiscountedFlows:
        return self._read(_Cycle.discounted_flows, stockout)

    def received(self, stockout: Array) -> Array:
        """The units that such a cycle takes in, backlog aside."""
        table = self._near.table
        need = table.need(stockout)[0]
        if not self.batch.produces:
            return need
        rate = self.batch.production_rate
        return rate * table.growth.invert(need / rate)

    def level(self, t: Array, stockout: Array) -> Array:
        """I(t), up to the stock-out."""
        scaled = _Cycle(self._near, stockout).scaled_level(self._near.table(t))
        return scaled * np.exp(-mesh.drained(self.batch, np.minimum(t, self.end)))

    def _is_far(self, t: Array) -> Array:
        return mesh.drained(self.batch, t) + self._discount * t > FAR

    def _read(self, flows: Callable[["_Cycle"], EitherFlows], t: Array) -> EitherFlows:
        near = flows(_Cycle(self._near, t))
        if self._far is None:
            return near
        pairs = zip(flows(_Cycle(self._far, t)), near, strict=True)
        is_far = self._is_far(t)
        return type(near)(*(np.where(is_far, *pair) for pair in pairs))

    def _overtaken(self, edges: Array) -> Array:
        """When demand would empty the shelf even if production never stopped."""

        def short(t: Array) -> Array:
            at = self._near.table(t)
            return at.need > self.batch.production_rate * at.growth

        failing = short(edges)
        high = np.where(failing, edges, edges[-1]).min(axis=0)
        low = np.where(edges < high, edges, 0).max(axis=0)
        empty = crossing(lambda t: (t > low) & short(t), 0.5, high, last=True)
        return np.minimum(empty, high)


def _distinct(batch: Batch, discounted: bool) -> tuple[Batch, Array | None]:
    """The rows whose stock equations differ, and which of them each row has."""
    physical = {
        "demand": getattr(batch.demand, "a", 0.0),
        "decay": getattr(batch.decay, "a", 0.0),
        "fresh_period": batch.fresh_period,
        "stock_effect": batch.stock_effect,
        "discount_rate": batch.discount_rate if discounted else 0.0,
        "start": batch.start,
    }
    varied = {name: x for name, x in physical.items() if np.size(x) > 1}
    if not varied:
        return batch, None
    # A sweep sorts its rows, so equal ones are neighbours.
    first = np.append(True, np.diff(list(varied.values())).any(axis=0))
    changes: dict[str, Values] = {
        name: Linear(x[first], 0.0) if name in ("demand", "decay") else x[first]
        for name, x in varied.items()
    }
    return replace(batch, **changes), np.cumsum(first) - 1


class _Reader:
    """A table, with its readings at the two times of payment."""

    def __init__(self, batch: Batch, table: Running) -> None:
        self.batch, self.table = batch, table
        self.at_credit = table(np.atleast_1d(batch.credit_period))
        self.at_customer = table(np.atleast_1d(batch.customer_credit))


class _Cycle:
    """The areas under the stock of a cycle that runs out at a given time."""

    def __init__(self, reader: _Reader, stockout: Array) -> None:
        self.reader, self.batch, self.stockout = reader, reader.batch, stockout
        self.last = reader.table(stockout)
        self.received, self.stop, self.stopped = self.last.need, np.zeros(()), None
        if self.batch.produces:
            rate = self.batch.production_rate
            self.stop = reader.table.growth.invert(self.last.need / rate)
            self.received, self.stopped = rate * self.stop, reader.table(self.stop)

    def scaled_level(self, at: Reading) -> Array:
        """J: what the rest of the cycle needs or, if less, what has been made."""
        level = self.last.need - at.need
        if self.stopped:
            level = np.minimum(level, self.batch.production_rate * at.growth - at.need)
        return level

    def area(self, weight: Weight) -> Array:
        """The integral of w I over the cycle."""
        if not self.stopped:
            return weight(self.last).need
        made = self.batch.production_rate * weight(self.stopped).made
        return weight(self.last).need - made

    def area_until(self, weight: Weight, x: Values, at: Reading) -> Array:
        """The same, up to time x."""
        part = self.scaled_level(at) * weight(at).W + weight(at).need
        if self.stopped:
            made = np.where(x < self.stop, weight(at).made, weight(self.stopped).made)
            part = part - self.batch.production_rate * made
        return np.where(x < self.stockout, part, self.area(weight))

    def sales_until(self, x: Values, at: Reading) -> tuple[Array, Array]:
        """Units sold by time x, and the same weighted by the timing of each sale."""
        units = np.minimum(at.demand, self.last.demand)
        timed = np.minimum(at.timed_demand, self.last.timed_demand)
        if self.reader.table.displayed:
            alpha = self.batch.stock_effect
            units = units + alpha * self.area_until(HELD, x, at)
            timed = timed + alpha * self.area_until(TIMED, x, at)
        return units, timed

    def flows(self) -> Flows:
        batch, reader, stockout = self.batch, self.reader, self.stockout
        M, N = batch.credit_period, batch.customer_credit
        held = np.maximum(self.area(HELD), 0)
        sold = self.last.demand + batch.stock_effect * held
        spoiled = self.received - sold if reader.table.from_end else self.area(SPOILED)
        financed = held - self.area_until(HELD, M, reader.at_credit)

        if batch.interest == "balance":
            # A sale at time t earns from the later of t and N until M.
            units, times = self.sales_until(M, reader.at_credit)
            earning = M * units - times
            if np.any(N > 0):
                units, times = self.sales_until(N, reader.at_customer)
                earning = earning - (N * units - times)
        else:
            elapsed = batch.interest == "elapsed"
            until = (M, reader.at_credit) if elapsed else (stockout, self.last)
            earning = self.sales_until(*until)[1] + np.maximum(M - stockout, 0) * sold
        spoiled, financed = np.maximum(spoiled, 0), np.maximum(financed, 0)
        return Flows(self.received, sold, spoiled, held, financed, earning)

    def discounted_flows(self) -> DiscountedFlows:
        batch, stop = self.batch, self.stop
        r, M, N = batch.discount_rate, batch.credit_period, batch.customer_credit
        held = np.maximum(self.area(TIMED), 0)
        sold = self.last.timed_demand + batch.stock_effect * held
        if self.reader.table.from_end:
            spoiled = batch.production_rate * annuity(r, stop) - sold - r * held
        else:
            spoiled = self.area(SPOILED)
        if np.any(N > 0):  # sales before N are paid for at N
            units, timed = self.sales_until(N, self.reader.at_customer)
            sold = sold - timed + units * np.exp(-r * N)
        bought = self.received
        if self.stopped:  # what is made after M is paid for as it is made
            late = annuity(r, np.maximum(stop - M, 0))
            bought = batch.production_rate * (np.minimum(stop, M) + late)
        return DiscountedFlows(
            bought * np.exp(-r * M), sold, np.maximum(spoiled, 0), held
        )
