"""Rates of demand and decay whose integrals are known in closed form."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._common.checks import LARGEST, as_float, number, require
from ..._common.types import Array, Values
from ..numerics.crossing import crossing

SHORTEST, LONGEST = 2.0**-40, 2.0**40  # the times that the model works between


class Rate:
    """A rate that is known from time 0 to `end`, and smooth between `breaks`."""

    # Whether it ends in an exception or a NaN, and not by turning negative or
    # growing past all use, as a sound formula may.
    broken = False
    # Whether it ends only because it has been followed no further.
    cut_short = False
    # Whether it is fitted to samples, and the relative error of those.
    fitted = False
    noise = 0.0

    def __call__(self, t: Values) -> Values:
        raise NotImplementedError

    def integral(self, t: Values) -> Values:
        """The integral from 0 to t."""
        raise NotImplementedError

    def queue(self, t: Values, wait: Values) -> tuple[Values, Values]:
        """Units demanded from t to t + wait, and the total time that they queue."""
        raise NotImplementedError

    def idle(self, start: Values, stop: Values) -> Array:
        """Whether nothing is demanded between two times, rounding of them aside."""
        inset = 1e-12 * stop
        return (
            self.queue(start + inset, np.maximum(stop - start - 2 * inset, 0))[0] <= 0
        )

    def wait_for(self, t: Values, units: Values, last: bool) -> Array:
        """The first or last wait after t in which this many units are demanded."""
        level = self.integral(np.minimum(t, self.end)) + units
        time = crossing(self.integral, level, self.end, last, slack=1e-14)
        return np.where((units <= 0) & (not last), 0.0, np.maximum(time - t, 0))

    def exceeds(self, level: Values) -> Array:
        """The first time at which the rate is above a level, or infinity."""
        times = np.union1d(self.edges, self.edges * (1 + 1e-9))
        times = times[times < self.end]
        peak = np.maximum.accumulate(self(times))

        def highest(t: Array) -> Array:
            return np.maximum(peak[times.searchsorted(t, "right") - 1], self(t))

        return crossing(highest, level, self.end, last=True)

    @property
    def end(self) -> Values:
        return LONGEST

    @property
    def known(self) -> Values:
        """The time up to which it was given."""
        return self.end

    def confirmed(self, until: float) -> bool:
        """Whether a closer look, up to this time, finds nothing that was missed."""
        return True

    @property
    def edges(self) -> Array:
        """Times from 0 to `end`, between which the rate is a polynomial."""
        return np.union1d([0.0, self.end], self.breaks[self.breaks < self.end])

    @property
    def spoils_all(self) -> bool:
        """Whether, as a decay rate, it ends because nothing survives any longer."""
        return False

    @property
    def why_it_ends(self) -> str:
        return "falls to zero"

    @property
    def breaks(self) -> Array:
        return np.empty(0)

    @property
    def kinks(self) -> Array:
        """The breaks at which a search should look."""
        return self.breaks


@dataclass(frozen=True, repr=False)
class Linear(Rate):
    a: Values
    b: float

    def __repr__(self) -> str:
        return f"linear({self.a!r}, {self.b!r})"

    def __call__(self, t: Values) -> Values:
        return self.a + self.b * t

    def integral(self, t: Values) -> Values:
        return (self.a + self.b / 2 * t) * t

    def queue(self, t: Values, wait: Values) -> tuple[Values, Values]:
        return self(t + wait / 2) * wait, self(t + wait / 3) * wait**2 / 2

    def wait_for(self, t: Values, units: Values, last: bool) -> Array:
        now = self(t)
        wait = 2 * units / (now + np.sqrt(now**2 + 2 * self.b * units))
        return np.where(units <= 0, 0.0, np.where(np.isnan(wait), np.inf, wait))

    def exceeds(self, level: Values) -> Array:
        return np.asarray((level - self.a) / self.b if self.b > 0 else np.inf)

    @property
    def end(self) -> Values:
        return min(self.a / -self.b, LONGEST) if self.b < 0 else LONGEST


@dataclass(frozen=True, repr=False)
class Weibull(Rate):
    alpha: float
    beta: float

    def __repr__(self) -> str:
        return f"weibull({self.alpha!r}, {self.beta!r})"

    def __call__(self, t: Values) -> Values:
        if self.alpha == 0:
            return 0.0 * t
        with np.errstate(divide="ignore"):
            return self.alpha * self.beta * np.power(t, self.beta - 1)

    def integral(self, t: Values) -> Values:
        return self.alpha * np.power(t, self.beta) if self.alpha else 0.0 * t


class Ceasing(Rate):
    """A decay that is known only so far, and is taken to cease there.

    That is the best that could happen to a long cycle. So an optimum within the known
    range holds whatever really follows, and any other is refused.
    """

    def __init__(self, given: Rate) -> None:
        self.given, self.cut_short, self.fitted = given, given.cut_short, given.fitted

    def integral(self, t: Values) -> Values:
        return self.given.integral(np.minimum(t, self.given.end))

    def confirmed(self, until: float) -> bool:
        return self.given.confirmed(until)

    @property
    def known(self) -> Values:
        return self.given.end

    @property
    def why_it_ends(self) -> str:
        return self.given.why_it_ends

    @property
    def breaks(self) -> Array:
        return np.append(self.given.breaks, self.given.end)

    @property
    def kinks(self) -> Array:
        return np.append(self.given.kinks, self.given.end)


def ahead(times: Array, start: Values, span: Values, most: int = 10**9) -> Array:
    """The rising ``times`` within ``span`` after each start, counted from that start.

    They run along a new first axis. Where there are few, the rest are ``span``.
    """
    start, span = np.broadcast_arrays(np.atleast_1d(start), span)
    first, last = times.searchsorted(start), times.searchsorted(start + span)
    index = np.add.outer(np.arange(min((last - first).max(), most)), first)
    return np.where(index < last, times.take(index, mode="clip") - start, span)


def linear(a: float, b: float) -> Callable[[Values], Values]:
    """A rate of demand or decay that follows a straight line, ``a + b*t``.

    Parameters
    ----------
    a : float
        The rate at time 0; not negative.
    b : float
        Its growth per unit time. If this is negative, no cycle may last past the
        time at which the rate reaches zero.

    Examples
    --------
    >>> linear(1000, 150)(0.5)
    1075.0
    """
    a, b = number("linear: a", a), as_float("linear: b", b)
    require("linear: b", b, abs(b) <= LARGEST, "finite")
    require("linear: b", b, a > 0 or b >= 0, "0 or more when a is 0")
    return Linear(a, b)


def weibull(alpha: float, beta: float) -> Callable[[Values], Values]:
    """The decay rate of a Weibull lifetime, ``alpha * beta * t**(beta - 1)``.

    The age ``t`` counts from the end of the item's ``fresh_period``, and not from the
    delivery. For a rate that counts from the delivery but acts only later, give
    ``decay=lambda t: weibull(alpha, beta)(t + fresh_period)``.

    Parameters
    ----------
    alpha : float
        The scale: a share ``exp(-alpha)`` of the goods survives one unit of time.
    beta : float
        The shape, above 0. The rate rises with age if this is above 1.

    Examples
    --------
    >>> float(weibull(0.08, 1.5)(0.25))
    0.06
    """
    beta = as_float("weibull: beta", beta)
    require("weibull: beta", beta, 0 < beta <= LARGEST, "a finite number above 0")
    return Weibull(number("weibull: alpha", alpha), beta)
