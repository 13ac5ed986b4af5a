"""When goods can arrive, and which are already bought."""

import math
import reprlib
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..._common.checks import LARGEST, as_float, number, require
from ..._common.types import Array
from ..model.prepare import Batch
from ..model.rates import LONGEST

MOST_STEPS = 10_000
SAME_TIME = 1e-10  # times that differ by this share of the horizon are one


class Calendar(NamedTuple):
    times: Array  # at which a new order can arrive, rising
    stock: dict[float, float]  # units already bought, by their time of arrival
    listed: bool  # whether the times were given as ``deliveries``
    under_way: bool  # whether ``stock`` was given


def count_steps(batch: Batch, horizon: float) -> int:
    """The steps in the horizon, of which the last may be cut short."""
    return math.ceil(horizon / batch.cycle_step * (1 - 1e-12))


def read_calendar(
    batch: Batch,
    horizon: float,
    stock: Mapping[float, float] | None = None,
    deliveries: Iterable[float] | None = None,
) -> Calendar:
    step = batch.cycle_step
    if deliveries is not None:
        times = _listed(deliveries, step)
    elif (count := count_steps(batch, horizon)) <= MOST_STEPS:
        times = np.arange(count) * step
    else:
        raise ValueError(
            f"a plan may have at most {MOST_STEPS:,} steps, but horizon="
            f"{horizon:g} holds {count:,} of cycle_step={step:g}"
        )
    close = SAME_TIME * horizon
    times = times[(times < horizon - close) & (np.diff(times, prepend=-np.inf) > close)]
    lots = {}
    if stock is not None:
        times = times[times >= batch.lead_time - close]
        lots = {t: units for t, units in _lots(stock) if units and t < horizon - close}
    return Calendar(times, lots, deliveries is not None, stock is not None)


def _listed(deliveries: Iterable[float], step: float) -> Array:
    if isinstance(deliveries, str | bytes | Mapping) or not np.iterable(deliveries):
        raise TypeError(
            "deliveries must be a list of times, such as [0, 3, 7], not "
            f"{reprlib.repr(deliveries)}"
        )
    given = list(islice(deliveries, MOST_STEPS + 1))
    if len(given) > MOST_STEPS:
        raise ValueError(f"deliveries must hold at most {MOST_STEPS:,} times")
    allowed = "numbers, counted from the start of the plan"
    times = np.unique([number("deliveries", time, allowed) for time in given])
    if step:
        whole = np.round(times / step) * step
        on_step = np.abs(times - whole) <= 1e-9 * np.maximum(times, step)
        require("deliveries", times, on_step, f"multiples of cycle_step, {step:g}")
        return whole
    return times


def _lots(stock: Mapping[float, float]) -> list[tuple[float, float]]:
    if not hasattr(stock, "items"):
        raise TypeError(
            "stock must be a dict of units by their time of arrival, such as {-1: 30} "
            f"for 30 that came one unit of time ago, not {reprlib.repr(stock)}"
        )
    lots: dict[float, float] = {}
    for arrival, units in stock.items():
        name = "stock: a time of arrival"
        time = as_float(name, arrival, "a number, counted from the start of the plan")
        require(name, time, -LONGEST <= time <= LARGEST, "finite")
        lots[time] = lots.get(time, 0.0) + number(f"stock[{time:g}]", units)
    if len(lots) > MOST_STEPS:
        raise ValueError(f"stock must hold at most {MOST_STEPS:,} lots")
    return sorted(lots.items())
