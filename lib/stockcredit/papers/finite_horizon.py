"""n cycles over a finite horizon, with a fresh period, rising demand and backlog.

The paper likens ``td = M = 0`` to the model of Bhunia and Maiti, whom it dates both 1995
and 1999, and ``td = b = 0`` to that of Chang et al. (2002).
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

import stockcredit

from .._common.checks import require
from .._common.minimum import minimise
from .._common.types import Values
from .._common.warning import warn
from ._common import Printed, Result, Rows, check_type, validate
from ._range import looks_like_days, warn_of_units
from ._tables import Line, by_per_cent, computed, tabulated

MOST_CYCLES = 1000
_LARGEST_GROWTH = 600  # e to a much higher power overflows
_VARIED, _CHANGES = ("a", "b", "M", "td"), (40, 20, -20, -40)  # in Table 3


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The data of Example 1."""

    a: float = 3000
    b: float = 1800
    theta: float = 0.1
    H: float = 1
    td: float = 15 / 365
    S: float = 100
    Ch: float = 3
    Cd: float = 7
    Cs: float = 6
    Cp: float = 8
    P: float = 12
    Ie: float = 0.03
    Ic: float = 0.08
    M: float = 10 / 365

    def __post_init__(self) -> None:
        validate(self, positive="a H S")
        require(
            "theta", self.theta, self.theta >= 0.01, "at least 0.01 in these formulas"
        )
        require("td", self.td, self.td <= self.H, "no longer than H, and in its unit")
        if self.M > self.H and looks_like_days(self.M, self.Ie, self.Ic):
            raise ValueError(
                f"M must be in years, like the horizon H = {self.H:g} and the rates of "
                f"interest, not {self.M:g}. For {self.M:g} days, give {self.M:g} / 365"
            )


class Solution(NamedTuple):
    n: int
    k: float
    TC: float
    case: int


EXAMPLES = {1: Parameters(), 2: Parameters(M=30 / 365)}


def cycle_cost(p: Parameters, start: Values, k: Values, T: Values) -> Values:
    """The cost of the cycle that begins at ``start`` and runs out at age k >= td."""
    d, b, theta, td = p.a + p.b * start, p.b, p.theta, p.td

    def sold(t: Values) -> Values:
        return d * t + b * t**2 / 2

    def timed(t: Values) -> Values:
        return d * t**2 / 2 + b * t**3 / 3

    def decaying(t: Values) -> Values:  # eq. (5)
        grown = (d - b / theta + b * k) * np.expm1(theta * (k - t))
        return (grown + b * (k - t)) / theta

    def held(t: Values) -> Values:  # the integral of I from t to k
        late, early = np.maximum(t, td), np.minimum(t, td)
        fresh = decaying(td) * (td - early)
        fresh += timed(td) - timed(early) - early * (sold(td) - sold(early))
        return fresh + (decaying(late) - (sold(k) - sold(late))) / theta

    u = np.minimum(p.M, k)
    return (
        p.S
        + p.Ch * held(0.0)  # eq. (11)
        + p.Cd * (decaying(td) + sold(td) - sold(k))  # eq. (12)
        + p.Cs * (T * (sold(T) - sold(k)) - (timed(T) - timed(k)))  # eq. (13)
        + p.Cp * p.Ic * held(u)  # eqs. (14), (17) and (20)
        - p.P * p.Ie * (timed(u) + (p.M - u) * sold(u))  # eqs. (15), (18), (21), (23)
    )


def TC(p: Parameters, n: Values, k: Values) -> Values:
    """The total over the horizon: eqs. (16), (19), (22) and (24) in one."""
    T = p.H / n
    # A cycle's cost is linear in its start, so those that run short cost as their mean.
    short = (n - 1) * cycle_cost(p, T * (n - 2) / 2, np.asarray(k), T)
    return short + cycle_cost(p, p.H - T, T, T)


def _best_ks(p: Parameters, counts: range, case: int) -> list[Solution | None]:
    n = np.array(counts)
    T = p.H / n
    cases: dict[int, tuple[Values, Values, Values]] = {
        1: (p.M <= p.td, p.td, T),
        2: (p.M > p.td, p.M, T),
        3: ((p.td < p.M) & (p.M <= T), p.td, p.M),
        4: (p.M > T, p.td, T),
    }
    applies, low, high = np.broadcast_arrays(*cases[case])
    found = {}
    if (fits := applies & (low <= high)).any():
        n, low, high = n[fits], low[fits], high[fits]
        ks, costs = minimise(
            lambda k: TC(p, n, k), low, high, np.linspace(low, high, 12)
        )
        for count, k, cost in zip(n.tolist(), ks.tolist(), costs.tolist(), strict=True):
            found[count] = Solution(count, k, cost, case)
    return [found.get(count) for count in counts]


def best_k(p: Parameters, n: int, case: int) -> Solution | None:
    """The best stock-out age within one case, or None if n rules the case out."""
    require("n", n, n >= 1 and n == int(n), "a whole number, 1 or more")
    return _best_ks(p, range(int(n), int(n) + 1), case)[0]


def best_n(p: Parameters, case: int) -> Solution | None:
    """Step 2: raise n until the cost of this case stops falling."""
    best = None
    for counts in (range(1, 21), range(21, 101), range(101, MOST_CYCLES + 1)):
        for trial in _best_ks(p, counts, case):
            if best and not (trial and trial.TC < best.TC):
                return best_k(p, best.n, case)
            best = trial
    if best:
        raise ValueError(f"H={p.H:g} calls for more than {MOST_CYCLES:,} cycles")
    return None


def _cheapest(p: Parameters, cases: tuple[int, ...]) -> Solution | None:
    require(
        "theta",
        p.theta,
        p.theta * (p.H - p.td) <= _LARGEST_GROWTH,
        f"at most {_LARGEST_GROWTH} / (H - td), or the cost of one long cycle overflows",
    )
    found = filter(None, (best_n(p, case) for case in cases))
    return min(found, key=lambda solution: solution.TC, default=None)


def _doubt(p: Parameters, best: Solution) -> str:
    """Why the paper's answer may mislead, if it may."""
    if p.td > 0 and (best.k <= p.td * (1 + 1e-9) or p.H / (best.n + 1) < p.td):
        return (
            f"the paper assumes that stock lasts at least td = {p.td:.4g}, which rules out "
            "an earlier stock-out or one more cycle here. stockcredit.plan does not, "
            "and may cost less"
        )
    n = np.array([n for n in range(1, 2 * best.n) if p.H / n >= p.td])
    if TC(p, n, np.linspace(p.td, p.H / n, 200)).min() < best.TC - 1e-6 * abs(best.TC):
        return "stopping at the first rise misses a cheaper plan: use stockcredit.plan"
    if p.theta > 1:
        return f"the paper takes theta to be at most 1 (100% a year), not {p.theta:g}"
    if best.TC < 0:
        return (
            "interest earned makes the cost negative: judge the plan by present value"
        )
    return ""


def procedure(p: Parameters) -> Solution:
    """Section 5: the cheapest of the cases that can occur.

    The paper assumes that stock outlasts the fresh period, k >= td; `plan` does not.
    One `InputWarning` says if that holds the answer back, or names another doubt.
    """
    check_type(p, Parameters)
    warned = warn_of_units(p, times="M td H" if p.H > 10 else "M td", rates="Ie Ic")
    best = _cheapest(p, (1,) if p.M <= p.td else (2, 3, 4))
    assert best  # one cycle always fits, since td <= H
    if best.n == 1:  # the last cycle never runs short, so the search left k anywhere
        case = 1 if p.M <= p.td else 2 if p.M <= p.H else 4
        best = best._replace(k=float(p.H), case=case)
    if not warned and (doubt := _doubt(p, best)):
        warn(doubt)
    return best


def sensitivity() -> dict[tuple[str, int], Parameters]:
    """The parameters of Table 3: Example 2, with one changed by some per cent."""
    changes = by_per_cent(EXAMPLES[2], _VARIED, _CHANGES)
    return {key: replace(EXAMPLES[2], **change) for key, change in changes.items()}


def as_item(p: Parameters) -> "stockcredit.Item":
    """The same data in the general model, to be planned over the horizon H."""
    check_type(p, Parameters)
    return stockcredit.Item(
        demand=stockcredit.linear(p.a, p.b),
        order_cost=p.S,
        unit_cost=p.Cp,
        holding_cost=p.Ch,
        price=p.P,
        spoilage_cost=p.Cd,
        decay=p.theta,
        fresh_period=p.td,
        shortage_cost=p.Cs,
        credit_period=p.M,
        earn_rate=p.Ie,
        charge_rate=p.Ic,
        interest="elapsed",
    )


def _counts(p: Parameters, *cases: int) -> list[int]:
    """The n to list: two on each side of the best, or failing that the printed ones."""
    try:
        best = _cheapest(p, cases)
    except ValueError:  # each row will say why
        best = None
    if cases == (4,):  # its cycles are shorter than M, so it starts at some n
        return [*range(max(best.n - 2, int(p.H / p.M) + 1), best.n + 4)] if best else []
    middle = max(best.n, 3) if best else 8
    return [*range(middle - 2, middle + 3)]


def _by_case(n: int, cases: tuple[int, ...], p: Parameters) -> dict[str, float]:
    """A row of Table 1, which has case 1, or of Table 2, which has the others."""
    if (cases == (1,)) != (p.M <= p.td):
        when, other = ("within", 2) if cases == (1,) else ("longer than", 1)
        raise ValueError(f"this table is for a credit M {when} td; see Table {other}")
    warn_of_units(p, times="M td", rates="Ie Ic")
    row: dict[str, float] = {}
    for _, k, total, case in filter(None, (best_k(p, n, case) for case in cases)):
        name = "" if case == 1 else case
        row |= {f"TC{name}": total, f"k{name}": k if n > 1 else float(p.H)}
    if not row:
        raise ValueError("the cycle is shorter than td, which the paper rules out")
    if not np.isfinite(list(row.values())).all():
        raise ValueError("theta is so large that the cost overflows")
    return row


def _first_table(p: Parameters) -> Iterator[Line]:
    for n in _counts(p, 1):
        yield Line("Table 1", f"n={n}", "TC k", partial(_by_case, n, (1,)), {})


def _other_tables(p: Parameters) -> Iterator[Line]:
    for n in sorted({*_counts(p, 2, 3), *_counts(p, 4)}):
        method = partial(_by_case, n, (2, 3, 4))
        yield Line("Table 2", f"n={n}", "TC2 k2 TC3 k3 TC4 k4", method, {})
    for (name, change), changes in by_per_cent(p, _VARIED, _CHANGES).items():
        row = f"parameter={name}, change={change:+}%"
        yield Line("Table 3", row, "case TC k n", procedure, changes)


def tables(p: Parameters) -> dict[str, pd.DataFrame]:
    """Tables 1 to 3, with p in the place of both examples.

    Table 1 is for M <= td and Table 2 for M > td, so one of them is blank. Each lists
    the numbers of cycles around the best for p.
    """
    check_type(p, Parameters)
    return tabulated(p, [*_first_table(p), *_other_tables(p)])


def recompute(printed: Printed) -> Rows:
    """Every result that the paper prints."""
    first, second = EXAMPLES.values()
    best, flat = procedure(first), procedure(replace(first, b=0))
    cost, k = Result(best.TC, faulty=flat.TC), Result(best.k, faulty=flat.k)
    yield "Example 1", "optimum", {"n": best.n, "TC": cost, "k": k}
    yield from computed(first, _first_table(first))
    methods = {f"case {case}": partial(best_n, case=case) for case in (2, 3, 4)}
    for row, method in (methods | {"optimum": procedure}).items():
        yield from computed(second, [Line("Example 2", row, "n TC k", method, {})])
    yield from computed(second, _other_tables(second))
