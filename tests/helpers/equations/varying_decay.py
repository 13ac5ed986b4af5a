"""Decay that speeds up with age, fast enough here for every term to count."""

import math
from dataclasses import replace

from stockcredit import evaluate
from stockcredit.papers import varying_decay as paper

from .calculus import derivative, integral
from .shelf import Shelf

LINEAR, WEIBULL = dict(a=0.43, b=0.9), dict(alpha=0.7, beta=2.6)
p = paper.Parameters(g=paper.linear_g(**LINEAR), R=13, A=97, P=31, h=7, M=0.37)
exact = Shelf(paper.as_item(p))


def cycle(case, T, side=0):
    def f(T):
        return T**2 * derivative(exact.C, T, side=side)

    def k(part):
        """What a part of a cycle's cost adds to T**3 V'', for each unit of R."""
        return lambda T: T**3 * derivative(lambda y: part(y) / y, T, 2) / p.R

    return vars(p) | {
        "t": 0.23,
        "T": T,
        "x": 0,
        "theta": lambda T: exact.item.decay(T),
        "g": lambda t: integral(exact.item.decay, 0, t),
        "I": exact.I,
        "Q": exact.Q,
        "L": exact.L,
        "W": exact.W,
        "K": exact.K,
        "V": exact.C,
        f"V{case}": exact.C,
        "f": f,
        "k1": k(exact.Q),
        "k2": k(lambda T: exact.W(0, T)),
        "k3": k(lambda T: exact.W(p.M, T)),
    }


def series(rate, terms):
    """The integrals of the model, with the exponential cut off after its first power."""
    data = replace(p, g=terms)

    def g(t):
        return sum(alpha * t**beta for alpha, beta in terms)

    def stock(t, T):
        return p.R * integral(lambda u: 1 + g(u) - g(t), t, T)

    return vars(p) | {
        **rate,
        "T": 0.8,
        "x": 0.23,
        "L": lambda T: stock(0, T) - p.R * T,
        "W": lambda x, T: integral(lambda t: stock(t, T), x, T),
        "f": lambda T: T**2 * derivative(lambda y: paper.V1(data, y), T),
    }


def outlay(T, r):
    """The present value of a cycle's payments: its steady takings, less its value."""
    value = evaluate(replace(exact.item, discount_rate=r), T).value
    return integral(lambda t: (p.P * p.R - value) * math.exp(-r * t), 0, T)


long, short = cycle(1, T=0.8), cycle(2, T=0.29)
financed = long | dict(x=p.M)
linear = series(LINEAR, paper.linear_g(**LINEAR))
weibull = series(WEIBULL, paper.weibull_g(**WEIBULL))

SCENES = {
    "vd-stock": [long],
    "vd-v1": [long],
    "vd-v2": [short],
    "vd-order": [long],
    "vd-area": [long],
    "vd-swapped": [long],
    "vd-area-slope": [long],
    "vd-area-second": [long, financed],
    "vd-area-third": [long, financed],
    "vd-slope": [long, short],
    "vd-second": [long, short],
    "vd-sign": [cycle(1, T=p.M, side=1), cycle(2, T=p.M, side=-1)],
    "vd-weibull": [weibull],
    "vd-weibull-sign": [weibull],
    "vd-linear": [linear],
    "vd-linear-sign": [linear],
    "vd-present": [long | dict(r=0.11, PV=outlay)],
}
