"""Majumder and Bera (2013): production, stock-driven demand and two-level credit."""

import math
import warnings
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

import stockcredit

from .._common.checks import require
from .._common.types import Values
from .._common.warning import warn
from ._common import Printed, Rows, check_type, first_root, slope, validate
from ._range import warn_of_units


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The data of Example 1."""

    c1: float = 150
    c2: float = 100
    c3: float = 50
    M: float = 0.5
    N: float = 0.01
    D: float = 1500
    k: float = 2000
    A: float = 700
    h: float = 15
    r: float = 4
    l: float = 200
    w: float = 0.0005
    e: float = 0.1
    Ie: float = 0.12
    Ic: float = 0.17
    Ib: float = 0.15
    alpha: float = 0.2
    theta: float = 0.2

    def __post_init__(self) -> None:
        validate(self, positive="D k")
        capacity = f"above the demand D = {self.D:g}, or production cannot keep up"
        require("k", self.k, self.k > self.D, capacity)
        require("N", self.N, self.N <= self.M, f"no longer than M = {self.M:g}")
        divisor = "at least 0.01, since the paper's formulas divide by its powers"
        require("alpha + theta", self.s, self.s >= 0.01, divisor)

    @property
    def s(self) -> float:
        """The rate at which each unit in stock drains it."""
        return self.alpha + self.theta

    @property
    def p(self) -> float:
        """The cost of making one unit."""
        return self.r + self.l / self.k + self.w * self.k + self.e * math.sqrt(self.k)


class Solution(NamedTuple):
    T: float
    Z: float
    case: int


# fmt: off
EXAMPLES = {
    1: Parameters(),
    2: Parameters(M=2.5, D=1000, k=2500, A=2000, h=10, w=0.05, alpha=0.1, theta=0.1),
    3: Parameters(c1=136, c3=30, M=2.1, N=1.07, D=2000, k=2500, A=2800, h=10, l=100,
                  w=0.05, Ie=0.15, Ic=0.2, Ib=0.12, alpha=0.1, theta=0.1),
}
# fmt: on


def t1(x: Parameters, T: Values) -> Values:
    """When production stops: eq. (7)."""
    return np.log(1 + x.D / x.k * np.expm1(x.s * T)) / x.s


def shortest_cycle(x: Parameters) -> float:
    """The cycle whose bill for raw material is just the part payment A."""
    require("r", x.r, x.r > 0, "above 0 for a bill to exist")
    return math.log1p(x.k / x.D * math.expm1(x.s * x.A / (x.r * x.k))) / x.s


def case(x: Parameters, T: Values) -> Values:
    """1 if M <= T, 2 if N <= T < M, and 3 if T < N."""
    return 1 + np.less(np.real(T), x.M) + np.less(np.real(T), x.N)


def terms(x: Parameters, T: Values) -> dict[str, Values]:
    """The yearly cost terms of section 3, in the case to which T belongs."""
    D, s, M = x.D, x.s, x.M
    held = (x.k * t1(x, T) - D * T) / s
    shown = x.alpha * D / s**2 * np.exp(s * T)

    def sold(t: Values) -> Values:  # by time t, as if the stock were q2 throughout
        return x.theta * D * t / s - shown * np.expm1(-s * t)

    def banked(t: Values) -> Values:  # the integral of sold
        return x.theta * D * t**2 / (2 * s) + shown * (t + np.expm1(-s * t) / s)

    which = case(x, T)
    first, last = np.where(which == 3, T, x.N), np.where(which == 1, M, T)
    earning = (
        banked(last) - banked(first) + sold(T) * (M - np.where(which == 3, x.N, last))
    )
    financed = D / s**2 * (np.expm1(s * (T - last)) - s * (T - last))
    return {
        "ordering and set-up": (x.c2 + x.c3) / T,
        "holding": x.h * held / T,
        "deterioration": x.r * held / T,
        "production": x.p * x.k * t1(x, T) / T,
        "interest payable": x.r * x.Ic * financed / T,
        "interest earned": -x.Ie * x.c1 * earning / T,
        "part payment": x.A * x.Ib + x.Ie * x.A / T,
    }


def Z(x: Parameters, T: Values) -> Values:
    """The yearly cost: eqs. (8) to (11)."""
    return sum(terms(x, T).values())


def dZ(x: Parameters, T: Values) -> Values:
    """Its derivative: eqs. (12) to (14)."""
    return slope(lambda T: Z(x, T), T)


def procedure(x: Parameters) -> Solution:
    """The first local minimum of Z, which solves eq. (15), (16) or (17)."""
    check_type(x, Parameters)
    warned = warn_of_units(x, times="M", rates="Ie Ic Ib")
    T = first_root(lambda T: dZ(x, T), "Z")
    made, q2 = x.k * t1(x, T), x.D / x.s * np.expm1(x.s * T)
    too_long = T > 10 or q2 > 2 * made  # interest is simple, and counts q2 from time 0
    faults = {
        f"the price c1 is not above the unit cost p = {x.p:.5g}": x.c1 <= x.p,
        "the part payment A is more than a whole run costs to make": x.p * made < x.A,
        "interest earned on the price makes the cost negative": Z(x, T) < 0,
        f"a cycle of {T:.3g} years is too long for its rule of interest": too_long,
    }
    if not warned and (causes := [cause for cause, found in faults.items() if found]):
        warn(f"these data are outside the paper's range: {'; '.join(causes)}")
    return Solution(T, float(Z(x, T)), int(case(x, T)))


def tables(x: Parameters) -> dict[str, pd.DataFrame]:
    """The paper prints no tables. `stockcredit.sensitivity` makes one."""
    check_type(x, Parameters)
    return {}


def as_item(x: Parameters, *, bounded: bool | None = None) -> "stockcredit.Item":
    """The repaired version of the model, in which A is borrowed until time M.

    It holds only from `shortest_cycle` on, where the bill for raw material is at least
    A. If ``bounded``, its ``min_order`` keeps `solve` to those cycles. If that is left
    out, a warning says so when the least cost lies below them. It is for cost and profit
    only: an item's value would put the whole of p on credit, and not just r.
    """
    check_type(x, Parameters)
    least = x.A / x.r if x.r else 0
    item = stockcredit.Item(
        demand=x.D,
        order_cost=x.c2 + x.c3 + x.A * x.Ib * x.M,
        unit_cost=x.p,
        holding_cost=x.h,
        price=x.c1,
        decay=x.theta,
        stock_effect=x.alpha,
        production_rate=x.k,
        credit_period=x.M,
        customer_credit=x.N,
        earn_rate=x.Ie,
        charge_rate=x.Ic * x.r / x.p,  # only the raw material is bought on credit
        min_order=least if bounded else 0,
    )
    if bounded is None and least:
        with warnings.catch_warnings(action="ignore"):
            try:
                best = stockcredit.solve(item, "cost")
            except ValueError:
                return item
        if best.quantity < least:
            warn(
                f"this item holds only for cycles of {shortest_cycle(x):.3g} or more, "
                f"whose bill is at least A, but its least cost is at {best.cycle:.3g}. "
                "Pass bounded=True to keep to those cycles, or False to allow all"
            )
    return item


def recompute(printed: Printed) -> Rows:
    """Every result that the paper prints."""
    for n, x in EXAMPLES.items():
        best = procedure(x)
        yield f"Example {n}", "optimum", {"T": best.T, "Z": best.Z}
