from itertools import combinations
from math import expm1

import numpy as np

from . import clear


def reorder_point(x):
    wait = x.lead
    while wait > x.T:
        wait -= x.T
    assert 0.5 < wait < x.T - 0.5
    return x.D / x.theta * expm1(x.theta * wait)


def price_break(x):
    Q = np.arange(50, 6000, 0.05)
    bill = x.c0 * np.minimum(Q, x.q) + x.c1 * np.maximum(Q - x.q, 0)
    return clear(Q[np.argmin((x.A + bill) * x.D / Q + x.h * Q / 2)], x.q)


def uneven(x):
    def cost(vans):
        kept = sum(
            units * (day + 0.5 - max(van for van in vans if van <= day))
            for day, units in enumerate([x.d1, x.d2, x.d3, x.d4, x.d5])
        )
        return x.A * len(vans) + x.h * kept

    return min(
        cost((0, *more)) for n in range(5) for more in combinations(range(1, 5), n)
    )
