"""Chang, Dye and Chuang (2002): any rising rate of decay."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import pandas as pd
from scipy.integrate import quad

import stockcredit

from .._common.checks import as_float, number, require
from .._common.types import Values
from ._common import Printed, Result, Rows, check_type, first_root, slope, validate
from ._range import warn_of_range, warn_of_units
from ._tables import Line, computed, tabulated

Powers = tuple[tuple[float, float], ...]

ACROSS = "M"  # the parameter that runs across the printed tables
_SAFE_DECAY = 0.05  # the g(T) up to which the series is within 1% of the costs paid


def linear_g(a: float, b: float) -> Powers:
    """g(t) for the decay rate a + b t."""
    return (number("a", a), 1), (number("b", b) / 2, 2)


def weibull_g(alpha: float, beta: float) -> Powers:
    """g(t) for the decay rate alpha beta t**(beta - 1)."""
    require("beta", beta, number("beta", beta) > 0, "a number above 0")
    return ((number("alpha", alpha), beta),)


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The data of both examples. g(t) is the sum of alpha t**beta over its pairs."""

    g: Powers
    R: float = 1000
    A: float = 250
    P: float = 100
    h: float = 20
    Ie: float = 0.13
    Ir: float = 0.15
    M: float = 30 / 365

    def __post_init__(self) -> None:
        validate(self, positive="R A", skip="g")
        try:
            sound = all(
                math.isfinite(as_float("g", a) + as_float("g", b)) for a, b in self.g
            )
        except (TypeError, ValueError):
            sound = False
        if not sound:
            raise TypeError(
                "g must be linear_g(a, b), weibull_g(alpha, beta) or pairs of finite "
                f"numbers, not {self.g!r}"
            )


class Solution(NamedTuple):
    T: float
    V: float
    case: int


EXAMPLES = {1: Parameters(g=linear_g(0.08, 0.1)), 2: Parameters(g=weibull_g(0.08, 1.5))}


def _held(p: Parameters, x: float, T: Values) -> Values:
    """The integral of I / R from x to T, to first order in g."""
    return (T - x) ** 2 / 2 + sum(
        alpha * beta * (T ** (2 + beta) - x ** (2 + beta)) / ((1 + beta) * (2 + beta))
        - alpha * x * T * (T**beta - x**beta) / (1 + beta)
        for alpha, beta in p.g
    )


def _without_interest(p: Parameters, T: Values) -> Values:
    spoiled = sum(alpha * T ** (1 + beta) / (1 + beta) for alpha, beta in p.g)
    return p.A + p.h * p.R * _held(p, 0, T) + p.P * p.R * spoiled


def V1(p: Parameters, T: Values) -> Values:
    """Series cost per year for T > M: eqs. (11) and (14)."""
    interest = p.P * p.R * (p.Ir * _held(p, p.M, T) - p.Ie * p.M**2 / 2)
    return (_without_interest(p, T) + interest) / T


def V2(p: Parameters, T: Values) -> Values:
    """Series cost per year for T <= M: eqs. (12) and (15)."""
    return _without_interest(p, T) / T - p.P * p.R * p.Ie * (p.M - T / 2)


def f(p: Parameters) -> float:
    """The sign test, negative in case 1: eqs. (13) and (16)."""
    decay = sum(
        alpha * beta * p.M ** (1 + beta) * (p.h * p.M / (2 + beta) + p.P / (1 + beta))
        for alpha, beta in p.g
    )
    return -p.A + p.R * ((p.h + p.P * p.Ie) * p.M**2 / 2 + decay)


def f_undifferentiated(p: Parameters) -> float:
    """Eq. (16) with the decay terms' coefficients left as they are in the cost."""
    ((alpha, beta),) = p.g
    decay = (
        alpha * p.M ** (1 + beta) * (p.h * p.M * beta / (2 + beta) + p.P) / (1 + beta)
    )
    return f(replace(p, g=())) + p.R * decay


def procedure(p: Parameters) -> Solution:
    """Choose the case by the sign of f(M), eq. (7), and solve dV/dT = 0."""
    check_type(p, Parameters)
    warned = warn_of_units(p, times="M", rates="Ie Ir")
    case, V = (1, V1) if f(p) < 0 else (2, V2)
    T = first_root(lambda T: slope(lambda T: V(p, T), T), f"V{case}")
    doubts = []
    if any(alpha < 0 or (alpha and beta < 1) for alpha, beta in p.g):
        doubts.append("the paper assumes a decay rate that is positive and never falls")
    if sum(alpha * T**beta for alpha, beta in p.g) > _SAFE_DECAY:
        doubts.append("so much spoils in a cycle that the series understates the cost")
    if not warned:
        warn_of_range(T, p.M, p.Ie, p.Ir, *doubts)
    return Solution(T, float(V(p, T)), case)


def exact_cost(p: Parameters, T: float) -> float:
    """C1 / T or C2 / T from the integrals of section 3, with no series."""

    def g(t: float) -> float:
        return sum(alpha * t**beta for alpha, beta in p.g)

    def stock(t: float) -> float:
        return p.R * quad(lambda u: math.exp(g(u) - g(t)), t, T, epsabs=1e-13)[0]

    u = min(p.M, T)
    cost = p.A + p.h * quad(stock, 0, T)[0] + p.P * (stock(0) - p.R * T)
    cost += p.P * p.Ir * quad(stock, u, T)[0] - p.P * p.Ie * p.R * u * (p.M - u / 2)
    return cost / T


def table(number: int) -> dict[tuple[float, float, int], Parameters]:
    """The parameters of Table 1 or 2, by the two of decay and M in days."""
    g, first, second = {
        1: (linear_g, (0, 0.04, 0.08, 0.12), (0.05, 0.1, 0.15, 0.2)),
        2: (weibull_g, (0.04, 0.08, 0.12), (1, 1.25, 1.5, 2)),
    }[number]
    grid = product(first, second, (15, 30, 45))
    return {(x, y, days): Parameters(g=g(x, y), M=days / 365) for x, y, days in grid}


def _lines() -> Iterator[Line]:
    for n, (first, second) in {1: ("a", "b"), 2: ("alpha", "beta")}.items():
        for (x, y, days), p in table(n).items():
            row = f"{first}={x:.2f}, {second}={y:.2f}, M={days}/365"
            yield Line(f"Table {n}", row, "T V", procedure, {"g": p.g, "M": p.M})


def tables(p: Parameters) -> dict[str, pd.DataFrame]:
    """Tables 1 and 2. Decay and M take their printed values; the rest come from p."""
    check_type(p, Parameters)
    return tabulated(p, _lines(), ACROSS)


def as_item(p: Parameters) -> "stockcredit.Item":
    """The same data in the general model."""
    check_type(p, Parameters)
    rates = [stockcredit.weibull(*term) for term in p.g]
    if [beta for _, beta in p.g] == [1, 2]:
        rates = [stockcredit.linear(p.g[0][0], 2 * p.g[1][0])]
    return stockcredit.Item(
        demand=p.R,
        order_cost=p.A,
        unit_cost=p.P,
        holding_cost=p.h,
        decay=rates[0] if len(rates) == 1 else lambda t: sum(rate(t) for rate in rates),
        credit_period=p.M,
        earn_rate=p.Ie,
        charge_rate=p.Ir,
    )


def recompute(printed: Printed) -> Rows:
    """Every result that the paper prints."""
    for n, p in EXAMPLES.items():
        T, V, _ = procedure(p)
        sign = Result(f(p), faulty=f_undifferentiated(p) if n == 2 else None)
        yield f"Example {n}", "optimum", {"f(M)": sign, "T": T, "V": V}
    yield from computed(EXAMPLES[1], _lines())
