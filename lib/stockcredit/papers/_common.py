"""What the papers' modules share."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from .._common.checks import number, require
from .._common.types import Values

Key = tuple[str, str, str]  # source, row, quantity
Printed = Mapping[Key, float]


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
