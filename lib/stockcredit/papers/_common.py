"""What the papers' modules share."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from .._common.checks import number, require
from .._common.types import Values
from .._common.warning import warn

Key = tuple[str, str, str]  # source, row, quantity
Printed = Mapping[Key, float]
_YEARLY = 0.02  # no rate of interest for a day or a week is as high


class Result(NamedTuple):
    """What a paper's formulas give in the place of one printed number.

    ``slack`` is how far the rounding of printed inputs can move it. ``faulty`` is
    what a named fault of method gives instead, and ``within`` how closely that can
    be known, if not to the printed digits. ``rests_on`` names the printed results
    that went into ``value``. ``stand_in`` says that the paper's equations have no
    solution, so that ``value`` is only the nearest thing to one.
    """

    value: float
    slack: float = 0.0
    faulty: float | None = None
    within: float = 0.0
    rests_on: tuple[Key, ...] = ()
    stand_in: bool = False


Row = tuple[str, str, Mapping[str, float | Result]]  # source, row, results by quantity
Rows = Iterator[Row]


def validate(parameters: object, positive: str, skip: str = "") -> None:
    """Check that every parameter is a number, 0 or more, and some are above 0."""
    for name, value in vars(parameters).items():
        if name != skip:
            allowed = number(name, value) > 0 or name not in positive.split()
            require(name, value, allowed, "a number above 0")


def check_type(p: object, kind: type) -> None:
    """Check that the data are those of the paper that is asked to use them."""
    if not isinstance(p, kind):
        given = f"{type(p).__module__}.{type(p).__name__}".removeprefix("builtins.")
        raise TypeError(f"the data must be {kind.__module__}.Parameters, not {given}")
    added = {*vars(p), *inspect.get_annotations(type(p))} - {*kind.__annotations__}
    if added:
        raise TypeError(
            f"the paper's formulas do not use {', '.join(sorted(added))}, so it would "
            "seem to have no effect. Write your model as a function of your own, and "
            'tabulate it with stockcredit.sensitivity: see the page "Your own paper"'
        )


def looks_like_days(time: float, *rates: float) -> bool:
    """Whether a time is too long to be in years, beside rates that look yearly."""
    return time >= 5 and max(rates) >= _YEARLY


def warn_of_units(p: object, times: str, rates: str) -> bool:
    """Warn, once, of rates that look like per cent and times that look like days.

    Returns whether it did, so that the odd answer that follows needs no second warning.
    """
    yearly = {name: getattr(p, name) for name in rates.split()}
    slips = [
        f"{name} is taken as {100 * rate:,g}% a year. For {rate:g}%, give {rate / 100:g}"
        for name, rate in yearly.items()
        if rate >= 1
    ]
    slips += [
        f"{name} is taken as {time:g} years, since the rates of interest are yearly. "
        f"For {time:g} days, give {time:g} / 365"
        for name in times.split()
        if looks_like_days(time := getattr(p, name), *yearly.values())
    ]
    if slips:
        warn(". ".join(slips))
    return bool(slips)


def warn_of_range(T: float, M: float, Ie: float, Ic: float, *doubts: str) -> None:
    """Warn, once, of what is odd in a cycle T and its terms, and of any other doubts."""
    odd = {
        "the paper assumes that Ie is no more than the rate charged": Ie > Ic and T > M,
        "M is over a year: for months, divide by 12": M > 1 and Ic >= _YEARLY,
        "the cycle lasts five years or more, so check the data": looks_like_days(T, Ic),
    }
    if words := ". ".join([*filter(odd.get, odd), *doubts]):
        warn(words)


def first_root(f: Callable[[Values], Values], what: str) -> float:
    """Where f first rises through zero, within 100 years."""
    x = np.geomspace(1e-5, 100, 400)
    with np.errstate(all="ignore"):
        y = f(x)
    rises = np.flatnonzero((y[:-1] < 0) & (y[1:] >= 0))
    if not len(rises):
        raise ValueError(
            f"{what} has no local minimum for these parameters, at any cycle from "
            f"{x[0]:g} to {x[-1]:g} years"
        )
    return float(brentq(f, x[rises[0]], x[rises[0] + 1], xtol=1e-14))


def slope(f: Callable[[Values], Values], x: Values) -> Values:
    """The derivative of a formula, free of cancellation, by a tiny imaginary step."""
    return np.imag(f(x + 1e-30j)) / 1e-30
