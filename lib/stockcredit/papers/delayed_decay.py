"""A fresh period, two rates of demand and a backlog, as published, slips included."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize, minimize_scalar

import stockcredit

from .._common.minimum import minimise
from .._common.types import Array, Values
from .._common.warning import warn
from ._common import Printed, Result, Rows, check_type, slope, validate
from ._range import warn_of_units
from ._tables import Line, tabulated

STALL_TOLERANCE = 0.01  # years: the valley in which a solver stalls is long and flat
_STALL_EXCESS = 1e-5  # the share by which a stalled gradient may exceed the shortest
_SHORTEST, _LONGEST = 1e-4, 10  # years: the cycles among which a root is sought
_FRESH = "t1 is less than td, where the paper's formulas for the stock do not hold"


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The data of Example 3."""

    k: float = 450
    s: float = 50
    c: float = 40
    D1: float = 1000
    D2: float = 400
    h: float = 0.14
    M: float = 0.0384
    td: float = 0.0767
    Ic: float = 0.04
    Ie: float = 0.11
    theta: float = 0.5
    c2: float = 30
    delta: float = 15

    def __post_init__(self) -> None:
        validate(self, positive="k c D1 D2 theta c2 delta")

    @property
    def B(self) -> float:
        """The shortage costs B (T - t1)**2 / 2 a cycle: eq. (12)."""
        return self.c2 * self.delta * self.D2

    @property
    def long_case(self) -> str:
        """The case of a cycle that outlasts both M and td."""
        return "1.3" if self.M <= self.td else "2.3"


class Solution(NamedTuple):
    """The paper's answer. ``note`` says so if its formulas do not hold there."""

    t1: float
    T: float
    TC: float
    Q: float
    case: str
    note: str


# fmt: off
EXAMPLES = {
    1: Parameters(k=100, s=45, c=40, D1=2000, D2=500, h=0.2, M=0.0658, Ic=0.12, Ie=0.3,
                  theta=0.4),
    2: Parameters(k=60, c=45, D1=1500, h=0.2, Ic=0.13, theta=0.1),
    3: Parameters(),
    4: Parameters(k=200, s=60, c=50, D1=2000, D2=1000, h=0.12, M=0.0959, td=0.0384,
                  theta=0.2),
    5: Parameters(k=140, s=60, c=50, D1=2000, D2=1500, h=0.1, M=0.0767, td=0.0384,
                  Ic=0.13, theta=0.1),
}
TABLES: dict[int, dict[str, tuple[float, ...]]] = {
    1: {"delta": (15, 25, 30, 35, 40, 45, 55, 70)},
    2: {"c2": (30, 35, 45, 60, 70)},
    3: {"k": (450, 500, 550, 650), "D1": (1000, 1500, 2000, 2500),
        "D2": (400, 800, 1200, 1600), "M": (0, 14, 19, 24, 27),
        "theta": (0.15, 0.25, 0.35, 0.5, 0.75), "td": (28, 33, 38, 43)},
}
# fmt: on


def _change(name: str, value: float) -> dict[str, float]:
    if (name, value) in (("M", 14), ("td", 28)):  # the example's own, rounded, values
        return {name: getattr(EXAMPLES[3], name)}
    return {name: value / 365 if name in ("M", "td") else value}


def varied(name: str, value: float) -> Parameters:
    """Example 3 with one change. M and td are in days, as in Table 3."""
    return replace(EXAMPLES[3], **_change(name, value))


def _lines() -> Iterator[Line]:
    for n, table in TABLES.items():
        for name, values in table.items():
            for value in values:
                row, change = f"parameter={name}, value={value:g}", _change(name, value)
                yield Line(f"Table {n}", row, "t1 T TC Q", procedure, change)


def rows() -> dict[tuple[str, str], Parameters]:
    """The parameters of every printed row, by source and row."""
    examples = {(f"Example {n}", "optimum"): p for n, p in EXAMPLES.items()}
    return examples | {
        (line.source, line.row): replace(EXAMPLES[3], **line.changes)
        for line in _lines()
    }


def tables(p: Parameters) -> dict[str, pd.DataFrame]:
    """Tables 1 to 3, with p in the place of Example 3, by `procedure`.

    The parameter that a row varies takes its printed value, with M and td in days.
    """
    check_type(p, Parameters)
    return tabulated(p, _lines())


def Id(p: Parameters, t1: Values) -> Values:
    """The stock when decay sets in: eq. (4)."""
    return p.D2 / p.theta * np.expm1(p.theta * (t1 - p.td))


def Q(p: Parameters, t1: Values, T: Values) -> Values:
    """The order quantity: eq. (3)."""
    return p.D1 * p.td + Id(p, t1) + p.D2 * p.delta * (T - t1)


def _held(p: Parameters, a: float, t1: Values) -> Values:
    """The integral of I from a to t1."""
    if a < p.td:
        return _held(p, p.td, t1) + (p.td - a) * (Id(p, t1) + p.D1 * (p.td - a) / 2)
    return p.D2 / p.theta**2 * (np.expm1(p.theta * (t1 - a)) - p.theta * (t1 - a))


def _timed(p: Parameters, x: Values, late: bool) -> Values:
    """The integral of t D(t) from 0 to x, for x after td or before it."""
    return (p.D1 * p.td**2 + p.D2 * (x**2 - p.td**2)) / 2 if late else p.D1 * x**2 / 2


def TC(p: Parameters, t1: Values, T: Values, case: str = "") -> Values:
    """Cost per year, eqs. (14) to (16) and (18) to (20); by default in the long case."""
    case = case or p.long_case
    if case in ("1.1", "1.2", "2.1"):
        stock = p.c * p.h * p.D1 * T**2 / 2  # eq. (6)
    elif case in ("1.3", "2.2", "2.3"):
        lost = Id(p, t1) - p.D2 * (T - p.td)  # eq. (5), which has T in place of t1
        stock = p.c * lost + p.c * p.h * _held(p, 0, t1)
    else:
        raise ValueError(f"case must be one of 1.1 to 1.3 or 2.1 to 2.3, not {case!r}")

    financed, earning = 0.0, _timed(p, p.M, late=case == "2.3")
    if case in ("1.1", "2.1"):
        earning = _timed(p, T, late=False) + p.D1 * T * (p.M - T)
    elif case == "2.2":
        earning = _timed(p, T, late=True) + (p.D1 * p.td + p.D2 * (T - p.td)) * (
            p.M - T
        )
    elif case == "1.2":
        financed = (T - p.M) * (p.D1 * (p.td - (T + p.M) / 2) + Id(p, t1))  # eq. (8)
    else:
        financed = _held(p, p.M, t1)  # eqs. (9) and (10)
    interest = p.c * p.Ic * financed - p.s * p.Ie * earning
    return (p.k + stock + interest + p.B * (T - t1) ** 2 / 2) / T


def gradient(p: Parameters, t1: Values, T: Values, case: str = "") -> Array:
    """The two partial derivatives of TC: eqs. (21) to (44)."""
    return np.array(
        [slope(lambda x: TC(p, x, T, case), t1), slope(lambda x: TC(p, t1, x, case), T)]
    )


def G(p: Parameters, t1: Values) -> Values:
    """In the long case, T TC = G(t1) - c D2 T + B (T - t1)**2 / 2."""
    return TC(p, t1, 1.0) + p.c * p.D2 - p.B * (1 - t1) ** 2 / 2


def N0(p: Parameters) -> float:
    """In the long case, TC has a stationary point if and only if this is positive."""
    return float(
        minimize_scalar(lambda t1: G(p, t1) + p.B * t1**2 / 2, (-0.1, 0.1)).fun
    )


def _best_t1(p: Parameters, T: float, case: str) -> float:
    """Where the slope in t1 is zero, or NaN. It may be negative, or beyond T."""

    def rise(t1: float) -> float:
        return float(slope(lambda x: TC(p, x, T, case), t1))

    # Walk outward from where decay has not begun, since far past it exp overflows.
    near = min(T, p.td)
    sign = 1 if rise(near) < 0 else -1
    for stride in 2.0 ** np.arange(-7, 14):
        far = near + sign * stride
        if sign * rise(far) >= 0:
            return brentq(rise, near, far, xtol=1e-14)
        near = far
    return np.nan


@np.errstate(all="ignore")
def _root(
    p: Parameters, case: str, low: float, high: float
) -> tuple[float, float] | None:
    def condition(T: float) -> float:
        t1 = _best_t1(p, T, case)
        return float(slope(lambda x: TC(p, t1, x, case), T))

    if not (low < high and condition(low) < 0 < condition(high)):
        return None
    T = brentq(condition, low, high, xtol=1e-14)
    return _best_t1(p, T, case), T


def stationary(p: Parameters, case: str = "") -> tuple[float, float] | None:
    """The (t1, T) at which the gradient vanishes, or None if there is none."""
    return _root(p, case, _SHORTEST, _LONGEST)


def _caveat(p: Parameters, case: str, t1: float, T: float) -> str:
    if t1 > T * (1 + 1e-9):
        return "t1 is beyond T, so the stock would outlast its cycle"
    if t1 < p.td:
        return _FRESH
    if t1 < p.M and case == "2.3":
        return "t1 is less than M, where the paper's formulas for interest do not hold"
    if TC(p, t1, T, case) < 0:
        return "the cost is negative, from interest earned or miscounted spoilage (E1)"
    return ""


def _solution(p: Parameters, case: str, t1: float, T: float) -> Solution:
    note = _caveat(p, case, t1, T)
    return Solution(t1, T, float(TC(p, t1, T, case)), float(Q(p, t1, T)), case, note)


def _steps(p: Parameters) -> Solution:
    cases = [p.long_case[:-1] + digit for digit in "123"]
    edges = np.clip([0, *sorted((p.M, p.td)), np.inf], _SHORTEST, _LONGEST)
    for case, low, high in zip(cases, edges, edges[1:], strict=False):
        if root := _root(p, case, low, high):
            return _solution(p, case, *root)
    found = []
    for case in reversed(cases):
        if not (root := stationary(p, case)):
            raise ValueError(
                "the paper's method finds no answer: no case has a root in its own range, "
                f"and the equations of case {case} have no solution with a cycle of up "
                f"to {_LONGEST} years"
            )
        found.append(_solution(p, case, *root))
    return min(found, key=lambda solution: solution.TC)._replace(
        note="no case has its root in its own range, so this cost is that of no real policy"
    )


def procedure(p: Parameters) -> Solution:
    """Steps 1 to 9: the first case whose stationary point lies in its own range.

    If there is none, the cheapest of the three points is taken, as in Steps 5 and 9.
    A ``note`` is also given as an `InputWarning`, unless the cycle ends while the goods
    are fresh and its order is within a tenth of its demand, as in Example 1.

    Raises
    ------
    ValueError
        If the steps need the solution of equations that have none, as they do in
        Examples 2 to 5.
    """
    check_type(p, Parameters)
    warned = warn_of_units(p, times="M td", rates="Ie Ic h")
    found = _steps(p)
    close = found.T <= p.td and abs(found.Q / (p.D1 * found.T) - 1) < 0.1
    if found.note and not warned and not (close and found.note == _FRESH):
        warn(found.note)
    return found


@lru_cache(maxsize=64)
def least_gradient(p: Parameters) -> tuple[float, float]:
    """Where the gradient of the long case is shortest, though not zero."""

    def length(x: Array) -> float:
        return float(np.hypot(*gradient(p, x[0], x[0] + x[1])))

    start = 0.5, p.c * p.D2 / p.B
    t1, wait = minimize(length, start, method="Nelder-Mead", tol=1e-7).x
    return float(t1), float(t1 + wait)


def feasible_minimum(p: Parameters) -> tuple[float, float]:
    """The lowest point of the long case's TC among the policies that it describes."""

    def best_T(t1: Values) -> Values:
        return np.sqrt(t1**2 + 2 * np.maximum(G(p, t1), 0) / p.B)

    low = max(p.M, p.td)
    t1, _ = minimise(
        lambda t1: TC(p, t1, best_T(t1)), low, 10, np.geomspace(low, 10, 40)
    )
    return float(t1), float(best_T(t1))


def as_item(p: Parameters) -> "stockcredit.Item":
    """The same data in the general model, where all of the backlog waits.

    No share can exceed 1, so delta is kept as what it is in the cost: a factor of c2.
    """
    check_type(p, Parameters)
    return stockcredit.Item(
        demand=stockcredit.step(p.D1, p.D2, at=p.td),
        order_cost=p.k,
        unit_cost=p.c,
        holding_cost=p.c * p.h,
        price=p.s,
        decay=p.theta,
        fresh_period=p.td,
        shortage_cost=p.c2 * p.delta,
        credit_period=p.M,
        earn_rate=p.Ie,
        charge_rate=p.Ic,
        interest="elapsed",
    )


def policy(printed: Printed, source: str, row: str) -> tuple[float, float]:
    """The (t1, T) at which a printed row was priced, with two slips of t1 undone."""
    return _stockout(printed, source, row).value, printed[source, row, "T"]


def _stockout(printed: Printed, source: str, row: str) -> Result:
    """The t1 of a printed row: as printed, or as the row's other numbers require."""
    t1, T, order = ((source, row, quantity) for quantity in ("t1", "T", "Q"))
    if row == "parameter=delta, value=15":  # Example 3 itself
        t1 = "Example 3", "optimum", "t1"
    elif row == "parameter=k, value=550":  # printed with six decimals, and not seven
        p, cycle = varied("k", 550), printed[T]
        root = brentq(lambda x: Q(p, x, cycle) - printed[order], 0, cycle, xtol=1e-14)
        return Result(round(root, 7), rests_on=(T, order))
    return Result(printed[t1], rests_on=(t1,))


def _stall(p: Parameters, t1: float, T: float) -> tuple[float, float] | None:
    """The point of shortest gradient, if (t1, T) cannot be told from it."""
    least = least_gradient(p)
    here, there = (np.hypot(*gradient(p, *point)) for point in ((t1, T), least))
    near = np.abs(np.subtract((t1, T), least)).max() <= STALL_TOLERANCE
    return least if near and here <= there * (1 + _STALL_EXCESS) else None


def _times(p: Parameters, case: str, t1: float, T: float) -> list[Result]:
    """What the paper's equations give in the place of a printed t1 and T."""
    if root := stationary(p, case):
        return [Result(x) for x in root]
    stall = _stall(p, t1, T) or (None, None)
    return [
        Result(x, faulty=faulty, within=STALL_TOLERANCE, stand_in=True)
        for x, faulty in zip(feasible_minimum(p), stall, strict=True)
    ]


def recompute(printed: Printed) -> Rows:
    """Every result that the paper prints; TC and Q are taken at the printed policy."""
    for (source, row), p in rows().items():
        case = "1.2" if source == "Example 1" else p.long_case
        stockout = _stockout(printed, source, row)
        t1, T = stockout.value, printed[source, row, "T"]
        results = dict(zip(("t1", "T"), _times(p, case, t1, T), strict=True))
        if t1 != printed[source, row, "t1"]:
            results["t1"] = stockout
        times = (source, row, "t1"), (source, row, "T")
        # The printed times have seven decimals.
        slack = 5e-8 * np.abs(gradient(p, t1, T, case)).sum()
        results["TC"] = Result(TC(p, t1, T, case), slack, rests_on=times)
        results["Q"] = Result(Q(p, t1, T), rests_on=times)
        yield source, row, results
