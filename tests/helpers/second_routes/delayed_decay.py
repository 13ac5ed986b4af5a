from math import expm1

from . import area, clear, lowest
from .finite_horizon import bought, held


def _grocer(x, T):
    """The cost and the profit."""
    td = x.td / 365

    def keeping(u):
        each = x.c * (x.h * held(x, u) + bought(x, u) - 1)
        return (x.D1 if u < td else x.D2) * each

    cost = (x.k + area(keeping, 0, T, td)) / T
    return cost, (x.s - x.c) * (x.D1 * min(T, td) + x.D2 * max(T - td, 0)) / T - cost


def spoilage(x):
    assert x.td < clear(x.t1, x.td, x.T) < x.T
    return area(lambda u: x.D2 * expm1(x.theta * (u - x.td)), x.td, x.t1)


def profit(x):
    return _grocer(x, clear(x.T, x.td) / 365)[1]


def forgone(x):
    def best(loss):
        td = x.td / 365
        return clear(min(lowest(loss, 0.001, td), lowest(loss, td, 2))[1], td)

    cheapest, richest = (
        best(lambda T: _grocer(x, T)[0]),
        best(lambda T: -_grocer(x, T)[1]),
    )
    return _grocer(x, richest)[1] - _grocer(x, cheapest)[1]
