"""Rates that are constant between jumps: given period by period, or as one step."""

import math
import reprlib
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from ..._common.checks import USE_SHELF_LIFE, as_float, number, require
from ..._common.types import Array, Values
from .dates import in_order
from .rates import LONGEST, SHORTEST, Rate

MOST_PERIODS = 10_000
QUICK, PATIENT = 750, 100_000  # how many repeated periods are laid out


@dataclass(frozen=True, repr=False)
class Periods:
    """What `periods` returns."""

    values: tuple[float, ...]
    length: float
    repeat: bool

    def __repr__(self) -> str:
        values = reprlib.repr(list(self.values))
        return f"periods({values}, length={self.length!r}, repeat={self.repeat})"

    def __call__(self, t: Values) -> Values:
        count, place = len(self.values), np.divide(t, self.length) * (1 + 1e-14)
        last = LONGEST if self.repeat else count * self.length
        known = (place >= 0) & np.less_equal(t, last * (1 + 1e-14))
        require("periods: the time", t, known, f"from 0 to {last:g}")
        index = np.floor(place).astype(int)
        return np.take(self.values, index, mode="wrap" if self.repeat else "clip")

    def laid_out(self, reach: float, patient: bool) -> "Pieces":
        """The periods up to ``reach``, or as many as there may be."""
        count = len(self.values)
        if self.repeat:
            most = PATIENT if patient else max(QUICK, count)
            count = min(math.ceil(reach / self.length) + 1, most)
        edges = np.arange(count + 1) * self.length
        return Pieces(edges, np.resize(self.values, count), cut_short=self.repeat)


@dataclass(frozen=True, repr=False)
class Step:
    """What `step` returns."""

    before: float
    after: float
    at: float

    def __repr__(self) -> str:
        return f"step({self.before!r}, {self.after!r}, {self.at!r})"

    def __call__(self, t: Values) -> Values:
        return np.where(np.less(t, self.at), self.before, self.after)[()]

    def laid_out(self) -> "Pieces":
        edges = np.unique([0, min(self.at, LONGEST), LONGEST])
        return Pieces(edges, self(edges[:-1]), cut_short=False)


class Pieces(Rate):
    """A rate that is constant between given edges."""

    def __init__(self, edges: Array, values: Array, cut_short: bool) -> None:
        changes = np.diff(values, prepend=np.nan) != 0
        self._edges, self._values = edges[np.append(changes, True)], values[changes]
        self.cut_short = cut_short
        widths = np.diff(self._edges)
        units = self._values * widths
        self._units = np.cumsum(np.append(0, units[:-1]))
        self._areas = np.cumsum(np.append(0, ((self._units + units / 2) * widths)[:-1]))

    def _at(self, t: Values) -> tuple[Values, Array, Array]:
        """The piece that holds t, the integral up to t, and the integral of that."""
        i = self.breaks.searchsorted(t, "right")
        into, before = t - self._edges.take(i), self._units.take(i)
        more = self._values.take(i) * into
        return i, before + more, self._areas.take(i) + (before + more / 2) * into

    def __call__(self, t: Values) -> Values:
        return self._values.take(self.breaks.searchsorted(t, "right"))

    def integral(self, t: Values) -> Values:
        i = self.breaks.searchsorted(t, "right")
        return self._units.take(i) + self._values.take(i) * (t - self._edges.take(i))

    def queue(self, t: Values, wait: Values) -> tuple[Values, Values]:
        (i, before, under), (j, after, area) = self._at(t), self._at(t + wait)
        within = self._values.take(i) * wait
        return (
            np.where(i == j, within, after - before),
            np.where(
                i == j, within * wait / 2, np.maximum(area - under - before * wait, 0)
            ),
        )

    @property
    def end(self) -> float:
        return min(float(self._edges[-1]), LONGEST)

    @property
    def why_it_ends(self) -> str:
        if self.cut_short:
            return "has repeated too many periods to follow; use its average"
        return "has no more periods; add some, or pass repeat=True"

    @property
    def breaks(self) -> Array:
        return self._edges[1:-1]


def step(before: float, after: float, at: float) -> Callable[[Values], Values]:
    """A rate of demand or decay that jumps once.

    Parameters
    ----------
    before, after : float
        The rate on each side of the jump; not negative.
    at : float
        The time of the jump.

    Examples
    --------
    >>> float(step(1000, 400, at=0.1)(0.25))
    400.0
    """
    return Step(
        number("step: before", before),
        number("step: after", after),
        number("step: at", at),
    )


def periods(
    values: Iterable[float], length: float = 1, repeat: bool = False
) -> Callable[[Values], Values]:
    """A rate of demand or decay that is ``values[i]`` throughout period i.

    Parameters
    ----------
    values : sequence of float
        A list, an array or a Series of at most 10,000 rates, none negative. Each is
        per unit of time, and not per period. A Series with dates, even as text, is
        taken oldest first, and must have one row for each period, with no gap or
        repeat. Names of weekdays or months must already be in order.
    length : float
        The length of one period.
    repeat : bool
        Whether the periods start again after the last, as the days of a week do.

    Examples
    --------
    >>> week = periods([20, 20, 20, 20, 30, 50, 10], repeat=True)
    >>> float(week(12.5))
    50.0
    """
    if (
        isinstance(values, str | bytes | Mapping | Set)
        or not np.iterable(values)
        or getattr(values, "ndim", 1) != 1
    ):
        raise TypeError(
            "periods: values must be a list, an array or a Series of numbers, "
            f"not {reprlib.repr(values)}"
        )
    length = as_float("periods: length", length)
    require(
        "periods: length", length, SHORTEST <= length <= LONGEST, "from 1e-12 to 1e12"
    )
    if isinstance(values, pd.Series):
        values = in_order(values, length)
    given = list(islice(values, MOST_PERIODS + 1))
    if not 0 < len(given) <= MOST_PERIODS:
        raise ValueError(
            f"periods: values must hold from 1 to {MOST_PERIODS:,} periods, but it holds "
            + ("more; use longer periods" if given else "none")
        )
    if not isinstance(repeat, bool | np.bool_):
        raise TypeError(f"periods: repeat must be True or False, not {repeat!r}")
    return Periods(tuple(map(_rate, range(len(given)), given)), length, bool(repeat))


def _rate(index: int, value: object) -> float:
    name = f"periods: values[{index}]"
    if value is None or str(value) in ("nan", "<NA>", "--"):
        raise ValueError(f"{name} is missing; give 0 for a period with no demand")
    if isinstance(value, float) and value == math.inf:
        raise ValueError(f"{name} must be finite, not inf; {USE_SHELF_LIFE}")
    return number(name, value)
