"""Mahata: constant decay, and demand a + b t."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

import stockcredit

from .._common.types import Values
from ._common import Printed, Rows, check_type, first_root, slope, validate
from ._range import warn_of_range, warn_of_units
from ._tables import Line, by_per_cent, computed, tabulated

_CHANGES = 50, 20, -20, -50  # per cent, in Table 1
_UNIT_COSTS = {2: 20, 3: 40, 4: 200}  # by table


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The data of Example 1, in the examples' symbols: s is the cost of an order."""

    a: float = 1000
    b: float = 150
    hp: float = 0.12
    Ie: float = 0.13
    Ip: float = 0.15
    p: float = 20
    s: float = 200
    theta: float = 0.2
    M: float = 0.25

    def __post_init__(self) -> None:
        validate(self, positive="a p s")
        if self.theta < 1e-3:
            raise ValueError(
                f"theta must be at least 0.001, not {self.theta:g}: the paper's formulas "
                "divide by its cube. stockcredit.solve takes any rate"
            )


class Solution(NamedTuple):
    T: float
    C: float
    q: float
    case: int


EXAMPLES = {
    1: Parameters(),
    2: Parameters(theta=0.01),
    3: Parameters(p=40),
    4: Parameters(a=1300, b=100, Ip=0.5, Ie=0.01, s=97, p=40, M=0.09, theta=0.3),
}


def stock(x: Parameters, t: Values, T: Values) -> Values:
    """I(t), eq. (4); I(0) is the order quantity, eq. (5)."""
    k = x.a - x.b / x.theta
    return (np.exp(x.theta * (T - t)) * (k + x.b * T) - (k + x.b * t)) / x.theta


def _held(x: Parameters, t: float, T: Values) -> Values:
    """The integral of I from t to T: the bracket of eqs. (7) and (8)."""
    k = x.a - x.b / x.theta
    grown = (k + x.b * T) * np.expm1(x.theta * (T - t)) / x.theta
    return (grown - (T - t) * (k + x.b * (T + t) / 2)) / x.theta


def _without_interest(x: Parameters, T: Values) -> Values:
    spoiled = stock(x, 0, T) - (x.a + x.b * T / 2) * T  # eq. (6)
    return (x.s + x.p * spoiled + x.p * x.hp * _held(x, 0, T)) / T


def C1(x: Parameters, T: Values) -> Values:
    """Cost per year for T > M: eq. (10), with bT/3 in the interest earned."""
    charged = x.p * x.Ip * _held(x, x.M, T) / T
    return _without_interest(x, T) + charged - x.p * x.Ie * T * (x.a / 2 + x.b * T / 3)


def C2(x: Parameters, T: Values) -> Values:
    """Cost per year for T < M: eq. (15)."""
    earning = (x.b * x.M - x.a) * T / 2 - x.b * T**2 / 6 + x.a * x.M
    return _without_interest(x, T) - x.p * x.Ie * earning


def candidate(x: Parameters, case: int) -> Solution:
    """The root of eq. (13) or (16), in its own range or not; for case 3, T = M."""
    C = partial({1: C1, 2: C2, 3: C2}[case], x)
    T = x.M if case == 3 else first_root(partial(slope, C), f"C{case}")
    return Solution(T, float(C(T)), float(stock(x, 0, T)), case)


def procedure(x: Parameters) -> Solution:
    """Steps 1 to 4: the cheapest candidate that lies in its own case."""
    check_type(x, Parameters)
    warned = warn_of_units(x, times="M", rates="hp Ie Ip")
    roots = candidate(x, 1), candidate(x, 2)
    valid = [root for root in roots if (root.T >= x.M) == (root.case == 1)]
    best = min(valid or [candidate(x, 3)], key=lambda solution: solution.C)
    if not warned:
        warn_of_range(best.T, x.M, x.Ie, x.Ip)
    return best


def sensitivity() -> dict[tuple[str, int], Parameters]:
    """The parameters of Table 1: Example 3, with one changed by some per cent."""
    base = EXAMPLES[3]
    changes = by_per_cent(base, vars(base), _CHANGES)
    return {key: replace(base, **change) for key, change in changes.items()}


def table(number: int) -> dict[tuple[float, float], Parameters]:
    """The parameters of Table 2, 3 or 4, by M and theta."""
    p = _UNIT_COSTS[number]
    grid = product((0, 0.05, 0.1), (0.01, 0.1, 0.2))
    return {(M, theta): Parameters(p=p, M=M, theta=theta) for M, theta in grid}


def as_item(
    x: Parameters,
    *,
    interest: Literal["balance", "elapsed", "whole-cycle"] = "whole-cycle",
) -> "stockcredit.Item":
    """The same data in the general model.

    By default it counts interest earned as the paper does, so `solve` can only agree
    with `procedure`. To learn what the paper's cycle costs a shop that settles its
    account at M, pass ``interest="balance"``. The item fixes h = p hp, so a change to
    its ``unit_cost``, unlike one to p, leaves the holding cost as it is.
    """
    check_type(x, Parameters)
    return stockcredit.Item(
        demand=stockcredit.linear(x.a, x.b),
        order_cost=x.s,
        unit_cost=x.p,
        holding_cost=x.p * x.hp,
        decay=x.theta,
        credit_period=x.M,
        earn_rate=x.Ie,
        charge_rate=x.Ip,
        interest=interest,
    )


def _both(x: Parameters) -> dict[str, float]:
    """Both candidates, and the order and case of the one that is chosen."""
    long, short = candidate(x, 1), candidate(x, 2)
    _, _, q, case = procedure(x)
    return dict(T1=long.T, C1=long.C, T2=short.T, C2=short.C, q=q, case=case)


def _lines(base: Parameters) -> Iterator[Line]:
    for (name, change), changes in by_per_cent(base, vars(base), _CHANGES).items():
        row = f"parameter={name}, change={change:+}%"
        yield Line("Table 1", row, "T1 C1 T2 C2 case", _both, changes)
    for n, p in _UNIT_COSTS.items():
        for M, theta in table(n):
            row = f"M={M:.2f}, theta={theta:.2f}"
            changes = {"p": p, "M": M, "theta": theta}
            yield Line(f"Table {n}", row, "T C q case", procedure, changes)


def tables(x: Parameters) -> dict[str, pd.DataFrame]:
    """Tables 1 to 4, with x in the place of Example 3.

    In Tables 2 to 4, p, M and theta take their printed values.
    """
    check_type(x, Parameters)
    return tabulated(x, _lines(x))


def recompute(printed: Printed) -> Rows:
    """Every result that the paper prints."""
    for n in (1, 2, 3):
        yield f"Example {n}", "optimum", _both(EXAMPLES[n])
    both, at_M = _both(EXAMPLES[4]), candidate(EXAMPLES[4], 3)
    yield "Example 4", "optimum", both | {"C(M)": at_M.C, "q": at_M.q}
    yield from computed(EXAMPLES[3], _lines(EXAMPLES[3]))
